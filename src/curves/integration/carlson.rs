//! The integrals of genus 1, as Carlson's R_F. That is quasi-linear, and does not mind close roots.
//!
//! With t = 1/(v + 1), the integral of 1/√(t·∏(1 − s·t)) from 0 to 1 is 2·R_F of the three numbers 1 − s. A cubic has an s of 0.

use crate::ball::constants::pi;
use crate::ball::polynomial::product;
use crate::ball::{Ball, Bits};
use crate::curves::ROUGH;
use crate::curves::branch_points::Factored;
use crate::curves::tree::centre_and_half;
use crate::elliptic::{Number, agm::agm, carlson};

/// The number that [`super::ray`] gives.
pub fn elliptic_ray(curve: &Factored, start: usize, length: &Ball, precision: Bits) -> Option<Ball> {
    let end = curve.roots[start].add_lossless(length);
    let factors = factors(curve, &[start], [&curve.roots[start], &end], precision);
    let [x, y, z] = [0, 1, 2].map(|k| Number::new(factors.get(k).cloned().unwrap_or(Ball::ONE)));
    let integral = carlson::rf(&x, &y, &z, precision).ok()?.ball.scaled(1);
    Some(integral.mul(&root_of_product(&factors, precision)?, precision))
}

/// C times the integral along an edge.
pub fn elliptic_edge(curve: &Factored, ends: [usize; 2], precision: Bits) -> Option<Ball> {
    let ([a, b], [centre, _]) = (ends.map(|end| &curve.roots[end]), centre_and_half(&curve.roots, ends));
    let at_start = root_of_product(&factors(curve, &ends, [&centre, a], precision), precision)?;
    // R_F(0, y, z) is π/2 over the mean of √y and √z.
    let factors = factors(curve, &ends, [a, b], precision);
    let root = |k: usize| {
        let root = factors.get(k).map_or(Ball::ONE, |x| x.sqrt(precision));
        root.has_positive_part(0).then(|| Number::new(root))
    };
    let mean = agm(&root(0)?, &root(1)?, precision).ball;
    Some(pi(precision).div(&mean.mul(&at_start, precision), precision))
}

/// By how much each x − e grows along a segment, for the roots e that are not omitted.
fn factors(curve: &Factored, omitted: &[usize], [from, to]: [&Ball; 2], precision: Bits) -> Vec<Ball> {
    curve.others(omitted).map(|root| to.sub_lossless(root).div(&from.sub_lossless(root), precision)).collect()
}

/// The product of the principal roots. `None` if a factor may be on the cut, as when its root lies on the segment.
fn root_of_product(factors: &[Ball], precision: Bits) -> Option<Ball> {
    let guide = product(factors.iter().map(|x| x.sqrt(ROUGH)), ROUGH);
    (!guide.may_vanish()).then(|| product(factors.iter().cloned(), precision).sqrt_near(&guide, precision))
}
