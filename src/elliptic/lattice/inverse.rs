//! The inverse of ℘: z = R_F(w − e₁, w − e₂, w − e₃), at which ℘′ is −2·√(w − e₁)·√(w − e₂)·√(w − e₃).

use super::basis::{combination, nearest_point};
use super::prepared::{Body, Periodic, Prepared};
use super::{Data, Lattice};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::landen::Landen;
use crate::elliptic::{Number, carlson};
use crate::error::{Error, Result};
use crate::theta::Estimate;

/// Up to here R_F runs on double-doubles. Above, it only picks a preimage from the levels that the lattice keeps.
const LIFTED_FROM: Bits = Bits(90);
const GUIDE_BITS: Bits = Bits(20);

impl Lattice {
    /// With a rough value of ℘′, the result is −z if ℘′(−z) is nearer to that than ℘′(z).
    pub fn inverse(
        &self,
        data: &impl Data,
        w: &Number,
        slope: Option<[f64; 2]>,
        precision: Bits,
    ) -> Result<Estimate> {
        let bits = precision + Landen::guard(precision);
        let prepared = self.prepared(data, bits)?;
        let differences = prepared.roots().values.each_ref().map(|root| w.difference(root, bits));
        if differences.iter().filter(|x| x.is_zero()).count() > 1 {
            return Err(Error::Domain("w is a multiple root, where the inverse of p has a pole".into()));
        }
        let integral = |bits| carlson::rf(&differences[0], &differences[1], &differences[2], bits);
        let lifted = match &prepared.body {
            Body::Periodic(body) if bits > LIFTED_FROM => {
                body.lift(integral(GUIDE_BITS)?, &differences[2].ball, bits)
            }
            _ => None,
        };
        let mut z =
            lifted.filter(|z| z.ball.accuracy() > precision.0 as i64).map_or_else(|| integral(bits), Ok)?;
        // Conjugation permutes the differences, and away from its cuts it commutes with R_F.
        let is_off_cut = |x: &Number| {
            x.is_zero()
                || x.ball.has_positive_part(0)
                || x.ball.has_positive_part(1)
                || x.ball.has_negative_part(1)
        };
        z.vanishing[1] |= prepared.symmetry.mirrors[0] && w.is_real() && differences.iter().all(is_off_cut);

        if let Some([re, im]) = slope {
            let conjugate = Number::new(Ball::from_f64(re, -im, Bits::EXACT));
            let attempt =
                |bits| is_opposed(&differences, &conjugate, bits, || prepared.is_aligned(w, &conjugate));
            match attempt(Bits(50)).or_else(|| attempt(bits)) {
                Some(is_opposed) => z = z.rotated(2 * u32::from(is_opposed)),
                None => z.ball = Ball::around_zero(z.ball.abs_upper()),
            }
        }
        Ok(z.into_estimate(Lower::ZERO))
    }
}

impl Periodic {
    /// The z in `guide` at which ℘ − e₃ is x. `None` unless the guide holds just one such z.
    fn lift(&self, guide: Number, x: &Ball, precision: Bits) -> Option<Number> {
        self.tau.is_finite().then_some(())?;
        let (preimage, rough) = (self.landen.preimage(x.clone(), precision)?, Bits(50));
        let (target, periods) =
            (guide.ball.mul(&self.landen.frequency, rough), [Ball::ONE, self.tau.clone()]);
        let height = self.tau.im().abs_lower();
        // The lattice point that may lie between the guide and ±preimage. A miss this short can be no other than 0.
        let offset = |subtract: bool| {
            let gap = target.add_or_sub(&preimage, subtract, rough);
            let point = combination(nearest_point(&gap, &periods).each_ref(), periods.each_ref());
            let miss = gap.sub(&point, rough);
            (miss.re().abs_upper() < Upper::ONE && miss.im().abs_upper().is_below(height))
                .then(|| miss.may_vanish().then_some(point))
        };
        let z = match (offset(true)?, offset(false)?) {
            (Some(point), None) => point.add(&preimage, precision),
            (None, Some(point)) => point.sub(&preimage, precision),
            _ => return None,
        };
        Some(Number { ball: z.mul(&self.periods[0], precision), ..guide })
    }
}

impl Prepared {
    /// Whether ℘′·factor is proved to lie on an axis where ℘ = w. Its square is (4w³ − g₂w − g₃)·factor².
    fn is_aligned(&self, w: &Number, factor: &Number) -> bool {
        let square = Number::new(factor.ball.square(Bits::EXACT));
        let [g2, g3] = self.data.each_ref().map(|x| &x.ball);
        let cubic = || {
            let quadratic = w.ball.square(Bits::EXACT).scaled(2).sub_lossless(g2);
            quadratic.mul(&w.ball, Bits::EXACT).sub_lossless(g3)
        };
        (0..2).any(|t| self.symmetry.mirrors[t] && w.vanishing[1 - t] && square.vanishing[1 - t])
            || self.has_invariants && Number::new(cubic().mul(&square.ball, Bits::EXACT)).is_real()
    }
}

/// Whether ℘′(z)·factor has a negative real part. `None` if the balls leave that open.
fn is_opposed(
    differences: &[Number; 3],
    factor: &Number,
    precision: Bits,
    is_aligned: impl Fn() -> bool,
) -> Option<bool> {
    if factor.is_zero() || differences.iter().any(Number::is_zero) {
        return Some(false);
    }
    let mut product = factor.ball.clone().negated();
    for difference in differences {
        let (root, None) = difference.roots(precision) else { return None };
        product.mul_assign(&root.ball, precision);
    }
    let is_imaginary = || (product.has_positive_part(1) || product.has_negative_part(1)) && is_aligned();
    if product.has_negative_part(0) {
        Some(true)
    } else {
        (product.has_positive_part(0) || is_imaginary()).then_some(false)
    }
}
