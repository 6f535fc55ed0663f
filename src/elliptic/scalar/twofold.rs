//! Discs about double-doubles, for precisions up to 90 bits. `docs/internals/integrals.md` derives the bounds.
//!
//! An overflow leaves a radius that is infinite or NaN, and both say nothing.

use super::Scalar;
use crate::ball::{Ball, Bits, Lower, Upper};

use crate::kernel::double::{self, ROUND_DOWN, ROUND_UP, power_of_two};

/// 32u². A real sum errs by under 4u² of its terms, a real product by under 9u², and a complex one by under 13u².
const ROUNDING: f64 = power_of_two(-101);
/// Every product gains this radius, which covers whatever underflows in it.
const FLOOR: f64 = power_of_two(-500);
/// 8u. A complex product or quotient in plain doubles, of the high parts alone, errs by less.
const PLAIN_ROUNDING: f64 = power_of_two(-50);

/// A sum of two doubles, of which the first is the rounded sum.
#[derive(Clone, Copy, Debug)]
struct Pair(f64, f64);

impl Pair {
    const ZERO: Self = Self(0.0, 0.0);

    /// a + b exactly, by Knuth's algorithm.
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let (sum, taken) = (a + b, (a + b) - a);
        Self(sum, (a - (sum - taken)) + (b - taken))
    }

    /// a·b exactly, by Dekker's algorithm.
    #[inline(always)]
    fn product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let spread = x * 134_217_729.0;
            let high = spread - (spread - x);
            (high, x - high)
        };
        let (product, (a, a_low), (b, b_low)) = (a * b, halves(a), halves(b));
        Self(product, a * b - product + a * b_low + a_low * b + a_low * b_low)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self(-self.0, -self.1)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self(high, low) = Self::product(self.0, other.0);
        let low = low + (self.0 * other.1 + self.1 * other.0);
        Self(high + low, low - ((high + low) - high))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Disc<const COMPLEX: bool> {
    re: Pair,
    /// Always 0 unless `COMPLEX`.
    im: Pair,
    radius: f64,
}

pub type Real = Disc<false>;
pub type Complex = Disc<true>;

impl<const COMPLEX: bool> Disc<COMPLEX> {
    #[inline(always)]
    const fn exact([re, im]: [f64; 2]) -> Self {
        Self { re: Pair(re, 0.0), im: Pair(im, 0.0), radius: 0.0 }
    }

    /// If this type is real, the number in the ball must be.
    #[inline(always)]
    pub fn from_ball(ball: &Ball) -> Self {
        let ([re, im], radius) = ball.double_doubles();
        Self { re: Pair(re[0], re[1]), im: if COMPLEX { Pair(im[0], im[1]) } else { Pair::ZERO }, radius }
    }

    #[inline(always)]
    pub fn to_ball(self) -> Ball {
        Ball::around_long_doubles([[self.re.0, self.re.1], [self.im.0, self.im.1]], self.radius)
    }

    /// Whether the radius is under 2^-bits times the midpoint, and that is in the range of [`Self::to_ball`].
    #[inline(always)]
    pub fn is_accurate(&self, bits: i64) -> bool {
        self.radius <= self.size() * power_of_two(-bits) && double::exponent(self.size()).abs() < 400
    }

    /// At least the modulus of the midpoint, up to a few roundings.
    #[inline(always)]
    fn size(&self) -> f64 {
        if COMPLEX { self.re.0.abs() + self.im.0.abs() } else { self.re.0.abs() }
    }

    /// The modulus of the midpoint, up to a few roundings. Where a square underflows it is too small.
    #[inline(always)]
    fn modulus(&self) -> f64 {
        if COMPLEX { (self.re.0 * self.re.0 + self.im.0 * self.im.0).sqrt() } else { self.re.0.abs() }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { re: self.re.negated(), im: if COMPLEX { self.im.negated() } else { Pair::ZERO }, ..self }
    }

    /// A rough 1/x in plain doubles, within 4u of that of the high parts.
    #[inline(always)]
    fn rough_inverse([re, im]: [f64; 2]) -> [f64; 2] {
        let scale = 1.0 / if COMPLEX { re * re + im * im } else { re };
        if COMPLEX { [re * scale, -im * scale] } else { [scale, 0.0] }
    }

