//! Theta values and their derivatives, to a goal.

use super::heat::Heat;
use super::{Accuracy, Answer, Estimate, Goal, Method, Query, Spread, Tau, limits, meet, parity, symmetry};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Monomials, Upper};
use crate::error::Result;
use crate::siegel::Selection;
use smallvec::{SmallVec, smallvec};

/// The caller's point.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub z: &'a [Ball],
    pub tau: &'a Tau,
    pub spread: Option<&'a Spread>,
    /// Every theta function is taken times exp(−damping).
    pub damping: f64,
}

impl<'a> Input<'a> {
    #[inline]
    pub fn new(z: &'a [Ball], tau: &'a Tau, spread: Option<&'a Spread>) -> Self {
        Self { z, tau, spread, damping: 0.0 }
    }

    /// exp(−damping), or its square.
    fn damping_factor(&self, squares: bool, precision: Bits) -> Ball {
        let exponent = Ball::from_f64(0.0, self.damping, Bits(53)).scaled(squares.into());
        let working = precision + (exponent.size().max(0) as u64 + 16);
        exponent.div(&pi(working), working).exp_pi_i(precision + 16)
    }

    /// The values at the centre, with what symmetry says of the whole input ball.
    #[inline]
    fn estimate(&self, query: &Query, precision: Bits) -> Result<Estimate> {
        let mut values = self.tau.enclose(self.z, query, precision)?;
        if !values[0].is_finite() && !self.tau.entries.entries().iter().all(Ball::is_exact) {
            return Err(limits::parts_too_far_apart());
        }
        if self.damping != 0.0 {
            let factor = self.damping_factor(query.squares, precision);
            values.iter_mut().for_each(|value| value.mul_assign(&factor, precision + 16));
        }
        let vanishing = match self.spread {
            Some(spread) => {
                let (z, tau) = spread.widen(self.z, &self.tau.entries);
                parity::zeros(&z, &tau, query).into_iter().for_each(|k| values[k] = Ball::ZERO);
                Vec::new()
            }
            None => symmetry::settle_zeros((self.z, &self.tau.entries), query, &mut values),
        };
        Ok(Estimate { scales: scales(&values, query.monomials), values, vanishing, exact: Vec::new() })
    }

    /// For each output, how far it may move over the input ball, given the values at the centre. `None` for exact input.
    pub fn variations(&self, query: &Query, centre: &[Ball]) -> Result<Option<Vec<Upper>>> {
        let Some(spread) = self.spread else { return Ok(None) };
        let factor = self.damping_factor(query.squares, Bits(20));
        let negligible: Vec<_> = centre.iter().map(|value| value.radius() / factor.abs_lower()).collect();
        let variations = spread.variations(self.z, self.tau, query, &negligible)?;
        Ok(Some(variations.into_iter().map(|variation| variation * factor.abs_upper()).collect()))
    }

    /// A bound under the M of one value.
    #[cold]
    fn largest_value(&self, query: &Query) -> Result<Lower> {
        let damped =
            self.tau.largest_value(self.z, query)? * self.damping_factor(false, Bits(20)).abs_lower();
        Ok(damped.pow(1 + u64::from(query.squares)))
    }
}

/// A jet for each selected characteristic.
#[inline]
pub fn values(input: &Input, query: &Query, goal: &Goal) -> Result<Answer> {
    let mut answer = meet(&goal.in_genus(input.tau.genus()), |precision| {
        let mut estimate = input.estimate(query, precision)?;
        if let (Selection::One(_), Accuracy::Scaled) = (query.selection, goal.accuracy) {
            let wanted = estimate.values[0].radius().scaled(goal.precision().0 as i64 + 1);
            if !wanted.is_zero() && !wanted.is_below(estimate.scales[0]) {
                estimate.scales[0] = estimate.scales[0].max(input.largest_value(query)?);
            }
        }
        Ok(estimate)
    })?;
    if let Some((spread, variations)) = input.spread.zip(input.variations(query, &answer.estimate.values)?) {
        goal.widen(&mut answer, spread, variations);
    }
    Ok(answer)
}

