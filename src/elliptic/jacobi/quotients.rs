//! sn, cn and dn, as σ/σ₃, σ₁/σ₃ and σ₂/σ₃ on the lattice with e₁ − e₃ = 1 and e₂ − e₃ = m.
//!
//! Putting the roots in another order only permutes the three even functions. So no value of m needs a transformation of its
//! own, and no branch matters.

use crate::ball::{Ball, Bits, Lower};
use crate::elliptic::Number;
use crate::elliptic::landen::{Landen, Sides, Wanted};
use crate::error::{Error, Result};
use crate::theta::limits::WIDEST_RANGE;
use crate::theta::{Estimate, memory};
use std::f64::consts::{LOG2_E, PI};

/// The lattice of a parameter m, on a reduced basis.
pub(super) struct Parameter {
    pub landen: Landen,
    sides: Sides,
    /// The root of `sides.a2` from which the levels start.
    a: Ball,
    /// The places of σ₁, σ₂ and σ₃ among the even functions of that basis.
    pub places: [usize; 3],
}

impl Parameter {
    /// `None` if the ball is too wide.
    pub fn new(m: &Number, precision: Bits) -> Option<Self> {
        let sides =
            Sides { a2: Ball::ONE, b2: Number::ONE.difference(m, precision).ball, c2: m.ball.clone() };
        let (order, mut places) = (sides.reduced_order(), [0; 3]);
        (0..3).for_each(|place| places[order[place]] = place);
        let sides = sides.in_order(order);
        let a = match order {
            [0, 1, 2] => Ball::ONE,
            [2, 1, 0] => Ball::ONE.rotated(1),
            _ => sides.a2.some_sqrt(precision)?,
        };
        Some(Self { landen: Landen::from_sides(a.clone(), &sides, precision)?, sides, a, places })
    }

    /// The ratio of the reduced periods π/M and 2iK′/a.
    pub fn tau(&self, precision: Bits) -> Ball {
        self.sides.second_period(&self.a, precision).mul(&self.landen.frequency, precision)
    }

    /// Whether x lies so far from the real axis that a period τ should come off: |γ·sin²(πx)/M²| is over about 16.
    fn is_outside_cell(&self, x: &Ball) -> bool {
        let gamma = &self.landen.levels[0].0;
        let depth = (2 * self.landen.mean.size() - gamma.size()) as f64;
        !gamma.may_vanish() && 2.0 * PI * LOG2_E * x.estimate()[1].abs() > depth + 5.0
    }
}

/// x/y, where a y that is known only to be tiny proves an overflow.
pub(super) fn check_overflow(x: &Ball, y: &Ball, cause: &str) -> Result<()> {
    match (x.abs_lower() / y.abs_upper()).exponent() > 2 * *WIDEST_RANGE.end() {
        true => Err(Error::Range(cause.into())),
        false => Ok(()),
    }
}

/// The three values over the balls.
pub(super) fn values(u: &Number, m: &Number, precision: Bits) -> Result<[Number; 3]> {
    if u.is_zero() {
        return Ok([Number::ZERO, Number::ONE, Number::ONE]);
    }
    // The shortest period is about 1/√max(1, |m|), and u loses as many bits as it has periods.
    let size = if m.is_zero() { 0 } else { m.ball.size().max(0) / 2 };
    let short = precision + Landen::guard(precision);
    let bits = short + (u.ball.size() + size).max(0) as u64;
    if bits > short + 64 {
        memory::for_balls(200.0, bits)?;
    }
    let Some(parameter) = Parameter::new(m, bits) else {
        return Ok([const { Ball::PLANE }; 3].map(Number::new));
    };
    let (mut x, mut is_odd) = (u.ball.mul(&parameter.landen.frequency, bits), false);
    if parameter.is_outside_cell(&x) {
        let tau = parameter.tau(bits);
        let n = x.im().div(&tau.im(), Bits(50) + (bits.0 - short.0)).nearest_integer();
        x.sub_assign(&n.mul(&tau, bits), bits);
        is_odd = n.is_odd();
    }
    let mut sigmas = parameter.landen.sigmas(&x, Wanted::Even, short);
    if is_odd {
        // The period τ multiplies θ₁ and θ₄ by minus the factor of the other two.
        sigmas.odd.rotate(2);
        sigmas.even[2].rotate(2);
    }
    let [cn, dn, divisor] = parameter.places.map(|place| &sigmas.even[place]);
    if divisor.may_vanish() {
        check_overflow(cn, divisor, "Im u is so large that sn and cn overflow")?;
    }
    let inverse = divisor.inverse(short);
    let [is_real, is_imaginary] = [1, 0].map(|part| m.is_real() && u.vanishing[part]);
    let quotient = |x: &Ball, vanishing| Number { ball: x.mul(&inverse, short), vanishing };
    let even = |x| quotient(x, [false, is_real || is_imaginary]);
    Ok([
        quotient(&sigmas.odd, [is_imaginary, is_real]),
        even(cn),
        if m.is_zero() { Number::ONE } else { even(dn) },
    ])
}

/// The outputs, whose accuracy is relative to the largest of them. That is at least 1/√2, as sn² + cn² = 1.
pub fn sn_cn_dn(u: &Number, m: &Number, precision: Bits) -> Result<Estimate> {
    let numbers = values(u, m, precision)?;
    let is_exact = u.ball.is_exact() && m.ball.is_exact();
    // No exact point but u = 0 is a zero, so there each value can be had to its own relative accuracy.
    let scale = if is_exact { Lower::ZERO } else { Lower::of(0.7) };
    let vanishing = if m.is_real() { numbers.iter().map(|x| x.vanishing).collect() } else { Vec::new() };
    let values = numbers.into_iter().map(|x| x.ball).collect();
    Ok(Estimate { values, scales: [scale][..].into(), vanishing, exact: Vec::new() })
}
