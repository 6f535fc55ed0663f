//! Sums of integer multiples of balls, and polynomials with integer coefficients.

use super::normalise::{CUT, Raw};
use super::{Ball, Bits, Upper};
use crate::kernel::double::ROUND_UP;
use crate::kernel::limbs::{Limb, extract, is_zero, negate_if, with_scratch};
use crate::kernel::scalar::add_multiple;

/// Rectangular splitting takes this many powers.
const BLOCK: usize = 4;

impl Ball {
    /// Σ c·x over at most 8 terms, in linear time. The precision is relative to the largest term.
    pub fn combination(terms: &[(i128, &Self)], precision: Bits) -> Self {
        assert!(terms.len() <= 8);
        let terms = || terms.iter().filter(|(c, x)| *c != 0 && !x.is_zero());
        let length = |c: i128| i64::from(c.unsigned_abs().ilog2()) + 1;
        let Some(top) = terms().map(|(c, x)| x.exponent + length(*c)).max() else { return Self::ZERO };
        // Four bits hold the carries and the sign. The cut of a term grows with its factor, so that gets room too.
        let len = (precision + (terms().map(|(c, _)| length(*c)).max().unwrap_or(0) as u64 + 8)).limbs();
        let unit = top + 4 - 64 * len as i64;
        with_scratch(3 * len, |scratch| {
            let (sums, cut) = scratch.split_at_mut(2 * len);
            let (mut sums, mut radius): ([_; 2], _) = (sums.split_at_mut(len).into(), Upper::ZERO);
            for &(c, x) in terms() {
                let cut = &mut cut[..((x.exponent - unit).max(0) as usize).div_ceil(64)];
                let (low, high) = (c.unsigned_abs() as Limb, (c.unsigned_abs() >> 64) as Limb);
                for (j, part) in x.limbs.parts().into_iter().enumerate().filter(|(_, part)| !is_zero(part)) {
                    extract(cut, part, unit - x.unit());
                    add_multiple(sums[j], cut, low, x.negative[j] != (c < 0));
                    if high != 0 {
                        add_multiple(&mut sums[j][1..], cut, high, x.negative[j] != (c < 0));
                    }
                }
                let factor = Upper::of((high as f64 * 18_446_744_073_709_551_616.0 + low as f64) * ROUND_UP);
                radius = radius + factor * (x.radius() + Upper::new(CUT, unit));
            }
            let negative = sums.each_mut().map(|sum| {
                let negative = sum[len - 1] >> 63 == 1;
                negate_if(sum, negative);
                negative
            });
            let raw = Raw { parts: [sums[0], sums[1]], negative, unit, ulps: CUT };
            let mut sum = Self::from_raw(raw, precision.limbs());
            sum.widen(radius, precision);
            sum
        })
    }

    /// Σ c_k·x^k for each list of coefficients, by rectangular splitting. Term k is about 2^(−k·`gain`) or less, which
    /// steers the cost only.
    pub fn integer_polynomials<const K: usize>(
        &self,
        lists: [&[i128]; K],
        gain: i64,
        precision: Bits,
    ) -> [Self; K] {
        let bits = |k: usize| precision.less(k as i64 * gain - 4);
        let square = self.square(bits(2));
        let (cube, fourth) = (square.mul(self, bits(3)), square.square(bits(BLOCK)));
        lists.map(|coefficients| {
            coefficients.chunks(BLOCK).enumerate().rev().fold(Self::ZERO, |sum, (j, block)| {
                let (c, rest) =
                    (|k: usize| block.get(k).copied().unwrap_or(0), sum.mul(&fourth, bits(BLOCK * (j + 1))));
                let terms = [(c(0), &Self::ONE), (c(1), self), (c(2), &square), (c(3), &cube), (1, &rest)];
                Self::combination(&terms, bits(BLOCK * j))
            })
        })
    }
}
