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

/// ⌊x⌋ for |x| < 2^51, in half the instructions. Adding 1.5·2^52 rounds a double to an integer, and leaves that in its low bits.
#[inline(always)]
pub fn small_floor(x: f64) -> i64 {
    const MAGIC: f64 = 1.5 * power_of_two(52);
    debug_assert!(x.abs() < power_of_two(51));
    ((x + MAGIC).to_bits() as i64).wrapping_sub(MAGIC.to_bits() as i64) - i64::from(x + MAGIC - MAGIC > x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_floors_are_right_beside_integers_and_halves() {
        for x in (-60..51).flat_map(|k| [-1.5, -1.0, 0.0, 1.0, 1.5].map(|x| x * power_of_two(k))) {
            for x in [x.next_down(), x, x.next_up(), x + 0.5] {
                assert_eq!([floor(x), small_floor(x)], [x.floor() as i64; 2], "{x}");
            }
        }
    }
}
