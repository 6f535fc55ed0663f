//! The commonest request: all values in a low genus, at low precision. In genus 1 the sum is so short that the choices before
//! it and the measuring after it would take a sixth of the call.

use super::enclose::is_nearly_reduced;
use super::tuning::ALWAYS_SERIES;
use super::{Accuracy, Goal, Method, Query, Tau};
use crate::ball::{Ball, Bits, Lower, Symmetric};
use crate::error::Result;
use crate::kernel::arch::Path;
use crate::series::{self, MACHINE_BITS, Point, Request};
use crate::siegel::Selection;

/// Up to here the series is the fastest method in doubles, and needs no look at the memory.
const MAX_GENUS: usize = 3;

/// The values of the first attempt at an exact point, if the request is of that kind.
#[inline(always)]
pub fn first_attempt((z, tau): (&[Ball], &Symmetric), query: &Query, goal: &Goal) -> Option<Vec<Ball>> {
    let suits = goal.accuracy == Accuracy::Scaled
        && goal.precisions.wanted() >= Bits(8)
        && goal.precision() <= highest_precision(tau)
        && z.iter().all(Ball::is_exact)
        && tau.entries().iter().all(Ball::is_exact);
    if suits { plain_values(z, tau, query, goal.first_precision()) } else { None }
}

/// [`Tau::enclose`], for a τ that is used once.
pub fn enclose_at(z: &[Ball], tau: &Symmetric, query: &Query, precision: Bits) -> Result<Vec<Ball>> {
    plain_values(z, tau, query, precision)
        .map_or_else(|| Tau::new(tau.clone()).enclose(z, query, precision), Ok)
}

#[inline(always)]
fn highest_precision(tau: &Symmetric) -> Bits {
    if tau.size() == 1 { ALWAYS_SERIES } else { MACHINE_BITS }
}

#[inline(always)]
fn plain_values(z: &[Ball], tau: &Symmetric, query: &Query, precision: Bits) -> Option<Vec<Ball>> {
    let is_plain = matches!(
        query,
        Query {
            selection: Selection::All,
            real: None,
            directions: [],
            derivative: None,
            logarithm: false,
            squares: false,
            method: Method::Auto | Method::Series,
            ..
        }
    );
    if !is_plain
        || query.monomials.order() > 0
        || precision > highest_precision(tau)
        || tau.size() > MAX_GENUS
    {
        return None;
    }
    let point = &Point::new(z, tau);
    let point = point.as_ref().filter(|point| is_nearly_reduced(point, precision))?;
    match precision <= MACHINE_BITS && !point.is_wider_than(precision + 8) {
        true => series::sum_at_machine_precision(point, Selection::All, precision, Path::fastest()),
        false => Some(series::evaluate(point, &Request::values(Selection::All, precision))),
    }
}

/// A bound under the largest of those values, if they plainly meet the goal and no part of one may be 0.
#[inline(always)]
pub fn scale_if_settled(values: &[Ball], goal: &Goal) -> Option<Lower> {
    let mut size = i64::MIN / 2;
    for value in values {
        (!value.may_meet_an_axis()).then_some(())?;
        size = size.max(value.rank().0);
    }
    // The largest midpoint is at least 2^(size − 1). From 8 bits on, these radii are then under 1.01·2^(−p−1)·M.
    let allowed = size - 2 - goal.precisions.wanted().0 as i64;
    values
        .iter()
        .all(|value| value.is_within(allowed) || value.is_exact())
        .then(|| Lower::power_of_two(size - 2))
}
