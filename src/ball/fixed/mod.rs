//! Sums of powers of a small number, in fixed point.
//!
//! The rounding is bounded once for all. Let the number x have modulus at most 1/5, and let x and every power so
//! far be within E ulps, where E is at least twice the rounding of one product. Both factors of a product are under
//! 1/4, so it inherits less than E/2, and is within E again.

mod lanes;
mod long;
mod short;
#[cfg(test)]
mod tests;

use super::storage::by_length;
use super::{Ball, Bits};

/// The next power: that of index `first`, squared if `squared`, times that of index `second`. Index 0 is x itself.
#[derive(Clone, Copy)]
pub struct Link {
    pub first: u32,
    pub second: u32,
    pub squared: bool,
}

/// With s_j the sum of the powers whose index is j modulo 4: 1 + 2(s₂ + s₀), 1 + 2(s₂ − s₀) and 1 + s₁ + s₃.
///
/// The powers must be distinct, and the ball `x` must lie within 0.199 of 0.
#[inline]
pub fn power_sums(x: &Ball, chain: &[Link], precision: Bits) -> [Ball; 3] {
    // Limbs below those of an inexact x gain nothing, and its radius in their ulps could overflow a double.
    let useful = if x.is_exact() { usize::MAX } else { x.unit().unsigned_abs().div_ceil(64) as usize };
    let len = precision.limbs().min(useful);
    by_length!(len, N => short::power_sums::<N>(x, chain), _ => {
        let precision = precision.min(Bits::of_limbs(len) + 8);
        match lanes::digits(precision, chain.len()) {
            Some(digits) => lanes::power_sums(x, chain, digits, precision),
            None => long::power_sums(x, chain, len),
        }
    })
}

/// A bound in ulps on the error of each result. Neither parity has more than (`links` + 2)/2 powers.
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
