//! The series behind all the integrals: that of Π (1 − z_j·s)^(−1/2) = Σ T_n·sⁿ, integrated term by term.

use crate::ball::{Bits, Lower, Upper};
use crate::elliptic::scalar::Scalar;
use crate::kernel::runtime;

/// −log₂ of the size of the z_j at which steps of duplication stop paying. It steers the cost only.
pub fn best_gain(bits: i64) -> i64 {
    (bits / 3).isqrt() + 2
}

/// Σ T_n/(2n + offset) for each positive offset, to about `bits` bits. There are at most five z_j, all within 1/2 of 0.
///
/// The logarithmic derivative gives 2n·T_n = Σ S_jn, with S_jn = z_j·(T_(n−1) + S_j(n−1)). This recurrence has no minus
/// sign, so radii grow no faster than the terms can.
pub fn sums<T: Scalar, const N: usize, const K: usize>(
    z: &[T; N],
    offsets: [u32; K],
    bits: i64,
    precision: Bits,
) -> [T; K] {
    const { assert!(N <= 5) };
    let size = z.iter().map(T::abs_upper).fold(Upper::ZERO, Upper::max);
    if !size.is_below(Lower::power_of_two(-1)) {
        return [T::PLANE; K];
    }
    let gain = (-1 - size.exponent()).min(bits + 8);
    let mut sums = offsets.map(|offset| T::ONE.over(offset, precision));
    let (mut term, mut partial, mut power) = (T::ONE, [T::ZERO; N], size);
    for n in 1.. {
        // |T_n| ≤ (n + 1)(n + 2)/2 times the power, so the terms from n on add up to at most n + 3 times the power.
        let tail = power * Upper::of(f64::from(n + 3));
        if tail.exponent() < -bits {
            return sums.map(|sum| sum.widened(tail, precision));
        }
        let short = precision.less(gain * i64::from(n));
        for (partial, z) in partial.iter_mut().zip(z) {
            *partial = term.add(partial, short).mul(z, short);
        }
        let total = partial[1..].iter().fold(partial[0].clone(), |total, partial| total.add(partial, short));
        term = total.over(2 * n, short);
        for (sum, offset) in sums.iter_mut().zip(offsets) {
            *sum = sum.add(&term.over(2 * n + offset, short), precision);
        }
        power = power * size;
        runtime::checkpoint();
    }
    unreachable!("the powers fall by half")
}
