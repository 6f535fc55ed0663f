//! Complex balls: a midpoint and a proved radius.
//!
//! Every operation returns a ball that contains the result for every choice of points in its operands. The
//! bounds are derived in `docs/internals/error-bounds.md`.

mod add;
mod aligned;
mod batch;
mod bits;
mod bound;
mod combination;
pub mod constants;
mod convert;
mod exact;
mod exp;
mod fixed;
mod hadamard;
mod inverse;
mod jet;
mod log;
pub mod matrix;
mod monomials;
mod mul;
mod multiplier;
mod newton_root;
mod normalise;
mod pairs;
pub mod polynomial;
mod room;
pub mod roots;
mod round;
mod signs;
mod splitting;
mod sqrt;
mod storage;
mod symmetric;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub mod thresholds;

pub use aligned::Aligned;
pub use bits::Bits;
pub use bound::{EXPONENT_LIMIT, Lower, Upper};
pub use constants::free_caches;
pub use exact::vanishing_parts;
pub use fixed::{Exponents, Link, THETA_WEIGHTS, infinite_sums, power_sums};
pub use hadamard::{butterflies, butterfly, hadamard};
pub use jet::add_multiple;
pub use monomials::Monomials;
pub use round::{Nearest, Rounded, Rounding};
pub use sqrt::ROOT_COST;
pub use symmetric::Symmetric;

use crate::kernel::double::{self, ROUND_DOWN, ROUND_UP, power_of_two};
use crate::kernel::product::Parts;
use storage::Storage;

/// A closed disc in the complex plane, or the whole plane.
///
/// The two parts of the midpoint are fractions with a common exponent and a common length, and the larger one
/// is at least 1/2 unless both are 0. The radius counts ulps, the weight of the lowest limb. It stays under
/// 2^90 of them, because limbs that it swamps are dropped; so a wide ball is cheap at any precision.
pub struct Ball {
    limbs: Storage,
    exponent: i64,
    /// 0 for an exact number, and infinite for the whole plane.
    ulps: f64,
    negative: [bool; 2],
}

impl Ball {
    pub const ZERO: Self = Self::real(0, 0, 0.0);
    pub const ONE: Self = Self::real(1 << 63, 1, 0.0);
    /// The ball that says nothing.
    pub const PLANE: Self = Self::real(0, 0, f64::INFINITY);

    const fn real(limb: u64, exponent: i64, ulps: f64) -> Self {
        Self { limbs: Storage::single(limb, 0), exponent, ulps, negative: [false; 2] }
    }

    #[inline(always)]
    pub fn zeros(count: usize) -> Vec<Self> {
        (0..count).map(|_| Self::ZERO).collect()
    }

    /// The disc of this radius about 0.
    #[inline]
    pub fn around_zero(radius: Upper) -> Self {
        if radius.is_zero() {
            Self::ZERO
        } else if radius.is_finite() {
            // With 2^32 ulps, the rounding terms of later operations are negligible beside the radius.
            Self::real(0, radius.exponent() + 32, radius.mantissa() * power_of_two(32))
        } else {
            Self::PLANE
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.limbs.len()
    }

    /// The exponent of one ulp.
    #[inline(always)]
    fn unit(&self) -> i64 {
        self.exponent - 64 * self.len() as i64
    }

    #[inline(always)]
    fn parts(&self) -> Parts<'_> {
        let [re, im] = self.limbs.parts();
        Parts { re, im, negative: self.negative }
    }

    #[inline(always)]
    fn has_zero_midpoint(&self) -> bool {
        self.limbs.tops() == [0, 0]
    }

    /// The modulus of the two fractions cut to 53 bits, each raised by `offset` units of 2^-53.
    #[inline(always)]
    fn fraction_modulus(&self, offset: i64) -> f64 {
        let [re, im] = self.limbs.tops().map(|top| ((top >> 11) as i64 + offset) as f64);
        (re * re + im * im).sqrt() * power_of_two(-53)
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.ulps == 0.0
    }

