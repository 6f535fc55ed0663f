//! The parts of multiplication that depend on the processor.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod blocks;
mod portable;
#[cfg(test)]
mod tests;

use super::cpu::has_vector_unit;
use super::limbs::Limb;

/// Repeats the body for each constant index below 7, so that arrays stay in registers.
macro_rules! unroll {
    ($index:ident, $body:block) => {
        unroll!($index, $body, 0 1 2 3 4 5 6)
    };
    ($index:ident, $body:block, $($value:literal)*) => {$({
        const $index: usize = $value;
        $body
    })*};
}
pub(super) use unroll;

/// The widest digit that [`Lanes::cut`] supports.
pub const MAX_DIGIT_BITS: usize = 22;

/// Four 64-bit lanes, read as doubles or as unsigned words.
pub trait Lanes: Copy {
    /// What [`Lanes::cut`] needs to know of a digit width.
    type Cutter;

    fn load(values: &[f64; 4]) -> Self;
    fn splat(value: f64) -> Self;
    fn to_array(self) -> [f64; 4];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self + a·b`, with one rounding or two.
    fn add_product(self, a: Self, b: Self) -> Self;
    /// `self + a·b`, with one rounding. It is slow on the portable path.
    fn add_fused_product(self, a: Self, b: Self) -> Self;
    /// `self − a·b`, with one rounding or two.
    fn sub_product(self, a: Self, b: Self) -> Self;
    /// `a·b − self`. If `self` is the rounded `a·b`, it is exact unless a number is outside 2^±969. Otherwise it is within
    /// 4u of itself plus 2^-75·|a·b|.
    fn product_error(self, a: Self, b: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn sqrt(self) -> Self;
    /// `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    /// All ones where `self ≤ other`, and zeros elsewhere and for NaN.
    fn at_most(self, other: Self) -> Self;
    /// The sign bit of lane j, as bit j.
    fn signs(self) -> u32;
    fn transpose(rows: [Self; 4]) -> [Self; 4];

    fn add_words(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The counts are below 64, here and in [`Lanes::shift_right`].
    fn shift_left(self, counts: Self) -> Self;
    fn shift_right(self, counts: Self) -> Self;
    /// The little-endian bytes of each lane's `low`, then those of its `high`.
    fn join_words(low: Self, high: Self) -> [[u8; 16]; 4];

    fn cutter(bits: usize) -> Self::Cutter;
    /// Digits `8·group..8·group + 8` of an integer of two limbs or more. A digit is its field of bits read
    /// as a signed number, plus the bit below the field, which repays the sign of the previous digit.
    fn cut(cutter: &Self::Cutter, limbs: &[Limb], group: usize) -> [Self; 2];

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self::splat(f64::from_bits(word))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.and(Self::splat_word(u64::MAX >> 1))
    }

    #[inline(always)]
    fn negated(self) -> Self {
        self.xor(Self::splat(-0.0))
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self.mul(Self::splat(factor))
    }

    /// The polynomial with these coefficients, lowest first.
    #[inline(always)]
    fn horner(self, coefficients: &[f64]) -> Self {
        let mut value = Self::splat(coefficients[coefficients.len() - 1]);
        for &coefficient in coefficients[..coefficients.len() - 1].iter().rev() {
            value = Self::splat(coefficient).add_product(value, self);
        }
        value
    }
}

/// Work that is compiled once for each kind of lanes. All that `run` calls must be `#[inline(always)]`,
/// or it is compiled without the vector instructions.
pub trait Job {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// A set of instructions that this processor is known to have.
#[derive(Clone, Copy)]
pub struct Path {
    vector: bool,
}

/// Defines methods that call a function on the vector path if a condition holds, and return `None` otherwise.
macro_rules! vector_only {
    ($(
        $(#[$doc:meta])*
        $name:ident($($argument:ident: $kind:ty),*) -> $output:ty = $function:path, if $applies:expr;
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
        pub fn $name(self, $($argument: $kind),*) -> Option<$output> {
            #[cfg(target_arch = "x86_64")]
            if self.vector && $applies {
                // SAFETY: `vector` is set only when the processor has AVX2, FMA and BMI2.
                return Some(unsafe { $function($($argument),*) });
            }
            None
        }
    )*};
}

impl Path {
    pub const PORTABLE: Self = Self { vector: false };

    #[inline]
    pub fn fastest() -> Self {
        Self { vector: has_vector_unit() }
    }

    #[inline]
    pub fn is_vector(self) -> bool {
        self.vector
    }

    #[inline]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[cfg(target_arch = "x86_64")]
        if self.vector {
            // SAFETY: `vector` is set only when the processor has AVX2 and FMA.
            return unsafe { avx2::run(job) };
        }
        portable::run(job)
    }

    /// Like [`Self::run`], for work that is only worth doing on a vector unit.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn run_on_vectors<J: Job>(self, job: J) -> Option<J::Output> {
        #[cfg(target_arch = "x86_64")]
        if self.vector {
            // SAFETY: `vector` is set only when the processor has AVX2 and FMA.
            return Some(unsafe { avx2::run(job) });
        }
        None
    }

    vector_only! {
        /// A schoolbook product on blocks of digits. See `blocks::mul_high`.
        block_product(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 = blocks::mul_high, if true;

        /// See `blocks::complex_mul_high`.
        complex_block_product(parts: [&mut [Limb]; 2], x: [&[Limb]; 2], y: [&[Limb]; 2]) -> ([bool; 2], u64)
            = blocks::complex_mul_high, if true;

        /// A product of operands as long as the output, if that length has straight-line code.
        unrolled_product(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64
            = blocks::unrolled::mul_high, if blocks::unrolled::UNROLLED_LIMBS.contains(&a.len());

        /// Likewise for a complex product.
        unrolled_complex_product(parts: [&mut [Limb]; 2], x: [&[Limb]; 2], y: [&[Limb]; 2]) -> ([bool; 2], u64)
            = blocks::unrolled::complex_mul_high, if blocks::unrolled::UNROLLED_LIMBS.contains(&x[0].len());
    }

    /// Writes the leading limbs of the sum of those limb products a[i]·b[j] whose upper half reaches `out`.
    /// `out` is at least as long as each operand, and at most as long as both. The shorter should come first.
    #[inline]
    pub fn upper_columns(self, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
        assert!(!a.is_empty() && !b.is_empty());
        assert!(out.len() >= a.len().max(b.len()) && out.len() <= a.len() + b.len());
        #[cfg(target_arch = "x86_64")]
        if self.vector {
            // SAFETY: `vector` is set only when the processor has BMI2 and ADX; the lengths were checked.
            return unsafe { adx::upper_columns(out, a, b) };
        }
        portable::upper_columns(out, a, b);
    }
}
