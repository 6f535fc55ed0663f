//! Limb, vector and transform arithmetic, and the threads that run it.

pub mod arch;
pub mod cpu;
pub mod digitwise;
pub mod double;
pub mod dyadic;
pub mod lanewise;
pub mod limbs;
pub mod product;
pub mod runtime;
pub mod scalar;
pub mod terms;
mod transform;
mod word;
