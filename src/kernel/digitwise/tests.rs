//! The remainder of a root or a quotient of every length, against its certificate.

use super::*;
use crate::kernel::arch::Path;
use crate::kernel::double::power_of_two;
use crate::kernel::testing::*;
use rug::{Complex, Integer};

/// A fraction in the first quadrant whose larger part is at least 1/2, and its value.
fn operand(operands: &mut Operands, len: usize, bits: u32) -> ([Guarded; 2], Complex) {
    let mut parts = [0; 2].map(|_| operands.guarded(len));
    let larger = operands.below(2);
    parts[larger][len - 1] |= 1 << 63;
    if operands.below(3) == 0 {
        parts[1 - larger].fill(0);
    }
    let value = Complex::with_val(bits, (integer(&parts[0], false), integer(&parts[1], false))) >> (64 * len);
    (parts, value)
}

/// Checks the remainder that a result leaves, and that it is small enough for `len` limbs.
fn check(
    len: usize,
    bits: u32,
    find: impl FnOnce([&mut [Limb]; 2]) -> Certificate,
    rest: impl FnOnce(Complex) -> Complex,
) {
    let [mut re, mut im] = [0; 2].map(|_| Guarded::blank(len + 1));
    let Certificate { negative, unit, remainder } = find([&mut re, &mut im]);
    let parts: (Integer, Integer) = (integer(&re, negative[0]), integer(&im, negative[1]));
    let rest = rest(Complex::with_val(bits, parts) << unit as i32) >> unit as i32;
    assert!(*rest.abs().real() <= remainder, "{len} limbs");
    // Complex digits reach past the last limb, and GMP's real ones do not.
    let allowed = if unit == -64 * len as i64 { 2.01 } else { 1.0 };
    assert!(remainder * power_of_two(unit + 64 * len as i64) < allowed, "{len} limbs");
}

#[test]
fn roots_and_quotients_of_every_length() {
    let mut operands = Operands(1);
    for len in (1..=MAX_LIMBS).chain((1..=16).cycle().take(4000)) {
        let bits = 256 * len as u32 + 500;
        // Operands may be shorter or longer than the result.
        let [(x, x_value), (y, y_value)] = [0; 2].map(|_| {
            let operand_len = [len, len + 3, 1 + operands.below(len)][operands.below(3)];
            operand(&mut operands, operand_len, bits)
        });
        let (x, y) = ([&*x[0], &*x[1]], [&*y[0], &*y[1]]);
        for halve in [false, true] {
            let square = x_value.clone() >> u32::from(halve);
            check(len, bits, |out| root(out, x, halve), |root| square - root.square());
        }
        check(len, bits, |out| quotient(out, [x, y]), |quotient| x_value - quotient * y_value);
    }
}

/// Checks one lane of a batch, and returns whether it was certified.
fn check_lane(
    len: usize,
    parts: [&[Limb]; 2],
    found: Option<Certificate>,
    rest: impl FnOnce(Complex) -> Complex,
) -> bool {
    let copy = |out: [&mut [Limb]; 2], found| {
        out.into_iter().zip(parts).for_each(|(out, part)| out.copy_from_slice(part));
        found
    };
    found.map(|found| check(len, 256 * len as u32 + 500, |out| copy(out, found), rest)).is_some()
}

#[test]
fn batches_of_every_length() {
    let (mut operands, mut certified, mut tried) = (Operands(2), 0, 0);
    for (turn, len) in
        (1..=100).chain((101..=MAX_LIMBS).step_by(11)).chain((1..=24).cycle().take(300)).enumerate()
    {
        let path = if turn % 8 == 0 && len < 30 { Path::PORTABLE } else { Path::fastest() };
        let pairs = [0; 4].map(|_| {
            [0; 2].map(|_| {
                let operand_len = [len, len + 9, 1 + operands.below(len)][operands.below(3)];
                operand(&mut operands, operand_len, 256 * len as u32 + 1200)
            })
        });
        let fractions = pairs.each_ref().map(|pair| pair.each_ref().map(|(x, _)| [&*x[0], &*x[1]]));
        let squares = fractions.map(|[x, _]| (x, operands.below(2) == 1));
        batch::roots(path, len, squares, 4, &mut |lane, parts, found| {
            let square = pairs[lane][0].1.clone() >> u32::from(squares[lane].1);
            certified += usize::from(check_lane(len, parts, found, |root| square - root.square()));
        });
        batch::quotients(path, len, fractions, 4, &mut |lane, parts, found| {
            let [(_, x), (_, y)] = &pairs[lane];
            certified += usize::from(check_lane(len, parts, found, |quotient| x - quotient * y));
        });
        tried += 8;
    }
    assert!(certified > tried * 19 / 20, "{certified} of {tried}");
}

/// A divisor that is far too small makes digits that are far too large.
#[test]
fn a_batch_refuses_digits_that_are_too_large() {
    let (x, mut y) = (Operands(3).random(20), Operands(4).random(20));
    y[19] >>= 9;
    let operands = [[[&x[..], &x], [&y, &y]]; 4];
    batch::quotients(Path::fastest(), 20, operands, 4, &mut |_, _, found| assert!(found.is_none()));
}
