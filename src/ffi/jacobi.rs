//! sn, cn and dn in doubles: a kernel serves real u wherever a real m repeats, and the general path the other points.

use super::doubles::{DoubleOutputs, Pair};
use super::points::Points;
use crate::ball::Lower;
use crate::elliptic::{Function, jacobi};
use crate::error::Result;
use crate::kernel::arch::Path;
use crate::kernel::double::power_of_two;
use crate::kernel::landen::{BLOCK, Run, Values};
use crate::kernel::runtime;
use crate::theta::Accuracy;
use std::ops::Range;

/// The points of one task. Each task makes its own plans, so the results do not depend on the threads.
const TASK: usize = 1 << 14;
/// A plan costs about as much as two points on the general path.
const SHORTEST_RUN: usize = 3;
/// Under 2⁻⁵¹ by enough for the distance from the midpoint to the value.
const PROMISE: f64 = 0.999 * power_of_two(-51);

type Batch<'a> = Points<'a, Function, *const Pair, DoubleOutputs>;

impl Batch<'_> {
    pub(super) fn run_in_lanes(&self) -> Result<()> {
        let tolerance = match self.options.accuracy {
            _ if *self.function != Function::SnCnDn || self.count < SHORTEST_RUN => return self.run(),
            _ if self.radii.iter().any(|radius| !radius.is_zero()) || self.outputs_overlap_inputs() => {
                return self.run();
            }
            Accuracy::Rounded(_) => return self.run(),
            Accuracy::Absolute(bits) => [0.0, Lower::power_of_two(-bits).to_f64()],
            Accuracy::Scaled | Accuracy::Relative => [PROMISE, 0.0],
        };
        // SAFETY: the caller's array holds u and m for each point, and no output overlaps it.
        let points = unsafe { std::slice::from_raw_parts(self.arguments.cast::<[Pair; 2]>(), self.count) };
        let task = |number: usize| {
            let (mut start, mut left) = (number * TASK, Vec::new());
            for run in points[start..self.count.min(start + TASK)].chunk_by(|x, y| x[1] == y[1]) {
                self.serve(points, start..start + run.len(), tolerance, &mut left);
                start += run.len();
            }
            left
        };
        let left = runtime::map(self.count.div_ceil(TASK), 20.0 * TASK as f64, task).concat();
        if left.is_empty() { Ok(()) } else { self.run_some(left.len(), |n| left[n]) }
    }

    /// Writes the points of a range that share their m, and lists those that it has not served.
    fn serve(
        &self,
        points: &[[Pair; 2]],
        range: Range<usize>,
        [relative, absolute]: Pair,
        left: &mut Vec<usize>,
    ) {
        let [m, imaginary] = points[range.start][1];
        let real = points[range.clone()].iter().filter(|[u, _]| u[1] == 0.0).take(SHORTEST_RUN);
        let Some(plan) =
            &(imaginary == 0.0 && real.count() == SHORTEST_RUN).then(|| jacobi::plan(m)).flatten()
        else {
            return left.extend(range);
        };
        let values = &mut Values { midpoints: [[0.0; BLOCK]; 3], radii: [[0.0; BLOCK]; 3] };
        let (mut lanes, mut pairs) = ([0.0; BLOCK], [[0.0; 2]; BLOCK]);
        for (block, start) in points[range.clone()].chunks(BLOCK).zip(range.step_by(BLOCK)) {
            runtime::checkpoint();
            for (lane, [u, _]) in lanes.iter_mut().zip(block) {
                *lane = if u[1] == 0.0 { u[0] } else { f64::NAN };
            }
            let (len, points) = (block.len(), &lanes[..block.len().next_multiple_of(4)]);
            let accepted = Path::fastest().run(Run { plan, points, relative, absolute, values });
            for k in 0..3 {
                pairs.iter_mut().zip(&values.midpoints[k][..len]).for_each(|(pair, &x)| pair[0] = x);
                self.outputs.set_all((3 * start + k, 3), &pairs[..len], &values.radii[k][..len]);
            }
            if accepted != u64::MAX {
                left.extend((0..len).filter(|j| accepted >> j & 1 == 0).map(|j| start + j));
            }
        }
    }
}
