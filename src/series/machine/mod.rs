//! The series at machine precision, on the vector kernels.

mod class;
mod coefficients;
mod genus_1;
mod jets;
mod values;
mod walk;

pub use jets::{MOMENT_BITS, sum as sum_jets};
pub use values::{MACHINE_BITS, sum as sum_values};
