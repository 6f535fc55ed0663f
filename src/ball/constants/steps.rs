//! The tables of the exponential of middling length, in the digits of [`crate::kernel::lanewise`].

use super::cache::Cache;
use crate::ball::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::lanewise::{self, DIGIT_BITS, Digit, MAX_DIGITS};
use std::sync::Arc;

/// The tables take this many groups of this many bits out of an argument.
pub const STEP_LEVELS: usize = 4;
pub const STEP_BITS: usize = 6;
pub const TABLED_BITS: usize = STEP_LEVELS * STEP_BITS;

const PRECISION: Bits = Bits((DIGIT_BITS * MAX_DIGITS) as u64 + 64);

pub static STEPS: Cache<Steps> = Cache::new();

/// Each number in it is within 1.1 ulps, or is the exact sum or difference of two such.
type Row = [Digit; MAX_DIGITS];

pub struct Steps {
    steps: Vec<Row>,
    /// With the number of their leading zero digits, which rises. The last has nothing else.
    coefficients: Vec<(Row, usize)>,
}

pub fn table() -> Arc<Steps> {
    STEPS.kept().unwrap_or_else(|| STEPS.keep(Steps::new()))
}

impl Steps {
    /// For h = index·2^(−6·(level + 1)): cos h, sin h − cos h, sin h + cos h, and e^h, which at level 0 is divided by 4.
    #[inline]
    pub fn step(&self, level: usize, index: usize) -> &[Digit] {
        &self.steps[level << STEP_BITS | index]
    }

    /// For k = 0, 1, …: ε^(2k + 2)/(2k + 2)! and ε^(2k + 1)/(2k + 1)!, twice, where ε = 2^-`TABLED_BITS`. They are cut to
    /// `len` digits and lose their leading zeros. Those that are left out are under 0.51 ulps.
    #[inline]
    pub fn coefficients(&self, len: usize) -> impl DoubleEndedIterator<Item = &[Digit]> + ExactSizeIterator {
        let count = self.coefficients.partition_point(|&(_, zeros)| zeros < len);
        self.coefficients[..count].iter().map(move |(row, zeros)| &row[MAX_DIGITS - len..MAX_DIGITS - zeros])
    }

    #[cold]
    fn new() -> Self {
        let mut steps = Vec::with_capacity(STEP_LEVELS << STEP_BITS);
        for level in 0..STEP_LEVELS {
            let terms = terms(STEP_BITS * (level + 1));
            // The terms left out add up to less than the last one.
            let [growth, turn] = [0, 1].map(|quarter_turns| {
                let tail = Ball::around_zero(terms[terms.len() - 1].abs_upper());
                (0..)
                    .zip(&terms)
                    .fold(tail, |sum, (k, term)| sum.add(&term.clone().rotated(k * quarter_turns), PRECISION))
            });
            let (mut grown, mut turned) = (Ball::ONE.scaled(if level == 0 { -2 } else { 0 }), Ball::ONE);
            for _ in 0..1 << STEP_BITS {
                let (mut step, modulus) = (row(&turned), row(&grown));
                lanewise::settle(Path::fastest(), &mut step, |k, [c, d, ..]| {
                    [c, d - c, c + d, modulus[k].0[0]]
                });
                steps.push(step);
                grown.mul_assign(&growth, PRECISION);
                turned.mul_assign(&turn, PRECISION);
            }
        }
        let coefficient = |pair: &[Ball]| {
            let mut row = row(&pair[1].add(&pair[0].clone().rotated(1), PRECISION));
            lanewise::settle(Path::fastest(), &mut row, |_, [even, odd, ..]| [even, odd, even, odd]);
            (row, MAX_DIGITS - lanewise::used(&row))
        };
        let coefficients: Vec<_> = terms(TABLED_BITS)[1..].chunks_exact(2).map(coefficient).collect();
        assert!(coefficients.last().is_some_and(|&(_, zeros)| zeros == MAX_DIGITS));
        Self { steps, coefficients }
    }
}

/// The terms of the series of exp(2^-shift), until the last is under 2^-`PRECISION`.
fn terms(shift: usize) -> Vec<Ball> {
    let mut terms = vec![Ball::ONE];
    while let Some(last) = terms.last().filter(|last| last.abs_upper().exponent() >= -(PRECISION.0 as i64)) {
        terms.push(last.div(&Ball::from_i64(terms.len() as i64), PRECISION).scaled(-(shift as i64)));
    }
    terms
}

/// The parts of a number in the first quadrant, as the first two lanes.
fn row(ball: &Ball) -> Row {
    let (mut row, unit) = ([Digit::default(); MAX_DIGITS], -((DIGIT_BITS * MAX_DIGITS) as i64));
    assert!(ball.radius().exponent() < unit - 5 && ball.exponent <= 1);
    lanewise::from_limbs(&mut row, ball.limbs.parts(), unit - ball.unit());
    for (whole, part) in row[MAX_DIGITS - 1].0.iter_mut().zip(ball.limbs.tops()) {
        *whole += if ball.exponent == 1 { (part >> 63) as f64 * lanewise::ONE } else { 0.0 };
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Float;

    #[track_caller]
    fn assert_near(row: &[Digit], lane: usize, value: Float, ulps: f64) {
        let found = row.iter().rev().fold(Float::new(2000), |sum, digit| (sum << DIGIT_BITS) + digit.0[lane]);
        assert!((found - (value << (DIGIT_BITS * MAX_DIGITS))).abs() <= ulps);
    }

    #[test]
    fn every_entry_agrees_with_mpfr() {
        let table = table();
        for (level, index) in
            (0..STEP_LEVELS).flat_map(|level| (0..1 << STEP_BITS).map(move |index| (level, index)))
        {
            let (row, h) =
                (table.step(level, index), Float::with_val(2000, index) >> (STEP_BITS * (level + 1)));
            let (sin, cos) = h.clone().sin_cos(Float::new(2000));
            assert_near(row, 0, cos.clone(), 1.1);
            assert_near(row, 1, sin.clone() - &cos, 2.2);
            assert_near(row, 2, sin + cos, 2.2);
            assert_near(row, 3, h.exp() >> if level == 0 { 2 } else { 0 }, 1.1);
        }
        for (k, row) in (0u32..).zip(table.coefficients(MAX_DIGITS)) {
            for (lane, power) in [2 * k + 2, 2 * k + 1, 2 * k + 2, 2 * k + 1].into_iter().enumerate() {
                let term =
                    Float::with_val(2000, Float::factorial(power)).recip() >> (TABLED_BITS as u32 * power);
                assert_near(row, lane, term, 1.1);
            }
        }
    }
}
