//! The library as a whole.

use std::ffi::{c_char, c_int};

/// The version of this header. Within a major version, later libraries offer all that earlier ones did.
pub const CERTHETA_VERSION_MAJOR: c_int = 0;
pub const CERTHETA_VERSION_MINOR: c_int = 2;
pub const CERTHETA_VERSION_PATCH: c_int = 0;

/// The version of the library that is loaded, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn certheta_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Frees the cached constants and tables. Other threads may be computing meanwhile. No result depends on them.
#[unsafe(no_mangle)]
pub extern "C" fn certheta_free_caches() {
    crate::ball::free_caches();
}
