//! Small operations on balls that Jacobi's functions and the lattices share.

use crate::ball::{Ball, Bits, Upper};

/// The midpoint over a power of 2, whose larger part is between 1/2 and 1 unless it is 0.
pub fn direction(x: &Ball) -> [f64; 2] {
    x.estimate_scaled(-x.size())
}

/// The inner product of two directions.
pub fn inner([a, b]: [f64; 2], [c, d]: [f64; 2]) -> f64 {
    a * c + b * d
}

/// x·(1 + ε), for every |ε| up to `fraction`.
pub fn blurred(mut x: Ball, fraction: Upper, precision: Bits) -> Ball {
    if !fraction.is_zero() && !x.is_zero() {
        x.widen(x.abs_upper() * fraction, precision);
    }
    x
}

/// Sets the real (0) or imaginary (1) part of the midpoint to its true value, which brings the midpoint no farther away.
/// Returns for each part whether it is now the true one.
pub fn pin_part(x: &mut Ball, part: usize, value: &Ball, precision: Bits) -> [bool; 2] {
    let [re, im] =
        if part == 0 { [value.clone(), x.im().midpoint()] } else { [x.re().midpoint(), value.clone()] };
    let mut moved = re.add_lossless(&im.rotated(1));
    // The radius may cut a long value short.
    moved.widen(x.radius(), precision + 128);
    let is_kept = if part == 0 { moved.re() } else { moved.im() }.midpoint().equals(value);
    *x = moved;
    [0, 1].map(|j| j == part && is_kept)
}
