//! Newton's method at rising precision on the moving points, and the proof that a solution lies near them.

use super::{Inversion, differentials, search};
use crate::ball::matrix::{Matrix, Solver, largest, transposed};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::curves::{Point, Surface};
use crate::error::Result;
use crate::kernel::runtime;

impl Inversion {
    /// Brings the moving points to about this precision.
    pub(super) fn improve(&mut self, surface: &Surface, offset: &[Ball], precision: Bits) -> Result<()> {
        if precision <= self.reached {
            return Ok(());
        }
        // The margin is under half of what the search has reached, so this ends.
        let lower = precision.half() + self.reached.min(self.searched).0 / 3;
        runtime::stage(0.0, 0.5, || self.improve(surface, offset, lower))?;
        let mut defect = runtime::stage(0.5, 1.0, || self.defect(surface, offset, precision))?;
        search::advance(&*surface.factored(precision)?, &mut self.moving, &mut defect, precision);
        self.reached = precision;
        Ok(())
    }

    /// Balls that hold g points at which the residual is 0: the sum of their images and `offset`, less a period.
    ///
    /// On a polydisc about the present points m, the residual is its value at m plus J·(x − m), where J lies in the hull of the
    /// derivatives. If m − J⁻¹·residual stays in the polydisc, then Brouwer's theorem gives a zero, which lies in that set.
    pub(super) fn certified(
        &self,
        surface: &Surface,
        offset: &[Ball],
        precision: Bits,
    ) -> Result<Option<Vec<Point>>> {
        let residual = self.reduced_sum(surface, offset, &self.moving, precision)?;
        let Some(normaliser) = &*surface.normaliser(precision)? else { return Ok(None) };
        let long = precision + surface.curve.closeness + 64;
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
                x.widen(radius.scaled(scale), long);
                let column = normaliser.solve(&differentials(&over(point, x)?, genus, precision));
                Some(column.into_iter().map(|x| x.scaled(scale)).collect())
            };
            let columns: Matrix = self.moving.iter().zip(&scales).map(column).collect::<Option<_>>()?;
            Some(Solver::new(&transposed(&columns), precision)?.solve(&residual))
        };
        let certify = || {
            let radius = largest(&steps(Upper::ZERO)?).scaled(1);
            let steps = steps(radius).filter(|steps| largest(steps) <= radius)?;
            let moved = self.moving.iter().zip(steps).zip(&scales);
            moved.map(|((point, step), &scale)| over(point, point.x.sub(&step.scaled(scale), long))).collect()
        };
        Ok(certify())
    }
}