/// For each characteristic, ∂θ/∂τ_jk for j ≤ k, row by row. The scale is that of a jet of order 2.
pub fn tau_derivatives(input: &Input, method: Method, squares: bool, goal: &Goal) -> Result<Answer> {
    let (genus, monomials) = (input.tau.genus(), &Monomials::new(input.tau.genus(), 2));
    let query = Query { monomials, ..Query::values(Selection::All, method) };
    // With squares, the derivatives of `jets` are multiplied by twice the values of `factors`.
    let derivatives = |jets: &[Ball], factors: &[Ball], precision: Bits| -> Vec<Ball> {
        let (heat, mut values) = (Heat::new(monomials, precision), Vec::new());
        for (jet, factor) in jets.chunks(monomials.count()).zip(factors.iter().step_by(monomials.count())) {
            for entry in (0..genus).flat_map(|j| (j..genus).map(move |k| (j, k))) {
                let derivative = heat.derivative(jet, entry).swap_remove(0);
                values.push(if squares { derivative.mul(factor, precision).scaled(1) } else { derivative });
            }
        }
        values
    };
    let (mut jets, mut working) = (Vec::new(), Bits(0));
    let mut answer = meet(&goal.in_genus(genus), |precision| {
        let Estimate { values, scales, .. } = input.estimate(&query, precision)?;
        (jets, working) = (values, precision + 16);
        let scale = scales[monomials.count() - 1] * if squares { scales[0] } else { Lower::ONE };
        let (values, mut vanishing) = (derivatives(&jets, &jets, working), Vec::new());
        if input.spread.is_none() {
            // Times i, a derivative transforms like a coefficient of degree 2. Those are in the order of the entries.
            let (turned, entries) = (values.iter().map(|x| x.clone().rotated(1)), genus * (genus + 1) / 2);
            let output = |k: usize| k / entries * monomials.count() + 1 + genus + k % entries;
            let (point, query) = ((input.z, &input.tau.entries), &Query { squares, ..query });
            vanishing = symmetry::vanishing_parts(point, query, &turned.collect::<Vec<_>>(), &output);
            vanishing.iter_mut().for_each(|parts| parts.reverse());
        }
        Ok(Estimate { values, scales: smallvec![scale], vanishing, exact: Vec::new() })
    })?;
    if let Some((spread, variations)) = input.spread.zip(input.variations(&query, &jets)?) {
        // The formula is linear in each of its two jets, so it also takes their moves to that of the result.
        let moves: Vec<_> = variations.into_iter().map(Ball::around_zero).collect();
        let mut variations = derivatives(&moves, &jets, working);
        if squares {
            let moved: Vec<_> = jets.iter().zip(&moves).map(|(x, step)| x.add(step, working)).collect();
            let others = derivatives(&moved, &moves, working);
            variations.iter_mut().zip(others).for_each(|(x, other)| x.add_assign(&other, working));
        }
        goal.widen(&mut answer, spread, variations.iter().map(Ball::abs_upper));
    }
    Ok(answer)
}

/// For each monomial, the largest coefficient up to its degree, over all the jets.
#[inline]
fn scales(jets: &[Ball], monomials: &Monomials) -> SmallVec<[Lower; 2]> {
    if monomials.order() == 0 {
        return smallvec![jets.iter().max_by_key(|value| value.rank()).map_or(Lower::ZERO, Ball::abs_lower)];
    }
    let mut scales: SmallVec<[Lower; 2]> = smallvec![Lower::ZERO; monomials.count()];
    for jet in jets.chunks(monomials.count()) {
        scales
            .iter_mut()
            .zip(jet)
            .for_each(|(scale, coefficient)| *scale = scale.max(coefficient.abs_lower()));
    }
    (1..scales.len()).for_each(|k| scales[k] = scales[k].max(scales[k - 1]));
    for k in (1..scales.len()).rev().filter(|&k| monomials.degree(k) == monomials.degree(k - 1)) {
        scales[k - 1] = scales[k];
    }
    scales
}
