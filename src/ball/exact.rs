//! Exact arithmetic on the caller's numbers, which recognises poles and symmetries.

use super::{Ball, Bits};
use crate::kernel::double::{ROUND_UP, power_of_two};

/// A sum is exact unless it has this many more bits than its terms together. That bounds its length when their
/// exponents are absurdly far apart.
const WIDEST_GAP: u64 = 1 << 28;

impl Ball {
    pub fn add_lossless(&self, other: &Self) -> Self {
        self.add(other, self.lossless_precision(other))
    }

    pub fn sub_lossless(&self, other: &Self) -> Self {
        self.sub(other, self.lossless_precision(other))
    }

    fn lossless_precision(&self, other: &Self) -> Bits {
        Bits::of_limbs(self.len() + other.len()) + WIDEST_GAP
    }

    /// Whether both are exact, and equal.
    pub fn equals(&self, other: &Self) -> bool {
        self.rank() == other.rank() && self.sub_lossless(other).is_zero()
    }

    /// The ball itself, if it is exactly a real integer.
    pub fn integer(self) -> Option<Self> {
        // Nearly every number fails this quick look at the bits after the point.
        (self.is_exact() && self.wrapped(-128) == [0, 0] && !self.has_bits_below(0) && self.im().is_zero())
            .then_some(self)
    }

    /// The quotient by the nonzero y, if that is proved to be a real integer.
    pub fn integer_quotient(&self, y: &Self) -> Option<Self> {
        self.is_exact().then_some(())?;
        if self.is_zero() {
            return Some(Self::ZERO);
        }
        let quotient =
            self.div(y, Bits(50 + (self.size() - y.size()).clamp(0, 1 << 26) as u64)).nearest_integer();
        self.equals(&quotient.mul(y, Bits::EXACT)).then_some(quotient)
    }

    /// Whether the real part of the midpoint is an odd integer.
    pub fn is_odd(&self) -> bool {
        self.wrapped(0)[0] & 1 == 1
    }

    /// Whether the ball leaves it open that its real (0) or imaginary (1) part is 0. A part under 2^-53 of the other
    /// counts as such.
    #[inline]
    pub fn may_have_zero_part(&self, part: usize) -> bool {
        self.may_hide(self.limbs.tops()[part])
    }

    /// Whether [`Self::may_have_zero_part`] holds for either part.
    #[inline]
    pub fn may_meet_an_axis(&self) -> bool {
        let [re, im] = self.limbs.tops();
        // Nearly always both parts are above 2^-32 of the whole, and the radius is not.
        !(re.min(im) >> 32 != 0 && self.ulps < power_of_two(31)) && self.may_hide(re.min(im))
    }

    /// Whether the radius reaches the leading 53 bits of a part with this top limb.
    #[inline(always)]
    fn may_hide(&self, top: u64) -> bool {
        (top >> 11) as i64 as f64 <= self.radius_as_fraction() * (power_of_two(53) * ROUND_UP)
            && !self.is_exact()
    }
}

/// Whether the real and the imaginary part vanish, of a number that is its conjugate times i^`turns`, or i^−`turns`.
pub fn vanishing_parts(turns: Option<u32>) -> [bool; 2] {
    [2, 0].map(|residue| turns.is_some_and(|turns| turns % 4 == residue))
}
