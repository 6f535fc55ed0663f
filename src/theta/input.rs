//! From the caller's numbers to balls.

use super::Spread;
use super::limits::{self, MAX_INPUT_EXPONENT};
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::dyadic::Dyadic;
use std::fmt::Arguments;

/// The parts of a complex number. `None` stands for NaN or an infinity.
pub type Entry<'a> = [Option<Dyadic<'a>>; 2];

/// Inputs are taken exactly, unless one part is so far below the other that it lies this many bits past the
/// longest mantissa and the wanted precision. Then it goes into the radius.
pub const LONGEST_GAP: u64 = 2 * MAX_INPUT_EXPONENT as u64;

/// Entries of τ that differ by more than this fraction of the largest entry, and by more than their radii, are a mistake
/// of the caller. A period matrix printed to four places passes.
const ASYMMETRY: f64 = 1e-3;

/// Reads the usual entry into a ball, as [`read_number`] would. Returns whether it has.
#[inline(always)]
pub fn read_short_number(entry: Entry, ball: &mut Ball) -> bool {
    let [Some(re), Some(im)] = entry else { return false };
    re.exponent.max(im.exponent) <= MAX_INPUT_EXPONENT && ball.set_short_dyadics([re, im])
}

/// The entry as a ball, for results of the given precision.
pub fn read_number(entry: Entry, name: Arguments, precision: Bits) -> Result<Ball> {
    let [Some(re), Some(im)] = entry else {
        let part = if entry[0].is_none() { "real" } else { "imaginary" };
        return Err(Error::Argument(format!("the {part} part of {name} is NaN or infinite")));
    };
    if re.exponent.max(im.exponent) > MAX_INPUT_EXPONENT {
        limits::check(
            &format!("the binary exponent of {name}"),
            re.exponent.max(im.exponent),
            MAX_INPUT_EXPONENT,
        )?;
    }
    Ok(Ball::from_dyadics(
        [re, im],
        precision + (64 * re.limbs.len().max(im.limbs.len()) as u64 + LONGEST_GAP),
    ))
}

/// (τ + τᵀ)/2, where `read(j, k, ball)` gives an entry of τ, and `differ(j, k)` whether it may differ from its mirror image.
#[inline(always)]
pub fn read_tau(
    genus: usize,
    read: impl Fn(usize, usize, &mut Ball) -> Result<()>,
    differ: impl Fn(usize, usize) -> bool,
    spread: Option<&Spread>,
    precision: Bits,
) -> Result<Symmetric> {
    let (mut tau, mut is_symmetric) = (Symmetric::zero(genus), true);
    for k in 0..genus {
        for j in 0..k + 1 {
            read(j, k, &mut tau[(j, k)])?;
            is_symmetric &= j == k || !differ(j, k);
        }
    }
    if !is_symmetric {
        symmetrise(&mut tau, &read, &differ, spread, precision)?;
    }
    Ok(tau)
}

/// Replaces each entry above the diagonal by its mean with its mirror image.
fn symmetrise(
    tau: &mut Symmetric,
    read: &dyn Fn(usize, usize, &mut Ball) -> Result<()>,
    differ: &dyn Fn(usize, usize) -> bool,
    spread: Option<&Spread>,
    precision: Bits,
) -> Result<()> {
    let (mut largest_mirrored, mut worst) = (Upper::ZERO, (Lower::ZERO, 0, 0));
    for (k, j) in Symmetric::positions(tau.size()) {
        if j != k && differ(j, k) {
            let (upper, mut lower) = (&mut tau[(j, k)], Ball::ZERO);
            read(k, j, &mut lower)?;
            let gap = upper.sub(&lower, Bits(100)).abs_lower();
            // A spread holds the mean of the two radii.
            let radii = spread.map_or(Upper::ZERO, |spread| spread.tau[Symmetric::offset(j, k)].scaled(1));
            worst = if gap > worst.0 && radii.is_below(gap) { (gap, j, k) } else { worst };
            largest_mirrored = largest_mirrored.max(upper.abs_upper()).max(lower.abs_upper());
            upper.add_assign(&lower, precision + 2 * LONGEST_GAP);
            upper.scale(-1);
        }
    }
    let (gap, j, k) = worst;
    if !gap.is_zero() {
        let largest = tau.entries().iter().map(Ball::abs_upper).fold(largest_mirrored, Upper::max);
        if (largest * Upper::of(ASYMMETRY)).is_below(gap) {
            let entries = format!("tau[{j}][{k}] and tau[{k}][{j}]");
            return Err(Error::Domain(format!(
                "tau is not symmetric: {entries} differ by more than {ASYMMETRY:e} of its largest entry"
            )));
        }
    }
    Ok(())
}
