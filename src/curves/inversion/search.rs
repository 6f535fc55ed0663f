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

/// How often the true residual may be taken. Each round leaves a few percent of it.
const MAX_ROUNDS: usize = 40;

/// Whether the search has converged.
pub(super) fn run(state: &mut Inversion, surface: &Surface, z: &[Ball], attempt: u64) -> Result<bool> {
    let (genus, precision) = (surface.genus(), state.searched);
    let curve = &surface.factored(precision)?;
    // Beside the branch points, the images of points are as far from dependent as the curve allows.
    let beside = |k: usize| {
        let angle = 0.3719 + 0.7548 * k as f64 + 0.5698 * attempt as f64;
        let distance = Ball::from_bound(Upper::new(1.0, roots::separation(&curve.roots, k).exponent() - 1));
        let offset = distance.mul(&Ball::from_f64(angle, 0.03, ROUGH).exp_pi_i(ROUGH), ROUGH).midpoint();
        let x = curve.roots[k].clone().midpoint().add(&offset, Bits(64 + surface.curve.closeness)).midpoint();
        Point { y: curve.value_without(&[], &x, precision).some_sqrt(precision).unwrap_or(Ball::PLANE), x }
    };
    state.fixed = (0..genus + genus % 2).map(|j| beside(2 * j)).collect();
    state.moving = (0..genus).map(|j| beside(2 * j + 1)).collect();

    let centre: Vec<_> = z.iter().map(|z| z.clone().midpoint()).collect();
    let offset = runtime::stage(0.0, 0.0, || state.reduced_sum(surface, &centre, &state.fixed, precision))?;
    let mut steps_left = 400 * (genus + 2) * (genus + 2 + surface.curve.closeness as usize);
    for round in 0..MAX_ROUNDS {
        runtime::advance(round as f64 / MAX_ROUNDS as f64);
        let residual =
            runtime::stage(0.0, 0.0, || state.reduced_sum(surface, &offset, &state.moving, precision))?;
        let mut defect = Inversion::defect(surface, &residual, precision)?;
        for step in 0.. {
            let Some(stride) = advance(curve, &mut state.moving, &mut defect, precision) else {
                return Ok(false);
            };
            if step == 0 && stride.exponent() < -(precision.0 as i64) / 4 {
                return Ok(true);
            } else if stride <= Upper::ONE {
                break;
            } else if steps_left == 0 {
                return Ok(false);
            }
            steps_left -= 1;
        }
    }
    Ok(false)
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
        let mut lagrange = master.clone();
        divide_in_place(&mut lagrange, x, precision);
        let others =
            points.iter().enumerate().filter(|&(k, _)| k != j).map(|(_, other)| x.sub_lossless(&other.x));
        let numerator = dot(&lagrange[1..], &*defect, precision).midpoint().mul(y, precision);
        Some(numerator.div(&product(others, precision), precision))
            .filter(Ball::is_finite)
            .map(|x| x.negated().midpoint())
    };
    let moves: Vec<_> = points.iter().enumerate().map(newton_step).collect::<Option<_>>()?;

    let stride = |j: usize| {
        let length = moves[j].abs_upper();
        let ratio = |other: &Ball| length / points[j].x.sub_lossless(other).abs_lower();
        let to_points = (0..genus).filter(|&k| k != j).map(|k| ratio(&points[k].x));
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
