//! The values, in exact sums of rounded terms.

use super::class::Class;
use super::genus_1;
use super::walk::{Row, Walk};
use crate::ball::{Ball, Bits, butterflies};
use crate::kernel::arch::Path;
use crate::kernel::few::filled;
use crate::kernel::recompiled::recompiled;
use crate::kernel::runtime;
use crate::kernel::terms::{Accumulator, Sum};
use crate::series::slots::Slots;
use crate::series::{Point, Survey};
use crate::siegel::Selection;

/// The highest precision that this kernel is asked for.
pub const MACHINE_BITS: Bits = Bits(57);

/// The selected theta values, or `None` if the point is too tall or too imprecise for the kernel.
#[inline]
pub fn sum(point: &Point, selection: Selection, precision: Bits, path: Path) -> Option<Vec<Ball>> {
    let all = if point.genus() == 1 { genus_1::sum(point, precision, path) } else { None };
    let Some(mut values) = all else { return sum_over_ellipsoids(point, selection, precision, path) };
    if selection != Selection::All {
        selection.iter(1).enumerate().for_each(|(k, characteristic)| values.swap(k, characteristic.index(1)));
        values.truncate(selection.count(1));
    }
    Some(values)
}

#[inline(never)]
fn sum_over_ellipsoids(
    point: &Point,
    selection: Selection,
    precision: Bits,
    path: Path,
) -> Option<Vec<Ball>> {
    let genus = point.genus();
    let (survey, slots) =
        (&mut Survey::new(point, selection, 0, precision.0 as f64), Slots { genus, selection });
    let (counts, sums) = (
        &mut filled::<_, 8>(0, selection.class_count(genus))[..],
        &mut filled::<_, 16>(Sum::default(), slots.count())[..],
    );
    let accumulator = &mut Accumulator::new(sums, path);
    let drift = Walk::run(
        point,
        survey,
        slots,
        path,
        #[inline(always)]
        |row: Row| {
            counts[selection.class_position(row.class)] += row.count as u64;
            accumulator.add_row(row.exponents, row.count, row.slots);
        },
    )?;
    accumulator.finish();

    let (tail, is_halved, mut values) =
        (survey.tails(), survey.is_halved(), Ball::zeros(selection.count(genus)));
    recompiled(
        path,
        #[inline(always)]
        || {
            // The sums that stand for the selected characteristics end the block of their class.
            let (block, each) = (slots.block(), if selection == Selection::All { slots.block() } else { 1 });
            for (number, (a, &terms)) in selection.classes(genus).zip(&*counts).enumerate() {
                let (halvings, start, sums) =
                    (survey.halvings(a), number * each, &mut sums[number * block..][..block]);
                // Known lengths leave none of the loops.
                match block {
                    4 => butterflies(&mut sums[..4], Sum::butterfly),
                    8 => butterflies(&mut sums[..8], Sum::butterfly),
                    _ => butterflies(sums, Sum::butterfly),
                }
                let class =
                    Class { terms, halvings, is_halved, drift, tail: tail(a, 0).scaled(halvings).to_f64() };
                class.enclose(
                    &mut values[start..][..each],
                    &sums[block - each..],
                    selection.at(genus, start),
                )?;
                runtime::checkpoint_at(start + each - 1);
            }
            Some(())
        },
    )?;
    Some(values)
}
