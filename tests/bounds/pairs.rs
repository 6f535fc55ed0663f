//! The rows and the products of pairs, which only the vector path has. All numbers are positive, so nothing cancels.

use crate::common::midpoint;
use crate::gauge::{Gauge, disc, number, rim, sweep};
use crate::truth::jacobi;
use certheta::ball::{Ball, Bits, Symmetric};
use certheta::kernel::pairs::{Fixed, Pair, Row, Sums, digits_for};
use certheta::series::{self, Nomes, Point};
use certheta::siegel::{Characteristic, Selection};
use rug::Complex;

/// The sum of t·x^k·ρ^(k(k − 1)/2) over k ≥ 0, in units of 2^−bits.
fn row([term, ratios, bend]: [&Pair; 3], bits: i64) -> Ball {
    let mut sums = Sums::new(1, 3);
    let errors =
        sums.add(Row { term, ratios, bend: &Fixed::new(bend).unwrap(), unit: -bits }, [0; 4]).unwrap();
    let digits: Vec<_> = sums.digits(0).iter().map(|digit| [digit[0], digit[1]]).collect();
    Ball::around_digits(&digits, errors[0][0] + errors[1][0], -bits, Bits(300))
}

fn true_row([mut term, mut x, rho]: [Complex; 3]) -> Complex {
    let mut sum = Complex::new(400);
    [&mut term, &mut x].into_iter().for_each(|number| number.set_prec(400));
    for _ in 0..25 {
        sum += &term;
        term *= &x;
        x *= &rho;
    }
    sum
}

fn pair(x: &Ball, len: usize) -> Pair {
    Ball::pair([x; 2], len).unwrap()
}

#[test]
fn the_radii_of_a_row() {
    for (wide, share) in [(0, 0.9), (1, 0.9), (2, 0.4)].into_iter().filter(|_| digits_for(1).is_some()) {
        let mut inputs = [0.51, 0.505, 0.26].map(|x| number(x, 0.0));
        inputs[wide] = disc(&inputs[wide], -60);
        let (mut gauge, pairs) = (Gauge::default(), inputs.each_ref().map(|x| pair(x, 3)));
        gauge.check(&row(pairs.each_ref(), 120), &true_row(inputs.each_ref().map(|x| rim(x, 1).remove(0))));
        gauge.assert_reaches(share);
    }
}

#[test]
fn the_tail_and_the_rounding_of_a_row() {
    // The first row ends after its largest term, and the second has many terms of full length.
    for (x, rho, bits, share) in [(1e-8, 1e-3, 30, 0.45), (0.99, 0.49, 143, 0.15)] {
        let mut gauge = Gauge::default();
        for t in sweep(0.5, 1.0, 300).filter(|_| digits_for(1).is_some()) {
            let inputs = [t, x * (0.5 + t / 2.0), rho]
                .map(|x| number(x, 0.0).over(1023, Bits(300)).midpoint().scaled(10));
            let pairs = inputs.each_ref().map(|x| pair(x, 3));
            gauge.check(
                &row(pairs.each_ref(), bits - i64::from(t > 0.99)),
                &true_row(inputs.each_ref().map(midpoint)),
            );
        }
        gauge.assert_reaches(if digits_for(1).is_some() { share } else { 0.0 });
    }
}

/// A high power multiplies the error of the first product, or of the conversion, or of the radius.
#[test]
fn the_errors_of_products() {
    for (radius, share) in [(None, 0.4), (Some(-40), 0.9)] {
        let mut gauge = Gauge::default();
        for x in sweep(0.5, 0.52, 200).filter(|_| digits_for(1).is_some()) {
            let x = radius.map_or(number(x, x), |radius| disc(&number(x, 0.0), radius));
            let (mut power, mut truth) = (pair(&x, 1), rim(&x, 1).remove(0));
            power.mul_assign(pair(&x, 1).halves(false), 1);
            truth.square_mut();
            for _ in 0..12 {
                power.square_assign();
                truth.square_mut();
            }
            let tiny = &pair(&number(1e-30, 0.0), 1);
            gauge.check(&row([&power, tiny, tiny], 48 - power.exponent()), &truth);
        }
        gauge.assert_reaches(if digits_for(1).is_some() { share } else { 0.0 });
    }
}

/// Only the outer axis is cut. Its first term that is left out comes up to the cut.
#[test]
fn the_tail_and_the_rows_of_the_walk() {
    let (first, z) = (Selection::One(Characteristic { a: 0, b: 0 }), [number(1e-9, 0.0), number(1e-9, 0.0)]);
    let mut gauge = Gauge::default();
    for height in sweep(1.0, 3.0, 100).filter(|_| digits_for(1).is_some()) {
        for heights in [[9.0, height], [height, 30.0]] {
            let tau = Symmetric::from_fn(2, |j, k| if j == k { number(0.0, heights[j]) } else { Ball::ZERO });
            let factor = |j: usize| jacobi(&midpoint(&z[j]), &midpoint(&tau[(j, j)]), 0);
            let (nomes, [phases]) = Nomes::new(&tau, [&z], Bits(100));
            let values =
                series::sum_in_pairs(&Point::new(&z, &tau).unwrap(), (&nomes, &phases), first, Bits(9));
            gauge.check(&values.unwrap()[0], &(factor(0) * factor(1)));
        }
    }
    gauge.assert_reaches(if digits_for(1).is_some() { 0.9 } else { 0.0 });
}

/// The rows bring the radius of z to the sums.
#[test]
fn the_errors_of_the_rows_of_the_walk() {
    let (z, mut gauge) = ([disc(&number(0.4, 0.0), -40), number(0.1, 0.0)], Gauge::default());
    let tau = Symmetric::from_fn(2, |j, k| if j == k { number(0.0, 9.0) } else { Ball::ZERO });
    let (nomes, [phases]) = Nomes::new(&tau, [&z], Bits(100));
    let Some(values) =
        series::sum_in_pairs(&Point::new(&z, &tau).unwrap(), (&nomes, &phases), Selection::All, Bits(80))
    else {
        return assert!(digits_for(1).is_none());
    };
    for point in rim(&z[0], 4) {
        let entry = &midpoint(&tau[(0, 0)]);
        gauge.check(&values[8], &(jacobi(&point, entry, 2) * jacobi(&midpoint(&z[1]), entry, 0)));
    }
    gauge.assert_reaches(0.3);
}
