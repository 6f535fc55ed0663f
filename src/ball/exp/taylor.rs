//! The series of exp x, cos x and sin x, by rectangular splitting.
//!
//! With X = x^s for a step s of 1 or 2, they are Σ (±X)^j/(sj + c)!. They are summed from the last term to the first,
//! in blocks of m terms: a term is a multiple of one of X, …, X^(m−1), and only a step between blocks takes a long
//! product. The factorials gather in a one-limb denominator, and a block leaves out the limbs that its weight makes
//! negligible.

use crate::kernel::limbs::{Limb, add_or_subtract, bit_length, negate_if, with_scratch};
use crate::kernel::product::mul_high;
use crate::kernel::scalar::{add_multiple, divide};

/// The powers of X = x^step, for a fraction x < 1/4.
struct Powers<'a> {
    x: &'a [Limb],
    step: usize,
    /// X, X², … one after the other.
    limbs: &'a [Limb],
    /// X is under 2 to minus this.
    smallness: usize,
    terms: usize,
    /// The sum of [`gain`] over the terms.
    total_gain: usize,
    /// m, which is even if the terms alternate.
    block: usize,
    /// The largest error of the products. As X < 1/4, each power is within twice that.
    error: u64,
}

/// (sj + c)!/(s(j − 1) + c)!.
#[inline]
fn divisor(step: usize, c: usize, j: usize) -> Limb {
    (if step == 1 { j + c } else { (2 * j + c - 1) * (2 * j + c) }) as Limb
}

/// Term j is at least 2 to this power under term j − 1.
#[inline]
fn gain(step: usize, smallness: usize, j: usize) -> usize {
    smallness + divisor(step, 0, j).ilog2() as usize
}

/// Writes e^x − 1, and returns a bound on the error in ulps.
pub fn exp_minus_one(out: &mut [Limb], x: &[Limb]) -> u64 {
    Powers::with(x, 1, |powers| powers.series(out, 0))
}

/// Writes 1 − cos x and sin x, and returns a bound on the sum of their errors in ulps.
pub fn versine_and_sine(versine: &mut [Limb], sine: &mut [Limb], x: &[Limb]) -> u64 {
    Powers::with(x, 2, |powers| {
        let error = powers.series(versine, 1) + mul_high(sine, versine, x);
        negate_if(sine, true);
        add_or_subtract(sine, x, false);
        error + powers.series(versine, 0)
    })
}

impl Powers<'_> {
    /// Runs `work` on as many powers as suit `step` series.
    fn with<T>(x: &[Limb], step: usize, work: impl FnOnce(&Powers) -> T) -> T {
        let len = x.len();
        let smallness = step * (64 * len - bit_length(x) as usize);
        assert!(smallness >= 2 * step);
        let (mut terms, mut total_gain) = (1, 0);
        while total_gain + gain(step, smallness, terms) <= 64 * len {
            total_gain += gain(step, smallness, terms);
            terms += 1;
        }
        let block = if step == 1 { (2 * terms / 3).isqrt() } else { terms.isqrt().div_ceil(2) * 2 }.max(2);
        let count = block.min(terms - 1);
        with_scratch(count * len, |limbs| {
            let mut error = 0;
            for i in 1..=count {
                let (known, next) = limbs.split_at_mut((i - 1) * len);
                if i == 1 && step == 1 {
                    next[..len].copy_from_slice(x);
                    continue;
                }
                let power = |i: usize| if i == 0 { x } else { &known[(i - 1) * len..][..len] };
                let factors = if i == 1 { [0, 0] } else { [i / 2, i - i / 2] };
                error = error.max(mul_high(&mut next[..len], power(factors[0]), power(factors[1])));
            }
            work(&Powers { x, step, limbs, smallness, terms, total_gain, block, error })
        })
    }

    #[inline]
    fn power(&self, i: usize) -> &[Limb] {
        &self.limbs[(i - 1) * self.x.len()..][..self.x.len()]
    }

    /// Writes the modulus of the sum over j ≥ 1 of (±X)^j·c!/(sj + c)!, whose signs alternate if s = 2. Returns a bound
    /// on the error in ulps.
    ///
    /// Let E be the largest error of a product. In the ulps of a block, its cut powers are within 2E + 1, its divisions
    /// within 1, and the product that brings in the later blocks within 4E. For s = 2, the weights of the first two kinds
    /// add up to under cosh 1 − 1 < 0.55 each, and the third weighs at most 1/24, so the block is within 2E + 2. For s = 1
    /// they are e − 1 and 1/2, so it is within 6E + 4. One such ulp adds at most one ulp to the sum. So does the last
    /// division, and the terms left out add under 4/3.
    fn series(&self, out: &mut [Limb], c: usize) -> u64 {
        let (len, step) = (self.x.len(), self.step);
        with_scratch(2 * (len + 1), |scratch| {
            // The sum so far is `sum`/`denominator`, in two's complement with an integer limb.
            let (mut sum, mut spare) = scratch.split_at_mut(len + 1);
            let (mut denominator, mut error, mut weight) = (1, self.error, self.total_gain);
            let (blocks, mut dropped) = (self.terms.div_ceil(self.block), len);
            for first in (0..blocks).rev().map(|block| block * self.block) {
                let end = self.terms.min(first + self.block);
                let gains = first + 1..self.terms.min(end + 1);
                weight -= gains.map(|j| gain(step, self.smallness, j)).sum::<usize>();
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
                    let ratio = if j + 1 < self.terms { divisor(step, c, j + 1) } else { 1 };
                    if (u128::from(denominator) * u128::from(ratio)) >> 62 != 0 {
                        let negative = divide_to_modulus(sum, denominator);
                        negate_if(sum, negative);
                        denominator = 1;
                    }
                    denominator *= ratio;
                    if j > first {
                        let power = &self.power(j - first)[dropped..];
                        let used = power.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
                        add_multiple(sum, &power[..used], denominator, step == 2 && j % 2 == 1);
                    } else if j > 0 {
                        sum[len - dropped] = sum[len - dropped].wrapping_add(denominator);
                    }
                }
            }
            divide_to_modulus(sum, denominator);
            out.copy_from_slice(&sum[..len]);
            blocks as u64 * if step == 1 { 6 * error + 4 } else { 2 * error + 2 } + 3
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
