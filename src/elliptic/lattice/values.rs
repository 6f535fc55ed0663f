//! ℘, ℘′, ζ and σ.

use super::basis::Cell;
use super::prepared::{Body, Periodic, Prepared};
use super::{Data, Lattice, Shape};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::Number;
use crate::elliptic::landen::{Landen, Sigmas, Wanted};
use crate::elliptic::midpoints::blurred;
use crate::error::{Error, Result};
use crate::forms::genus1::Weierstrass::{self, P, PPrime, Sigma, Zeta};
use crate::theta::Estimate;
use std::sync::Arc;

/// Unless it cancels, an exponent with more bits before the point means an overflow or an underflow.
const EXPONENT_BITS: u64 = 64;

/// A point, and the lattice at the precision that it needs.
pub(super) struct Site<'a> {
    pub prepared: Arc<Prepared>,
    z: &'a Ball,
    precision: Bits,
    /// The cell, the rest over ω, and the values there. `None` if the lattice has no known period.
    reduced: Option<(Cell, Ball, Sigmas)>,
}

fn weight(function: Weierstrass) -> i64 {
    match function {
        P => 2,
        PPrime => 3,
        Zeta => 1,
        Sigma => -1,
    }
}

impl Lattice {
    pub fn evaluate(
        &self,
        data: &impl Data,
        function: Weierstrass,
        z: &Number,
        precision: Bits,
    ) -> Result<Estimate> {
        let site = self.site(data, function, &z.ball, precision)?;
        if site.is_lattice_point() {
            return if function == Sigma { Ok(Number::ZERO.into_estimate(Lower::ZERO)) } else { Err(pole()) };
        }
        let (prepared, weight) = (&site.prepared, weight(function));
        // ℘ has no use for a half period, unless a symmetry may make a part of it vanish.
        let is_periodic = function == PPrime || function == P && !prepared.symmetry.is_trivial();
        let stabiliser = prepared.symmetry.stabiliser(z, prepared.exact_periods().filter(|_| is_periodic));
        let scale = if function == Sigma { Lower::ZERO } else { prepared.scale(weight as u64) };
        Ok(stabiliser.number(site.value(function)?, weight).into_estimate(scale))
    }

    /// The site for this function. That of ℘′ serves ℘ too.
    pub(super) fn site<'a>(
        &self,
        data: &impl Data,
        function: Weierstrass,
        z: &'a Ball,
        precision: Bits,
    ) -> Result<Site<'a>> {
        // Periods come off z exactly if they are exact, and otherwise cost their bits. The exponent of σ is quadratic.
        let large = if z.is_zero() { 0 } else { (z.size() - self.unit).max(0) as u64 };
        let is_free = self.is_exact && matches!(self.shape, Shape::Periods(_));
        let lost = if is_free { large.min(EXPONENT_BITS) } else { large }
            + if function == Sigma { large.min(EXPONENT_BITS) } else { 0 };
        let short = precision + Landen::guard(precision);
        let precision = short + lost;
        let prepared = self.prepared(data, precision)?;
        let reduced = match &prepared.body {
            Body::Laurent(_) => None,
            Body::Periodic(body) => {
                let (cell, x) = self.locate(&prepared, body, z, precision);
                let wanted = match function {
                    P | Sigma => Wanted::Ends,
                    PPrime => Wanted::Even,
                    Zeta => Wanted::Slope,
                };
                let sigmas = body.landen.sigmas(&x, wanted, short);
                Some((cell, x, sigmas))
            }
        };
        Ok(Site { prepared, z, precision: if function == Sigma { precision } else { short }, reduced })
    }
}

pub(super) fn pole() -> Error {
    Error::Domain("z is a point of the lattice, where the function has a pole".into())
}

