//! Sums and differences.

use super::normalise::{CUT, ShortRaw};
use super::storage::{Window, by_length};
use super::{Ball, Bits, Upper};
use crate::kernel::double::{ROUND_UP, power_of_two};
use crate::kernel::limbs::{add_signed, extract, with_scratch};
use crate::kernel::product::short::{SHORT_LIMBS, Wide, leading, shifted};
use std::hint::select_unpredictable;

impl Ball {
    #[inline]
    pub fn add(&self, other: &Self, precision: Bits) -> Self {
        self.add_or_sub(other, false, precision)
    }

    #[inline]
    pub fn sub(&self, other: &Self, precision: Bits) -> Self {
        self.add_or_sub(other, true, precision)
    }

    #[inline]
    pub fn add_or_sub(&self, other: &Self, subtract: bool, precision: Bits) -> Self {
        let mut sum = Self::ZERO;
        sum.set_sum(Some(self), other, subtract, precision);
        sum
    }

    #[inline]
    pub fn add_assign(&mut self, other: &Self, precision: Bits) {
        self.set_sum(None, other, false, precision);
    }

    #[inline]
    pub fn sub_assign(&mut self, other: &Self, precision: Bits) {
        self.set_sum(None, other, true, precision);
    }

    /// Adds `error` to the radius. An exact number that gains a tiny radius keeps `precision` bits.
    #[inline]
    pub fn widen(&mut self, error: Upper, precision: Bits) {
        let shift = error.exponent() - self.unit();
        if shift < 64 && !self.is_exact() && self.ulps < power_of_two(80) {
            self.ulps = (self.ulps + error.mantissa() * power_of_two(shift.max(-800))) * ROUND_UP;
        } else {
            self.add_assign(&Self::around_zero(error), precision.max(Bits::of_limbs(self.len())));
        }
    }

    /// Sets `self` to `x + y`, or to `x − y`. `None` stands for `self`.
    pub fn set_sum(&mut self, x: Option<&Self>, y: &Self, subtract: bool, precision: Bits) {
        let first = x.unwrap_or(self);
        if y.is_zero() {
            return x.map_or((), |x| self.clone_from(x));
        }
        if first.is_zero() {
            self.clone_from(y);
            return self.rotate(2 * u32::from(subtract));
        }
        let len = sum_length(first, y, precision);
        by_length!(len, N => self.short_sum::<N>(x, y, subtract), _ => self.long_sum(len, x, y, subtract));
    }

    /// Cuts both operands to the N limbs under the larger exponent, and adds them exactly.
    #[inline(never)]
    fn short_sum<const N: usize>(&mut self, x: Option<&Self>, y: &Self, subtract: bool) {
        let terms = Terms::new(x.unwrap_or(self), y, subtract);
        let (unit, ulps) = terms.radius(N);
        let (large, small) = (terms.large.limbs.windows(), terms.small.limbs.windows());
        let gap = (terms.large.exponent - terms.small.exponent) as u64;
        let (re, re_negative) = short_part::<N>([large[0], small[0]], gap, terms.negative(0));
        let (im, im_negative) = short_part::<N>([large[1], small[1]], gap, terms.negative(1));
        self.store_short(ShortRaw {
            parts: [re, im],
            swap: false,
            negative: [re_negative, im_negative],
            unit,
            ulps,
        });
    }

    /// Like [`Self::short_sum`]. The larger operand moves into `self`, unless it is there, and the rest is in place.
    #[inline(never)]
    fn long_sum(&mut self, len: usize, x: Option<&Self>, y: &Self, subtract: bool) {
        with_scratch(2 * len, |scratch| {
            let terms = Terms::new(x.unwrap_or(self), y, subtract);
            let ((unit, ulps), signs) = (terms.radius(len), [terms.negative(0), terms.negative(1)]);
            let mut addends: [_; 2] = scratch.split_at_mut(len).into();
            for (addend, part) in addends.iter_mut().zip(terms.small.limbs.parts()) {
                extract(addend, part, unit - terms.small.unit());
            }
            match if std::ptr::eq(terms.large, y) { Some(y) } else { x } {
                Some(large) => self.limbs.copy_leading(&large.limbs, len),
                None => self.limbs.keep_leading(len),
            }
            let (mut carries, mut negative) = ([0; 2], [false; 2]);
            for (j, out) in self.limbs.resize(len).into_iter().enumerate() {
                (carries[j], negative[j]) = add_signed(out, addends[j], signs[j]);
            }
            self.negative = negative;
            self.normalise_in_place(carries, unit, ulps);
        });
    }
}

/// The operands of a sum, ordered by their exponents.
struct Terms<'a> {
    large: &'a Ball,
    small: &'a Ball,
    /// Whether each is subtracted.
    minus: [bool; 2],
}

impl<'a> Terms<'a> {
    #[inline(always)]
    fn new(x: &'a Ball, y: &'a Ball, subtract: bool) -> Self {
        let swap = x.exponent < y.exponent;
        let (large, small) = (select_unpredictable(swap, y, x), select_unpredictable(swap, x, y));
        Self { large, small, minus: [subtract & swap, subtract & !swap] }
    }

    /// The signs with which one part of each enters.
    #[inline(always)]
    fn negative(&self, part: usize) -> [bool; 2] {
        [self.large.negative[part] != self.minus[0], self.small.negative[part] != self.minus[1]]
    }

    /// The unit of a sum of `len` limbs, and its radius in those units.
    #[inline(always)]
    fn radius(&self, len: usize) -> (i64, f64) {
        let (large, small, unit) = (self.large, self.small, self.large.exponent - 64 * len as i64);
        if large.is_exact() && small.is_exact() && !large.has_bits_below(unit) && !small.has_bits_below(unit)
        {
            return (unit, 0.0);
        }
        // `sum_length` keeps the ulp of an inexact operand under 2^64 units.
        let inherited = |ball: &Ball| ball.ulps * power_of_two((ball.unit() - unit).clamp(-800, 64));
        (unit, (inherited(large) + inherited(small) + 2.0 * CUT) * ROUND_UP)
    }
}

/// The modulus and the sign of ±large ± small/2^gap, with both cut to N limbs.
#[inline(always)]
fn short_part<const N: usize>(
    [large, small]: [&Window; 2],
    gap: u64,
    negative: [bool; 2],
) -> (Wide<N>, bool) {
    let mut padded = [0; 2 * SHORT_LIMBS + 1];
    let (limbs, top) = shifted::<N>(leading(small), gap.wrapping_neg() as u32);
    padded[..N].copy_from_slice(&limbs);
    padded[N] = top;
    let addend = &padded[gap.div_ceil(64).min(N as u64 + 1) as usize..][..N];

    let mut sum = *leading(large);
    let (carry, negative) = add_signed(&mut sum, addend, negative);
    ((sum, carry), negative)
}

/// The limbs worth computing: none below the ulp of an inexact operand, nor below both exact ones.
#[inline(always)]
fn sum_length(x: &Ball, y: &Ball, precision: Bits) -> usize {
    let top = x.exponent.max(y.exponent);
    let [x_span, y_span] = [x, y].map(|ball| (top - ball.unit() + 63) as usize / 64);
    let useful = match (x.is_exact(), y.is_exact()) {
        (false, false) => x_span.min(y_span),
        (false, true) => x_span,
        (true, false) => y_span,
        // One more limb holds a carry, so that a sum of exact numbers is exact whenever the precision allows.
        (true, true) => x_span.max(y_span) + 1,
    };
    useful.min(precision.limbs())
}
