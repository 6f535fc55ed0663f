//! What the library assumes of its own copy of GMP and MPFR, and of the caller's MPC. `c-tests/layout.c` holds the
//! caller's copies to the same numbers, and `docs/internals/error-bounds.md` says where each is guaranteed.

use gmp_mpfr_sys::gmp;
use gmp_mpfr_sys::mpfr::{mpfr_t, rnd_t};
use std::mem::offset_of;

/// The library calls no function of MPC, and needs only its type.
///
/// cbindgen:ignore
#[repr(C)]
pub struct mpc_t {
    pub re: mpfr_t,
    pub im: mpfr_t,
}

/// The exponent by which MPFR marks 0.
///
/// cbindgen:ignore
pub const ZERO_EXPONENT: i64 = i64::MIN + 1;

const _: () = {
    assert!(gmp::NUMB_BITS == 64 && gmp::NAIL_BITS == 0);

    assert!(offset_of!(mpfr_t, prec) == 0 && offset_of!(mpfr_t, sign) == 8);
    assert!(offset_of!(mpfr_t, exp) == 16 && offset_of!(mpfr_t, d) == 24 && size_of::<mpfr_t>() == 32);
    assert!(offset_of!(mpc_t, re) == 0 && offset_of!(mpc_t, im) == 32 && size_of::<mpc_t>() == 64);

    assert!(rnd_t::RNDN as i32 == 0 && rnd_t::RNDZ as i32 == 1 && rnd_t::RNDU as i32 == 2);
    assert!(rnd_t::RNDD as i32 == 3 && rnd_t::RNDA as i32 == 4);
};
