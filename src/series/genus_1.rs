//! The whole series in genus 1 at any z, with the terms of m and −m taken together.
//!
//! With w = exp(πi·z), they are q^(m²/4)·w^±m. Along each class of m modulo 4, the powers of w obey a recurrence with
//! the factor w⁴ + w⁻⁴, so Clenshaw's method sums both signs at one product for each pair.

use super::Point;

use super::clenshaw::recurrence;
use super::exponentials::EXPONENTIAL_COST;
use crate::ball::{Ball, Bits, Exponents, Upper};
use crate::kernel::runtime;
use crate::siegel::Selection;

/// All theta functions, or their column. `None` for one characteristic, or unless the point is about reduced.
pub fn functions(point: &Point, selection: Selection, precision: Bits) -> Option<Vec<Ball>> {
    // The terms of ±m are at most 2^(top − rate·(m − shift)²), for m ≥ 2.
    let (slack, pivot, shift) = (point.slack, point.axes[0].pivot, point.axes[0].shift.abs());
    let (rate, top) = (pivot * (1.0 - 2.0 * slack), point.height + 2.0 * slack * (point.height + 1.0));
    if rate < 0.5 || shift > 1.05 || matches!(selection, Selection::One(_)) {
        return None;
    }
    let nearest = shift.max(1.0 - shift);
    let last = ((shift + (nearest * nearest + (precision.0 + 3) as f64 / rate).sqrt()) as usize).max(2);
    let working = precision + u64::from(last.ilog2() + 2);
    // A term needs fewer bits by as many as it lies under the largest of its parity. The radii in the recurrence grow by
    // under a third of a bit for each m.
    let precision_at = |m: usize| {
        let (m, parity) = (m as f64, (m % 2) as f64);
        working.less((pivot * (m - parity) * (m + parity - 2.0 * shift) - m / 3.0) as i64)
    };

    let (quarter, [w, inverse]) = runtime::stage(0.0, 0.3, || {
        point.tau[(0, 0)].prepare_exp(working);
        runtime::join(
            EXPONENTIAL_COST * working.product_nanoseconds(),
            || point.tau[(0, 0)].clone().scaled(-2).exp_pi_i(working),
            || point.z[0].exp_pi_i_and_inverse(working),
        )
    });
    let (two, v1) = (Ball::ONE.scaled(1), w.add(&inverse, working));
    let doubled = |v: &Ball, m: usize| {
        let mut square = v.square(precision_at(m));
        square.sub_assign(&two, precision_at(m));
        square
    };
    let v2 = doubled(&v1, 2);
    let v4 = doubled(&v2, 4);

    // With b_m = q^⌊m²/4⌋ + v₄·b_(m+4) − b_(m+8), this gives b_m and b_(m+4).
    let powers = powers(&quarter, last, precision_at);
    let sums =
        |m: usize| recurrence(&v4, (m..last + 1).step_by(4).rev().map(|m| (&powers[m - 1], precision_at(m))));
    let [[mut ones, b5], [mut twos, b6], [mut threes, b7], [mut fours, b8]] = [1, 2, 3, 4].map(sums);

    // The even m give 1 + (v₄·b₄ − 2·b₈) ± v₂·(b₂ − b₆). With P = b₁ − b₇ and R = b₃ − b₅, the odd m give
    // (w ± 1/w)·(P − R ± v₂·R), where the lower sign takes them with the factor i^(m − 1).
    twos.sub_assign(&b6, precision_at(2));
    twos.mul_assign(&v2, precision_at(2));
    threes.sub_assign(&b5, precision_at(3));
    ones.sub_assign(&b7, working);
    ones.sub_assign(&threes, working);
    threes.mul_assign(&v2, precision_at(3));
    fours.mul_assign(&v4, precision_at(4));
    fours.sub_assign(&b8.scaled(1), precision_at(4));
    fours.add_assign(&Ball::ONE, working);

    // From the first term left out on either side, each one of its parity is at most half the one before.
    let tail = |first: usize| Upper::exp2(2.0 + top - rate * (first as f64 - shift).powi(2));
    let even = |subtract: bool| {
        let mut sum = fours.add_or_sub(&twos, subtract, working);
        sum.widen(tail((last + 2) & !1), working);
        sum
    };
    let odd = |subtract: bool, factor: &Ball| {
        let mut sum = ones.add_or_sub(&threes, subtract, working);
        sum.mul_assign(factor, working);
        sum.mul_assign(&quarter, working);
        sum.widen(tail((last + 1) | 1), working);
        sum
    };
    Some(match selection {
        Selection::Column => vec![even(false), odd(false, &v1)],
        _ => vec![even(false), even(true), odd(false, &v1), odd(true, &w.sub(&inverse, working)).rotated(1)],
    })
}

/// q^⌊m²/4⌋ for m from 1 to `last` ≥ 2, from q^(1/4).
fn powers(quarter: &Ball, last: usize, precision_at: impl Fn(usize) -> Bits) -> Vec<Ball> {
    let mut nome = quarter.square(precision_at(2));
    nome.square_assign(precision_at(2));
    let mut powers = Vec::with_capacity(last);
    powers.extend([Ball::ONE, nome]);
    Exponents::QuarterSquares.with_links(last - 2, |links| {
        for link in links {
            let [first, second] = [link.first, link.second].map(|index| &powers[index as usize + 1]);
            let precision = precision_at(powers.len() + 1);
            let mut power = first.mul(if link.squared { first } else { second }, precision);
            if link.squared {
                power.mul_assign(second, precision);
            }
            powers.push(power);
        }
    });
    powers
}
