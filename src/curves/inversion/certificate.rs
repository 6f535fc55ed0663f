//! Newton's method at rising precision on the moving points, and the proof that a solution lies near them.

use super::{Inversion, differentials, search};
use crate::ball::matrix::{Matrix, Solver, largest, transposed};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::curves::{Point, Surface};
use crate::error::Result;
use crate::kernel::runtime;

impl Inversion {
    /// Brings the moving points to about this precision.
    pub(super) fn improve(&mut self, surface: &Surface, z: &[Ball], precision: Bits) -> Result<()> {
        if precision <= self.reached {
            return Ok(());
        }
        // The margin is under half of what the search has reached, so this ends.
        let lower = precision.half() + self.reached.min(self.searched).0 / 3;
        runtime::stage(0.0, 0.5, || self.improve(surface, z, lower))?;
        let residual = runtime::stage(0.5, 1.0, || self.residual(surface, z, precision))?;
        let mut defect = Self::defect(surface, &residual, precision)?;
        search::advance(&*surface.factored(precision)?, &mut self.moving, &mut defect, precision);
        self.reached = precision;
        Ok(())
    }

    /// Balls that hold g points at which the residual is 0.
    ///
    /// On a polydisc about the present points m, the defect is its value at m plus J·(x − m), where J lies in the hull of the
    /// derivatives. If m − J⁻¹·defect stays in the polydisc, then Brouwer's theorem gives a zero, which lies in that set.
    pub(super) fn certified(
        &self,
        surface: &Surface,
        z: &[Ball],
        precision: Bits,
    ) -> Result<Option<Vec<Point>>> {
        let defect = Self::defect(surface, &self.residual(surface, z, precision)?, precision)?;
        let (curve, genus) = (surface.factored(precision)?, surface.genus());
        // The unknowns are scaled by their distances from the branch points, so that one radius suits all.
        let distance = |point: &Point| {
            let distances = curve.roots.iter().map(|root| point.x.sub_lossless(root).abs_lower());
            distances.reduce(Lower::min).map_or(0, Lower::exponent)
        };
        let scales: Vec<_> = self.moving.iter().map(distance).collect();
        let over = |point: &Point, x: Ball| point.moved(&curve, x, precision);
        let steps = |radius: Upper| {
            let column = |(point, &scale): (&Point, &i64)| {
                let mut x = point.x.clone();
                x.widen(radius.scaled(scale), precision);
                Some(
                    differentials(&over(point, x)?, genus, precision)
                        .into_iter()
                        .map(|x| x.scaled(scale))
                        .collect(),
                )
            };
            let columns: Matrix = self.moving.iter().zip(&scales).map(column).collect::<Option<_>>()?;
            Some(Solver::new(&transposed(&columns), precision)?.solve(&defect))
        };
        let certify = || {
            let radius = largest(&steps(Upper::ZERO)?).scaled(1);
            let steps = steps(radius).filter(|steps| largest(steps) <= radius)?;
            let moved = self.moving.iter().zip(steps).zip(&scales);
            moved
                .map(|((point, step), &scale)| over(point, point.x.sub(&step.scaled(scale), precision + 64)))
                .collect()
        };
        Ok(certify())
    }
}