impl Site<'_> {
    pub fn is_lattice_point(&self) -> bool {
        self.reduced.as_ref().map_or(self.z, |(cell, ..)| &cell.rest).is_zero()
    }

    pub fn value(&self, function: Weierstrass) -> Result<Ball> {
        let bits = self.precision;
        let (body, (cell, x, sigmas)) = match (&self.prepared.body, &self.reduced) {
            (Body::Periodic(body), Some(reduced)) => (body, reduced),
            (Body::Laurent(size), _) => return Ok(leading_term(function, self.z, *size, bits)),
            (Body::Periodic(_), None) => unreachable!("a periodic lattice reduces every point"),
        };
        let Sigmas { odd, even, slope, .. } = sigmas;
        Ok(match function {
            P => even[2].div(odd, bits).square(bits).add(&body.last_root, bits),
            PPrime => {
                let product = even[0].mul(&even[1], bits).mul(&even[2], bits);
                product.div(&odd.pow(3, bits), bits).scaled(1).negated()
            }
            Zeta => slope.div(odd, bits).add(&body.quasi_linear_part(self.z, &cell.n, bits), bits),
            Sigma => sigma(body, self.z, (cell, x), sigmas, bits)?,
        })
    }
}

impl Periodic {
    /// κz − 2iM·n. If z is a period whose second coordinate is n, this is its quasi-period.
    pub fn quasi_linear_part(&self, z: &Ball, n: &Ball, precision: Bits) -> Ball {
        self.kappa.mul(z, precision).sub(&self.landen.mean.mul(n, precision).scaled(1).rotated(1), precision)
    }
}

/// σ = exp(κz²/2)·θ₁(v)/(M·θ₁′(0)), and a period m + nτ multiplies θ₁ by (−1)^(m + n)·exp(−πi·n·(nτ + 2x)).
fn sigma(body: &Periodic, z: &Ball, (cell, x): (&Cell, &Ball), sigmas: &Sigmas, bits: Bits) -> Result<Ball> {
    let gaussian = z.square(bits).mul(&body.kappa, bits).div(&pi(bits), bits).scaled(-1).rotated(3);
    let mut exponent = gaussian.add(&sigmas.exponent, bits);
    if !cell.n.is_zero() {
        exponent.sub_assign(
            &cell.n.mul(&body.tau, bits).add(&x.clone().scaled(1), bits).mul(&cell.n, bits),
            bits,
        );
    }
    // exp(π·2^50) is past every range, unless the factor is absurdly small.
    if exponent.im().add(&Ball::ONE.scaled(50), Bits(64)).has_negative_part(0)
        && sigmas.odd.abs_lower().exponent() > -1 << 50
    {
        return Err(Error::Range("z is so large that sigma overflows".into()));
    }
    let power = match exponent.has_positive_part(1) && exponent.im().abs_lower().exponent() >= 56 {
        true => Ball::around_zero(Upper::power_of_two(-1 << 58)),
        false => exponent.exp_pi_i(bits),
    };
    Ok(sigmas.odd.mul(&power, bits).rotated(2 * u32::from(cell.m.is_odd() != cell.n.is_odd())))
}

/// The first term of the Laurent series, for |g₂| ≤ ρ⁴ and |g₃| ≤ ρ⁶.
///
/// By its recurrence, the coefficient of z^(2n − 2) in ℘ is at most ρ^(2n)/20. For x = ρ·|z| ≤ 1/2, the later terms then change
/// each function by a fraction of at most Σ (n − 1)·x^(2n)/20 < x⁴/8.
fn leading_term(function: Weierstrass, z: &Ball, size: Upper, precision: Bits) -> Ball {
    let x = size * z.abs_upper();
    if x > Upper::power_of_two(-1) {
        return Ball::PLANE;
    }
    // The inverse has a binary form only if |z|² is a power of 2.
    let norm = z.mul(&z.clone().conjugate(), precision);
    let inverse = match norm.equals(&Ball::ONE.scaled(norm.size() - 1)) {
        true => z.clone().conjugate().scaled(1 - norm.size()),
        false => z.inverse(precision),
    };
    let term = match function {
        P => inverse.square(precision),
        PPrime => inverse.pow(3, precision).scaled(1).negated(),
        Zeta => inverse,
        Sigma => z.clone(),
    };
    blurred(term, x.pow(4).scaled(-3), precision)
}
