//! Raising the working precision until the results are as accurate as asked.

use super::limits::{self, MAX_PRECISION, WIDEST_RANGE};
use super::{Precisions, Spread, memory};
use crate::ball::{Ball, Bits, Lower, Rounding, Upper};
use crate::error::{Error, Result};
use crate::series::MACHINE_BITS;
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// The default budget is twice the precision, and at least this.
const DEFAULT_BUDGET: u64 = 1 << 15;
const MAX_ATTEMPTS: usize = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Accuracy {
    /// Relative to the scale that the function sets for each output.
    #[default]
    Scaled,
    /// Relative to each value.
    Relative,
    /// To this many bits after the point.
    Absolute(i64),
    /// Each real and imaginary part is correctly rounded.
    Rounded([Rounding; 2]),
}

/// What the caller asks of the outputs.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub accuracy: Accuracy,
    /// The most bits to add in search of a value that may be 0 or a tie. `None` is the default.
    pub budget: Option<u64>,
    pub precisions: &'a Precisions,
}

/// The outputs at one working precision.
#[derive(Default)]
pub struct Estimate {
    pub values: Vec<Ball>,
    /// Lower bounds on the M of the accuracy promise, repeated as often as needed to cover the values. A value's
    /// own modulus always counts, so the list may be empty.
    pub scales: SmallVec<[Lower; 2]>,
    /// Whether the real and the imaginary part of each value are known to be 0. It may be empty.
    pub vanishing: Vec<[bool; 2]>,
    /// Whether each part of each midpoint is known to be the true one. It may be empty.
    pub exact: Vec<[bool; 2]>,
}

impl Estimate {
    #[inline]
    fn scale(&self, k: usize) -> Lower {
        match &self.scales[..] {
            [] => Lower::ZERO,
            [scale] => *scale,
            scales => scales[k % scales.len()],
        }
    }

    #[inline]
    pub fn vanishing_parts(&self, k: usize) -> [bool; 2] {
        self.vanishing.get(k).copied().unwrap_or_default()
    }
}

pub struct Answer {
    pub estimate: Estimate,
    /// Set if the balls, though valid, are wider than asked.
    pub shortfall: Option<Error>,
}

/// What an output lacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lack {
    Bits(u64),
    /// It may be 0 or a tie, so no finite precision is sure to settle it.
    Unknown,
}

