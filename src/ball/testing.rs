//! Balls for the tests of single routines, and comparison with MPC.

use super::{Ball, Bits, Upper};
use crate::kernel::dyadic::Dyadic;
use crate::kernel::testing::{Operands, integer};
use rug::{Complex, Float};

pub fn exact(x: &Complex) -> Ball {
    Ball::from_dyadics([x.real(), x.imag()].map(|part| Dyadic::of(part).unwrap()), Bits::EXACT)
}

/// The midpoint, with room for a product of two such.
pub fn value(ball: &Ball) -> Complex {
    let (parts, unit) = ball.to_integers();
    Complex::with_val(128 * ball.len() as u32 + 400, <(_, _)>::from(parts)) << unit as i32
}

/// A ball of about `len` limbs, which is exact or has a few ulps as its radius, and a point on its rim.
pub fn operand(operands: &mut Operands, len: usize) -> (Ball, Complex) {
    let (mut parts, signs) = ([0; 2].map(|_| operands.any(len)), operands.signs());
    parts[operands.below(2)][len - 1] |= 1 << 63;
    let unit = operands.below(9) as i32 - 4 - 64 * len as i32;
    let centre = Complex::with_val(
        128 * len as u32 + 400,
        (integer(&parts[0], signs[0]), integer(&parts[1], signs[1])),
    );
    let (mut ball, ulps) = (exact(&centre).scaled(unit.into()), [0.0, 0.0, 1.0, 5.0][operands.below(4)]);
    ball.widen(Upper::new(ulps, unit.into()), Bits::of_limbs(len));
    let direction = Complex::with_val(53, (0, operands.below(100))).exp() * 0.999;
    (ball, (centre + direction * ulps) << unit)
}

/// The ball holds the number, and has this many correct bits.
#[track_caller]
pub fn check(ball: &Ball, truth: &Complex, bits: usize) {
    let distance = Complex::with_val(64, truth - &value(ball)).abs().into_real_imag().0;
    let radius = Float::with_val(53, ball.radius().mantissa())
        << ball.radius().exponent().clamp(-1 << 28, 1 << 28) as i32;
    assert!(distance <= radius, "{ball:?} misses {truth:.20}");
    assert!(ball.accuracy() >= bits as i64, "{ball:?} has under {bits} bits");
}
