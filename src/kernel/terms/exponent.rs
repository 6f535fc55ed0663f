//! Exponents of terms, whose sums and multiples are exact.

use crate::kernel::arch::Lanes;
use crate::kernel::double::power_of_two;
use std::ops::Add;

/// The exponent of the unit of a high word.
pub(super) const WORD_UNIT: i64 = -56;
/// What [`Exponent::fields`] adds to a low word.
pub(super) const LOW_BIAS: f64 = 1.5 * power_of_two(52 + Exponent::UNIT + 12);

/// The term 2^(−decay)·exp(2πi·phase), where both numbers count modulo 256.
///
/// The words are the high ones of the decay and of the phase, which wrap, and then their signed low ones. These start with
/// 32 bits and never carry, so a sum is one vector instruction.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub struct Exponent(pub(super) [u64; 4]);

impl Exponent {
    /// The exponent of the unit of a low word.
    pub const UNIT: i64 = WORD_UNIT - 32;
    /// An exponent may be a sum of so many from [`Self::new`], with any signs. Its low words then stand for under 2^-26.
    pub const MAX_WEIGHT: f64 = power_of_two(30);

    /// From two numbers of units.
    #[inline(always)]
    pub fn new(decay: u128, phase: u128) -> Self {
        Self([(decay >> 32) as u64, (phase >> 32) as u64, (decay as u32).into(), (phase as u32).into()])
    }

    /// The exponent of 2^(−n). It has no weight.
    #[inline(always)]
    pub fn halvings(n: i64) -> Self {
        Self([(n as u64) << -WORD_UNIT, 0, 0, 0])
    }

    #[inline(always)]
    pub fn times(self, n: i64) -> Self {
        let Self([a, b, c, d]) = self;
        let times = |word: u64| word.wrapping_mul(n as u64);
        Self([times(a), times(b), times(c), times(d)])
    }

    /// The value of `self + linear·m + quadratic·m²`, and its first and second differences when m grows by 2.
    #[inline(always)]
    pub fn row(self, linear: Self, quadratic: Self, m: i64) -> [Self; 3] {
        let product = quadratic.times(m);
        let slope = linear + product;
        [self + slope.times(m), (slope + product).times(2) + quadratic.times(4), quadratic.times(8)]
    }

    /// The high words of four exponents, and then their low words as doubles, cut by under 2^-76 and raised by [`LOW_BIAS`].
    #[inline(always)]
    pub(super) fn fields<V: Lanes>([a, b, c, d]: &[Self; 4]) -> [V; 4] {
        let [decay, phase, decay_low, phase_low] = V::transpose([a.lanes(), b.lanes(), c.lanes(), d.lanes()]);
        // The leading 52 bits become a mantissa, and the leading 1 in that of the bias turns their sign into an offset.
        let (twelve, bias) = (V::splat_word(12), V::splat(LOW_BIAS));
        [decay, phase, decay_low.shift_right(twelve).xor(bias), phase_low.shift_right(twelve).xor(bias)]
    }

    #[inline(always)]
    fn lanes<V: Lanes>(&self) -> V {
        V::load(&self.0.map(f64::from_bits))
    }
}

impl Add for Exponent {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self([e, f, g, h]): Self) -> Self {
        let Self([a, b, c, d]) = self;
        Self([a.wrapping_add(e), b.wrapping_add(f), c.wrapping_add(g), d.wrapping_add(h)])
    }
}

/// The lowest `bits` ≤ 52 bits of each high word as a double, plus `offset`, which is a multiple of its unit between
/// −2^-4 and 0. It is exact.
#[inline(always)]
pub(super) fn low_bits<V: Lanes>(words: V, bits: u32, offset: f64) -> V {
    const MAGIC: f64 = power_of_two(52 + WORD_UNIT);
    words.and(V::splat_word((1 << bits) - 1)).or(V::splat(MAGIC)).sub(V::splat(MAGIC - offset))
}
