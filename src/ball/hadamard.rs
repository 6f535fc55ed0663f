//! The Walsh–Hadamard transform.

use super::{Ball, Bits};

/// Replaces `values[b]` by Σ_α (−1)^(α·b) `values[α]`. The length is a power of two.
pub fn hadamard(values: &mut [Ball], precision: Bits) {
    butterflies(values, butterfly(precision));
}

/// The step that replaces two balls by their sum and their difference.
pub fn butterfly(precision: Bits) -> impl FnMut(&mut Ball, &mut Ball) {
    let mut difference = Ball::ZERO;
    move |low, high| {
        difference.set_sum(Some(low), high, true, precision);
        low.add_assign(high, precision);
        std::mem::swap(high, &mut difference);
    }
}

/// The transform for any numbers, given the step that replaces two by their sum and their difference.
#[inline(always)]
pub fn butterflies<T>(values: &mut [T], mut step: impl FnMut(&mut T, &mut T)) {
    for level in 0..values.len().ilog2() {
        // One loop for each level, as most runs of pairs are very short.
        for pair in 0..values.len() / 2 {
            let (lower, upper) = values.split_at_mut(pair + (pair >> level << level) + (1 << level));
            step(&mut lower[lower.len() - (1 << level)], &mut upper[0]);
        }
    }
}
