//! Theta values and their derivatives, to a goal.

use super::heat::Heat;
use super::{
    Accuracy, Answer, Estimate, Goal, Method, Query, Spread, Tau, limits, logarithm, meet, parity, shortcut,
    symmetry,
};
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

    /// The jets at the centre, and their parts that symmetry makes 0 over the whole input ball.
    fn jets(&self, query: &Query, precision: Bits) -> Result<(Vec<Ball>, Vec<[bool; 2]>)> {
        self.settle(self.tau.enclose(self.z, query, precision)?, query, precision)
    }

    /// [`Self::jets`], from those of θ.
    #[inline(always)]
    fn settle(
        &self,
        mut jets: Vec<Ball>,
        query: &Query,
        precision: Bits,
    ) -> Result<(Vec<Ball>, Vec<[bool; 2]>)> {
        if !jets[0].is_finite() && !self.tau.entries.entries().iter().all(Ball::is_exact) {
            return Err(limits::parts_too_far_apart());
        }
        if self.damping != 0.0 {
            query.damp(&mut jets, self.damping, precision);
        }
        let vanishing = match self.spread.is_some() || query.logarithm {
            true => self.settle_other_zeros(query, &mut jets, precision),
            false => symmetry::settle_zeros((self.z, &self.tau.entries), query, &mut jets),
        };
        Ok((jets, vanishing))
    }

    /// [`symmetry::settle_zeros`] for logarithms, or over an input ball.
    #[inline(never)]
    fn settle_other_zeros(&self, query: &Query, jets: &mut [Ball], precision: Bits) -> Vec<[bool; 2]> {
        let wide = self.spread.map(|spread| spread.widen(self.z, &self.tau.entries));
        let point = wide.as_ref().map_or((self.z, &self.tau.entries), |(z, tau)| (z, tau));
        if query.logarithm {
            return logarithm::settle_zeros(point, wide.is_none(), query, (jets, precision));
        }
        parity::zeros(point.0, point.1, query).into_iter().for_each(|k| jets[k] = Ball::ZERO);
        Vec::new()
    }

    /// For each coefficient, how far it may move over the input ball, given those at the centre. `None` for exact input.
    pub fn variations(&self, query: &Query, centre: &[Ball]) -> Result<Option<Vec<Upper>>> {
        let Some(spread) = self.spread else { return Ok(None) };
        let factor = query.damping_factor(self.damping, Bits(20));
        let negligible: Vec<_> = centre.iter().map(|value| value.radius() / factor.abs_lower()).collect();
        let variations = spread.variations(self.z, self.tau, query, &negligible)?;
        Ok(Some(variations.into_iter().map(|variation| variation * factor.abs_upper()).collect()))
    }

    /// A bound under the M of one characteristic, from the values of the others.
    #[cold]
    fn least_scale(&self, query: &Query) -> Result<Lower> {
        let largest = self.tau.largest_value(self.z, query)?.pow(1 + u64::from(query.squares));
        let unit = query.derivative.map_or(Lower::ONE, |derivative| derivative.unit);
        Ok(largest * query.damping_factor(self.damping, Bits(20)).abs_lower() * unit)
    }
}

/// The outputs of a query, for each selected characteristic.
pub fn values(input: &Input, query: &Query, goal: &Goal) -> Result<Answer> {
    let Some(spread) = input.spread else {
        let point = (input.z, &input.tau.entries);
        let first = if input.damping == 0.0 { shortcut::first_attempt(point, query, goal) } else { None };
        return match (first.as_ref().and_then(|values| shortcut::scale_if_settled(values, goal)), first) {
            (Some(scale), Some(values)) => {
                let scales = SmallVec::from_buf_and_len([scale; 2], 1);
                Ok(Answer {
                    estimate: Estimate { values, scales, vanishing: Vec::new(), exact: Vec::new() },
                    shortfall: None,
                })
            }
            (_, first) => values_at_centre(input, query, goal, first, &mut Vec::new()),
        };
    };
    let mut centre = Vec::new();
    let mut answer = values_at_centre(input, query, goal, None, &mut centre)?;
    if let Some(variations) = input.variations(query, &centre)? {
        goal.widen(&mut answer, spread, query.output_bounds(variations));
    }
    Ok(answer)
}

/// `first` may hold the values of the first attempt. If the input has radii, `centre` gets a copy of the jets.
#[inline(never)]
fn values_at_centre(
    input: &Input,
    query: &Query,
    goal: &Goal,
    mut first: Option<Vec<Ball>>,
    centre: &mut Vec<Ball>,
) -> Result<Answer> {
    let is_one = matches!(query.selection, Selection::One(_));
    meet(&goal.in_genus(input.tau.genus()), |precision| {
        // Without the other characteristics, the scale of these is one that cancellation may have lowered.
        let precision =
            precision + if query.logarithm || is_one && query.monomials.order() > 0 { 5 } else { 0 };
        let (jets, vanishing) = match query.logarithm {
            true => logarithm::principal(query, (precision, input.spread.is_none()), |precision| {
                input.jets(query, precision)
            })?,
            false => {
                let jets = first.take().map_or_else(|| input.tau.enclose(input.z, query, precision), Ok)?;
                input.settle(jets, query, precision)?
            }
        };
        if input.spread.is_some() {
            centre.clone_from(&jets);
        }
        let mut estimate = query.estimate(jets, vanishing, precision);
        let falls_short = |(value, scale): (&Ball, &Lower)| {
            !value.is_exact() && !value.radius().scaled(goal.precision().0 as i64 + 1).is_below(*scale)
        };
        if is_one
            && goal.accuracy == Accuracy::Scaled
            && !query.logarithm
            && estimate.values.iter().zip(&estimate.scales).any(falls_short)
        {
            let least = input.least_scale(query)?;
            estimate.scales.iter_mut().for_each(|scale| *scale = scale.max(least));
        }
        Ok(estimate)
    })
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
        let Estimate { values, scales, .. } =
            query.estimate(input.jets(&query, precision)?.0, Vec::new(), precision);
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
