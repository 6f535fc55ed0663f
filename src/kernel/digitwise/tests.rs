//! The remainder of a root or a quotient of every length, against its certificate.

use super::*;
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
