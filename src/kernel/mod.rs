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
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod transform;
mod word;
