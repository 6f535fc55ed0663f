//! η, j, λ and Δ.

use super::eta::eta;
use super::lattice::{Lattice, reduction};
use crate::ball::{Ball, Exponents, Lower, Symmetric, THETA_WEIGHTS, Upper, infinite_sums};
use crate::error::Result;
use crate::forms::Request;
use crate::forms::arithmetic::{integral_real_part, product, quotient};
use crate::forms::request::{Thetas, single};
use crate::siegel::{Selection, Step, Transformation};
use crate::theta::tuning::ALWAYS_SERIES;
use crate::theta::{Answer, Estimate, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modular {
    Eta,
    J,
    Lambda,
    Delta,
}

pub fn modular(form: Modular, request: &Request) -> Result<Answer> {
    let steps = &reduction(request)?;
    request.answer_in_tau(|tau, thetas| {
        let (lattice, precision) = (&Lattice::new(tau, steps, thetas.precision), thetas.precision);
        match form {
            Modular::Eta => {
                // η is exp(πi·Re τ/12) times a real number if 2·Re τ is an integer.
                let sixths = integral_real_part(&tau[(0, 0)], -1)
                    .filter(|half| half.integer_quotient(&Ball::from_i64(3)).is_some());
                let vanishing = sixths.map_or([false; 2], |half| [half.is_odd(), !half.is_odd()]);
                Ok(single(eta(tau, steps, lattice, thetas)?, Lower::ZERO, vanishing))
            }
            Modular::J => j(lattice, thetas),
            Modular::Lambda => lambda(steps, lattice, thetas),
            Modular::Delta => {
                let delta = product(&lattice.fourth_powers(thetas)?, precision).square(precision).scaled(-8);
                Ok(single(lattice.weighted(delta, 12, precision), Lower::ZERO, lattice.vanishing_parts(12)))
            }
        }
    })
}

/// With b = θ₄⁴ and c = (θ₂θ₃)⁴ at 2τ, where the series is shorter, j = 16·(b² + 16c)³/(b⁴c).
fn j(lattice: &Lattice, thetas: Thetas) -> Result<Estimate> {
    let (doubled, bits) = (lattice.ratio().clone().scaled(1), thetas.precision);
    let is_short = matches!(thetas.method, Method::Auto | Method::Series) && bits <= ALWAYS_SERIES;
    // The short series gives θ₂ without its factor 2q^(1/4), whose fourth power is all that counts.
    let q = (is_short && (doubled.is_exact() || doubled.is_within(-(bits.0 as i64))))
        .then(|| doubled.exp_pi_i(bits));
    let mut sums =
        q.clone().and_then(|q| infinite_sums((q, 0), Exponents::QuarterSquares, THETA_WEIGHTS, bits));
    let mut values;
    let (constants, q) = match &mut sums {
        Some(sums) => (&mut sums[..], q.as_ref()),
        None => {
            values = thetas.values(&[Ball::ZERO], &Symmetric::from_fn(1, |_, _| doubled.clone()))?;
            (&mut values[..3], None)
        }
    };
    let [third, power, c] = constants else { unreachable!("three constants are not 0") };
    c.mul_assign(third, bits);
    for _ in 0..2 {
        c.square_assign(bits);
        power.square_assign(bits);
    }
    if let Some(q) = q {
        c.mul_assign(q, bits);
    }
    c.scale(if q.is_some() { 8 } else { 4 });
    power.square_assign(bits);
    let sum = &power.add(c, bits);
    let cube = &mut sum.square(bits);
    cube.mul_assign(sum, bits);
    power.square_assign(bits);
    power.mul_assign(c, bits);
    let mut j = quotient(cube, power, bits)?.scaled(8);
    // The orders of ℚ(i) with class number 1, where j is an integer. No other exact input has a rational j.
    if lattice.is_rectangle(0) || lattice.is_rectangle(1) {
        j = known_integer(j);
    }
    Ok(single(j, Lower::ONE, [false, lattice.is_on_vertical(1) || lattice.is_on_circle()]))
}

/// λ = θ₂⁴/θ₃⁴, whose characteristics the steps permute.
fn lambda(steps: &[Step], lattice: &Lattice, thetas: Thetas) -> Result<Estimate> {
    let (powers, table) =
        (lattice.fourth_powers(thetas)?, Transformation::characteristics(1, steps, Selection::All));
    let [second, third] = [2, 0].map(|k| powers[table[k].0.index(1)].clone().rotated(2 * table[k].1));
    let mut lambda = quotient(&second, &third, thetas.precision)?;
    // On the square lattice θ₂ = θ₄, so λ is 1/2, −1 or 2.
    if lattice.is_rectangle(0) {
        lambda = known_integer(lambda.scaled(1)).scaled(-1);
    }
    Ok(single(lambda, Lower::ZERO, [false, lattice.is_on_vertical(0)]))
}

/// The integer that a ball is known to hold, if the ball singles it out.
fn known_integer(x: Ball) -> Ball {
    if x.radius() < Upper::power_of_two(-1) { x.nearest_integer() } else { x }
}
