//! Periods and the Abel–Jacobi map in quasi-linear time, from Thomae's formulas.
//!
//! Those formulas give theta values up to roots of unity. An anchor, which is the same result at a low precision, settles
//! every such root and every root of a Borchardt step. If it is too coarse for that, a finer one is taken.

mod a_periods;
mod point;
mod tau;
mod thomae;

pub(super) use a_periods::a_periods;
pub(super) use point::image;
pub(super) use tau::tau;

use crate::ball::Bits;

/// Above this genus, the means would run through ever more vanishing theta constants.
pub const MAX_LIFTED_GENUS: usize = 3;

#[derive(Clone, Copy)]
pub enum Goal {
    Tau,
    Periods,
    Point,
}

impl Goal {
    /// By the times of `scripts/bench/curves methods`. In genus 1, closed forms take the place of both.
    pub fn is_faster_lifted(self, genus: usize, precision: Bits) -> bool {
        let [in_genus_2, in_genus_3] = match self {
            Self::Tau => [300, 550],
            Self::Periods => [750, 1400],
            Self::Point => [750, 1600],
        };
        genus == 2 && precision.0 >= in_genus_2 || genus == 3 && precision.0 >= in_genus_3
    }
}
