//! Legendre's incomplete integrals, from Carlson's.
//!
//! With s = sin φ and |Re φ| ≤ π/2, the three arguments are cos² φ, 1 − m·s² and 1. Each shift of φ by π adds twice the
//! complete integral.

use super::carlson::Triple;
use super::{Number, complete, third_kind};
use crate::ball::{Ball, Bits, Upper, constants::pi};
use crate::error::{Error, Result};

/// The sine has a binary exponent of about 1.44·|Im φ|, and sums of a few such exponents must stay within those of a ball.
const MAX_HEIGHT_BITS: i64 = 50;

/// F(φ, m) = s·R_F.
pub fn f(phi: &Number, m: &Number, precision: Bits) -> Result<Number> {
    if m.is_zero() {
        return Ok(phi.clone());
    }
    let period = || match m.ball.equals(&Ball::ONE) {
        true => Err(Error::Domain("F has a logarithmic pole at m = 1 for |Re phi| >= pi/2".into())),
        false => complete::k(m, precision),
    };
    integral(phi, m, precision, period, |s, triple| Ok(s.mul(&triple.rf(precision), precision)))
}

/// E(φ, m) = s·(R_F − m·s²·R_D/3).
pub fn e(phi: &Number, m: &Number, precision: Bits) -> Result<Number> {
    if m.is_zero() {
        return Ok(phi.clone());
    }
    let within_strip = |s: &Number, triple: &Triple| {
        if m.ball.equals(&Ball::ONE) {
            return Ok(s.clone());
        }
        let [rf, rd] = triple.rf_and_rd(precision);
        Ok(s.mul(&rf.sub(&third(triple.gaps[1].mul(&rd, precision), precision), precision), precision))
    };
    integral(phi, m, precision, || Ok(complete::e(m, precision)), within_strip)
}

/// Π(n, φ, m) = s·(R_F + n·s²·R_J/3), with p = 1 − n·s². Where p < 0 it is Cauchy's principal value.
pub fn third_kind(n: &Number, phi: &Number, m: &Number, precision: Bits) -> Result<Number> {
    if n.is_zero() {
        return f(phi, m, precision);
    }
    let within_strip = |s: &Number, triple: &Triple| {
        let (square, weight) = (triple.gaps[0], n.mul(triple.gaps[0], precision));
        let p = one_minus(n, &weight, triple.arguments[0], square, precision);
        // With p equal to an argument, the principal value has given way to R_D.
        let rj = if n.ball.equals(&m.ball) {
            let ([x, y, z], [a, b, c]) = (triple.arguments, triple.roots);
            let gaps =
                [Number::ONE.difference(m, precision).mul(square, precision), weight.clone().negated()];
            let [_, rd] =
                Triple { arguments: [x, z, y], roots: [a, c, b], gaps: gaps.each_ref() }.rf_and_rd(precision);
            rd
        } else {
            let gaps =
                [&Number::ONE, m, &Number::ZERO].map(|x| x.difference(n, precision).mul(square, precision));
            triple.rj(&p, gaps.each_ref(), precision)?
        };
        Ok(s.mul(
            &triple.rf(precision).add(&third(weight.mul(&rj, precision), precision), precision),
            precision,
        ))
    };
    integral(phi, m, precision, || third_kind::complete_pi(n, m, precision), within_strip)
}

fn third(x: Number, precision: Bits) -> Number {
    Number { ball: x.ball.over(3, precision), ..x }
}

/// 1 − m·s², given m·s². Next to m = 1 it is found as c² + (1 − m)·s², which cancels less.
fn one_minus(
    m: &Number,
    product: &Number,
    cos_square: &Number,
    sin_square: &Number,
    precision: Bits,
) -> Number {
    let complement = Number::ONE.difference(m, precision);
    match complement.ball.abs_upper() < Upper::power_of_two(-1) {
        true => cos_square.add(&complement.mul(sin_square, precision), precision),
        false => Number::ONE.sub(product, precision),
    }
}

