//! exp(πi·(x + iy)) in lanes.
//!
//! In double-doubles it is an entry of each table, times a Taylor polynomial. The high halves of the entries and of the small
//! remainders are multiples of 2^-26, so the term of first order is exact. All that is rounded is under 6·10⁻⁶ of the result.
//! In doubles, longer polynomials are faster than the tables.

use super::{Complex, Twofold};
use crate::kernel::arch::Lanes;
use crate::kernel::double::{ROUNDOFF, power_of_two};
use crate::kernel::exp_tables::{MODULI, PHASES};
use std::f64::consts::{LN_2, PI};

/// The largest |x|. Its low part is then at most 2^-27.
pub const MAX_PHASE: f64 = power_of_two(26);
/// The largest |y|. The result is then within 2^±907, so its low parts do not underflow.
pub const MAX_HEIGHT: f64 = 200.0;

/// The relative error of the result and of its inverse, in double-doubles or in doubles. `docs/internals/doubles.md` adds it up.
pub const fn exp_error(precise: bool) -> f64 {
    if precise { power_of_two(-66) } else { 32.0 * ROUNDOFF }
}

/// Adding this rounds a double to an integer, and leaves that in the low bits.
pub const TO_INTEGER: f64 = 1.5 * power_of_two(52);
const TO_GRID: f64 = 1.5 * power_of_two(26);
/// (log 2)/256π and 1/π. Their first parts have 33 bits, so a product with a number of 18 bits is exact.
const HEIGHT_STEP: [f64; 2] = [0.0008618578131063259, -1.0030633966316656e-14];
const ONE_OVER_PI: [f64; 2] = [0.3183098862064071, -2.261642842446697e-11];

/// 1/n! for n from 0 on.
const INVERSE_FACTORIALS: [f64; 21] = {
    let (mut table, mut factorial, mut n) = ([1.0; 21], 1.0, 1);
    while n < table.len() {
        // These factorials are exact.
        factorial *= n as f64;
        (table[n], n) = (1.0 / factorial, n + 1);
    }
    table
};

/// A modulus times a number on the unit circle. Unless they are `PRECISE`, their low parts are 0.
#[derive(Clone, Copy)]
pub struct Exponential<V, const PRECISE: bool> {
    modulus: Twofold<V>,
    phase: Complex<Twofold<V>>,
}

impl<V: Lanes, const PRECISE: bool> Exponential<V, PRECISE> {
    /// For normalised x and y within the limits. Any other lane gives some double.
    #[inline(always)]
    pub fn new(x: Twofold<V>, y: Twofold<V>) -> Self {
        Self::several(&[x], &[y])[0]
    }

    /// [`Self::new`] for several vectors. Their short chains of operations follow each other, so the processor overlaps them.
    #[inline(always)]
    pub fn several<const N: usize>(x: &[Twofold<V>; N], y: &[Twofold<V>; N]) -> [Self; N] {
        let mut all = [Self { modulus: x[0], phase: [x[0]; 2] }; N];
        for j in 0..N {
            all[j].modulus = if PRECISE { Self::modulus(y[j]) } else { Self::plain_modulus(y[j]) };
        }
        for j in 0..N {
            all[j].phase = if PRECISE { Self::phase(x[j]) } else { Self::plain_phase(x[j]) };
        }
        all
    }

    /// The value, normalised.
    #[inline(always)]
    pub fn value(self) -> Complex<Twofold<V>> {
        [Self::product(self.phase[0], self.modulus), Self::product(self.phase[1], self.modulus)]
    }

    /// Its inverse, normalised.
    #[inline(always)]
    pub fn inverse(self) -> Complex<Twofold<V>> {
        let modulus =
            if PRECISE { self.modulus.inverse() } else { Twofold::of(V::splat(1.0).div(self.modulus.hi)) };
        Self { modulus, phase: [self.phase[0], self.phase[1].flipped(V::splat(-0.0))] }.value()
    }

    #[inline(always)]
    fn product(a: Twofold<V>, b: Twofold<V>) -> Twofold<V> {
        if PRECISE { a.mul(b).normalised() } else { Twofold::of(a.hi.mul(b.hi)) }
    }

    /// exp(−πy) = 2^−n·exp(a), with |a| < 0.347.
    #[inline(always)]
    fn plain_modulus(y: Twofold<V>) -> Twofold<V> {
        let bias = V::splat(TO_INTEGER + 1023.0);
        let biased = bias.sub_product(y.hi, V::splat(PI / LN_2));
        let n = bias.sub(biased);
        let high = V::splat(0.0).sub(y.hi).add_product(n, V::splat(256.0 * HEIGHT_STEP[0]));
        let a = high.sub(y.lo.sub_product(n, V::splat(256.0 * HEIGHT_STEP[1]))).times(PI);
        Twofold::of(a.horner(&INVERSE_FACTORIALS[..13]).mul(biased.shift_left(V::splat_word(52))))
    }

