//! The values in genus 1, where each class is a single row and its tail a geometric series.

use super::class::Class;
use super::coefficients::Coefficients;
use crate::ball::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::double::{power_of_two, small_floor as floor};
use crate::kernel::terms::{Accumulator, Exponent, Sum};
use crate::series::Point;
use crate::siegel::Characteristic;

/// All four theta values, or `None` if the point is too flat, too tall or too imprecise.
#[inline]
pub fn sum(point: &Point, precision: Bits, path: Path) -> Option<Vec<Ball>> {
    // At z = 0 most of the plan is constant.
    if point.is_at_origin() {
        sum_rows::<true>(point, precision, path)
    } else {
        sum_rows::<false>(point, precision, path)
    }
}

#[inline(never)]
fn sum_rows<const HALVED: bool>(point: &Point, precision: Bits, path: Path) -> Option<Vec<Ball>> {
    let (pivot, bits, slack) = (point.axes[0].pivot, (precision.0 as i64 + 2) as f64, 2.0 * point.slack);
    let (shift, height) = if HALVED { (0.0, 0.0) } else { (point.axes[0].shift, point.height) };
    // The term of m is at most 2^(top − rate·(m + shift)²).
    let (rate, top) = (pivot * (1.0 - slack), height + slack * (height + 1.0));
    // No term that is summed has Q above pivot + bits, so no decay is off by more than 1/4, and the scaled ones suit the kernel.
    if rate < 0.5 || bits > 200.0 || slack * (pivot + bits + height + 1.0) > 0.25 {
        return None;
    }

    let mut coefficients = Coefficients::default();
    let linear = if HALVED { Exponent::default() } else { coefficients.exponent(&point.z[0], 0) };
    let quadratic = coefficients.exponent(&point.tau.entries()[0], 2);
    // Both classes are planned before either is summed, so that the processor overlaps their roots.
    let mut plans = [(0, 0, 0, 0.0); 2];
    for (a, plan) in (0..2).zip(&mut plans) {
        // The terms are those of m = 2n + a, for n from the first to the last.
        let (centre, offset) = (-0.5 * (shift + a as f64), |n: i64| (2 * n + a) as f64 + shift);
        let nearest = floor(centre + 0.5);
        let square = offset(nearest) * offset(nearest);
        let (halvings, width) = (floor(pivot * square - height - 0.5), 0.5 * (square + bits / pivot).sqrt());
        let last = floor(centre + width).max(nearest);
        let first = if HALVED { 1 - a } else { (-floor(width - centre)).min(nearest) };
        let (below, above) = (-offset(first - 1), offset(last + 1));
        let gap = if HALVED || above < below { above } else { below };
        // Duplication reads from the radius of a guide how far its value has cancelled. So away from z = 0, where it may, the
        // bound stays near the cut however small the next term is.
        let (decay, at_cut) = (rate * gap * gap, pivot * square + bits + 0.25);
        let decay = if HALVED || decay < at_cut { decay } else { at_cut };
        // The first term left out on either side is at least 1 from the centre. So each later one is at most 2^(−8·rate) ≤ 1/16
        // of the one before, and both sides give 2·16/15 < 2^1.1 times the larger.
        *plan = (first, last, halvings, exp2(1.1 + top + halvings as f64 - decay));
    }
    let (mut sums, mut widest) = ([Sum::default(); 4], 0);
    if HALVED {
        // Half of the term 1 of m = 0.
        sums[0] = Sum::power_of_two(plans[0].2 - 1);
    }
    let (mut values, accumulator) = (Ball::zeros(4), &mut Accumulator::new(&mut sums, path));
    for (a, &(first, last, halvings, _)) in (0..2).zip(&plans) {
        let exponents = Exponent::halvings(-halvings).row(linear, quadratic, 2 * first + a);
        let slot = (2 * a + (first & 1)) as usize;
        accumulator.add_row(exponents, (last + 1 - first) as usize, [slot, slot ^ 1]);
        widest = widest.max(2 * last + a).max(-2 * first - a);
    }
    accumulator.finish();

    let drift = coefficients.drift(widest)?;
    for a in 0..2 {
        let ((first, last, halvings, tail), [even, odd]) = (plans[a], &mut sums.as_chunks_mut().0[a]);
        even.butterfly(odd);
        let class = Class { terms: (last + 1 - first) as u64, halvings, is_halved: HALVED, drift, tail };
        class.enclose(&mut values[2 * a..][..2], &sums[2 * a..][..2], Characteristic { a, b: 0 })?;
    }
    Some(values)
}

/// A bound on 2^x for x < 1000, up to two roundings: the chord of a convex function.
#[inline(always)]
fn exp2(x: f64) -> f64 {
    let x = if x > -300.0 { x } else { -300.0 };
    (1.0 + (x - floor(x) as f64)) * power_of_two(floor(x))
}
