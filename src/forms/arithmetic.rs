//! The few operations on balls that the formulas share.

use crate::ball::{Ball, Bits, Lower, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::theta::limits::WIDEST_RANGE;

pub fn sum<'a>(terms: impl IntoIterator<Item = &'a Ball>, precision: Bits) -> Ball {
    terms.into_iter().fold(Ball::ZERO, |sum, term| sum.add(term, precision))
}

pub fn product<'a>(factors: impl IntoIterator<Item = &'a Ball>, precision: Bits) -> Ball {
    let mut factors = factors.into_iter();
    let mut product = factors.next().map_or(Ball::ONE, Ball::clone);
    for factor in factors {
        product.mul_assign(factor, precision);
        runtime::checkpoint();
    }
    product
}

pub fn times(n: i64, x: &Ball, precision: Bits) -> Ball {
    x.mul(&Ball::from_i64(n), precision)
}

/// x/y. Far up the cusp, y is known only to be tiny, and that is enough to prove an overflow.
pub fn quotient(x: &Ball, y: &Ball, precision: Bits) -> Result<Ball> {
    let may_overflow = x.size() - y.rank().0.max(-1 << 61) > *WIDEST_RANGE.end();
    if may_overflow && (x.abs_lower() / y.abs_upper()).exponent() > 2 * *WIDEST_RANGE.end() {
        return Err(Error::Range("tau is so close to a cusp that the value overflows".into()));
    }
    Ok(x.div(y, precision))
}

/// A bound under |x|^-k.
pub fn inverse_power_bound(x: &Ball, k: u64) -> Lower {
    Lower::ONE / x.abs_upper().pow(k)
}

/// The bits before the point of the largest point of a ball, within the limits of the input.
pub fn bits_above_one(x: &Ball) -> u64 {
    (x.abs_upper().exponent() + 1).clamp(0, 1 << 26) as u64
}

/// The zero bits after the point, for a ball that is too large for a Taylor polynomial of low degree.
pub fn bits_below_one(size: Upper, precision: Bits) -> u64 {
    (-size.exponent()).clamp(0, precision.0 as i64) as u64
}

/// 2^doublings·Re x, if that is proved to be an integer.
pub fn integral_real_part(x: &Ball, doublings: i64) -> Option<Ball> {
    (x.is_exact() && x.wrapped(-128 - doublings)[0] == 0).then(|| x.re().scaled(doublings).integer())?
}
