//! The integrals of genus 1, as Carlson's R_F. That is quasi-linear, and does not mind close roots.
//!
//! With t = 1/(v + 1), the integral of 1/√(t·∏(1 − s·t)) from 0 to 1 is 2·R_F of the three numbers 1 − s. A cubic has an s of 0.

use crate::ball::polynomial::product;
use crate::ball::{Ball, Bits};
use crate::curves::branch_points::Factored;
use crate::curves::tree::centre_and_half;
use crate::elliptic::{Number, carlson};

/// The number that [`super::ray`] gives.
pub fn elliptic_ray(curve: &Factored, start: usize, length: &Ball, precision: Bits) -> Option<Ball> {
    let end = curve.roots[start].add_lossless(length);
    let factors = factors(curve, &[start], [&curve.roots[start], &end], precision);
    Some(integral(&factors, precision)?.mul(&root_of_product(&factors, precision)?, precision))
}

/// C times the integral along an edge.
pub fn elliptic_edge(curve: &Factored, ends: [usize; 2], precision: Bits) -> Option<Ball> {
    let ([a, b], [centre, _]) = (ends.map(|end| &curve.roots[end]), centre_and_half(&curve.roots, ends));
    let at_start = root_of_product(&factors(curve, &ends, [&centre, a], precision), precision)?;
    let mut factors = factors(curve, &ends, [a, b], precision);
    factors.push(Ball::ZERO);
    Some(integral(&factors, precision)?.div(&at_start, precision))
}

/// By how much each x − e grows along a segment, for the roots e that are not omitted.
fn factors(curve: &Factored, omitted: &[usize], [from, to]: [&Ball; 2], precision: Bits) -> Vec<Ball> {
    curve.others(omitted).map(|root| to.sub_lossless(root).div(&from.sub_lossless(root), precision)).collect()
}

/// The product of the principal roots. `None` if a factor may be on the cut, as when its root lies on the segment.
fn root_of_product(factors: &[Ball], precision: Bits) -> Option<Ball> {
    Some(product(factors.iter().map(|x| x.sqrt(precision)), precision)).filter(|root| !root.may_vanish())
}

fn integral(factors: &[Ball], precision: Bits) -> Option<Ball> {
    let [x, y, z] = [0, 1, 2].map(|k| Number::new(factors.get(k).cloned().unwrap_or(Ball::ONE)));
    Some(carlson::rf(&x, &y, &z, precision).ok()?.ball.scaled(1))
}
