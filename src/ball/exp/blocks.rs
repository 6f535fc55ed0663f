//! Blocks of consecutive terms of the exponential series, as sums of small multiples of the first few powers.

use crate::ball::normalise::{CUT, Raw};
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::limbs::{Limb, extract, negate_if, with_scratch};
use crate::kernel::runtime;
use crate::kernel::scalar::{add_multiple, multiply};

/// The terms after term k, over term k. They add up to total/denominator.
pub struct Run {
    pub total: Ball,
    pub denominator: Ball,
    /// The bits after the point that are wanted of the sum.
    pub bits: u64,
}

/// The midpoint of a power in fixed point, without the zero limbs above it.
struct Power {
    parts: [Vec<Limb>; 2],
    negative: [bool; 2],
    /// The lowest limb has the weight 2^(−64·depth).
    depth: usize,
}

impl Power {
    fn new(ball: &Ball) -> Self {
        let depth = ball.unit().unsigned_abs().div_ceil(64) as usize;
        let len = (ball.exponent + 64 * depth as i64).unsigned_abs().div_ceil(64) as usize;
        let parts = ball.limbs.parts().map(|part| {
            let mut limbs = vec![0; len];
            extract(&mut limbs, part, -64 * depth as i64 - ball.unit());
            limbs
        });
        Self { parts, negative: ball.negative, depth }
    }
}

pub struct Blocks {
    powers: Vec<Power>,
    /// The sum of their radii.
    radius: Upper,
}

impl Blocks {
    /// For blocks of up to `size` terms in an x with 0 < |x| < 1/2. Also returns x^size. Power j gets `precision(j)`.
    pub fn new(x: &Ball, size: usize, precision: impl Fn(u64) -> Bits + Sync) -> (Self, Ball) {
        let mut powers = vec![x.clone()];
        while powers.len() < size {
            let known = powers.len();
            let time = Bits::of_limbs(powers[known - 1].len()).product_nanoseconds();
            powers.extend(runtime::map(known.min(size - known), time, |j| {
                let exponent = known + j + 1;
                powers[exponent / 2 - 1].mul(&powers[exponent.div_ceil(2) - 1], precision(exponent as u64))
            }));
        }
        let (radius, last) = (powers.iter().map(Ball::radius).sum(), powers[size - 1].clone());
        (Self { powers: powers.into_iter().map(|power| Power::new(&power)).collect(), radius }, last)
    }

    /// The run of `count` terms after term `first`. Its total is Σ xʲ·(first + j + 1)⋯(first + count).
    pub fn sum(&self, first: u64, count: usize, bits: u64) -> Run {
        let powers = &self.powers[..count];
        let deepest = powers.iter().map(|power| power.depth).max().unwrap_or(0);
        let depth = deepest.min(bits.div_ceil(64) as usize);
        // The sums are under the denominator, and have a limb for their sign.
        let factor_bits = (first + count as u64).ilog2() as usize + 1;
        let (whole, group) = ((count * factor_bits).div_ceil(64), 64 / factor_bits);
        with_scratch(2 * (depth + whole + 1) + whole, |scratch| {
            let (denominator, scratch) = scratch.split_at_mut(whole);
            let mut sums: [_; 2] = scratch.split_at_mut(depth + whole + 1).into();
            let (mut lowest, mut last) = (depth, first);
            denominator[0] = 1;
            for powers in powers.chunks(group) {
                let factors = last + 1..=last + powers.len() as u64;
                let common: Limb = factors.clone().product();
                multiply(denominator, common);
                if last > first {
                    sums.iter_mut().for_each(|sum| multiply(&mut sum[lowest..], common));
                }
                let mut weight = 1;
                for (power, factor) in powers.iter().rev().zip(factors.rev()) {
                    let (start, cut) = (depth.saturating_sub(power.depth), power.depth.saturating_sub(depth));
                    for ((sum, part), negative) in sums.iter_mut().zip(&power.parts).zip(power.negative) {
                        add_multiple(
                            &mut sum[start..],
                            part.get(cut..).unwrap_or_default(),
                            weight,
                            negative,
                        );
                    }
                    (lowest, weight) = (lowest.min(start), weight * factor);
                }
                last += powers.len() as u64;
                runtime::checkpoint();
            }
            let negative = sums.each_mut().map(|sum| {
                let negative = sum[depth + whole] != 0;
                negate_if(sum, negative);
                negative
            });
            let exact = |parts, negative, unit| {
                Ball::from_raw(Raw { parts, negative, unit, ulps: 0.0 }, depth + whole)
            };
            let (unit, denominator) = (-64 * depth as i64, exact([denominator, &[]], [false; 2], 0));
            let mut total = exact([sums[0], sums[1]], negative, unit);
            // No power has a weight above the denominator.
            let cuts = if depth < deepest { CUT * count as f64 } else { 0.0 };
            total.widen(denominator.abs_upper() * (self.radius + Upper::new(cuts, unit)), Bits(bits));
            Run { total, denominator, bits }
        })
    }
}
