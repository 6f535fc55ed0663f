//! A ball that enters several long products, or a product whose leading bits are known.

use super::mul::product_length;
use super::normalise::{CUT, Raw};
use super::{Ball, Bits, Upper};
use crate::kernel::limbs::with_scratch;
use crate::kernel::product::{Prepared, with_prepared};

/// A residual is about the radius of a factor, which is under 2^90 ulps, times the other factor.
const RESIDUAL_LIMBS: usize = 3;

/// Any operands are valid. Only those that it was prepared for are faster than plain products.
pub struct Multiplier<'a> {
    pub ball: &'a Ball,
    prepared: Option<&'a Prepared<'a>>,
}

impl Ball {
    /// Prepares for products with balls of this many limbs, up to this precision.
    pub(super) fn for_products<T>(
        &self,
        partner: usize,
        precision: Bits,
        work: impl FnOnce(&Multiplier) -> T,
    ) -> T {
        with_prepared(self.parts(), [partner, self.len() + partner, precision.limbs()], |prepared| {
            work(&Multiplier { ball: self, prepared })
        })
    }

    /// Prepares for residuals with balls of this many limbs, and for products that are no longer than those.
    pub(super) fn for_residuals<T>(&self, partner: usize, work: impl FnOnce(&Multiplier) -> T) -> T {
        let span = self.len().max(partner) + RESIDUAL_LIMBS;
        with_prepared(self.parts(), [partner, span, 0], |prepared| work(&Multiplier { ball: self, prepared }))
    }
}

impl Multiplier<'_> {
    pub fn mul(&self, other: &Ball, precision: Bits) -> Ball {
        let quick = self.prepared.filter(|_| other.is_finite()).and_then(|prepared| {
            let (mut product, len) = (Ball::ZERO, product_length(self.ball, other, precision));
            with_scratch(2 * (len + 1), |scratch| {
                let (re, im) = scratch.split_at_mut(len + 1);
                let outcome = prepared.mul_high(re, im, other.parts())?;
                product.store(Raw::of_product([re, im], [self.ball, other], outcome), len);
                Some(product)
            })
        });
        quick.unwrap_or_else(|| self.ball.mul(other, precision))
    }

    /// The product of the two midpoints, less `near`. Some point of `near` must be within `distance` of that product.
    /// The `precision` is that of the product.
    pub fn residual(&self, other: &Ball, near: &Ball, distance: Upper, precision: Bits) -> Ball {
        let (unit, is_square) = (self.ball.unit() + other.unit(), std::ptr::eq(self.ball, other));
        let quick = self.prepared.and_then(|prepared| {
            let (len, cut) = (prepared.residual_limbs(), Upper::new(CUT, unit));
            if distance + near.radius() + cut >= Upper::power_of_two(unit + 64 * (len as i64 - 1) - 2) {
                return None;
            }
            with_scratch(2 * len, |scratch| {
                let (re, im) = scratch.split_at_mut(len);
                let partner = (!is_square).then(|| other.parts());
                let negative = prepared.residual([re, im], partner, near.parts(), unit - near.unit())?;
                let ulps = if near.has_bits_below(unit) { CUT } else { 0.0 };
                let mut residual = Ball::from_raw(Raw { parts: [re, im], negative, unit, ulps }, len);
                residual.widen(near.radius(), precision);
                Some(residual)
            })
        });
        quick.unwrap_or_else(|| {
            let mut residual = self.ball.clone().midpoint();
            match is_square {
                true => residual.square_assign(precision),
                false => residual.mul_assign(&other.clone().midpoint(), precision),
            }
            residual.sub_assign(near, precision);
            residual
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::{Integer, ops::Pow};

    fn gaussian(re: u32, im: u32) -> Ball {
        let part = |base: u32| Ball::from_integer(&Integer::from(base).pow(9000).keep_bits(64 * 100));
        part(re).sub(&part(im).rotated(1), Bits::EXACT)
    }

    /// The offsets run from under the last bit of the product to far above what the short transform can tell.
    #[test]
    fn a_residual_holds_the_difference_of_any_size() {
        let (x, y) = (gaussian(3, 5), gaussian(7, 11));
        let (product, unit) = (x.mul(&y, Bits::EXACT), x.unit() + y.unit());
        x.for_residuals(y.len(), |x| {
            assert!(x.prepared.is_some());
            for size in (-10..64 * 200).step_by(31) {
                let offset = Ball::from_f64(0.9, -0.7, Bits::EXACT).scaled(unit + size);
                let near = product.sub(&offset, Bits::EXACT);
                let residual = x.residual(&y, &near, offset.abs_upper(), Bits::EXACT);
                let error = residual.clone().midpoint().sub(&offset, Bits::EXACT);
                assert!(
                    error.abs_upper() <= residual.radius() && residual.radius().exponent() < unit + 2,
                    "{size}"
                );
            }
        });
    }
}
