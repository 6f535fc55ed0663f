//! A damped Newton iteration that walks g points along a straight line in the Jacobian. No proof rests on it.
//!
//! The points collide or meet a branch point on a set of real codimension 2, which a line from a general start misses.

use super::{Inversion, differentials};
use crate::ball::matrix::{Matrix, dot, largest};
use crate::ball::polynomial::{divide_in_place, product, with_reciprocal_roots};
use crate::ball::{Ball, Bits, Upper, roots};
use crate::curves::branch_points::Factored;
use crate::curves::{Point, ROUGH, Surface};
use crate::error::Result;
use crate::kernel::runtime;

/// How often the true defect may be taken. Each round leaves a few percent of it.
const MAX_ROUNDS: usize = 40;
/// If the steps are still damped after these, the end of the line is at or near a place where Newton's method fails.
const ROUNDS_TO_ARRIVE: usize = 2;

/// Whether the search has converged.
pub(super) fn run(state: &mut Inversion, surface: &Surface, z: &[Ball], attempt: u64) -> Result<bool> {
    let (genus, precision) = (surface.genus(), state.searched);
    let curve = &surface.factored(precision)?;
    let beside = |k: usize| {
        let angle = 0.3719 + 0.7548 * k as f64 + 0.5698 * attempt as f64;
        let distance = Ball::from_bound(Upper::new(1.0, roots::separation(&curve.roots, k).exponent() - 1));
        let offset = distance.mul(&Ball::from_f64(angle, 0.03, ROUGH).exp_pi_i(ROUGH), ROUGH).midpoint();
        let x = curve.roots[k].clone().midpoint().add(&offset, Bits(64 + surface.curve.closeness)).midpoint();
        Point { y: curve.value_without(&[], &x, precision).some_sqrt(precision).unwrap_or(Ball::PLANE), x }
    };
    let mut candidates: Vec<_> = (0..curve.roots.len()).map(beside).collect();
    state.moving = take_spread(curve, &mut candidates, genus);
    state.fixed = take_spread(curve, &mut candidates, if attempt == 0 { 0 } else { genus + genus % 2 });

    let centre: Vec<_> = z.iter().map(|z| z.clone().midpoint()).collect();
    let offset = runtime::stage(0.0, 0.0, || state.reduced_sum(surface, &centre, &state.fixed, precision))?;
    // This is several times what the longest paths take. Each bit of the way out of a cluster costs some steps.
    let mut steps_left = 100 * (genus + 8) + 4 * (genus + 5) * surface.curve.closeness as usize;
    for round in 0..MAX_ROUNDS {
        runtime::advance(round as f64 / MAX_ROUNDS as f64);
        let mut defect = runtime::stage(0.0, 0.0, || state.defect(surface, &offset, precision))?;
        for step in 0.. {
            let Some(stride) = advance(curve, &mut state.moving, &mut defect, precision) else {
                return Ok(false);
            };
            if step == 0 && stride.exponent() < -(precision.0 as i64) / 4 {
                return Ok(true);
            } else if stride <= Upper::ONE {
                break;
            } else if steps_left == 0 || round >= ROUNDS_TO_ARRIVE && state.fixed.is_empty() {
                return Ok(false);
            }
            steps_left -= 1;
        }
    }
    Ok(false)
}

/// Removes `count` candidates whose images are far from dependent, and returns them.
///
/// These are Leja's points: each makes the determinant of the x^j·r/Y as large as it can, where r is the distance to the
/// nearest branch point. Points that crowd on one side would lie exponentially close to a special divisor.
fn take_spread(curve: &Factored, candidates: &mut Vec<Point>, count: usize) -> Vec<Point> {
    let distance = |x: &Ball, other: &Ball| x.sub_lossless(other).abs_upper();
    let weight = |Point { x, y }: &Point| {
        curve.roots.iter().map(|root| distance(x, root)).fold(Upper::INFINITY, Upper::min) / y.abs_lower()
    };
    let mut pivots: Vec<_> = candidates.iter().map(weight).collect();
    let take = |_| {
        let best = (0..pivots.len()).fold(0, |best, j| if pivots[j] > pivots[best] { j } else { best });
        let (point, _) = (candidates.remove(best), pivots.remove(best));
        pivots
            .iter_mut()
            .zip(&*candidates)
            .for_each(|(pivot, other)| *pivot = *pivot * distance(&point.x, &other.x));
        point
    };
    (0..count).map(take).collect()
}

