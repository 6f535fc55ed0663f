//! Powers of middling length, with the four real products of a complex one side by side.

use super::{Link, Weights, sum_error};
use crate::ball::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::lanewise::{self, DIGIT_BITS, Digit, MAX_DIGITS, ONE};
use std::ops::Range;

/// What the rounding of the sums costs. It steers their width only.
const NOISE_BITS: u64 = 10;

/// The digits of so many powers add up exactly, with any weights.
pub(super) const MAX_LINKS: usize = 56;

/// The digits that serve a precision, if this is the quickest way.
#[inline]
pub fn digits(precision: Bits, links: usize) -> Option<usize> {
    lanewise::digits_for(precision.0 + NOISE_BITS).filter(|_| links <= MAX_LINKS)
}

/// The powers a + ib, as [a, b, a, b] and without their leading zero digits. Read as fractions, they are under 0.71.
struct Arena {
    path: Path,
    len: usize,
    digits: Vec<Digit>,
    spare: [Digit; MAX_DIGITS],
    /// The largest error in a part of any product.
    rounding: f64,
}

impl Arena {
    /// A product without a digit of its own is under one ulp.
    fn product(&mut self, x: Range<usize>, y: Range<usize>) -> Range<usize> {
        let (start, len) = (self.digits.len(), (x.len() + y.len()).saturating_sub(self.len));
        if len == 0 {
            return 0..0;
        }
        self.digits.resize(start + len, Digit::default());
        let (earlier, out) = self.digits.split_at_mut(start);
        let (y, spread) = (lanewise::leading(&earlier[y], len), &mut self.spare[..len]);
        lanewise::fill(self.path, spread, |k| {
            let [c, d, ..] = y[k].0;
            [c, c, d, -d]
        });
        self.rounding = self.rounding.max(2.0 * lanewise::multiply(self.path, out, &earlier[x], spread));
        lanewise::settle(self.path, out, |_, [ac, bc, ad, bd]| [ac + bd, bc + ad, ac + bd, bc + ad]);
        start..start + lanewise::used(out)
    }
}

pub fn power_sums<const COUNT: usize>(
    x: &Ball,
    chain: &[Link],
    weights: &[Weights; COUNT],
    len: usize,
    precision: Bits,
) -> [Ball; COUNT] {
    let (path, unit) = (Path::fastest(), -((DIGIT_BITS * len) as i64));
    let mut digits = Vec::with_capacity(len * (chain.len() + 2));
    digits.resize(len, Digit::default());
    lanewise::from_limbs(&mut digits, x.limbs.parts(), unit - x.unit());
    let [re, im] = x.negative.map(|negative| if negative { -1.0 } else { 1.0 });
    lanewise::settle(path, &mut digits, |_, [a, b, ..]| [re * a, im * b, re * a, im * b]);

    let mut powers = Vec::with_capacity(chain.len() + 1);
    powers.push(0..lanewise::used(&digits));
    let mut arena = Arena { path, len, digits, spare: [Digit::default(); MAX_DIGITS], rounding: 1.0 };
    for link in chain {
        let first = powers[link.first as usize].clone();
        let first = if link.squared { arena.product(first.clone(), first) } else { first };
        powers.push(arena.product(first, powers[link.second as usize].clone()));
    }

    let mut sums = [[[0.0; 2]; MAX_DIGITS]; 4];
    for (index, power) in powers.into_iter().enumerate() {
        for (sum, digit) in sums[index % 4].iter_mut().zip(&arena.digits[power]) {
            *sum = [sum[0] + digit.0[0], sum[1] + digit.0[1]];
        }
    }
    let ulps = sum_error(chain.len(), x.distance_from_cut(unit), arena.rounding);
    weights.map(|weights| {
        let ([a, b, c, d], total) = (weights.map(f64::from), &mut arena.spare[..len]);
        for (k, total) in total.iter_mut().enumerate() {
            let part =
                |j: usize| a * sums[0][k][j] + b * sums[1][k][j] + c * sums[2][k][j] + d * sums[3][k][j];
            total.0 = [part(0), part(1), 0.0, 0.0];
        }
        total[len - 1].0[0] += ONE;
        Ball::from_digits(total, ulps, precision)
    })
}
