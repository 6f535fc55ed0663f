//! What a lattice needs at one precision, and the cache of it.

use super::basis::{Cell, combination, nearest_point};
use super::cubic::inverse_length;
use super::symmetry::{Symmetry, image};
use super::{Data, Lattice, Shape};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::landen::{Landen, Sides};
use crate::elliptic::{Number, complete};
use crate::error::Result;
use crate::theta::memory;
use std::sync::Arc;

/// So many precisions are kept, and the oldest gives way.
const KEPT: usize = 8;
/// Precisions are rounded up to a multiple of this. A result never depends on what else was kept.
const STEP: u64 = 16;

pub struct Prepared {
    precision: Bits,
    has_radii: bool,
    pub data: [Number; 2],
    /// That of every lattice within the balls.
    pub symmetry: Symmetry,
    /// e₁, e₂ and e₃ of the reduced basis.
    pub roots: [Number; 3],
    pub g2: Ball,
    pub body: Body,
}

#[allow(clippy::large_enum_variant)]
pub enum Body {
    Periodic(Periodic),
    /// Only a bound ρ with |g₂| ≤ ρ⁴ and |g₃| ≤ ρ⁶ is known. It is 0 in the rational limit.
    Laurent(Upper),
}

pub struct Periodic {
    pub landen: Landen,
    /// ω and ωτ. The second is the whole plane if the discriminant may vanish, and so is τ.
    pub periods: [Ball; 2],
    pub tau: Ball,
    /// The quasi-period of ω, over ω.
    pub kappa: Ball,
    /// An estimate of Im τ.
    height: f64,
}

impl Lattice {
    /// For the data with their radii, if they have any.
    pub(super) fn prepared(&self, data: &impl Data, precision: Bits) -> Result<Arc<Prepared>> {
        self.kept_or_new(data.has_radii(), precision, |precision| data.at(precision))
    }

    pub(super) fn kept_or_new(
        &self,
        has_radii: bool,
        precision: Bits,
        numbers: impl FnOnce(Bits) -> Result<[Number; 2]>,
    ) -> Result<Arc<Prepared>> {
        let precision = Bits(precision.0.next_multiple_of(STEP));
        let kept = self.kept.kept();
        let kept = kept.as_ref().map_or(&[][..], |kept| kept);
        if let Some(found) = kept.iter().find(|x| x.precision == precision && x.has_radii == has_radii) {
            return Ok(found.clone());
        }
        memory::for_balls(200.0, precision)?;
        let new = Arc::new(self.prepare(numbers(precision)?, has_radii, precision));
        self.kept.keep([&new].into_iter().chain(kept).take(KEPT).cloned().collect());
        Ok(new)
    }

    fn prepare(&self, data: [Number; 2], has_radii: bool, precision: Bits) -> Prepared {
        let symmetry = if has_radii { Symmetry::default() } else { self.symmetry };
        let given = data.each_ref().map(|x| &x.ball);
        let Some((first_root, sides, landen, periods, tau)) = self.solve(given, precision) else {
            let (size, g2) = match self.shape {
                Shape::Periods(_) => (Upper::INFINITY, Ball::PLANE),
                Shape::Invariants(_) => (inverse_length(given), given[0].clone()),
            };
            // |4e³| ≤ ρ⁴·|e| + ρ⁶ fails for |e| > ρ².
            let roots = [(); 3].map(|()| Number::new(Ball::around_zero(size * size)));
            return Prepared { precision, has_radii, data, symmetry, roots, g2, body: Body::Laurent(size) };
        };
        let [second, third] = [&sides.b2, &sides.a2].map(|side| first_root.sub(side, precision));
        let kappa = third.add(&landen.weighted_sum(precision), precision).negated();
        let mut roots = [first_root, second, third].map(Number::new);
        mark_fixed_roots(&mut roots, &sides, symmetry);
        let g2 = match self.shape {
            Shape::Invariants(_) => {
                recognise_exact_roots(&mut roots, given, sides.c2.is_zero());
                given[0].clone()
            }
            Shape::Periods(_) => {
                mark_half_periods(&mut roots, &periods, symmetry);
                let product = roots[1].ball.mul(&roots[2].ball, precision);
                roots[0].ball.square(precision).sub(&product, precision).scaled(2)
            }
        };
        let height = if tau.is_finite() { tau.estimate()[1] } else { f64::INFINITY };
        let body = Body::Periodic(Periodic { landen, periods, tau, kappa, height });
        Prepared { precision, has_radii, data, symmetry, roots, g2, body }
    }

