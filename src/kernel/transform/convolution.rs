//! The product of two complex polynomials modulo X^L − i.
//!
//! Both are reduced down the tree of [`super::twiddles`] to residues of a few coefficients, which are
//! multiplied directly and recombined. The tree is walked depth first, so each block is finished while it is
//! in cache.

use super::butterflies::{join_block, join_from_lanes, splat_powers, split_block, split_into_lanes};
use super::complex::Cell;
use super::leaves;
use super::plan::Plan;
use super::twiddles::Twiddles;
use crate::kernel::arch::{Job, Lanes, Path};
use crate::kernel::runtime;

/// The most cells in a block, whose 16 leaves have up to 7 coefficients each.
const MAX_BLOCK_CELLS: usize = 28;

/// The scratch space of [`descend`].
pub const SCRATCH_CELLS: usize = 4 * MAX_BLOCK_CELLS;

/// What becomes of an operand x that has been split at the root.
pub enum Work<'a> {
    Square,
    /// Multiplies it by another that has been split at the root.
    Times(&'a mut [Cell]),
    /// Leaves its residues, which are its spectrum.
    Keep,
    TimesSpectrum(&'a [Cell]),
    /// Ignores it, and squares a spectrum.
    SquareSpectrum(&'a [Cell]),
}

impl Work<'_> {
    fn halves(self) -> [Self; 2] {
        match self {
            Self::Square => [Self::Square, Self::Square],
            Self::Keep => [Self::Keep, Self::Keep],
            Self::Times(y) => <[_; 2]>::from(y.split_at_mut(y.len() / 2)).map(Self::Times),
            Self::TimesSpectrum(y) => <[_; 2]>::from(y.split_at(y.len() / 2)).map(Self::TimesSpectrum),
            Self::SquareSpectrum(y) => <[_; 2]>::from(y.split_at(y.len() / 2)).map(Self::SquareSpectrum),
        }
    }
}

/// All between the first step down and the last step up.
#[inline]
pub fn descend(
    path: Path,
    x: &mut [Cell],
    work: Work,
    (plan, table): (Plan, &[Twiddles]),
    scratch: &mut [Cell],
) {
    let [(x_low, x_high), (low, high)] = [x, scratch].map(|cells| cells.split_at_mut(cells.len() / 2));
    let [low_work, high_work] = work.halves();
    runtime::join(
        plan.nanoseconds() / 4.0,
        || path.run(Descent { x: x_low, work: low_work, upper: false, plan, table, scratch: low }),
        || path.run(Descent { x: x_high, work: high_work, upper: true, plan, table, scratch: high }),
    );
}

/// The lower or the upper half of the cells. They are independent.
struct Descent<'a, 'b> {
    x: &'a mut [Cell],
    work: Work<'b>,
    upper: bool,
    plan: Plan,
    table: &'a [Twiddles],
    scratch: &'a mut [Cell],
}

impl Job for Descent<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { x, mut work, upper, plan, table, scratch } = self;
        let (size, blocks) = (4 * plan.leaf, 1usize << (plan.levels - 4));
        let (x_lanes, y_lanes) = scratch[..2 * size].split_at_mut(size);
        let (levels, first_node) = ((blocks.ilog2() - 1) & !1, blocks + usize::from(upper) * blocks / 2);
        let is_fresh = !matches!(work, Work::SquareSpectrum(_));
        for block in 0..blocks / 2 {
            let (node, start, end) = (first_node + block, block * size, (block + 1) * size);
            let mut level = if is_fresh { node.trailing_zeros().min(levels) & !1 } else { 0 };
            while level > 0 {
                let powers = splat_powers::<V>(table, node >> level);
                split_block(&mut x[start..][..size << level], powers);
                if let Work::Times(y) = &mut work {
                    split_block(&mut y[start..][..size << level], powers);
                }
                level -= 2;
            }
            // The last four levels. After two of them, each child moves into a lane of its own.
            let powers = splat_powers::<V>(table, node);
            let [first, second, third] = &table[node];
            let lane_powers = [first.load::<V>(), second.load(), third.load()];
            if is_fresh {
                split_into_lanes(x_lanes, &mut x[start..end], powers);
                if let Work::Times(y) = &mut work {
                    split_into_lanes(y_lanes, &mut y[start..end], powers);
                    split_block(y_lanes, lane_powers);
                }
                split_block(x_lanes, lane_powers);
            }
            let other = match &work {
                Work::Square => &[],
                Work::Times(_) => &*y_lanes,
                Work::TimesSpectrum(y) => &y[start..end],
                Work::SquareSpectrum(y) => {
                    x_lanes.copy_from_slice(&y[start..end]);
                    &[]
                }
                Work::Keep => {
                    x[start..end].copy_from_slice(x_lanes);
                    continue;
                }
            };
            leaves::multiply(x_lanes, other, lane_powers[0]);
            join_block(x_lanes, lane_powers);
            join_from_lanes(&mut x[start..end], x_lanes, powers);
            while level + 2 <= node.trailing_ones().min(levels) {
                level += 2;
                join_block(&mut x[end - (size << level)..end], splat_powers::<V>(table, node >> level));
            }
        }
    }
}