impl Goal<'_> {
    /// The highest precision of any part of an output.
    #[inline]
    pub fn precision(&self) -> Bits {
        self.precisions.highest()
    }

    /// This goal with the default budget for theta functions of a genus. An attempt costs four times more with each
    /// genus, so from genus 6 on the least budget falls as fast.
    #[inline]
    pub(super) fn in_genus(&self, genus: usize) -> Self {
        let reduced = || (2 * self.precision().0).max(DEFAULT_BUDGET >> (2 * (genus - 5))).max(128);
        Self { budget: self.budget.or_else(|| (genus > 5).then(reduced)), ..*self }
    }

    /// Enough for the first attempt to succeed nearly always.
    #[inline]
    pub(super) fn first_precision(&self) -> Bits {
        let wanted = self.precisions.wanted();
        match self.accuracy {
            Accuracy::Rounded(_) => self.precision() + 32,
            Accuracy::Relative if wanted + 3 > MACHINE_BITS => wanted + 16,
            Accuracy::Absolute(bits) => Bits(bits.max(0) as u64 + 8).min(wanted + 8) + 3,
            _ => wanted + 3,
        }
    }

    /// Whether the exponents alone show that no output has a [`Self::lack`].
    #[inline(always)]
    fn is_plainly_met(&self, estimate: &Estimate) -> bool {
        let scale = match (self.accuracy, &estimate.scales[..]) {
            (Accuracy::Scaled, &[scale]) => scale,
            (Accuracy::Scaled | Accuracy::Relative, _) => Lower::ZERO,
            _ => return false,
        };
        let bits = self.precisions.wanted().0 as i64 + 1;
        // A midpoint of rank e is at least 2^(e − 1), so all of so narrow a ball is above 2^(e − 2).
        estimate.values.iter().all(|value| {
            value.is_within(scale.exponent() - bits)
                || value.is_exact()
                || value.is_within(value.rank().0.saturating_sub(bits + 2))
        })
    }

    /// `None` if output k is good enough. The last rounding adds at most 2^-p times the modulus, and rounding the
    /// radius up at most doubles it, so a radius of 2^(−p−1)·M here keeps the promise of 2^(2−p)·M.
    #[inline(always)]
    fn lack(&self, estimate: &Estimate, k: usize) -> Option<Lack> {
        let value = &estimate.values[k];
        let is_plainly_met = self.accuracy == Accuracy::Scaled
            && value.is_within(estimate.scale(k).exponent() - self.precisions.of_output(k) - 1);
        if is_plainly_met || value.is_exact() { None } else { self.measure_lack(estimate, k) }
    }

    fn measure_lack(&self, estimate: &Estimate, k: usize) -> Option<Lack> {
        let (value, precisions) = (&estimate.values[k], self.precisions.of_parts(k));
        let (radius, bits) = (value.radius(), self.precisions.of_output(k));
        let allowed = match self.accuracy {
            Accuracy::Scaled => estimate.scale(k).max(value.abs_lower()).scaled(-bits - 1),
            Accuracy::Relative => value.abs_lower().scaled(-bits - 1),
            // Past its own precision an output gains nothing; writing it tells whether it could hold the bits.
            Accuracy::Absolute(after_point) => {
                Lower::power_of_two(-after_point - 4).max(value.abs_lower().scaled(-bits - 8))
            }
            Accuracy::Rounded(_) => {
                let settled = |part: usize| {
                    estimate.vanishing_parts(k)[part]
                        || estimate.exact.get(k).is_some_and(|exact| exact[part])
                        || value.can_round(part, precisions[part])
                };
                if settled(0) && settled(1) {
                    return None;
                }
                Lower::ZERO
            }
        };
        // A value that underflows is written as 0, whatever its digits.
        if radius.is_below(allowed) || value.abs_upper().exponent() < *WIDEST_RANGE.start() - 2 {
            return None;
        }
        // An absolute bound on a value that may be 0, among huge terms, is a search for that value.
        let is_search = matches!(self.accuracy, Accuracy::Absolute(_))
            && value.may_vanish()
            && radius.exponent() - allowed.exponent() > DEFAULT_BUDGET as i64;
        Some(match is_search || allowed.is_zero() || !radius.is_finite() {
            true => Lack::Unknown,
            false => Lack::Bits((radius.exponent() - allowed.exponent() + 1) as u64),
        })
    }

    /// Widens an answer at the centre of the input ball by how far each value varies over the ball. The default
    /// accuracy speaks of exact input only, so it has to hold if the ball is a mere rounding. The others always have to.
    pub fn widen(&self, answer: &mut Answer, spread: &Spread, variations: impl IntoIterator<Item = Upper>) {
        let mut is_harmed = Vec::new();
        for (k, variation) in variations.into_iter().enumerate() {
            // The margin that `lack` leaves holds another 2^(−p−2)·M. An exact zero has nothing to compare with.
            let (scale, value) = (answer.estimate.scale(k), &mut answer.estimate.values[k]);
            let allowed = scale.max(value.abs_lower()).scaled(-self.precisions.of_output(k) - 2);
            let underflows = (value.abs_upper() + variation).exponent() < *WIDEST_RANGE.start() - 2;
            let is_harmless =
                variation.is_below(allowed) || underflows || value.is_zero() && allowed.is_zero();
            is_harmed.push(spread.is_rounding && !is_harmless);
            value.widen(variation, self.precision() + 64);
        }
        let fails = |&k: &usize| match self.accuracy {
            Accuracy::Scaled => is_harmed[k] || !answer.estimate.values[k].is_finite(),
            _ => self.lack(&answer.estimate, k).is_some(),
        };
        if let Some(k) = (0..answer.estimate.values.len()).find(fails) {
            answer.shortfall.get_or_insert(Error::Accuracy(match spread.is_rounding {
                true => format!("the budget allows too few bits of the exact inputs to settle output {k}"),
                false => format!("the input radii are too wide for output {k}"),
            }));
        }
    }
}

