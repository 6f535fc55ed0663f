//! Sums of powers of a small number, in fixed point.
//!
//! The rounding is bounded once for all. Let the number x have modulus at most 1/5, and let x and every power so
//! far be within E ulps, where E is at least twice the rounding of one product. Both factors of a product are under
//! 1/4, so it inherits less than E/2, and is within E again.

mod lanes;
mod long;
mod sequences;
mod short;
#[cfg(test)]
mod tests;

pub use sequences::{Exponents, Link};

use super::storage::by_length;
use super::{Ball, Bits, Upper};
use crate::kernel::product::short::SHORT_LIMBS;
use std::borrow::Cow;

/// A sum is 1 plus all the powers, each times the weight for its index modulo 4. The four weights are at most 1 in size, or
/// else two of them are 0 and the others, which are two apart, at most 2.
pub type Weights = [i8; 4];

/// Sums of distinct powers of x = root^(2^squarings). The ball `root` must lie within 0.665 of 0, and x within 0.199.
#[inline]
pub fn power_sums<const COUNT: usize>(
    (root, mut squarings): (&Ball, u32),
    chain: &[Link],
    weights: &[Weights; COUNT],
    precision: Bits,
) -> [Ball; COUNT] {
    // Short fractions can take the squarings too, once their parts are under 1/2. They would overstate a wide radius.
    let (mut x, is_narrow) = (Cow::Borrowed(root), root.is_within(8 - precision.0 as i64));
    while squarings > 0
        && (x.size() >= 0 || precision.limbs() > SHORT_LIMBS || !is_narrow && !root.is_exact())
    {
        (x, squarings) = (Cow::Owned(x.square(precision)), squarings - 1);
    }
    // Limbs below those of an inexact x gain nothing, and its radius in their ulps could overflow a double.
    let useful = if x.is_exact() { usize::MAX } else { x.unit().unsigned_abs().div_ceil(64) as usize };
    let len = precision.limbs().min(useful);
    by_length!(len, N => short::power_sums::<N, COUNT>((&x, squarings), chain, weights), _ => {
        let precision = precision.min(Bits::of_limbs(len) + 8);
        match lanes::digits(precision, chain.len()) {
            Some(digits) => lanes::power_sums(&x, chain, weights, digits, precision),
            None => long::power_sums(&x, chain, weights, len),
        }
    })
}

/// The weights for θ₃, θ₄ and θ₂/(2q^(1/4)), as sums over [`Exponents::QuarterSquares`].
pub const THETA_WEIGHTS: &[Weights; 3] = &[[2, 0, 2, 0], [-2, 0, 2, 0], [0, 1, 0, 1]];

/// [`power_sums`] over all of the exponents. `None` unless x is under 0.199.
#[inline]
pub fn infinite_sums<const COUNT: usize>(
    (mut root, mut squarings): (Ball, u32),
    exponents: Exponents,
    weights: &[Weights; COUNT],
    precision: Bits,
) -> Option<[Ball; COUNT]> {
    let mut size = root.abs_upper();
    while size > Upper::of(if squarings > 1 { 0.665 } else { 0.199 }) {
        squarings = squarings.checked_sub(1)?;
        root.square_assign(precision);
        size = root.abs_upper();
    }
    // An estimate of −log₂|x|, from a parabola through the mantissa, tells the first power that is left out.
    let bend = 0.346 * (size.mantissa() - 1.0) * (2.0 - size.mantissa());
    let gain = -(size.log2() + bend) * f64::from(1 << squarings);
    let count = (1..).find(|&index| gain * exponents.at(index) as f64 >= (precision.0 + 3) as f64)?;
    let mut sums = exponents
        .with_links(count as usize - 1, |chain| power_sums((&root, squarings), chain, weights, precision));
    // The rest is under a geometric series of ratio 1/5.
    let heaviest = weights.as_flattened().iter().fold(0, |heaviest, weight| weight.abs().max(heaviest));
    let tail = size.pow(exponents.at(count) << squarings) * Upper::of(1.25 * f64::from(heaviest));
    sums.iter_mut().for_each(|sum| sum.widen(tail, precision));
    Some(sums)
}

/// A bound in ulps on the error of each result, whose weights add up to at most `links` + 2.
fn sum_error(links: usize, x_error: f64, rounding: f64) -> f64 {
    (links + 2) as f64 * x_error.max(2.0 * super::normalise::CUT * rounding)
}

impl Ball {
    /// Writes the moduli of the parts of the midpoint as fractions. Returns how far, in ulps, they are from any point.
    #[inline(always)]
    fn write_fractions(&self, parts: [&mut [u64]; 2]) -> f64 {
        let unit = -64 * parts[0].len() as i64;
        for (out, part) in parts.into_iter().zip(self.limbs.parts()) {
            crate::kernel::limbs::extract(out, part, unit - self.unit());
        }
        self.distance_from_cut(unit)
    }

    /// How far, in units of 2^unit, the midpoint cut to such units is from any point.
    #[inline(always)]
    fn distance_from_cut(&self, unit: i64) -> f64 {
        self.radius().scaled(-unit).to_f64() * 1.001 + super::normalise::CUT
    }
}
