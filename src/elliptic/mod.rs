//! Elliptic integrals, Jacobi's functions, lattices from invariants, and the inverse maps.
//!
//! Each function takes [`Number`]s and a working precision, and encloses its values over their balls.

pub mod agm;
pub mod carlson;
pub mod complete;
mod function;
pub mod incomplete;
pub mod inverse_j;
pub mod jacobi;
pub mod landen;
pub mod lattice;
pub mod midpoints;
mod number;
pub mod scalar;
pub mod third_kind;

pub use function::Function;
pub use number::Number;
