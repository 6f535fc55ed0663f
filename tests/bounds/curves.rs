//! The error terms of the integrals on a curve. Each rule is made for a few bits, and its arithmetic has many more.

use crate::common::{exact, midpoint};
use crate::gauge::{Gauge, disc, number, rim, sweep};
use certheta::ball::polynomial::evaluate;
use certheta::ball::{Ball, Bits};
use certheta::curves::Factored;
use certheta::curves::integration::{Rule, Symmetry, inverse_root_series, ray};
use rug::{Complex, Float, float::Constant::Pi, ops::Pow};

const BITS: Bits = Bits(200);

/// The integral of u^j·(1 − u/v)^(−m/2)/√(1 − u²), by the binomial series. Wallis's integrals give its terms.
fn moment(j: u32, v: f64, m: u32) -> Complex {
    let (mut sum, mut coefficient, mut wallis) =
        (Float::new(200), Float::with_val(200, 1), Float::with_val(200, Pi));
    for n in 0..j + 700 {
        if n % 2 == 0 {
            sum += Float::with_val(200, &coefficient * &wallis) * u32::from(n >= j);
            wallis = wallis * (n + 1) / (n + 2);
        }
        if n >= j {
            coefficient = coefficient * (m + 2 * (n - j)) / (2 * (n - j) + 2) / v;
        }
    }
    Complex::with_val(200, sum)
}

/// The other roots coincide, near the edge or far from it.
#[test]
fn the_gauss_chebyshev_rule() {
    let mut gauge = Gauge::default();
    for (v, m, count) in [(1.5, 1, 1), (1.5, 12, 2), (3.0, 2, 3), (1000.0, 1, 1), (1000.0, 2, 11)] {
        let others = vec![number(v, 0.0); m as usize];
        let roots = [&[number(-1.0, 0.0), Ball::ONE], &others[..]].concat();
        let reciprocals: Vec<_> = others.iter().map(|root| root.inverse(BITS)).collect();
        let truths: Vec<_> = (0..count as u32).map(|j| moment(j, v, m)).collect();
        for bits in [1, 10, 30, 60].map(Bits) {
            let rule = Rule::new(&roots, [0, 1], count, bits).unwrap();
            let moments = rule.moments(&reciprocals, Symmetry::None, count, BITS).unwrap();
            moments.iter().zip(&truths).for_each(|(ball, truth)| gauge.check(ball, truth));
        }
    }
    gauge.assert_reaches(0.01);
}

/// All terms are positive at u = 1. With an exact s the error is the tail, and with a wide one it is the residual.
#[test]
fn the_taylor_series_of_an_inverse_root() {
    for is_wide in [false, true] {
        let mut gauge = Gauge::default();
        for (m, s) in
            [1, 2, 5].into_iter().flat_map(|m| sweep(0.05, 0.55, 8).map(move |s| (m, number(s, 0.0))))
        {
            let s = if is_wide { disc(&s, -16) } else { s };
            let mut series = Vec::new();
            let error = inverse_root_series(&vec![s.clone(); m], Bits(1), |_, c| series.push(c.clone()));
            let mut value = evaluate(&series, &Ball::ONE, BITS);
            value.widen(error, BITS);
            let s = if is_wide { rim(&s, 1).remove(0) } else { midpoint(&s) };
            gauge.check(&value, &Complex::with_val(200, 1 - s).pow(-(m as f64) / 2.0));
        }
        gauge.assert_reaches(0.1);
    }
}

/// With one other root at 1/s, the integral of Y(1)/Y is 2√(1 − s)·asin(√s)/√s.
#[test]
fn the_pieces_of_a_ray() {
    let mut gauge = Gauge::default();
    for root in [2.0, 3.0, 40.0, -2.0, -0.125] {
        let root = Complex::with_val(200, root);
        let curve = Factored { leading: Ball::ONE, roots: vec![Ball::ZERO, exact(&root)] };
        let s = root.recip();
        let truth = Complex::with_val(200, 1 - &s).sqrt() * s.clone().sqrt().asin() / s.sqrt() * 2;
        gauge.check(&ray(&curve, 0, &Ball::ONE, 1, Bits(1)).unwrap()[0], &truth);
    }
    gauge.assert_reaches(0.001);
}
