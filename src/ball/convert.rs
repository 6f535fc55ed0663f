//! Balls from other numbers, and other numbers from midpoints.

use super::normalise::{CUT, Raw, ShortRaw};
use super::storage::{Storage, Window};
use super::{Ball, Bits, EXPONENT_LIMIT, Upper};
use crate::kernel::double;
use crate::kernel::dyadic::Dyadic;
use crate::kernel::limbs::{Limb, add_limb, bit_length, extract, funnel, has_bits_below, with_scratch};
use crate::kernel::product::short::SHORT_LIMBS;
use rug::{Integer, integer::Order};

impl Ball {
    /// The number `re + i·im`, exactly if `precision` allows.
    pub fn from_dyadics(parts: [Dyadic; 2], precision: Bits) -> Self {
        let present = || parts.iter().filter(|part| !part.is_zero());
        let Some(exponent) = present().map(|part| part.exponent).max() else { return Self::ZERO };
        let lowest = present().map(Dyadic::unit).min().unwrap_or(exponent);
        let len = (exponent.abs_diff(lowest).div_ceil(64) as usize).min(precision.limbs());
        let unit = exponent - 64 * len as i64;
        let mut ball = Self { limbs: Storage::single(0, 0), exponent: 0, ulps: 0.0, negative: [false; 2] };
        for (j, out) in ball.limbs.resize(len).into_iter().enumerate() {
            let start = unit.saturating_sub(parts[j].unit()).clamp(-1 << 62, 1 << 62);
            extract(out, parts[j].limbs, start);
            ball.negative[j] = parts[j].negative;
            if has_bits_below(parts[j].limbs, start) {
                ball.ulps = CUT;
            }
        }
        ball.scaled(exponent)
    }

    /// Becomes the exact number `re + i·im`, if that is short and its parts start within a limb of each other. Returns
    /// whether it has.
    #[inline(always)]
    pub fn set_short_dyadics(&mut self, [re, im]: [Dyadic; 2]) -> bool {
        let [re_exponent, im_exponent] =
            [if re.is_zero() { im } else { re }.exponent, if im.is_zero() { re } else { im }.exponent];
        let exponent = re_exponent.max(im_exponent);
        let gaps = [exponent.abs_diff(re_exponent), exponent.abs_diff(im_exponent)];
        let len = (re.limbs.len() + usize::from(gaps[0] > 0)).max(im.limbs.len() + usize::from(gaps[1] > 0));
        if gaps[0] | gaps[1] >= 64
            || len > SHORT_LIMBS
            || !(-EXPONENT_LIMIT..=EXPONENT_LIMIT).contains(&exponent)
        {
            return false;
        }
        let fill = |window: &mut Window, limbs: &[Limb], gap: u64| {
            let mut above = 0;
            for (j, out) in window.iter_mut().rev().enumerate() {
                let Some(&limb) = limbs.get(limbs.len().wrapping_sub(j + 1)) else {
                    return *out = funnel(above, 0, gap as u32);
                };
                (*out, above) = (funnel(above, limb, gap as u32), limb);
            }
        };
        let [re_window, im_window] = self.limbs.clear_short(len.max(1));
        fill(re_window, re.limbs, gaps[0]);
        fill(im_window, im.limbs, gaps[1]);
        (self.exponent, self.ulps, self.negative) = (exponent, 0.0, [re.negative, im.negative]);
        true
    }

    /// The exact number `re + i·im`, times 2^unit.
    #[inline]
    pub fn from_gaussian(re: i128, im: i128, unit: i64) -> Self {
        let [re_limbs, im_limbs] = [re, im].map(i128::unsigned_abs).map(|x| [x as Limb, (x >> 64) as Limb]);
        Self::from_raw(Raw { parts: [&re_limbs, &im_limbs], negative: [re < 0, im < 0], unit, ulps: 0.0 }, 2)
    }

