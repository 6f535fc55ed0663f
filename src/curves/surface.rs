//! A curve during one call: its branch points and periods at any working precision, by integration or by lifting.
//!
//! A working precision steers the cost. Every result is a valid ball, and the caller asks again if it is too wide.

use super::ROUGH;
use super::branch_points::Factored;
use super::curve::{Curve, Equation};
use super::family::{Family, Route};
use super::integration::{elliptic_periods, period_matrix};
use super::lifting::{self, Goal, MAX_LIFTED_GENUS};
use crate::ball::matrix::{Matrix, Solver, column, dot, transposed};
use crate::ball::{Ball, Bits, Symmetric, roots};
use crate::error::{Error, Result};
use crate::theta::{Method, memory};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub(super) curve: &'a Curve,
    pub(super) family: &'a Family,
    equation: &'a dyn Fn(Bits) -> Result<Equation>,
    method: Method,
    /// More bits than these would be lost in the radii of the coefficients.
    ceiling: Bits,
}

impl<'a> Surface<'a> {
    /// `equation` gives the curve at a precision, with its radii if `with_radii`. The series method stands for integration,
    /// and the other two for lifting.
    pub fn new(
        curve: &'a Curve,
        equation: &'a dyn Fn(Bits) -> Result<Equation>,
        with_radii: bool,
        (method, precision): (Method, Bits),
    ) -> Result<Self> {
        if matches!(method, Method::Duplication | Method::Newton) && curve.genus() > MAX_LIFTED_GENUS {
            return Err(Error::Unsupported(format!(
                "periods are lifted up to genus {MAX_LIFTED_GENUS}, and this curve has genus {}",
                curve.genus()
            )));
        }
        let whole = curve.whole.as_ref().filter(|_| with_radii);
        let mut surface =
            Self { curve, family: whole.unwrap_or(&curve.centre), equation, method, ceiling: Bits::EXACT };
        if whole.is_some() {
            let sharpness = roots::sharpness(&surface.factored(precision)?.roots).unwrap_or(0);
            if sharpness < precision.0 as i64 {
                surface.ceiling = Bits(sharpness.max(0) as u64 + 128 + curve.closeness);
            }
        }
        Ok(surface)
    }

    pub fn genus(&self) -> usize {
        self.curve.genus()
    }

    pub(super) fn has_radii(&self) -> bool {
        !std::ptr::eq(self.family, &self.curve.centre)
    }

    /// The precision that is really used: whole limbs, so that calls for nearby precisions share their work.
    pub(super) fn working(&self, precision: Bits) -> Bits {
        Bits::of_limbs(precision.min(self.ceiling).limbs())
    }

    pub(super) fn equation(&self, precision: Bits) -> Result<Equation> {
        (self.equation)(precision + self.family.isolation.loss)
    }

    pub(super) fn factored(&self, precision: Bits) -> Result<Arc<Factored>> {
        let precision = self.working(precision);
        self.family.factored.get(precision.limbs(), || {
            let bits = precision + 16;
            memory::for_balls(6.0 * self.curve.degree() as f64, bits + self.family.isolation.loss)?;
            let equation = self.equation(bits)?;
            if equation.completed.len() != self.curve.degree() + 1 {
                return Err(Error::Argument("the source has changed the degree of the curve".into()));
            }
            let roots = self.family.isolation.refined(&equation.completed, bits);
            Ok(Factored { leading: equation.leading().clone(), roots })
        })
    }

    /// The same curve, which lifts nothing.
    pub(super) fn without_lifting(&self) -> Self {
        Self { method: if self.has_closed_forms() { Method::Auto } else { Method::Series }, ..*self }
    }

    pub(super) fn has_closed_forms(&self) -> bool {
        self.method == Method::Auto && self.genus() == 1
    }

    pub(super) fn route(&self, goal: Goal, precision: Bits) -> Route {
        match self.method {
            _ if self.has_closed_forms() => Route::ClosedForm,
            Method::Auto if goal.is_faster_lifted(self.genus(), precision) => Route::Lifting,
            Method::Auto | Method::Series => Route::Integration,
            Method::Duplication | Method::Newton => Route::Lifting,
        }
    }

