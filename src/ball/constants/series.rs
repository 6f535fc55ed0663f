//! The series behind the constants. Each function is accurate to about 2^-`bits`.

use crate::ball::splitting::Series;
use crate::ball::thresholds::Reduction;
use crate::ball::{Ball, Bits};
use rug::Integer;

/// The Chudnovskys' series for 426880·√10005/π.
struct Chudnovsky;

impl Series for Chudnovsky {
    fn shift(&self) -> usize {
        15
    }

    fn times_numerator(&self, x: &mut Integer, j: u64) {
        if j == 0 {
            *x <<= self.shift();
        } else {
            *x *= -i128::from(6 * j - 5) * i128::from(2 * j - 1) * i128::from(6 * j - 1);
        }
    }

    fn times_denominator(&self, x: &mut Integer, j: u64) {
        if j > 0 {
            *x *= u128::from(j).pow(2);
            // 640320³/24, without its power of 2.
            *x *= u128::from(j) * 333_833_583_375;
        }
    }

    fn weight(&self, j: u64) -> u64 {
        13_591_409 + 545_140_134 * j
    }
}

pub fn quarter_pi(bits: u64) -> Ball {
    // The terms alternate and fall, and term j is under 2^64·2^(−47j).
    let (sum, precision) = (Chudnovsky.sum((bits + 64).div_ceil(47), bits), Bits(bits));
    Ball::from_i64(10005 * 106_720 * 106_720).sqrt(precision).div(&sum, precision)
}

/// The terms first, first + step, … of Σ xⁿ/n, for x = 1/(odd·2^twos) ≤ 1/2.
struct Logarithmic {
    odd: u64,
    twos: u64,
    first: u64,
    step: u64,
}

impl Series for Logarithmic {
    fn shift(&self) -> usize {
        (self.twos * self.step) as usize
    }

    fn times_numerator(&self, x: &mut Integer, j: u64) {
        if j > 0 {
            *x *= self.first + self.step * (j - 1);
        }
    }

    fn times_denominator(&self, x: &mut Integer, j: u64) {
        let power = if j == 0 { self.first } else { self.step };
        *x *= (self.first + self.step * j) * self.odd.pow(power as u32);
    }
}

impl Logarithmic {
    /// The series as split is 2^lag times too small, because its first term is shifted like the others.
    fn value(&self, bits: u64) -> Ball {
        let lag = self.twos * (self.step - self.first);
        // Each term is at least 2^gain times under the one before.
        let gain = self.shift() as u64 + u64::from(self.odd.pow(self.step as u32).ilog2());
        self.sum(bits / gain + 2, bits + lag).scaled(lag as i64)
    }
}

/// 18·atanh(1/26) − 2·atanh(1/4801) + 8·atanh(1/8749).
pub fn ln2(bits: u64) -> Ball {
    let (mut sum, precision) = (Ball::ZERO, Bits(bits));
    for (factor, odd, twos) in [(18, 13, 1), (-2, 4801, 0), (8, 8749, 0)] {
        let atanh = Logarithmic { odd, twos, first: 1, step: 2 }.value(bits);
        sum.add_assign(&atanh.mul(&Ball::from_i64(factor), precision), precision);
    }
    sum
}

/// log(1 + ε), log|1 + iε| and arg(1 + iε), for each ε of a reduction in turn.
///
/// They are signed sums of the four quarters of Σ εⁿ/n, by n modulo 4. The two even quarters are half the odd and
/// half the even part of the same series in ε², so they come free where ε² has a level too.
pub fn logarithms(reduction: Reduction, bits: u64) -> impl Iterator<Item = Ball> {
    let (precision, shifts) = (Bits(bits), reduction.shifts().collect::<Vec<_>>());
    let mut halves: Vec<Option<[Ball; 2]>> = vec![None; shifts.len()];
    let mut levels = Vec::new();
    for (level, &twos) in shifts.iter().enumerate().rev() {
        let quarter = |first| Logarithmic { odd: 1, twos, first, step: 4 }.value(bits);
        let [a, c] = [1, 3].map(quarter);
        let [b, d] = halves[level].take().unwrap_or_else(|| [2, 4].map(quarter));
        let (odd, even) = (a.add(&c, precision), b.add(&d, precision));
        levels.push([odd.sub(&even, precision), b.sub(&d, precision), a.sub(&c, precision)]);
        if level % 2 == 1 {
            halves[level / 2] = Some([odd.scaled(-1), even.scaled(-1)]);
        }
    }
    levels.into_iter().rev().flatten()
}
