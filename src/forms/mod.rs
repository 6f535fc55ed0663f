//! Modular forms and elliptic functions, from theta values. `docs/forms.md` gives the normalisations.
//!
//! Each function reduces τ by an exact integer matrix, so that poles and symmetries are recognised exactly. It then
//! uses a formula that does not cancel at the cusp.

mod arithmetic;
pub mod genus1;
pub mod genus2;
mod jacobi;
mod request;

pub use jacobi::Jacobi;
pub use request::{Request, Thetas};
