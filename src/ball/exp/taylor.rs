//! The even and the odd part of the exponential series, by rectangular splitting.
//!
//! With X = x², both are series Σ (±X)^j/(2j + c)!. They are summed from the last term to the first, in blocks of
//! m terms: a term is a multiple of one of X, …, X^(m−1), and only a step between blocks takes a long product. The
//! factorials gather in a one-limb denominator, and a block leaves out the limbs that its weight makes negligible.

use crate::kernel::limbs::{Limb, add_or_subtract, bit_length, negate_if, with_scratch};
use crate::kernel::product::mul_high;
use crate::kernel::scalar::{add_multiple, divide};

/// The powers of the square of a fraction x < 1/4.
pub struct Powers<'a> {
    x: &'a [Limb],
    /// X, X², … one after the other.
    limbs: &'a [Limb],
    /// X is under 2 to minus this.
    smallness: usize,
    terms: usize,
    /// The sum of [`gain`] over the terms.
    total_gain: usize,
    /// m, which is even.
    block: usize,
    /// The largest error of the products. As X < 1/16, each power is within twice that.
    error: u64,
}

/// Term j is at least 2 to this power under term j − 1.
#[inline]
fn gain(smallness: usize, j: usize) -> usize {
    smallness + ((2 * j - 1) * 2 * j).ilog2() as usize
}

impl Powers<'_> {
    /// Runs `work` on as many powers as suit the two series.
    pub fn with<T>(x: &[Limb], work: impl FnOnce(&Powers) -> T) -> T {
        let len = x.len();
        let smallness = 2 * (64 * len - bit_length(x) as usize);
        assert!(smallness >= 4);
        let (mut terms, mut total_gain) = (1, 0);
        while total_gain + gain(smallness, terms) <= 64 * len {
            total_gain += gain(smallness, terms);
            terms += 1;
        }
        let block = (terms.isqrt().div_ceil(2) * 2).max(2);
        let count = block.min(terms - 1);
        with_scratch(count * len, |limbs| {
            let mut error = 0;
            for i in 1..=count {
                let (known, next) = limbs.split_at_mut((i - 1) * len);
                let power = |i: usize| if i == 0 { x } else { &known[(i - 1) * len..][..len] };
                let factors = if i == 1 { [0, 0] } else { [i / 2, i - i / 2] };
                error = error.max(mul_high(&mut next[..len], power(factors[0]), power(factors[1])));
            }
            work(&Powers { x, limbs, smallness, terms, total_gain, block, error })
        })
    }

    /// Writes cosh x − 1, or 1 − cos x if `alternate`, and returns a bound on the error in ulps.
    pub fn even_part(&self, out: &mut [Limb], alternate: bool) -> u64 {
        self.series(0, alternate, |sum| {
            out.copy_from_slice(sum);
            0
        })
    }

    /// Writes sinh x, or sin x if `alternate`, and returns a bound on the error in ulps.
    pub fn odd_part(&self, out: &mut [Limb], alternate: bool) -> u64 {
        self.series(1, alternate, |sum| {
            let error = mul_high(out, sum, self.x);
            negate_if(out, alternate);
            add_or_subtract(out, self.x, false);
            error
        })
    }

    #[inline]
    fn power(&self, i: usize) -> &[Limb] {
        &self.limbs[(i - 1) * self.x.len()..][..self.x.len()]
    }

    /// Hands `finish` the modulus of the sum over j ≥ 1 of (±X)^j·c!/(2j + c)!, and adds its error to that of the sum.
    ///
    /// With E the largest error of a product, a block is within 2E + 2 of its own ulps: its cut powers are within
    /// 2E + 1, its divisions within 1, and each kind has weights that add up to under 0.55; the product that
    /// brings in the later blocks is within 4E and weighs under 1/24. One such ulp adds at most one ulp to the sum.
    /// So do the last division and the terms left out, up to a factor of 1.01.
    fn series(&self, c: usize, alternate: bool, finish: impl FnOnce(&[Limb]) -> u64) -> u64 {
        let len = self.x.len();
        with_scratch(2 * (len + 1), |scratch| {
            // The sum so far is `sum`/`denominator`, in two's complement with an integer limb.
            let (mut sum, mut spare) = scratch.split_at_mut(len + 1);
            let (mut denominator, mut error, mut weight) = (1, self.error, self.total_gain);
            let (blocks, mut dropped) = (self.terms.div_ceil(self.block), len);
            for first in (0..blocks).rev().map(|block| block * self.block) {
                let end = self.terms.min(first + self.block);
                let gains = first + 1..self.terms.min(end + 1);
                weight -= gains.map(|j| gain(self.smallness, j)).sum::<usize>();
                if end < self.terms {
                    // The later blocks start with a positive term that outweighs the others.
                    error = error.max(mul_high(
                        &mut spare[weight / 64..],
                        &sum[dropped..],
                        self.power(self.block),
                    ));
                    std::mem::swap(&mut sum, &mut spare);
                }
                dropped = weight / 64;
                let sum = &mut sum[dropped..];
                for j in (first..end).rev() {
                    let ratio =
                        if j + 1 < self.terms { ((2 * j + 1 + c) * (2 * j + 2 + c)) as Limb } else { 1 };
                    if (u128::from(denominator) * u128::from(ratio)) >> 62 != 0 {
                        let negative = divide_to_modulus(sum, denominator);
                        negate_if(sum, negative);
                        denominator = 1;
                    }
                    denominator *= ratio;
                    if j > first {
                        let power = &self.power(j - first)[dropped..];
                        let used = power.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
                        add_multiple(sum, &power[..used], denominator, alternate && j % 2 == 1);
                    } else if j > 0 {
                        sum[len - dropped] = sum[len - dropped].wrapping_add(denominator);
                    }
                }
            }
            divide_to_modulus(sum, denominator);
            blocks as u64 * (2 * error + 2) + 3 + finish(&sum[..len])
        })
    }
}

/// Replaces a signed number by its modulus over `divisor`, and returns whether it was negative.
#[inline]
fn divide_to_modulus(x: &mut [Limb], divisor: Limb) -> bool {
    let negative = x[x.len() - 1] >> 63 == 1;
    negate_if(x, negative);
    divide(x, divisor);
    negative
}
