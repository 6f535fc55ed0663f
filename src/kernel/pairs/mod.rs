//! Two complex numbers side by side in the lanes of a vector, on signed digits of 48 bits, and the rows of a theta
//! series in them. The bounds are proved in `docs/internals/pairs.md`.

mod digits;
mod fixed;
mod float;
mod product;
mod row;
mod sums;
#[cfg(test)]
mod tests;

pub use digits::{DIGIT_BITS, digits_for};
pub use fixed::Fixed;
pub use float::{Disc, Half, Pair};
pub use row::Row;
pub use sums::Sums;
