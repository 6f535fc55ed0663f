//! Quotients by a word, in linear time.

use super::normalise::{CUT, Raw};
use super::{Ball, Bits};
use crate::kernel::double::{ROUND_UP, power_of_two};
use crate::kernel::limbs::{extract, with_scratch};
use crate::kernel::scalar;

impl Ball {
    /// self/n, for n from 1 to 2^53. The result is never exact unless it is 0.
    pub fn over_word(&self, n: u64, precision: Bits) -> Self {
        if self.is_zero() || !self.is_finite() {
            return self.clone();
        }
        let len = if self.is_exact() { precision.limbs() } else { precision.limbs().min(self.len()) };
        // One more limb takes up what the divisor removes.
        let unit = self.exponent - 64 * (len as i64 + 1);
        with_scratch(2 * (len + 1), |scratch| {
            let (re, im) = scratch.split_at_mut(len + 1);
            for (out, part) in [&mut *re, &mut *im].into_iter().zip(self.limbs.parts()) {
                extract(out, part, unit - self.unit());
                scalar::divide(out, n);
            }
            // Cutting the operand and then the quotient are one floor.
            let ulps = (self.ulps_at(len) * power_of_two(64) / n as f64 + CUT) * ROUND_UP;
            Self::from_raw(Raw { parts: [re, im], negative: self.negative, unit, ulps }, len)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::ball::Bits;
    use crate::ball::testing::{check, operand};
    use crate::kernel::testing::Operands;

    #[test]
    fn quotients_by_words_of_every_size() {
        let mut operands = Operands(7);
        for len in 1..12 {
            for wanted in 1..14 {
                for bits in 0..53 {
                    let (ball, point) = operand(&mut operands, len);
                    let n = (1 << bits) + operands.any(1)[0] % (1 << bits);
                    let mut truth = point;
                    truth.set_prec(2500);
                    check(&ball.over_word(n, Bits::of_limbs(wanted)), &(truth / n), 64 * len.min(wanted) - 8);
                }
            }
        }
    }
}
