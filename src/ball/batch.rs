//! When roots or quotients are taken side by side.

use super::thresholds::{BATCHED_FROM, BATCHED_ROOT};
use super::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::digitwise::batch::LANES;
use crate::kernel::runtime;
use smallvec::SmallVec;
use std::ops::Range;

pub type Batch<T> = SmallVec<[T; LANES]>;

/// The longest results that gain from a batch of three, and of four.
type Limits = [usize; 2];

impl Ball {
    /// Whether [`Self::sqrts_near`] and [`Self::quotients`] may gain from four operands at once.
    #[inline]
    pub fn is_batched(precision: Bits) -> bool {
        pays(&BATCHED_ROOT, LANES, precision.limbs())
    }
}

#[inline]
pub fn pays(limits: &Limits, count: usize, len: usize) -> bool {
    count >= 3
        && (BATCHED_FROM..=limits[usize::from(count > 3)]).contains(&len)
        && Path::fastest().is_vector()
}

/// The length in which to work on these lists of operands, if a batch serves them: no midpoint may be 0, and no inexact
/// ball more than two limbs shorter.
#[inline]
pub fn common_length<'a, const N: usize>(
    limits: &Limits,
    operands: impl ExactSizeIterator<Item = [&'a Ball; N]>,
    precision: Bits,
) -> Option<usize> {
    let (count, mut shortest, mut longest) = (operands.len(), usize::MAX, 0);
    for balls in operands {
        if balls.iter().any(|ball| ball.has_zero_midpoint()) {
            return None;
        }
        let len = balls.iter().fold(precision.limbs(), |len, ball| ball.useful_limbs(len));
        (shortest, longest) = (shortest.min(len), longest.max(len));
    }
    (pays(limits, count, longest) && longest <= shortest + 2).then_some(longest)
}

/// Fills the spare lanes with the last operand.
#[inline]
pub fn padded<T: Copy>(operands: &[T]) -> [T; LANES] {
    std::array::from_fn(|j| operands[j.min(operands.len() - 1)])
}

/// The results of `count` operations of about `nanoseconds` each, which `work` finds for one batch at a time.
#[inline]
pub fn map(count: usize, nanoseconds: f64, work: impl Fn(Range<usize>) -> Batch<Ball> + Sync) -> Vec<Ball> {
    if count <= LANES {
        return work(0..count).into_vec();
    }
    let batch = |j: usize| work(LANES * j..count.min(LANES * (j + 1)));
    let mut results = Vec::with_capacity(count);
    runtime::map(count.div_ceil(LANES), 2.0 * nanoseconds, batch)
        .into_iter()
        .for_each(|batch| results.extend(batch));
    results
}
