//! The order in which a sum visits the lattice, from term to term by products.

use super::Survey;
use super::survey::{Line, Slice};
use crate::kernel::double::floor;
use crate::kernel::runtime;

/// A lattice point, with its term and the ratios to the terms of its neighbours.
pub trait Position: Default {
    fn at(&self, axis: usize) -> i64;
    /// Becomes a copy of `source` that will run along `axis` in one direction only.
    fn fork(&mut self, source: &Self, axis: usize, down: bool);
}

/// The arithmetic of a walk.
pub trait Summation {
    type Cursor: Position;

    fn step(&self, cursor: &mut Self::Cursor, axis: usize, down: bool);
    /// Before a step along `axis`, perhaps the last: no term to come is more than `headroom` bits above the cut.
    fn lower_precision(&self, cursor: &mut Self::Cursor, headroom: f64, axis: usize, is_last: bool);
    /// Adds the terms of a slice along axis 0, and leaves the cursor at its centre. `None` ends the walk.
    fn add_row(&mut self, survey: &mut Survey, slice: Slice, cursor: &mut Self::Cursor) -> Option<()>;

    /// Steps along an axis to the integer nearest to `centre`, and returns that.
    #[inline]
    fn move_to(&self, cursor: &mut Self::Cursor, axis: usize, centre: f64) -> i64 {
        let target = floor(centre + 0.5);
        while cursor.at(axis) != target {
            self.step(cursor, axis, target < cursor.at(axis));
        }
        target
    }
}

/// Adds every line of the survey, from a cursor at the origin.
pub fn walk<S: Summation>(survey: &mut Survey, summation: &mut S, mut origin: S::Cursor) -> Option<()> {
    let whole = survey.whole();
    let mut spare: Vec<_> = (0..whole.axis).map(|_| S::Cursor::default()).collect();
    Walk { survey, summation }.descend(whole, &mut origin, &mut spare)
}

struct Walk<'a, 'point, S> {
    survey: &'a mut Survey<'point>,
    summation: &'a mut S,
}

impl<S: Summation> Walk<'_, '_, S> {
    /// Sums a slice from its centre outwards, so that the precision only falls. The cursor is in the slice, and
    /// is left at its centre, which is close to that of the next slice.
    #[inline(always)]
    fn descend(&mut self, slice: Slice, cursor: &mut S::Cursor, spare: &mut [S::Cursor]) -> Option<()> {
        match slice.axis {
            0 => self.summation.add_row(self.survey, slice, cursor),
            _ => self.branch(slice, cursor, spare),
        }
    }

    #[inline(never)]
    fn branch(&mut self, slice: Slice, cursor: &mut S::Cursor, spare: &mut [S::Cursor]) -> Option<()> {
        let (axis, line) = (slice.axis, self.survey.line(slice));
        let Some((first, last)) = line.span() else { return Some(()) };
        let start = self.summation.move_to(cursor, axis, line.centre);
        if let Some(inner) = self.survey.enter(&line, start) {
            self.descend(inner, cursor, spare)?;
        }
        for (down, steps) in [(false, last - start), (true, start - first)] {
            if steps > 0 {
                let (runner, spare) = spare.split_first_mut().expect("there is a cursor for each axis");
                runner.fork(cursor, axis, down);
                self.run(&line, runner, down, steps, spare)?;
            }
        }
        Some(())
    }

    fn run(
        &mut self,
        line: &Line,
        runner: &mut S::Cursor,
        down: bool,
        steps: i64,
        spare: &mut [S::Cursor],
    ) -> Option<()> {
        let (axis, direction) = (line.slice.axis, if down { -1 } else { 1 });
        for step in 1..=steps {
            let m = runner.at(axis) + direction;
            // The other parity has its own reach, so the next slice may need more than this one.
            let headroom = line.headroom(m).max(line.headroom(m + direction));
            self.summation.lower_precision(runner, headroom, axis, step == steps);
            self.summation.step(runner, axis, down);
            if let Some(inner) = self.survey.enter(line, m) {
                self.descend(inner, runner, spare)?;
            }
            if axis > 1 {
                runtime::checkpoint();
            }
        }
        Some(())
    }
}
