//! The line through m = 0 when z = 0. In genus 1 it is the whole series.
//!
//! With q = exp(πi·τ₀₀), its terms are q^(k²) for m = 2k, and q^(1/4)·q^(k² + k) for m = 2k + 1.

use super::Point;
use crate::ball::{Ball, Bits, Link, Upper, power_sums};
use crate::siegel::Selection;

/// The power of q in the term of m = index + 2.
const fn exponent(index: u32) -> u64 {
    (index as u64 + 2) * (index as u64 + 2) / 4
}

/// How to reach the power of this index > 0 from earlier ones. Most are a product of two. The others are a square
/// times a third, as Enge, Hart and Johansson show in *Short addition sequences for theta functions*.
const fn link(index: u32) -> Link {
    let mut weight = 1;
    loop {
        let (mut first, mut second) = (index - 1, 0);
        while second < index {
            let total = weight * exponent(first) + exponent(second);
            if total == exponent(index) {
                return Link { first, second, squared: weight == 2 };
            } else if total < exponent(index) {
                second += 1;
            } else if first == 0 {
                break;
            } else {
                first -= 1;
            }
        }
        assert!(weight == 1, "a quarter-square is twice a smaller one plus another");
        weight = 2;
    }
}

static FIRST_LINKS: [Link; 64] = {
    let (mut links, mut j) = ([link(1); 64], 0);
    while j < links.len() {
        (links[j], j) = (link(j as u32 + 1), j + 1);
    }
    links
};

/// Runs `work` on the links to the powers of index 1 to `count`.
#[inline]
pub fn with_links<T>(count: usize, work: impl FnOnce(&[Link]) -> T) -> T {
    let computed: Vec<_>;
    work(match FIRST_LINKS.get(..count) {
        Some(chain) => chain,
        None => {
            computed = (1..=count as u32).map(link).collect();
            &computed
        }
    })
}

/// Whether q^(1/4) is small enough for [`partial_sums`]. The fourth power of its ball then lies within 0.199 of 0.
#[inline]
pub fn is_small(quarter: &Ball) -> bool {
    quarter.abs_upper() < Upper::of(0.665)
}

/// θ₃, θ₄ and θ₂ of τ₀₀, summed at least over |m| ≤ `last`, from a q^(1/4) that [`is_small`].
#[inline]
pub fn partial_sums(quarter: &Ball, last: i64, precision: Bits) -> [Ball; 3] {
    let (mut nome, links) = (quarter.square(precision), last.max(2) as usize - 2);
    nome.square_assign(precision);
    debug_assert!(nome.abs_upper() < Upper::of(0.199));
    let mut sums = with_links(links, |chain| power_sums(&nome, chain, precision));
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
    let [mut theta_3, mut theta_4, mut theta_2] =
        is_small(&quarter).then(|| partial_sums(&quarter, last, working))?;
    // From the first term left out on either side, each one of its parity is at most half the one before.
    let tail = |first: i64| Upper::exp2(2.0 + slack - rate * (first * first) as f64);
    let even_tail = tail((last + 2) & !1);
    theta_3.widen(even_tail, working);
    theta_4.widen(even_tail, working);
    theta_2.widen(tail((last + 1) | 1), working);
    Some(match selection {
        Selection::All => vec![theta_3, theta_4, theta_2, Ball::ZERO],
        Selection::Column => vec![theta_3, theta_2],
        Selection::One(characteristic) => {
            vec![[theta_3, theta_4, theta_2, Ball::ZERO][characteristic.index(1)].clone()]
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_power_has_a_link() {
        for index in (1..2000).chain((2000..50_000).step_by(97)) {
            let Link { first, second, squared } = link(index);
            assert!(first < index && second < index);
            assert_eq!((exponent(first) << u32::from(squared)) + exponent(second), exponent(index));
        }
    }
}
