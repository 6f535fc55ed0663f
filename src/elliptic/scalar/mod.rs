//! The arithmetic that the iterations need, on balls or on the far quicker discs of double-doubles.

mod twofold;

pub use twofold::{Complex, Real, quickly};

use crate::ball::{Ball, Bits, Lower, Upper, constants};

/// A disc, whose operations enclose their results for every choice of points. They mean what those of [`Ball`] do.
pub trait Scalar: Clone {
    const ZERO: Self;
    const ONE: Self;
    /// The disc that says nothing.
    const PLANE: Self;

    fn integer(n: i128) -> Self;
    fn pi(precision: Bits) -> Self;
    fn add(&self, other: &Self, precision: Bits) -> Self;
    fn sub(&self, other: &Self, precision: Bits) -> Self;
    fn mul(&self, other: &Self, precision: Bits) -> Self;
    fn div(&self, other: &Self, precision: Bits) -> Self;
    fn inverse(&self, precision: Bits) -> Self;
    /// The quotient by a small positive integer.
    fn over(&self, n: u32, precision: Bits) -> Self;
    /// The principal root. If the disc may touch the cut, the result holds both roots.
    fn sqrt(&self, precision: Bits) -> Self;
    fn scaled(self, k: i64) -> Self;
    fn conjugate(self) -> Self;
    fn widened(self, error: Upper, precision: Bits) -> Self;
    fn abs_upper(&self) -> Upper;
    fn abs_lower(&self) -> Lower;
    /// A bound under the real part of every point, or 0.
    fn real_lower(&self) -> Lower;
    fn radius(&self) -> Upper;

    /// artanh(t)/t from t², for |t| ≤ 1/2, if there is a logarithm to take it from.
    fn artanh_ratio(&self, _precision: Bits) -> Option<Self> {
        None
    }

    #[inline]
    fn square(&self, precision: Bits) -> Self {
        self.mul(self, precision)
    }

    #[inline]
    fn times(&self, n: i128, precision: Bits) -> Self {
        self.mul(&Self::integer(n), precision)
    }

    /// Σ c_k·x^k for each list of coefficients, where term k is under 2^(−k·`gain`).
    #[inline]
    fn polynomials<const K: usize>(&self, lists: [&[i128]; K], _gain: i64, precision: Bits) -> [Self; K] {
        lists.map(|coefficients| {
            let mut terms = coefficients.iter().rev().map(|&c| Self::integer(c));
            let highest = terms.next().unwrap_or(Self::ZERO);
            terms.fold(highest, |sum, term| sum.mul(self, precision).add(&term, precision))
        })
    }

    /// The bits that are worth finding of a result no more accurate than this disc. They steer the cost only.
    #[inline]
    fn useful_bits(&self, precision: Bits) -> i64 {
        (self.abs_upper().exponent().saturating_sub(self.radius().exponent()) / 2 * 2 + 6)
            .clamp(8, precision.0.max(8) as i64)
    }
}

impl Scalar for Ball {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const PLANE: Self = Self::PLANE;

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
