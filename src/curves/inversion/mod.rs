//! Jacobi's inversion problem: from z to the g points whose images add up to it.
//!
//! Newton's method finds the answer, unless that holds a branch point or a point twice, or nearly so. Then the problem is
//! moved by the images of some points in general position, solved there, and moved back by the group law.

mod certificate;
mod group_law;
mod search;

use super::Surface;
use super::abel_jacobi::{Place, Point};
use crate::ball::matrix::{Matrix, dot, eliminate};
use crate::ball::polynomial::evaluate;
use crate::ball::{Ball, Bits, Upper, roots};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// The searches from different starts that are made before giving up. Only the first has no fixed points.
const MAX_SEARCHES: u64 = 6;

/// What one call has found so far. Its points are on Y² = F, with exact x.
#[derive(Default)]
pub struct Inversion {
    /// None, or g or g + 1 points, so that with the g unknown and the g wanted points their number is even.
    fixed: Vec<Point>,
    /// g points such that the images of all add up to about −z.
    moving: Vec<Point>,
    /// The precision of the search, at which the moving points have half their bits right.
    searched: Bits,
    /// The highest precision that they have been improved at.
    reached: Bits,
    /// The bits that a product with A⁻¹ loses.
    loss: u64,
}

impl Inversion {
    /// The g points of y² + h·y = f, in order. `None` if they may be a special divisor or hold a point at infinity.
    pub(super) fn points(
        &mut self,
        surface: &Surface,
        z: &[Ball],
        precision: Bits,
    ) -> Result<Option<Vec<Point>>> {
        if z.iter().all(|z| z.clone().integer().is_some()) && surface.curve.degree() != 4 {
            let divisor = if z.len() > 1 { "a special divisor" } else { "the point at infinity" };
            return Err(Error::Domain(format!("z is a period, which is the image of {divisor}")));
        }
        if self.moving.is_empty() {
            runtime::stage(0.0, 0.05, || self.search(surface, z))?;
        }
        // The derivative over a polydisc passes through A⁻¹ too, so the radius must be under what that loses.
        let precision = precision.max(Bits(self.loss)) + self.loss + 32;
        let offset = &runtime::stage(0.05, 0.4, || self.reduced_sum(surface, z, &self.fixed, precision))?;
        runtime::stage(0.4, 0.7, || self.improve(surface, offset, precision.half() + self.searched.0 / 2))?;
        let Some(moving) = runtime::stage(0.7, 1.0, || self.certified(surface, offset, precision))? else {
            return Ok(None);
        };
        let points = match self.fixed.is_empty() {
            true => Some(moving.into_iter().map(|Point { x, y }| Point { x, y: y.negated() }).collect()),
            false => group_law::residual_divisor(surface, moving.iter().chain(&self.fixed), precision)?,
        };
        let Some(mut points) = points else { return Ok(None) };
        let h = surface.equation(precision)?.h;
        for Point { x, y } in &mut points {
            y.sub_assign(&evaluate(&h, x, precision).scaled(-1), precision);
        }
        roots::sort(&mut points, |point| &point.x);
        Ok(Some(points))
    }

    /// An error if [`Self::points`] has found nothing at a precision that is a whole budget above the one asked for.
    pub(super) fn check_budget(
        &self,
        surface: &Surface,
        z: &[Ball],
        budget: Option<Bits>,
        [asked, precision]: [Bits; 2],
    ) -> Result<()> {
        // A short z is either on the special locus, or about as far from it as its last bit.
        let depth = z.iter().filter(|z| !z.is_zero()).map(|z| (-z.size()).max(0) as u64).max().unwrap_or(0);
        let conditioning = 4 * self.searched.0 + 2 * surface.curve.degree() as u64 * surface.curve.closeness;
        let default = Bits(asked.0 + 4 * z.len() as u64 * depth + conditioning);
        if precision.less(asked.0 as i64) < budget.unwrap_or(default) {
            return Ok(());
        }
        Err(Error::Domain(
            "z cannot be told from the image of a special divisor, or of one with a point at infinity".into(),
        ))
    }

    fn search(&mut self, surface: &Surface, z: &[Ball]) -> Result<()> {
        let closeness = surface.curve.closeness;
        let mut precision = Bits(120 + 2 * closeness);
        let accuracy = loop {
            let tau = surface.tau(precision.half())?;
            let accuracy = -tau.entries().iter().map(Ball::radius).fold(Upper::ZERO, Upper::max).exponent();
            if accuracy > 30 || precision.0 > 1024 + 16 * surface.curve.degree() as u64 * closeness {
                break accuracy.max(0);
            }
            precision = precision + precision.0;
        };
        self.loss = surface.working(precision.half()).less(accuracy).0;
        for attempt in 0..MAX_SEARCHES {
            (self.searched, self.reached) = (precision + attempt / 2 * precision.0, precision);
            if search::run(self, surface, z, attempt)? {
                return Ok(());
            }
        }
        Err(Error::Unsupported(format!(
            "{MAX_SEARCHES} searches have found no path to the divisor of this z"
        )))
    }

    /// z plus the images of the points, less a nearby period.
    fn reduced_sum(
        &self,
        surface: &Surface,
        z: &[Ball],
        points: &[Point],
        precision: Bits,
    ) -> Result<Vec<Ball>> {
        let (count, mut sum) = (points.len() as f64, z.to_vec());
        let size = z.iter().map(Ball::size).fold(0, i64::max) as u64;
        for (j, point) in points.iter().enumerate() {
            let image = runtime::stage(j as f64 / count, (j + 1) as f64 / count, || {
                surface.image(Place::Finite(point), precision)
            });
            sum.iter_mut().zip(image?).for_each(|(sum, z)| sum.add_assign(&z, precision + size));
        }
        let (precision, tau) = (precision + size, surface.tau(precision + size)?.rows());
        let system: Matrix =
            tau.iter().zip(&sum).map(|(row, z)| row.iter().chain([z]).map(Ball::im).collect()).collect();
        let Some(coordinates) = eliminate(system, self.searched + size) else { return Ok(sum) };
        let integers: Vec<_> = coordinates.iter().map(|row| row[0].nearest_integer()).collect();
        let reduced = sum.iter().zip(&tau).map(|(z, row)| z.sub(&dot(row, &integers, precision), precision));
        Ok(reduced.map(|z| z.sub(&z.nearest_integer(), precision)).collect())
    }

    /// About what the integrals of the x^j dx/Y to the moving points must lose. `offset` is z plus the images of the fixed points.
    fn defect(&self, surface: &Surface, offset: &[Ball], precision: Bits) -> Result<Vec<Ball>> {
        // A radius would cost the product the digits that cancel again in Newton's step.
        let residual: Vec<_> = self
            .reduced_sum(surface, offset, &self.moving, precision)?
            .into_iter()
            .map(Ball::midpoint)
            .collect();
        Ok(surface.periods(precision)?.iter().map(|row| dot(row, &residual, precision)).collect())
    }
}

/// The x^j/Y for j under the genus.
fn differentials(point: &Point, genus: usize, precision: Bits) -> Vec<Ball> {
    let powers =
        std::iter::successors(Some(point.y.inverse(precision)), |power| Some(power.mul(&point.x, precision)));
    powers.take(genus).collect()
}
