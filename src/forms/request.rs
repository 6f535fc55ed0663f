//! What the caller gives and asks, and the way from there to theta values and back.

use crate::ball::{Ball, Bits, Lower, Monomials, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::siegel::{self, Domain, Selection, Step, check_positive_definite};
use crate::theta::{
    Answer, Estimate, Goal, Input, Method, Polydisc, Query, Spread, Tau, enclose_at, limits, meet,
};

/// The bits that a formula usually loses. They steer the cost only: the balls prove the result.
const GUARD: u64 = 14;
/// The most evaluations that go into the bound for input radii.
pub const MAX_SAMPLES: usize = 4096;
/// Theta functions take balls up to a radius of 2^this as they are.
const NARROW: i64 = -24;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Zeros for a function of τ alone.
    pub z: &'a [Ball],
    /// For Jacobi's functions, the nome.
    pub tau: &'a Symmetric,
    pub spread: Option<&'a Spread>,
    pub method: Method,
    pub goal: &'a Goal<'a>,
}

/// A function on balls: it encloses its values over the balls z and τ, and is holomorphic there if they are finite.
pub trait Function: Fn(&[Ball], &Symmetric, Thetas) -> Result<Estimate> {}
impl<F: Fn(&[Ball], &Symmetric, Thetas) -> Result<Estimate>> Function for F {}

impl Request<'_> {
    /// The steps that take the centre of τ to the fundamental domain.
    pub(super) fn reduction(&self) -> Result<Vec<Step>> {
        let route = siegel::reduce(self.tau, Domain::Fundamental, Bits(30))?;
        route.map(|route| route.steps).ok_or_else(limits::parts_too_far_apart)
    }

    /// The function at the centre, to the goal, and the working precision that this took.
    pub(super) fn at_centre(&self, function: &impl Function) -> Result<(Answer, Bits)> {
        let mut working = Bits(0);
        let mut answer = meet(self.goal, |precision| {
            working = precision + GUARD;
            function(self.z, self.tau, Thetas { method: self.method, precision: working })
        })?;
        if self.spread.is_some() {
            // A symmetry of the centre is none of the ball.
            answer.estimate.vanishing.clear();
        }
        Ok((answer, working))
    }

    /// A function on the half space, over the whole input ball.
    pub(super) fn answer(&self, function: impl Function) -> Result<Answer> {
        let (mut answer, working) = self.at_centre(&function)?;
        if let Some(spread) = self.spread {
            if !check_positive_definite(&spread.widen(self.z, self.tau).1, working + (1 << 12))? {
                return Err(Error::Domain(
                    "the radii are so wide that Im tau may not be positive definite".into(),
                ));
            }
            let variations =
                self.variations(spread, &function, MAX_SAMPLES, (&answer.estimate.values, working));
            self.goal.widen(&mut answer, spread, variations);
        }
        Ok(answer)
    }

    /// [`Self::answer`] for a function of τ alone, which no radius of z can move.
    pub(super) fn answer_in_tau(
        &self,
        function: impl Fn(&Symmetric, Thetas) -> Result<Estimate>,
    ) -> Result<Answer> {
        let spread = self.spread.filter(|spread| spread.tau.iter().any(|radius| !radius.is_zero()));
        let spread = spread.map(|spread| Spread { z: vec![Upper::ZERO; self.z.len()], ..spread.clone() });
        Request { spread: spread.as_ref(), ..*self }
            .answer(|_: &[Ball], tau: &Symmetric, thetas| function(tau, thetas))
    }

    /// How far each output moves from the values at the centre, which took the working precision. These bounds are no
    /// part of the chosen method.
    pub(super) fn variations(
        &self,
        spread: &Spread,
        function: &impl Function,
        max_samples: usize,
        (centre, working): (&[Ball], Bits),
    ) -> Vec<Upper> {
        // A pole or an overflow nearby only means that there is no bound.
        let function = &|z: &[Ball], tau: &Symmetric, precision: Bits| {
            let estimate =
                runtime::stage(1.0, 1.0, || function(z, tau, Thetas { method: Method::Auto, precision }));
            estimate.map_or(vec![Ball::PLANE; centre.len()], |estimate| estimate.values)
        };
        Polydisc { z: self.z, tau: self.tau, spread, function, max_samples }.variations(centre, working)
    }
}

/// One output, with a bound under its scale, and which of its two parts vanish by symmetry.
pub fn single(value: Ball, scale: Lower, vanishing: [bool; 2]) -> Estimate {
    let vanishing = if vanishing == [false; 2] { Vec::new() } else { vec![vanishing] };
    Estimate { values: vec![value], scales: [scale][..].into(), vanishing, exact: Vec::new() }
}

/// A way to evaluate theta functions over balls of any width.
#[derive(Clone, Copy)]
pub struct Thetas {
    pub method: Method,
    pub precision: Bits,
}

impl Thetas {
    pub fn finer(self, bits: u64) -> Self {
        Self { precision: self.precision + bits, ..self }
    }

    /// Without the guard bits, for a formula that loses next to nothing.
    pub fn unguarded(self) -> Self {
        Self { precision: self.precision.less(GUARD as i64), ..self }
    }

    pub fn values(self, z: &[Ball], tau: &Symmetric) -> Result<Vec<Ball>> {
        self.enclose(z, tau, &Query::values(Selection::All, self.method))
    }

    pub fn squares(self, z: &[Ball], tau: &Symmetric) -> Result<Vec<Ball>> {
        self.enclose(z, tau, &Query { squares: true, ..Query::values(Selection::All, self.method) })
    }

    pub fn jets(self, z: &[Ball], tau: &Symmetric, selection: Selection, order: usize) -> Result<Vec<Ball>> {
        let monomials = &Monomials::new(z.len(), order);
        self.enclose(z, tau, &Query { monomials, ..Query::values(selection, self.method) })
    }

    pub fn enclose(self, z: &[Ball], tau: &Symmetric, query: &Query) -> Result<Vec<Ball>> {
        let inexact = z.iter().chain(tau.entries()).filter(|x| !x.is_exact());
        let widest = inexact.map(Ball::radius).fold(Upper::ZERO, Upper::max);
        if widest.exponent() < NARROW {
            let values = enclose_at(z, tau, query, self.precision)?;
            if widest.is_zero() || values.iter().all(Ball::is_finite) {
                return Ok(values);
            }
        }
        let unknown = || Ok(vec![Ball::PLANE; query.count(z.len())]);
        if !widest.is_finite() {
            return unknown();
        }
        let (spread, z, tau) = &Spread::split(z, tau);
        let (spread, tau) = (Some(spread), &Tau::new(tau.clone()));
        let variations = tau
            .enclose(z, query, self.precision)
            .and_then(|values| Ok((Input::new(z, tau, spread).variations(query, &values)?, values)));
        let (variations, mut values) = match variations {
            Err(Error::Domain(_)) => return unknown(),
            variations => variations?,
        };
        values
            .iter_mut()
            .zip(variations.unwrap_or_default())
            .for_each(|(x, variation)| x.widen(variation, self.precision));
        Ok(values)
    }
}