    /// e₁, the sides, the levels, the reduced periods and their ratio.
    fn solve(&self, given: [&Ball; 2], precision: Bits) -> Option<(Ball, Sides, Landen, [Ball; 2], Ball)> {
        match &self.shape {
            Shape::Periods(basis) => {
                let periods = basis.periods(&given.map(Ball::clone));
                // The nome needs τ after the point, unless it underflows.
                let bits = precision + (periods[1].size() - periods[0].size()).clamp(0, 64) as u64;
                let over_first = |x: &Ball, bits| match periods[0].equals(&Ball::ONE) {
                    true => x.clone(),
                    false => x.div(&periods[0], bits),
                };
                let tau = over_first(&periods[1], bits);
                let (landen, sides) =
                    Landen::from_tau(over_first(&pi(precision), precision), &tau, precision)?;
                let first_root = sides.a2.add(&sides.b2, precision).div(&Ball::from_i64(3), precision);
                Some((first_root, sides, landen, periods, tau))
            }
            Shape::Invariants(cubic) => {
                let (first_root, sides, a) = cubic.solve(given, precision)?;
                let landen = Landen::from_sides(a.clone(), &sides, precision)?;
                let second = if sides.c2.may_vanish() {
                    Ball::PLANE
                } else {
                    let m = Number::new(sides.c2.div(&sides.a2, precision));
                    complete::k_of_complement(&m, precision).ball.div(&a, precision).scaled(1).rotated(1)
                };
                let (first, tau) =
                    (landen.frequency.inverse(precision), second.mul(&landen.frequency, precision));
                Some((first_root, sides, landen, [first, second], tau))
            }
        }
    }

    /// The cell of z, and what remains of z over ω.
    pub(super) fn locate(
        &self,
        prepared: &Prepared,
        body: &Periodic,
        z: &Ball,
        precision: Bits,
    ) -> (Cell, Ball) {
        let x = z.mul(&body.landen.frequency, precision);
        let [re, im] = x.estimate();
        if re.abs() <= 0.5 && im.abs() <= 0.5 * body.height.min(1e300) {
            return (Cell { m: Ball::ZERO, n: Ball::ZERO, rest: z.clone() }, x);
        }
        let [m, n] = nearest_point(z, &body.periods);
        let point = match &self.shape {
            // In the given basis, a radius counts only as far as it moves the lattice point.
            Shape::Periods(basis) if !self.is_exact || prepared.has_radii => {
                let [first, second] = &basis.coordinates;
                let given = [0, 1].map(|k| combination([&m, &n], &[first[k].clone(), second[k].clone()]));
                combination(given.each_ref(), &prepared.data.each_ref().map(|x| x.ball.clone()))
            }
            _ => combination([&m, &n], &body.periods),
        };
        let rest = z.sub_lossless(&point);
        let x = rest.mul(&body.landen.frequency, precision);
        (Cell { m, n, rest }, x)
    }
}

impl Prepared {
    /// A bound under |ω|^−weight, the natural size of a function of this weight.
    pub fn scale(&self, weight: u64) -> Lower {
        match &self.body {
            // A basis that is only nearly reduced has an ω within 1% of the shortest period, and never under it.
            Body::Periodic(body) => body.landen.frequency.abs_lower().pow(weight),
            Body::Laurent(_) => Lower::ZERO,
        }
    }

    /// The reduced periods, if a point can be proved to lie in their lattice.
    pub fn exact_periods(&self) -> Option<&[Ball; 2]> {
        match &self.body {
            Body::Periodic(body) if body.periods[0].is_exact() => Some(&body.periods),
            _ => None,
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

/// The same from exact periods, however close two roots are.
fn mark_half_periods(roots: &mut [Number; 3], periods: &[Ball; 2], symmetry: Symmetry) {
    if symmetry.is_trivial() {
        return;
    }
    let whole = [periods[0].clone(), periods[0].add_lossless(&periods[1]), periods[1].clone()];
    for (root, period) in roots.iter_mut().zip(whole) {
        let known = symmetry.stabiliser(&Number::new(period.scaled(-1)), Some(periods)).vanishing_parts(2);
        root.vanishing = [0, 1].map(|part| root.vanishing[part] || known[part]);
        if root.vanishing == [true; 2] {
            *root = Number::ZERO;
        }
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
