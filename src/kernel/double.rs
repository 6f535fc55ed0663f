//! Exact manipulations of doubles.

/// The unit roundoff u: the largest relative error of one operation.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// Multiplying by this rounds a few operations on positive doubles upwards, in any rounding mode.
pub const ROUND_UP: f64 = 1.0 + 16.0 * f64::EPSILON;
/// The downward twin of [`ROUND_UP`].
pub const ROUND_DOWN: f64 = 1.0 - 16.0 * f64::EPSILON;

/// 2^k, for |k| ≤ 1022.
#[inline(always)]
pub const fn power_of_two(k: i64) -> f64 {
    debug_assert!(k.abs() <= 1022);
    f64::from_bits(((k + 1023) as u64) << 52)
}

/// ⌊log₂|x|⌋ for a normal double.
#[inline(always)]
pub const fn exponent(x: f64) -> i64 {
    (x.to_bits() >> 52 & 0x7ff) as i64 - 1023
}

/// x·2^k, for an estimate: it overflows to infinity and underflows to 0.
#[inline]
pub fn scaled(x: f64, k: i64) -> f64 {
    if (-1022..=1022).contains(&k) {
        return x * power_of_two(k);
    }
    let k = k.clamp(-2044, 2044);
    x * power_of_two(k / 2) * power_of_two(k - k / 2)
}

/// ⌊x⌋ for |x| < 2^63. The standard `floor` is a library call on the baseline x86-64.
#[inline(always)]
pub fn floor(x: f64) -> i64 {
    let truncated = x as i64;
    truncated - i64::from(truncated as f64 > x)
}
