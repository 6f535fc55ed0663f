//! Hypergeometric series, by binary splitting.

use super::thresholds::{LONG_DIVISOR, LONG_FACTOR, SPLITTING_LEAF};
use super::{Ball, Bits, Upper};
use crate::kernel::product::mul_high;
use rug::{Integer, integer::Order};
use std::ops::Range;

/// The series whose term j is weight(j) times the product over i ≤ j of numerator(i)/(denominator(i)·2^shift).
pub trait Series {
    fn shift(&self) -> usize;
    fn times_numerator(&self, x: &mut Integer, j: u64);
    /// The denominator must be positive.
    fn times_denominator(&self, x: &mut Integer, j: u64);

    fn weight(&self, _j: u64) -> u64 {
        1
    }

    /// The sum of the first `count` > 0 terms, to within about 2^-`bits`, given that the others add up to no more
    /// than that and the sum is under 2^32.
    fn sum(&self, count: u64, bits: u64) -> Ball {
        let Run { denominator, total, .. } = split(self, 0..count, false);
        let scale = bits as isize - (self.shift() * count as usize) as isize;
        let (total, precision) = (total << scale, Bits(bits + 32));
        let mut sum = if denominator.as_limbs().len() < LONG_DIVISOR {
            Ball::from_integer(&(total / denominator))
        } else {
            Ball::from_integer(&total).div(&Ball::from_integer(&denominator), precision)
        };
        // The shift, the integer division and the tail cost under one unit each.
        sum.widen(Upper::of(3.0), precision);
        sum.scaled(-(bits as i64))
    }
}

/// Consecutive terms, as if they began the series. They add up to total/(denominator·2^(shift·count)).
struct Run {
    numerator: Integer,
    denominator: Integer,
    total: Integer,
}

/// The numerator is valid only if `followed`.
fn split<S: Series + ?Sized>(series: &S, terms: Range<u64>, followed: bool) -> Run {
    let count = terms.end - terms.start;
    if count == 1 || count as usize * series.shift().max(64) <= 64 * SPLITTING_LEAF {
        let mut run = Run { numerator: 1.into(), denominator: 1.into(), total: Integer::new() };
        for j in terms {
            series.times_numerator(&mut run.numerator, j);
            series.times_denominator(&mut run.denominator, j);
            series.times_denominator(&mut run.total, j);
            run.total <<= series.shift();
            run.total += &run.numerator * series.weight(j);
        }
        return run;
    }
    let middle = terms.start + count / 2;
    let (left, right) =
        (split(series, terms.start..middle, true), split(series, middle..terms.end, followed));
    let mut total =
        product(&left.total, &right.denominator) << (series.shift() * (terms.end - middle) as usize);
    total += product(&left.numerator, &right.total);
    let numerator = if followed { product(&left.numerator, &right.numerator) } else { Integer::new() };
    Run { numerator, denominator: product(&left.denominator, &right.denominator), total }
}

fn product(x: &Integer, y: &Integer) -> Integer {
    let (a, b) = (x.as_limbs(), y.as_limbs());
    if a.len().min(b.len()) < LONG_FACTOR {
        return Integer::from(x * y);
    }
    let mut limbs = vec![0; a.len() + b.len()];
    mul_high(&mut limbs, a, b);
    let modulus = Integer::from_digits(&limbs, Order::Lsf);
    if x.is_negative() == y.is_negative() { modulus } else { -modulus }
}