/// Calls `estimate` at rising precisions until the goal is met or the budget is spent.
#[inline]
pub fn meet(goal: &Goal, mut estimate: impl FnMut(Bits) -> Result<Estimate>) -> Result<Answer> {
    limits::check("the precision of an output", goal.precision().0, MAX_PRECISION)?;
    let mut attempt = Attempt { number: 1, precision: goal.first_precision(), last_lack: None };
    loop {
        memory::for_values(goal.precisions.count(), attempt.precision)?;
        let estimate = estimate(attempt.precision)?;
        if goal.is_plainly_met(&estimate) {
            return Ok(Answer { estimate, shortfall: None });
        }
        if let ControlFlow::Break(shortfall) = attempt.judge(goal, &estimate)? {
            return Ok(Answer { estimate, shortfall });
        }
    }
}

struct Attempt {
    number: usize,
    precision: Bits,
    last_lack: Option<Lack>,
}

impl Attempt {
    /// Becomes the next attempt, or ends the search with any shortfall.
    fn judge(&mut self, goal: &Goal, estimate: &Estimate) -> Result<ControlFlow<Option<Error>>> {
        let lacks = (0..estimate.values.len()).filter_map(|k| Some((goal.lack(estimate, k)?, k)));
        let Some((lack, k)) = lacks.max() else { return Ok(ControlFlow::Break(None)) };
        if let Some(k) = estimate.values.iter().position(|x| x.abs_lower().exponent() > *WIDEST_RANGE.end()) {
            return Err(Error::Range(format!(
                "output {k} is about 2^{}, and overflows",
                estimate.values[k].size()
            )));
        }
        let (first, precision) = (goal.first_precision(), self.precision);
        let default_budget = (2 * first.0).max(DEFAULT_BUDGET);
        // The default accuracy is relative to a scale that is not 0, so its search ends, and no budget may cut it short.
        let least_budget = if goal.accuracy == Accuracy::Scaled { default_budget } else { 0 };
        let budget = goal.budget.unwrap_or(default_budget).max(least_budget);
        // Only the budget ends a search that has stopped gaining.
        let is_stuck = self.last_lack.replace(lack).is_some_and(|last| self.number > 3 && lack >= last);
        let lack = if is_stuck { Lack::Unknown } else { lack };
        let added = precision.0 - first.0;
        let more = match lack {
            Lack::Bits(bits) => (bits + 12 + added / 2).min(4 * precision.0 + default_budget),
            Lack::Unknown => (3 * added).max(64).max(first.0 / 8).min(budget.saturating_sub(added)),
        };
        if more == 0 || self.number == MAX_ATTEMPTS || precision.0 + more > 2 * MAX_PRECISION {
            let obstacle =
                if let Accuracy::Rounded(_) = goal.accuracy { "a rounding boundary" } else { "zero" };
            let cause = format!(
                "output {k} could not be separated from {obstacle} within a budget of {budget} extra bits"
            );
            return Ok(ControlFlow::Break(Some(Error::Accuracy(cause))));
        }
        (self.number, self.precision) = (self.number + 1, precision + more);
        Ok(ControlFlow::Continue(()))
    }
}

/// Calls `attempt` at rising precisions of inputs that have no binary form, until its result does not fall short or the
/// budget is spent. Their rounding may also have moved a point out of the domain.
pub fn refine<T>(
    goal: &Goal,
    mut attempt: impl FnMut(Bits) -> Result<T>,
    falls_short: impl Fn(&T) -> bool,
) -> Result<T> {
    let (budget, mut added) = (goal.budget.unwrap_or((2 * goal.precision().0).max(DEFAULT_BUDGET)), 0);
    loop {
        let result = attempt(goal.precision() + added);
        let may_improve = result
            .as_ref()
            .map_or_else(|error| matches!(error, Error::Accuracy(_) | Error::Domain(_)), &falls_short);
        if !may_improve || added == budget {
            return result;
        }
        added = (4 * added + 64).min(budget);
    }
}
