//! From the raw result of an operation to a ball.

use super::storage::by_length;
use super::{Ball, Bits, EXPONENT_LIMIT, Upper};
use crate::kernel::double::{self, ROUND_UP, power_of_two};
use crate::kernel::lanewise::{DIGIT_BITS, Digit, to_limbs};
use crate::kernel::limbs::{Limb, bit_length, extract, has_bits_below, shift_in_place, with_scratch};
use crate::kernel::product::short::{SHORT_LIMBS, Wide, leading, shifted};
use std::borrow::Cow;
use std::hint::select_unpredictable;

/// Cutting both parts moves a midpoint by less than √2 ulps.
pub const CUT: f64 = 1.42;

/// A radius keeps at least this many bits of the midpoint under it when limbs are dropped.
const KEPT_NOISE: i64 = 12;

/// The disc of `ulps` units about the Gaussian integer `parts`, where a unit is 2^`unit`. A radius that is
/// not 0 is at least 2^-800.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub parts: [&'a [Limb]; 2],
    pub negative: [bool; 2],
    pub unit: i64,
    pub ulps: f64,
}

/// A [`Raw`] of N limbs and one more. If `swap`, the first of the `parts` is the imaginary one.
#[derive(Clone, Copy)]
pub struct ShortRaw<const N: usize> {
    pub parts: [Wide<N>; 2],
    pub swap: bool,
    pub negative: [bool; 2],
    pub unit: i64,
    pub ulps: f64,
}

/// How far a raw result of `len` + 1 limbs must move down to fill `len` limbs, and then its exponent and radius.
/// `None` unless all is as usual: the result is inexact, and less than a limb has cancelled. `top` has the bits of
/// the two highest limbs of both parts.
#[inline(always)]
fn usual_shift(top: [Limb; 2], len: usize, unit: i64, raw_ulps: f64) -> Option<(i64, i64, f64)> {
    let (limb, base) = select_unpredictable(top[1] == 0, (top[0], -63), (top[1], 1));
    let start = i64::from(limb.checked_ilog2()?) + base;
    let ulps = (raw_ulps * power_of_two(-start) + CUT) * ROUND_UP;
    let exponent = unit + start + 64 * len as i64;
    let usual = raw_ulps > 0.0 && ulps < power_of_two(64 + KEPT_NOISE) && start < 64;
    (usual && (-EXPONENT_LIMIT..=EXPONENT_LIMIT).contains(&exponent)).then_some((start, exponent, ulps))
}

impl Ball {
    /// Stores a raw result of `len` + 1 limbs in at most `len` limbs.
    #[inline]
    pub(super) fn store(&mut self, raw: Raw, len: usize) {
        let [re, im] = raw.parts;
        let top = [re[len - 1] | im[len - 1], re[len] | im[len]];
        let Some((start, exponent, ulps)) = usual_shift(top, len, raw.unit, raw.ulps) else {
            return self.store_any(raw, len);
        };
        for (out, part) in self.limbs.resize(len).into_iter().zip(raw.parts) {
            extract(out, part, start);
        }
        (self.exponent, self.ulps, self.negative) = (exponent, ulps, raw.negative);
    }

    /// [`Self::store`] for a raw result whose signs and limbs are in place, except for the limb above each part.
    #[inline]
    pub(super) fn normalise_in_place(&mut self, above: [Limb; 2], unit: i64, ulps: f64) {
        let (len, [re_top, im_top]) = (self.len(), self.limbs.tops());
        if let Some((start, exponent, ulps)) =
            usual_shift([re_top | im_top, above[0] | above[1]], len, unit, ulps)
        {
            for (part, top) in self.limbs.resize(len).into_iter().zip(above) {
                shift_in_place(part, top, start);
            }
            (self.exponent, self.ulps) = (exponent, ulps);
            return;
        }
        with_scratch(2 * (len + 1), |scratch| {
            for (j, copy) in scratch.chunks_mut(len + 1).enumerate() {
                copy[..len].copy_from_slice(self.limbs.parts()[j]);
                copy[len] = above[j];
            }
            self.store_any(
                Raw { parts: scratch.split_at(len + 1).into(), negative: self.negative, unit, ulps },
                len,
            );
        });
    }

    /// Stores a short raw result in at most N limbs, usually without a branch that depends on its limbs.
    #[inline(always)]
    pub(super) fn store_short<const N: usize>(&mut self, raw: ShortRaw<N>) {
        let [first, second] = raw.parts;
        let top = [first.0[N - 1] | second.0[N - 1], first.1 | second.1];
        let Some((start, exponent, ulps)) = usual_shift(top, N, raw.unit, raw.ulps) else {
            let mut copies = [[0; SHORT_LIMBS + 1]; 2];
            for (j, (limbs, top)) in raw.parts.into_iter().enumerate() {
                let copy = &mut copies[j ^ usize::from(raw.swap)];
                copy[..N].copy_from_slice(&limbs);
                copy[N] = top;
            }
            let parts = [&copies[0][..=N], &copies[1][..=N]];
            return self.store_any(Raw { parts, negative: raw.negative, unit: raw.unit, ulps: raw.ulps }, N);
        };
        self.limbs.set_short([moved_down(first, start), moved_down(second, start)], raw.swap);
        (self.exponent, self.ulps, self.negative) = (exponent, ulps, raw.negative);
    }

