//! Genus 2: Siegel modular forms, and the invariants and the equation of the curve with a given period matrix.

mod constants;
mod covariants;
mod curve;
mod frame;
mod scalar;

pub use covariants::{COVARIANT_COUNT, GUARD as COVARIANT_GUARD, covariants, igusa_clebsch, within_radii};
pub use curve::{igusa, rosenhain, sextic};
pub use scalar::{Siegel, siegel};
