//! The tails of the series, and the machine kernel.
//!
//! With an imaginary τ and a z near 0, all terms are positive. Sweeping Im τ brings the first terms that are left
//! out up to the cut.

use crate::common::{Random, midpoint, points};
use crate::gauge::{Gauge, disc, number, rim, sweep};
use crate::truth::{coefficient, jacobi, theta};
use certheta::ball::{Ball, Bits, Monomials, Symmetric};
use certheta::duplication;
use certheta::kernel::arch::Path;
use certheta::series::{self, Nomes, Point, Request};
use certheta::siegel::{Characteristic, Selection};
use rug::Complex;

const FIRST: Selection = Selection::One(Characteristic { a: 0, b: 0 });

type Sum = fn(&Point, Selection, Bits) -> Vec<Ball>;

/// The ways to sum values at any point.
const SUMS: [Sum; 2] = [machine, walk];

fn machine(point: &Point, selection: Selection, precision: Bits) -> Vec<Ball> {
    series::sum_at_machine_precision(point, selection, precision, Path::fastest()).unwrap()
}

fn walk(point: &Point, selection: Selection, precision: Bits) -> Vec<Ball> {
    let (nomes, [phases]) = Nomes::new(point.tau, [point.z], precision + 20);
    series::sum_in_balls(point, (&nomes, &phases), &Request::values(selection, precision))
}

fn diagonal(heights: &[f64]) -> Symmetric {
    Symmetric::from_fn(heights.len(), |j, k| if j == k { number(0.0, heights[j]) } else { Ball::ZERO })
}

fn near_origin(genus: usize) -> Vec<Ball> {
    vec![number(1e-9, 0.0); genus]
}

fn midpoints(balls: &[Ball]) -> Vec<Complex> {
    balls.iter().map(midpoint).collect()
}

#[test]
fn the_tail_of_the_constants_in_genus_1() {
    for k in 0..3 {
        let (mut gauge, z) = (Gauge::default(), [Ball::ZERO]);
        for tau in sweep(0.6, 3.0, 100).map(|height| diagonal(&[height])) {
            let values =
                series::genus_1_constants(&Point::new(&z, &tau).unwrap(), Selection::All, Bits(9)).unwrap();
            gauge.check(&values[k], &theta(&midpoints(&z), &midpoints(tau.entries()), k, 100));
        }
        gauge.assert_reaches(0.49);
    }
}

/// With Im z at half a period, the terms that are left out are largest on one side.
#[test]
fn the_tail_of_the_functions_in_genus_1() {
    for (k, shift) in (0..4).flat_map(|k| [(k, 0.0), (k, 0.5)]).filter(|&case| case != (3, 0.0)) {
        let mut gauge = Gauge::default();
        for height in sweep(0.6, 3.0, 150) {
            let (z, tau) = ([number(1e-9, shift * height)], diagonal(&[height]));
            let values =
                series::sum_in_genus_1(&Point::new(&z, &tau).unwrap(), Selection::All, Bits(9)).unwrap();
            gauge.check(&values[k], &jacobi(&midpoint(&z[0]), &midpoint(&tau[(0, 0)]), k));
        }
        gauge.assert_reaches(if shift == 0.0 { 0.49 } else { 0.24 });
    }
}

/// The second τ of each genus is so flat that many terms beyond the cut count.
#[test]
fn the_tail_outside_an_ellipsoid() {
    let cases: [(&[f64], f64, f64); 4] =
        [(&[], 1.0, 0.9), (&[], 0.01, 0.3), (&[9.0], 1.0, 0.4), (&[0.01], 1.0, 0.6)];
    for (inner, last, share) in cases {
        for sum in SUMS {
            let (mut gauge, z) = (Gauge::default(), near_origin(inner.len() + 1));
            for tau in sweep(last, 3.0 * last, 100).map(|height| diagonal(&[inner, &[height]].concat())) {
                let factor = |j: usize| jacobi(&midpoint(&z[j]), &midpoint(&tau[(j, j)]), 0);
                let truth = (0..z.len()).map(factor).reduce(|x, y| x * y).unwrap();
                gauge.check(&sum(&Point::new(&z, &tau).unwrap(), FIRST, Bits(3))[0], &truth);
            }
            gauge.assert_reaches(share);
        }
    }
}

