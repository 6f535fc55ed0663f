//! Products and powers.

use super::normalise::{CUT, Raw, ShortRaw};
use super::storage::by_length;
use super::{Ball, Bits};
use crate::kernel::double::{ROUND_UP, power_of_two};
use crate::kernel::limbs::{Limb, with_scratch};
use crate::kernel::product::short::{self, leading};
use crate::kernel::product::{Outcome, complex_mul_high, complex_square_high};
use std::hint::select_unpredictable;

impl Ball {
    #[inline]
    pub fn mul(&self, other: &Self, precision: Bits) -> Self {
        let mut product = Self::ZERO;
        product.set_product(Some(self), Some(other), precision);
        product
    }

    #[inline]
    pub fn square(&self, precision: Bits) -> Self {
        self.mul(self, precision)
    }

    #[inline]
    pub fn mul_assign(&mut self, other: &Self, precision: Bits) {
        self.set_product(None, Some(other), precision);
    }

    #[inline]
    pub fn square_assign(&mut self, precision: Bits) {
        self.set_product(None, None, precision);
    }

    pub fn pow(&self, n: u64, precision: Bits) -> Self {
        let Some(top) = n.checked_ilog2() else { return Self::ONE };
        let mut power = self.clone();
        for bit in (0..top).rev() {
            power.square_assign(precision);
            if n >> bit & 1 == 1 {
                power.mul_assign(self, precision);
            }
        }
        power
    }

    /// At least the radius in ulps of a midpoint of `len` limbs, which an inexact ball must not be shorter than.
    #[inline(always)]
    pub(super) fn ulps_at(&self, len: usize) -> f64 {
        self.ulps * power_of_two(-64 * self.len().saturating_sub(len).min(6) as i64)
    }

    /// Sets `self` to `x·y`. `None` stands for `self`.
    pub fn set_product(&mut self, x: Option<&Self>, y: Option<&Self>, precision: Bits) {
        let (first, second) = (x.unwrap_or(self), y.unwrap_or(self));
        if first.is_zero() && second.is_finite() || second.is_zero() && first.is_finite() {
            return self.clone_from(&Self::ZERO);
        }
        let len = product_length(first, second, precision);
        by_length!(len, N => self.short_product::<N>(x, y), _ => self.long_product(len, x, y));
    }

    #[inline(never)]
    fn short_product<const N: usize>(&mut self, x: Option<&Self>, y: Option<&Self>) {
        let (x, y) = (x.unwrap_or(self), y.unwrap_or(self));
        let ([a, b], [c, d]) = (x.limbs.windows(), y.limbs.windows());
        let moduli = [x.fraction_modulus(1), y.fraction_modulus(1)];
        // With an odd number of minus signs, it is the imaginary part that is a difference, of a·d and b·c.
        let swap = (x.negative[0] != x.negative[1]) != (y.negative[0] != y.negative[1]);
        let (c, d) = (select_unpredictable(swap, d, c), select_unpredictable(swap, c, d));
        // Cutting an operand to N limbs moves it by √2 ulps, and the other has modulus under √2: together that is 4 ulps in
        // modulus, which 3 more in each part cover.
        let error = if x.len() + y.len() <= N { 0 } else { short::complex_error(N) + 3 };
        let (unit, ulps) = product_radius([x, y], moduli, N, error);
        let (difference, flipped, sum) = if std::ptr::eq(x, y) {
            short::complex_square::<N>([leading(a), leading(b)])
        } else {
            short::complex_mul([leading(a), leading(b)], [leading(c), leading(d)])
        };
        let negative = [
            x.negative[0] ^ y.negative[0] ^ (flipped & !swap),
            x.negative[0] ^ y.negative[1] ^ (flipped & swap),
        ];
        self.store_short(ShortRaw { parts: [(difference, 0), sum], swap, negative, unit, ulps });
    }

    #[inline(never)]
    fn long_product(&mut self, len: usize, x: Option<&Self>, y: Option<&Self>) {
        with_scratch(2 * (len + 1), |scratch| {
            let (x, y) = (x.unwrap_or(self), y.unwrap_or(self));
            let (re, im) = scratch.split_at_mut(len + 1);
            let outcome = if std::ptr::eq(x, y) {
                complex_square_high(re, im, x.parts())
            } else {
                complex_mul_high(re, im, x.parts(), y.parts())
            };
            self.store(Raw::of_product([re, im], [x, y], outcome), len);
        });
    }
}

impl<'a> Raw<'a> {
    /// The product of two balls, from the product of their fractions.
    #[inline(always)]
    pub(super) fn of_product(parts: [&'a [Limb]; 2], factors: [&Ball; 2], outcome: Outcome) -> Self {
        let moduli = [factors[0].fraction_modulus(1), factors[1].fraction_modulus(1)];
        let (unit, ulps) = product_radius(factors, moduli, parts[0].len() - 1, outcome.error);
        Self { parts, negative: outcome.negative, unit, ulps }
    }
}

/// The limbs worth computing: no more than an inexact operand has, nor than the exact product and its carry.
#[inline(always)]
pub(super) fn product_length(x: &Ball, y: &Ball, precision: Bits) -> usize {
    let useful = |ball: &Ball| if ball.is_exact() { x.len() + y.len() + 1 } else { ball.len() };
    precision.limbs().min(useful(x)).min(useful(y))
}

/// The unit of a product of `len` limbs, and its radius |x|·s + |y|·r + r·s + rounding in those units, where r
/// and s are the radii of x and y, and each part of the midpoint is within `error` units. The `moduli` bound
/// those of the two fractions.
#[inline(always)]
fn product_radius([x, y]: [&Ball; 2], moduli: [f64; 2], len: usize, error: u64) -> (i64, f64) {
    let x_modulus = moduli[0] + x.radius_as_fraction();
    let ulps = x_modulus * y.ulps_at(len) + moduli[1] * x.ulps_at(len) + CUT * error as i64 as f64;
    (x.exponent + y.exponent - 64 * len as i64, ulps * ROUND_UP)
}
