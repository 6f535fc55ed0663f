//! Weierstrass's functions where quotients of theta values fail: next to the pole, and on very tall lattices.
//!
//! The lattice is ℤ + τ′ℤ, and w lies in the cell about 0.

use super::Weierstrass;
use super::lattice::Lattice;
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::forms::arithmetic::{bits_above_one, bits_below_one};

/// Above this height the theta values underflow, and |q|^(1/4) is under 2^NEGLIGIBLE.
pub const TALL: f64 = (1u64 << 32) as f64;
const NEGLIGIBLE: i64 = -(1 << 33);

/// The number factor·exp(πi·exponent). Only σ has an exponent, and huge ones may cancel.
pub struct Value {
    pub factor: Ball,
    pub exponent: Ball,
}

impl From<Ball> for Value {
    fn from(factor: Ball) -> Self {
        Self { factor, exponent: Ball::ZERO }
    }
}

/// The first term of the Laurent series, if that is accurate enough.
///
/// No period is shorter than 0.8, so at most 9R²/0.64 lie within R, and |G_k| ≤ 44·1.25^(k − 4). For |w| ≤ 1/16, the
/// later terms then change each function by a fraction of at most 3·44·|w|⁴·1.1 < 2⁸·|w|⁴.
pub fn leading_term(function: Weierstrass, w: &Ball, lattice: &Lattice, precision: Bits) -> Option<Value> {
    let fraction = w.abs_upper().pow(4).scaled(8);
    if fraction > Upper::power_of_two(-(precision.0 as i64).max(8)) || !lattice.is_above(0.8) {
        return None;
    }
    let mut term = match function {
        Weierstrass::P => w.square(precision).inverse(precision),
        Weierstrass::PPrime => w.pow(3, precision).inverse(precision).scaled(1).negated(),
        Weierstrass::Zeta => w.inverse(precision),
        Weierstrass::Sigma => w.clone(),
    };
    term.widen(term.abs_upper() * fraction, precision);
    Some(term.into())
}

/// E₂ = 1 − 24q − …, above the height [`TALL`].
pub fn e2_at_cusp(precision: Bits) -> Ball {
    let mut e2 = Ball::ONE;
    e2.widen(Upper::power_of_two(NEGLIGIBLE), precision);
    e2
}

/// The trigonometric limits, above the height [`TALL`]. `None` if the ball w leaves |Im w| < 0.7·Im τ′.
///
/// With u = exp(2πi·w), the expansions in q go on with terms in qⁿ·u^±1, which are under |q|^0.3. Together with
/// their coefficients they stay under |q|^(1/4): absolutely, and for σ as a fraction of its factor and in its E₂.
pub fn at_cusp(function: Weierstrass, w: &Ball, lattice: &Lattice, precision: Bits) -> Option<Value> {
    w.im().abs_upper().is_below(lattice.ratio().im().abs_lower() * Lower::of(0.7)).then_some(())?;
    // ℘ is even and the others are odd, so u can be kept small.
    let flip = w.estimate()[1] < 0.0;
    let (w, bits) =
        (w.clone().rotated(2 * u32::from(flip)), precision + bits_below_one(w.abs_upper(), precision));
    let (u, pi_i) = (w.clone().scaled(1).exp_pi_i(bits), pi(bits).rotated(1));
    let (above, below) = (u.add(&Ball::ONE, bits), u.sub(&Ball::ONE, bits));
    // With these, π·cot πw and π²/sin² πw.
    let cotangent = || above.div(&below, bits).mul(&pi_i, bits);
    let cosecant = || u.mul(&pi_i.div(&below, bits).square(bits), bits).scaled(2);
    let third = pi(bits).square(bits).over(3, bits).mul(&e2_at_cusp(bits), bits);
    let mut value: Value = match function {
        Weierstrass::P => cosecant().sub(&third, bits).into(),
        Weierstrass::PPrime => cosecant().mul(&cotangent(), bits).scaled(1).negated().into(),
        Weierstrass::Zeta => cotangent().add(&third.mul(&w, bits), bits).into(),
        Weierstrass::Sigma => {
            let gaussian = third.mul(&w.square(bits), bits).div(&pi_i, bits).scaled(-1);
            let exponent = gaussian.sub(&w, bits + bits_above_one(&w));
            Value { factor: below.div(&pi_i, bits).scaled(-1), exponent }
        }
    };
    value.factor.widen(value.factor.abs_upper().max(Upper::ONE).scaled(NEGLIGIBLE), bits);
    value.factor.rotate(2 * u32::from(flip && function != Weierstrass::P));
    Some(value)
}