/// Each side of each class in turn holds the largest term that is left out. At z = 0 only one side is summed.
#[test]
fn the_tail_of_the_machine_kernel_in_genus_1() {
    for (k, shift) in
        (0..4).flat_map(|k| [0.0, 0.3, -0.3, 1.8].map(|shift| (k, shift))).filter(|&case| case != (3, 0.0))
    {
        let mut gauge = Gauge::default();
        for (n, height) in sweep(0.5, 3.0, 40).enumerate() {
            let (z, tau) = ([number(0.0, shift * height)], diagonal(&[height]));
            let selection = [Selection::All, Selection::One(Characteristic::from_index(1, k))][n % 2];
            let values = machine(&Point::new(&z, &tau).unwrap(), selection, Bits(n as u64));
            gauge.check(&values[k % values.len()], &theta(&midpoints(&z), &midpoints(tau.entries()), k, 100));
        }
        gauge.assert_reaches(if shift == 0.0 { 0.85 } else { 0.3 });
    }
}

/// The real parts are so large that their cut to 128 bits shows. Only their residues modulo 8 matter to the truth.
#[test]
fn the_cut_of_the_coefficients_of_the_machine_kernel() {
    let (mut random, mut gauge) = (Random(6), Gauge::default());
    for size in (3..105).step_by(3) {
        let (z, tau) = (Complex::with_val(200, (random.uniform(0.1, 0.4, 200), 0)), diagonal(&[9.0]));
        let far = [crate::common::exact(&z).add(&Ball::ONE.scaled(size), Bits::EXACT)];
        let values = machine(&Point::new(&far, &tau).unwrap(), Selection::All, Bits(90));
        (0..4).for_each(|k| gauge.check(&values[k], &jacobi(&z, &midpoint(&tau[(0, 0)]), k)));
    }
    gauge.assert_reaches(0.05);
}

/// The jets of θ_{0,0} in genus 1, from the machine kernel and from balls.
fn jets(point: &Point, order: usize, directions: &[Vec<Ball>], precision: Bits) -> [Vec<Ball>; 3] {
    let request =
        &Request { monomials: &Monomials::new(1, order), directions, ..Request::values(FIRST, precision) };
    let (nomes, [phases]) = Nomes::new(point.tau, [point.z], precision + 20);
    let machine = |path| series::sum_jets_at_machine_precision(point, request, path).unwrap();
    [
        machine(Path::PORTABLE),
        machine(Path::fastest()),
        series::sum_from_exponentials(point, (&nomes, &phases), request),
    ]
}

#[test]
fn the_tail_of_a_derivative() {
    for directions in [Vec::new(), vec![vec![number(5.0, 0.0)]]] {
        let (mut gauges, z) = (<[Gauge; 3]>::default(), near_origin(1));
        for tau in sweep(0.5, 2.0, 200).map(|height| diagonal(&[height])) {
            let truth = coefficient(&midpoints(&z), &midpoints(tau.entries()), 0, 2, 100)
                * (1 + 24 * directions.len() as u32);
            let jets = jets(&Point::new(&z, &tau).unwrap(), 2, &directions, Bits(1));
            gauges.iter_mut().zip(jets).for_each(|(gauge, jet)| gauge.check(&jet[2], &truth));
        }
        gauges.into_iter().for_each(|gauge| gauge.assert_reaches(0.55));
    }
}

