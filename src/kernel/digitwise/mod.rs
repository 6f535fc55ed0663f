//! Complex square roots and quotients, one Gaussian digit at a time.
//!
//! The digits are signed and weigh B = 2^48 times less each, so products add up in 128-bit columns with no
//! carries between them. A digit is chosen to cancel its column, and what is left moves on to the next one. The
//! remainder is thus known exactly, and it certifies the result however well the digits were chosen.

/// Repeats a statement for each place in a block, with `$place` a constant.
macro_rules! for_block {
    ($place:ident, $body:block) => {
        for_block!($place, $body, 0 1 2 3)
    };
    ($place:ident, $body:block, $($value:literal)*) => {{
        $(let $place: usize = $value; $body)*
    }};
}

mod quotient;
mod real;
mod root;
mod table;
#[cfg(test)]
mod tests;

use super::double::power_of_two;
use super::limbs::{Limb, extract, negate_if, with_scratch};
use super::product::short::SHORT_LIMBS;
use table::{BLOCK, Table};

const DIGIT_BITS: i64 = 48;

/// The most digits that are found without tables.
const FEW_DIGITS: usize = digit_count(SHORT_LIMBS);

/// The longest result, in limbs.
pub const MAX_LIMBS: usize = table::MAX_DIGITS * DIGIT_BITS as usize / 64;

/// The number of digits behind a result of `len` limbs.
const fn digit_count(len: usize) -> usize {
    (64 * len - 2).div_ceil(DIGIT_BITS as usize)
}

/// What goes with the two magnitudes of a result: they are integers, in units of 2^`unit`.
#[derive(Clone, Copy)]
pub struct Certificate {
    pub negative: [bool; 2],
    pub unit: i64,
    /// At least the modulus of the remainder, in units of 2^`unit`, once it is rounded up. Infinite on failure.
    pub remainder: f64,
}

/// Writes a root of the fraction `parts`, as [`root::root`] describes. Each output has one limb more than the
/// result deserves. A short length should be a constant, which gives straight-line code.
#[inline(always)]
pub fn root(out: [&mut [Limb]; 2], parts: [&[Limb]; 2], halve: bool) -> Certificate {
    if real::axis(parts, out[0].len() - 1) == Some(0) {
        return real::root(out, parts[0], halve);
    }
    let count = digit_count(out[0].len() - 1);
    if count <= FEW_DIGITS {
        return root::root(out, parts, halve, &mut [Digit::default(); FEW_DIGITS][..count], None);
    }
    with_room(count, 1, |digits, limbs| root::root(out, parts, halve, digits, Some(Table::new(limbs))))
}

/// Like [`root()`], for [`quotient::quotient`].
#[inline(always)]
pub fn quotient(out: [&mut [Limb]; 2], operands: [[&[Limb]; 2]; 2]) -> Certificate {
    let ([x, y], len) = (operands, out[0].len() - 1);
    if let Some(k) = real::axis(y, len)
        && let Some(j) = real::axis(x, len)
    {
        return real::quotient(out, [(x[j], j), (y[k], k)]);
    }
    let count = digit_count(out[0].len() - 1);
    if count <= FEW_DIGITS {
        let [first, second] = &mut [[Digit::default(); FEW_DIGITS]; 2];
        return quotient::quotient(out, operands, [&mut first[..count], &mut second[..count]], None);
    }
    with_room(count, 2, |digits, limbs| {
        let (first, second) = limbs.split_at_mut(Table::limbs(count));
        let tables = [Table::new(first), Table::new(second)];
        quotient::quotient(out, operands, digits.split_at_mut(count).into(), Some(tables))
    })
}

/// Runs `work` on the digits and the limbs of the tables of this many numbers.
#[inline(always)]
fn with_room<T>(count: usize, numbers: usize, work: impl FnOnce(&mut [Digit], &mut [Limb]) -> T) -> T {
    with_scratch(numbers * (3 * count + Table::limbs(count)), |limbs| {
        let (digits, limbs) = limbs.split_at_mut(3 * numbers * count);
        // SAFETY: a digit is three words that may hold any bits, and it has the alignment of a limb.
        work(unsafe { std::slice::from_raw_parts_mut(digits.as_mut_ptr().cast(), numbers * count) }, limbs)
    })
}

/// The real part, the imaginary part and their sum, with which a product takes three multiplications.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
struct Digit([i64; 3]);

impl Digit {
    #[inline(always)]
    fn new([re, im]: [i64; 2]) -> Self {
        Self([re, im, re.wrapping_add(im)])
    }

    /// At least the modulus.
    #[inline(always)]
    fn size(self) -> u128 {
        u128::from(self.0[0].unsigned_abs()) + u128::from(self.0[1].unsigned_abs())
    }
}

#[inline(always)]
fn wide(x: i64, y: i64) -> i128 {
    i128::from(x) * i128::from(y)
}

#[inline(always)]
fn product([a, b]: [i64; 2], [c, d]: [i64; 2]) -> [i128; 2] {
    [wide(a, c).wrapping_sub(wide(b, d)), wide(a, d).wrapping_add(wide(b, c))]
}

