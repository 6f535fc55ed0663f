//! Quotients, roots, exponentials and logarithms.

use crate::common::{Random, exact, midpoint};
use crate::gauge::{Gauge, disc, number, rim};
use crate::truth::exp_pi_i;
use certheta::ball::{Ball, Bits};
use rug::{Complex, Float, float::Constant};

/// Checks a function on the rim of a ball about `centre`, for radii 2^-depth that reach each of its algorithms.
#[track_caller]
fn check_on_rims(
    centre: &Ball,
    depths: &[i64],
    function: impl Fn(&Ball, Bits) -> Ball,
    truth: impl Fn(Complex) -> Complex,
    share: f64,
) {
    for &depth in depths {
        let (mut gauge, x) = (Gauge::default(), disc(centre, -depth));
        let value = function(&x, Bits((depth + 40) as u64));
        rim(&x, 4).into_iter().for_each(|point| gauge.check(&value, &truth(point)));
        gauge.assert_reaches(share);
    }
}

/// Checks a function at random exact points of this many limbs, where all of the radius is rounding.
#[track_caller]
fn check_rounding(
    len: usize,
    function: impl Fn(&Ball, Bits) -> Ball,
    truth: impl Fn(Complex) -> Complex,
    share: f64,
) {
    let (mut random, mut gauge, bits) = (Random(len as u64), Gauge::default(), 64 * len as u32 + 128);
    for _ in 0..(2000 / len).min(300) {
        let x = Complex::with_val(bits, (random.uniform(0.01, 2.0, bits), random.uniform(-2.0, 2.0, bits)));
        gauge.check(&function(&exact(&x), Bits(64 * len as u64 - 12)), &truth(x));
    }
    gauge.assert_reaches(share);
}

#[test]
fn quotients_reach_their_rim() {
    let (centre, depths) = (number(0.7, 0.0), [2, 30, 600, 3000, 9000, 40_000]);
    check_on_rims(&centre, &depths, Ball::inverse, Complex::recip, 0.99);
    check_on_rims(&centre, &depths, |x, bits| x.div(&number(0.0, 3.0), bits), |x| x.mul_i(true) / 3, 0.99);
}

#[test]
fn roots_reach_their_rim() {
    check_on_rims(&number(0.7, 0.0), &[1, 30, 600, 21_000, 70_000], Ball::sqrt, Complex::sqrt, 0.99);
}

/// Off the axes, long residuals are found modulo a short number.
#[test]
fn long_quotients_and_roots_reach_their_rim() {
    let mut random = Random(8);
    let [x, y] = [0; 2].map(|_| {
        Complex::with_val(70_100, (random.uniform(0.5, 0.6, 70_100), random.uniform(0.1, 0.2, 70_100)))
    });
    let (centre, other, depths) = (exact(&x), exact(&y), [21_000, 70_000]);
    check_on_rims(&centre, &depths, Ball::sqrt, Complex::sqrt, 0.99);
    check_on_rims(&centre, &depths, Ball::inverse, Complex::recip, 0.99);
    check_on_rims(&centre, &depths, |x, bits| x.div(&other, bits), |x| x / &y, 0.99);
    check_on_rims(&centre, &depths, |x, bits| other.div(x, bits), |x| &y / x, 0.99);
}

#[test]
fn quotients_and_roots_count_their_rounding() {
    for (len, share) in [(1, 0.9), (3, 0.9), (10, 0.05)] {
        check_rounding(len, Ball::inverse, Complex::recip, share);
        check_rounding(len, Ball::sqrt, Complex::sqrt, 0.8);
    }
}

fn true_exp(x: Complex) -> Complex {
    exp_pi_i(&x, x.prec().0)
}

#[test]
fn exponentials_reach_their_rim() {
    let centre = number(0.3, 0.2);
    check_on_rims(&centre, &[3], Ball::exp_pi_i, true_exp, 0.85);
    check_on_rims(&centre, &[30, 400, 1200, 4000, 20_000], Ball::exp_pi_i, true_exp, 0.98);
    check_on_rims(&centre, &[-1], Ball::exp_pi_i, true_exp, 0.9);
}

#[test]
fn exponentials_count_their_rounding() {
    for len in [1, 2, 8, 20, 50, 250] {
        // Without the lookup tables, 20 limbs take the logarithms, whose bound adds up many worst cases.
        let share =
            if len == 20 && !certheta::kernel::arch::Path::fastest().is_vector() { 0.009 } else { 0.02 };
        check_rounding(len, Ball::exp_pi_i, true_exp, share);
    }
}

/// These precisions just fill the digits of the tables, and leave the limbs half empty.
#[test]
fn tabled_exponentials_count_their_rounding() {
    let (mut random, mut gauge) = (Random(9), Gauge::default());
    for bits in [711, 855, 1047, 1287].into_iter().cycle().take(200) {
        let x = Complex::with_val(1500, (random.uniform(0.0, 2.0, 1500), random.uniform(-2.0, 2.0, 1500)));
        gauge.check(&exact(&x).exp_pi_i(Bits(bits)), &true_exp(x));
    }
    gauge.assert_reaches(0.01);
}

/// The start in doubles is poor for a huge argument, so the series is cut at a large term.
#[test]
fn a_logarithm_counts_the_tail_of_its_series() {
    let (mut random, mut gauge) = (Random(3), Gauge::default());
    for precision in 1..200 {
        let x = exact(&Complex::with_val(53, random.uniform(1.0, 2.0, 53) << (1u32 << 29)));
        let truth =
            Complex::with_val(400, midpoint(&x)).ln().mul_i(true) / Float::with_val(400, Constant::Pi);
        gauge.check(&x.log_over_pi_i(Bits(precision)), &truth);
    }
    gauge.assert_reaches(0.49);
}
