//! τ = iK′/K and the nome q = exp(πi·τ) from m, and m from the nome.

use super::quotients::check_overflow;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::landen::Landen;
use crate::elliptic::lattice::Basis;
use crate::elliptic::midpoints::pin_part;
use crate::elliptic::{Number, agm};
use crate::error::{Error, Result};
use crate::theta::Estimate;

/// i·M(√(1 − m))/M(√m) with principal roots: from above on the cut m < 0, and from below on m > 1.
fn ratio(m: &Number, precision: Bits) -> Number {
    let mean = |root: Number| agm::right_half_plane(&root, precision);
    let ratio = Number::ONE.difference(m, precision).through_root(precision, |complement| {
        let above = mean(complement);
        m.through_root(precision, |modulus| above.div(&mean(modulus), precision))
    });
    ratio.rotated(1)
}

/// 2·Re τ, if it is known to be an integer other than 0. That is so on the cut m < 0, and on the circle |1 − m| = 1.
fn doubled_real_part(m: &Number) -> Option<i64> {
    if m.is_negative() {
        return Some(2);
    }
    // The only dyadic points of that circle are 0, 2 and 1 ± i.
    let is = |re, im| m.ball.is_exact() && m.ball.equals(&Ball::from_gaussian(re, im, 0));
    [(1, 1, 1), (1, -1, -1), (2, 0, -1)].into_iter().find_map(|(re, im, twice)| is(re, im).then_some(twice))
}

pub fn tau_from_m(m: &Number, precision: Bits) -> Result<Estimate> {
    if m.is_zero() {
        return Err(Error::Domain("tau has a logarithmic pole at m = 0".into()));
    }
    // At m = 1, τ has the limit 0. The others are the square lattice.
    for (doubled, [re, im]) in [(2, [0, 0]), (1, [0, 2]), (-2, [2, 2]), (4, [-1, 1])] {
        if m.ball.is_exact() && m.ball.equals(&Ball::from_i64(doubled).scaled(-1)) {
            return Ok(Number::new(Ball::from_gaussian(re, im, -1)).into_estimate(Lower::ZERO));
        }
    }
    let mut tau = ratio(m, precision);
    let Some(twice) = doubled_real_part(m) else { return Ok(tau.into_estimate(Lower::ZERO)) };
    let exact = vec![pin_part(&mut tau.ball, 0, &Ball::from_i64(twice).scaled(-1), precision)];
    Ok(Estimate { exact, ..tau.into_estimate(Lower::ZERO) })
}

pub fn nome(m: &Number, precision: Bits) -> Number {
    let complement = Number::ONE.difference(m, precision);
    if m.is_zero() || complement.is_zero() {
        return m.clone();
    }
    let size = m.ball.abs_upper();
    let mut nome = if size.exponent() < -(precision.0 as i64) || m.ball.may_vanish() && size <= Upper::ONE {
        // The series m/16 + … has positive coefficients, whose sum is 1.
        let mut nome = m.ball.clone().scaled(-4);
        nome.widen(size * size, precision);
        nome
    } else {
        // The exponential needs τ after the point, and Im τ is about log(16/|m|)/π.
        let bits = precision + u64::from((size.exponent().min(-1).unsigned_abs()).ilog2());
        // The nome has no cut at m < 0, and q(m) = −q(m/(m − 1)) keeps away from that of τ.
        let turns = 2 * u32::from(m.ball.has_negative_part(0));
        let m = if turns == 0 { m.clone() } else { m.div(&complement, bits).negated() };
        let far = turns != 0 && size.exponent() > 4;
        let tau = if far { far_ratio(&m, &complement, bits) } else { ratio(&m, bits) };
        tau.ball.exp_pi_i(precision).rotated(turns)
    };
    if nome.radius() > Upper::ONE {
        nome = Ball::around_zero(Upper::ONE);
    }
    let is_imaginary = doubled_real_part(m).is_some_and(|twice| twice % 2 != 0);
    Number { ball: nome, vanishing: [is_imaginary, m.is_real() && complement.is_positive()] }
}

/// [`ratio`] at m′ = m/(m − 1) for a large m, where 1 − m′ would cancel. It is 1/(1 − m).
fn far_ratio(image: &Number, complement: &Number, precision: Bits) -> Number {
    let mean = |x: &Number| x.through_root(precision, |root| agm::right_half_plane(&root, precision));
    mean(&Number::ONE.div(complement, precision)).div(&mean(image), precision).rotated(1)
}

/// m = (e₂ − e₃)/(e₁ − e₃) on the lattice ℤ + τℤ.
pub fn m_from_nome(q: &Number, precision: Bits) -> Result<Number> {
    if q.is_zero() {
        return Ok(Number::ZERO);
    }
    if q.ball.abs_upper() > Upper::of(0.99) {
        let gap = Ball::ONE.sub_lossless(&q.ball.mul(&q.ball.clone().conjugate(), Bits::EXACT));
        if gap.is_zero() || gap.has_negative_part(0) {
            return Err(Error::Domain("the nome must have a modulus below 1".into()));
        }
    }
    let bits = precision + Landen::guard(precision);
    let size = q.ball.abs_upper();
    let m = if q.ball.may_vanish() && size <= Upper::power_of_two(-4) {
        // |m| ≤ 16|q|·Π((1 + |q|^2n)/(1 − |q|^(2n−1)))⁸, which is under 28|q| here.
        Ball::around_zero(size.scaled(5))
    } else if size <= Upper::of(0.1) {
        let sides = Landen::from_nome(Ball::ONE, q.ball.clone(), bits);
        sides.map_or(Ball::PLANE, |(_, sides)| sides.c2.div(&sides.a2, bits))
    } else {
        lambda(q.ball.log_over_pi_i(bits + 8), bits)?
    };
    Ok(Number { ball: m, vanishing: [false, q.is_real()] })
}

fn lambda(tau: Ball, precision: Bits) -> Result<Ball> {
    if !tau.has_positive_part(1) {
        return Ok(Ball::PLANE);
    }
    let given = [Ball::ONE, tau];
    let Some(basis) = Basis::reduce(&given) else { return Ok(Ball::PLANE) };
    let [first, second] = basis.periods(given.each_ref());
    let Some((_, sides)) = Landen::from_tau(Ball::ONE, &second.div(&first, precision + 64), precision) else {
        return Ok(Ball::PLANE);
    };
    let sides = sides.in_order(Basis::root_order(&basis.given_coordinates()));
    if sides.a2.may_vanish() {
        check_overflow(&sides.c2, &sides.a2, "the nome is so close to the unit circle that m overflows")?;
    }
    Ok(sides.c2.div(&sides.a2, precision))
}
