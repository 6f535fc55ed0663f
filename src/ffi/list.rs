//! A call's list of complex inputs with their radii, and the goal for a function of such a list.

use super::inputs::{Numbers, not_null};
use super::options::certheta_options;
use super::source::Pending;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::Number;
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::theta::{Answer, Estimate, Goal, Spread, meet};

/// Whether a computation is for the inputs as given, or for every point within their radii.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    Centre,
    Radii,
}

/// A copy of some inputs and their radii, which can be had at any precision. It holds no pointer that it reads.
pub(super) struct List {
    numbers: Pending,
    /// Empty for exact inputs.
    radii: Vec<Upper>,
}

impl List {
    /// The `len` numbers from `start` on. `radii` is empty, or has one for each.
    ///
    /// # Safety
    /// The pointer is null, which is an error unless `len` is 0, or holds `start + len` initialised numbers.
    pub unsafe fn new<N: Numbers>(
        name: &'static str,
        array: N,
        (start, len): (usize, usize),
        radii: &[Upper],
    ) -> Result<Self> {
        if len > 0 {
            not_null(name, array.address())?;
        }
        let radii = if radii.iter().all(|radius| radius.is_zero()) { Vec::new() } else { radii.to_vec() };
        // SAFETY: as required above.
        Ok(Self { numbers: unsafe { Pending::new(name, array, start, len) }?, radii })
    }

    pub fn has_radii(&self) -> bool {
        !self.radii.is_empty()
    }

    pub fn needs_source(&self) -> bool {
        self.numbers.check_exact().is_err()
    }

    /// The numbers, for a computation at this precision. If [`Self::needs_source`], only the caller's thread may ask.
    pub fn at(&self, options: &certheta_options, precision: Bits, extent: Extent) -> Result<Vec<Number>> {
        let balls = match options.source {
            Some(source) => self.numbers.balls(source, precision)?,
            None => self.numbers.check_exact().map(|()| self.numbers.stand_ins())?,
        };
        let number = |(ball, vanishing): (Ball, _)| {
            if ball.is_exact() { Number::new(ball) } else { Number { ball, vanishing } }
        };
        let mut numbers: Vec<_> = balls.into_iter().zip(self.numbers.vanishing_parts()).map(number).collect();
        if extent == Extent::Radii {
            widen(&mut numbers, &self.radii, precision);
        }
        Ok(numbers)
    }
}

/// Adds the radii, if there are any. A disc leaves the axis that its centre may lie on.
pub(super) fn widen(numbers: &mut [Number], radii: &[Upper], precision: Bits) {
    for (number, &radius) in numbers.iter_mut().zip(radii).filter(|(_, radius)| !radius.is_zero()) {
        number.ball.widen(radius, precision);
        number.vanishing = [false; 2];
    }
}

impl certheta_options {
    /// The input radii for `points` lists of `each` inputs: none, `each` that all share, or one for every input.
    #[inline]
    pub(super) fn input_radii(&self, each: usize, points: usize) -> Result<&[Upper]> {
        if self.spread.is_some() {
            let cause = "the options hold radii of z and tau, and this function takes those of \
                         certheta_options_set_input_radii()";
            return Err(Error::Argument(cause.into()));
        }
        match self.input_radii.len() {
            count if count == 0 || count == each || count == each * points => Ok(&self.input_radii),
            count => {
                let all = if points > 1 { format!(" for each of {points} points") } else { String::new() };
                Err(Error::Argument(format!("there are {count} input radii, and {each} inputs{all}")))
            }
        }
    }
}

/// Meets the goal at the centre. If there are radii, it then widens the answer to hold every value within them.
#[inline]
pub(super) fn answer(
    goal: &Goal,
    has_radii: bool,
    mut enclose: impl FnMut(Bits, Extent) -> Result<Estimate>,
) -> Result<Answer> {
    let mut working = Bits(0);
    let mut answer = meet(goal, |precision| {
        working = precision;
        enclose(precision, Extent::Centre)
    })?;
    if !has_radii {
        return Ok(answer);
    }
    let centre = &mut answer.estimate;
    let variations = match runtime::stage(1.0, 1.0, || enclose(working + 16, Extent::Radii)) {
        Ok(whole) => {
            // A symmetry of the centre is none of the ball.
            (centre.vanishing, centre.exact) = (whole.vanishing, Vec::new());
            let reach = |(whole, centre): (&Ball, &Ball)| {
                whole.sub(&centre.clone().midpoint(), working + 64).abs_upper()
            };
            whole.values.iter().zip(&centre.values).map(reach).collect()
        }
        // A pole or an overflow nearby only means that there is no bound.
        Err(Error::Domain(_) | Error::Range(_) | Error::Accuracy(_)) => {
            (centre.vanishing, centre.exact) = (Vec::new(), Vec::new());
            vec![Upper::INFINITY; centre.values.len()]
        }
        Err(error) => return Err(error),
    };
    goal.widen(&mut answer, &Spread { z: Vec::new(), tau: Vec::new(), is_rounding: false }, variations);
    Ok(answer)
}
