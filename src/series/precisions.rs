//! The precisions of a sum in balls.

use super::Point;
use crate::ball::Bits;

/// The bits that the exponentials need beyond the precision of the sum. A term k steps from the origin is a
/// product of about k² of them; the large terms are close to the origin, and the small ones are many.
pub fn guard_bits(point: &Point, precision: Bits) -> u64 {
    u64::from(precision.0.max(1).ilog2()) + 4 + 2 * point.genus() as u64
}

/// The precision that a sum aims at, and the bits that its arithmetic adds.
#[derive(Clone, Copy)]
pub struct Precisions {
    pub target: Bits,
    pub guard: u64,
}

impl Precisions {
    #[inline]
    pub fn working(self) -> Bits {
        self.target + self.guard
    }

    /// For a term that stands this many bits above the cut.
    #[inline]
    pub fn at(self, headroom: f64) -> Bits {
        self.target.min(Bits(headroom as u64)) + self.guard
    }
}
