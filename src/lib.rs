//! Riemann theta functions with proved error bounds.
//!
//! The product is the C interface in `include/certheta.h`. The Rust items are public for the tests and
//! benchmarks only. `docs/internals/architecture.md` describes the layers.

#![deny(unsafe_code)]

// The proofs rest on the floating-point environment, and the C interface on the sizes of its types.
#[cfg(not(all(
    any(target_os = "linux", target_os = "macos"),
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64",
    target_endian = "little",
)))]
compile_error!(
    "certheta builds for Linux and macOS on x86-64 and AArch64. docs/internals/architecture.md lists what a port must check."
);

pub mod ball;
pub mod borchardt;
pub mod curves;
pub mod doubles;
pub mod duplication;
pub mod elliptic;
pub mod error;
#[allow(unsafe_code)]
pub mod ffi;
pub mod forms;
#[allow(unsafe_code)]
pub mod kernel;
pub mod newton;
pub mod series;
pub mod siegel;
pub mod theta;