/// Next to a zero the last cut is small, so the rounding of the terms shows. The tail is planned far below it.
#[test]
fn the_rounding_and_the_radii_of_moments() {
    let random = &mut Random(9);
    for (z_radius, direction_radius, share) in
        [(None, None, 0.02), (Some(-40), None, 0.002), (None, Some(-30), 0.1)]
    {
        let mut gauge = Gauge::default();
        for order in (0..=24).chain([0; 200]).filter(|&order| order > 0 || direction_radius.is_none()) {
            let tau = points::reduced(random, 1);
            let zero = tau[(0, 0)].add(&number(1.0 + 1e-9, 0.0), Bits::EXACT).scaled(-1);
            let widened =
                |x: Ball, radius: Option<i64>| radius.map_or(x.clone(), |exponent| disc(&x, exponent));
            let (z, v) = ([widened(zero, z_radius)], widened(number(1.0, 0.0), direction_radius));
            let edge = |x: &Ball| if x.is_exact() { midpoint(x) } else { rim(x, 1).remove(0) };
            let stretch = rug::ops::Pow::pow(Complex::with_val(300, edge(&v)), order);
            let truth = coefficient(&[edge(&z[0])], &midpoints(tau.entries()), 0, order, 300) * stretch;
            for jet in &jets(
                &Point::new(&z, &tau).unwrap(),
                order as usize,
                &[vec![v]],
                Bits(90 - 2 * u64::from(order)),
            )[..2]
            {
                gauge.check(&jet[order as usize], &truth);
            }
        }
        gauge.assert_reaches(share);
    }
}

/// Where all terms but the first are cut, only the slack of the point knows that they are larger on the rim.
#[test]
fn the_tail_over_a_wide_tau() {
    let (mut gauge, z) = (Gauge::default(), near_origin(1));
    for height in sweep(4.5, 10.5, 600) {
        let tau = Symmetric::from_fn(1, |_, _| disc(&number(0.0, height), -4));
        let value = &walk(&Point::new(&z, &tau).unwrap(), FIRST, Bits(20))[0];
        gauge.check(value, &jacobi(&midpoint(&z[0]), &rim(&tau[(0, 0)], 4)[3], 0));
    }
    gauge.assert_reaches(0.08);
}

/// The tail is cut far beyond the precision of the kernel, so that all of the radius is rounding.
#[test]
fn the_rounding_of_the_machine_kernel() {
    let (mut random, mut gauge) = (Random(4), Gauge::default());
    for _ in 0..300 {
        let (z, tau) = (points::vector(&mut random, 1), points::with_heights(&mut random, &[3.0]));
        for (k, value) in machine(&Point::new(&z, &tau).unwrap(), Selection::All, Bits(90)).iter().enumerate()
        {
            gauge.check(value, &jacobi(&midpoint(&z[0]), &midpoint(&tau[(0, 0)]), k));
        }
    }
    gauge.assert_reaches(0.1);
}

#[test]
fn the_radius_of_z_reaches_the_sums() {
    for (sum, share) in SUMS.into_iter().zip([0.08, 0.4]) {
        let (mut gauge, z, tau) = (Gauge::default(), [disc(&number(0.4, 0.0), -30)], diagonal(&[9.0]));
        let values = sum(&Point::new(&z, &tau).unwrap(), Selection::All, Bits(50));
        for point in rim(&z[0], 4) {
            (0..4).for_each(|k| gauge.check(&values[k], &jacobi(&point, &midpoint(&tau[(0, 0)]), k)));
        }
        gauge.assert_reaches(share);
    }
}

/// The precision is high enough for the convolutions to go through the transform, which sees only midpoints.
#[test]
fn the_radius_of_tau_comes_down_through_duplication() {
    for (genus, levels) in [(1, 2), (2, 2), (2, 4)] {
        let mut tau = Symmetric::from_fn(genus, |j, k| number(0.0, if j == k { 1.0 } else { 0.125 }));
        tau[(0, 0)] = disc(&tau[(0, 0)], -70);
        let (mut gauge, z) = (Gauge::default(), vec![number(0.125, 0.0); genus]);
        let request = Request::values(Selection::All, Bits(2000));
        let values = duplication::evaluate(&Point::new(&z, &tau).unwrap(), &request, levels).unwrap();
        let mut entries = midpoints(tau.entries());
        entries[0] = rim(&tau[(0, 0)], 1).remove(0);
        (0..values.len()).for_each(|k| gauge.check(&values[k], &theta(&midpoints(&z), &entries, k, 128)));
        gauge.assert_reaches(0.03);
    }
}
