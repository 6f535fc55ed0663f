//! The line through m = 0 when z = 0. In genus 1 it is the whole series.
//!
//! With q = exp(πi·τ₀₀), its terms are q^(k²) for m = 2k, and q^(1/4)·q^(k² + k) for m = 2k + 1.

use super::Point;
use crate::ball::{Ball, Bits, Exponents, THETA_WEIGHTS, Upper, power_sums};
use crate::siegel::Selection;

/// Whether q^(1/4) is small enough for [`partial_sums`]. The fourth power of its ball then lies within 0.199 of 0.
#[inline]
pub fn is_small(quarter: &Ball) -> bool {
    quarter.abs_upper() < Upper::of(0.665)
}

/// θ₃, θ₄ and θ₂ of τ₀₀, summed at least over |m| ≤ `last`, from a q^(1/4) that [`is_small`].
#[inline(never)]
pub fn partial_sums(quarter: &Ball, last: i64, precision: Bits) -> [Ball; 3] {
    let mut sums = Exponents::QuarterSquares.with_links(last.max(2) as usize - 2, |chain| {
        power_sums((quarter, 2), chain, THETA_WEIGHTS, precision)
    });
    sums[2].mul_assign(quarter, precision);
    sums[2].scale(1);
    sums
}

/// The selected theta constants of genus 1, or `None` if q is not small.
pub fn genus_1_constants(point: &Point, selection: Selection, precision: Bits) -> Option<Vec<Ball>> {
    // The term of m is at most 2^(slack − rate·m²).
    let (slack, pivot) = (point.slack, point.axes[0].pivot);
    let rate = pivot * (1.0 - 2.0 * slack);
    let last = (rate >= 0.25).then(|| (1.0 + (precision.0 + 3) as f64 / rate).sqrt() as i64)?.max(1);
    let working = precision + u64::from(last.ilog2()).saturating_sub(2);

    let quarter = point.tau[(0, 0)].clone().scaled(-2).exp_pi_i(working);
    is_small(&quarter).then_some(())?;
    let mut values = Vec::with_capacity(4);
    values.extend(partial_sums(&quarter, last, working));
    values.push(Ball::ZERO);
    // From the first term left out on either side, each one of its parity is at most half the one before.
    let tail = |first: i64| Upper::exp2(2.0 + slack - rate * (first * first) as f64);
    let even_tail = tail((last + 2) & !1);
    values[0].widen(even_tail, working);
    values[1].widen(even_tail, working);
    values[2].widen(tail((last + 1) | 1), working);
    match selection {
        Selection::All => return Some(values),
        Selection::Column => values.swap(1, 2),
        Selection::One(characteristic) => values.swap(0, characteristic.index(1)),
    }
    values.truncate(selection.count(1));
    Some(values)
}
