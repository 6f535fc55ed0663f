//! The complex exponential. `docs/internals/elementary.md` describes the algorithms.

mod bit_burst;
mod blocks;
mod long;
mod lookup;
mod reduction;
mod short;
mod tables;
mod taylor;
#[cfg(test)]
mod tests;

use super::normalise::Raw;
use super::thresholds::{BIT_BURST_FROM, TABLE_LIMBS};
use super::{Ball, Bits, Upper, constants};
use crate::kernel::double::{ROUND_UP, power_of_two};
use crate::kernel::limbs::{Limb, bit_length, extract};
use std::f64::consts::{LOG2_E, PI};

/// The imaginary part of an argument must be under 2 to this power, for the exponent of the result to fit.
const HEIGHT_BITS: i64 = 57;

impl Ball {
    /// exp(πi·self) and exp(−πi·self), for less than the cost of two exponentials.
    pub fn exp_pi_i_and_inverse(&self, precision: Bits) -> [Self; 2] {
        match self.exp_precision(precision) {
            _ if self.is_zero() => [Self::ONE, Self::ONE],
            None => [self.exp_disc(), self.clone().negated().exp_disc()],
            Some(precision) if precision.limbs() <= TABLE_LIMBS => short::exp(self, precision.limbs()),
            Some(precision) => {
                let value = long::exp(self, precision + 2);
                let inverse = value.inverse(precision + 2);
                [value, inverse]
            }
        }
    }

    /// exp(πi·self). Its relative radius is about 2^-precision plus π times the radius of `self`, whatever the
    /// size of the real part. It underflows to a tiny disc about 0, and overflows to the whole plane.
    pub fn exp_pi_i(&self, precision: Bits) -> Self {
        match self.exp_precision(precision) {
            _ if self.is_zero() => Self::ONE,
            None => self.exp_disc(),
            Some(precision) if precision.limbs() <= TABLE_LIMBS => {
                let [value] = short::exp(self, precision.limbs());
                value
            }
            Some(precision) => long::exp(self, precision),
        }
    }

    /// Before exponentials run side by side, finds the constants that this one needs, which each would otherwise find
    /// for itself.
    #[inline]
    pub fn prepare_exp(&self, precision: Bits) {
        if precision.limbs() >= BIT_BURST_FROM
            && !self.is_zero()
            && let Some(precision) =
                self.exp_precision(precision).filter(|precision| precision.limbs() >= BIT_BURST_FROM)
        {
            let (tier, len) = long::sizes(precision);
            constants::prepare(tier, len);
        }
    }

    /// The precision worth computing, or `None` if the radius reaches 1/4 or the imaginary part is too large.
    #[inline]
    fn exp_precision(&self, precision: Bits) -> Option<Bits> {
        let known = -self.radius().exponent();
        let fits = self.exponent <= HEIGHT_BITS || {
            let size = bit_length(self.limbs.parts()[1]);
            size == 0 || size + self.unit() <= HEIGHT_BITS
        };
        (known > 2 && fits).then(|| precision.min(Bits(known as u64)))
    }

    /// A disc about 0 that holds exp(πi·self), whose modulus is at most exp(π·(radius − Im midpoint)).
    #[cold]
    fn exp_disc(&self) -> Self {
        let slack = power_of_two(-40);
        let (height, radius) = (self.estimate()[1].min(power_of_two(62)), self.radius().to_f64());
        let rise = radius - height + (radius + height.abs() + 1.0) * slack;
        Self::around_zero(Upper::exp2(rise * (PI * LOG2_E)))
    }

    /// A bound on |exp(πi·δ) − 1| for |δ| up to the radius r < 1/4: e^t − 1 ≤ t + t² for t = πr < 1.
    #[inline]
    fn exp_spread(&self) -> Upper {
        let radius = self.radius();
        let angle = PI * ROUND_UP * radius.mantissa();
        let square = angle * angle * power_of_two(radius.exponent().max(-100));
        Upper::new((angle + square) * ROUND_UP, radius.exponent())
    }

    /// Writes the angle π·Re midpoint, folded into the first octant, as a fraction of π/4 and within one ulp.
    #[inline(always)]
    fn fold_angle(&self, out: &mut [Limb]) -> Octant {
        let (re, mut whole) = (self.limbs.parts()[0], [0]);
        extract(&mut whole, re, -2 - self.unit());
        extract(out, re, -2 - self.unit() - 64 * out.len() as i64);
        let mirrored = (whole[0] & 1).wrapping_neg();
        out.iter_mut().for_each(|limb| *limb ^= mirrored);
        Octant { index: whole[0] as u32 & 7, conjugate: self.negative[0] }
    }
}

/// The ball of `error` ulps about a point of the first quadrant that has `len` limbs under the point.
fn from_fixed(parts: [&[Limb]; 2], len: usize, error: u64) -> Ball {
    Ball::from_raw(Raw { parts, negative: [false; 2], unit: -64 * len as i64, ulps: error as f64 }, len)
}

/// Where an angle lay before it was folded.
#[derive(Clone, Copy)]
struct Octant {
    /// The whole eighths of a turn in its modulus.
    index: u32,
    conjugate: bool,
}

impl Octant {
    /// Whether the cosine and the sine have changed places.
    #[inline(always)]
    fn swaps(self) -> bool {
        (self.index + 1) & 2 != 0
    }

    /// The signs of the cosine and the sine of the angle.
    #[inline(always)]
    fn negative(self) -> [bool; 2] {
        [(self.index + 2) & 4 != 0, (self.index & 4 != 0) != self.conjugate]
    }
}
