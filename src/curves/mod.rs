//! Hyperelliptic curves: branch points, homology, periods, the Abel–Jacobi map and its inverse.
//!
//! `docs/internals/curves.md` has the proofs.

mod abel_jacobi;
mod branch_points;
mod characteristics;
mod curve;
mod family;
mod homology;
pub mod integration;
mod inversion;
mod lifting;
mod outputs;
mod surface;
#[cfg(test)]
mod tests;
mod tree;

pub use abel_jacobi::{Divisor, Point};
pub use branch_points::Factored;
pub use curve::{Curve, Equation, MAX_DEGREE};
pub use inversion::Inversion;
pub use surface::Surface;

use crate::ball::Bits;

/// One limb, which is enough for signs and for plans.
const ROUGH: Bits = Bits(50);
