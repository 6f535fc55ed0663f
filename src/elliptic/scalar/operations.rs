//! What an iteration may do with its numbers.

use crate::ball::{Bits, Lower, Upper};

/// A disc, whose operations enclose their results for every choice of points. They mean what those of [`Ball`] do.
pub trait Scalar: Clone {
    const ZERO: Self;
    const ONE: Self;
    /// The disc that says nothing.
    const PLANE: Self;
    /// Whether [`Self::artanh_ratio`] gives anything.
    const HAS_LOGARITHM: bool = false;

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
        lists.map(|coefficients| self.horner(coefficients, precision))
    }

    #[inline]
    fn horner(&self, coefficients: &[i128], precision: Bits) -> Self {
        let mut terms = coefficients.iter().rev().map(|&c| Self::integer(c));
        let highest = terms.next().unwrap_or(Self::ZERO);
        terms.fold(highest, |sum, term| sum.mul(self, precision).add(&term, precision))
    }

    /// The bits that are worth finding of a result no more accurate than this disc. They steer the cost only.
    #[inline]
    fn useful_bits(&self, precision: Bits) -> i64 {
        (self.abs_upper().exponent() / 2 - self.radius().exponent() / 2 + 3)
            .saturating_mul(2)
            .clamp(8, precision.0.max(8) as i64)
    }
}
