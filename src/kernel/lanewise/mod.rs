//! Four real numbers at once in fixed point, one in each lane, on signed digits of 48 bits.
//!
//! A chain of products can stay in this form, which has no signs to branch on and needs no conversions. A slice of n
//! digits, the lowest first, stands for the fraction Σ digit_k·2^(48(k − n)). It is *settled* if every digit under the
//! top one is at most 2^47 + 64 in size. All operations are exact, apart from the cut of a product.

mod convert;
mod product;
#[cfg(test)]
mod tests;

pub use convert::{from_limbs, to_limbs};
pub use product::multiply;

use super::arch::{Job, Lanes, Path};

pub const DIGIT_BITS: usize = 48;

/// The longest product whose columns are exact.
pub const MAX_DIGITS: usize = 29;

/// One digit of each number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub struct Digit(pub [f64; 4]);

/// The number 1, as a top digit.
pub const ONE: f64 = (1u64 << DIGIT_BITS) as f64;

/// Between 2^100 and 2^101 the doubles are the multiples of 2^48. This is the middle.
const MAGIC: f64 = (3u128 << 99) as f64;

/// The digits that hold this many bits, unless they are too many or there is no vector unit.
#[inline]
pub fn digits_for(bits: u64) -> Option<usize> {
    let len = bits.div_ceil(DIGIT_BITS as u64) as usize;
    (len <= MAX_DIGITS && Path::fastest().is_vector()).then_some(len)
}

/// The nearest multiple of 2^48.
#[inline(always)]
fn excess<V: Lanes>(digit: V) -> V {
    digit.add(V::splat(MAGIC)).sub(V::splat(MAGIC))
}

/// Carries through digits of at most 2^53, replaces digit k by `mix(k, digit)`, and settles those. They must stay
/// under 2^53 too, which sums of a few lanes do.
#[inline]
pub fn settle(path: Path, digits: &mut [Digit], mix: impl Fn(usize, [f64; 4]) -> [f64; 4]) {
    path.run(Settle { digits, mix });
}

struct Settle<'a, F> {
    digits: &'a mut [Digit],
    mix: F,
}

impl<F: Fn(usize, [f64; 4]) -> [f64; 4]> Job for Settle<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Some((top, lower)) = self.digits.split_last_mut() else { return };
        let (mut first, mut second, down) = (V::splat(0.0), V::splat(0.0), V::splat(1.0 / ONE));
        for (k, digit) in lower.iter_mut().enumerate() {
            let column = V::load(&digit.0);
            let passed = excess(column);
            let mixed = V::load(&(self.mix)(k, column.sub(passed).add_product(first, down).to_array()));
            let passed_again = excess(mixed);
            digit.0 = mixed.sub(passed_again).add_product(second, down).to_array();
            (first, second) = (passed, passed_again);
        }
        let mixed = (self.mix)(lower.len(), V::load(&top.0).add_product(first, down).to_array());
        top.0 = V::load(&mixed).add_product(second, down).to_array();
    }
}

/// Writes `digit(k)` for each k.
#[inline]
pub fn fill(path: Path, digits: &mut [Digit], digit: impl Fn(usize) -> [f64; 4]) {
    path.run(Fill { digits, digit });
}

struct Fill<'a, F> {
    digits: &'a mut [Digit],
    digit: F,
}

impl<F: Fn(usize) -> [f64; 4]> Job for Fill<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        for (k, digit) in self.digits.iter_mut().enumerate() {
            digit.0 = V::load(&(self.digit)(k)).to_array();
        }
    }
}

/// The top `len` digits. Of a settled number, they leave out at most 0.5001 of their ulp.
#[inline]
pub fn leading(digits: &[Digit], len: usize) -> &[Digit] {
    &digits[digits.len() - len..]
}

/// The number of digits under the zeros at the top.
#[inline]
pub fn used(digits: &[Digit]) -> usize {
    digits
        .iter()
        .rposition(|digit| digit.0.iter().fold(0, |all, lane| all | lane.to_bits() << 1) != 0)
        .map_or(0, |top| top + 1)
}