    /// start + residual·slope, where the product is taken in plain doubles and the whole may be off by `error`.
    #[inline(always)]
    fn newton_step(start: [f64; 2], residual: &Self, slope: [f64; 2], error: f64) -> Self {
        let ([a, b], [c, d]) = ([residual.re.0, residual.im.0], slope);
        let drift = (residual.radius + 2.0 * PLAIN_ROUNDING * residual.size()) * Self::exact(slope).size();
        Self {
            re: Pair::sum(start[0], if COMPLEX { a * c - b * d } else { a * c }),
            im: if COMPLEX { Pair::sum(start[1], a * d + b * c) } else { Pair::ZERO },
            radius: (drift + error + FLOOR) * ROUND_UP,
        }
    }
}

impl Real {
    /// The working precision for [`Self::to_short_ball`].
    pub const FOR_A_DOUBLE: Bits = Bits(60);

    #[inline(always)]
    pub fn of(x: f64) -> Self {
        Self::exact([x, 0.0])
    }

    /// A ball of one limb with 56 right bits, if there is one. Its cut adds under 2^-60 to the radius.
    #[inline(always)]
    pub fn to_short_ball(self) -> Option<Ball> {
        let is_fit = self.is_accurate(57) && double::exponent(self.size()).abs() < 300;
        is_fit.then(|| {
            Ball::around_double_doubles([[self.re.0, self.re.1], [0.0; 2]], self.radius.max(FLOOR), 0)
        })
    }
}

impl<const COMPLEX: bool> Scalar for Disc<COMPLEX> {
    const ZERO: Self = Self::exact([0.0; 2]);
    const ONE: Self = Self::exact([1.0, 0.0]);
    const PLANE: Self = Self { radius: f64::INFINITY, ..Self::ZERO };

    #[inline(always)]
    fn integer(n: i128) -> Self {
        let x =
            if n.unsigned_abs() >> 53 == 0 { return Self::exact([n as i64 as f64, 0.0]) } else { n as f64 };
        Self { radius: x.abs() * f64::EPSILON, ..Self::exact([x, 0.0]) }
    }

    #[inline(always)]
    fn pi(_: Bits) -> Self {
        Self { re: Pair(std::f64::consts::PI, 1.224_646_799_147_353_2e-16), im: Pair::ZERO, radius: ROUNDING }
    }

    #[inline(always)]
    fn add(&self, other: &Self, _: Bits) -> Self {
        Self {
            re: self.re.add(other.re),
            im: if COMPLEX { self.im.add(other.im) } else { Pair::ZERO },
            radius: (self.radius + other.radius + ROUNDING * (self.size() + other.size())) * ROUND_UP,
        }
    }

    #[inline(always)]
    fn sub(&self, other: &Self, precision: Bits) -> Self {
        self.add(&other.negated(), precision)
    }

    #[inline]
    fn mul(&self, other: &Self, _: Bits) -> Self {
        let (x, y, re) = (self.size(), other.size(), self.re.mul(other.re));
        Self {
            re: if COMPLEX { re.add(self.im.mul(other.im).negated()) } else { re },
            im: if COMPLEX { self.re.mul(other.im).add(self.im.mul(other.re)) } else { Pair::ZERO },
            radius: ((x + self.radius) * other.radius + y * self.radius + ROUNDING * (x * y) + FLOOR)
                * ROUND_UP,
        }
    }

    #[inline]
    fn div(&self, other: &Self, precision: Bits) -> Self {
        self.mul(&other.inverse(precision), precision)
    }

    /// For any q, 1/x = q/(1 − r) with r = 1 − q·x. That is within 2|q|·|r|² of q + q·r if |r| ≤ 1/2.
    #[inline]
    fn inverse(&self, precision: Bits) -> Self {
        let start = Self::rough_inverse([self.re.0, self.im.0]);
        let residual = Self::ONE.sub(&Self::exact(start).mul(self, precision), precision);
        let r = residual.size() + residual.radius;
        if r <= 0.25 {
            Self::newton_step(start, &residual, start, 2.0 * Self::exact(start).size() * r * r)
        } else {
            Self::PLANE
        }
    }

    /// The pair for 1/n errs by under 3u², so the product by under 12u².
    #[inline]
    fn over(&self, n: u32, _: Bits) -> Self {
        let (n, q) = (f64::from(n), 1.0 / f64::from(n));
        let Pair(high, low) = Pair::product(q, n);
        let inverse = Pair(q, (1.0 - high - low) * q);
        Self {
            re: self.re.mul(inverse),
            im: if COMPLEX { self.im.mul(inverse) } else { Pair::ZERO },
            radius: ((self.radius + ROUNDING * self.size()) * q + FLOOR) * ROUND_UP,
        }
    }

