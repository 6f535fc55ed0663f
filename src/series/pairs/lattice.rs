//! The walk in genus 2 and more. A pair holds the ratios to the two neighbours on an axis.

use crate::ball::{Ball, Bits, Symmetric};
use crate::kernel::double::{ROUND_UP, exponent, floor};
use crate::kernel::pairs::{DIGIT_BITS, Fixed, Half, Pair, Row, Sums, digits_for};
use crate::series::slots::Slots;
use crate::series::survey::Slice;
use crate::series::walk::{Position, Summation, walk};
use crate::series::{Nomes, Phases, Point, Survey};
use crate::siegel::{MAX_GENUS, Selection, axis_bit};
use smallvec::{SmallVec, smallvec};

/// The unit of the sums is this many bits under the cut, so that a row loses about one term at the cut to rounding.
const UNDER_CUT: i64 = 6;

/// The digits for terms this many bits above the cut. A mantissa may be as small as 1/4, and the unit is rounded down.
#[inline]
fn length(headroom: f64) -> usize {
    (headroom as usize + UNDER_CUT as usize + 5).div_ceil(DIGIT_BITS)
}

#[derive(Default)]
struct Cursor {
    m: [i32; MAX_GENUS],
    /// The term, and the ratio to the next one on the run.
    term: Pair,
    /// The axis that the cursor runs along, and whether it runs down. The first cursor has no run.
    run: Option<(usize, bool)>,
    /// For each axis before that one, the step up and the step down.
    ratios: Vec<Pair>,
    len: usize,
}

impl Position for Cursor {
    #[inline]
    fn at(&self, axis: usize) -> i64 {
        self.m[axis].into()
    }

    fn fork(&mut self, source: &Self, axis: usize, down: bool) {
        (self.m, self.run, self.len) = (source.m, Some((axis, down)), source.len);
        self.term = source.term.clone();
        self.term.set_second(&source.ratios[axis], down);
        self.ratios.clear();
        self.ratios.extend_from_slice(&source.ratios[..axis]);
    }
}

/// What the two classes of a row share: the exponent of their unit. Each parity of m₀ has its own error in that unit.
#[derive(Clone, Copy)]
struct Scale {
    unit: i64,
    errors: [f64; 2],
}

struct Rows<'a> {
    point: &'a Point<'a>,
    slots: Slots,
    /// The slot for each m₀ modulo 4 where the other coordinates are 0, if its parity is wanted.
    inner: [Option<usize>; 4],
    /// exp(±πi·τ_jk/2), laid out like the entries of τ.
    halves: Vec<Pair>,
    /// The first of those.
    bend: Fixed,
    /// Entry 2s + j has the terms an even (j = 0) or odd number of steps from the centre of their row. Its first half
    /// belongs to slot s. So does the second if j = 0, and otherwise to the slot two steps away.
    sums: Sums,
    /// The entry for terms that are not wanted.
    bin: usize,
    /// By the position of a class.
    scales: SmallVec<[Scale; 8]>,
}

impl Rows<'_> {
    #[inline]
    fn scale_of(&self, class: usize) -> usize {
        self.slots.selection.class_position(class & !axis_bit(self.slots.genus, 0))
    }
}

impl Summation for Rows<'_> {
    type Cursor = Cursor;

    #[inline]
    fn step(&self, cursor: &mut Cursor, axis: usize, down: bool) {
        cursor.m[axis] += if down { -1 } else { 1 };
        let halves = |j: usize| &self.halves[Symmetric::offset(j, axis)];
        let ratio = cursor.ratios.get(axis).map_or(Half::OWN[1], |ratios| ratios.half(down));
        let change = cursor.run.map_or(ratio, |(run, runs_down)| halves(run).half(down != runs_down));
        cursor.term.mul_assign([ratio, change], cursor.len);
        for (j, ratios) in cursor.ratios.iter_mut().enumerate() {
            ratios.mul_assign(halves(j).halves(down), cursor.len);
        }
    }

    #[inline]
    fn lower_precision(&self, cursor: &mut Cursor, headroom: f64, _: usize, _: bool) {
        cursor.len = cursor.len.min(length(headroom));
    }

    /// The row is summed to its end, so the survey cuts no line on axis 0.
    fn add_row(&mut self, survey: &mut Survey, slice: Slice, cursor: &mut Cursor) -> Option<()> {
        let centre = self.move_to(cursor, 0, self.point.centre(0, &survey.m)) as usize;
        // The slot of a sum of residues is the sum of their slots, bit by bit.
        let (outer, scale) = (self.slots.of((slice.class, slice.signs)), self.scale_of(slice.class));
        let target =
            |k: usize| self.inner[(centre % 4 + k) % 4].map_or(self.bin, |inner| 2 * (outer ^ inner) + k % 2);
        let targets = [target(0), target(1), target(2), target(3)];
        // The line through m = 0 at z = 0 is its own mirror image, so it counts half.
        let unit = self.scales[scale].unit + i64::from(slice.halved);
        let row = Row { term: &cursor.term, ratios: &cursor.ratios[0], bend: &self.bend, unit };
        for (k, [up, down]) in self.sums.add(row, targets)?.into_iter().enumerate() {
            let error = &mut self.scales[scale].errors[(centre ^ k) % 2];
            *error = (*error + up + down) * ROUND_UP;
        }
        Some(())
    }
}

