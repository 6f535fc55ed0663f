//! Logarithms of theta functions. The factors exp(πi·E) never leave their exponents, so nothing overflows.

use super::reduced_tau::ReducedTau;
use super::{Query, parity, symmetry};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::siegel::{Argument, axis_bit};
use std::f64::consts::PI;

/// The terms along lower axes are well within the range of a ball.
const TALL: f64 = (1 << 20) as f64;

/// The jets of log(exp(πi·exponent)·θ), or of twice that with squares, from those of θ. The branches are any.
pub fn logarithms(jets: &[Ball], exponent: &[Ball], query: &Query, precision: Bits) -> Vec<Ball> {
    let (monomials, bits) = (query.monomials, precision + 16 + 2 * query.monomials.order() as u64);
    let logarithm = |jet: &[Ball]| {
        let mut logarithm = monomials.log(jet, bits);
        for (k, (x, exponent)) in logarithm.iter_mut().zip(exponent).enumerate() {
            // The value keeps its bits after the point, however large it is, so that it still has a phase.
            let bits = bits + if k == 0 { exponent.size().max(0) as u64 } else { 0 };
            x.add_assign(&exponent.mul(&pi(bits), bits).rotated(1), bits);
        }
        logarithm.into_iter().map(|x| x.scaled(query.squares.into()))
    };
    jets.chunks(monomials.count()).flat_map(logarithm).collect()
}

/// Whether the terms of a reduced τ may be too large or too small for balls.
pub(super) fn is_tall(reduced_tau: ReducedTau) -> bool {
    (0..reduced_tau.tau.size()).any(|j| reduced_tau.gram.pivot(j).estimate()[0] > TALL)
}

/// An exact number d for which the largest term of the class a is about exp(−π·d), if the exponent is left out.
pub(super) fn depth(reduced_tau: ReducedTau, argument: &Argument, class: usize) -> Ball {
    let genus = reduced_tau.tau.size();
    let first = (0..genus).find(|&j| reduced_tau.gram.pivot(j).estimate()[0] > TALL).unwrap_or(genus);
    let pulls = reduced_tau.gram.pulls(argument.z.iter().map(|jet| jet[0].im()));
    let mut search =
        Search { reduced_tau, pulls: &pulls, class, first, n: vec![Ball::ZERO; genus], best: None };
    search.descend(genus, Ball::ZERO);
    search.best.unwrap_or_default().sub(&reduced_tau.gram.growth(&pulls), reduced_tau.working).midpoint()
}

/// Schnorr and Euchner's search for the closest point, along the tall axes. It steers the scale and proves nothing.
struct Search<'a> {
    reduced_tau: ReducedTau<'a>,
    pulls: &'a [Ball],
    class: usize,
    first: usize,
    n: Vec<Ball>,
    best: Option<Ball>,
}

impl Search<'_> {
    fn descend(&mut self, above: usize, spent: Ball) {
        let (ReducedTau { gram, working, .. }, genus) = (self.reduced_tau, self.n.len());
        let Some(axis) = above.checked_sub(1).filter(|&axis| axis >= self.first) else {
            self.best = Some(spent);
            return runtime::checkpoint();
        };
        let mut offset = self.pulls[axis].div(gram.pivot(axis), working);
        (above..genus)
            .for_each(|i| offset.add_assign(&gram.slope(i, axis).mul(&self.n[i], working), working));
        let half = Ball::from_i64((self.class & axis_bit(genus, axis) != 0).into()).scaled(-1);
        let nearest = half.sub(&offset.add(&half, working).nearest_integer(), working);
        let side = if nearest.add(&offset, working).estimate()[0] > 0.0 { -1 } else { 1 };
        for step in [0, 1, -1, 2, -2, 3, -3] {
            self.n[axis] = nearest.add(&Ball::from_i64(side * step), working);
            let cost = self.n[axis].add(&offset, working).square(working).mul(gram.pivot(axis), working);
            let total = cost.add(&spent, working);
            if self.best.as_ref().is_some_and(|best| !best.sub(&total, working).has_positive_real_part()) {
                return;
            }
            self.descend(axis, total);
        }
    }
}

/// Whether doubles show that a logarithm is the principal one, of a number with no zero part.
fn is_off_the_axes(logarithm: &Ball) -> bool {
    let angle = logarithm.estimate()[1].abs();
    logarithm.is_within(-20) && (1e-4..PI - 1e-4).contains(&angle) && (angle - PI / 2.0).abs() > 1e-4
}

