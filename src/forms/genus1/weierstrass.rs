//! Weierstrass's ℘, ℘′, ζ and σ for the lattice ℤ + τℤ.
//!
//! Each is homogeneous, so it comes from the lattice ℤ + τ′ℤ at z/ω = w + m + n·τ′. The lattice point is taken off
//! exactly, so w keeps its relative accuracy next to a pole.

use super::asymptotic::{self, TALL, Value};
use super::eisenstein::Origin;
use super::lattice::{Cell, Lattice, reduction};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Symmetric};
use crate::error::{Error, Result};
use crate::forms::Request;
use crate::forms::arithmetic::{bits_above_one, bits_below_one, product};
use crate::forms::request::{Thetas, single};
use crate::kernel::runtime;
use crate::siegel::{Characteristic, Selection};
use crate::theta::Answer;

const ODD: Selection = Selection::One(Characteristic { a: 1, b: 1 });
/// Unless it cancels, an exponent with more bits before the point means an overflow or an underflow.
const EXPONENT_BITS: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weierstrass {
    P,
    PPrime,
    Zeta,
    Sigma,
}

use Weierstrass::{P, PPrime, Sigma, Zeta};

pub fn weierstrass(function: Weierstrass, request: &Request) -> Result<Answer> {
    let steps = &reduction(request)?;
    request.answer(|z: &[Ball], tau: &Symmetric, thetas: Thetas| {
        let precision = thetas.precision;
        let (z, mut lattice) = (&z[0], Lattice::new(tau, steps, precision));
        let cell = lattice.locate(z);
        if cell.rest.is_zero() && function != Sigma {
            return Err(Error::Domain(
                "z is a point of the lattice Z + tau Z, where the function has a pole".into(),
            ));
        }
        if cell.rest.is_zero() || is_zero_by_symmetry(function, &cell.rest, &lattice) {
            return Ok(single(Ball::ZERO, Lower::ZERO, [true; 2]));
        }

        // The odd theta function loses as many bits as w is small, and σ as many as its exponent is large.
        let small =
            bits_below_one(cell.rest.abs_upper() / lattice.periods[0].abs_lower(), Bits(precision.0 / 4 + 4));
        let large = (2 * (z.size() - lattice.periods[0].size()).max(0) as u64).min(EXPONENT_BITS);
        let extra = small + if function == Sigma { large } else { 0 };
        if extra > 8 {
            lattice = Lattice::new(tau, steps, precision + extra);
        }
        let thetas = thetas.finer(extra);
        let (value, bits) =
            (on_reduced_lattice(function, &cell, &lattice, thetas, precision)?, thetas.precision);
        let weighted = |value, weight| (lattice.weighted(value, weight, bits), lattice.scale(weight));
        let (value, scale) = match function {
            P => weighted(value, 2),
            PPrime => weighted(value, 3),
            Zeta => weighted(value, 1),
            Sigma => (value.mul(&lattice.periods[0], bits), Lower::ZERO),
        };
        Ok(single(value, scale, vanishing_parts(function, z, &lattice)))
    })
}

/// ℘′ is odd, so it vanishes at the half periods. On the square lattice ℘(iz) = −℘(z), so ℘ vanishes where iz ≡ z.
fn is_zero_by_symmetry(function: Weierstrass, z: &Ball, lattice: &Lattice) -> bool {
    match function {
        P => lattice.is_rectangle(0) && lattice.contains(&z.clone().rotated(1).sub_lossless(z)),
        PPrime => lattice.contains(&z.clone().scaled(1)),
        Zeta | Sigma => false,
    }
}

/// If the lattice is its own mirror image, the conjugate of a value is the value at z̄, which may be ±z up to periods.
/// In a diagonal mirror, that of ℘(z) is −℘(i·z̄).
fn vanishing_parts(function: Weierstrass, z: &Ball, lattice: &Lattice) -> [bool; 2] {
    let is_period = |x: Ball| x.is_zero() || matches!(function, P | PPrime) && lattice.contains(&x);
    // Whether the image of z is z, and whether it is −z.
    let signs = |turns: u32| {
        let image = z.clone().conjugate().rotated(turns);
        [z.sub_lossless(&image), z.add_lossless(&image)].map(is_period)
    };
    let [is_kept, is_negated] = if lattice.has_real_mirror() { signs(0) } else { [false; 2] };
    match function {
        P => [lattice.has_diagonal_mirror() && signs(1) != [false; 2], is_kept || is_negated],
        _ => [is_negated, is_kept],
    }
}

