//! The results for the caller, each with the scale M of the accuracy promise.

use super::family::Route;
use super::lifting::Goal;
use super::{Divisor, Inversion, Point, Surface};
use crate::ball::matrix::largest_lower;
use crate::ball::{Ball, Bits, Lower, roots};
use crate::error::{Error, Result};
use crate::forms::genus2;
use crate::siegel::{self, Domain, Step};
use crate::theta::Estimate;

/// Values whose scale is the largest of them, and at least `floor`.
fn on_one_scale(values: Vec<Ball>, floor: Lower) -> Estimate {
    Estimate { scales: [largest_lower(&values).max(floor)][..].into(), values, ..Estimate::default() }
}

impl Surface<'_> {
    /// The bits that the sums over the edges and the powers of x usually lose. They steer the cost only.
    fn guarded(&self, precision: Bits) -> Bits {
        precision + 8 + self.genus() as u64 / 2
    }

    /// The same with what A⁻¹ loses. Before a long computation, a short one measures that.
    fn guarded_for_tau(&self, precision: Bits) -> Result<Bits> {
        let (guarded, mut trial) = (self.guarded(precision) + 2 * self.genus() as u64, Bits::of_limbs(2));
        while 8 * trial.0 < precision.0 {
            let worst = self
                .without_lifting()
                .tau(trial)?
                .entries()
                .iter()
                .map(|entry| entry.radius().exponent())
                .max();
            if let Some(worst) = worst.filter(|&worst| worst < -8) {
                return Ok(guarded + trial.less(-worst).0);
            }
            trial = Bits::of_limbs(2 * trial.limbs());
        }
        Ok(guarded)
    }

    /// The precision at which to ask a source for points or for z.
    pub fn precision_of_inputs(&self, precision: Bits) -> Bits {
        precision + 64 + self.curve.closeness
    }

    pub fn branch_points(&self, precision: Bits) -> Result<Estimate> {
        let (values, equation) = (self.factored(precision)?.roots.clone(), self.equation(precision)?);
        let is_real = |j: usize| equation.is_real && roots::conjugate(&values, j) == Some(j);
        let vanishing = (0..values.len()).map(|j| [false, is_real(j)]).collect();
        // Cancellation in an inexact f + h²/4 can hide a root at 0, which has no digits of its own.
        let scale = |j: usize| match values[j].may_vanish() && equation.completed[0].may_vanish() {
            true => roots::separation(&values, j),
            false => Lower::ZERO,
        };
        Ok(Estimate { scales: (0..values.len()).map(scale).collect(), values, vanishing, exact: Vec::new() })
    }

    pub fn period_matrix(&self, precision: Bits) -> Result<Estimate> {
        let is_lifted = self.route(Goal::Periods, precision) == Route::Lifting;
        let periods =
            self.periods(if is_lifted { self.guarded_for_tau(precision)? } else { self.guarded(precision) })?;
        let scales =
            periods.iter().flat_map(|row| std::iter::repeat_n(largest_lower(row), row.len())).collect();
        Ok(Estimate { values: periods.concat(), scales, ..Estimate::default() })
    }

    pub fn riemann_matrix(&self, precision: Bits) -> Result<Estimate> {
        Ok(on_one_scale(self.tau(self.guarded_for_tau(precision)?)?.rows().concat(), Lower::ZERO))
    }

    /// τ after the `steps`. If `are_open`, these are first set to a route to the reduced point.
    pub fn reduced_matrix(&self, steps: &mut Vec<Step>, are_open: bool, precision: Bits) -> Result<Estimate> {
        let working = self.guarded_for_tau(precision + 24)?;
        let mut tau = (*self.tau(working)?).clone();
        if are_open {
            let midpoint = tau.map(|entry| entry.clone().midpoint());
            let is_sharp = tau.entries().iter().all(|entry| entry.is_within(-24));
            match is_sharp.then(|| siegel::reduce(&midpoint, Domain::Fundamental, precision + 8)) {
                Some(Ok(Some(route))) => *steps = route.steps,
                None | Some(Ok(None) | Err(Error::Domain(_))) => tau = tau.map(|_| Ball::PLANE),
                Some(Err(error)) => return Err(error),
            }
        }
        steps.iter().for_each(|step| step.act_on_tau(&mut tau, working + 64));
        Ok(on_one_scale(tau.rows().concat(), Lower::ZERO))
    }

    pub fn abel_jacobi(&self, divisor: &Divisor, precision: Bits) -> Result<Estimate> {
        let weights = divisor.points.iter().map(|point| &point.1).chain(&divisor.special);
        let weight: u128 = weights.map(|times| u128::from(times.unsigned_abs())).sum();
        let working = self.guarded_for_tau(precision + u64::from(weight.max(1).ilog2()))?;
        Ok(on_one_scale(self.image_of_divisor(divisor, working)?, Lower::ONE))
    }

    pub fn riemann_constants(&self, precision: Bits) -> Result<Estimate> {
        let digits = self.curve.riemann_characteristic();
        Ok(on_one_scale(self.half_period(&digits, self.guarded_for_tau(precision)?)?, Lower::ONE))
    }

    /// The x and y of each point. Once the precision passes the `budget`, a z that may have no answer is an error.
    pub fn jacobi_inverse(
        &self,
        (state, z): (&mut Inversion, &[Ball]),
        budget: Option<Bits>,
        [asked, precision]: [Bits; 2],
    ) -> Result<Estimate> {
        let genus = self.genus();
        let Some(points) = state.points(self, z, self.guarded(precision) + 4 * genus as u64)? else {
            state.check_budget(self, z, budget, [asked, precision])?;
            return Ok(Estimate { values: vec![Ball::PLANE; 2 * genus], ..Estimate::default() });
        };
        let curve = self.factored(self.guarded(precision))?;
        let scales = |Point { x, .. }: &Point| {
            let mut distances: Vec<_> =
                curve.roots.iter().map(|root| x.sub_lossless(root).abs_lower()).collect();
            distances.sort_by(|x, y| x.partial_cmp(y).unwrap_or(std::cmp::Ordering::Equal));
            distances[0] = distances[1];
            [distances[0], distances.into_iter().fold(curve.leading.abs_lower(), |x, y| x * y).sqrt()]
        };
        Ok(Estimate {
            scales: points.iter().flat_map(scales).collect(),
            values: points.into_iter().flat_map(|point| [point.x, point.y]).collect(),
            ..Estimate::default()
        })
    }

    /// Polynomials in the seven coefficients of F, for a curve of genus 2.
    fn of_sextic(&self, function: fn(&[Ball], Bits) -> Estimate, precision: Bits) -> Result<Estimate> {
        let mut f = self.equation(precision + 64)?.completed;
        f.resize(7, Ball::ZERO);
        if !self.has_radii() {
            return Ok(function(&f, precision));
        }
        let (radii, centre): (Vec<_>, Vec<_>) = f.into_iter().map(|a| (a.radius(), a.midpoint())).unzip();
        Ok(genus2::within_radii(function, &centre, &radii, precision))
    }

    pub fn igusa_clebsch(&self, precision: Bits) -> Result<Estimate> {
        self.of_sextic(genus2::igusa_clebsch, precision)
    }

    pub fn covariants(&self, precision: Bits) -> Result<Estimate> {
        self.of_sextic(genus2::covariants, precision)
    }
}
