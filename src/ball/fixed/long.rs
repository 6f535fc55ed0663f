//! Powers of any length. Their leading zero limbs are left out, so the products grow shorter.

use super::{Link, Weights, sum_error};
use crate::ball::Ball;
use crate::ball::normalise::Raw;
use crate::kernel::limbs::{Limb, add_short, negate_if, with_scratch};
use crate::kernel::product::{Parts, complex_mul_high};

use crate::kernel::scalar::add_multiple;
use std::ops::Range;

/// A power whose two magnitudes stand at `re` and `im` in the arena, without the zero limbs above them.
#[derive(Clone)]
struct Power {
    re: Range<usize>,
    im: Range<usize>,
    negative: [bool; 2],
}

struct Arena {
    /// The limbs under the point.
    len: usize,
    limbs: Vec<Limb>,
    /// The largest error in a part of any product.
    rounding: u64,
}

impl Arena {
    /// Appends a power of at most `len` limbs that `fill` writes, given the earlier limbs, and returning its signs.
    fn push(&mut self, len: usize, fill: impl FnOnce(&[Limb], [&mut [Limb]; 2]) -> [bool; 2]) -> Power {
        let start = self.limbs.len();
        self.limbs.resize(start + 2 * len, 0);
        let (earlier, new) = self.limbs.split_at_mut(start);
        let negative = fill(earlier, new.split_at_mut(len).into());
        let used = (0..len).rfind(|&j| new[j] | new[len + j] != 0).map_or(0, |top| top + 1);
        Power { re: start..start + used, im: start + len..start + len + used, negative }
    }

    fn product(&mut self, x: &Power, y: &Power) -> Power {
        // A product without a limb of its own has parts under 2 ulps.
        let len = (x.re.len() + y.re.len()).saturating_sub(self.len);
        let mut error = 2;
        let power = self.push(len + 1, |limbs, [re, im]| {
            let parts = |x: &Power| Parts {
                re: &limbs[x.re.clone()],
                im: &limbs[x.im.clone()],
                negative: x.negative,
            };
            let outcome = (len > 0).then(|| complex_mul_high(re, im, parts(x), parts(y)));
            error = outcome.map_or(error, |outcome| outcome.error);
            outcome.map_or([false; 2], |outcome| outcome.negative)
        });
        self.rounding = self.rounding.max(error);
        power
    }
}

pub fn power_sums<const COUNT: usize>(
    x: &Ball,
    chain: &[Link],
    weights: &[Weights; COUNT],
    len: usize,
) -> [Ball; COUNT] {
    let (mut arena, mut x_error) =
        (Arena { len, limbs: Vec::with_capacity(2 * len * (chain.len() + 2)), rounding: 0 }, 0.0);
    let mut powers = Vec::with_capacity(chain.len() + 1);
    powers.push(arena.push(len, |_, parts| {
        x_error = x.write_fractions(parts);
        x.negative
    }));
    for link in chain {
        let first = &powers[link.first as usize];
        let first = if link.squared { arena.product(first, first) } else { first.clone() };
        powers.push(arena.product(&first, &powers[link.second as usize]));
    }

    let ulps = sum_error(chain.len(), x_error, arena.rounding as f64);
    // The sums by index modulo 4, and then a total, in two's complement.
    with_scratch(10 * (len + 1), |scratch| {
        let (sums, total) = scratch.split_at_mut(8 * (len + 1));
        for (index, power) in powers.iter().enumerate() {
            for (j, part) in [&power.re, &power.im].into_iter().enumerate() {
                let sum = &mut sums[(2 * (index % 4) + j) * (len + 1)..][..=len];
                add_short(sum, &arena.limbs[part.clone()], power.negative[j]);
            }
        }
        weights.map(|weights| {
            total.fill(0);
            let (re, im) = total.split_at_mut(len + 1);
            re[len] = 1;
            for (sum, weight) in sums.chunks(2 * (len + 1)).zip(weights).filter(|&(_, weight)| weight != 0) {
                add_multiple(re, &sum[..=len], weight.unsigned_abs().into(), weight < 0);
                add_multiple(im, &sum[len + 1..], weight.unsigned_abs().into(), weight < 0);
            }
            let negative = [false, im[len] >> 63 == 1];
            negate_if(im, negative[1]);
            Ball::from_raw(Raw { parts: [re, im], negative, unit: -64 * len as i64, ulps }, len)
        })
    })
}
