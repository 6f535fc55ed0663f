//! Dedekind's η: Euler's pentagonal series while it is short, and then the cube root of θ₂θ₃θ₄/2.

use super::lattice::{Lattice, is_inversion};
use crate::ball::{Ball, Bits, Exponents, Symmetric, Upper, infinite_sums};
use crate::error::Result;
use crate::forms::arithmetic::{bits_above_one, product, sum};
use crate::forms::request::Thetas;
use crate::kernel::runtime;
use crate::siegel::{Step, Transformation};
use crate::theta::{Method, memory};

/// The series is the faster up to this many bits for each unit of Im τ′.
const SERIES_BITS: f64 = 9e3;
/// The precision of the series that starts the cube root.
const START_BITS: Bits = Bits(500);

/// η(τ). A shift by k brings the factor exp(πi·k/12), and an inversion the same root as for theta functions.
pub fn eta(tau: &Symmetric, steps: &[Step], lattice: &Lattice, thetas: Thetas) -> Result<Ball> {
    let shifts =
        steps.iter().filter_map(|step| if let Step::Shift { by, .. } = step { Some(by) } else { None });
    let (shift, bits) = (&sum(shifts, Bits::EXACT), thetas.precision);
    let shifted = match shift.is_zero() {
        true => lattice.ratio(),
        false => {
            &lattice.ratio().add(shift, bits + 24 + bits_above_one(shift) + bits_above_one(lattice.ratio()))
        }
    };
    let inversions = steps.iter().filter(|step| is_inversion(step)).count();
    let is_short = match thetas.method {
        Method::Auto => bits.0 as f64 <= SERIES_BITS * lattice.ratio().estimate()[1],
        method => method == Method::Series,
    };
    if thetas.method == Method::Series {
        // The series keeps its powers, of which there are about 0.55·√(bits/Im τ′).
        memory::for_balls(0.6 * (bits.0 as f64 / lattice.ratio().estimate_im().max(0.8)).sqrt(), bits)?;
    }
    // So far up, the theta values would underflow, and the series has one term.
    let value = if is_short || lattice.is_above(1e9) {
        pentagonal(shifted, if inversions == 0 { thetas.unguarded().precision } else { bits })
    } else {
        let constants = thetas.values(&[Ball::ZERO], &lattice.tau)?;
        let eighths = (shift.wrapped(0)[0] % 8) as u32;
        let mut cube = product(&constants[..3], bits).scaled(-1).rotated(eighths / 2);
        if eighths % 2 == 1 {
            cube.mul_assign(&Ball::ONE.rotated(1).sqrt(bits), bits);
        }
        cube_root(&cube, &pentagonal(shifted, START_BITS.min(bits)), bits)
    };
    if inversions == 0 {
        return Ok(value);
    }
    // The product of the −i·τ′ telescopes to a power of i over ω. The steps at a low precision choose its root.
    let depth = (-tau[(0, 0)].im().size()).max(0) as u64;
    let rough = Transformation::new(tau, steps, Bits(56 + 2 * depth + bits_above_one(&tau[(0, 0)])));
    let square = lattice.periods[0].clone().rotated(3 * inversions as u32);
    Ok(value.div(&square.sqrt_near(&rough.amplitude(Bits(50)).inverse(Bits(50)), bits), bits))
}

/// q^(1/24)·Σ (−1)^n·q^(n(3n − 1)/2) over all integers n.
fn pentagonal(tau: &Ball, precision: Bits) -> Ball {
    let root = tau.third(precision + 8 + tau.size().clamp(0, 1 << 26) as u64).scaled(-2).exp_pi_i(precision);
    match infinite_sums((root.pow(3, precision), 3), Exponents::Pentagonal, &[[-1, -1, 1, 1]], precision) {
        Some([ref sum]) => sum.mul(&root, precision),
        None => Ball::PLANE,
    }
}

/// The cube root of x that lies in `guide`, by Newton's iteration.
///
/// If the midpoint y of a ball around the root is within a quarter of it, the root is y·(1 + δ)^(1/3) for δ = x/y³ − 1,
/// on the principal branch. For |δ| ≤ 1/2, that power is within |δ|² of 1 + δ/3.
fn cube_root(x: &Ball, guide: &Ball, precision: Bits) -> Ball {
    let rough =
        if precision <= START_BITS { guide.clone() } else { cube_root(x, guide, precision.half() + 8) };
    let (y, half) = (rough.clone().midpoint(), precision.half() + 8);
    let cube = y.pow(3, precision);
    let delta = x.sub(&cube, precision).div(&cube, half);
    if !rough.radius().scaled(2).is_below(rough.abs_lower()) || delta.abs_upper() > Upper::power_of_two(-1) {
        return rough;
    }
    let mut change = delta.over(3, half);
    change.widen(delta.abs_upper().pow(2), half);
    runtime::checkpoint();
    y.add(&y.mul(&change, half), precision)
}
