//! The constants and the error bounds with which the kernel takes sn, cn and dn for one real m in doubles.

use super::quotients::Parameter;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::Number;
use crate::elliptic::midpoints::direction;
use crate::kernel::landen::{CONSTANT_ERROR, LEVEL_ERROR, MAX_LEVELS, MAX_REACH, Plan, START_ERROR};

const BITS: Bits = Bits(120);
/// The first level that is left out counts for less than 2 to this power.
const CUT: i64 = -68;

/// The real part of a ball as a double-double, if that is as accurate as the kernel needs.
fn constant(x: &Ball) -> Option<[f64; 2]> {
    let ([parts, _], radius) = x.re().double_doubles();
    (radius < 0.99 * CONSTANT_ERROR * parts[0].abs()).then_some(parts)
}

/// `None` if m is not finite, or so large that doubles cannot hold the constants.
pub fn plan(m: f64) -> Option<Plan> {
    let parameter = Parameter::new(&Number::new(Ball::from_f64(m, 0.0, BITS)), BITS)?;
    let landen = &parameter.landen;
    // The roots are real, so the shortest period is real or imaginary, and so is M. The functions are even in M.
    let [re, im] = direction(&landen.mean);
    let is_hyperbolic = im.abs() > re.abs();
    let turns = 3 * u32::from(is_hyperbolic) + 2 * u32::from(re + im < 0.0);
    let scale = landen.mean.clone().rotated(turns).inverse(BITS);

    let (period, reach) = match is_hyperbolic {
        false => ([1.0, 0.0], 0.501),
        true if m == 1.0 => ([0.0; 2], MAX_REACH),
        true => {
            constant(&parameter.tau(BITS).im()).map(|period| (period, (0.501 * period[0]).min(MAX_REACH)))?
        }
    };
    // The square of the largest unit of the errors: 1, or cosh(π·reach).
    let [falling, rising] =
        Ball::from_f64(0.0, if is_hyperbolic { reach } else { 0.0 }, BITS).exp_pi_i_and_inverse(Bits(50));
    let square = (falling.abs_upper() + rising.abs_upper()).pow(2) * Upper::of(0.2501);

    let factor = scale.square(BITS);
    let size = |n: usize| landen.levels[n].1 * factor.abs_upper() * square;
    let top =
        (landen.first_small..landen.levels.len().min(MAX_LEVELS + 1)).find(|&n| size(n).exponent() < CUT)?;

    // Bounds on the moduli and on the errors: of the odd and the first even function in their units, and of the other two.
    let rounding = Upper::of(LEVEL_ERROR);
    let mut level_error = size(top).scaled(1);
    let mut wave_error = Upper::of(START_ERROR) + level_error * Upper::of(1.001);
    let (mut wave, mut level, mut gammas) = (Upper::of(1.001), Upper::of(1.001), Vec::new());
    for (gamma, _) in landen.levels[..top].iter().rev() {
        let ([gamma, _], radius) = gamma.mul(&factor, BITS).re().double_doubles();
        let (bound, radius) =
            (Upper::of(1.001 * gamma[0].abs() + radius) * square, Upper::of(radius) * square);
        let term_error = (bound * wave_error.scaled(1) + radius * wave) * wave;
        (wave_error, level_error) =
            (wave * level_error + level * wave_error, level * level_error.scaled(1) + term_error);
        (wave, level) = (wave * level, level * level + bound * wave * wave);
        (wave_error, level_error) = (wave_error + wave * rounding, level_error + level * rounding);
        gammas.push(gamma);
    }

    // The real half period changes the sign of the odd function, and of one even function.
    let (places, flipped) = (parameter.places, if is_hyperbolic { 2 } else { 0 });
    let divisor = places[2] == flipped;
    Some(Plan {
        is_hyperbolic,
        frequency: constant(&landen.frequency.clone().rotated(turns))?,
        period,
        reach,
        gammas,
        scale: constant(&scale)?,
        places,
        flips: [true, places[0] == flipped, places[1] == flipped].map(|flips| flips != divisor),
        // The last products lose another rounding.
        wave_error: (wave_error + wave * rounding).to_f64(),
        level_error: (level_error + level * rounding).to_f64(),
    })
}
