//! The roots, with what is exactly known of them. The side of a cut, and a correct rounding, depend on that.

use super::basis::{Basis, nearest_point};
use super::prepared::{Body, Prepared, Roots};
use super::symmetry::{Symmetry, image};
use crate::ball::{Ball, Bits};
use crate::elliptic::Number;
use crate::elliptic::landen::Sides;
use std::sync::Arc;

impl Prepared {
    pub fn roots(&self) -> Arc<Roots> {
        self.roots.kept().unwrap_or_else(|| self.roots.keep(self.find_roots()))
    }

    fn find_roots(&self) -> Roots {
        let (given, precision) = (self.data.each_ref().map(|x| &x.ball), self.precision);
        let body = match &self.body {
            Body::Periodic(body) => body,
            Body::Laurent(size) => {
                // |4e³| ≤ ρ⁴·|e| + ρ⁶ fails for |e| > ρ².
                let values = [(); 3].map(|()| Number::new(Ball::around_zero(*size * *size)));
                return Roots {
                    values,
                    g2: if self.has_invariants { given[0].clone() } else { Ball::PLANE },
                };
            }
        };
        let first = body.first_root.clone().unwrap_or_else(|| body.last_root.add(&body.sides.a2, precision));
        let second = body.last_root.add(&body.sides.c2, precision);
        let mut values = [first, second, body.last_root.clone()].map(Number::new);
        if self.has_invariants {
            mark_fixed_roots(&mut values, &body.sides, self.symmetry);
            recognise_exact_roots(&mut values, given, body.sides.c2.is_zero());
            return Roots { values, g2: given[0].clone() };
        }
        if body.periods.iter().all(Ball::is_exact) {
            mark_half_periods(&mut values, &body.periods, self.symmetry);
        } else {
            mark_fixed_roots(&mut values, &body.sides, self.symmetry);
        }
        let product = values[1].ball.mul(&values[2].ball, precision);
        Roots { g2: values[0].ball.square(precision).sub(&product, precision).scaled(2), values }
    }

    /// A part that two roots share exactly, and its value. If the third is r, they are −r/2 ± √(g₂ − 3r²)/2.
    pub fn shared_part(&self, roots: &Roots) -> Option<(usize, Ball)> {
        let root = &roots.values.iter().find(|x| self.has_invariants && x.ball.is_exact())?.ball;
        let triple = root.square(Bits::EXACT).mul(&Ball::from_i64(3), Bits::EXACT);
        let (radicand, half) =
            (Number::new(roots.g2.sub_lossless(&triple)), root.clone().scaled(-1).negated());
        match radicand.is_negative() {
            true => Some((0, half.re())),
            false => radicand.is_positive().then(|| (1, half.im())),
        }
    }
}

/// A mirror permutes the roots, by e ↦ ē or e ↦ −ē. A root whose image is no other root lies on an axis.
fn mark_fixed_roots(roots: &mut [Number; 3], sides: &Sides, symmetry: Symmetry) {
    for t in (0..2).filter(|&t| symmetry.mirrors[t]) {
        let mirror = |x: &Ball| image(x, 2 * t as u32);
        let is_fixed = |j: usize| (0..3).all(|k| k == j || !mirror(&roots[j].ball).may_meet(&roots[k].ball));
        let mut fixed = [0, 1, 2].map(is_fixed);
        // Two close roots are exchanged only if their difference changes its sign.
        if fixed[0] && (sides.c2.is_zero() || !mirror(&sides.c2).negated().may_meet(&sides.c2)) {
            fixed = [true; 3];
        }
        (0..3).for_each(|j| roots[j].vanishing[1 - t] |= fixed[j]);
    }
}

/// The same from exact periods, however close two roots are: a mirror keeps ℘(w/2) if it keeps w modulo twice the lattice.
fn mark_half_periods(roots: &mut [Number; 3], periods: &[Ball; 2], symmetry: Symmetry) {
    for t in (0..2).filter(|&t| symmetry.mirrors[t]) {
        // The images are lattice points, so rounding finds their coordinates.
        let images = periods.each_ref().map(|period| nearest_point(&image(period, t as u32), periods));
        for (j, k) in Basis::root_order(&images).into_iter().enumerate() {
            roots[j].vanishing[1 - t] |= j == k;
        }
    }
    if symmetry.is_square {
        roots[1] = Number::ZERO;
    }
}

/// Replaces the ball of a root by a short number in it, if that is a root and no other ball can hold it.
fn recognise_exact_roots(roots: &mut [Number; 3], [g2, g3]: [&Ball; 2], is_double: bool) {
    for j in (0..3).filter(|_| g3.is_zero() || g2.is_exact() && g3.is_exact()) {
        let ball = &roots[j].ball;
        if ball.is_exact() || !ball.is_finite() {
            continue;
        }
        let grid = ball.radius().exponent() + 20;
        let [re, im] = [0, 3].map(|turns| ball.clone().rotated(turns).scaled(-grid).nearest_integer());
        let x = re.add_lossless(&im.rotated(1)).scaled(grid);
        let is_twin = |k: usize| is_double && j > 0 && k > 0;
        let value = || x.square(Bits::EXACT).scaled(2).sub_lossless(g2).mul(&x, Bits::EXACT).sub_lossless(g3);
        if x.may_meet(ball)
            && (0..3).all(|k| k == j || is_twin(k) || !x.may_meet(&roots[k].ball))
            && value().is_zero()
        {
            roots[j] = Number::new(x);
        }
    }
}
