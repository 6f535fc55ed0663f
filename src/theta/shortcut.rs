//! The commonest request: the four values of genus 1 in doubles. Their sum is so short that the choices before it and the
//! measuring after it would take a sixth of the call.

use super::enclose::is_nearly_reduced;
use super::{Accuracy, Estimate, Goal, Method, Query, symmetry};
use crate::ball::{Ball, Bits, Lower, Symmetric};
use crate::kernel::arch::Path;
use crate::series::{self, MACHINE_BITS, Point};
use crate::siegel::Selection;
use smallvec::SmallVec;

/// What the first attempt of the general way would give at an exact point, if that plainly meets the goal.
#[inline(always)]
pub fn estimate((z, tau): (&[Ball], &Symmetric), query: &Query, goal: &Goal) -> Option<Estimate> {
    let (wanted, precision) = (goal.precisions.wanted(), goal.first_precision());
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
    let suits = is_plain
        && query.monomials.order() == 0
        && goal.accuracy == Accuracy::Scaled
        && wanted >= Bits(8)
        && precision.max(goal.precision()) <= MACHINE_BITS
        && matches!((z, tau.entries()), ([z], [tau]) if z.is_exact() && tau.is_exact());
    if !suits {
        return None;
    }
    let Some(ref point) = Point::new(z, tau) else { return None };
    is_nearly_reduced(point, precision).then_some(())?;
    let mut values = series::sum_at_machine_precision(point, Selection::All, precision, Path::fastest())?;
    let four = <&mut [Ball; 4]>::try_from(&mut values[..]).ok()?;
    let vanishing = symmetry::settle_zeros((z, tau), query, four);

    // The largest midpoint is at least 2^(size − 1). From 8 bits on, these radii are then under 1.01·2^(−p−1)·M.
    let size = four.iter().fold(i64::MIN / 2, |size, value| size.max(value.rank().0));
    four.iter().all(|value| value.is_within(size - 2 - wanted.0 as i64) || value.is_exact()).then_some(())?;
    let scales = SmallVec::from_buf_and_len([Lower::power_of_two(size - 2); 2], 1);
    Some(Estimate { values, scales, vanishing, exact: Vec::new() })
}
