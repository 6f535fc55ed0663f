//! Limb, vector and transform arithmetic, and the threads that run it.

pub mod arch;
pub mod circuit;
pub mod cpu;
pub mod digitwise;
pub mod double;
pub mod dyadic;
mod exp_tables;
pub mod few;
pub mod landen;
pub mod lanewise;
pub mod limbs;
pub mod pairs;
pub mod product;
pub mod recent;
pub mod recompiled;
pub mod runtime;
pub mod scalar;
pub mod terms;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod transform;
mod twofold;
mod word;
