//! What a lattice needs at one precision, and the cache of it.

use super::basis::{Cell, combination, nearest_point};
use super::cubic::inverse_length;
use super::symmetry::Symmetry;
use super::{Data, Lattice, Shape};
use crate::ball::constants::Cache;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::Number;
use crate::elliptic::landen::{Landen, Sides};
use crate::error::Result;
use crate::theta::memory;
use std::sync::Arc;

/// So many precisions are kept, and the oldest gives way.
const KEPT: usize = 8;
/// Precisions are rounded up to a multiple of this. A result never depends on what else was kept.
const STEP: u64 = 16;

pub struct Prepared {
    pub precision: Bits,
    has_radii: bool,
    pub data: [Number; 2],
    /// Whether the data are g₂ and g₃.
    pub has_invariants: bool,
    /// That of every lattice within the balls.
    pub symmetry: Symmetry,
    pub body: Body,
    /// Few functions need these.
    pub roots: Cache<Roots>,
}

pub struct Roots {
    /// e₁, e₂ and e₃ of the reduced basis.
    pub values: [Number; 3],
    pub g2: Ball,
}

#[allow(clippy::large_enum_variant)]
pub enum Body {
    Periodic(Periodic),
    /// Only a bound ρ with |g₂| ≤ ρ⁴ and |g₃| ≤ ρ⁶ is known. It is 0 in the rational limit.
    Laurent(Upper),
}

pub struct Periodic {
    pub landen: Landen,
    pub sides: Sides,
    /// e₁, if it is known better than from e₃ and the sides.
    pub first_root: Option<Ball>,
    /// e₃.
    pub last_root: Ball,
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
        let has_invariants = matches!(self.shape, Shape::Invariants(_));
        let size = || if has_invariants { inverse_length(given) } else { Upper::INFINITY };
        let body = self.solve(given, precision).map_or_else(|| Body::Laurent(size()), Body::Periodic);
        Prepared { precision, has_radii, data, has_invariants, symmetry, body, roots: Cache::new() }
    }

    /// `None` if the balls are too wide, or hold the rational limit.
    fn solve(&self, given: [&Ball; 2], precision: Bits) -> Option<Periodic> {
        let (first_root, last_root, sides, landen, periods, tau) = match &self.shape {
            Shape::Periods(basis) => {
                let periods = basis.periods(given);
                // The nome needs τ after the point, unless it underflows.
                let bits = precision + (periods[1].size() - periods[0].size()).clamp(0, 64) as u64;
                let (frequency, tau) = match periods[0].equals(&Ball::ONE) {
                    true => (Ball::ONE, periods[1].clone()),
                    false => {
                        let frequency = periods[0].inverse(bits);
                        (frequency.clone(), periods[1].mul(&frequency, bits))
                    }
                };
                let (landen, sides) = Landen::from_tau(frequency, &tau, precision)?;
                let last_root = sides.a2.add(&sides.c2, precision).over(3, precision).negated();
                (None, last_root, sides, landen, periods, tau)
            }
            Shape::Invariants(cubic) => {
                let (first_root, sides, a) = cubic.solve(given, precision)?;
                let landen = Landen::from_sides(a.clone(), &sides, precision)?;
                let second = sides.second_period(&a, precision);
                let (first, tau) =
                    (landen.frequency.inverse(precision), second.mul(&landen.frequency, precision));
                let last_root = first_root.add(&sides.c2, precision).scaled(-1).negated();
                (Some(first_root), last_root, sides, landen, [first, second], tau)
            }
        };
        let kappa = last_root.add(&landen.weighted_sum(precision), precision).negated();
        let height = if tau.is_finite() { tau.estimate()[1] } else { f64::INFINITY };
        Some(Periodic { landen, sides, first_root, last_root, periods, tau, kappa, height })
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
                let given = [0, 1].map(|k| combination([&m, &n], [&first[k], &second[k]]));
                combination(given.each_ref(), prepared.data.each_ref().map(|x| &x.ball))
            }
            _ => combination([&m, &n], body.periods.each_ref()),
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
