//! The exponential in a middling length: tables for the leading bits, and four series side by side for the rest.

use crate::ball::constants::steps::{self, STEP_BITS, STEP_LEVELS, Steps, TABLED_BITS};
use crate::ball::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::lanewise::{self, DIGIT_BITS, Digit, MAX_DIGITS, ONE, fill, leading, multiply, settle};
use crate::kernel::limbs::{Limb, is_zero};

/// What rounding costs. It steers the width of the result only.
const NOISE_BITS: u64 = 9;

/// The digits that serve a precision, if this is the quickest way.
#[inline]
pub fn digits(precision: Bits) -> Option<usize> {
    lanewise::digits_for(precision.0 + NOISE_BITS)
}

/// exp(rise + i·angle) in `len` digits, for a rise under 1 and an angle of at most π/4.
pub fn exp(rise: &[Limb], angle: &[Limb], len: usize, precision: Bits) -> Ball {
    let (path, table) = (Path::fastest(), steps::table());
    let mut room = [[Digit::default(); MAX_DIGITS]; 4];
    let [mut state, mut next, first, second] = room.each_mut().map(|digits| &mut digits[..len]);
    let start = 64 * rise.len() as i64 - (TABLED_BITS + DIGIT_BITS * len) as i64;
    lanewise::from_limbs(first, [rise, angle], start);
    let series_error = sum_series(path, &table, state, [first, second, next]);

    // The state is [a + b, a, b, m] for the direction a + ib and the modulus m, and an entry is [c, d − c, c + d, m′].
    settle(path, state, |k, [cosh, sinh, cos, sin]| {
        let one = if k + 1 == len { ONE } else { 0.0 };
        [cos + sin + one, cos + one, sin, cosh + sinh + one]
    });
    for level in (0..STEP_LEVELS).rev() {
        let [stretch, turn] = [rise, angle].map(|x| {
            let index = x[x.len() - 1] << (STEP_BITS * level) >> (64 - STEP_BITS);
            leading(table.step(level, index as usize), len)
        });
        fill(path, first, |k| [turn[k].0[0], turn[k].0[1], turn[k].0[2], stretch[k].0[3]]);
        multiply(path, next, state, first);
        settle(path, next, |_, [shared, left, right, m]| {
            let (a, b) = (shared - right, shared + left);
            [a + b, a, b, m]
        });
        std::mem::swap(&mut state, &mut next);
    }
    fill(path, first, |k| [state[k].0[3]; 4]);
    let (modulus, keeps_sine) = (state[len - 1].0[3] / ONE, f64::from(!is_zero(angle)));
    let rounding = multiply(path, next, state, first);
    settle(path, next, |_, [_, re, im, _]| [re, keeps_sine * im, 0.0, 0.0]);

    // Relative errors in ulps, with e for a product and s for a series. The series give 2s in the modulus and √2·s in
    // the direction. A level adds 2√2·e + 1.56 to the direction. It adds e + 1.1 to the modulus, but the last four times
    // that, since it divides by 4. So the last product counts 4√2·e.
    const { assert!(STEP_LEVELS == 4) };
    let relative = 3.5 * series_error + 24.1 * rounding + 14.0;
    Ball::from_digits(next, relative * modulus * 1.001, precision).scaled(2)
}

/// Writes cosh u − 1, sinh u, cos θ − 1 and sin θ, unsettled, and returns a bound on their error in ulps. The first of
/// the buffers holds u and θ, times 2^`TABLED_BITS`.
///
/// The coefficients make up for that scale, so an error in the arguments or their squares counts under 2^-23 times.
/// They fall by a digit or more at each step, and the partial sums leave out their leading zeros.
fn sum_series(path: Path, table: &Steps, out: &mut [Digit], [x, square, sum]: [&mut [Digit]; 3]) -> f64 {
    let len = out.len();
    settle(path, x, |_, [u, theta, ..]| [u, u, theta, theta]);
    multiply(path, square, x, x);
    settle(path, square, |_, [u, _, theta, _]| [u, u, -theta, -theta]);

    // The terms left out and the arguments cost under one ulp together, and a coefficient 1.1.
    let (mut error, mut filled, mut buffers) = (1.0, 0, [&mut *out, sum]);
    let coefficients = table.coefficients(len);
    buffers.rotate_left(coefficients.len() % 2);
    for coefficient in coefficients.rev() {
        let [next, last] = &mut buffers;
        if filled > 0 {
            error += multiply(path, &mut next[..filled], &last[..filled], square);
        }
        next[filled..coefficient.len()].fill(Digit::default());
        filled = coefficient.len();
        settle(path, &mut next[..filled], |k, digit| {
            std::array::from_fn(|lane| digit[lane] + coefficient[k].0[lane])
        });
        error += 1.1;
        buffers.swap(0, 1);
    }
    let [out, sum] = buffers;
    sum[filled..].fill(Digit::default());
    for (x, square) in x.iter_mut().zip(square) {
        x.0 = [square.0[0], x.0[1], square.0[2], x.0[3]];
    }
    error + multiply(path, out, sum, x)
}