    /// Becomes the disc of `units` ≥ 1 about i^turns·(re + i·im), all times 2^unit, with a midpoint of one limb.
    #[inline(always)]
    pub fn set_gaussian(&mut self, [re, im]: [i128; 2], turns: u32, units: f64, unit: i64) {
        let (x, y) = (re.unsigned_abs(), im.unsigned_abs());
        let top = ((x | y) >> 64) as Limb;
        // A midpoint within one limb is cancelled too far to fill it, and a large radius may swamp it.
        if top == 0 || units > double::power_of_two(70) || unit.unsigned_abs() > EXPONENT_LIMIT as u64 / 2 {
            return self.set_any_gaussian([re, im], turns, units, unit);
        }
        let (shift, is_odd, is_negated) = (top.leading_zeros(), turns & 1 != 0, turns & 2 != 0);
        let leading = |x: u128| [(x << (shift & 63) >> 64) as Limb];
        self.limbs.set_short([leading(x), leading(y)], is_odd);
        let negative = if is_odd { [im >= 0, re < 0] } else { [re < 0, im < 0] };
        self.negative = [negative[0] != is_negated, negative[1] != is_negated];
        self.exponent = unit + 128 - i64::from(shift);
        self.ulps = (units * double::power_of_two(i64::from(shift) - 64) + CUT) * double::ROUND_UP;
    }

    #[cold]
    fn set_any_gaussian(&mut self, parts: [i128; 2], turns: u32, ulps: f64, unit: i64) {
        let [re, im] = parts.map(i128::unsigned_abs).map(|x| [x as Limb, (x >> 64) as Limb]);
        self.store_any(Raw { parts: [&re, &im], negative: parts.map(i128::is_negative), unit, ulps }, 1);
        self.rotate(turns);
    }

    /// The disc of `radius` > 0 about two normalised double-doubles, all times 2^exponent, with a midpoint of one limb. The
    /// radius is at least 2^-900.
    #[inline]
    pub fn around_double_doubles([re, im]: [[f64; 2]; 2], radius: f64, exponent: i64) -> Self {
        let largest = re[0].abs().max(im[0].abs());
        if !(largest > radius && exponent.abs() < EXPONENT_LIMIT / 2) {
            return Self::around_zero(Upper::new((1.5 * largest + radius) * double::ROUND_UP, exponent));
        }
        // Each half of a part is cut to a whole number of units, so the midpoint moves by under 2√2 of them.
        let unit = double::exponent(largest) - 62;
        let scale = double::power_of_two(-unit);
        let [re, im] = [re, im].map(|[hi, lo]| (hi * scale) as i64 + (lo * scale) as i64);
        let shift = (re.unsigned_abs() | im.unsigned_abs()).leading_zeros();
        Self {
            limbs: Storage::single(re.unsigned_abs() << shift, im.unsigned_abs() << shift),
            exponent: exponent + unit + 64 - i64::from(shift),
            ulps: (radius * scale + 3.0) * double::power_of_two(shift.into()) * double::ROUND_UP,
            negative: [re < 0, im < 0],
        }
    }

    /// The disc of `radius` about two normalised double-doubles, with a midpoint of two limbs. The larger part lies between
    /// 2^-500 and 2^500.
    #[inline]
    pub fn around_long_doubles([re, im]: [[f64; 2]; 2], radius: f64) -> Self {
        // Each half of a part is cut to two whole numbers, of 2^62 units and of one. So the midpoint moves by under 2√2 units.
        let unit = double::exponent(re[0].abs().max(im[0].abs())) - 123;
        let whole = |x: f64| {
            let high = (x * double::power_of_two(-unit - 62)) as i64;
            let low = x * double::power_of_two(-unit) - high as f64 * double::power_of_two(62);
            (i128::from(high) << 62) + i128::from(low as i64)
        };
        let parts = [re, im].map(|[hi, lo]| whole(hi) + whole(lo));
        let mut ball = Self::ZERO;
        ball.store_short(ShortRaw {
            parts: parts.map(i128::unsigned_abs).map(|x| ([x as Limb, (x >> 64) as Limb], 0)),
            swap: false,
            negative: parts.map(i128::is_negative),
            unit,
            ulps: (radius * double::power_of_two(-unit) + 3.0) * double::ROUND_UP,
        });
        ball
    }

