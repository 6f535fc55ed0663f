//! The exchanges and reversals of coordinates that take an exact τ to itself, or to its mirror image −τ̄, up to a shift
//! by integers.

use super::Step;
use crate::ball::{Ball, Symmetric};
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// A diagonal τ has up to 2^g·g! of them, so a search ends after it has tried this many axes.
const MAX_TRIALS: usize = 4096;

/// Where a new coordinate comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub source: usize,
    pub reversed: bool,
}

impl Axis {
    /// This coordinate of the image of a vector.
    pub fn of(self, vector: &[Ball]) -> Ball {
        vector[self.source].clone().rotated(2 * u32::from(self.reversed))
    }
}

pub struct Isometry<'a> {
    tau: &'a Symmetric,
    /// Whether τ goes to −τ̄.
    pub mirrors: bool,
    pub axes: SmallVec<[Axis; 4]>,
    shifts: Vec<Step>,
}

impl<'a> Isometry<'a> {
    /// The isometry with these axes, if it is one.
    pub fn new(tau: &'a Symmetric, mirrors: bool, mut axes: impl Iterator<Item = Axis>) -> Option<Self> {
        let mut isometry = Self { tau, mirrors, axes: SmallVec::new(), shifts: Vec::new() };
        axes.all(|axis| isometry.push(axis)).then_some(isometry)
    }

    /// Visits those whose coordinate j `admits` its axis, until `visit` breaks. The first exchange nothing, and reverse
    /// all that they can.
    pub fn search(
        tau: &'a Symmetric,
        mirrors: bool,
        admits: impl Fn(usize, Axis) -> bool,
        mut visit: impl FnMut(&Self) -> ControlFlow<()>,
    ) {
        let mut partial = Self { tau, mirrors, axes: SmallVec::new(), shifts: Vec::new() };
        let _ = partial.complete(&mut 0, &admits, &mut visit);
    }

    fn complete(
        &mut self,
        trials: &mut usize,
        admits: &dyn Fn(usize, Axis) -> bool,
        visit: &mut dyn FnMut(&Self) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (genus, j, shifts) = (self.tau.size(), self.axes.len(), self.shifts.len());
        if j == genus {
            return visit(self);
        }
        for axis in (0..2 * genus).map(|n| Axis { source: (j + n / 2) % genus, reversed: n % 2 == 0 }) {
            if self.axes.iter().any(|taken| taken.source == axis.source) {
                continue;
            }
            *trials += 1;
            if *trials > MAX_TRIALS {
                return ControlFlow::Break(());
            }
            if self.push(axis) && admits(j, axis) {
                self.complete(trials, admits, visit)?;
            }
            self.axes.truncate(j);
            self.shifts.truncate(shifts);
        }
        ControlFlow::Continue(())
    }

    /// Appends an axis, and returns whether its row of the new τ is that of the image, up to integers.
    fn push(&mut self, axis: Axis) -> bool {
        let row = self.axes.len();
        self.axes.push(axis);
        for (column, other) in self.axes.iter().enumerate() {
            let entry = self.tau[(axis.source, other.source)].clone();
            let entry = entry.rotated(2 * u32::from(axis.reversed != other.reversed));
            let Some(by) = entry.sub_lossless(&self.image(&self.tau[(row, column)])).integer() else {
                return false;
            };
            self.shifts.extend((!by.is_zero()).then_some(Step::Shift { row, column, by }));
        }
        true
    }

    /// x itself, or −x̄ if this mirrors.
    pub fn image(&self, x: &Ball) -> Ball {
        if self.mirrors { x.clone().conjugate().negated() } else { x.clone() }
    }

    /// The steps from τ to its image.
    pub fn steps(&self) -> Vec<Step> {
        let (mut steps, mut sources) = (Vec::new(), (0..self.axes.len()).collect::<SmallVec<[usize; 4]>>());
        for (j, axis) in self.axes.iter().enumerate() {
            if let Some(k) = (j + 1..sources.len()).find(|&k| sources[k] == axis.source) {
                sources.swap(j, k);
                steps.push(Step::Swap(j, k));
            }
            steps.extend(axis.reversed.then_some(Step::Negate(j)));
        }
        steps.extend_from_slice(&self.shifts);
        steps
    }
}
