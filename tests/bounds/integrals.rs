//! The quicker kinds of numbers, and the series that end the iterations of the elliptic integrals.

use crate::common::{Random, exact, midpoint};
use crate::gauge::{Gauge, disc, number, rim, sweep};
use certheta::ball::{Ball, Bits};
use certheta::elliptic::scalar::{Complex as Pairs, Interval, Real, Scalar};
use certheta::elliptic::{Function, Number};
use rug::{Complex, Float, float::Constant};

const BITS: Bits = Bits(300);

/// Every operation on random operands, exact or wide, against its results at points of their rims.
fn operations<T: Scalar>(from: fn(&Ball) -> T, to: fn(T) -> Ball, bits: u32, is_real: bool) {
    let (mut random, mut gauges) = (Random(7), [(); 2].map(|()| Gauge::default()));
    for case in 0..1200 {
        let is_wide = case % 2 == 1;
        let [x, y] = [0.1, -2.0].map(|low| {
            let im = if is_real { Float::new(1) } else { random.uniform(-2.0, 2.0, bits) >> 1 };
            let centre = exact(&Complex::with_val(bits, (random.uniform(low, 2.0, bits), im)));
            let radius = centre.size() - random.between(9, 40);
            (if is_wide { disc(&centre, radius) } else { centre }).scaled(random.between(-3, 3))
        });
        let points = |ball: &Ball| match is_wide {
            true => rim(ball, if is_real { 2 } else { 4 }),
            false => vec![midpoint(ball)],
        };
        let (a, b, n) = (from(&x), from(&y), random.between(1, 300) as u32);
        let results = [
            a.add(&b, BITS),
            a.sub(&b, BITS),
            a.mul(&b, BITS),
            a.div(&b, BITS),
            a.sqrt(BITS),
            b.over(n, BITS),
        ];
        let results = results.map(to);
        for (x, y) in points(&x).iter().flat_map(|x| points(&y).into_iter().map(move |y| (x, y))) {
            let (x, y) = (Complex::with_val(900, x), Complex::with_val(900, y));
            let truths = [x.clone() + &y, x.clone() - &y, x.clone() * &y, x.clone() / &y, x.sqrt(), y / n];
            results
                .iter()
                .zip(&truths)
                .for_each(|(ball, truth)| gauges[usize::from(is_wide)].check(ball, truth));
        }
    }
    let [rounding, inherited] = gauges;
    rounding.assert_reaches(0.005);
    inherited.assert_reaches(0.9);
}

#[test]
fn double_doubles() {
    operations(Real::from_ball, Real::to_ball, 100, true);
    operations(Pairs::from_ball, Pairs::to_ball, 96, false);
}

#[test]
fn five_limbs() {
    operations(Interval::from_ball, Interval::to_ball, 320, true);
}

#[test]
fn quotients_by_a_limb_and_integer_polynomials() {
    let (mut random, mut gauge) = (Random(3), Gauge::default());
    for case in 0..600 {
        let bits = [20, 50, 200, 300, 700, 2000][case % 6];
        let parts = [0; 2].map(|_| random.uniform(-0.01, 0.01, bits + 70));
        let centre = exact(&Complex::with_val(bits + 70, (&parts[0], &parts[1])));
        let x = if case % 5 == 0 { disc(&centre, -30) } else { centre };
        let coefficients: Vec<_> = (0..1 + case % 32)
            .map(|k| {
                (i128::from(random.limb() as i64) << 62 | i128::from(random.limb() >> 2)) >> (124 - 4 * k)
            })
            .collect();
        let (n, precision) = (random.limb() >> (case % 63) | 1, Bits(bits.into()));
        let ([sum], quotient) = (x.integer_polynomials([&coefficients], 2, precision), x.over(n, precision));
        for point in rim(&x, 3) {
            gauge
                .check(&sum, &coefficients.iter().rev().fold(Complex::new(2500), |sum, &c| sum * &point + c));
            gauge.check(&quotient, &(Complex::with_val(2500, point) / n));
        }
    }
    gauge.assert_reaches(0.99);
}

#[test]
fn polynomials_in_fixed_point() {
    let (mut random, mut gauge) = (Random(5), Gauge::default());
    for case in 0..400 {
        let centre = exact(&random.uniform(0.0, 0.031, 320).into());
        let x = if case % 2 == 0 { disc(&centre, -40) } else { centre };
        let coefficients: Vec<_> =
            (0..case % 13).map(|k| i128::from(random.limb() >> (63 - 4 * k)) + 1).collect();
        let [sum] = Interval::from_ball(&x).polynomials([&coefficients], 1, BITS);
        for point in rim(&x, 2).into_iter().filter(|_| !coefficients.is_empty()) {
            let point = if x.is_exact() { midpoint(&x) } else { point };
            let truth = coefficients.iter().rev().fold(Complex::new(900), |sum, &c| sum * &point + c);
            gauge.check(&sum.to_ball(), &truth);
        }
    }
    gauge.assert_reaches(0.4);
}

/// At a few bits, the terms that are left out are the whole error.
fn truncation(
    function: Function,
    arguments: impl Fn(f64) -> Vec<f64>,
    truth: impl Fn(Float) -> Float,
    share: f64,
) {
    let mut gauge = Gauge::default();
    for (x, bits) in sweep(0.05, 0.99, 40).flat_map(|x| [1, 5, 12, 30, 90].map(|bits| (x, bits))) {
        let arguments: Vec<_> = arguments(x).into_iter().map(|x| Number::new(number(x, 0.0))).collect();
        let estimate = function.enclose(&arguments, Bits(bits)).unwrap();
        gauge.check(&estimate.values[0], &truth(Float::with_val(400, x)).into());
    }
    gauge.assert_reaches(share);
}

fn first_kind(m: Float) -> Float {
    Float::with_val(400, Constant::Pi) / 2 / (1u32 - m).sqrt().agm(&Float::with_val(2, 1))
}

/// R_C(x, 1) for x < 1.
fn circular(x: Float) -> Float {
    x.clone().sqrt().acos() / (1u32 - x).sqrt()
}

#[test]
fn the_terms_that_are_left_out() {
    truncation(Function::K, |m| vec![m], first_kind, 0.01);
    truncation(Function::Pi, |m| vec![0.0, m], first_kind, 0.01);
    truncation(Function::Rc, |x| vec![x, 1.0], circular, 0.01);
    truncation(Function::Rf, |x| vec![1.0, 1.0, x], circular, 0.001);
    truncation(Function::Rf, |y| vec![0.0, y, 1.0], |y| first_kind(1u32 - y), 0.001);
}

/// Gauss's transformation runs on complex arguments from 100 bits on. R_F(0, 2i·y, 2i) is K(1 − y)/(1 + i).
#[test]
fn the_steps_that_gauss_does_not_take() {
    let mut gauge = Gauge::default();
    for y in sweep(0.05, 0.99, 200) {
        let arguments = [0.0, 2.0 * y, 2.0].map(|x| Number::new(number(0.0, x)));
        let estimate = Function::Rf.enclose(&arguments, Bits(110)).unwrap();
        let truth = first_kind(1u32 - Float::with_val(400, y)) / Complex::with_val(400, (1, 1));
        gauge.check(&estimate.values[0], &truth);
    }
    gauge.assert_reaches(0.05);
}
