//! Between balls and the pairs of the vector kernel.

use super::normalise::{Raw, ShortRaw};
use super::storage::by_length;
use super::{Ball, Bits};
use crate::kernel::limbs::{Limb, negate_if, with_scratch};
use crate::kernel::pairs::{DIGIT_BITS, Disc, Pair};
use crate::kernel::product::short::{SHORT_LIMBS, Wide, leading};

impl Ball {
    /// Two balls in `len` digits. `None` if one is about 0, or has an exponent of 2^40 or more.
    #[inline]
    pub fn pair([x, y]: [&Self; 2], len: usize) -> Option<Pair> {
        Some(Pair::new([x.disc()?, y.disc()?], len))
    }

    #[inline(always)]
    fn disc(&self) -> Option<Disc<'_>> {
        let &Self { exponent, ulps, negative, .. } = self;
        (!self.has_zero_midpoint() && exponent.unsigned_abs() < 1 << 40).then_some(Disc {
            parts: self.limbs.parts(),
            negative,
            exponent,
            ulps,
        })
    }

    /// The disc of `ulps` ≥ 1 about the Gaussian integer Σ `digits[k]`·2^(48k), all times 2^unit.
    pub fn around_digits(digits: &[[i64; 2]], ulps: f64, unit: i64, precision: Bits) -> Self {
        // The top digit is at most 2^63, and those under it may carry one more bit.
        let len = precision.limbs().max((DIGIT_BITS * (digits.len() - 1) + 1).div_ceil(64));
        let mut ball = Self::ZERO;
        by_length!(len, N => {
            let [(first, re), (second, im)] = [short_magnitude::<N>(digits, 0), short_magnitude::<N>(digits, 1)];
            ball.store_short(ShortRaw { parts: [first, second], swap: false, negative: [re, im], unit, ulps });
        }, _ => with_scratch(2 * len + 2, |limbs| {
            let (re, im) = limbs.split_at_mut(len + 1);
            let negative = [magnitude(re, digits, 0), magnitude(im, digits, 1)];
            ball.store(Raw { parts: [re, im], negative, unit, ulps }, len);
        }));
        ball
    }
}

/// Writes the magnitude of one part, and returns whether that is negative. Three limbs are four digits.
#[inline(always)]
fn magnitude(limbs: &mut [Limb], digits: &[[i64; 2]], part: usize) -> bool {
    let (digit, mut sum) = (|k: usize| digits.get(k).map_or(0, |digit| i128::from(digit[part])), 0);
    for (j, limb) in limbs.iter_mut().enumerate() {
        let k = j / 3 * 4;
        sum += match j % 3 {
            0 => digit(k) + (digit(k + 1) << 48),
            1 => digit(k + 2) << 32,
            _ => digit(k + 3) << 16,
        };
        (*limb, sum) = (sum as Limb, sum >> 64);
    }
    negate_if(limbs, sum < 0);
    sum < 0
}

#[inline(always)]
fn short_magnitude<const N: usize>(digits: &[[i64; 2]], part: usize) -> (Wide<N>, bool) {
    let mut limbs = [0; SHORT_LIMBS + 1];
    let negative = magnitude(&mut limbs[..=N], digits, part);
    ((*leading(&limbs[..N]), limbs[N]), negative)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::testing::check;
    use crate::kernel::testing::Operands;
    use rug::{Complex, Integer};

    #[test]
    fn digits_of_any_size_and_sign_become_a_ball() {
        let operands = &mut Operands(1);
        for (count, case) in (1..=30).flat_map(|count| (0..12).map(move |case| (count, case))) {
            let mut word = || [i64::MAX, i64::MIN, operands.limb() as i64 >> operands.below(64)][case % 3];
            let digits: Vec<_> = (0..count).map(|_| [word(), word()]).collect();
            let part = |j: usize| digits.iter().rev().fold(Integer::new(), |x, digit| (x << 48) + digit[j]);
            let truth = (Complex::with_val(2000, (part(0), part(1))) + 0.99) >> 7;
            let precision = Bits([1, 48 * count as u64, 64 * count as u64, 2000][case % 4]);
            let bits = if case % 3 < 2 { 48 * count - 50 * usize::from(count > 1) } else { 0 };
            check(&Ball::around_digits(&digits, 1.0, -7, precision), &truth, bits);
        }
    }
}