    /// [`Self::store`], for a `len` that may be a short constant. If `swap`, the first part is the imaginary one.
    #[inline(always)]
    pub(super) fn store_swapped(&mut self, mut raw: Raw, len: usize, swap: bool) {
        by_length!(len, N => {
            let Raw { parts: [first, second], negative, unit, ulps } = raw;
            let parts = [(*leading(&first[..N]), first[N]), (*leading(&second[..N]), second[N])];
            self.store_short::<N>(ShortRaw { parts, swap, negative, unit, ulps });
        }, _ => {
            raw.parts.swap(0, usize::from(swap));
            self.store(raw, len);
        });
    }

    /// Stores any raw result in at most `max_len` limbs.
    #[inline(never)]
    pub(super) fn store_any(&mut self, raw: Raw, max_len: usize) {
        let size = bit_length(raw.parts[0]).max(bit_length(raw.parts[1]));
        let noise = double::exponent(raw.ulps);
        // The whole plane keeps no midpoint, and ∞·0 in the formula for a radius must not survive as NaN.
        let is_swamped = size == 0 || size + 20 < noise || !raw.ulps.is_finite();
        if is_swamped || (raw.unit + size).abs() > EXPONENT_LIMIT {
            let modulus = if size == 0 { Upper::ZERO } else { Upper::new(CUT, raw.unit + size) };
            *self = Self::around_zero(modulus + Upper::new(raw.ulps, raw.unit));
            return;
        }
        let lowest_useful = if raw.ulps == 0.0 { lowest_bit(raw.parts) } else { (noise - KEPT_NOISE).max(0) };
        let len = (((size - lowest_useful).max(1) as usize).div_ceil(64)).min(max_len);
        let start = size - 64 * len as i64;
        let exact = raw.ulps == 0.0 && start <= lowest_useful;
        self.ulps = if exact { 0.0 } else { (raw.ulps * power_of_two(-start.min(200)) + CUT) * ROUND_UP };
        for (out, part) in self.limbs.resize(len).into_iter().zip(raw.parts) {
            extract(out, part, start);
        }
        (self.exponent, self.negative) = (raw.unit + size, raw.negative);
    }

    #[inline]
    pub(super) fn from_raw(raw: Raw, max_len: usize) -> Self {
        let mut ball = Self::ZERO;
        ball.store_any(raw, max_len);
        ball
    }

    /// The disc of `ulps` about the fractions in the first two lanes.
    pub(super) fn from_digits(digits: &[Digit], ulps: f64, precision: Bits) -> Self {
        let unit = -((DIGIT_BITS * digits.len()) as i64);
        to_limbs(digits, |parts, negative| {
            Self::from_raw(Raw { parts, negative, unit, ulps }, precision.limbs())
        })
    }

    #[inline]
    pub(super) fn raw(&self) -> Raw<'_> {
        Raw { parts: self.limbs.parts(), negative: self.negative, unit: self.unit(), ulps: self.ulps }
    }

    /// Whether cutting the midpoint to multiples of 2^unit changes it.
    pub(super) fn has_bits_below(&self, unit: i64) -> bool {
        self.limbs.parts().iter().any(|part| has_bits_below(part, unit - self.unit()))
    }

    /// The same ball with a midpoint no longer than `precision` needs.
    pub fn shortened(&self, precision: Bits) -> Self {
        if self.len() <= precision.limbs() {
            self.clone()
        } else {
            Self::from_raw(self.raw(), precision.limbs())
        }
    }

    /// Like [`Self::shortened`], without a copy of a ball that is short enough.
    pub(super) fn at_most(&self, precision: Bits) -> Cow<'_, Self> {
        if self.len() <= precision.limbs() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.shortened(precision))
        }
    }

    /// The real part, as a ball with a real midpoint.
    pub fn re(&self) -> Self {
        self.part(0)
    }

    /// The imaginary part, as a ball with a real midpoint.
    pub fn im(&self) -> Self {
        self.part(1)
    }

    pub(super) fn part(&self, which: usize) -> Self {
        let (parts, negative) = ([self.limbs.parts()[which], &[]], [self.negative[which], false]);
        Self::from_raw(Raw { parts, negative, ..self.raw() }, self.len())
    }
}

/// The low N limbs of x/2^start, for |start| < 64.
#[inline(always)]
fn moved_down<const N: usize>((limbs, top): Wide<N>, start: i64) -> [Limb; N] {
    let shift = (-start & 63) as u32;
    let (mut limbs, carried) = shifted(&limbs, shift);
    for j in 0..N {
        let above = if j + 1 < N { limbs[j + 1] } else { carried | top << shift };
        limbs[j] = select_unpredictable(start > 0, above, limbs[j]);
    }
    limbs
}

/// The position of the lowest set bit in either part.
fn lowest_bit(parts: [&[Limb]; 2]) -> i64 {
    let lowest = |part: &[Limb]| {
        let j = part.iter().position(|&limb| limb != 0);
        j.map_or(i64::MAX, |j| 64 * j as i64 + i64::from(part[j].trailing_zeros()))
    };
    lowest(parts[0]).min(lowest(parts[1]))
}
