//! From pairs to fixed point.

use super::digits::{
    BASE, CUT, DIGIT_BITS, Digits, MAX_DIGITS, TO_INTEGER, by_length, gather, join, norms, on_vectors,
    settle, spread, store, ulp,
};
use super::float::Pair;
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::double::power_of_two;

/// The largest relative error that a pair may have when it is used. Up to here, exp(x) − 1 < 1.001x.
const MAX_ERROR: f64 = power_of_two(-12);

/// A pair in fixed point: bounds on the true moduli, and on the errors in ulps.
#[derive(Clone, Copy)]
pub(super) struct Bounds<V> {
    pub size: V,
    pub error: V,
}

/// The first number of a pair in fixed point, in both halves. Many rows can share it.
#[derive(Clone)]
pub struct Fixed {
    digits: Digits,
    size: f64,
    error: f64,
}

impl Fixed {
    /// `None` if the number is too wide, or may reach 1/2.
    #[inline]
    pub fn new(pair: &Pair) -> Option<Self> {
        let mut fixed = Self { digits: Digits::zeros(pair.len()), size: f64::INFINITY, error: 0.0 };
        on_vectors(ToFixed { out: &mut fixed, pair });
        (fixed.size < 0.5).then_some(fixed)
    }

    /// Writes the leading digits. `None` if there are too few.
    #[inline(always)]
    pub(super) fn leading<V: Lanes>(&self, out: &mut [V]) -> Option<Bounds<V>> {
        let dropped = self.digits.len.checked_sub(out.len())?;
        for (k, digit) in out.iter_mut().enumerate() {
            *digit = join(self.digits[k].0[0], self.digits[k].0[1]);
        }
        let error = self.error * ulp(dropped) + if dropped > 0 { CUT } else { 0.0 };
        Some(Bounds { size: V::splat(self.size), error: V::splat(error) })
    }
}

struct ToFixed<'a> {
    out: &'a mut Fixed,
    pair: &'a Pair,
}

impl ToFixed<'_> {
    #[inline(always)]
    fn through<V: Lanes>(self, digits: &mut [V]) {
        if let Some(Bounds { size, error }) = self.pair.to_fixed(digits, false, 0) {
            (self.out.size, self.out.error) = (gather(size)[0], gather(error)[0]);
            for (k, &digit) in digits.iter().enumerate() {
                store(&mut self.out.digits[k], digit);
            }
        }
    }
}

impl Job for ToFixed<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (len, zero) = (self.pair.len(), V::splat(0.0));
        by_length!(len, N => self.through(&mut [zero; N]), _ => self.through(&mut [zero; MAX_DIGITS][..len]));
    }
}

impl Pair {
    /// Writes the settled digits of both numbers, or twice of the first, over 2^`scale`. `None` if they are too short or too wide, or may reach 4.
    #[inline(always)]
    pub(super) fn to_fixed<V: Lanes>(&self, out: &mut [V], both: bool, scale: i64) -> Option<Bounds<V>> {
        let (len, first, second) = (out.len(), self.exponents[0], self.exponents[usize::from(both)]);
        let error: V = spread([self.error_at(0, len), self.error_at(usize::from(both), len)]);
        // A number that is further down than this is under 2^-48 ulps either way.
        let deepest = (DIGIT_BITS * (len + 1)) as i64;
        let mut shifts = [(scale - first).min(deepest), (scale - second).min(deepest)];
        let is_narrow = error.at_most(V::splat(MAX_ERROR / ulp(len))).signs() == 15;
        if len > self.len() || shifts[0].min(shifts[1]) < -2 || !is_narrow {
            return None;
        }
        for (k, digit) in out.iter_mut().enumerate() {
            *digit = self.digit(k, both);
        }
        let weights = [power_of_two(-shifts[0].min(400)), power_of_two(-shifts[1].min(400))];
        // The first digit gives the modulus to 2^-45, and δ changes it by under 1.001·`MAX_ERROR`.
        let size = norms(out[0]).sqrt().mul(spread::<V>(weights).times((1.0 + 2.0 * MAX_ERROR) / BASE));
        loop {
            let steps = [shifts[0].min(DIGIT_BITS as i64), shifts[1].min(DIGIT_BITS as i64)];
            shift_down(out, spread([power_of_two(-steps[0]), power_of_two(-steps[1])]));
            shifts = [shifts[0] - steps[0], shifts[1] - steps[1]];
            if shifts == [0, 0] {
                break;
            }
        }
        settle(out);
        // A shift up rounds each part by 1/16 ulp. One down costs 1/32, and at least halves what the earlier ones have left.
        Some(Bounds { size, error: V::splat(0.1).add_product(size, error.times(1.001)) })
    }
}

/// Multiplies by powers of two between 1/B and 4. Each digit passes its fraction to the next.
#[inline(always)]
fn shift_down<V: Lanes>(digits: &mut [V], factors: V) {
    let (last, mut passed) = (digits.len() - 1, V::splat(-0.0));
    for digit in &mut digits[..last] {
        let whole = V::splat(TO_INTEGER).add_product(*digit, factors).sub(V::splat(TO_INTEGER));
        let fraction = whole.negated().add_product(*digit, factors);
        (*digit, passed) = (whole.add(passed), fraction.times(BASE));
    }
    digits[last] = passed.add_product(digits[last], factors);
}
