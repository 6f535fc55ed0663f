//! The format. With B = 2^48, the digits d₀, …, d_(n−1) stand for the fraction Σ d_k/B^(k + 1), and an ulp is B^−n.
//!
//! All digits but the last are integers. They are *settled* if all but the first are at most B/2 + 2^10 in size.

use crate::kernel::arch::{Job, Lanes, Path};
use crate::kernel::double::{exponent, power_of_two};
use std::ops::{Index, IndexMut};

pub const DIGIT_BITS: usize = 48;
pub const BASE: f64 = power_of_two(DIGIT_BITS as i64);

/// The longest product whose columns are exact.
pub const MAX_DIGITS: usize = 30;
/// Up to this length, each has its own straight-line code.
pub const SHORT_DIGITS: usize = 7;

/// Leaving out settled digits moves each part by just over half an ulp, and so the number by under this many.
pub const CUT: f64 = 0.71;

/// Between 2^100 and 2^101 the doubles are the multiples of B. This is the middle.
pub const TO_BASE: f64 = 1.5 * power_of_two(100);

/// Between 2^52 and 2^53 the doubles are the integers. This is the middle.
pub const TO_INTEGER: f64 = 1.5 * power_of_two(52);
/// A floor under bounds, which keeps them and their products clear of underflow.
pub const TINY: f64 = power_of_two(-500);

/// An ulp of this length, or a little more.
#[inline(always)]
pub fn ulp(len: usize) -> f64 {
    power_of_two((-((DIGIT_BITS * len) as i64)).max(exponent(TINY)))
}

/// One digit of both numbers, each with its real and its imaginary part.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Digit(pub [[f64; 2]; 2]);

/// Stored digits. The first few are inline whatever the length, so that short code finds them without a branch.
#[derive(Default)]
pub struct Digits {
    pub len: usize,
    first: [Digit; SHORT_DIGITS],
    rest: Vec<Digit>,
}

impl Digits {
    #[inline]
    pub fn zeros(len: usize) -> Self {
        let rest = if len > SHORT_DIGITS { vec![Digit::default(); len - SHORT_DIGITS] } else { Vec::new() };
        Self { len, first: Default::default(), rest }
    }
}

impl Clone for Digits {
    #[inline]
    fn clone(&self) -> Self {
        let rest = if self.len > SHORT_DIGITS { self.rest.clone() } else { Vec::new() };
        Self { rest, ..*self }
    }
}

impl Index<usize> for Digits {
    type Output = Digit;

    #[inline(always)]
    fn index(&self, k: usize) -> &Digit {
        if k < SHORT_DIGITS { &self.first[k] } else { &self.rest[k - SHORT_DIGITS] }
    }
}

impl IndexMut<usize> for Digits {
    #[inline(always)]
    fn index_mut(&mut self, k: usize) -> &mut Digit {
        if k < SHORT_DIGITS { &mut self.first[k] } else { &mut self.rest[k - SHORT_DIGITS] }
    }
}

#[inline(always)]
pub fn join<V: Lanes>([a, b]: [f64; 2], [c, d]: [f64; 2]) -> V {
    V::load(&[a, b, c, d])
}

#[inline(always)]
pub fn store<V: Lanes>(digit: &mut Digit, value: V) {
    let [a, b, c, d] = value.to_array();
    digit.0 = [[a, b], [c, d]];
}

/// The digits that hold this many bits, unless they are too many or there is no vector unit.
#[inline]
pub fn digits_for(bits: u64) -> Option<usize> {
    let len = bits.div_ceil(DIGIT_BITS as u64) as usize;
    (len <= MAX_DIGITS && Path::fastest().is_vector()).then_some(len.max(1))
}

#[inline]
pub fn on_vectors<J: Job>(job: J) -> J::Output {
    Path::fastest().run_on_vectors(job).expect("`digits_for` has found a vector unit")
}

/// Evaluates `$short` with the constant `$constant` equal to a short length, or else `$long`.
macro_rules! by_length {
    ($len:expr, $constant:ident => $short:expr, _ => $long:expr) => {
        by_length!($len, $constant => $short, _ => $long, 1 2 3 4 5 6 7)
    };
    ($len:expr, $constant:ident => $short:expr, _ => $long:expr, $($value:literal)*) => {
        match $len {
            $($value => {
                const $constant: usize = $value;
                $short
            })*
            _ => $long,
        }
    };
}
pub(super) use by_length;

/// A value for each of the two numbers, in both of its lanes.
#[inline(always)]
pub fn spread<V: Lanes>([first, second]: [f64; 2]) -> V {
    V::load(&[first, first, second, second])
}

/// The inverse of [`spread`].
#[inline(always)]
pub fn gather<V: Lanes>(x: V) -> [f64; 2] {
    let [first, _, second, _] = x.to_array();
    [first, second]
}

/// Exchanges the real and the imaginary parts.
#[inline(always)]
pub fn swap_parts<V: Lanes>(x: V) -> V {
    let [a, b, c, d] = x.to_array();
    V::load(&[b, a, d, c])
}

/// The squares of the two moduli.
#[inline(always)]
pub fn norms<V: Lanes>(x: V) -> V {
    let squares = x.mul(x);
    squares.add(swap_parts(squares))
}

/// The nearest multiple of B.
#[inline(always)]
pub fn excess<V: Lanes>(digit: V) -> V {
    digit.add(V::splat(TO_BASE)).sub(V::splat(TO_BASE))
}

/// Settles digits of at most 2^57, exactly. Each passes its excess to the one before.
#[inline(always)]
pub fn settle<V: Lanes>(digits: &mut [V]) {
    let (down, mut rest) = (V::splat(1.0 / BASE), digits[0]);
    for k in 1..digits.len() {
        let carry = excess(digits[k]);
        digits[k - 1] = rest.add_product(carry, down);
        rest = digits[k].sub(carry);
    }
    digits[digits.len() - 1] = rest;
}
