//! The levels from the nome: a few terms of the series at a high level, and a square root for each level below.

use super::{Landen, Sides, root_towards};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::midpoints::blurred;
use crate::kernel::runtime;

/// From this height on, exp(πi·τ) is only bounded. It is then under 2^(−4·2^56).
const UNDERFLOW: i64 = 56;

impl Landen {
    /// From 1/ω and a reduced τ. `None` if the balls are too wide.
    pub fn from_tau(frequency: Ball, tau: &Ball, precision: Bits) -> Option<(Self, Sides)> {
        let height = if tau.has_positive_part(1) { tau.im().abs_lower() } else { Lower::ZERO };
        let nome = match height.exponent() {
            UNDERFLOW.. => Ball::around_zero(Upper::power_of_two(-4 << UNDERFLOW)),
            _ => tau.exp_pi_i(precision),
        };
        Self::from_nome(frequency, nome, precision).map(|(landen, sides)| (Self { height, ..landen }, sides))
    }

    /// From 1/ω and q. `None` unless |q| ≤ 1/10, and the balls are narrow.
    pub fn from_nome(frequency: Ball, nome: Ball, precision: Bits) -> Option<(Self, Sides)> {
        let first = nome.abs_upper();
        (first <= Upper::of(0.1)).then_some(())?;
        let mean = pi(precision).mul(&frequency, precision);
        let useful = (precision.0 as i64).min(nome.accuracy().max(0) + 12);

        // Level n has the nome p², where p is `power`, and c = 4M·p·(1 + p⁴ + …)².
        let (mut power, mut guides, mut size) = (nome, Vec::new(), first * first);
        while size.pow(4) > first.scaled(-useful) {
            guides.push(power.mul(&mean, Bits(1)));
            power.square_assign(precision);
            size = size * size;
            runtime::checkpoint();
        }
        let (top, drop) = (guides.len() + 1, -size.exponent());
        // With |q| ≤ 1/100 there, a/M = 1 + 4q + 4q² ± 5q⁴, c/4Mp = 1 + 2q² ± 2q⁴, and the next c/4Mq = 1 ± 3q⁴.
        let (rest, q) = (size.pow(4).scaled(3), power.square(precision.less(drop)));
        let q_squared = q.square(precision.less(2 * drop));
        let series = |terms: Ball| blurred(Ball::ONE.add(&terms, precision), rest, precision);
        let mut a = series(q.add(&q_squared, precision).scaled(2)).mul(&mean, precision);
        let mut c = series(q_squared.scaled(1)).mul(&power, precision).mul(&mean, precision).scaled(2);

        let mut levels = vec![Ball::ZERO; top + 3];
        levels[top] = c.square(precision.less(drop / 2)).scaled(-2);
        let short = precision.less(drop);
        levels[top + 1] = blurred(q.mul(&mean, short), rest, short).square(short).scaled(2);
        levels[top + 2] = Ball::around_zero(mean.abs_upper().pow(2) * rest);
        for n in (0..top).rev() {
            levels[n] = a.mul(&c, precision);
            a.add_assign(&c, precision);
            if n > 0 {
                c = root_towards(&levels[n], &guides[n - 1], precision)?.scaled(1);
            }
            runtime::checkpoint();
        }
        let (a2, c2) = (a.square(precision), levels[0].clone().scaled(2));
        let first_small = (0..2).find(|&n| first.pow(1 << n) <= Upper::power_of_two(-8)).unwrap_or(2);
        let sides = Sides { b2: a2.sub(&c2, precision), a2, c2 };
        Some((Self::new([mean, frequency], levels, first_small, Lower::ZERO, precision), sides))
    }
}
