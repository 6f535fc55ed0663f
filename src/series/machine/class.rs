//! From the exact sums of one class a to balls.

use crate::ball::Ball;
use crate::kernel::double::power_of_two;
use crate::kernel::terms::{LOW_UNIT, MAX_MASS, MAX_TERMS, RELATIVE_ERROR, Sum};
use crate::siegel::Characteristic;

/// What was summed of a class.
pub struct Class {
    pub terms: u64,
    /// The terms were multiplied by 2 to this power.
    pub halvings: i64,
    /// Whether the sums cover only one of m and −m, with half of the term of 0.
    pub is_halved: bool,
    /// How far a term may be from its true value before rounding, as a share of its modulus.
    pub drift: f64,
    /// A bound on all that was left out, mirrored terms included, on the scale of the terms.
    pub tail: f64,
}

impl Class {
    /// Sets values that are 0 to those of the characteristics from `first` on, given their transformed sums, which share their
    /// mass. `None` if these may have overflowed.
    #[inline(always)]
    pub fn enclose(&self, values: &mut [Ball], sums: &[Sum], first: Characteristic) -> Option<()> {
        let (mass, unit) = (sums[0].mass, LOW_UNIT + i64::from(self.is_halved) - self.halvings);
        (mass < MAX_MASS && self.terms < MAX_TERMS).then_some(())?;
        // The moduli exceed the mass by at most 0.21%, which the margins in both errors hold.
        let rounding =
            mass * (RELATIVE_ERROR + self.drift) * power_of_two(-LOW_UNIT) + self.terms as i64 as f64;
        let units = (rounding + self.tail * power_of_two(-LOW_UNIT - i64::from(self.is_halved))) * 1.001;
        for (b, (value, sum)) in (first.b..).zip(values.iter_mut().zip(sums)) {
            // An odd function vanishes at z = 0.
            let turns = Characteristic { b, ..first }.dot();
            if !(self.is_halved && turns % 2 == 1) {
                value.set_gaussian(sum.parts(), turns, units, unit);
            }
        }
        Some(())
    }
}
