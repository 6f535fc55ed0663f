//! The arithmetic-geometric mean.

use super::Number;
use super::scalar::{Real, Scalar, instances};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::kernel::runtime;

/// Each step halves the logarithm of b/a, and later squares its distance from 1. Neither phase can last 64 steps.
pub(super) const MAX_STEPS: usize = 128;
/// The coefficients of the series stay under 16^k, so this many fit 127 bits.
const MAX_TERMS: usize = 32;

type Series = [i128; MAX_TERMS];

/// 2K(μ)/π = Σ C(2k, k)²·(μ/16)^k.
pub(super) const FIRST_KIND: Series = {
    let (mut series, mut binomial, mut k) = ([1; MAX_TERMS], 1, 1);
    while k < MAX_TERMS {
        binomial = binomial * (4 * k as i128 - 2) / k as i128;
        series[k] = binomial * binomial;
        k += 1;
    }
    series
};

/// 2(K − E)/π, whose coefficients are those of K times 2k/(2k − 1).
pub(super) const DIFFERENCE: Series = {
    let (mut series, mut k) = ([0; MAX_TERMS], 1);
    while k < MAX_TERMS {
        series[k] = FIRST_KIND[k] / (2 * k as i128 - 1) * (2 * k as i128);
        k += 1;
    }
    series
};

/// π/(2K). The coefficients of K are log-convex, so by Kaluza's theorem all but the first of these are negative. They
/// add up to 0 at μ = 1, so none is above 16^k in modulus.
const MEAN: Series = {
    let (mut series, mut k) = ([1; MAX_TERMS], 1);
    while k < MAX_TERMS {
        let (mut sum, mut j) = (0, 0);
        while j < k {
            sum -= series[j] * FIRST_KIND[k - j];
            j += 1;
        }
        series[k] = sum;
        k += 1;
    }
    series
};

/// a·M(b/a), where M(z) = agm(1, z) is cut along the negative axis and continuous from above.
pub fn agm(a: &Number, b: &Number, precision: Bits) -> Number {
    if a.is_zero() || b.is_zero() {
        return Number::ZERO;
    }
    if a.ball.equals(&b.ball) {
        return a.clone();
    }
    if a.ball.has_positive_part(0) && b.ball.has_positive_part(0) {
        let is_real = a.is_real() && b.is_real() || a.is_conjugate_of(b);
        return Number { ball: mean_of(a, b, precision), vanishing: [false, is_real] };
    }
    let sum = a.difference(&b.clone().negated(), precision);
    if sum.is_zero() {
        return Number::ZERO;
    }
    // After one step the two numbers are (a + b)/2 and a·√(b/a), and their quotient has no negative real part.
    let quotient = b.div(a, precision);
    let is_along_sum =
        quotient.is_positive() || a.is_conjugate_of(b) || a.is_conjugate_of(&b.clone().negated());
    let mean = quotient.through_root(precision, |root| {
        let (x, y) = (sum.clone().scaled(-1), a.mul(&root, precision));
        x.mul(&right_half_plane(&y.div(&x, precision), precision), precision)
    });
    // No step leaves the disc about 0 that holds a and b.
    let disc = Ball::around_zero(a.ball.abs_upper().max(b.ball.abs_upper()));
    Number {
        ball: if mean.ball.radius() < disc.radius() { mean.ball } else { disc },
        vanishing: sum.vanishing.map(|part| part && is_along_sum),
    }
}

/// The mean of two different positive doubles, to 56 bits.
#[inline]
pub fn of_doubles(a: f64, b: f64) -> Option<Ball> {
    let [mean] = (a > 0.0 && b > 0.0 && a != b).then(|| mean([a, b].map(Real::of), Real::FOR_A_DOUBLE))?;
    mean.to_short_ball()
}

/// M(z), for the points z of the ball that have no negative real part.
pub fn right_half_plane(z: &Number, precision: Bits) -> Number {
    Number { ball: mean_of(&Number::ONE, z, precision), vanishing: [false, z.is_real()] }
}

#[inline]
fn mean_of(a: &Number, b: &Number, precision: Bits) -> Ball {
    let [mean] = instances!(mean).at([a, b], precision);
    if mean.is_finite() { mean } else { Ball::around_zero(a.ball.abs_upper().max(b.ball.abs_upper())) }
}

fn mean<T: Scalar>([a, b]: [T; 2], precision: Bits) -> [T; 1] {
    let (mean, gap) = descend(a, b, precision, |_| {});
    let rough = precision.less(mean.abs_lower().exponent() - gap.abs_upper().exponent());
    let [factor] = sum_series(&gap.div(&mean, rough), [&MEAN], precision);
    [mean.mul(&factor, precision)]
}

/// Takes steps until a short series can do the rest, and returns the last (a + b)/2 and (a − b)/2. `visit` gets the
/// earlier values of (a − b)/2.
///
/// a and b have no negative real part, and are not both imaginary. All later terms lie between their directions, so each
/// right root is the principal one.
#[inline]
pub(super) fn descend<T: Scalar>(mut a: T, mut b: T, precision: Bits, mut visit: impl FnMut(&T)) -> (T, T) {
    let terms = match precision.0 {
        ..=90 => 5,
        91..=400 => 11,
        401..=2000 => 16,
        _ => MAX_TERMS as i64 - 1,
    };
    for _ in 0..MAX_STEPS {
        let (mean, gap) = (a.add(&b, precision).scaled(-1), a.sub(&b, precision).scaled(-1));
        let gain = mean.abs_lower().exponent() - gap.abs_upper().exponent();
        if gain.clamp(0, 1 << 40) * 2 * terms >= mean.useful_bits(precision) && gain > 2
            || gap.abs_lower().is_zero()
        {
            return (mean, gap);
        }
        visit(&gap);
        (a, b) = (mean, a.mul(&b, precision).sqrt(precision));
        runtime::checkpoint();
    }
    (T::PLANE, T::PLANE)
}

/// Some series at μ = k², for a small modulus k. Term n of each is at most |μ|^n.
#[inline]
pub(super) fn sum_series<T: Scalar, const K: usize>(k: &T, series: [&Series; K], precision: Bits) -> [T; K] {
    let size = k.abs_upper() * k.abs_upper();
    if !size.is_below(Lower::power_of_two(-1)) {
        return [T::PLANE; K];
    }
    let gain = (-1 - size.exponent()).min(precision.0 as i64 + 1);
    let terms = ((precision.0 as i64 / gain + 1) as usize).min(MAX_TERMS);
    let tail: Upper = size.pow(terms as u64).scaled(1);
    let x = k.square(precision.less(gain)).scaled(-4);
    x.polynomials(series.map(|series| &series[..terms]), gain, precision)
        .map(|sum| sum.widened(tail, precision))
}
