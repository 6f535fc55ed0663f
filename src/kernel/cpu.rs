//! Which processor features the kernels may use.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const UNKNOWN: u8 = 0;
const PORTABLE: u8 = 1;
const VECTOR: u8 = 2;

static PATH: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Whether AVX2, FMA, BMI2 and ADX are all present and allowed. Setting the environment variable
/// `CERTHETA_PORTABLE` to 1 before the first call forbids them.
#[inline]
pub fn has_vector_unit() -> bool {
    match PATH.load(Relaxed) {
        UNKNOWN => choose_path(),
        path => path == VECTOR,
    }
}

#[cold]
fn choose_path() -> bool {
    let vector = detect() && std::env::var_os("CERTHETA_PORTABLE").is_none_or(|value| value != "1");
    PATH.store(if vector { VECTOR } else { PORTABLE }, Relaxed);
    vector
}

#[cfg(target_arch = "x86_64")]
fn detect() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi2")
        // Valgrind runs these instructions, but says that it does not.
        && (is_x86_feature_detected!("adx") || is_under_valgrind())
}

/// Valgrind's client request 0x1001. On a processor, the four rotations and the exchange change nothing.
#[cfg(target_arch = "x86_64")]
fn is_under_valgrind() -> bool {
    let (request, mut depth) = ([0x1001u64, 0, 0, 0, 0, 0], 0u64);
    // SAFETY: the rotations add up to 128 bits. Valgrind reads the six words, and writes only rdx.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3; rol rdi, 13; rol rdi, 61; rol rdi, 51; xchg rbx, rbx",
            in("rax") request.as_ptr(), inout("rdx") depth, options(nostack, readonly),
        );
    }
    depth > 0
}

#[cfg(not(target_arch = "x86_64"))]
fn detect() -> bool {
    false
}
