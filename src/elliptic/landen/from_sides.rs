//! The levels from the differences of the roots, by the arithmetic-geometric mean.

use super::{Landen, root_towards};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::midpoints::{blurred, direction, inner};
use crate::elliptic::{Number, agm};
use crate::kernel::runtime;

/// From a reduced lattice, the highest precision takes about 30 levels.
const MAX_LEVELS: usize = 64;

/// The sides of the triangle of the roots.
#[derive(Clone)]
pub struct Sides {
    /// e₁ − e₃.
    pub a2: Ball,
    /// e₁ − e₂.
    pub b2: Ball,
    /// e₂ − e₃.
    pub c2: Ball,
}

impl Sides {
    /// Root j less root k, counted from 0.
    pub fn difference(&self, j: usize, k: usize) -> Ball {
        [&self.b2, &self.a2, &self.c2][j + k - 1].clone().rotated(2 * u32::from(j > k))
    }

    /// The order of the roots in which |c²| ≤ |b²| ≤ |a²|, up to rounding. It belongs to a reduced basis.
    pub fn reduced_order(&self) -> [usize; 3] {
        let [i, j, k] = [(&self.c2, [0, 1, 2]), (&self.b2, [2, 0, 1]), (&self.a2, [1, 2, 0])]
            .map(|(side, order)| (side.abs_upper(), order))
            .into_iter()
            .fold((Upper::INFINITY, [0, 1, 2]), |best, next| if next.0 < best.0 { next } else { best })
            .1;
        // |a²| − |b²| has the sign of the inner product of a² + b² and c², which does not cancel when c² is tiny.
        let sum = self.difference(i, j).add(&self.difference(i, k), Bits(50));
        if inner(direction(&sum), direction(&self.difference(j, k))) < 0.0 { [i, k, j] } else { [i, j, k] }
    }

    /// The period 2iK′/a = πi/M(a, c) of reduced sides. It is the whole plane if c may vanish.
    pub fn second_period(&self, a: &Ball, precision: Bits) -> Ball {
        if self.c2.may_vanish() {
            return Ball::PLANE;
        }
        let m = Number::new(self.c2.div(&self.a2, precision));
        let mean = m.through_root(precision, |modulus| agm::right_half_plane(&modulus, precision));
        pi(precision).div(&mean.ball.mul(a, precision), precision).rotated(1)
    }

    pub fn in_order(&self, [i, j, k]: [usize; 3]) -> Self {
        Self { a2: self.difference(i, k), b2: self.difference(i, j), c2: self.difference(j, k) }
    }
}

impl Landen {
    /// From reduced sides and a root `a` of a². Then π/M = 2K(m)/a, for m = c²/a². `None` if the balls are too wide.
    pub fn from_sides(mut a: Ball, sides: &Sides, precision: Bits) -> Option<Self> {
        let mut levels = Vec::with_capacity(precision.0.ilog2() as usize + 1);
        let mut gamma = sides.c2.clone().scaled(-2);
        let (first, mut b_squared, mut first_small) = (gamma.abs_upper(), sides.b2.clone(), None);
        let height = if first.is_zero() { Lower::power_of_two(1 << 59) } else { Lower::ZERO };
        while levels.len() < MAX_LEVELS {
            let (size, least) = (gamma.abs_upper(), a.abs_lower());
            let m = size.scaled(2) / (least * least);
            if m <= Upper::power_of_two(-4) {
                let first_small = *first_small.get_or_insert(levels.len());
                // The next γ is about γ·m/16. On the edge of the cell it counts relative to the first.
                let useful = (precision.0 as i64).min(a.accuracy().max(8) + 8);
                if size * m <= first.scaled(-useful) {
                    // M = a·(1 − m/4 ± |m|²/4), and the next c is a·m/4·(1 ± |m|).
                    let step = gamma.div(&a, precision.less(-m.exponent()));
                    let next = blurred(step.shortened(Bits(1)), m, Bits(1)).square(Bits(1)).scaled(-2);
                    let mean = blurred(a.sub(&step, precision), m * m, precision);
                    levels.extend([gamma, next]);
                    let frequency = mean.div(&pi(precision), precision);
                    return Some(Self::new([mean, frequency], levels, first_small, height, precision));
                }
            }
            let b = root_towards(&b_squared, &a, precision)?;
            b_squared.set_product(Some(&a), Some(&b), precision);
            let mut c = a.sub(&b, precision).scaled(-1);
            a.add_assign(&b, precision);
            a.scale(-1);
            if !c.is_within(c.size() - 16) || c.may_vanish() {
                // The difference has cancelled, and a quotient does not.
                c = gamma.div(&a, Bits(50));
            }
            c.square_assign(precision);
            levels.push(std::mem::replace(&mut gamma, c.scaled(-2)));
            runtime::checkpoint();
        }
        None
    }
}
