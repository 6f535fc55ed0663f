//! The cusp, radii on the input, and the last rounding.

use crate::common::{distance, midpoint};
use crate::gauge::{Gauge, circle, number, sweep};
use crate::truth::jacobi;
use certheta::ball::{Ball, Bits, Symmetric, Upper};
use certheta::ffi::theta::certheta_all;
use certheta::siegel::Selection;
use certheta::theta::{Accuracy, Goal, Input, Method, Precisions, Query, Spread, Tau, values};
use rug::{Complex, Float, float::Constant};

fn tau_at(x: &Ball) -> Tau {
    Tau::new(Symmetric::from_fn(1, |_, _| x.clone()))
}

/// So far up, θ₂ = 2·exp(−π·Im τ/4) is all tail. It is beyond MPFR's range, so its logarithm is compared.
#[test]
fn the_tail_at_the_cusp() {
    let (mut gauge, height, query) =
        (Gauge::default(), 2f64.powi(36), Query::values(Selection::All, Method::Auto));
    let value = &tau_at(&number(0.0, height)).enclose(&[Ball::ZERO], &query, Bits(1)).unwrap()[2];
    assert!(value.clone().midpoint().is_zero());
    let decay = Float::with_val(128, Constant::Pi) / Float::with_val(128, Constant::Log2) * height / 4u32;
    let radius = value.radius();
    gauge.compare((1 - radius.exponent() - decay).exp2(), Float::with_val(53, radius.mantissa()));
    gauge.assert_reaches(0.49);
}

/// Checks output k over circles of radius 2^exponent about z or about τ.
#[track_caller]
fn check_spread([z, tau]: [Ball; 2], exponents: [Option<i64>; 2], k: usize, squares: bool, share: f64) {
    let [z_radius, tau_radius] = exponents.map(|exponent| exponent.map_or(Upper::ZERO, Upper::power_of_two));
    let spread = Spread { z: vec![z_radius], tau: vec![tau_radius], is_rounding: false };
    let goal =
        Goal { accuracy: Accuracy::Scaled, budget: None, precisions: &Precisions::uniform(4, Bits(100)) };
    let query = Query { squares, ..Query::values(Selection::All, Method::Auto) };
    let answer =
        values(&Input::new(std::slice::from_ref(&z), &tau_at(&tau), Some(&spread)), &query, &goal).unwrap();
    let mut gauge = Gauge::default();
    for z in circle(&z, z_radius, 8) {
        for tau in circle(&tau, tau_radius, 8) {
            let truth = jacobi(&z, &tau, k);
            gauge.check(&answer.estimate.values[k], &if squares { truth.square() } else { truth });
        }
    }
    gauge.assert_reaches(share);
}

#[test]
fn small_input_radii_cost_their_first_order() {
    for exponents in [[Some(-24), None], [None, Some(-24)], [Some(-24); 2]] {
        for squares in [false, true] {
            check_spread([number(0.25, 0.0), number(0.0, 1.0)], exponents, 2, squares, 0.99);
        }
    }
}

#[test]
fn a_radius_at_a_critical_point_costs_its_second_order() {
    check_spread([Ball::ZERO, number(0.0, 1.0)], [Some(-20), None], 2, false, 0.015);
}

/// Cauchy's estimate is far above a value that is small because Im τ is large, so the mean value inequality serves.
#[test]
fn a_small_value_keeps_a_small_radius() {
    check_spread([Ball::ZERO, number(0.0, 60.0)], [None, Some(-10)], 2, false, 0.99);
}

#[test]
fn the_last_rounding_is_in_the_radius() {
    let mut gauge = Gauge::default();
    for height in sweep(0.9, 1.5, 20) {
        let (z, tau) = (midpoint(&number(0.3, 0.1)), midpoint(&number(0.4, height)));
        let (mut outputs, mut radii) = (vec![Complex::new(2); 4], vec![Float::new(53); 4]);
        let (out, rad) = (outputs.as_mut_ptr().cast(), radii.as_mut_ptr().cast());
        let (raw_z, raw_tau) = (z.as_raw().cast(), tau.as_raw().cast());
        // SAFETY: rug's numbers are transparent wrappers of MPC's and MPFR's, and there are four of each.
        assert_eq!(unsafe { certheta_all(out, rad, 1, raw_z, raw_tau, std::ptr::null()) }, 0);
        for (k, radius) in radii.into_iter().enumerate() {
            gauge.compare(distance(&outputs[k], &jacobi(&z, &tau, k)), radius);
        }
    }
    gauge.assert_reaches(0.9);
}
