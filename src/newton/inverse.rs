//! τ from its theta constants, in genus 1 and 2: the map that the schemes invert, with good square roots.

use super::guides::Site;
use super::squares::tuple;
use crate::ball::{Ball, Bits, Symmetric, Upper, vanishing_parts};
use crate::borchardt::{Term, conjugation_turns, means};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::series::Request;
use crate::siegel::Selection;

/// Squares that differ from those of the answer by more than this fraction of the largest are refused.
const MISMATCH: f64 = 1e-6;

/// The g² entries of τ, row by row, from the 4^g squares up to a common factor, or from their roots.
pub fn tau_from_constants(constants: &[Ball], are_squares: bool, precision: Bits) -> Result<Vec<Ball>> {
    let squares = squares(constants, are_squares);
    let tau = from_means(&squares, precision + 64).map_err(|error| match error {
        Error::Domain(cause) => {
            Error::Domain(format!("these are not the theta constants of a reduced tau: {cause}"))
        }
        other => other,
    })?;
    if !reproduces(&tau, &squares) {
        return Err(Error::Domain(format!(
            "these are not the theta constants of a reduced tau: their means give a matrix that misses them by more than {MISMATCH:e}"
        )));
    }
    let genus = tau.size();
    Ok((0..genus * genus).map(|k| tau[(k / genus, k % genus)].clone()).collect())
}

fn squares(constants: &[Ball], are_squares: bool) -> Vec<Ball> {
    constants.iter().map(|x| if are_squares { x.clone() } else { x.square(Bits::EXACT) }).collect()
}

/// Which parts of the entries `tau` from these constants vanish, because their means lie on known lines through 0.
pub fn vanishing_in_tau(constants: &[Ball], are_squares: bool, tau: &[Ball]) -> Vec<[bool; 2]> {
    if !tau.iter().any(|entry| (0..2).any(|part| entry.may_have_zero_part(part))) {
        return Vec::new();
    }
    let squares = squares(constants, are_squares);
    let of_mean = |axes: usize| conjugation_turns(&Term { u: Vec::new(), s: tuple(&squares, axes) }, &[]);
    let of_minor = |axes: usize| Some((of_mean(0)? + 4 - of_mean(axes)?) % 4);
    let diagonal = |axes: usize| vanishing_parts(of_minor(axes).map(|turns| turns + 2));
    if tau.len() == 1 {
        return vec![diagonal(1)];
    }
    // A number whose square is real has a zero part, which is not the one that is seen to be nonzero.
    let has_real_square = (1..4).all(|axes| of_minor(axes) == Some(0));
    let mixed = [tau[1].im(), tau[1].re()].map(|other| has_real_square && !other.may_vanish());
    vec![diagonal(2), mixed, mixed, diagonal(1)]
}

/// The principal minors of −i·τ, for each nonempty set of axes.
fn minors(squares: &[Ball], precision: Bits) -> Result<Vec<Ball>> {
    let means = runtime::map(squares.len().isqrt(), 100.0 * precision.product_nanoseconds(), |axes| {
        means(&Term { u: Vec::new(), s: tuple(squares, axes) }, &[], precision).map(|means| means.plain)
    });
    let means = means.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(means[1..].iter().map(|mean| means[0].div(mean, precision)).collect())
}

fn from_means(squares: &[Ball], precision: Bits) -> Result<Symmetric> {
    let mut minors = minors(squares, precision)?;
    if minors.len() == 1 {
        return Ok(Symmetric::from_fn(1, |_, _| minors[0].clone().rotated(1)));
    }
    let mixed_square = |minors: &[Ball], bits: Bits| minors[2].sub(&minors[0].mul(&minors[1], bits), bits);
    let mut square = mixed_square(&minors, precision);
    // The root of a small τ₁₂² loses half of the bits that cancel in it, and that of 0 half of all.
    let cancelled = (minors[2].size() - square.abs_upper().exponent()).max(0) as u64;
    if cancelled > 64 {
        let longer = precision + if square.may_vanish() { precision.0 } else { cancelled / 2 };
        minors = self::minors(squares, longer)?;
        square = mixed_square(&minors, longer);
    }
    let root = square.some_sqrt(precision).unwrap_or_else(|| Ball::around_zero(square.abs_upper().sqrt()));
    let is_flipped =
        (if root.im().may_vanish() { root.re() } else { root.im() }).negated().has_positive_real_part();
    Ok(Symmetric::from_fn(2, |j, k| match j == k {
        true => minors[1 - j].clone().rotated(1),
        false => root.clone().rotated(2 * u32::from(is_flipped)),
    }))
}

/// Whether the series at τ gives back the squares. The means alone would accept many lists that belong to no τ.
fn reproduces(tau: &Symmetric, squares: &[Ball]) -> bool {
    let (site, bits) =
        (Site { z: vec![Ball::ZERO; tau.size()], tau: tau.map(|x| x.clone().midpoint()) }, Bits(40));
    let Ok(found) = site.series(&Request { squares: true, ..Request::values(Selection::All, bits) }) else {
        return false;
    };
    let factor = squares[0].div(&found[0], bits);
    let allowed = squares.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max) * Upper::of(MISMATCH);
    found.iter().zip(squares).all(|(x, square)| x.mul(&factor, bits).sub(square, bits).abs_upper() <= allowed)
}