    /// The first result of `attempt`, which gets a surface and a rising precision for the values that it starts from.
    /// `None` once those would cost as much as integrating at the full precision.
    pub(super) fn anchored<T>(
        &self,
        precision: Bits,
        attempt: impl Fn(&Self, Bits) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let is_chosen = self.method != Method::Auto;
        let (automatic, mut anchor) = (Self { method: Method::Auto, ..*self }, Bits::of_limbs(2));
        loop {
            let result = attempt(&automatic, anchor)?;
            anchor = Bits::of_limbs(2 * anchor.limbs());
            // A chosen method goes on for as long as close roots can explain the failure.
            let limit =
                if is_chosen { precision + 64 * self.curve.closeness + 1024 } else { precision.half() };
            match result {
                None if anchor <= limit => {}
                None if is_chosen && self.ceiling == Bits::EXACT => {
                    return Err(Error::Unsupported("no start for the lifting settles its signs".into()));
                }
                result => return Ok(result),
            }
        }
    }

    /// The g by 2g matrix (A B).
    pub(super) fn periods(&self, precision: Bits) -> Result<Arc<Matrix>> {
        let precision = self.working(precision);
        let route = self.route(Goal::Periods, precision);
        self.family.periods.get((precision.limbs(), route), || {
            if route == Route::ClosedForm {
                memory::for_balls(130.0, precision)?;
                return Ok(elliptic_periods(&*self.factored(precision)?, &self.curve.homology, precision));
            }
            if route == Route::Lifting
                && let Some(a) = lifting::a_periods(self, precision)?
            {
                let tau = self.tau(precision)?.rows();
                let with_b = |row: &Vec<Ball>| {
                    row.iter()
                        .cloned()
                        .chain(tau.iter().map(|column| dot(row, column, precision + 64)))
                        .collect()
                };
                return Ok(a.iter().map(with_b).collect());
            }
            let degree = self.curve.degree() as f64;
            (precision + 64).make_room(2.0 * degree * degree, 8.0 * degree + 200.0)?;
            let is_real = self.equation(ROUGH)?.is_real;
            Ok(period_matrix(&*self.factored(precision)?, is_real, &self.curve.homology, precision))
        })
    }

    /// Multiplies by A⁻¹. `None` if A is too wide to invert.
    pub(super) fn normaliser(&self, precision: Bits) -> Result<Arc<Option<Solver>>> {
        let precision = self.working(precision);
        self.family.normaliser.get((precision.limbs(), self.route(Goal::Periods, precision)), || {
            let periods = self.periods(precision)?;
            let a: Matrix = periods.iter().map(|row| row[..self.genus()].to_vec()).collect();
            Ok(Solver::new(&a, precision))
        })
    }

    pub(super) fn tau(&self, precision: Bits) -> Result<Arc<Symmetric>> {
        let (precision, genus) = (self.working(precision), self.genus());
        let route = self.route(Goal::Tau, precision);
        self.family.tau.get((precision.limbs(), route), || {
            if route == Route::Lifting
                && let Some(tau) = lifting::tau(self, precision)?
            {
                return Ok(tau);
            }
            // Lifted periods would ask for τ again.
            let integrated = self.without_lifting();
            let (periods, normaliser) = (integrated.periods(precision)?, integrated.normaliser(precision)?);
            let solve = |k: usize| {
                let b: Vec<_> = column(&periods, genus + k).cloned().collect();
                normaliser.as_ref().as_ref().map_or(vec![Ball::PLANE; genus], |solver| solver.solve(&b))
            };
            let tau = transposed(&(0..genus).map(solve).collect::<Matrix>());
            // τ is symmetric, so either of two mirrored balls holds the entry.
            Ok(Symmetric::from_fn(genus, |j, k| {
                if tau[j][k].radius() < tau[k][j].radius() { tau[j][k].clone() } else { tau[k][j].clone() }
            }))
        })
    }
}
