//! Jacobi's θ₁ to θ₄ in the classical convention: the theta functions at z/π and τ = log(q)/πi.

use super::Request;
use super::arithmetic::bits_above_one;
use super::request::{MAX_SAMPLES, Thetas};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::theta::{Answer, Estimate, Method};

/// The values grow like exp((Im z)²/−log|q|), and −log|q| is under 2^30, so Im z of 2^this overflows.
const OVERFLOWING_HEIGHT: i64 = 40;

/// The four values. `request.tau` holds q.
pub fn jacobi(request: &Request) -> Result<Answer> {
    // Reading q puts a part into the radius if it is vanishingly small beside the other.
    if may_cross_cut(&request.tau[(0, 0)], request.tau[(0, 0)].radius()) {
        return Err(Error::Limit("Im q is too small beside Re q to tell the branch of q^(1/4)".into()));
    }
    let function = |z: &[Ball], q: &Symmetric, thetas: Thetas| estimate(&z[0], &q[(0, 0)], thetas);
    let (mut answer, working) = request.at_centre(&function)?;
    let Some(spread) = request.spread else { return Ok(answer) };

    let (centre, (z, q)) = (&answer.estimate.values, spread.widen(request.z, request.tau));
    let (z, q) = (&z[0], &q[(0, 0)]);
    if q.abs_upper() >= Upper::ONE && room(q).is_none() {
        return Err(Error::Domain("the radius of q is so wide that |q| may reach 1".into()));
    }
    let bounds = if q.is_zero() || q.radius().scaled(3).is_below(q.abs_lower()) {
        // Points off the horizontal line through q might lie on another branch.
        let crosses = may_cross_cut(&request.tau[(0, 0)], spread.tau[0].scaled(1));
        let mut bounds =
            request.variations(spread, &function, if crosses { 0 } else { MAX_SAMPLES }, (centre, working));
        if !spread.is_rounding && may_cross_cut(&request.tau[(0, 0)], spread.tau[0]) {
            // Beyond the cut, θ₁ and θ₂ are ±i times their continuations, and |1 ± i| < 3/2.
            (0..2).for_each(|k| bounds[k] = bounds[k] + (centre[k].abs_upper() + bounds[k]) * Upper::of(1.5));
        }
        bounds
    } else {
        let discs = near_origin(z, q);
        discs.iter().zip(centre).map(|(disc, value)| disc.sub(value, working).abs_upper()).collect()
    };
    request.goal.widen(&mut answer, spread, bounds);
    Ok(answer)
}

fn may_cross_cut(q: &Ball, radius: Upper) -> bool {
    !radius.is_zero() && !q.has_positive_real_part() && !radius.is_below(q.im().abs_lower())
}

/// Discs that hold the values for a ball of q near 0, where the logarithm is of no use. Term by term, |θ₁| and |θ₂|
/// are at most θ₂(i·|Im z|, |q|), and |θ₃ − 1| and |θ₄ − 1| are at most θ₃(i·|Im z|, |q|) − 1.
fn near_origin(z: &Ball, q: &Ball) -> [Ball; 4] {
    let precision = Bits(64 + (-q.abs_upper().exponent()).clamp(0, 1 << 16) as u64);
    let (z, q) = (Ball::from_bound(z.im().abs_upper()).rotated(1), Ball::from_bound(q.abs_upper()));
    let Ok(Estimate { values, .. }) = estimate(&z, &q, Thetas { method: Method::Auto, precision }) else {
        return [Ball::PLANE; 4];
    };
    let (odd, mut even) = (Ball::around_zero(values[1].abs_upper()), Ball::ONE);
    even.widen(values[2].sub(&Ball::ONE, precision).abs_upper(), precision);
    [odd.clone(), odd, even.clone(), even]
}

/// A positive bound under 1 − |q|², if there is one.
fn room(q: &Ball) -> Option<Lower> {
    let at = |bits: Bits| {
        let room = Ball::ONE.sub(&q.mul(&q.clone().conjugate(), bits), bits);
        room.has_positive_real_part().then(|| room.abs_lower())
    };
    at(Bits(50)).or_else(|| at(Bits::EXACT))
}

fn estimate(z: &Ball, q: &Ball, thetas: Thetas) -> Result<Estimate> {
    if q.is_zero() {
        return Ok(Estimate {
            values: vec![Ball::ZERO, Ball::ZERO, Ball::ONE, Ball::ONE],
            ..Estimate::default()
        });
    }
    let room = room(q).ok_or_else(|| Error::Domain("|q| must be less than 1".into()))?;
    if z.im().abs_lower().exponent() >= OVERFLOWING_HEIGHT {
        return Err(Error::Range("Im z is so large that the values overflow".into()));
    }

    // Im τ is about the room, and the logarithm of θ varies like ((1 + |Im z|)/Im τ)² times τ.
    let bits = thetas.precision + 16 + 2 * ((-room.exponent()).max(0) as u64 + bits_above_one(&z.im()));
    let tau = runtime::stage(0.0, 0.3, || Symmetric::from_fn(1, |_, _| q.log_over_pi_i(bits)));
    let bits = bits + bits_above_one(z);
    let x = z.div(&pi(bits), bits);
    let mut values = runtime::stage(0.3, 1.0, || thetas.values(&[x], &tau))?;
    // The characteristics come in the order θ₃, θ₄, θ₂, −θ₁.
    values.reverse();
    values.swap(2, 3);
    values[0] = if z.is_zero() { Ball::ZERO } else { std::mem::take(&mut values[0]).negated() };

    let (is_real, is_imaginary) = (z.im().is_zero(), z.re().is_zero());
    let mut vanishing = Vec::new();
    if q.im().is_zero() && (is_real || is_imaginary) {
        // For q < 0, the factor q^(1/4) takes θ₁ and θ₂ off the axes.
        let positive = q.has_positive_real_part();
        vanishing = vec![
            [positive && is_imaginary, positive && is_real],
            [false, positive],
            [false, true],
            [false, true],
        ];
    }
    let scale = values.iter().map(Ball::abs_lower).fold(Lower::ZERO, Lower::max);
    Ok(Estimate { values, scales: [scale][..].into(), vanishing, exact: Vec::new() })
}