/// The function of ℤ + τ′ℤ at z/ω, to about `wanted` bits.
fn on_reduced_lattice(
    function: Weierstrass,
    cell: &Cell,
    lattice: &Lattice,
    thetas: Thetas,
    wanted: Bits,
) -> Result<Ball> {
    let (Cell { m, n, rest }, bits) = (cell, thetas.precision);
    let w = &lattice.weighted(rest.clone(), 1, bits + 24 + bits_above_one(lattice.ratio()));
    let (is_tall, is_moved) = (lattice.is_above(TALL), !(m.is_zero() && n.is_zero()));
    let limit = match asymptotic::leading_term(function, w, lattice, wanted) {
        None if is_tall => {
            Some(asymptotic::at_cusp(function, w, lattice, bits).unwrap_or(Ball::PLANE.into()))
        }
        limit => limit,
    };
    let (value, e2) = match (function, limit) {
        (P | PPrime, Some(value)) => return Ok(value.factor),
        (P, None) => return p(w, &lattice.tau, thetas),
        (PPrime, None) => return p_prime(w, &lattice.tau, thetas),
        (_, Some(value)) if is_tall || !is_moved => (value, asymptotic::e2_at_cusp(bits)),
        (_, Some(value)) => (value, Origin::new(lattice, thetas)?.e2),
        (_, None) => zeta_or_sigma(function, w, lattice, thetas)?,
    };

    // A period Ω = m + n·τ′ adds H = π²E₂·Ω/3 − 2πi·n to ζ, and multiplies σ by ±exp(H·(w + Ω/2)).
    let period = n.mul(lattice.ratio(), bits).add(m, bits);
    let h_over_pi_i =
        product([&e2, &period, &pi(bits)], bits).over(3, bits).rotated(3).sub(&n.clone().scaled(1), bits);
    if function == Zeta {
        return Ok(value.factor.add(&h_over_pi_i.mul(&pi(bits), bits).rotated(1), bits));
    }
    let exponent = h_over_pi_i.mul(&w.add(&period.scaled(-1), bits), bits).add(&value.exponent, bits);
    // The factor is over 2^(−2^31), which cannot make up for exp(π·2^50).
    if exponent.im().add(&Ball::ONE.scaled(50), Bits(64)).negated().has_positive_real_part() {
        return Err(Error::Range("z is so large that sigma overflows".into()));
    }
    Ok(value.factor.mul(&exponent.exp_pi_i(bits), bits).rotated(2 * u32::from(m.is_odd() || n.is_odd())))
}

/// Two evaluations of theta functions, side by side.
fn both<A: Send, B: Send>(
    thetas: Thetas,
    first: impl Fn() -> Result<A> + Sync,
    second: impl Fn() -> Result<B> + Sync,
) -> Result<(A, B)> {
    let (first, second) = runtime::join(50.0 * thetas.precision.product_nanoseconds(), &first, &second);
    Ok((first?, second?))
}

/// ℘/π² = (θ₂θ₃·θ₄(w)/θ₁(w))² − (θ₂⁴ + θ₃⁴)/3.
fn p(w: &Ball, tau: &Symmetric, thetas: Thetas) -> Result<Ball> {
    let values = |z: &Ball| thetas.values(std::slice::from_ref(z), tau);
    let ((at_w, at_0), bits) = (both(thetas, || values(w), || values(&Ball::ZERO))?, thetas.precision);
    let mut main = product([&at_0[2], &at_0[0], &at_w[1]], bits).div(&at_w[3], bits);
    main.square_assign(bits);
    main.sub_assign(&at_0[2].pow(4, bits).add(&at_0[0].pow(4, bits), bits).third(bits), bits);
    Ok(main.mul(&pi(bits).square(bits), bits))
}

/// ℘′ = −2π³·(θ₂θ₃θ₄)²·θ₂(w)θ₃(w)θ₄(w)/θ₁(w)³.
fn p_prime(w: &Ball, tau: &Symmetric, thetas: Thetas) -> Result<Ball> {
    let values = || thetas.values(std::slice::from_ref(w), tau);
    let ((at_w, at_0), bits) =
        (both(thetas, values, || thetas.squares(&[Ball::ZERO], tau))?, thetas.precision);
    let cube = pi(bits).div(&at_w[3], bits).pow(3, bits);
    Ok(product(at_0[..3].iter().chain(&at_w[..3]).chain([&cube]), bits).scaled(1))
}

/// ζ = θ₁′(w)/θ₁(w) + π²E₂·w/3, or σ = exp(π²E₂·w²/6)·θ₁(w)/θ₁′(0); and E₂.
fn zeta_or_sigma(
    function: Weierstrass,
    w: &Ball,
    lattice: &Lattice,
    thetas: Thetas,
) -> Result<(Value, Ball)> {
    let odd = || thetas.jets(std::slice::from_ref(w), &lattice.tau, ODD, usize::from(function == Zeta));
    let ((jet, Origin { e2, slope }), bits) =
        (both(thetas, odd, || Origin::new(lattice, thetas))?, thetas.precision);
    let linear = product([&e2, w, &pi(bits)], bits).over(3, bits);
    let value = match function {
        Zeta => jet[1].div(&jet[0], bits).add(&linear.mul(&pi(bits), bits), bits).into(),
        _ => Value { factor: jet[0].div(&slope, bits), exponent: linear.mul(w, bits).scaled(-1).rotated(3) },
    };
    Ok((value, e2))
}
