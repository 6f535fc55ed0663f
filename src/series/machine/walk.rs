//! The walk that both vector kernels share: rows of terms, as exact integer exponents.

use super::coefficients::Coefficients;
use crate::ball::Symmetric;
use crate::kernel::arch::Path;
use crate::kernel::few::filled;
use crate::kernel::recompiled::recompiled;
use crate::kernel::runtime;
use crate::kernel::terms::Exponent;
use crate::series::slots::Slots;
use crate::series::survey::{Line, Slice};
use crate::series::{Point, Survey};
use crate::siegel::axis_bit;

/// Terms of one class along axis 0, times 2 to the power of its [`Survey::halvings`].
pub struct Row<'a> {
    pub class: usize,
    /// The first exponent, and its first and second differences.
    pub exponents: [Exponent; 3],
    pub count: usize,
    /// The terms go to these in turn.
    pub slots: [usize; 2],
    /// The index m of the first term.
    pub first: &'a [i64],
}

pub struct Walk<'a, 'point, F> {
    survey: &'a mut Survey<'point>,
    slots: Slots,
    /// The exponent is Σ_{k≤j} quadratic_jk·m_j·m_k + Σ_j linear_j·m_j. Laid out like the entries of τ.
    quadratic: &'a [Exponent],
    /// Row j holds the linear coefficients of the axes up to j, given the coordinates after j.
    linear: &'a mut [Exponent],
    /// The exponent that scales each class.
    scales: &'a [Exponent],
    add: F,
    path: Path,
    lines: usize,
}