/// The jets with a number in place of each log θ, whose parts may vanish when those of θ may.
fn with_phases(jets: &[Ball], query: &Query, precision: Bits) -> Vec<Ball> {
    let mut phases = jets.to_vec();
    for x in phases.iter_mut().step_by(query.monomials.count()) {
        if is_off_the_axes(x) {
            *x = Ball::from_gaussian(1, 1, 0);
            continue;
        }
        let bits = precision + 16 + x.im().size().max(0) as u64;
        *x = x.im().div(&pi(bits), bits).exp_pi_i(precision + 16);
        // Nothing here is known to be exact.
        x.widen(Upper::power_of_two(-(bits.0 as i64)), precision + 16);
    }
    phases
}

/// [`symmetry::settle_zeros`] for logarithms. The parts that it returns for degree 0 are those of θ. Over an input ball,
/// only parity counts.
pub(super) fn settle_zeros(
    (z, tau): (&[Ball], &Symmetric),
    is_exact: bool,
    query: &Query,
    (jets, precision): (&mut [Ball], Bits),
) -> Vec<[bool; 2]> {
    let mut vanishing = match is_exact {
        true => symmetry::settle_zeros((z, tau), query, &mut with_phases(jets, query, precision)),
        false => Vec::new(),
    };
    vanishing.resize(jets.len(), [false; 2]);
    parity::zeros(z, tau, query).into_iter().for_each(|k| vanishing[k] = [true; 2]);
    for (jet, _) in jets.iter_mut().zip(&vanishing).filter(|(_, parts)| **parts == [true; 2]) {
        *jet = Ball::ZERO;
    }
    vanishing
}

type Jets = (Vec<Ball>, Vec<[bool; 2]>);

/// The principal logarithms, from any that `jets` gives with their vanishing parts. At an exact point, one that is too close to
/// the cut holds both sides, so that the precision rises. The centre of an input ball gets one more try, and then the upper side.
pub fn principal(
    query: &Query,
    (precision, is_exact): (Bits, bool),
    jets: impl Fn(Bits) -> Result<Jets>,
) -> Result<Jets> {
    let at = |precision: Bits| {
        let (mut jets, mut vanishing) = jets(precision)?;
        let doubtful = to_principal_branch((&mut jets, &mut vanishing), query, precision)?;
        for &k in doubtful.iter().filter(|_| is_exact) {
            jets[k].widen(Upper::of(2.001 * PI), precision);
        }
        Ok(((jets, vanishing), doubtful.is_empty() || is_exact))
    };
    match at(precision)? {
        (jets, true) => Ok(jets),
        _ => at(precision + precision.0 + 32).map(|(jets, _)| jets),
    }
}

/// Brings each log θ to the principal branch, and turns the vanishing parts of θ into its own. Returns those that are too
/// close to the cut to tell their side. They get the upper one.
fn to_principal_branch(
    (jets, vanishing): (&mut [Ball], &mut [[bool; 2]]),
    query: &Query,
    precision: Bits,
) -> Result<Vec<usize>> {
    let mut doubtful = Vec::new();
    for (k, (value, parts)) in jets.iter_mut().zip(vanishing).enumerate().step_by(query.monomials.count()) {
        if *parts == [true; 2] {
            return Err(Error::Domain("theta vanishes, so its logarithm has a singularity".into()));
        }
        if is_off_the_axes(value) {
            continue;
        }
        let (is_real, bits) = (std::mem::take(parts)[1], precision + 16 + value.size().max(0) as u64);
        let half_turns = value.im().div(&pi(bits), bits);
        let nearest = half_turns.nearest_integer();
        let offset = half_turns.sub(&nearest, bits);
        // The branch of so wide a ball is unknown.
        if !offset.abs_upper().is_below(Lower::ONE) {
            *value = Ball::PLANE;
            continue;
        }
        let is_above = offset.has_positive_real_part() && !is_real;
        if nearest.is_odd() && offset.may_vanish() && !is_real && query.derivative.is_none() {
            doubtful.push(k);
        }
        let side = Ball::from_i64(i64::from(nearest.is_odd()) * if is_above { -1 } else { 1 });
        let (start, turns) =
            if is_real { (value.re(), side) } else { (value.clone(), side.sub(&nearest, bits)) };
        parts[1] = is_real && turns.is_zero();
        *value = start.add(&turns.mul(&pi(bits), bits).rotated(1), bits);
    }
    Ok(doubtful)
}
