//! Landen's transformation, which leads from a lattice to one that is twice as tall, and in the limit to the sine.
//!
//! Let ω and ωτ be periods, M = π/ω and v = M·z. At level n, with the nome of 2ⁿτ, put a = M·θ₃², b = M·θ₄² and c = M·θ₂².
//! These are the terms of an arithmetic-geometric mean with the limit M. At level 0 their squares are e₁ − e₃, e₁ − e₂ and
//! e₂ − e₃. `docs/internals/lattices.md` derives the recurrences and the bounds.

mod from_nome;
mod from_sides;
mod preimage;
mod sigmas;

pub use from_sides::Sides;
pub use sigmas::{Sigmas, Wanted};

use super::midpoints::{direction, inner};
use crate::ball::{Ball, Bits, Lower, Upper};

pub struct Landen {
    /// M.
    pub mean: Ball,
    /// M/π = 1/ω.
    pub frequency: Ball,
    /// 1/2iM.
    sine_factor: Ball,
    /// γ = c²/4 at each level, with a bound on its modulus. The last one serves only as a bound.
    pub levels: Vec<(Ball, Upper)>,
    /// From this level on, |q| ≤ 1/240.
    pub first_small: usize,
    /// A bound under Im τ, which matters only if it is huge.
    height: Lower,
}

impl Landen {
    fn new(
        [mean, frequency]: [Ball; 2],
        levels: Vec<Ball>,
        first_small: usize,
        height: Lower,
        precision: Bits,
    ) -> Self {
        let with_size = |gamma: Ball| {
            let size = gamma.abs_upper();
            (gamma, size)
        };
        Self {
            frequency,
            sine_factor: mean.inverse(precision).scaled(-1).rotated(3),
            levels: levels.into_iter().map(with_size).collect(),
            mean,
            first_small,
            height,
        }
    }

    /// The bits that the levels cost: each doubles the radius. They steer the cost only.
    pub fn guard(precision: Bits) -> u64 {
        6 + u64::from(precision.0.max(1).ilog2())
    }

    /// Σ 2^(n+1)·γ over all levels. The terms from the last level on fall by more than half.
    pub fn weighted_sum(&self, precision: Bits) -> Ball {
        let ((_, last), levels) = self.levels.split_last().expect("there is a level");
        let mut sum = Ball::around_zero(last.scaled(2));
        for (gamma, _) in levels.iter().rev() {
            sum.add_assign(gamma, precision);
            sum.scale(1);
        }
        sum
    }
}

/// The square root that makes an acute angle with `guide`, at every point of both balls. `None` if that is not proved.
fn root_towards(square: &Ball, guide: &Ball, precision: Bits) -> Option<Ball> {
    let root = square.some_sqrt(precision)?;
    // A radius under 1/8 of 2^size is under 1/4 of the modulus, so it turns a point by under 14.5°. That leaves 60°.
    let is_narrow = |x: &Ball| x.is_within(x.size() - 3);
    let (x, y) = (direction(&root), direction(guide));
    let product = inner(x, y);
    (is_narrow(&root) && is_narrow(guide) && product * product > 0.25 * inner(x, x) * inner(y, y))
        .then(|| root.rotated(2 * u32::from(product < 0.0)))
}
