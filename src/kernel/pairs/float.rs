//! Pairs with exponents and relative errors. They only multiply, so the errors only add up.

use super::digits::{
    BASE, CUT, DIGIT_BITS, Digits, MAX_DIGITS, by_length, gather, join, norms, on_vectors, settle, spread,
    store, ulp,
};
use super::product::{self, left, right, rounding};
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::double::{self, power_of_two};
use crate::kernel::limbs::Limb;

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

/// One number of a pair, as a factor.
#[derive(Clone, Copy)]
pub struct Half<'a> {
    pair: Option<&'a Pair>,
    second: bool,
}

impl Half<'_> {
    /// The two numbers of the pair that is being multiplied.
    pub const OWN: [Self; 2] = [Self { pair: None, second: false }, Self { pair: None, second: true }];
}

impl Pair {
    /// For a length from [`super::digits_for`], and exponents under 2^40.
    #[inline]
    pub fn new(discs: [Disc; 2], len: usize) -> Self {
        // A mantissa is half its fraction, so at least 1/4, and cutting it costs √2 ulps. A radius counts twice, and 1.001
        // covers the logarithm while the error is under 2^-10, as it must be when the pair is used.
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
    pub(super) fn len(&self) -> usize {
        self.digits.len
    }

    /// The first number is under 2 to this power, and at least about a quarter of that.
    #[inline]
    pub fn exponent(&self) -> i64 {
        self.exponents[0]
    }

    /// The first number, or the second.
    #[inline]
    pub fn half(&self, second: bool) -> Half<'_> {
        Half { pair: Some(self), second }
    }

    /// Both numbers, perhaps in the other order.
    #[inline]
    pub fn halves(&self, swap: bool) -> [Half<'_>; 2] {
        [self.half(swap), self.half(!swap)]
    }

    /// Replaces the second number by one from a pair of the same length.
    #[inline]
    pub fn set_second(&mut self, other: &Self, second: bool) {
        assert_eq!(self.len(), other.len());
        let j = usize::from(second);
        (0..self.len()).for_each(|k| self.digits[k].0[1] = other.digits[k].0[j]);
        (self.exponents[1], self.errors[1]) = (other.exponents[j], other.errors[j]);
    }

    /// Multiplies each number by its factor, to at most `len` ≥ 1 digits.
    #[inline]
    pub fn mul_assign(&mut self, factors: [Half; 2], len: usize) {
        on_vectors(Product { x: self, factors: &factors, len });
    }

    /// The error of one number once its mantissa, which is at least 1/4, is cut to at most `len` digits.
    #[inline(always)]
    pub(super) fn error_at(&self, j: usize, len: usize) -> f64 {
        if len < self.len() { self.errors[j] * ulp(self.len() - len) + 4.01 * CUT } else { self.errors[j] }
    }

    /// A digit of both numbers, or twice that of the first.
    #[inline(always)]
    pub(super) fn digit<V: Lanes>(&self, k: usize, both: bool) -> V {
        join(self.digits[k].0[0], self.digits[k].0[usize::from(both)])
    }

    #[inline]
    pub fn square_assign(&mut self) {
        self.mul_assign(Half::OWN, MAX_DIGITS);
    }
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
    factors: &'a [Half<'a>; 2],
    len: usize,
}

impl Job for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { x, factors: [first, second], len } = self;
        let (y, i) = (first.pair.unwrap_or(x), usize::from(first.second));
        let (z, j) = (second.pair.unwrap_or(x), usize::from(second.second));
        let (len, first, second) =
            (len.min(x.len()).min(y.len()).min(z.len()), y.exponents[i], z.exponents[j]);
        let inherited: V =
            spread([x.error_at(0, len) + y.error_at(i, len), x.error_at(1, len) + z.error_at(j, len)]);
        let scales: V = by_length!(len, N => {
            let (mut a, mut b) = ([V::splat(0.0); N], [V::splat(0.0); N]);
            for k in 0..N {
                (a[k], b[k]) = (x.digit(k, true), join(y.digits[k].0[i], z.digits[k].0[j]));
            }
            normalise(&mut x.digits, &mut product::short(&a, &b))
        }, _ => {
            // On the stack, these would slow the short products down.
            let (mut operands, mut out) = (vec![[V::splat(0.0); 2]; 2 * len], vec![V::splat(0.0); len]);
            let (a, b) = operands.split_at_mut(len);
            for k in 0..len {
                (a[k], b[k]) = (left(x.digit(k, true)), right(join(y.digits[k].0[i], z.digits[k].0[j])));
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
