//! Real intervals with a midpoint of five limbs, for precisions up to 300 bits.
//!
//! They spare the imaginary part, the choice of a length and the wide exponent of a ball. The radius is a plain double, and
//! one that is infinite or NaN says nothing.

use super::Scalar;
use crate::ball::{Ball, Bits, Lower, Upper, constants};
use crate::kernel::double::{ROUND_DOWN, ROUND_UP, power_of_two};
use crate::kernel::dyadic::Dyadic;
use crate::kernel::limbs::{Limb, add_signed, extract, funnel};
use crate::kernel::product::short::{mul_high, shifted};
use crate::kernel::scalar::{divide, fraction_quotient, fraction_root};

const LIMBS: usize = 5;
const BITS: i64 = 64 * LIMBS as i64;
/// A product of two fractions is at least 1/4 and errs by under 6 ulps, which is 24·2^-320 of itself. The other operations
/// err by less, of their result or of their larger term.
const ROUNDING: f64 = power_of_two(5 - BITS);
/// Midpoints stay within 2^±this, so that the product of two sizes is a normal double.
const RANGE: i64 = 500;
/// Every result gains this radius, which covers a midpoint that is flushed to 0 and a bound that underflows.
const FLOOR: f64 = power_of_two(-RANGE);

/// The number ±0.`limbs` × 2^exponent, whose top bit is set unless it is 0.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    limbs: [Limb; LIMBS],
    exponent: i64,
    negative: bool,
    /// The modulus of the midpoint, cut to 53 bits.
    size: f64,
    radius: f64,
}

impl Interval {
    /// The number in the ball must be real.
    pub fn from_ball(ball: &Ball) -> Self {
        let mut limbs = [0; LIMBS];
        let part = ball.real_limbs();
        extract(&mut limbs, part.limbs, 64 * part.limbs.len() as i64 - BITS);
        let cut = Upper::power_of_two(part.exponent - BITS);
        let radius = if ball.is_zero() { Upper::ZERO } else { ball.radius() + cut };
        Self::new(limbs, part.exponent, part.negative, radius.to_f64())
    }

    pub fn to_ball(self) -> Ball {
        let part = Dyadic { limbs: &self.limbs, exponent: self.exponent, negative: self.negative };
        Ball::around_real(part, Upper::of(self.radius))
    }

    /// Whether the radius is under 2^-bits times the midpoint.
    pub fn is_accurate(&self, bits: i64) -> bool {
        self.radius <= self.size * power_of_two(-bits)
    }

    /// From any fraction. The radius may be a few roundings too small.
    #[inline(always)]
    fn new(mut limbs: [Limb; LIMBS], mut exponent: i64, negative: bool, radius: f64) -> Self {
        let radius = (radius + FLOOR) * ROUND_UP;
        while limbs[LIMBS - 1] == 0 && exponent > -RANGE {
            (limbs, exponent) = ([0, limbs[0], limbs[1], limbs[2], limbs[3]], exponent - 64);
        }
        let shift = limbs[LIMBS - 1].leading_zeros();
        let (limbs, exponent) = (shifted(&limbs, shift).0, exponent - i64::from(shift));
        match exponent {
            _ if exponent <= -RANGE => Self { radius, ..Self::ZERO },
            RANGE.. => Self::PLANE,
            _ => {
                let size = (limbs[LIMBS - 1] >> 11) as i64 as f64 * power_of_two(exponent - 53);
                Self { limbs, exponent, negative, size, radius }
            }
        }
    }

    /// From a fraction with an integer part of 0 or 1, without its last bit.
    #[inline(always)]
    fn with_carry(limbs: &[Limb], carry: Limb, exponent: i64, negative: bool, radius: f64) -> Self {
        let halved =
            std::array::from_fn(|j| funnel(if j + 1 < LIMBS { limbs[j + 1] } else { carry }, limbs[j], 1));
        Self::new(halved, exponent + 1, negative, radius)
    }