    /// exp(πix) = (−1)^k·exp(iv), with |v| ≤ π/2.
    #[inline(always)]
    fn plain_phase(x: Twofold<V>) -> Complex<Twofold<V>> {
        let shifted = x.hi.add(V::splat(TO_INTEGER));
        let v = x.hi.sub(shifted.sub(V::splat(TO_INTEGER))).add(x.lo).times(PI);
        let (square, signs) = (v.mul(v).negated(), shifted.shift_left(V::splat_word(63)));
        let (mut cos, mut sin) = (V::splat(INVERSE_FACTORIALS[20]), V::splat(INVERSE_FACTORIALS[19]));
        for k in (0..10).rev() {
            cos = V::splat(INVERSE_FACTORIALS[2 * k]).add_product(cos, square);
            if k > 0 {
                sin = V::splat(INVERSE_FACTORIALS[2 * k - 1]).add_product(sin, square);
            }
        }
        [Twofold::of(cos.xor(signs)), Twofold::of(sin.mul(v.xor(signs)))]
    }

    /// π·(a + b) for |a| < 2^-9 and |b| ≤ 2^-27, as a multiple of 2^-26 and a rest.
    #[inline(always)]
    fn times_pi(a: V, b: V) -> (V, V) {
        let upper = V::splat(TO_GRID).add_product(a, V::splat(PI)).sub(V::splat(TO_GRID));
        let left = a.sub_product(upper, V::splat(ONE_OVER_PI[0]));
        (upper, left.add(b.sub_product(upper, V::splat(ONE_OVER_PI[1]))).times(PI))
    }

    /// exp(−πy) = 2^(−n/256)·exp(a), with |a| < 0.00136.
    #[inline(always)]
    pub fn modulus(y: Twofold<V>) -> Twofold<V> {
        let shifted = V::splat(TO_INTEGER).add_product(y.hi, V::splat(256.0 * PI / LN_2));
        let n = shifted.sub(V::splat(TO_INTEGER));
        let (upper, lower) =
            Self::times_pi(n.times(HEIGHT_STEP[0]).sub(y.hi), n.times(HEIGHT_STEP[1]).sub(y.lo));
        let a = upper.add(lower);
        let series = [1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
        let rest = lower.add_product(a.mul(a), a.horner(&series));

        let [j0, j1, j2, j3] = shifted.to_array();
        let (j0, j1, j2, j3) = (modulus_row(j0), modulus_row(j1), modulus_row(j2), modulus_row(j3));
        let (high, low) = (V::load(&[j0[0], j1[0], j2[0], j3[0]]), V::load(&[j0[1], j1[1], j2[1], j3[1]]));
        // The biased exponent of 2^−⌊n/256⌋ is 1024 plus the complement of ⌊n/256⌋.
        let field = V::splat_word(0xfff << 52);
        let scale = shifted.shift_left(V::splat_word(44)).and(field).xor(field);
        let scale = scale.add_words(V::splat_word(1024 << 52));
        let tail = low.add_product(low, upper).add_product(high.add(low), rest);
        Twofold::sum(high.add_product(high, upper), tail).scaled(scale)
    }

    /// exp(πix) = exp(πik/512)·exp(iv), with |v| < 0.00307.
    #[inline(always)]
    pub fn phase(x: Twofold<V>) -> Complex<Twofold<V>> {
        let shifted = V::splat(TO_INTEGER).add_product(x.hi, V::splat(512.0));
        let k = shifted.sub(V::splat(TO_INTEGER));
        let (upper, lower) = Self::times_pi(x.hi.sub_product(k, V::splat(1.0 / 512.0)), x.lo);
        let v = upper.add(lower);
        let square = v.mul(v);
        let cos = square.mul(square.horner(&[-1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0]));
        let series = square.horner(&[-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0]);
        let sin = lower.add_product(v.mul(square), series);

        let [k0, k1, k2, k3] = shifted.to_array();
        let [re_high, im_high, re_low, im_low]: [V; 4] =
            V::transpose([phase_row(k0), phase_row(k1), phase_row(k2), phase_row(k3)]);
        let (re, im) = (re_high.add(re_low), im_high.add(im_low));
        // The table holds half of the circle, and bit 9 of k tells which half.
        let signs = shifted.shift_left(V::splat_word(54)).and(V::splat(-0.0));
        let re_tail = re_low.sub_product(im_low, upper).sub_product(im, sin).add_product(re, cos);
        let im_tail = im_low.add_product(re_low, upper).add_product(re, sin).add_product(im, cos);
        [
            Twofold { hi: re_high.sub_product(im_high, upper), lo: re_tail }.flipped(signs),
            Twofold { hi: im_high.add_product(re_high, upper), lo: im_tail }.flipped(signs),
        ]
    }
}

#[inline(always)]
fn modulus_row(shifted: f64) -> &'static [f64; 2] {
    &MODULI[shifted.to_bits() as usize % MODULI.len()]
}

#[inline(always)]
fn phase_row<V: Lanes>(shifted: f64) -> V {
    V::load(&PHASES[shifted.to_bits() as usize % PHASES.len()])
}
