//! The values above machine precision, on the vector kernel of pairs.

mod genus_1;
mod lattice;

pub use genus_1::sum as sum_in_genus_1;
pub use lattice::sum;

use super::Point;
use crate::ball::Bits;
use crate::kernel::pairs::{Sums, digits_for};
use crate::siegel::Selection;

/// The two parities of a row share a unit, so the sums need as many more bits as the first pivot. Past this one, a row has
/// too few terms to repay that.
const MAX_PIVOT: f64 = 48.0;

/// Whether these sums are worth trying. They give `None` if they fail.
#[inline]
pub fn serve(point: &Point, selection: Selection, precision: Bits) -> bool {
    let pivot = point.axes[0].pivot;
    // A row falls fast enough from a pivot of 0.502 on.
    (0.55..=MAX_PIVOT).contains(&pivot)
        && digits_for(precision.0 + 24 + pivot as u64).is_some()
        && (selection != Selection::All || 2 << point.genus() <= Sums::MAX_COMBINED)
        && !point.is_wider_than(precision)
}