impl<'point, F: FnMut(Row)> Walk<'_, 'point, F> {
    /// Hands every row to `add`, and returns how far a term may be from its true value, as a share of its modulus. `None`
    /// means that the point is too tall or too imprecise.
    #[inline]
    pub fn run(point: &Point, survey: &mut Survey<'point>, slots: Slots, path: Path, add: F) -> Option<f64> {
        let (genus, entries) = (point.genus(), point.tau.entries());
        let scales = &mut filled::<_, 8>(Exponent::default(), slots.selection.class_count(genus))[..];
        for (class, scale) in slots.selection.classes(genus).zip(&mut *scales) {
            // Then every scaled decay lies between 1/4 and 202, and its wrapped value is its true one.
            if survey.doubt(class) > 0.25 || survey.cut_decay(class) - survey.least_decay(class) > 200.0 {
                return None;
            }
            *scale = Exponent::halvings(-survey.halvings(class));
        }

        let mut coefficients = Coefficients::default();
        let all = &mut filled::<_, 12>(Exponent::default(), 2 * entries.len())[..];
        let (quadratic, linear) = all.split_at_mut(entries.len());
        for (j, z) in point.z.iter().enumerate() {
            linear[Symmetric::offset(genus - 1, j)] = coefficients.exponent(z, 0);
            for position in Symmetric::offset(j, 0)..Symmetric::offset(j + 1, 0) {
                let halvings = 1 + i64::from(position == Symmetric::offset(j, j));
                quadratic[position] = coefficients.exponent(&entries[position], halvings);
            }
        }

        let whole = survey.whole();
        Walk { survey, slots, quadratic, linear, scales, add, path, lines: 0 }
            .descend(whole, Exponent::default());
        coefficients.drift(genus as i64 * survey.widest)
    }

    /// Sums a slice, where `fixed` is the exponent of its point with all other coordinates 0.
    fn descend(&mut self, slice: Slice, fixed: Exponent) {
        self.lines += 1;
        if self.lines.is_multiple_of(128) {
            runtime::checkpoint();
        }
        let (axis, row, line) = (slice.axis, Symmetric::offset(slice.axis, 0), &self.survey.line(slice));
        match axis {
            0 => return self.add_line(line, fixed),
            1 => {
                return recompiled(
                    self.path,
                    #[inline(always)]
                    || self.add_plane(line, fixed),
                );
            }
            _ => {}
        }
        let Some((first, last)) = line.span() else { return };
        for m in first..last + 1 {
            let Some(inner) = self.survey.enter(line, m) else { continue };
            for j in 0..axis {
                self.linear[row - axis + j] = self.linear[row + j] + self.quadratic[row + j].times(m);
            }
            self.descend(
                inner,
                fixed + (self.linear[row + axis] + self.quadratic[row + axis].times(m)).times(m),
            );
        }
    }

    /// Sums the one line of genus 1.
    #[inline(never)]
    fn add_line(&mut self, line: &Line, fixed: Exponent) {
        for (first, last) in line.ranges.into_iter().flatten() {
            let class = line.residues(first).0;
            let exponents = [fixed + self.scale(class), self.linear[0], self.quadratic[0]];
            let slots = [0, 1].map(|signs| self.slots.of((class, signs)));
            self.add_row(class, exponents, (first, last), slots, line.slice.halved);
        }
    }

    /// Sums all under a line on axis 1. Taking one class at a time leaves little to find for each row.
    #[inline(always)]
    fn add_plane(&mut self, line: &Line, fixed: Exponent) {
        let (&[_, linear_0, linear_1, ..], &[quadratic_0, mixed, quadratic_1, ..]) =
            (&*self.linear, self.quadratic)
        else {
            unreachable!("the genus is at least 2")
        };
        // A sign on either axis changes a slot by the same bits everywhere.
        let bit = axis_bit(self.slots.genus, 0);
        let [flip_0, flip_1] = [self.slots.of((0, bit)), self.slots.of((0, bit >> 1))];
        let mut widest = self.survey.widest;
        for range in &line.ranges {
            let &Some((first, last)) = range else { continue };
            let (count, (class, signs)) = ((last - first) / 2 + 1, line.residues(first));
            let ([start, first_step, bend], first_linear) =
                (fixed.row(linear_1, quadratic_1, first), linear_0 + mixed.times(first));
            for class in [class, class | bit] {
                let Some(plane) = self.survey.plane(line, class, count) else { continue };
                let (mut fixed, mut step, mut linear) = (start + self.scale(class), first_step, first_linear);
                let mut slot = self.slots.of((class, signs));
                for m in (0..count).map(|n| first + 2 * n) {
                    if let Some(range) = plane.range(m) {
                        (self.survey.m[1], widest) = (m, widest.max(range.1).max(-range.0));
                        let halved = line.slice.halved && m == 0;
                        self.add_row(
                            class,
                            [fixed, linear, quadratic_0],
                            range,
                            [slot, slot ^ flip_0],
                            halved,
                        );
                    }
                    (fixed, step, linear, slot) =
                        (fixed + step, step + bend, linear + mixed.times(2), slot ^ flip_1);
                }
            }
        }
        self.survey.widest = widest;
    }

    #[inline(always)]
    fn scale(&self, class: usize) -> Exponent {
        self.scales[self.slots.selection.class_position(class)]
    }

    /// Adds the terms of `fixed + linear·m + quadratic·m²` over a range of stride 2. The bit of weight 2 in m picks the slot.
    #[inline(always)]
    fn add_row(
        &mut self,
        class: usize,
        [fixed, linear, quadratic]: [Exponent; 3],
        (mut first, last): (i64, i64),
        [even, odd]: [usize; 2],
        halved: bool,
    ) {
        if halved && first == 0 {
            self.add_origin(fixed);
            first = 2;
        }
        let (exponents, count) = (fixed.row(linear, quadratic, first), (last + 2 - first) as usize / 2);
        let slots = if first & 2 == 0 { [even, odd] } else { [odd, even] };
        self.survey.m[0] = first;
        (self.add)(Row { class, exponents, count, slots, first: &self.survey.m });
    }

    /// Adds half of the term of m = 0.
    #[inline(never)]
    fn add_origin(&mut self, exponent: Exponent) {
        let (exponents, slots) = ([exponent + Exponent::halvings(1); 3], [self.slots.of((0, 0)); 2]);
        self.survey.m[0] = 0;
        (self.add)(Row { class: 0, exponents, count: 1, slots, first: &self.survey.m });
    }
}
