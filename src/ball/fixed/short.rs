//! Powers of a few limbs, all at one length.

use super::{Link, Weights, sum_error};
use crate::ball::Ball;
use crate::ball::normalise::{CUT, ShortRaw};
use crate::kernel::limbs::{Limb, negate_if};
use crate::kernel::product::short::{complex_error, complex_mul_fractions, sum};
use smallvec::SmallVec;

#[inline(always)]
pub fn power_sums<const N: usize, const COUNT: usize>(
    (root, squarings): (&Ball, u32),
    chain: &[Link],
    weights: &[Weights; COUNT],
) -> [Ball; COUNT] {
    let (mut x, rounding) = (Fixed::<N>([[0; N]; 2]), complex_error(N) as f64);
    let mut x_error = root.write_fractions(x.0.each_mut().map(|part| &mut part[..]));
    x.0.iter_mut().zip(root.negative).for_each(|(part, negative)| negate_if(part, negative));
    for _ in 0..squarings {
        // Both the true and the computed number are under 0.67.
        (x, x_error) = (x.square(), 1.34 * x_error + CUT * rounding);
    }
    let (mut powers, mut sums) = (SmallVec::<[_; 24]>::new(), [Fixed([[0; N]; 2]); 4]);
    powers.push(x);
    sums[0] = x;
    for (index, link) in (1..).zip(chain) {
        let (first, second) = (&powers[link.first as usize], &powers[link.second as usize]);
        let first = if link.squared { &first.square() } else { first };
        let power = first.mul(second);
        sums[index % 4] = sums[index % 4].add(&power, false);
        powers.push(power);
    }
    // Distinct powers of x add up to less than 1/4, so no total wraps.
    let (ulps, mut results) = (sum_error(chain.len(), x_error, rounding), [Ball::ZERO; COUNT]);
    for (result, weights) in results.iter_mut().zip(weights) {
        let mut total = Fixed([[0; N]; 2]);
        for (sum, weight) in sums.iter().zip(weights) {
            (0..weight.abs()).for_each(|_| total = total.add(sum, *weight < 0));
        }
        total.write_plus_one(result, ulps);
    }
    results
}

/// Two parts in [−1/2, 1/2), in two's complement. All arithmetic is modulo 1.
#[derive(Clone, Copy)]
struct Fixed<const N: usize>([[Limb; N]; 2]);

impl<const N: usize> Fixed<N> {
    /// Writes the disc of `ulps` ≥ 1 about 1 + self.
    #[inline(always)]
    fn write_plus_one(self, ball: &mut Ball, ulps: f64) {
        let (Self([re, mut im]), negative) = (self, self.signs()[1] != 0);
        negate_if(&mut im, negative);
        let parts = [(re, self.signs()[0].wrapping_add(1)), (im, 0)];
        ball.store_short(ShortRaw {
            parts,
            swap: false,
            negative: [false, negative],
            unit: -64 * N as i64,
            ulps,
        });
    }

    /// All ones for a negative part.
    #[inline(always)]
    fn signs(&self) -> [Limb; 2] {
        [(self.0[0][N - 1] as i64 >> 63) as Limb, (self.0[1][N - 1] as i64 >> 63) as Limb]
    }

    #[inline(always)]
    fn add(self, other: &Self, subtract: bool) -> Self {
        Self([sum(self.0[0], &other.0[0], subtract), sum(self.0[1], &other.0[1], subtract)])
    }

    #[inline(never)]
    fn square(&self) -> Self {
        self.mul(self)
    }

    /// A negative part is its limbs less 1, so modulo 1 its products lose one copy of the other factor.
    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        let (Self([a, b]), Self([c, d])) = (self, other);
        let ([a_sign, b_sign], [c_sign, d_sign]) = (self.signs(), other.signs());
        let pair = |x: &[Limb; N], x_mask: Limb, y: &[Limb; N], y_mask: Limb| {
            sum(
                std::array::from_fn(|j| x[j] & x_mask),
                &std::array::from_fn::<_, N, _>(|j| y[j] & y_mask),
                false,
            )
        };
        let [re, im] = complex_mul_fractions([a, b], [c, d]);
        Self([
            sum(sum(re, &pair(a, c_sign, c, a_sign), true), &pair(b, d_sign, d, b_sign), false),
            sum(sum(im, &pair(a, d_sign, d, a_sign), true), &pair(b, c_sign, c, b_sign), true),
        ])
    }
}
