//! What a ball proves about the sign of one part.

use super::Ball;
use crate::kernel::double::power_of_two;
use crate::kernel::limbs::is_zero;

impl Ball {
    /// Whether the real (0) or imaginary (1) part of the midpoint is 0.
    #[inline]
    pub fn has_zero_part(&self, part: usize) -> bool {
        self.limbs.tops()[part] == 0 && is_zero(self.limbs.parts()[part])
    }

    /// Whether that part is above 0 at every point.
    #[inline]
    pub fn has_positive_part(&self, part: usize) -> bool {
        !self.negative[part] && self.is_clear_of_axis(part)
    }

    /// Whether that part is below 0 at every point.
    #[inline]
    pub fn has_negative_part(&self, part: usize) -> bool {
        self.negative[part] && self.is_clear_of_axis(part)
    }

    #[inline]
    fn is_clear_of_axis(&self, part: usize) -> bool {
        // The leading 53 bits are a bound under the part, and here more than twice the radius.
        (self.limbs.tops()[part] >> 11) as i64 as f64 > self.radius_as_fraction() * power_of_two(54)
            || !self.has_zero_part(part) && !self.part(part).may_vanish()
    }
}
