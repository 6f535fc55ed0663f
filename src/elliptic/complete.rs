//! The complete integrals K and E. On the cut m > 1 they are continuous from below.

use super::Number;
use super::agm::{DIFFERENCE, FIRST_KIND, descend, sum_series};
use super::scalar::{Real, Scalar, instances};
use crate::ball::{Ball, Bits};
use crate::error::{Error, Result};

/// K(m) = π/(2·M(√(1 − m))).
pub fn k(m: &Number, precision: Bits) -> Result<Number> {
    Ok(k_of_complement(&complement("K", m, precision)?, precision))
}

/// K of a double under 1, to 56 bits.
#[inline]
pub fn k_of_double(m: f64) -> Option<Ball> {
    let precision = Real::FOR_A_DOUBLE;
    let [k] =
        (m < 1.0).then(|| first_kind([Real::ONE.sub(&Real::of(m), precision).sqrt(precision)], precision))?;
    k.to_short_ball()
}

/// K(1 − c), which is K′(c). On the cut c < 0 it is continuous from above.
pub fn k_of_complement(c: &Number, precision: Bits) -> Number {
    fn of_square<T: Scalar>([c]: [T; 1], precision: Bits) -> [T; 1] {
        first_kind([c.sqrt(precision)], precision)
    }
    let vanishing = [false, c.is_positive()];
    if let Some([ball]) = instances!(of_square).quickly([c], precision) {
        return Number { ball, vanishing };
    }
    c.through_root(precision, |root| {
        let [ball] = instances!(first_kind).at([&root], precision);
        Number { ball, vanishing }
    })
}

pub fn e(m: &Number, precision: Bits) -> Number {
    let c = Number::ONE.difference(m, precision);
    if c.is_zero() {
        return Number::ONE;
    }
    let [_, e] = both_of_complement(&c, precision);
    // K has no bound about m = 1. But √(cos² t + c·sin² t) is within √|c| of cos t, whose integral is 1.
    let mut near_one = Ball::ONE;
    near_one.widen(c.ball.abs_upper().sqrt().scaled(1), precision);
    if e.ball.radius() <= near_one.radius() { e } else { Number { ball: near_one, ..e } }
}

pub fn k_and_e(m: &Number, precision: Bits) -> Result<[Number; 2]> {
    Ok(both_of_complement(&complement("K", m, precision)?, precision))
}

/// 1 − m, for a function with a pole at m = 1.
pub(super) fn complement(name: &str, m: &Number, precision: Bits) -> Result<Number> {
    let c = Number::ONE.difference(m, precision);
    if c.is_zero() { Err(Error::Domain(format!("{name} has a logarithmic pole at m = 1"))) } else { Ok(c) }
}

fn both_of_complement(c: &Number, precision: Bits) -> [Number; 2] {
    fn of_square<T: Scalar>([c]: [T; 1], precision: Bits) -> [T; 2] {
        both_kinds([c.sqrt(precision), c], precision)
    }
    let number = |ball| Number { ball, vanishing: [false, c.is_positive()] };
    if let Some(balls) = instances!(of_square).quickly([c], precision) {
        return balls.map(number);
    }
    let of_root = |root: Number| instances!(both_kinds).at([&root, c], precision).map(number);
    match c.roots(precision) {
        (root, None) => of_root(root),
        (above, Some(below)) => {
            let (above, below) = (of_root(above), of_root(below));
            [0, 1].map(|j| above[j].union(&below[j], precision))
        }
    }
}

/// K from the complementary modulus. With a and c from the last step, it is K(c²/a²)/a.
fn first_kind<T: Scalar>([root]: [T; 1], precision: Bits) -> [T; 1] {
    let (mean, gap) = descend(T::ONE, root, precision, |_| {});
    let inverse = mean.inverse(precision);
    let [sum] = sum_series(&gap.mul(&inverse, precision), [&FIRST_KIND], precision);
    [T::pi(precision).mul(&inverse, precision).mul(&sum, precision).scaled(-1)]
}

/// K and E, from the complementary modulus and its square.
///
/// E/K = 1 − Σ 2^(n−1)·c_n², with c_0² = m. The terms from n on add up to 2^n·a_n²·(1 − E/K) at μ = c_n²/a_n².
fn both_kinds<T: Scalar>([root, square]: [T; 2], precision: Bits) -> [T; 2] {
    let (mut quotient, mut n) = (T::ONE.add(&square, precision).scaled(-1), 1);
    let (mean, gap) = descend(T::ONE, root, precision, |gap| {
        quotient = quotient.sub(&gap.square(precision).scaled(n - 1), precision);
        n += 1;
    });
    let (inverse, half_pi) = (mean.inverse(precision), T::pi(precision).scaled(-1));
    let [sum, difference] = sum_series(&gap.mul(&inverse, precision), [&FIRST_KIND, &DIFFERENCE], precision);
    let k = sum.mul(&inverse, precision);
    let e = k.mul(&quotient, precision).sub(&mean.mul(&difference, precision).scaled(n), precision);
    [k, e].map(|x| x.mul(&half_pi, precision))
}
