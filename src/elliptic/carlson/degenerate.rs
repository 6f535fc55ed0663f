//! R_C, by Borchardt's iteration and then a series or a logarithm.

use super::series::best_gain;
use crate::ball::{Bits, Lower, Upper};
use crate::elliptic::scalar::Scalar;
use crate::kernel::runtime;

/// R_C(X², Y²) from X, Y and X² − Y². The two roots have no negative real part, and are not both imaginary.
///
/// It stays the same when X becomes (X + Y)/2 and Y the root of that times Y, which quarters X² − Y².
pub fn rc<T: Scalar>([mut x, mut y, mut gap]: [T; 3], precision: Bits) -> [T; 1] {
    let bits = y.useful_bits(precision);
    for steps in 0.. {
        let size = x.abs_lower();
        let gain = -1 - (gap.abs_upper() / (size * size)).exponent();
        // After a step, Re(Y/X) ≥ 0 always holds.
        let is_near = gain >= 2 && (steps > 0 || x.sub(&y, Bits(1)).abs_upper().is_below(size));
        if is_near && (gain >= best_gain(bits) || T::HAS_LOGARITHM && bits > LOGARITHM_FROM) {
            let inverse = x.inverse(precision);
            return [artanh_ratio(&gap.mul(&inverse.square(precision), precision), precision)
                .mul(&inverse, precision)];
        }
        if steps > 0 && size.is_zero() || !gap.radius().is_finite() {
            break;
        }
        x = x.add(&y, precision).scaled(-1);
        (y, gap) = (x.mul(&y, precision).sqrt(precision), gap.scaled(-2));
        runtime::checkpoint();
    }
    [T::PLANE]
}

/// Above this accuracy a logarithm is quicker than more steps.
const LOGARITHM_FROM: i64 = 100;

/// artanh(t)/t = Σ t²ⁿ/(2n + 1) from t², for |t| ≤ 1/2.
fn artanh_ratio<T: Scalar>(square: &T, precision: Bits) -> T {
    let size = square.abs_upper();
    if !size.is_below(Lower::of(0.3)) {
        return T::PLANE;
    }
    let gain = (-1 - size.exponent()).min(precision.0 as i64);
    let bits = precision.0.min((8 - square.radius().exponent()).max(8) as u64) as i64;
    let terms = (bits / gain + 1) as u32;
    if bits > LOGARITHM_FROM
        && terms > 20
        && let Some(value) = square.artanh_ratio(precision)
    {
        return value;
    }
    let sum = (0..terms).rev().fold(T::ZERO, |sum, n| {
        let short = precision.less(gain * i64::from(n));
        sum.mul(square, short).add(&T::ONE.over(2 * n + 1, short), short)
    });
    // The terms that are left out add up to less than 1/(3·0.7) times the next power.
    sum.widened(size.pow(terms.into()) * Upper::of(0.5), precision)
}