    #[inline(always)]
    fn add_or_sub(&self, other: &Self, subtract: bool) -> Self {
        let radius = self.radius + other.radius + ROUNDING * (self.size + other.size);
        let (first, second) = ((self, self.negative), (other, other.negative != subtract));
        let ((large, large_sign), (small, small_sign)) =
            if self.exponent >= other.exponent { (first, second) } else { (second, first) };
        let gap = (large.exponent - small.exponent) as u64;
        let (limbs, top) = shifted(&small.limbs, gap.wrapping_neg() as u32);
        let mut padded = [0; 2 * LIMBS + 1];
        padded[..LIMBS].copy_from_slice(&limbs);
        padded[LIMBS] = top;
        let (mut sum, start) = (large.limbs, gap.div_ceil(64).min(LIMBS as u64 + 1) as usize);
        let (carry, negative) = add_signed(&mut sum, &padded[start..][..LIMBS], [large_sign, small_sign]);
        Self::with_carry(&sum, carry, large.exponent, negative, radius)
    }

    /// At most the least modulus, or else negative or NaN.
    #[inline(always)]
    fn least(&self) -> f64 {
        (self.size - self.radius) * ROUND_DOWN
    }
}

/// The fractions 1/n, each under one ulp too small, after a shift that sets their top bit.
static RECIPROCALS: [[Limb; LIMBS]; 128] = {
    let (mut table, mut n) = ([[0; LIMBS]; 128], 2usize);
    while n < table.len() {
        let (mut rest, mut j) = (1u128 << (n - 1).ilog2(), LIMBS);
        while j > 0 {
            j -= 1;
            (table[n][j], rest) = (((rest << 64) / n as u128) as Limb, (rest << 64) % n as u128);
        }
        n += 1;
    }
    table
};

impl Scalar for Interval {
    const ZERO: Self =
        Self { limbs: [0; LIMBS], exponent: -2 * RANGE, negative: false, size: 0.0, radius: 0.0 };
    const ONE: Self = Self { limbs: [0, 0, 0, 0, 1 << 63], exponent: 1, size: 1.0, ..Self::ZERO };
    const PLANE: Self = Self { radius: f64::INFINITY, ..Self::ZERO };

    #[inline]
    fn integer(n: i128) -> Self {
        Self::new([0, 0, 0, n.unsigned_abs() as Limb, (n.unsigned_abs() >> 64) as Limb], 128, n < 0, 0.0)
    }

    fn pi(_: Bits) -> Self {
        Self::from_ball(&constants::pi(Bits::of_limbs(LIMBS)))
    }

    fn add(&self, other: &Self, _: Bits) -> Self {
        self.add_or_sub(other, false)
    }

    fn sub(&self, other: &Self, _: Bits) -> Self {
        self.add_or_sub(other, true)
    }

    fn mul(&self, other: &Self, _: Bits) -> Self {
        let radius =
            (self.size + self.radius) * other.radius + other.size * (self.radius + ROUNDING * self.size);
        Self::new(
            mul_high(&self.limbs, &other.limbs),
            self.exponent + other.exponent,
            self.negative != other.negative,
            radius,
        )
    }

    /// Moving x by r and y by s moves x/y by at most (r + s·|x/y|)/(|y| − s).
    fn div(&self, other: &Self, _: Bits) -> Self {
        let (least, size, mut limbs) = (other.least(), self.size / other.size, [0; LIMBS + 1]);
        if least.is_nan() || least <= 0.0 {
            return Self::PLANE;
        }
        fraction_quotient(&mut limbs, &self.limbs, &other.limbs);
        let radius = (self.radius + other.radius * size) / least + ROUNDING * size;
        Self::with_carry(
            &limbs,
            limbs[LIMBS],
            self.exponent - other.exponent,
            self.negative != other.negative,
            radius,
        )
    }

    fn inverse(&self, precision: Bits) -> Self {
        Self::ONE.div(self, precision)
    }

