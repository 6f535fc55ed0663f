//! The bounds that the modular forms and elliptic functions add to those of theta functions.

use crate::common::midpoint;
use crate::gauge::{Gauge, circle, number, sweep};
use crate::truth::{eta, jacobi};
use certheta::ball::{Ball, Bits, Symmetric, Upper};
use certheta::error::Result;
use certheta::forms::genus1::{Modular, Weierstrass, modular, weierstrass};
use certheta::forms::{self, Request};
use certheta::siegel::Selection;
use certheta::theta::{Accuracy, Answer, Goal, Method, Precisions, Query, Spread};
use rug::{Complex, Float, float::Constant, ops::Pow};

/// The balls of a function of genus 1 before their last rounding to `bits`, with a radius on τ or on q.
fn balls(
    function: impl Fn(&Request) -> Result<Answer>,
    [z, tau]: [&Ball; 2],
    radius: Upper,
    bits: u64,
) -> Vec<Ball> {
    let goal =
        &Goal { accuracy: Accuracy::Scaled, budget: None, precisions: &Precisions::uniform(4, Bits(bits)) };
    let (spread, tau) = (
        Spread { z: vec![Upper::ZERO], tau: vec![radius], is_rounding: false },
        &Symmetric::from_fn(1, |_, _| tau.clone()),
    );
    let spread = (!radius.is_zero()).then_some(&spread);
    let request = Request { z: std::slice::from_ref(z), tau, spread, method: Method::Auto, goal };
    function(&request).unwrap().estimate.values
}

#[test]
fn the_tail_of_the_pentagonal_series() {
    let mut gauge = Gauge::default();
    for tau in sweep(0.9, 3.0, 10).map(|height| number(0.0, height)) {
        let values = balls(|request| modular(Modular::Eta, request), [&Ball::ZERO, &tau], Upper::ZERO, 1);
        gauge.check(&values[0], &eta(&midpoint(&tau)));
    }
    gauge.assert_reaches(0.49);
}

/// On the square lattice, ℘(z) = (π·θ₂·θ₃·θ₄(z)/θ₁(z))².
#[test]
fn the_rest_of_the_laurent_series() {
    let (mut gauge, z, tau) = (Gauge::default(), number(2f64.powi(-8), 0.0), number(0.0, 1.0));
    let value = balls(|request| weierstrass(Weierstrass::P, request), [&z, &tau], Upper::ZERO, 1).remove(0);
    let (pi, at) =
        (Float::with_val(160, Constant::Pi), |z: &Ball, k| jacobi(&midpoint(z), &midpoint(&tau), k));
    let (third, second) = (at(&Ball::ZERO, 0).square(), at(&Ball::ZERO, 2).square());
    let main = (at(&z, 1) / at(&z, 3)).square() * &third * &second;
    gauge.check(&value, &((main - (third.square() + second.square()) / 3u32) * pi.square()));
    gauge.assert_reaches(0.03);
}

/// The difference is taken to the right, and j changes more upwards. Ball arithmetic alone is far wider. The wider radii take
/// more roots of unity.
#[test]
fn a_radius_costs_more_than_a_finite_difference() {
    for radius in [-30, -14, -10].map(Upper::power_of_two) {
        let (mut gauge, tau) = (Gauge::default(), number(0.0, 1.125));
        let value = balls(|request| modular(Modular::J, request), [&Ball::ZERO, &tau], radius, 100).remove(0);
        for point in circle(&tau, radius, 8) {
            let powers = [0, 1, 2].map(|k| jacobi(&Complex::new(1), &point, k).pow(8u32));
            let sum = Complex::with_val(160, Complex::sum(powers.iter()));
            gauge.check(&value, &powers.iter().fold(sum.pow(3u32) * 32u32, |j, power| j / power));
        }
        gauge.assert_reaches(0.8);
    }
}

#[test]
fn a_nome_may_cross_the_cut() {
    let (mut gauge, q, radius) = (Gauge::default(), number(-0.25, 0.0), Upper::power_of_two(-20));
    let nome =
        forms::Jacobi { query: &Query::values(Selection::All, Method::Auto), is_nome: true, damping: 0.0 };
    let values = balls(|request| nome.answer(request), [&Ball::ZERO, &q], radius, 100);
    for point in circle(&q, radius, 4) {
        let tau = point.ln().mul_i(true) / Float::with_val(160, Constant::Pi);
        gauge.check(&values[1], &jacobi(&Complex::new(1), &tau, 2));
    }
    gauge.assert_reaches(0.9);
}
