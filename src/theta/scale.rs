//! A lower bound on the largest |θ| over all characteristics, from one short sum.
//!
//! For a fixed a, the 2^g values θ_{a,b} are a Walsh–Hadamard transform of the sums S_m of the terms over the cosets
//! m + 2ℤ^g. By Parseval's identity, one of them is at least as large as any S_m. If m is the point of ℤ^g/2 with about
//! the largest term, that term outweighs the rest of S_m, which therefore cannot vanish.

use super::reduced_tau::ReducedTau;
use super::{Method, Query};
use crate::ball::{Bits, Lower};
use crate::error::{Error, Result};
use crate::siegel::{Argument, Characteristic, Gram, Selection, Twist};

pub const SCALE_BITS: Bits = Bits(8);

/// The bound at a reduced τ, for an argument without derivatives. It is 0 if the balls are too wide.
pub fn largest_value(reduced_tau: ReducedTau, argument: &Argument) -> Result<Lower> {
    // S_m = exp(πi·mᵀ(τm + 2z))·θ_{0,0}(2z + τ·2m, 4τ), and reducing 2z by the periods chooses 2m.
    let mut coset = argument.clone();
    coset.z.iter_mut().for_each(|jet| jet[0].scale(1));
    coset.exponent[0].scale(2);
    coset.reduce(reduced_tau.tau, reduced_tau.gram, reduced_tau.working);
    coset.exponent[0].scale(-2);

    let tau = &reduced_tau.tau.map(|entry| entry.clone().scaled(2));
    let query = &Query::values(Selection::One(Characteristic { a: 0, b: 0 }), Method::Auto);
    let reduced_tau = ReducedTau { tau, gram: &Gram::new(tau, reduced_tau.working), ..reduced_tau };
    match reduced_tau.enclose(&coset, Twist::default(), query, SCALE_BITS) {
        // The caller has not asked for this sum, so its overflow is no failure.
        Err(Error::Range(_)) => Ok(Lower::ZERO),
        sums => Ok(sums?.map_or(Lower::ZERO, |sums| sums[0].abs_lower())),
    }
}
