//! Gaussian digits, their products, and the way from limbs to digits and back.

use crate::kernel::limbs::{Limb, extract, negate_if};

pub const DIGIT_BITS: i64 = 48;

/// The digits that are cut, and the columns that are summed, together.
pub const BLOCK: usize = 4;

/// The number of digits behind a result of `len` limbs.
pub const fn digit_count(len: usize) -> usize {
    (64 * len - 2).div_ceil(DIGIT_BITS as usize)
}

/// The real part, the imaginary part and their sum, with which a product takes three multiplications.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Digit(pub [i64; 3]);

impl Digit {
    #[inline(always)]
    pub fn new([re, im]: [i64; 2]) -> Self {
        Self([re, im, re.wrapping_add(im)])
    }

    /// At least the modulus.
    #[inline(always)]
    pub fn size(self) -> u128 {
        u128::from(self.0[0].unsigned_abs()) + u128::from(self.0[1].unsigned_abs())
    }
}

#[inline(always)]
pub fn wide(x: i64, y: i64) -> i128 {
    i128::from(x) * i128::from(y)
}

#[inline(always)]
pub fn product([a, b]: [i64; 2], [c, d]: [i64; 2]) -> [i128; 2] {
    [wide(a, c).wrapping_sub(wide(b, d)), wide(a, d).wrapping_add(wide(b, c))]
}

/// The sum of the products of `rising` with `falling` reversed, modulo 2^128.
#[inline(always)]
pub fn convolution(rising: &[Digit], falling: &[Digit]) -> [i128; 2] {
    let mut sums = [0i128; 3];
    for (x, y) in rising.iter().zip(falling.iter().rev()) {
        sums = [0, 1, 2].map(|j| sums[j].wrapping_add(wide(x.0[j], y.0[j])));
    }
    [sums[0].wrapping_sub(sums[1]), sums[2].wrapping_sub(sums[0]).wrapping_sub(sums[1])]
}

/// A block of digits of two fractions, of which the first ends `depth` bits under the point.
#[inline(always)]
pub fn digits_at(parts: [&[Limb]; 2], depth: i64) -> [[i64; 2]; BLOCK] {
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
pub fn pack(out: &mut [Limb], digits: &[Digit], part: usize) -> bool {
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
