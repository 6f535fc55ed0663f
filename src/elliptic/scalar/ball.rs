//! Balls, which serve every precision and every size.

use super::Scalar;
use crate::ball::{Ball, Bits, Lower, Upper, constants};

impl Scalar for Ball {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const PLANE: Self = Self::PLANE;
    const HAS_LOGARITHM: bool = true;

    #[inline]
    fn integer(n: i128) -> Self {
        i64::try_from(n).map_or_else(|_| Self::from_gaussian(n, 0, 0), Self::from_i64)
    }

    #[inline]
    fn pi(precision: Bits) -> Self {
        constants::pi(precision)
    }

    #[inline]
    fn add(&self, other: &Self, precision: Bits) -> Self {
        self.add(other, precision)
    }

    #[inline]
    fn sub(&self, other: &Self, precision: Bits) -> Self {
        self.sub(other, precision)
    }

    #[inline]
    fn mul(&self, other: &Self, precision: Bits) -> Self {
        self.mul(other, precision)
    }

    #[inline]
    fn div(&self, other: &Self, precision: Bits) -> Self {
        self.div(other, precision)
    }

    #[inline]
    fn inverse(&self, precision: Bits) -> Self {
        self.inverse(precision)
    }

    #[inline]
    fn over(&self, n: u32, precision: Bits) -> Self {
        self.over(n.into(), precision)
    }

    #[inline]
    fn sqrt(&self, precision: Bits) -> Self {
        self.sqrt(precision)
    }

    #[inline]
    fn scaled(self, k: i64) -> Self {
        self.scaled(k)
    }

    #[inline]
    fn conjugate(self) -> Self {
        self.conjugate()
    }

    #[inline]
    fn widened(mut self, error: Upper, precision: Bits) -> Self {
        self.widen(error, precision);
        self
    }

    #[inline]
    fn abs_upper(&self) -> Upper {
        self.abs_upper()
    }

    #[inline]
    fn abs_lower(&self) -> Lower {
        self.abs_lower()
    }

    #[inline]
    fn real_lower(&self) -> Lower {
        if self.has_positive_part(0) { self.re().abs_lower() } else { Lower::ZERO }
    }

    #[inline]
    fn radius(&self) -> Upper {
        self.radius()
    }

    #[inline]
    fn polynomials<const K: usize>(&self, lists: [&[i128]; K], gain: i64, precision: Bits) -> [Self; K] {
        self.integer_polynomials(lists, gain, precision)
    }

    fn artanh_ratio(&self, precision: Bits) -> Option<Self> {
        let t = self.some_sqrt(precision)?;
        Some(artanh(&t, precision).div(&t, precision))
    }
}

/// artanh t for |t| < 1, to a precision relative to its own size. Then (1 + t)/(1 − t) has a positive real part.
pub fn artanh(t: &Ball, precision: Bits) -> Ball {
    if !t.abs_upper().is_below(Lower::ONE) {
        return Ball::PLANE;
    }
    let bits = precision + (2 - t.size()).clamp(0, precision.0 as i64) as u64;
    let quotient = Ball::ONE.add(t, bits).div(&Ball::ONE.sub(t, bits), bits);
    quotient.log_over_pi_i(bits).mul(&constants::pi(precision), precision).rotated(1).scaled(-1)
}