/// The sum of the products of `rising` with `falling` reversed, modulo 2^128.
#[inline(always)]
fn convolution(rising: &[Digit], falling: &[Digit]) -> [i128; 2] {
    let mut sums = [0i128; 3];
    for (x, y) in rising.iter().zip(falling.iter().rev()) {
        sums = [0, 1, 2].map(|j| sums[j].wrapping_add(wide(x.0[j], y.0[j])));
    }
    [sums[0].wrapping_sub(sums[1]), sums[2].wrapping_sub(sums[0]).wrapping_sub(sums[1])]
}

/// The current column of the remainder, modulo 2^128.
struct Column {
    value: [i128; 2],
    /// Has a bit set as high as any top limb that was moved on.
    spill: u64,
}

impl Column {
    /// The top `bits` ≤ 126 bits of two fractions.
    #[inline(always)]
    fn leading(parts: [&[Limb]; 2], bits: i64) -> Self {
        let top = |part: &[Limb]| {
            let mut window = [0; 2];
            extract(&mut window, part, 64 * part.len() as i64 - 128);
            ((u128::from(window[1]) << 64 | u128::from(window[0])) >> (128 - bits)) as i128
        };
        Self { value: [top(parts[0]), top(parts[1])], spill: 0 }
    }

    #[inline(always)]
    fn subtract(&mut self, term: [i128; 2]) {
        self.value = [0, 1].map(|j| self.value[j].wrapping_sub(term[j]));
    }

    /// Moves on to the next column, which starts with the digit `next` of the operand.
    #[inline(always)]
    fn advance(&mut self, next: [i64; 2]) {
        self.spill |= self.high_limbs();
        self.value = [0, 1].map(|j| (self.value[j] << DIGIT_BITS).wrapping_add(next[j].into()));
    }

    #[inline(always)]
    fn high_limbs(&self) -> u64 {
        ((self.value[0] >> 64) as i64).unsigned_abs() | ((self.value[1] >> 64) as i64).unsigned_abs()
    }

    /// Takes the multiple of the divisor nearest to the column out of it, and returns the factor.
    #[inline(always)]
    fn cancel(&mut self, divisor: &Divisor) -> Digit {
        let scaled = product(self.value.map(|part| (part >> 55) as i64), divisor.reciprocal);
        let digit = scaled.map(|part| (part.wrapping_add(1 << 63) >> 64) as i64);
        self.subtract(product(digit, divisor.value));
        Digit::new(digit)
    }

    /// At least the modulus, up to rounding, or infinity if a column may have wrapped. None has if each was under
    /// 2^77 when it moved on and the products taken from it, which `mass` < 2^61 keeps under 2^123.
    #[inline(always)]
    fn size(&self, mass: u128) -> f64 {
        if (self.spill | self.high_limbs()) >> 12 != 0 || mass >> 61 != 0 {
            return f64::INFINITY;
        }
        let [re, im] = self.value.map(|part| ((part >> 16) as i64).abs());
        (re + im + 2) as f64 * power_of_two(16)
    }
}

/// A Gaussian integer of modulus between 2^57 and 2^60, and about 2^119 over it.
struct Divisor {
    value: [i64; 2],
    reciprocal: [i64; 2],
}

impl Divisor {
    #[inline(always)]
    fn new(value: [i64; 2]) -> Self {
        let [re, im] = value.map(|part| part as f64);
        let scale = power_of_two(119) / (re * re + im * im);
        Self { value, reciprocal: [(re * scale) as i64, (-im * scale) as i64] }
    }
}

/// A block of digits of two fractions, of which the first ends `depth` bits under the point.
#[inline(always)]
fn digits_at(parts: [&[Limb]; 2], depth: i64) -> [[i64; 2]; BLOCK] {
    let [re, im] = [block_at(parts[0], depth), block_at(parts[1], depth)];
    std::array::from_fn(|t| [re[t], im[t]].map(|digit| (digit & ((1 << DIGIT_BITS) - 1)) as i64))
}

#[inline(always)]
fn block_at(part: &[Limb], depth: i64) -> [Limb; BLOCK] {
    let mut window = [0; 3];
    extract(&mut window, part, 64 * part.len() as i64 - depth - 3 * DIGIT_BITS);
    let [low, middle, high] = window;
    [high >> 16, high << 32 | middle >> 32, middle << 16 | low >> 48, low]
}

/// Writes the magnitude of one part of the integer with these digits, and returns whether it is negative. The
/// integer is under 2^(48·digits + 13), so it fits with its sign in the limb above those that the digits serve.
#[inline(always)]
fn pack(out: &mut [Limb], digits: &[Digit], part: usize) -> bool {
    let digit = |k: usize| digits.len().checked_sub(k + 1).map_or(0, |k| i128::from(digits[k].0[part]));
    let mut pending = 0i128;
    // Four digits start in every three limbs.
    for (k, limbs) in (0..).step_by(4).zip(out.chunks_mut(3)) {
        let terms = [digit(k) + (digit(k + 1) << 48), digit(k + 2) << 32, digit(k + 3) << 16];
        for (limb, term) in limbs.iter_mut().zip(terms) {
            pending = pending.wrapping_add(term);
            (*limb, pending) = (pending as Limb, pending >> 64);
        }
    }
    negate_if(out, pending < 0);
    pending < 0
}
