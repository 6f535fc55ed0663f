//! Sums of exponentials at machine precision, four terms at a time.
//!
//! Each term is computed on its own from an exact integer exponent, as a sum of two doubles. So no error builds up from
//! term to term. The bounds are proved in `docs/internals/error-bounds.md`.

mod accumulator;
mod exponent;
mod moments;

pub use accumulator::{Accumulator, LOW_UNIT, MAX_MASS, MAX_TERMS, RELATIVE_ERROR, Sum};
pub use exponent::Exponent;
pub use moments::{MOMENT_ERROR, Moments, Weights};
