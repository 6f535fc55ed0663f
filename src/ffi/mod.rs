//! The C interface: pointers to Rust values and back, status codes, and the panic boundary.
//!
//! The documentation on the exported items is the text of `include/certheta.h`.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

pub mod batch;
pub mod borchardt;
mod call;
pub mod covariants;
pub mod curve;
pub mod curve_functions;
mod doubles;
pub mod elliptic;
pub mod floats;
pub mod forms;
pub mod function;
mod inputs;
mod jacobi;
pub mod lattice;
mod layout;
pub mod library;
mod list;
pub mod newton;
pub mod options;
mod outputs;
mod points;
pub mod prepared;
mod real_doubles;
pub mod reduce;
pub mod source;
pub mod status;
pub mod theta;

use gmp_mpfr_sys::mpfr::mpfr_t;
use layout::mpc_t;

pub type mpc_ptr = *mut mpc_t;
pub type mpc_srcptr = *const mpc_t;
pub type mpfr_ptr = *mut mpfr_t;
pub type mpfr_srcptr = *const mpfr_t;
pub type mpc_rnd_t = std::ffi::c_int;
