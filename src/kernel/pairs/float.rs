//! Pairs with exponents and relative errors. They only multiply, so the errors only add up.

use super::digits::{
    BASE, CUT, DIGIT_BITS, Digit, Digits, MAX_DIGITS, by_length, gather, norms, on_vectors, settle, spread,
    store,
};
use super::product::{self, left, right, rounding};
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::double::{self, power_of_two};
use crate::kernel::limbs::Limb;

/// Between 2^52 and 2^53 the doubles are the integers. This is the middle.
pub(super) const TO_INTEGER: f64 = 1.5 * power_of_two(52);
/// A floor under bounds, which keeps them and their products clear of underflow.
pub(super) const TINY: f64 = power_of_two(-500);
/// The largest relative error that a pair may have when it is used. Up to here, exp(x) − 1 < 1.001x.
const MAX_ERROR: f64 = power_of_two(-12);

/// Which number of a pair stands in each half of an operand.
#[derive(Clone, Copy)]
pub struct Halves(pub [bool; 2]);

impl Halves {
    pub const KEPT: Self = Self([false, true]);

    /// The first number twice, or the second.
    #[inline]
    pub const fn both(second: bool) -> Self {
        Self([second; 2])
    }

    #[inline]
    pub const fn swapped_if(swap: bool) -> Self {
        Self([swap, !swap])
    }

    #[inline(always)]
    fn of<T: Copy>(self, values: &[T; 2]) -> [T; 2] {
        [values[usize::from(self.0[0])], values[usize::from(self.0[1])]]
    }

    #[inline(always)]
    fn load<V: Lanes>(self, digit: &Digit) -> V {
        let [[a, b], [c, d]] = self.of(&digit.0);
        V::load(&[a, b, c, d])
    }
}

/// The disc of `ulps` about two fractions of one length, times 2^exponent. The larger fraction is at least 1/2.
#[derive(Clone, Copy)]
pub struct Disc<'a> {
    pub parts: [&'a [Limb]; 2],
    pub negative: [bool; 2],
    pub exponent: i64,
    pub ulps: f64,
}

/// Two numbers m·2^exponent·exp(δ), where the mantissa m is settled, 1/4 ≤ |m| < 0.9996, and |δ| is at most `errors` ulps.
#[derive(Clone, Default)]
pub struct Pair {
    pub(super) digits: Digits,
    pub(super) exponents: [i64; 2],
    pub(super) errors: [f64; 2],
}

/// A pair in fixed point: bounds on the true moduli, and on the errors in ulps.
#[derive(Clone, Copy)]
pub(super) struct Bounds<V> {
    pub size: V,
    pub error: V,
}