    /// The disc of a finite `radius` about a real number that is larger.
    #[inline]
    pub fn around_real(x: Dyadic, radius: Upper) -> Self {
        // Limbs far under the radius are dropped, which moves the midpoint by under one unit.
        let dropped = ((radius.exponent() - x.unit()) / 64 - 1).clamp(0, x.limbs.len() as i64 - 1);
        let (limbs, unit) = (&x.limbs[dropped as usize..], x.unit() + 64 * dropped);
        let ulps = (radius.scaled(-unit).to_f64() + 1.0) * double::ROUND_UP;
        Self::from_raw(Raw { parts: [limbs, &[]], negative: [x.negative, false], unit, ulps }, limbs.len())
    }

    /// The real part of the midpoint. Its top bit need not be set.
    #[inline]
    pub fn real_limbs(&self) -> Dyadic<'_> {
        Dyadic { limbs: self.limbs.parts()[0], exponent: self.exponent, negative: self.negative[0] }
    }

    /// The leading 128 bits of the two fractions of the midpoint, under [`Self::size`], and whether each is negative.
    #[inline(always)]
    pub fn leading_fractions(&self) -> [(u128, bool); 2] {
        let [re, im] = self.limbs.windows();
        let leading = |&[.., low, high]: &Window| u128::from(high) << 64 | u128::from(low);
        [(leading(re), self.negative[0]), (leading(im), self.negative[1])]
    }

    #[inline]
    pub fn from_i64(n: i64) -> Self {
        let shift = n.unsigned_abs().leading_zeros() & 63;
        Self { negative: [n < 0, false], ..Self::real(n.unsigned_abs() << shift, 64 - i64::from(shift), 0.0) }
    }

    pub fn from_integer(n: &Integer) -> Self {
        let raw = Raw { parts: [n.as_limbs(), &[]], negative: [n.is_negative(), false], unit: 0, ulps: 0.0 };
        Self::from_raw(raw, usize::MAX)
    }

    /// The number `re + i·im`, exactly if `precision` allows. NaN or an infinity gives the whole plane.
    pub fn from_f64(re: f64, im: f64, precision: Bits) -> Self {
        if !(re.is_finite() && im.is_finite()) {
            return Self::PLANE;
        }
        let mut limbs = [0; 2];
        let [re_limb, im_limb] = &mut limbs;
        Self::from_dyadics([Dyadic::of_f64(re, re_limb), Dyadic::of_f64(im, im_limb)], precision)
    }

    /// The exact number that a bound is.
    pub fn from_bound(bound: Upper) -> Self {
        Self::from_f64(bound.mantissa(), 0.0, Bits(53)).scaled(bound.exponent())
    }

    /// The parts of the midpoint, each within 2^-51 of its own size unless it leaves the range of doubles.
    #[inline]
    pub fn estimate(&self) -> [f64; 2] {
        self.estimate_scaled(0)
    }

    /// [`Self::estimate`] of the ball times 2^k.
    #[inline]
    pub fn estimate_scaled(&self, k: i64) -> [f64; 2] {
        [self.estimate_part(0, k), self.estimate_part(1, k)]
    }

    /// The imaginary part of [`Self::estimate`].
    #[inline(always)]
    pub fn estimate_im(&self) -> f64 {
        self.estimate_part(1, 0)
    }

    #[inline(always)]
    fn estimate_part(&self, part: usize, k: i64) -> f64 {
        let (mut top, mut unit) = (self.limbs.tops()[part] >> 1, self.exponent - 63);
        if top >> 53 == 0 && (self.len() > 1 || self.limbs.tops()[part] > 0) {
            (top, unit) = self.leading_bits(part);
        }
        let modulus = double::scaled(top as i64 as f64, unit + k);
        f64::from_bits(modulus.to_bits() | u64::from(self.negative[part]) << 63)
    }

    /// The leading 63 bits of a part, and the exponent of their unit.
    #[inline(never)]
    fn leading_bits(&self, part: usize) -> (Limb, i64) {
        let (limbs, mut top) = (self.limbs.parts()[part], [0]);
        let start = bit_length(limbs) - 63;
        extract(&mut top, limbs, start);
        (top[0], self.unit() + start)
    }

    /// The parts of the midpoint as normalised double-doubles, and a radius about them. The radius is infinite above 2^400,
    /// and holds the whole ball under 2^-400.
    pub fn double_doubles(&self) -> ([[f64; 2]; 2], f64) {
        if self.has_zero_midpoint() || self.exponent.abs() > 400 {
            let is_huge = self.exponent > 400 && !self.has_zero_midpoint();
            return ([[0.0; 2]; 2], if is_huge { f64::INFINITY } else { self.abs_upper().to_f64() });
        }
        // The cut to 104 bits moves each part by under one unit, and the rest is exact.
        let unit = self.exponent - 104;
        let parts = self.wrapped(unit).map(|part| {
            let upper = (part as i128 >> 52) as i64 as f64 * double::power_of_two(unit + 52);
            let lower = (part as i64 & ((1 << 52) - 1)) as f64 * double::power_of_two(unit);
            [upper + lower, lower - (upper + lower - upper)]
        });
        let cut = if self.has_bits_below(unit) { Upper::new(1.5, unit) } else { Upper::ZERO };
        (parts, if cut.is_zero() { self.radius() } else { self.radius() + cut }.to_f64())
    }

    /// The parts of the midpoint over 2^unit, cut towards 0, modulo 2^128.
    #[inline]
    pub fn wrapped(&self, unit: i64) -> [u128; 2] {
        [self.wrapped_part(0, unit), self.wrapped_part(1, unit)]
    }

    #[inline(always)]
    fn wrapped_part(&self, part: usize, unit: i64) -> u128 {
        let mut window = [0; 2];
        extract(&mut window, self.limbs.parts()[part], unit - self.unit());
        let modulus = u128::from(window[1]) << 64 | u128::from(window[0]);
        if self.negative[part] { modulus.wrapping_neg() } else { modulus }
    }

    /// The integer nearest to the real part of the midpoint, as an exact ball.
    pub fn nearest_integer(&self) -> Self {
        if self.exponent < 62 {
            let halves = self.limbs.tops()[0].unbounded_shr((63 - self.exponent).min(64) as u32) as i64;
            return Self::from_i64((halves + 1) / 2 * if self.negative[0] { -1 } else { 1 });
        }
        let (parts, negative) = ([self.limbs.parts()[0], &[]], [self.negative[0], false]);
        if self.unit() >= 0 {
            return Self::from_raw(Raw { parts, negative, unit: self.unit(), ulps: 0.0 }, usize::MAX);
        }
        with_scratch(self.exponent.max(0) as usize / 64 + 2, |halves| {
            extract(halves, parts[0], -1 - self.unit());
            add_limb(halves, 1);
            halves[0] &= !1;
            Self::from_raw(Raw { parts: [halves, &[]], negative, unit: -1, ulps: 0.0 }, usize::MAX)
        })
    }

    /// An exponent e such that both parts of the midpoint are below 2^e. It is the least unless both are 0.
    #[inline]
    pub fn size(&self) -> i64 {
        self.exponent
    }

    /// An exponent e such that both parts of the midpoint are multiples of 2^e.
    pub fn resolution(&self) -> i64 {
        self.unit()
    }

    /// The midpoint as two integers and the exponent of their unit.
    pub fn to_integers(&self) -> ([Integer; 2], i64) {
        let parts = self.limbs.parts();
        let signed =
            |j: usize| Integer::from_digits(parts[j], Order::Lsf) * if self.negative[j] { -1 } else { 1 };
        ([signed(0), signed(1)], self.unit())
    }
}
