//! The remainder, one column at a time, and what it certifies.

use super::digits::{DIGIT_BITS, Digit, product};
use crate::kernel::double::power_of_two;
use crate::kernel::limbs::{Limb, extract};

/// What goes with the two magnitudes of a result: they are integers, in units of 2^`unit`.
#[derive(Clone, Copy)]
pub struct Certificate {
    pub negative: [bool; 2],
    pub unit: i64,
    /// At least the modulus of the remainder, in units of 2^`unit`, once it is rounded up. Infinite on failure.
    pub remainder: f64,
}

/// The current column of the remainder, modulo 2^128.
pub struct Column {
    pub value: [i128; 2],
    /// Has a bit set as high as any top limb that was moved on.
    spill: u64,
}

impl Column {
    /// The top `bits` ≤ 126 bits of two fractions.
    #[inline(always)]
    pub fn leading(parts: [&[Limb]; 2], bits: i64) -> Self {
        let top = |part: &[Limb]| {
            let mut window = [0; 2];
            extract(&mut window, part, 64 * part.len() as i64 - 128);
            ((u128::from(window[1]) << 64 | u128::from(window[0])) >> (128 - bits)) as i128
        };
        Self { value: [top(parts[0]), top(parts[1])], spill: 0 }
    }

    #[inline(always)]
    pub fn subtract(&mut self, term: [i128; 2]) {
        self.value = [0, 1].map(|j| self.value[j].wrapping_sub(term[j]));
    }

    /// Moves on to the next column, which starts with the digit `next` of the operand.
    #[inline(always)]
    pub fn advance(&mut self, next: [i64; 2]) {
        self.spill |= self.high_limbs();
        self.value = [0, 1].map(|j| (self.value[j] << DIGIT_BITS).wrapping_add(next[j].into()));
    }

    #[inline(always)]
    fn high_limbs(&self) -> u64 {
        ((self.value[0] >> 64) as i64).unsigned_abs() | ((self.value[1] >> 64) as i64).unsigned_abs()
    }

    /// Takes the multiple of the divisor nearest to the column out of it, and returns the factor.
    #[inline(always)]
    pub fn cancel(&mut self, divisor: &Divisor) -> Digit {
        let scaled = product(self.value.map(|part| (part >> 55) as i64), divisor.reciprocal);
        let digit = scaled.map(|part| (part.wrapping_add(1 << 63) >> 64) as i64);
        self.subtract(product(digit, divisor.value));
        Digit::new(digit)
    }

    /// At least the modulus, up to rounding, or infinity if a column may have wrapped. None has if each was under
    /// 2^77 when it moved on and the products taken from it, which `mass` < 2^61 keeps under 2^123.
    #[inline(always)]
    pub fn size(&self, mass: u128) -> f64 {
        if (self.spill | self.high_limbs()) >> 12 != 0 || mass >> 61 != 0 {
            return f64::INFINITY;
        }
        let [re, im] = self.value.map(|part| ((part >> 16) as i64).abs());
        (re + im + 2) as f64 * power_of_two(16)
    }
}

/// A Gaussian integer of modulus between 2^57 and 2^60, and about 2^119 over it.
pub struct Divisor {
    pub value: [i64; 2],
    reciprocal: [i64; 2],
}

impl Divisor {
    #[inline(always)]
    pub fn new(value: [i64; 2]) -> Self {
        let [re, im] = value.map(|part| part as f64);
        let scale = power_of_two(119) / (re * re + im * im);
        Self { value, reciprocal: [(re * scale) as i64, (-im * scale) as i64] }
    }
}
