//! Carlson's symmetric integrals. `docs/internals/integrals.md` proves the algorithms.

mod degenerate;
mod duplication;
mod gauss;
mod integrals;
mod march;
mod series;
mod third_kind;
mod triple;

pub use integrals::{rc, rd, rf, rg, rj};
pub(super) use triple::Triple;
