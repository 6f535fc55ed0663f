//! Powers of a few limbs, all at one length.

use super::{Link, sum_error};
use crate::ball::Ball;
use crate::ball::normalise::ShortRaw;
use crate::kernel::limbs::{Limb, negate_if};
use crate::kernel::product::short::{complex_error, complex_mul_fractions, sum};
use smallvec::SmallVec;

pub fn power_sums<const N: usize>(x: &Ball, chain: &[Link]) -> [Ball; 3] {
    let (mut base, mut sums) = (Fixed::<N>([[0; N]; 2]), [Fixed([[0; N]; 2]); 4]);
    let x_error = x.write_fractions(base.0.each_mut().map(|part| &mut part[..]));
    base.0.iter_mut().zip(x.negative).for_each(|(part, negative)| negate_if(part, negative));
    let mut powers = SmallVec::<[_; 24]>::new();
    powers.push(base);
    sums[0] = base;
    for link in chain {
        let (first, second) = (&powers[link.first as usize], &powers[link.second as usize]);
        let power = if link.squared { first.mul(first).mul(second) } else { first.mul(second) };
        sums[powers.len() % 4] = sums[powers.len() % 4].add(&power, false);
        powers.push(power);
    }
    // Distinct powers of x add up to less than 1/4, so no sum wraps.
    let ulps = sum_error(chain.len(), x_error, complex_error(N) as f64);
    let (first, third) = (sums[0].add(&sums[0], false), sums[2].add(&sums[2], false));
    [
        third.add(&first, false).plus_one(ulps),
        third.add(&first, true).plus_one(ulps),
        sums[1].add(&sums[3], false).plus_one(ulps),
    ]
}

/// Two parts in [−1/2, 1/2), in two's complement. All arithmetic is modulo 1.
#[derive(Clone, Copy)]
struct Fixed<const N: usize>([[Limb; N]; 2]);

impl<const N: usize> Fixed<N> {
    /// The disc of `ulps` ≥ 1 about 1 + self.
    #[inline]
    fn plus_one(self, ulps: f64) -> Ball {
        let (Self([re, mut im]), negative, mut ball) = (self, self.signs()[1] != 0, Ball::ZERO);
        negate_if(&mut im, negative);
        let parts = [(re, self.signs()[0].wrapping_add(1)), (im, 0)];
        ball.store_short(ShortRaw {
            parts,
            swap: false,
            negative: [false, negative],
            unit: -64 * N as i64,
            ulps,
        });
        ball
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

    /// A negative part is its limbs less 1, so modulo 1 its products lose one copy of the other factor.
    #[inline(never)]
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
