//! Products by a complex operand whose transform is kept, and products whose leading limbs are known.

use super::complex::{Pair, complete_wrapped, first_quadrant, signed_product, take_sign, turned_signs};
use super::real::significant;
use super::thresholds::{COMPLEX_TRANSFORM_UP_TO, PREPARED_FROM};
use super::{Outcome, Parts, allow_interruption};
use crate::kernel::arch::Path;
use crate::kernel::limbs::{Limb, add_or_subtract, add_short, bit_length, extract, is_zero, with_scratch};
use crate::kernel::transform::{Spectrum, with_spectrum};

/// Each method returns `None` where the plain product is the better or the only way.
pub struct Prepared<'a> {
    spectrum: &'a Spectrum<'a>,
    path: Path,
    /// The operand is i^turns times these, which were transformed.
    parts: Pair<'a>,
    turns: u8,
    span: usize,
}

/// Runs `work` with `x` prepared for `sizes`, if that pays. They are the limbs of a partner, those of a whole product or
/// a residual, and the most limbs that are kept of a product.
pub fn with_prepared<T>(x: Parts, sizes: [usize; 3], work: impl FnOnce(Option<&Prepared>) -> T) -> T {
    with_prepared_on(Path::fastest(), x, sizes, work)
}

pub(super) fn with_prepared_on<T>(
    path: Path,
    x: Parts,
    [partner, span, kept]: [usize; 3],
    work: impl FnOnce(Option<&Prepared>) -> T,
) -> T {
    let ((parts, turns), len) = (first_quadrant(x), x.re.len());
    if len.min(partner) < PREPARED_FROM || span > COMPLEX_TRANSFORM_UP_TO || is_zero(x.re) || is_zero(x.im) {
        return work(None);
    }
    allow_interruption(len);
    with_spectrum(path, parts, [partner, span, kept + 1], |spectrum| {
        work(Some(&Prepared { spectrum, path, parts, turns, span }))
    })
}

impl Prepared<'_> {
    /// Like [`super::complex_mul_high`].
    pub fn mul_high(&self, re: &mut [Limb], im: &mut [Limb], y: Parts) -> Option<Outcome> {
        let ((y, y_turns), len) = (first_quadrant(y), re.len() - 1);
        let (y, y_error) = significant(y, len);
        let (own, modulus) = (self.parts[0].len(), self.spectrum.modulus_limbs());
        let (total, turns) = (own + y[0].len(), self.turns + y_turns);
        // Three transforms of two thirds the length cost as much as two of ours.
        let is_short = 3 * (own.min(len) + y[0].len()) < 2 * modulus;
        let wraps = !self.spectrum.holds(total);
        if is_short || y[0].len() < PREPARED_FROM / 2 || wraps && (len >= modulus || 8 * total > 9 * modulus)
        {
            return None;
        }
        allow_interruption(len);
        let (unused, [re, im]) =
            (len.saturating_sub(total), if turns & 1 == 1 { [im, re] } else { [re, im] });
        re[..unused].fill(0);
        im[..unused].fill(0);
        let dropped = total.saturating_sub(len);
        let error = if wraps {
            let known = modulus.checked_sub(dropped).filter(|&known| known > 0)?;
            self.spectrum.multiply([&mut re[..=known], &mut im[..=known]], dropped, Some(y))?;
            complete_wrapped(self.path, [re, im], known, [self.parts, y])
        } else {
            self.spectrum.multiply([&mut re[unused..], &mut im[unused..]], dropped, Some(y))?
        };
        Some(Outcome {
            negative: turned_signs([take_sign(re), take_sign(im)], turns),
            error: error + 2 * y_error,
        })
    }

    /// The length of each part of a [`Self::residual`].
    pub fn residual_limbs(&self) -> usize {
        self.spectrum.modulus_limbs().max(self.span) + 1
    }

    /// With all limbs read as integers, writes the product with `y`, or the square, less `near`/2^`start` rounded
    /// towards 0. Returns the signs. The difference must be known to have a modulus under B^(`residual_limbs` − 1)/4.
    ///
    /// The transform gives an R₀ under 2^50·B^W in the class of the residual R modulo B^W − i, so R = R₀ + t·(B^W − i).
    /// If R has W + k limbs, then |t| < B^k/2. So δ = −i·t follows from R modulo B^k, which is a short product.
    pub fn residual(
        &self,
        [re, im]: [&mut [Limb]; 2],
        y: Option<Parts>,
        near: Parts,
        start: i64,
    ) -> Option<[bool; 2]> {
        let (y, modulus) = (y.map(first_quadrant), self.spectrum.modulus_limbs());
        let turns = self.turns + y.map_or(self.turns, |(_, turns)| turns);
        let [re, im] = if turns & 1 == 1 { [im, re] } else { [re, im] };
        let (factors, k) =
            ([self.parts, y.map_or(self.parts, |(parts, _)| parts)], self.residual_limbs() - modulus);
        assert!(re.len() == modulus + k && im.len() == modulus + k);
        if factors.iter().any(|parts| parts[0].len() < k) {
            return None;
        }
        allow_interruption(modulus);
        self.spectrum.multiply([&mut re[..=modulus], &mut im[..=modulus]], 0, y.map(|(parts, _)| parts))?;

        let mut parts = [re, im];
        for part in &mut parts {
            let sign = (part[modulus].cast_signed() >> 63).cast_unsigned();
            part[modulus + 1..].fill(sign);
        }
        with_scratch(modulus + 2 * (2 * k + 1), |scratch| {
            let (chunk, scratch) = scratch.split_at_mut(modulus);
            let (low_re, low_im) = scratch.split_at_mut(2 * k + 1);
            signed_product(self.path, [low_re, low_im], factors.map(|parts| parts.map(|part| &part[..k])));
            let mut delta = [&mut low_re[..k], &mut low_im[..k]];
            for (j, limbs) in [near.re, near.im].into_iter().enumerate() {
                for (index, start) in (start..bit_length(limbs)).step_by(64 * modulus).enumerate() {
                    let used = ((bit_length(limbs) - start) as usize).div_ceil(64).clamp(k, modulus);
                    extract(&mut chunk[..used], limbs, start);
                    let turns = j + index + 2 * usize::from(near.negative[j]) + 8 - usize::from(turns);
                    add_short(parts[turns & 1], &chunk[..used], turns & 2 == 0);
                    if index == 0 {
                        add_or_subtract(delta[turns & 1], &chunk[..k], turns & 2 == 0);
                    }
                }
            }
            // R = R₀ + δ + i·δ·B^W.
            for (delta, part) in delta.iter_mut().zip(&parts) {
                add_or_subtract(delta, &part[..k], true);
            }
            for (j, part) in parts.iter_mut().enumerate() {
                add_short(part, delta[j], false);
                add_short(&mut part[k..], &[delta[j][k - 1] >> 63], true);
                add_or_subtract(&mut part[modulus..], delta[1 - j], j == 0);
            }
        });
        Some(turned_signs(parts.map(take_sign), turns))
    }
}