    /// For any s, a root of x is s·√(1 + δ) with δ = (x − s²)/s². That is within |s|·|δ|²/4 of s + s·δ/2 if |δ| ≤ 1/2.
    #[inline]
    fn sqrt(&self, precision: Bits) -> Self {
        let (re, im) = (self.re.0, self.im.0);
        let start = if COMPLEX {
            let larger = (0.5 * (self.modulus() + re.abs())).sqrt();
            let smaller = 0.5 * im / larger;
            if re >= 0.0 { [larger, smaller] } else { [smaller.abs(), larger.copysign(im)] }
        } else {
            [re.sqrt(), 0.0]
        };
        let (s, inverse) = (Self::exact(start), Self::rough_inverse(start));
        let (residual, steepness) = (self.sub(&s.square(precision), precision), Self::exact(inverse).size());
        let delta = (residual.size() + residual.radius) * steepness * steepness;
        let error = 0.26 * s.size() * delta * delta;
        let root = Self::newton_step(start, &residual, inverse.map(|part| 0.5 * part), error);
        if delta <= 0.25 && root.re.0 * ROUND_DOWN > root.radius { root } else { Self::PLANE }
    }

    /// If x is real and small, the terms from x² on are summed in plain doubles. Their sum Q errs by under (3n + 1)u of the
    /// sum of their moduli for n terms, and moves with x by at most its derivative times the radius.
    #[inline]
    fn polynomials<const K: usize>(&self, lists: [&[i128]; K], gain: i64, precision: Bits) -> [Self; K] {
        lists.map(|coefficients| match coefficients {
            [first, second, rest @ ..]
                if !COMPLEX && 2 * gain + 48 >= precision.0 as i64 && rest.len() <= 10 =>
            {
                let (x, reach) = (self.re.0, self.size() + self.radius);
                let (mut sum, mut mass, mut slope) = (0.0, 0.0, 0.0);
                for c in rest.iter().rev().map(|&c| i64::try_from(c).map_or(f64::NAN, |c| c as f64)) {
                    (sum, mass, slope) =
                        ((sum + c) * x, (mass + c.abs()) * reach, slope * reach + (mass + c.abs()));
                }
                let radius = (32.0 * double::ROUNDOFF * mass + 1.01 * slope * self.radius + FLOOR) * ROUND_UP;
                let inner =
                    Self { radius, ..Self::exact([sum, 0.0]) }.add(&Self::integer(*second), precision);
                inner.mul(self, precision).add(&Self::integer(*first), precision)
            }
            _ => self.horner(coefficients, precision),
        })
    }

    #[inline(always)]
    fn scaled(self, k: i64) -> Self {
        if k.abs() > 400 {
            return Self::PLANE;
        }
        let scale = |Pair(high, low)| Pair(high * power_of_two(k), low * power_of_two(k));
        let im = if COMPLEX { scale(self.im) } else { Pair::ZERO };
        Self { re: scale(self.re), im, radius: (self.radius * power_of_two(k) + FLOOR) * ROUND_UP }
    }

    #[inline(always)]
    fn conjugate(self) -> Self {
        Self { im: if COMPLEX { self.im.negated() } else { Pair::ZERO }, ..self }
    }

    #[inline(always)]
    fn widened(self, error: Upper, _: Bits) -> Self {
        Self { radius: (self.radius + error.to_f64()) * ROUND_UP, ..self }
    }

    #[inline(always)]
    fn abs_upper(&self) -> Upper {
        Upper::of((self.modulus() + self.radius + FLOOR) * ROUND_UP)
    }

    #[inline(always)]
    fn abs_lower(&self) -> Lower {
        Lower::of(((self.modulus() * ROUND_DOWN - self.radius - FLOOR) * ROUND_DOWN).max(0.0))
    }

    #[inline(always)]
    fn real_lower(&self) -> Lower {
        Lower::of(((self.re.0 * ROUND_DOWN - self.radius) * ROUND_DOWN).max(0.0))
    }

    #[inline(always)]
    fn radius(&self) -> Upper {
        Upper::of(self.radius)
    }

    #[inline(always)]
    fn useful_bits(&self, precision: Bits) -> i64 {
        precision.0.max(8) as i64
    }
}
