//! Inputs at which the error comes close to its bound, at precisions so low that no guard bit hides a mistake.
//!
//! `cargo test --test bounds -- --nocapture` prints how close. `scripts/audits/mutate.py` checks that these tests notice
//! a missing term.

#[path = "../common/mod.rs"]
mod common;

mod arithmetic;
mod circuit;
mod curves;
mod edges;
mod elementary;
mod forms;
mod gauge;
mod integrals;
mod landen;
mod means;
mod pairs;
mod series;
mod tables;
mod theta;
mod truth;
