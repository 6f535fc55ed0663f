//! A long complex operand times a much shorter real one, in pieces that share the spectrum of the short one.

use super::allow_interruption;
use super::real::significant;
use super::thresholds::{COMPLEX_TRANSFORM_UP_TO, PIECE_RATIO, UNBALANCED_FROM};
use crate::kernel::arch::Path;
use crate::kernel::limbs::{Limb, add_short};
use crate::kernel::transform::with_spectrum;
use std::ops::Range;

/// Writes the leading limbs of `factor` times each part, under an integer limb of 0, and returns a bound on the error
/// in ulps. `None` if plain products are the better or the only way.
pub fn mul_high(
    path: Path,
    mut outputs: [&mut [Limb]; 2],
    factor: &[Limb],
    parts: [&[Limb]; 2],
) -> Option<u64> {
    let len = outputs[0].len() - 1;
    let (([factor], factor_error), (parts, parts_error)) =
        (significant([factor], len), significant(parts, len));
    let (short, long) = (factor.len(), parts[0].len());
    if short < UNBALANCED_FROM || long < PIECE_RATIO * short {
        return None;
    }
    // A limb to spare lets the plan hold the pieces that it was chosen for.
    let piece = long.div_ceil((long / (PIECE_RATIO * short)).max(3)) + 1;
    if piece + short > COMPLEX_TRANSFORM_UP_TO {
        return None;
    }
    let unused = len.saturating_sub(short + long);
    outputs.iter_mut().for_each(|out| out[..unused].fill(0));
    let (mut outputs, dropped) = (outputs.map(|out| &mut out[unused..]), (short + long).saturating_sub(len));

    let mut overlaps = [vec![0; short], vec![0; short]];
    with_spectrum(path, [factor, &vec![0; short]], [piece, piece + short], |spectrum| {
        let piece = spectrum.modulus_limbs() - short - 1;
        let multiply = |outputs: &mut [&mut [Limb]; 2], limbs: Range<usize>| {
            allow_interruption(piece);
            let place = limbs.start.saturating_sub(dropped)..=limbs.end + short - dropped;
            let targets = outputs.each_mut().map(|out| &mut out[place.clone()]);
            spectrum.multiply(
                targets,
                dropped.saturating_sub(limbs.start),
                Some(parts.map(|part| &part[limbs.clone()])),
            )
        };
        // Only the first piece is cut, since it is longer than the factor. It leaves two limbs or more to the last.
        let first = piece.min(long) - usize::from(long % piece == 1);
        let error = multiply(&mut outputs, 0..first)?;
        for out in &mut outputs {
            // The product is not negative, so clamping does not add to the error. No sum comes near its upper limit.
            if out[first + short - dropped] != 0 {
                out[..=first + short - dropped].fill(0);
            }
        }
        for start in (first..long).step_by(piece) {
            for (overlap, out) in overlaps.iter_mut().zip(&outputs) {
                overlap.copy_from_slice(&out[start - dropped..][..short]);
            }
            let end = (start + piece).min(long);
            multiply(&mut outputs, start..end)?;
            for (overlap, out) in overlaps.iter().zip(&mut outputs) {
                add_short(&mut out[start - dropped..end + short - dropped], overlap, false);
            }
        }
        Some(error + factor_error + parts_error)
    })
}
