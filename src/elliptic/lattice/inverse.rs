//! The inverse of ℘: z = R_F(w − e₁, w − e₂, w − e₃), at which ℘′ is −2·√(w − e₁)·√(w − e₂)·√(w − e₃).

use super::{Data, Lattice};
use crate::ball::{Ball, Bits, Lower};
use crate::elliptic::landen::Landen;
use crate::elliptic::{Number, carlson};
use crate::error::{Error, Result};
use crate::theta::Estimate;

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
        let mut z = carlson::rf(&differences[0], &differences[1], &differences[2], bits)?;
        // Conjugation permutes the differences, and away from its cuts it commutes with R_F.
        let is_off_cut = |x: &Number| {
            x.is_zero()
                || x.ball.has_positive_part(0)
                || x.ball.has_positive_part(1)
                || x.ball.has_negative_part(1)
        };
        z.vanishing[1] |= prepared.symmetry.mirrors[0] && w.is_real() && differences.iter().all(is_off_cut);

        if let Some(slope) = slope {
            match is_opposed(&differences, slope, Bits(50)).or_else(|| is_opposed(&differences, slope, bits))
            {
                Some(is_opposed) => z = z.rotated(2 * u32::from(is_opposed)),
                None => z.ball = Ball::around_zero(z.ball.abs_upper()),
            }
        }
        Ok(z.into_estimate(Lower::ZERO))
    }
}

/// Whether ℘′(z) makes an obtuse angle with the slope. `None` if the balls leave that open.
fn is_opposed(differences: &[Number; 3], [re, im]: [f64; 2], precision: Bits) -> Option<bool> {
    if [re, im] == [0.0; 2] || differences.iter().any(Number::is_zero) {
        return Some(false);
    }
    let mut product = Number::new(Ball::from_f64(re, -im, Bits::EXACT));
    for difference in differences {
        let (root, None) = difference.roots(precision) else { return None };
        product = product.mul(&root, precision);
    }
    match product.ball.has_positive_part(0) {
        false if product.vanishing[0] || product.ball.has_negative_part(0) => Some(false),
        is_positive => is_positive.then_some(true),
    }
}
