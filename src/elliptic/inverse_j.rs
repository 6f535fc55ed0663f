//! τ from j, in the fundamental domain: −1/2 ≤ Re τ < 1/2 and |τ| ≥ 1, with Re τ ≤ 0 on the arc.
//!
//! With sin² θ = 1728/j, the modular λ is sin(θ/3)/sin(θ/3 + π/3). Principal branches have their cuts where j < 1728,
//! which is the image of the boundary, so no reduction is needed.

use super::{Number, agm};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::theta::Estimate;

/// j(i) and j(2i). At no other binary j is τ, or its real part on the arc, a binary number.
const GAUSSIAN: [(i64, i64); 2] = [(1728, 1), (287_496, 2)];

pub fn tau_from_j(j: &Number, precision: Bits) -> Estimate {
    if let Some(&(_, height)) = GAUSSIAN.iter().find(|&&(value, _)| j.ball.equals(&Ball::from_i64(value))) {
        return Number::new(Ball::from_i64(height).rotated(1)).into_estimate(Lower::ZERO);
    }
    let excess = j.difference(&Number::new(Ball::from_i64(1728)), precision);
    let (root, other) = excess.roots(precision);
    let from_above = |root: &Number| upper_half(&j.ball, &root.ball, precision);
    // j(−τ̄) is the conjugate of j(τ).
    let from_below = |root: &Number| {
        let mirrored = upper_half(&j.ball.clone().conjugate(), &root.ball.clone().conjugate(), precision);
        mirrored.conjugate().negated()
    };
    let tau = match other {
        Some(below) => from_above(&root).union(&from_below(&below), precision),
        None if root.ball.has_negative_part(1) => from_below(&root),
        None => from_above(&root),
    };
    if j.is_negative() || j.is_zero() {
        // The real part is −1/2, and a midpoint that moves onto that line comes no farther from τ.
        let ball = tau.ball.im().rotated(1).sub(&Ball::ONE.scaled(-1), precision);
        let is_kept = ball.re().midpoint().equals(&Ball::from_i64(-1).scaled(-1));
        return Estimate { values: vec![ball], exact: vec![[is_kept, false]], ..Estimate::default() };
    }
    Number { ball: tau.ball, vanishing: [excess.is_positive(), false] }.into_estimate(Lower::ZERO)
}

/// τ from j and r = √(j − 1728), at the points where r has no negative real part. It is accurate unless Im r < 0.
///
/// Let v = exp(−2iθ/3) and ζ = exp(πi/3). Then v³ = j/(r + i·√1728)², and λ = (1 − v)/(ζ − v/ζ).
fn upper_half(j: &Ball, root: &Ball, precision: Bits) -> Number {
    let sqrt_3 = Ball::from_i64(3).sqrt(precision);
    let shift = sqrt_3.mul(&Ball::from_i64(24), precision).rotated(1);
    let inverse = root.add(&shift, precision).inverse(precision);
    let cube = j.mul(&inverse.square(precision), precision);
    let v = cube_root(&cube, precision);
    // 1 − v is small where j is large, and 1 − v³ has a form that does not cancel.
    let sum = v.add(&Ball::ONE, precision).mul(&v, precision).add(&Ball::ONE, precision);
    let zeta = Ball::ONE.add(&sqrt_3.rotated(1), precision).scaled(-1);
    let divisor = zeta.sub(&v.mul(&zeta.clone().conjugate(), precision), precision).mul(&sum, precision);
    let lambda = shift.mul(&inverse, precision).scaled(1).div(&divisor, precision);
    let mean = |square: Ball| agm::right_half_plane(&Number::new(square.sqrt(precision)), precision);
    mean(Ball::ONE.sub(&lambda, precision)).div(&mean(lambda), precision).rotated(1)
}

/// The cube root whose argument lies in [−π/3, 0], at the points of the ball that are in the closed lower half plane.
fn cube_root(cube: &Ball, precision: Bits) -> Ball {
    let bits = precision + u64::from(cube.size().unsigned_abs().max(1).ilog2());
    let turns = cube.clone().rotated(1).log_over_pi_i(bits);
    if turns.is_finite() {
        return turns.sub(&Ball::ONE.scaled(-1), bits).over(3, bits).exp_pi_i(precision);
    }
    match cube.abs_upper() {
        size if size.is_zero() || !size.is_finite() => Ball::around_zero(size),
        size => Ball::around_zero(Upper::power_of_two((size.exponent() + 3).div_euclid(3))),
    }
}