    /// Whether this is exactly 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.has_zero_midpoint()
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        self.ulps.is_finite()
    }

    #[inline]
    pub fn radius(&self) -> Upper {
        Upper::new(self.ulps, self.unit())
    }

    /// Whether the radius is certainly under 2^exponent, from the exponents alone.
    #[inline]
    pub fn is_within(&self, exponent: i64) -> bool {
        self.is_finite() && self.unit() + double::exponent(self.ulps) < exponent
    }

    /// Orders balls roughly by the modulus of their midpoints, to within a factor √2.
    #[inline]
    pub fn rank(&self) -> (i64, u64) {
        let [re, im] = self.limbs.tops();
        (if re | im == 0 { i64::MIN } else { self.exponent }, re.max(im))
    }

    /// A bound on the modulus of every point.
    #[inline]
    pub fn abs_upper(&self) -> Upper {
        if self.has_zero_midpoint() {
            return self.radius();
        }
        Upper::new((self.fraction_modulus(1) + self.radius_as_fraction()) * ROUND_UP, self.exponent)
    }

    /// A bound under the modulus of every point.
    #[inline]
    pub fn abs_lower(&self) -> Lower {
        let gap = self.fraction_modulus(0) * ROUND_DOWN - self.radius_as_fraction();
        Lower::new(gap.max(0.0) * ROUND_DOWN, self.exponent)
    }

    /// At least the radius over 2^exponent.
    #[inline(always)]
    fn radius_as_fraction(&self) -> f64 {
        self.ulps * power_of_two((-64 * self.len() as i64).max(-800))
    }

    /// Whether 0 may lie in the ball.
    #[inline]
    pub fn may_vanish(&self) -> bool {
        (self.has_zero_midpoint() || self.radius_as_fraction() >= 0.25) && self.abs_lower().is_zero()
    }

    /// Whether the balls may have a point in common. `false` is a proof, and `true` is one to within a
    /// few percent of the radii.
    pub fn may_meet(&self, other: &Self) -> bool {
        self.sub(other, Bits::of_limbs(self.len().max(other.len()) + 1)).may_vanish()
    }

    /// Whether every point has a positive real part.
    pub fn has_positive_real_part(&self) -> bool {
        !self.negative[0] && !self.re().may_vanish()
    }

    /// An estimate of the number of correct bits, relative to the modulus. It is huge for an exact number.
    pub fn accuracy(&self) -> i64 {
        self.abs_upper().exponent().max(-EXPONENT_LIMIT) - self.radius().exponent()
    }

    /// The midpoint, as an exact number.
    #[inline]
    pub fn midpoint(mut self) -> Self {
        self.ulps = 0.0;
        self
    }

    /// The ball times 2^k.
    #[inline]
    pub fn scaled(mut self, k: i64) -> Self {
        self.scale(k);
        self
    }

    /// Multiplies by 2^k.
    #[inline]
    pub fn scale(&mut self, k: i64) {
        if self.exponent.saturating_add(k).unsigned_abs() <= EXPONENT_LIMIT as u64 {
            self.exponent += k;
        } else {
            *self = Self::around_zero(self.abs_upper().scaled(k));
        }
    }

    /// The ball times i^k.
    #[inline]
    pub fn rotated(mut self, quarter_turns: u32) -> Self {
        self.rotate(quarter_turns);
        self
    }

    /// Multiplies by i^k.
    #[inline]
    pub fn rotate(&mut self, quarter_turns: u32) {
        if quarter_turns & 1 != 0 {
            let [re, im] = self.limbs.resize(self.len());
            re.swap_with_slice(im);
            self.negative = [!self.negative[1], self.negative[0]];
        }
        self.negative = self.negative.map(|negative| negative != (quarter_turns & 2 != 0));
    }

    #[inline]
    pub fn negated(self) -> Self {
        self.rotated(2)
    }

    #[inline]
    pub fn conjugate(mut self) -> Self {
        self.negative[1] ^= true;
        self
    }
}

impl Clone for Ball {
    #[inline]
    fn clone(&self) -> Self {
        Self { limbs: self.limbs.clone(), ..*self }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.limbs.clone_from(&source.limbs);
        (self.exponent, self.ulps, self.negative) = (source.exponent, source.ulps, source.negative);
    }
}

impl Default for Ball {
    fn default() -> Self {
        Self::ZERO
    }
}

impl std::fmt::Debug for Ball {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ([re, im], radius) = (self.estimate_scaled(-self.exponent), self.radius());
        write!(f, "({re} + {im}i)·2^{} ± {}·2^{}", self.exponent, radius.mantissa(), radius.exponent())
    }
}
