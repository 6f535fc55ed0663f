//! The complex roots of a polynomial whose coefficients are balls. `docs/internals/curves.md` has the proofs.

mod discs;
mod repeated;
mod search;
#[cfg(test)]
mod tests;

pub use discs::{conjugate, inclusion_discs, merge_clusters, refine, separation, sharpness, sort};
pub use repeated::has_repeated_root;
pub use search::Search;