/// Moves the points as far along Newton's direction as is safe, and updates the defect by the trapezoidal rule. Returns the
/// length of the whole Newton step, in safe steps.
pub(super) fn advance(
    curve: &Factored,
    points: &mut [Point],
    defect: &mut [Ball],
    precision: Bits,
) -> Option<Upper> {
    runtime::checkpoint();
    let genus = points.len();
    let before: Matrix = points.iter().map(|point| differentials(point, genus, precision)).collect();
    // The system is Vandermonde's, whose inverse holds the coefficients of Lagrange's polynomials.
    let master: Vec<_> =
        with_reciprocal_roots(points.iter().map(|point| &point.x), precision).into_iter().rev().collect();
    let newton_step = |(j, Point { x, y }): (usize, &Point)| {
        let others =
            points.iter().enumerate().filter(|&(k, _)| k != j).map(|(_, other)| x.sub_lossless(&other.x));
        let numerator =
            dot(&without_root(&master, x, precision), &*defect, precision).midpoint().mul(y, precision);
        Some(numerator.div(&product(others, precision), precision))
            .filter(Ball::is_finite)
            .map(|x| x.negated().midpoint())
    };
    let moves: Vec<_> = points.iter().enumerate().map(newton_step).collect::<Option<_>>()?;

    let stride = |j: usize| {
        let length = moves[j].abs_upper();
        let ratio = |other: &Ball| length / points[j].x.sub_lossless(other).abs_lower();
        // Near a special divisor, two points on opposite sheets travel far side by side. Only their approach counts.
        let to_points = (0..j).map(|k| {
            moves[j].sub(&moves[k], ROUGH).abs_upper() / points[j].x.sub_lossless(&points[k].x).abs_lower()
        });
        let nearest = curve.roots.iter().map(ratio).chain(to_points).fold(Upper::ZERO, Upper::max);
        // These keep the turn of Y under a right angle, so that its sign can be followed.
        nearest.scaled(2).max(curve.roots.iter().map(ratio).sum::<Upper>().scaled(-1))
    };
    let stride =
        Some((0..genus).map(stride).fold(Upper::ZERO, Upper::max)).filter(|stride| stride.is_finite())?;
    let damping = Ball::from_bound(stride.max(Upper::ONE)).inverse(ROUGH).midpoint();
    for ((point, whole), before) in points.iter_mut().zip(&moves).zip(&before) {
        let step = if stride <= Upper::ONE { whole.clone() } else { whole.mul(&damping, precision) };
        *point = point.moved(curve, point.x.add(&step, precision).midpoint(), precision)?;
        for ((entry, before), after) in
            defect.iter_mut().zip(before).zip(differentials(point, genus, precision))
        {
            let change = before.add(&after, precision).mul(&step, precision).scaled(-1);
            *entry = entry.add(&change, precision).midpoint();
        }
    }
    largest(&*defect).is_finite().then_some(stride)
}

/// f/(x − root). Division from the top cancels if the root is one of the larger, and from the bottom if it is one of the
/// smaller, so each coefficient comes from the sharper of the two.
fn without_root(f: &[Ball], root: &Ball, precision: Bits) -> Vec<Ball> {
    let (mut quotient, inverse) = (f.to_vec(), root.inverse(precision));
    divide_in_place(&mut quotient, root, precision);
    let mut from_bottom = Ball::ZERO;
    for (a, from_top) in f.iter().zip(&mut quotient[1..]) {
        from_bottom = from_bottom.sub(a, precision).mul(&inverse, precision);
        if from_bottom.radius() < from_top.radius() {
            from_top.clone_from(&from_bottom);
        }
    }
    quotient.split_off(1)
}
