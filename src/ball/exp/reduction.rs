//! Argument reduction by the logarithms of 1 + ε and 1 + iε, where ε is a power of 2.
//!
//! An argument is written as a sum of these logarithms with small factors, its *digits*, plus a tiny rest. The
//! exponential of the sum is a product of powers, which takes one squaring for each bit of a digit, and otherwise
//! only products by short numbers.

use crate::ball::constants::Fractions;
use crate::ball::normalise::{CUT, Raw};
use crate::ball::thresholds::{MAX_LEVELS, Reduction};
use crate::ball::{Ball, Bits};
use crate::kernel::limbs::{Limb, extract, with_scratch};
use crate::kernel::product::mul_high;
use crate::kernel::scalar::{add_multiple, binomial_product};

pub struct Digits<'a> {
    reduction: Reduction,
    logarithms: &'a Fractions,
    /// The powers of each 1 + ε.
    stretches: [u32; MAX_LEVELS],
    /// The powers of each 1 + iε.
    turns: [u32; MAX_LEVELS],
}

impl<'a> Digits<'a> {
    pub fn new(reduction: Reduction, logarithms: &'a Fractions) -> Self {
        Self { reduction, logarithms, stretches: [0; MAX_LEVELS], turns: [0; MAX_LEVELS] }
    }

    /// Reduces an angle of at most π/4, and takes the logarithm of the turns' modulus out of `rise`, which has an
    /// integer limb. Returns a bound in ulps on the two errors together.
    pub fn reduce_angle(&mut self, angle: &mut [Limb], rise: &mut [Limb]) -> u64 {
        let (len, mut error) = (angle.len(), 0);
        for (level, k) in self.reduction.shifts().enumerate() {
            let digit = take_digit(angle, self.logarithms.leading(3 * level + 2, len), k);
            take_multiple(rise, self.logarithms.leading(3 * level + 1, len), digit);
            self.turns[level] = digit as u32;
            error += 2 * digit;
        }
        error
    }

    /// Reduces a fraction, and returns a bound on the error in ulps.
    pub fn reduce_rise(&mut self, rise: &mut [Limb]) -> u64 {
        let mut error = 0;
        for (level, k) in self.reduction.shifts().enumerate() {
            let digit = take_digit(rise, self.logarithms.leading(3 * level, rise.len()), k);
            self.stretches[level] = digit as u32;
            error += digit;
        }
        error
    }

    /// The product of all the powers in `len` limbs, by Horner's rule on the bits of the digits.
    pub fn product(&self, len: usize) -> Ball {
        let levels = self.reduction.levels;
        let all =
            self.stretches[..levels].iter().chain(&self.turns[..levels]).fold(0, |all, digit| all | digit);
        let Some(top) = all.checked_ilog2() else { return Ball::ONE };
        let mut product = self.factor(top, len);
        for bit in (0..top).rev() {
            product.square_assign(Bits::of_limbs(len));
            product.mul_assign(&self.factor(bit, len), Bits::of_limbs(len));
        }
        product
    }

    /// The product of the 1 + ε and 1 + iε whose digits have this bit. Its angle is at most that of the whole, so each
    /// partial product lies in the first quadrant.
    fn factor(&self, bit: u32, len: usize) -> Ball {
        let Reduction { digit_bits, levels, .. } = self.reduction;
        let room = (digit_bits as usize * levels * (levels + 1) / 2).div_ceil(64) + 1;
        let padded = room + digit_bits as usize * levels / 64 + 1;
        let chosen = |digits: &[u32]| {
            let mut mask =
                digits[..levels].iter().rev().fold(0, |mask, digit| mask << 1 | u64::from(digit >> bit & 1));
            std::iter::from_fn(move || {
                let level = (mask != 0).then(|| u64::from(mask.trailing_zeros()))?;
                mask &= mask - 1;
                Some((level + 1) * digit_bits)
            })
        };
        with_scratch(3 * padded + 4 * room, |scratch| {
            let (stretch, scratch) = scratch.split_at_mut(padded);
            let (re, scratch) = scratch.split_at_mut(padded);
            let (im, scratch) = scratch.split_at_mut(padded);
            let [stretch] = binomial_product([stretch], room, chosen(&self.stretches));
            let turn = binomial_product([re, im], room, chosen(&self.turns));
            // Each factor has an integer limb.
            let kept = (stretch.len() + turn[0].len()).min(len + 2);
            let (re, im) = scratch[..2 * kept].split_at_mut(kept);
            let ulps = CUT * mul_high(re, turn[0], stretch).max(mul_high(im, turn[1], stretch)) as f64;
            Ball::from_raw(
                Raw { parts: [re, im], negative: [false; 2], unit: 128 - 64 * kept as i64, ulps },
                len,
            )
        })
    }
}

/// Takes nearly as many times a logarithm of about 2^-k out of `x` as it holds, and never more.
#[inline]
fn take_digit(x: &mut [Limb], logarithm: &[Limb], k: u64) -> u64 {
    let start = 64 * x.len() as i64 - k as i64 - 32;
    let (mut dividend, mut divisor) = ([0], [0]);
    extract(&mut dividend, x, start);
    extract(&mut divisor, logarithm, start);
    let digit = (dividend[0] / (divisor[0] + 1)).min(u32::MAX.into());
    take_multiple(x, logarithm, digit);
    digit
}

#[inline]
fn take_multiple(x: &mut [Limb], logarithm: &[Limb], digit: u64) {
    if digit > 0 {
        add_multiple(x, logarithm, digit, true);
    }
}
