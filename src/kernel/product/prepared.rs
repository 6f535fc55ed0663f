//! Products by a complex operand whose transform is kept, and products whose leading limbs are known.

use super::complex::{first_quadrant, take_sign, turned_signs};
use super::real::significant;
use super::thresholds::{COMPLEX_TRANSFORM_UP_TO, PREPARED_FROM};
use super::{Outcome, Parts, allow_interruption};
use crate::kernel::arch::Path;
use crate::kernel::limbs::{Limb, add_short, bit_length, extract, is_zero, with_scratch};
use crate::kernel::transform::{Spectrum, with_spectrum};

/// Each method returns `None` where the plain product is the better or the only way.
pub struct Prepared<'a> {
    spectrum: &'a Spectrum<'a>,
    len: usize,
    /// The operand is i^turns times the one that was transformed.
    turns: u8,
}

/// Runs `work` with `x` prepared for partners of about `partner` limbs and results of `span` limbs, if that pays.
pub fn with_prepared<T>(
    x: Parts,
    [partner, span]: [usize; 2],
    work: impl FnOnce(Option<&Prepared>) -> T,
) -> T {
    with_prepared_on(Path::fastest(), x, [partner, span], work)
}

pub(super) fn with_prepared_on<T>(
    path: Path,
    x: Parts,
    [partner, span]: [usize; 2],
    work: impl FnOnce(Option<&Prepared>) -> T,
) -> T {
    let ((parts, turns), len) = (first_quadrant(x), x.re.len());
    if len.min(partner) < PREPARED_FROM || span > COMPLEX_TRANSFORM_UP_TO || is_zero(x.re) || is_zero(x.im) {
        return work(None);
    }
    allow_interruption(len);
    with_spectrum(path, parts, [partner, span], |spectrum| work(Some(&Prepared { spectrum, len, turns })))
}

impl Prepared<'_> {
    /// Like [`super::complex_mul_high`].
    pub fn mul_high(&self, re: &mut [Limb], im: &mut [Limb], y: Parts) -> Option<Outcome> {
        let ((y, y_turns), len) = (first_quadrant(y), re.len() - 1);
        let (y, y_error) = significant(y, len);
        let (total, turns) = (self.len + y[0].len(), self.turns + y_turns);
        // Three transforms of two thirds the length cost as much as two of ours.
        let is_short = 3 * (self.len.min(len) + y[0].len()) < 2 * self.spectrum.modulus_limbs();
        if is_short || y[0].len() < PREPARED_FROM / 2 || !self.spectrum.holds(total) {
            return None;
        }
        allow_interruption(len);
        let (unused, [re, im]) =
            (len.saturating_sub(total), if turns & 1 == 1 { [im, re] } else { [re, im] });
        re[..unused].fill(0);
        im[..unused].fill(0);
        let error = self.spectrum.multiply(
            [&mut re[unused..], &mut im[unused..]],
            total.saturating_sub(len),
            Some(y),
        )?;
        Some(Outcome {
            negative: turned_signs([take_sign(re), take_sign(im)], turns),
            error: error + 2 * y_error,
        })
    }

    /// The length of each part of a [`Self::residual`].
    pub fn residual_limbs(&self) -> usize {
        self.spectrum.modulus_limbs() + 1
    }

    /// With all limbs read as integers, writes the product with `y`, or the square, less `near`/2^`start` rounded
    /// towards 0. Returns the signs. The difference must be known to have a modulus under B^(`residual_limbs` − 1)/4.
    ///
    /// It is found modulo B^W − i, to within B^W/√2 + 2^50 of 0. Any other number of its class is B^W or more away.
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
        assert!(re.len() == modulus + 1 && im.len() == modulus + 1);
        allow_interruption(modulus);
        self.spectrum.multiply([re, im], 0, y.map(|(parts, _)| parts))?;

        let mut parts = [re, im];
        with_scratch(modulus, |chunk| {
            for (j, limbs) in [near.re, near.im].into_iter().enumerate() {
                for (k, start) in (start..bit_length(limbs)).step_by(64 * modulus).enumerate() {
                    extract(chunk, limbs, start);
                    let turns = j + k + 2 * usize::from(near.negative[j]) + 8 - usize::from(turns);
                    add_short(parts[turns & 1], chunk, turns & 2 == 0);
                }
            }
        });
        let excess = parts.each_mut().map(|part| {
            let sign = part[modulus - 1].cast_signed() >> 63;
            std::mem::replace(&mut part[modulus], sign.cast_unsigned()).cast_signed() - sign
        });
        add_short(parts[0], &[excess[1].unsigned_abs()], excess[1] > 0);
        add_short(parts[1], &[excess[0].unsigned_abs()], excess[0] < 0);
        Some(turned_signs(parts.map(take_sign), turns))
    }
}