pub fn sum(
    point: &Point,
    exponentials: (&Nomes, &Phases),
    selection: Selection,
    precision: Bits,
) -> Option<Vec<Ball>> {
    let (genus, pivot, bits) = (point.genus(), point.axes[0].pivot, precision.0 as f64);
    // The survey plans for a tail on every row, and here the rows have none. That counts where they are many.
    let spared = (exponent(point.points_per_class(1, bits)) - 1).clamp(0, 2);
    let (mut survey, slots) =
        (Survey::new(point, selection, 0, (bits - spared as f64).max(1.0)), Slots { genus, selection });
    let depths = selection.classes(genus).map(|class| survey.cut_decay(class) - survey.least_decay(class));
    let len = digits_for((DIGIT_BITS * length(depths.fold(0.0, f64::max) + pivot)) as u64)?;
    let (origin, halves) = start(point, exponentials, len)?;
    let scales = smallvec![Scale { unit: i64::MAX, errors: [1.0; 2] }; selection.class_count(genus)];
    let inner = [0, 1, 2, 3].map(|m: usize| {
        let (bit, first) = (axis_bit(genus, 0), selection.classes(genus).start);
        let is_wanted = selection.classes(genus).contains(&((first & !bit) | (m % 2 * bit)));
        is_wanted.then(|| slots.of((m % 2 * bit, m / 2 * bit)))
    });
    let (bend, bin) = (Fixed::new(&halves[0])?, 2 * slots.count());
    let mut rows = Rows { point, slots, inner, halves, bend, sums: Sums::new(bin + 1, len), bin, scales };
    for class in selection.classes(genus) {
        let scale = rows.scale_of(class);
        rows.scales[scale].unit = rows.scales[scale].unit.min(floor(-survey.cut_decay(class)) - UNDER_CUT);
    }
    walk(&mut survey, &mut rows, origin)?;
    Some(finish(&rows, &survey, len, precision))
}

/// The cursor at m = 0, and the factors of its ratios.
fn start(point: &Point, (nomes, phases): (&Nomes, &Phases), len: usize) -> Option<(Cursor, Vec<Pair>)> {
    let (mut ratios, mut halves) =
        (Vec::with_capacity(point.genus()), Vec::with_capacity(point.tau.entries().len()));
    for (j, k) in Symmetric::positions(point.genus()) {
        halves.push(Ball::pair([nomes.half(j, k, false), nomes.half(j, k, true)], len)?);
    }
    for (j, [phase, inverse]) in phases.0.iter().enumerate() {
        ratios.push(Ball::pair([nomes.quarter(j); 2], len)?);
        if !point.z[j].is_zero() {
            ratios[j].mul_assign(Ball::pair([phase, inverse], len)?.halves(false), len);
        }
    }
    let term = Ball::pair([&Ball::ONE; 2], len)?;
    Some((Cursor { m: [0; MAX_GENUS], term, run: None, ratios, len }, halves))
}

fn finish(rows: &Rows, survey: &Survey, len: usize, precision: Bits) -> Vec<Ball> {
    let (slots @ Slots { genus, selection }, count) = (rows.slots, rows.slots.count());
    // Two steps along axis 0 change one sign.
    let sign = slots.of((0, axis_bit(genus, 0)));
    // By slot, and then by digit.
    let mut totals = Vec::with_capacity(len * count);
    for slot in 0..count {
        let sums = rows.sums.digits(2 * slot).iter().zip(rows.sums.digits(2 * slot + 1));
        totals.extend(sums.zip(rows.sums.digits(2 * (slot ^ sign) + 1)).map(|((even, odd), other)| {
            [even[0] + even[2] + odd[0] + other[2], even[1] + even[3] + odd[1] + other[3]]
        }));
    }
    let mut totals: Vec<_> = totals.chunks_exact_mut(len).collect();
    let totals = slots.transform(&mut totals, |low, high| {
        for (x, y) in low.iter_mut().zip(high.iter_mut()) {
            (*x, *y) = ([x[0] + y[0], x[1] + y[1]], [x[0] - y[0], x[1] - y[1]]);
        }
    });

    let (tail, halved, wanted) = (survey.tails(), survey.is_halved(), selection.count(genus));
    let mut values = Vec::with_capacity(wanted);
    for class in selection.classes(genus) {
        let Scale { unit, errors } = rows.scales[rows.scale_of(class)];
        let (unit, error) = (unit + i64::from(halved), errors[usize::from(class & axis_bit(genus, 0) != 0)]);
        let ulps = (error + tail(class, 0).scaled(-unit).to_f64()) * ROUND_UP;
        for _ in 0..wanted / selection.class_count(genus) {
            let (characteristic, digits) = (selection.at(genus, values.len()), &mut totals[values.len()]);
            if halved && characteristic.vanishes_at_origin(0) {
                values.push(Ball::ZERO);
                continue;
            }
            for _ in 0..characteristic.dot() % 4 {
                digits.iter_mut().for_each(|digit| *digit = [-digit[1], digit[0]]);
            }
            values.push(Ball::around_digits(digits, ulps, unit, precision));
        }
    }
    values
}
