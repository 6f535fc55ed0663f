//! A reduced τ, with what evaluating there needs.

use crate::ball::{Bits, Symmetric};
use crate::siegel::{Gram, Transformation};

#[derive(Clone, Copy)]
pub struct ReducedTau<'a> {
    pub tau: &'a Symmetric,
    /// Its Gram–Schmidt data, or those of a τ of which it is the leading block.
    pub gram: &'a Gram,
    /// The precision at which sums of its entries keep enough bits after the point.
    pub working: Bits,
}

impl<'a> ReducedTau<'a> {
    /// Where a transformation leads.
    pub fn of(transformation: &'a Transformation) -> Self {
        Self { tau: &transformation.tau, gram: &transformation.gram, working: transformation.precision }
    }
}
