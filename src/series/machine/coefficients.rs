//! The entries of z and τ as exponents for the vector kernels.

use crate::ball::Ball;
use crate::kernel::double::power_of_two;
use crate::kernel::terms::Exponent;

/// π/log 2 in units of 2^-125, to within 2 of them.
const PI_OVER_LN_2: u128 = 0x9109_1822_daef_5ce2_9cc6_7416_0372_5c06;

/// Converts coefficients, and keeps a bound on what their errors do to a term.
#[derive(Default)]
pub struct Coefficients {
    /// The largest [`Ball::size`], and the largest radius.
    size: i64,
    radius: f64,
}

impl Coefficients {
    /// The exponent of exp(πi·x/2^halvings).
    #[inline(always)]
    pub fn exponent(&mut self, x: &Ball, halvings: i64) -> Exponent {
        if !x.is_exact() {
            self.radius = self.radius.max(x.radius().to_f64());
        } else if x.is_zero() {
            return Exponent::default();
        }
        self.size = self.size.max(x.size());
        let [(re, re_negative), (im, im_negative)] = x.leading_fractions();
        // A number of units of 2^unit, in those of an exponent.
        let units = |x: u128, negative: bool, unit: i64| {
            let shift = unit - halvings - Exponent::UNIT;
            let x = if shift < 0 { x >> (-shift).min(127) } else { x << shift.min(127) };
            if negative { x.wrapping_neg() } else { x }
        };
        Exponent::new(
            units(high_product(im, PI_OVER_LN_2), im_negative, x.size() - 125),
            units(re, re_negative, x.size() - 129),
        )
    }

    /// How far a term may be from its true value, as a share of its modulus, if Σ|m_j| ≤ `norm`. `None` if that is too far.
    #[inline]
    pub fn drift(&self, norm: i64) -> Option<f64> {
        // The decay is off by under 6 units of 2^(size − 125): 0.6 from the fraction, 2 from the constant and 3 from the
        // product. The phase is off by 1/16 of one. The last shift costs each a unit of 2^-88, which is such a unit for a size
        // of 37. So the logarithm of the factor is off by under 7·log 2 + (17/16)·2π < 16 units, and by π times the radius.
        let error = power_of_two(self.size.clamp(37, 125) - 121) + 4.0 * self.radius;
        // An exponent is a sum of at most this many coefficients. The margins above cover exp(δ) − 1 ≤ 1.002·δ.
        let weight = (1 + norm) as f64 * (1 + norm) as f64;
        (weight <= Exponent::MAX_WEIGHT && error * weight <= power_of_two(-8)).then_some(error * weight)
    }
}

/// x·y/2^128, less than 3 too low.
#[inline(always)]
fn high_product(x: u128, y: u128) -> u128 {
    let (x_high, x_low, y_high, y_low) = (x >> 64, x as u64 as u128, y >> 64, y as u64 as u128);
    x_high * y_high + ((x_high * y_low) >> 64) + ((x_low * y_high) >> 64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::{Float, float::Constant};

    #[test]
    fn the_constant_is_pi_over_log_2() {
        let value = Float::with_val(300, Constant::Pi) / Float::with_val(300, Constant::Log2);
        assert!(((value << 125u32) - PI_OVER_LN_2).abs() < 2);
    }
}