/// An integral from its values in the strip, over both strips that the ball may meet.
fn integral(
    phi: &Number,
    m: &Number,
    precision: Bits,
    period: impl Fn() -> Result<Number>,
    within_strip: impl Fn(&Number, &Triple) -> Result<Number>,
) -> Result<Number> {
    if phi.is_zero() {
        return Ok(Number::ZERO);
    }
    if phi.ball.im().abs_lower().exponent() >= MAX_HEIGHT_BITS {
        return Err(Error::Limit(format!("|Im phi| must be under 2^{MAX_HEIGHT_BITS}")));
    }
    let bits = precision + phi.ball.size().max(0) as u64;
    bits.make_room(30.0, 0.0)?;
    let turns = phi.ball.div(&pi(bits), bits);
    if turns.radius() >= Upper::power_of_two(-1) {
        return Ok(Number::new(Ball::PLANE));
    }
    let shift = turns.nearest_integer();
    let turns = turns.sub(&shift, bits);
    let [s, c] = sine_and_cosine(phi, &turns, shift.is_zero(), precision);

    let in_strip = |shift: &Ball, s: &Number, c: &Number| {
        let (sin_square, cos_square) = (s.square(precision), c.square(precision));
        let product = m.mul(&sin_square, precision);
        let y = one_minus(m, &product, &cos_square, &sin_square, precision);
        let of_root = |root: &Number| {
            let (arguments, roots) = ([&cos_square, &y, &Number::ONE], [c, root, &Number::ONE]);
            within_strip(s, &Triple { arguments, roots, gaps: [&sin_square, &product] })
        };
        let value = match if m.ball.equals(&Ball::ONE) { (c.clone(), None) } else { y.roots(precision) } {
            (root, None) => of_root(&root)?,
            (above, Some(below)) => of_root(&above)?.union(&of_root(&below)?, precision),
        };
        if shift.is_zero() {
            return Ok(value);
        }
        Ok(value.add(&period()?.mul(&Number::new(shift.clone().scaled(1)), precision), precision))
    };
    let direction = Ball::from_i64(if turns.estimate()[0] < 0.0 { -1 } else { 1 });
    if Ball::ONE.scaled(-1).sub(&turns.mul(&direction, bits), bits).has_positive_part(0) {
        return in_strip(&shift, &s, &c);
    }
    // A pole of one strip is not yet one of the point.
    match (in_strip(&shift, &s, &c), in_strip(&shift.add_lossless(&direction), &s.negated(), &c.negated())) {
        (Ok(first), Ok(second)) => Ok(first.union(&second, precision)),
        (Err(error), Err(_)) => Err(error),
        _ => Ok(Number::new(Ball::PLANE)),
    }
}

/// The sine and the cosine of π·`turns`, which is φ less a multiple of π, or φ itself.
fn sine_and_cosine(phi: &Number, turns: &Ball, is_phi: bool, precision: Bits) -> [Number; 2] {
    let (size, smallness) = (phi.ball.abs_upper(), if is_phi { (-turns.size()).max(0) as u64 } else { 0 });
    let [s, c] = if is_phi && size.exponent() < -(precision.0 as i64) / 2 - 1 {
        // The rest of each series is under |φ|² times its first term.
        let [mut s, mut c] = [phi.ball.clone(), Ball::ONE];
        s.widen(size.pow(3), precision);
        c.widen(size * size, precision);
        [s, c]
    } else if phi.is_real() {
        let unit = turns.exp_pi_i(precision + smallness.min(precision.0));
        [unit.im(), unit.re()]
    } else {
        let bits = precision + smallness.min(precision.0);
        let [unit, inverse] = turns.exp_pi_i_and_inverse(bits);
        [unit.sub(&inverse, bits).rotated(3).scaled(-1), unit.add(&inverse, bits).scaled(-1)]
    };
    [
        Number { ball: s, vanishing: phi.vanishing },
        Number { ball: c, vanishing: [false, phi.vanishing != [false; 2]] },
    ]
}