/// An ulp of this length, or a little more.
#[inline(always)]
pub(super) fn ulp(len: usize) -> f64 {
    power_of_two((-((DIGIT_BITS * len) as i64)).max(double::exponent(TINY)))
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
        for k in 0..out.len() {
            out[k] = Halves::KEPT.load(&self.digits[k]);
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
        if let Some(Bounds { size, error }) = self.pair.to_fixed(digits, Halves::both(false), [0; 2]) {
            (self.out.size, self.out.error) = (gather(size)[0], gather(error)[0]);
            for k in 0..digits.len() {
                store(&mut self.out.digits[k], digits[k]);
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
    /// For a length from [`super::digits_for`], and exponents under 2^40.
    #[inline]
    pub fn new(discs: [Disc; 2], len: usize) -> Self {
        // A mantissa is half its fraction, so at least 1/4, and cutting it costs √2 ulps. A radius counts twice, and 1.001
        // covers the logarithm while the error is under `MAX_ERROR`.
        let error = |disc: &Disc| {
            let shift = (DIGIT_BITS * len) as i64 - 64 * disc.parts[0].len() as i64;
            double::scaled(2.002 * disc.ulps, shift.max(-500)) + 5.7
        };
        let mut pair = Self {
            digits: Digits::zeros(len),
            exponents: [discs[0].exponent + 1, discs[1].exponent + 1],
            errors: [error(&discs[0]), error(&discs[1])],
        };
        on_vectors(FromLimbs { digits: &mut pair.digits, discs: &discs });
        pair
    }

    #[inline]
    fn len(&self) -> usize {
        self.digits.len
    }

    /// The first number is under 2 to this power, and at least about a quarter of that.
    #[inline]
    pub fn exponent(&self) -> i64 {
        self.exponents[0]
    }

    /// The first number of this pair, and the second of another of the same length.
    #[inline]
    pub fn with_second_of(mut self, other: &Self) -> Self {
        assert_eq!(self.len(), other.len());
        (0..self.len()).for_each(|k| self.digits[k].0[1] = other.digits[k].0[1]);
        (self.exponents[1], self.errors[1]) = (other.exponents[1], other.errors[1]);
        self
    }

    /// Multiplies both numbers by −1.
    #[inline]
    pub fn negated(mut self) -> Self {
        (0..self.len()).for_each(|k| self.digits[k].0.as_flattened_mut().iter_mut().for_each(|x| *x = -*x));
        self
    }

    /// Multiplies by these halves of another pair, to at most `len` ≥ 1 digits.
    #[inline]
    pub fn mul_assign(&mut self, other: &Self, halves: Halves, len: usize) {
        on_vectors(Product { x: self, y: Some(other), halves, len });
    }

    #[inline]
    pub fn square_assign(&mut self) {
        on_vectors(Product { x: self, y: None, halves: Halves::KEPT, len: MAX_DIGITS });
    }

    /// The errors once the mantissas, which are at least 1/4, are cut to `len` digits.
    #[inline(always)]
    fn errors_at<V: Lanes>(&self, halves: Halves, len: usize) -> V {
        let (scale, cut) = if len < self.len() { (1.0 / BASE, 4.01 * CUT) } else { (1.0, 0.0) };
        let dropped = self.len().saturating_sub(len + 1);
        V::splat(cut).add_product(spread(halves.of(&self.errors)), V::splat(scale * ulp(dropped)))
    }

    /// Writes the settled digits of these halves over 2^`scales`. `None` if they are too short or too wide, or may reach 4.
    #[inline(always)]
    pub(super) fn to_fixed<V: Lanes>(
        &self,
        out: &mut [V],
        halves: Halves,
        scales: [i64; 2],
    ) -> Option<Bounds<V>> {
        let (len, [first, second]) = (out.len(), halves.of(&self.exponents));
        let error = self.errors_at::<V>(halves, len);
        // A number that is further down than this is under 2^-48 ulps either way.
        let deepest = (DIGIT_BITS * (len + 1)) as i64;
        let mut shifts = [(scales[0] - first).min(deepest), (scales[1] - second).min(deepest)];
        let is_narrow = error.at_most(V::splat(MAX_ERROR / ulp(len))).signs() == 15;
        if len > self.len() || shifts[0].min(shifts[1]) < -2 || !is_narrow {
            return None;
        }
        for k in 0..len {
            out[k] = halves.load(&self.digits[k]);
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

struct FromLimbs<'a> {
    digits: &'a mut Digits,
    discs: &'a [Disc<'a>; 2],
}

/// Limb j from the top of a fraction, as the bits of a double.
#[inline(always)]
fn limb(part: &[Limb], j: usize) -> f64 {
    f64::from_bits(if j < part.len() { part[part.len() - 1 - j] } else { 0 })
}

impl Job for FromLimbs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let [Disc { parts: [a, b], negative: [p, q], .. }, Disc { parts: [c, d], negative: [r, s], .. }] =
            *self.discs;
        let sign = |negative: bool| f64::from_bits(u64::from(negative) << 63);
        let (signs, integers) = (V::load(&[sign(p), sign(q), sign(r), sign(s)]), V::splat(power_of_two(52)));
        // The next digit starts `start` bits into `upper`. That is odd, as the fractions are halved.
        let (mut upper, mut lower) =
            (V::splat(0.0), V::load(&[limb(a, 0), limb(b, 0), limb(c, 0), limb(d, 0)]));
        let (mut start, mut j, mut rest) = (63, 0, V::splat(0.0));
        for k in 0..self.digits.len {
            if start >= 64 {
                (start, j) = (start - 64, j + 1);
                (upper, lower) = (lower, V::load(&[limb(a, j), limb(b, j), limb(c, j), limb(d, j)]));
            }
            let window =
                upper.shift_left(V::splat_word(start)).or(lower.shift_right(V::splat_word(64 - start)));
            let field = window.shift_right(V::splat_word(64 - DIGIT_BITS as u64));
            let mut two = [rest, field.or(integers).sub(integers).xor(signs)];
            if k > 0 {
                settle(&mut two);
                store(&mut self.digits[k - 1], two[0]);
            }
            (rest, start) = (two[1], start + DIGIT_BITS as u64);
            store(&mut self.digits[k], rest);
        }
    }
}

struct Product<'a> {
    x: &'a mut Pair,
    /// `None` stands for x.
    y: Option<&'a Pair>,
    halves: Halves,
    len: usize,
}

impl Job for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { x, y, halves, len } = self;
        let y = y.unwrap_or(x);
        let (len, [first, second]) = (len.min(x.len()).min(y.len()), halves.of(&y.exponents));
        let inherited = x.errors_at::<V>(Halves::KEPT, len).add(y.errors_at(halves, len));
        let (xs, ys) = (&x.digits, &y.digits);
        let scales: V = by_length!(len, N => {
            let (mut a, mut b) = ([V::splat(0.0); N], [V::splat(0.0); N]);
            for k in 0..N {
                (a[k], b[k]) = (Halves::KEPT.load(&xs[k]), halves.load(&ys[k]));
            }
            normalise(&mut x.digits, &mut product::short(&a, &b))
        }, _ => {
            // On the stack, these would slow the short products down.
            let (mut operands, mut out) = (vec![[V::splat(0.0); 2]; 2 * len], vec![V::splat(0.0); len]);
            let (a, b) = operands.split_at_mut(len);
            for k in 0..len {
                (a[k], b[k]) = (left(Halves::KEPT.load(&xs[k])), right(halves.load(&ys[k])));
            }
            product::long(&mut out, a, b);
            normalise(&mut x.digits, &mut out)
        });
        x.digits.len = len;
        // The product was at least 0.4997 over its scale. The factor covers the roundings of this sum.
        x.errors =
            gather(inherited.add_product(scales, V::splat(2.01 * rounding(len))).times(double::ROUND_UP));
        let [up_first, up_second] = gather(scales);
        x.exponents[0] += first - double::exponent(up_first);
        x.exponents[1] += second - double::exponent(up_second);
    }
}

/// Stores a product, times the powers of two that bring 1.001·|m|² into [1/4, 1). Returns those, which are from 1 to 16.
#[inline(always)]
fn normalise<V: Lanes>(out: &mut Digits, digits: &mut [V]) -> V {
    // For the biased exponent e of a norm, the power has the exponent (1022 − e)/2, rounded down.
    let complement = norms(digits[0]).times(1.001 / (BASE * BASE)).xor(V::splat_word(u64::MAX));
    let exponents = complement.add_words(V::splat(1.0)).shift_right(V::splat_word(53));
    let scales = exponents.shift_left(V::splat_word(52)).add_words(V::splat(1.0));
    for digit in digits.iter_mut() {
        *digit = digit.mul(scales);
    }
    settle(digits);

    for k in 0..digits.len() {
        store(&mut out[k], digits[k]);
    }
    scales
}
