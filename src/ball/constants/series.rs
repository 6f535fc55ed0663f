//! The series behind the constants. Each function is accurate to about 2^-`bits`.

use crate::ball::splitting::Series;
use crate::ball::thresholds::Reduction;
use crate::ball::{Ball, Bits};
use crate::kernel::runtime;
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

/// Zuniga's series for 2·log 2: Σ (1794n − 297)/(n(2n − 1))·Π k(2k − 1)/(216(6k − 1)(6k − 5)), over 1 ≤ k ≤ n.
struct Zuniga;

impl Series for Zuniga {
    fn shift(&self) -> usize {
        3
    }

    fn times_numerator(&self, x: &mut Integer, j: u64) {
        if j > 0 {
            *x *= u128::from(j) * u128::from(2 * j - 1);
        }
    }

    fn times_denominator(&self, x: &mut Integer, j: u64) {
        *x *= 27 * u128::from(6 * j + 5) * u128::from(6 * j + 1);
    }

    fn weight(&self, j: u64) -> u64 {
        1794 * j + 1497
    }
}

pub fn ln2(bits: u64) -> Ball {
    // The first term is under 2, and each is under 1/3888 < 2^-11.9 times the one before.
    Zuniga.sum(10 * (bits + 2) / 119 + 1, bits).scaled(-1)
}

/// The terms first, first + 4, … of Σ xⁿ/n, for x = 2^-twos ≤ 1/2 and a first term from 1 to 4.
struct Quarter {
    twos: u64,
    first: u64,
}

impl Series for Quarter {
    fn shift(&self) -> usize {
        4 * self.twos as usize
    }

    fn times_numerator(&self, x: &mut Integer, j: u64) {
        if j > 0 {
            *x *= self.first + 4 * (j - 1);
        }
    }

    fn times_denominator(&self, x: &mut Integer, j: u64) {
        *x *= self.first + 4 * j;
    }
}

impl Quarter {
    /// The series as split is 2^lag times too small, because its first term is shifted like the others.
    fn value(&self, bits: u64) -> Ball {
        let lag = self.twos * (4 - self.first);
        self.sum(bits / self.shift() as u64 + 2, bits + lag).scaled(lag as i64)
    }
}

/// log(1 + ε), log|1 + iε| and arg(1 + iε), for each ε of a reduction in turn.
///
/// They are signed sums of the four quarters of Σ εⁿ/n, by n modulo 4. The two even quarters are half the odd and
/// half the even part of the same series in ε², so they come free where ε² has a level too.
pub fn logarithms(reduction: Reduction, bits: u64) -> impl Iterator<Item = Ball> {
    let (precision, shifts) = (Bits(bits), reduction.shifts().collect::<Vec<_>>());
    let quarters = |twos: u64, [first, second]: [u64; 2]| {
        let quarter = |first| Quarter { twos, first }.value(bits);
        runtime::join(3.0 * precision.product_nanoseconds(), || quarter(first), || quarter(second))
    };
    let mut halves: Vec<Option<(Ball, Ball)>> = vec![None; shifts.len()];
    let mut levels = Vec::new();
    for (level, &twos) in shifts.iter().enumerate().rev() {
        let (a, c) = quarters(twos, [1, 3]);
        let (b, d) = halves[level].take().unwrap_or_else(|| quarters(twos, [2, 4]));
        let (odd, even) = (a.add(&c, precision), b.add(&d, precision));
        levels.push([odd.sub(&even, precision), b.sub(&d, precision), a.sub(&c, precision)]);
        if level % 2 == 1 {
            halves[level / 2] = Some((odd.scaled(-1), even.scaled(-1)));
        }
    }
    levels.into_iter().rev().flatten()
}
