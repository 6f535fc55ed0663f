//! The leading limbs of real and complex products.
//!
//! A slice of n limbs stands for the fraction limbs / 2^(64n) in [0, 1), so operands of different lengths
//! line up at the top. An *ulp* is the weight of the lowest limb of the output.

pub mod short;

mod basecase;
mod complex;
mod gmp;
mod pieces;
mod prepared;
mod real;
#[cfg(test)]
mod tests;
mod thresholds;

use super::arch::Path;
use super::limbs::Limb;
pub use super::transform::free_caches;
pub use prepared::{Prepared, with_prepared};

/// A complex fraction: two magnitudes of one positive length, and their signs.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub re: &'a [Limb],
    pub im: &'a [Limb],
    pub negative: [bool; 2],
}

/// What goes with the two magnitudes of a complex product.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub negative: [bool; 2],
    /// Each part is within this many ulps. It is 0 when the output is as long as both operands together.
    pub error: u64,
}

/// All long work is made of products, so this is where a call reports its progress or is cancelled.
#[inline]
fn allow_interruption(len: usize) {
    if len >= 32 {
        super::runtime::checkpoint();
    }
}

/// Writes the leading limbs of the fraction `a·b`, and returns a bound on the error in ulps. It is 0 when
/// `out` is as long as both operands together.
#[inline]
pub fn mul_high(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    allow_interruption(out.len());
    real::mul_high(Path::fastest(), out, a, b)
}

/// Writes the parts of `x·y`. Both outputs have one length, and their top limb is the integer part.
#[inline]
pub fn complex_mul_high(re: &mut [Limb], im: &mut [Limb], x: Parts, y: Parts) -> Outcome {
    allow_interruption(re.len());
    complex::mul_high(Path::fastest(), re, im, x, y)
}

/// Writes the parts of `x²`, laid out as by [`complex_mul_high`].
#[inline]
pub fn complex_square_high(re: &mut [Limb], im: &mut [Limb], x: Parts) -> Outcome {
    complex_mul_high(re, im, x, x)
}
