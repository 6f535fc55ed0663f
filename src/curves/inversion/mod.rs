//! Jacobi's inversion problem: from z to the g points whose images add up to it.
//!
//! The answer may hold branch points or a point twice, where Newton's method fails. So the problem is moved by the images of
//! some points in general position, solved there, and moved back by the group law.

mod certificate;
mod group_law;
mod search;

use super::Surface;
use super::abel_jacobi::{Place, Point};
use super::surface::rows;
use crate::ball::matrix::{Matrix, dot, eliminate};
use crate::ball::{Ball, Bits};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// The searches from different starts that are made before giving up.
const MAX_SEARCHES: u64 = 6;

/// What one call has found so far. Its points are on Y² = F, with exact x.
#[derive(Default)]
pub struct Inversion {
    /// g or g + 1 points, so that with the g unknown and the g wanted points their number is even.
    fixed: Vec<Point>,
    /// g points such that the images of all add up to about −z.
    moving: Vec<Point>,
    /// The precision of the search, at which the moving points have half their bits right.
    searched: Bits,
    /// The highest precision that they have been improved at.
    reached: Bits,
}

impl Inversion {
    /// The g points, in order. `None` if they may be a special divisor or hold a point at infinity.
    pub(super) fn points(
        &mut self,
        surface: &Surface,
        z: &[Ball],
        precision: Bits,
    ) -> Result<Option<Vec<Point>>> {
        if self.moving.is_empty() {
            runtime::stage(0.0, 0.05, || self.search(surface, z))?;
        }
        // What the search has lost to the conditioning of the curve, each step may lose again.
        let precision = precision + self.searched.0 / 2;
        runtime::stage(0.05, 0.5, || self.improve(surface, z, precision.half() + self.searched.0 / 2))?;
        let Some(moving) = runtime::stage(0.5, 1.0, || self.certified(surface, z, precision))? else {
            return Ok(None);
        };
        group_law::residual_divisor(surface, moving.iter().chain(&self.fixed), precision)
    }

    /// The precision of the search. The conditioning of the curve accounts for most of it.
    pub(super) fn search_precision(&self) -> Bits {
        self.searched
    }

    fn search(&mut self, surface: &Surface, z: &[Ball]) -> Result<()> {
        let mut precision = Bits(120 + 2 * surface.curve.closeness);
        while !surface.tau(precision.half())?.entries().iter().all(|entry| entry.is_within(-30)) {
            precision = precision + precision.0;
            if precision.0 > 1024 + 16 * surface.curve.degree() as u64 * surface.curve.closeness {
                break;
            }
        }
        for attempt in 0..MAX_SEARCHES {
            (self.searched, self.reached) = (precision + attempt / 2 * precision.0, precision);
            if search::run(self, surface, z, attempt)? {
                return Ok(());
            }
        }
        Err(Error::Unsupported("no path to the divisor of this z was found".into()))
    }

    /// z plus the images of all the points, less a nearby period.
    fn residual(&self, surface: &Surface, z: &[Ball], precision: Bits) -> Result<Vec<Ball>> {
        self.reduced_sum(surface, z, &[&self.moving[..], &self.fixed].concat(), precision)
    }

    /// The same for some of the points.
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
        let (precision, tau) = (precision + size, rows(&*surface.tau(precision + size)?));
        let system: Matrix =
            tau.iter().zip(&sum).map(|(row, z)| row.iter().chain([z]).map(Ball::im).collect()).collect();
        let Some(coordinates) = eliminate(system, self.searched + size) else { return Ok(sum) };
        let integers: Vec<_> = coordinates.iter().map(|row| row[0].nearest_integer()).collect();
        let reduced = sum.iter().zip(&tau).map(|(z, row)| z.sub(&dot(row, &integers, precision), precision));
        Ok(reduced.map(|z| z.sub(&z.nearest_integer(), precision)).collect())
    }

    /// A times the residual: what the integrals of the x^j dx/Y must lose.
    fn defect(surface: &Surface, residual: &[Ball], precision: Bits) -> Result<Vec<Ball>> {
        Ok(surface.periods(precision)?.iter().map(|row| dot(row, residual, precision)).collect())
    }
}

/// The x^j/Y for j under the genus.
fn differentials(point: &Point, genus: usize, precision: Bits) -> Vec<Ball> {
    let powers =
        std::iter::successors(Some(point.y.inverse(precision)), |power| Some(power.mul(&point.x, precision)));
    powers.take(genus).collect()
}
