//! The Taylor series of 1/√Q on the unit disc, for Q = ∏(1 − s·u) with every |s| under 1.
//!
//! Any polynomial p with p(0) = 1 has a residual ρ = 2Q·p′ + Q′·p, and √Q·p − 1 is the integral of ρ/2√Q. So the coefficients
//! of ρ bound the truncation and all the rounding at once, and the recurrence can run on midpoints.

use crate::ball::polynomial::with_reciprocal_roots;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::kernel::runtime;

/// Calls `visit` with each n and the coefficient of uⁿ in a polynomial. Returns a bound on its distance from 1/√Q.
pub fn inverse_root_series(
    reciprocals: &[Ball],
    precision: Bits,
    mut visit: impl FnMut(u64, &Ball),
) -> Upper {
    let least = reciprocals.iter().fold(Lower::ONE, |product, s| product * (Lower::ONE - s.abs_upper()));
    if least.is_zero() {
        return Upper::INFINITY;
    }
    // Rounding moves the roots of the recurrence, most of all when many are close. They stay outside |u| = 3/2, so that the
    // terms fall, if each product has the bits by which Q can cancel there: log₂((1 + 3|s|/2)/(1 − 3|s|/2)) < 6.2·|s| for
    // each factor with |s| ≤ 0.55.
    let cancelled = (6.2 * reciprocals.iter().map(|s| s.abs_upper().to_f64()).sum::<f64>()) as u64;
    let stable = Bits(24 + cancelled);
    let precision = (precision + cancelled + u64::from(precision.0.ilog2())).max(stable);
    let q = with_reciprocal_roots(reciprocals, precision);
    // Entry m bounds the sum of the |q_i| with i > m.
    let mut tails = vec![Upper::ZERO; q.len()];
    (1..q.len()).rev().for_each(|i| tails[i - 1] = tails[i] + q[i].abs_upper());

    // The latest coefficients come first.
    let mut window = std::collections::VecDeque::from([Ball::ONE]);
    let (mut rounding, enough) = (Upper::ZERO, Upper::power_of_two(-(precision.0 as i64)));
    visit(0, &Ball::ONE);
    for n in 1.. {
        runtime::checkpoint();
        // The coefficient of u^(n−1) in ρ is 2n·c_n + Σ (2n − i)·q_i·c_(n−i). If all later c are 0, these are what is left.
        let tail: Upper = window.iter().zip(&tails).map(|(c, &tail)| c.abs_upper() * tail).sum();
        // The bound holds at every n, so a sum that has not settled in four times its due length may end too.
        if tail <= enough.max(rounding) || n > 4 * (precision + stable.0).0 {
            return (rounding + tail) / least;
        }
        let bits = precision.less(-tail.exponent()).max(stable);
        let (mut sum, mut weighted) = (Ball::ZERO, Ball::ZERO);
        for (q, c) in q[1..].iter().zip(&window).rev() {
            sum.add_assign(&q.mul(c, precision.less(-q.size() - c.size()).max(stable)), bits);
            weighted.add_assign(&sum, bits);
        }
        let next = weighted.over(2 * n, bits).sub(&sum, bits);
        rounding = rounding + next.radius();
        window.truncate(q.len() - 2);
        window.push_front(next.midpoint());
        visit(n, &window[0]);
    }
    unreachable!("the terms are counted")
}
