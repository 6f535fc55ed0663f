//! The amplitude: the φ with sin φ = sn and cos φ = cn for which Re(φ − πu/2K) lies in (−π, π].
//!
//! For a real m ≥ 1 the pendulum swings and does not turn, and 0 takes the place of πu/2K.

use super::quotients::values;
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::midpoints::blurred;
use crate::elliptic::{Number, agm};
use crate::error::Result;

pub fn amplitude(u: &Number, m: &Number, precision: Bits) -> Result<Number> {
    if u.is_zero() || m.is_zero() {
        return Ok(u.clone());
    }
    let [sn, cn, _] = values(u, m, precision)?;
    if m.is_real() && u.vanishing[0] {
        // Here exp(iφ) is real. Where it is negative, u lies on a cut.
        for (turns, cn_sign) in [(0, cn.is_positive()), (1, cn.is_negative())] {
            if cn_sign {
                let [sn, cn] = [&sn, &cn].map(|x| x.ball.clone().rotated(2 * turns));
                let angle = half_turns(&sn, &cn, precision).add(&Ball::from_i64(turns.into()), precision);
                return Ok(Number {
                    ball: angle.mul(&pi(precision), precision),
                    vanishing: [turns == 0, false],
                });
            }
        }
    }
    let angle = half_turns(&sn.ball, &cn.ball, precision);
    let angle = angle.add(&whole_turns(&angle, u, m, precision).scaled(1), precision);
    Ok(Number { ball: angle.mul(&pi(precision), precision), vanishing: [false, u.is_real() && m.is_real()] })
}

/// One φ/π with this sine and cosine, which keeps its relative accuracy near 0.
fn half_turns(sine: &Ball, cosine: &Ball, precision: Bits) -> Ball {
    let size = sine.abs_upper();
    let lost = (-size.exponent()).max(0) as u64;
    if lost > 8 && cosine.has_positive_part(0) {
        if lost > precision.0 / 2 + 2 {
            // The later terms of arcsin s add up to less than |s|³.
            return blurred(sine.div(&pi(precision), precision), size * size, precision);
        }
        let bits = precision + lost;
        let cosine = Ball::ONE.sub(&sine.square(precision), bits).sqrt(bits);
        return cosine.add(&sine.clone().rotated(1), bits).log_over_pi_i(bits);
    }
    // These are exp(iφ) and its inverse, and the larger one does not cancel.
    let [plus, minus] = [1, 3].map(|turns| cosine.add(&sine.clone().rotated(turns), precision));
    match plus.abs_lower() >= minus.abs_lower() {
        true => plus.log_over_pi_i(precision),
        false => minus.log_over_pi_i(precision).negated(),
    }
}

/// The integer k for which angle + 2k is the amplitude over π, or a disc that holds each such k.
fn whole_turns(angle: &Ball, u: &Number, m: &Number, precision: Bits) -> Ball {
    let complement = Number::ONE.difference(m, precision);
    let swings = complement.is_zero() || complement.is_negative();
    // π/2K is the mean of 1 and √(1 − m), and so at most the larger of them.
    let bound = u.ball.abs_upper() * complement.ball.abs_upper().sqrt().max(Upper::ONE) * Upper::of(0.32);
    let is_off_cut = complement.ball.has_positive_part(0)
        || complement.ball.has_positive_part(1)
        || complement.ball.has_negative_part(1);
    let large = bound.exponent().clamp(0, 1 << 26) as u64;

    // Each attempt encloses u/2K, and most often the first that is narrow enough settles k.
    let mut turns = Ball::PLANE;
    for bits in [None, Some(Bits(40 + large)), Some(precision + large)] {
        let reference = match bits {
            _ if swings => Ball::ZERO,
            None => Ball::around_zero(bound),
            Some(bits) => {
                let mean = complement.through_root(bits, |root| agm::right_half_plane(&root, bits));
                let reference = u.ball.mul(&mean.ball, bits).div(&pi(bits), bits);
                if is_off_cut { reference } else { Ball::around_zero(reference.abs_upper()) }
            }
        };
        let bits = precision + large;
        let target = reference.re().sub(&angle.re(), bits).scaled(-1);
        turns = target.nearest_integer();
        let offset = target.sub(&turns, bits);
        if is_under_half(&offset, bits) {
            break;
        }
        turns.widen(offset.abs_upper() + Upper::power_of_two(-1), bits);
    }
    turns
}

/// Whether a real number lies strictly between −1/2 and 1/2, however close to an end.
fn is_under_half(x: &Ball, precision: Bits) -> bool {
    let half = Ball::ONE.scaled(-1);
    x.add(&half, precision).has_positive_part(0) && x.sub(&half, precision).has_negative_part(0)
}