    /// A tabulated reciprocal is at least 1/2, so it adds an ulp to the 6 of the product.
    fn over(&self, n: u32, _: Bits) -> Self {
        let radius = (self.radius + ROUNDING * self.size) / f64::from(n);
        if let Some(reciprocal) = RECIPROCALS.get(n as usize).filter(|_| n > 1) {
            let exponent = self.exponent - i64::from((n - 1).ilog2());
            return Self::new(mul_high(&self.limbs, reciprocal), exponent, self.negative, radius);
        }
        let mut limbs = self.limbs;
        divide(&mut limbs, n.into());
        Self::new(limbs, self.exponent, self.negative, radius + ROUNDING * self.size)
    }

    /// Moving x by r moves its root by at most r/(2√(x − r)).
    fn sqrt(&self, _: Bits) -> Self {
        let (least, halve, mut limbs) = (self.least(), self.exponent & 1, [0; LIMBS]);
        if self.negative || least.is_nan() || least <= 0.0 {
            return Self::PLANE;
        }
        fraction_root(&mut limbs, &self.limbs, halve == 1);
        let radius = (self.radius + ROUNDING * self.size) / (2.0 * least.sqrt());
        Self::new(limbs, (self.exponent + halve) / 2, false, radius)
    }

    /// If 0 ≤ x < 1/32 and the c_k from k = 1 on have one sign and are under 2^47, Horner's rule takes those in fixed
    /// point. A step errs by under 7 ulps, one of them for the cut of x, so the sum errs by under 7·32/31.
    fn polynomials<const K: usize>(&self, lists: [&[i128]; K], _: i64, precision: Bits) -> [Self; K] {
        let (mut x, reach) = ([0; LIMBS], (self.size + self.radius) * ROUND_UP);
        extract(&mut x, &self.limbs, -self.exponent);
        lists.map(|coefficients| {
            let Some((&first, rest @ [second, ..])) = coefficients.split_first() else {
                return self.horner(coefficients, precision);
            };
            let fits = |&c: &i128| c.unsigned_abs() >> 47 == 0 && (c < 0) == (*second < 0);
            if self.negative || reach.is_nan() || reach >= 1.0 / 32.0 || !rest.iter().all(fits) {
                return self.horner(coefficients, precision);
            }
            let (mut sum, mut value, mut slope) = ([0; LIMBS], 0.0, 0.0);
            for c in rest.iter().rev().map(|c| c.unsigned_abs() as i64) {
                sum = mul_high(&sum, &x);
                sum[LIMBS - 1] += (c as Limb) << 16;
                (value, slope) = ((value * reach + c as f64) * ROUND_UP, (slope * reach + value) * ROUND_UP);
            }
            let sum = Self::new(sum, 48, *second < 0, 7.3 * power_of_two(48 - BITS) + slope * self.radius);
            sum.mul(self, precision).add(&Self::integer(first), precision)
        })
    }

    #[inline]
    fn scaled(self, k: i64) -> Self {
        if k.abs() > 400 {
            return Self::PLANE;
        }
        let (exponent, radius) = (self.exponent + k, self.radius * power_of_two(k));
        match exponent.abs() < RANGE - 1 && self.size > 0.0 {
            true => Self {
                exponent,
                size: self.size * power_of_two(k),
                radius: (radius + FLOOR) * ROUND_UP,
                ..self
            },
            false => Self::new(self.limbs, exponent, self.negative, radius),
        }
    }

    #[inline]
    fn conjugate(self) -> Self {
        self
    }

    #[inline]
    fn widened(self, error: Upper, _: Bits) -> Self {
        Self { radius: (self.radius + error.to_f64()) * ROUND_UP, ..self }
    }

    #[inline]
    fn abs_upper(&self) -> Upper {
        Upper::of((self.size + self.radius) * ROUND_UP)
    }

    #[inline]
    fn abs_lower(&self) -> Lower {
        Lower::of(self.least().max(0.0))
    }

    #[inline]
    fn real_lower(&self) -> Lower {
        if self.negative { Lower::ZERO } else { self.abs_lower() }
    }

    #[inline]
    fn radius(&self) -> Upper {
        Upper::of(self.radius)
    }

    #[inline]
    fn useful_bits(&self, precision: Bits) -> i64 {
        precision.0.max(8) as i64
    }
}
