//! A long complex operand times a much shorter real one, in pieces that share the spectrum of the short one.

use super::allow_interruption;
use super::real::significant;
use super::thresholds::{PIECE_RATIO, UNBALANCED_FROM};
use crate::kernel::arch::Path;
use crate::kernel::limbs::{Limb, add_short};
use crate::kernel::transform::with_spectrum;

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
    let unused = len.saturating_sub(short + long);
    outputs.iter_mut().for_each(|out| out[..unused].fill(0));
    let ([re, im], dropped) = (outputs.map(|out| &mut out[unused..]), (short + long).saturating_sub(len));

    // A limb to spare lets the plan hold the pieces that it was chosen for.
    let piece = long.div_ceil((long / (PIECE_RATIO * short)).max(3)) + 1;
    let mut overlaps = [vec![0; short], vec![0; short]];
    with_spectrum(path, [factor, &vec![0; short]], [piece, piece + short], |spectrum| {
        let (piece, mut error) = (spectrum.modulus_limbs() - short - 1, 0);
        // The lowest piece is the one that may be short, but it keeps two limbs.
        let (mut start, mut end) = (0, ((long - 1) % piece + 1).max(2));
        while start < long {
            allow_interruption(piece);
            let (first, last) = (start.saturating_sub(dropped), end + short - dropped);
            let shared = if start == 0 { 0 } else { start + short - dropped - first };
            overlaps[0][..shared].copy_from_slice(&re[first..][..shared]);
            overlaps[1][..shared].copy_from_slice(&im[first..][..shared]);
            let targets = [&mut re[first..=last], &mut im[first..=last]];
            error += spectrum.multiply(
                targets,
                dropped.saturating_sub(start),
                Some(parts.map(|part| &part[start..end])),
            )?;
            add_short(&mut re[first..=last], &overlaps[0][..shared], false);
            add_short(&mut im[first..=last], &overlaps[1][..shared], false);
            (start, end) = (end, (end + piece).min(long));
        }
        Some(error + factor_error + parts_error)
    })
}
