//! Estimates of the peak memory of a request, in balls of the working precision.
//!
//! The numbers are fitted to measured peaks, with a margin. `c-tests/memory.c` runs each kind of request under a cap
//! that leaves it no more than its estimate.

use super::limits::MAX_GENUS_FOR_COLUMNS;
use super::{Method, Query};
use crate::ball::{Bits, Monomials};
use crate::error::Result;
use crate::series::{Point, Request};
use crate::siegel::{Selection, Step};

/// What one thread needs inside an exponential: its constants, partial sums and transforms.
const SCRATCH: f64 = 130.0;
/// A value exists as a guide, a sum, a result, and after the transformation, in vectors that grow by doubling.
const FOR_EACH_VALUE: f64 = 5.0;

/// Makes room for this many balls beside the scratch space of the threads.
#[inline]
pub fn for_balls(balls: f64, precision: Bits) -> Result<()> {
    precision.make_room(SCRATCH + balls, SCRATCH)
}

/// Makes room for any computation that has this many results.
#[inline]
pub fn for_values(count: usize, precision: Bits) -> Result<()> {
    for_balls(FOR_EACH_VALUE * count as f64, precision)
}

/// Makes room for the tables of a jet, which hold two indices for each pair of monomials, and for so many jets.
pub fn for_jets(genus: usize, order: usize, jets: usize, precision: Bits) -> Result<()> {
    let (pairs, count) = (Monomials::count_of(2 * genus, order), Monomials::count_of(genus, order));
    for_balls(table(pairs, precision) + FOR_EACH_VALUE * count as f64 * jets as f64, precision)
}

pub(super) fn table(pairs: usize, precision: Bits) -> f64 {
    32.0 * pairs as f64 / precision.ball_bytes()
}

/// The balls of a transformation: a few copies of τ, and a row for each inversion.
pub fn transformation(genus: usize, steps: &[Step]) -> f64 {
    (genus * (3 * genus + steps.iter().filter(|step| matches!(step, Step::Invert)).count())) as f64
}

/// Makes room for a request that is reduced by these steps at the precision `working`.
pub fn for_reduction(
    genus: usize,
    steps: &[Step],
    query: &Query,
    [precision, working]: [Bits; 2],
) -> Result<()> {
    // The image of each monomial is a jet of its own.
    let (count, order) = (query.monomials.count() as f64, query.monomials.order() as u64);
    let images = if query.keeps_variables(genus, precision) {
        2.0
    } else {
        Monomials::count_of(genus, order as usize) as f64
    };
    let results = FOR_EACH_VALUE * query.count(genus) as f64 + 1.5 * count * images;
    let ratio = (precision + (16 + 2 * order)).ball_bytes() / working.ball_bytes();
    // The exponentials see few bits of a huge entry, so only products need the working precision.
    let moves = transformation(genus, steps) + (genus + 2) as f64 * count + 30.0;
    working.make_room(moves + (SCRATCH + results) * ratio, 20.0 + SCRATCH * ratio)
}

/// Makes room for a method at a reduced point, with this many duplication steps.
#[inline]
pub(super) fn for_method(method: Method, levels: u32, point: &Point, request: &Request) -> Result<()> {
    let (genus, order) = (point.genus(), request.monomials.order());
    // These come to under 1,500 balls of 500 bytes, which are taken without asking.
    if genus <= 3 && order == 0 && request.precision <= Bits(1200) {
        return Ok(());
    }
    // A derivative costs the series a few bits, and duplication a few for each order.
    let precision = request.precision + (order * if levels == 0 { 8 } else { 2 * order + 12 }) as u64;
    let mut balls = plain(genus, request.selection) * request.monomials.count() as f64;
    if method == Method::Newton {
        balls = 2.0 * balls + SCRATCH;
    } else if levels > 0 {
        // A step holds a few columns, and for a jet the products of each pair of monomials.
        let pairs = request.monomials.pair_count() as f64;
        balls += (16.0 * request.monomials.count() as f64 + 1.5 * pairs) * (1 << genus) as f64 + 2.0 * pairs;
    } else if method == Method::Series && order == 0 {
        balls += powers(point.heights().next().unwrap_or(1.0), precision);
    }
    for_balls(balls, precision)
}

/// The results, and the exponentials of τ and of a few vectors with the cursors of the walk.
#[inline]
fn plain(genus: usize, selection: Selection) -> f64 {
    FOR_EACH_VALUE * selection.count(genus) as f64 + (2 * genus * (genus + 5)) as f64
}

/// The table of powers of q that the series keeps. The automatic method never has a long one.
fn powers(height: f64, precision: Bits) -> f64 {
    1.2 * (precision.0 as f64 / height).sqrt()
}

/// Keeps a batch to the threads that have room for a point each, beside `copies` points that are read in advance.
pub fn for_batch(genus: usize, query: &Query, copies: usize, precision: Bits) -> Result<()> {
    let extra = if query.method == Method::Series {
        powers(0.6, precision)
    } else {
        (20 << genus.min(MAX_GENUS_FOR_COLUMNS)) as f64
    };
    let each = (SCRATCH + (plain(genus, query.selection) + extra) * query.monomials.count() as f64)
        * if query.method == Method::Newton { 2.0 } else { 1.0 };
    precision.make_room(
        (copies * (genus * (genus + 2) + 8)) as f64 + SCRATCH + FOR_EACH_VALUE * query.count(genus) as f64,
        each,
    )
}
