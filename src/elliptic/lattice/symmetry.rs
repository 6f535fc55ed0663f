//! Which parts of a value vanish because the lattice has a mirror or a quarter turn.
//!
//! A function of weight k obeys f(λz; λΛ) = λ⁻ᵏ·f(z; Λ), and commutes with conjugation. So if z ↦ iᵗ·z̄ keeps the lattice and
//! the point, then f is its own conjugate times i^(−tk).

use super::basis::{Basis, contains};
use crate::ball::{Ball, vanishing_parts};
use crate::elliptic::Number;

#[derive(Clone, Copy, Default)]
pub struct Symmetry {
    /// Whether the lattice is proved to be its own image in the axes (t even), and in the diagonals (t odd).
    pub mirrors: [bool; 2],
    /// Whether it is proved to be its own product with i.
    pub is_square: bool,
}

/// Which symmetries of a lattice keep a point.
#[derive(Clone, Copy, Default)]
pub struct Stabiliser {
    /// For each t, the map z ↦ iᵗ·z̄.
    mirrors: [bool; 4],
    /// The maps z ↦ −z and z ↦ iz.
    turns: [bool; 2],
}

pub fn image(z: &Ball, turns: u32) -> Ball {
    z.clone().conjugate().rotated(turns)
}

impl Symmetry {
    pub fn of_invariants([g2, g3]: &[Number; 2]) -> Self {
        Self { mirrors: [1, 0].map(|part| g2.is_real() && g3.vanishing[part]), is_square: g3.is_zero() }
    }

    pub fn of_periods(given: &[Number; 2], basis: &Basis) -> Self {
        // Only a τ on the imaginary axis, or on the edge of the fundamental domain or of a neighbour, has a mirror.
        let [x, y] = [basis.tau[0].abs(), basis.tau[1]];
        let norm = x * x + y * y;
        if [x, x - 0.5, norm - 1.0, norm - 2.0 * x].iter().all(|gap| gap.abs() > 1e-9) {
            return Self::default();
        }
        let periods = basis.periods(given.each_ref().map(|x| &x.ball));
        let keeps = |map: &dyn Fn(&Ball) -> Ball| periods.iter().all(|x| contains(&periods, &map(x)));
        let is_upright = given.iter().all(|x| x.vanishing != [false; 2]);
        Self {
            mirrors: [is_upright || keeps(&|x| image(x, 0)), keeps(&|x| image(x, 1))],
            is_square: keeps(&|x| x.clone().rotated(1)),
        }
    }

    pub fn is_trivial(self) -> bool {
        self.mirrors == [false; 2] && !self.is_square
    }

    /// That of z itself, or with `periods`, that of z modulo the lattice.
    pub fn stabiliser(self, z: &Number, periods: Option<&[Ball; 2]>) -> Stabiliser {
        let keeps = |image: Ball| {
            let moved = z.ball.sub_lossless(&image);
            moved.is_zero() || periods.is_some_and(|periods| contains(periods, &moved))
        };
        let mirrors = [0, 1, 2, 3].map(|t: u32| {
            self.mirrors[t as usize % 2]
                && (t == 0 && z.vanishing[1]
                    || t == 2 && z.vanishing[0]
                    || z.ball.is_exact() && keeps(image(&z.ball, t)))
        });
        let is_half =
            z.is_zero() || periods.is_some_and(|periods| contains(periods, &z.ball.clone().scaled(1)));
        Stabiliser {
            mirrors,
            turns: [is_half, is_half && self.is_square && keeps(z.ball.clone().rotated(1))],
        }
    }
}

impl Stabiliser {
    /// Which parts vanish, of a function of this weight at the point.
    pub fn vanishing_parts(self, weight: i64) -> [bool; 2] {
        let weight = weight.rem_euclid(4) as u32;
        if self.turns[0] && weight % 2 == 1 || self.turns[1] && weight != 0 {
            return [true; 2];
        }
        let parts = (0..4).filter(|&t| self.mirrors[t as usize]).map(|t| vanishing_parts(Some(t * weight)));
        parts.fold([false; 2], |[a, b], [c, d]| [a || c, b || d])
    }

    /// The value with what is known of it.
    pub fn number(self, ball: Ball, weight: i64) -> Number {
        match self.vanishing_parts(weight) {
            [true, true] if ball.is_finite() => Number::ZERO,
            [true, true] => Number::new(ball),
            vanishing => Number { ball, vanishing },
        }
    }
}
