//! The arithmetic-geometric mean.

use super::Number;
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::runtime;

/// Each step halves the logarithm of b/a, and later squares its distance from 1. Neither phase can last 64 steps.
const MAX_STEPS: usize = 128;

/// a·M(b/a), where M(z) = agm(1, z) is cut along the negative axis and continuous from above.
pub fn agm(a: &Number, b: &Number, precision: Bits) -> Number {
    let sum = a.difference(&b.clone().negated(), precision);
    if a.is_zero() || b.is_zero() || sum.is_zero() {
        return Number::ZERO;
    }
    if a.ball.equals(&b.ball) {
        return a.clone();
    }
    // After one step the two numbers are (a + b)/2 and a·√(b/a), and their quotient has no negative real part.
    b.div(a, precision).through_root(precision, |root| {
        let (x, y) = (sum.clone().scaled(-1), a.mul(&root, precision));
        let ratio = right_half_plane(&y.div(&x, precision), precision);
        x.mul(&ratio, precision)
    })
}

/// M(z), for the points z of the ball that have no negative real part.
pub fn right_half_plane(z: &Number, precision: Bits) -> Number {
    let (mut a, mut b) = (Ball::ONE, z.ball.clone());
    for _ in 0..MAX_STEPS {
        // Re(b/a) ≥ 0 gives |a′ − b′| ≤ |a − b|/2, so a moves by at most |a − b| in all.
        let gap = a.sub(&b, precision);
        if gap.may_vanish() || gap.abs_upper() <= a.abs_upper().scaled(-(precision.0 as i64)) {
            a.widen(gap.abs_upper(), precision);
            return Number { ball: a, vanishing: [false, z.is_real()] };
        }
        // Both stay between the directions of 1 and z, so the right root is the principal one.
        (a, b) = (a.add(&b, precision).scaled(-1), a.mul(&b, precision).sqrt(precision));
        runtime::checkpoint();
    }
    Number::new(Ball::around_zero(z.ball.abs_upper().max(Upper::ONE)))
}
