//! The reduction of τ as a result in its own right.

use super::{Accuracy, Answer, Estimate, Goal, Spread, limits, meet, memory};
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::Result;
use crate::siegel::{self, Domain, Route, Transformation, symplectic_matrix};
use rug::Integer;

/// Proving that a part is a short number may take this many bits.
const MAX_PROOF_BITS: u64 = 1 << 26;

/// The rows of a symplectic matrix that reduces τ, and the entries of the reduced point, row by row. With a
/// spread, the matrix is that of the centre.
pub fn reduced_point(
    tau: &Symmetric,
    spread: Option<&Spread>,
    goal: &Goal,
) -> Result<(Vec<Vec<Integer>>, Answer)> {
    let genus = tau.size();
    let route = siegel::reduce(tau, Domain::Fundamental, goal.precision() + 8)?
        .ok_or_else(limits::parts_too_far_apart)?;
    let image = |mut tau: Symmetric, precision: Bits| -> Vec<Ball> {
        let working = route.precision.less(goal.precision().0 as i64) + precision.0 + 32;
        route.steps.iter().for_each(|step| step.act_on_tau(&mut tau, working));
        (0..genus * genus).map(|k| tau[(k / genus, k % genus)].clone()).collect()
    };
    let mut answer = meet(goal, |precision| {
        let values = image(tau.clone(), precision);
        let scale = values.iter().map(Ball::abs_lower).fold(Lower::ZERO, Lower::max);
        let mut estimate = Estimate { values, scales: [scale][..].into(), ..Estimate::default() };
        let is_rounded = matches!(goal.accuracy, Accuracy::Rounded(_));
        let is_open = |(k, value): (usize, &Ball)| {
            let precisions = goal.precisions.of_parts(k);
            (0..2).any(|part| {
                value.may_have_zero_part(part) || is_rounded && !value.can_round(part, precisions[part])
            })
        };
        if spread.is_none() && estimate.values.iter().enumerate().any(is_open) {
            settle_dyadic_parts(&mut estimate, tau, &route, |bits| image(tau.clone(), precision + bits))?;
        }
        Ok(estimate)
    })?;
    if let Some(spread) = spread {
        // The centre's image lies in each of these balls too.
        let images = image(spread.widen(&vec![Ball::ZERO; genus], tau).1, goal.precision());
        goal.widen(&mut answer, spread, images.iter().map(|x| x.radius().scaled(1)));
    }
    Ok((symplectic_matrix(genus, &route.steps), answer))
}

/// Finds the parts of the reduced point that are 0 or another dyadic number. `image` gives it to so many more bits.
///
/// If 2^u·τ has Gaussian integers as entries, each part is a fraction over |det(Cτ + D)|²·4^(gu) < 2^L. A dyadic one is a
/// multiple of 2^−L, and any other is more than 4^−L from every such multiple.
fn settle_dyadic_parts(
    estimate: &mut Estimate,
    tau: &Symmetric,
    route: &Route,
    image: impl Fn(u64) -> Vec<Ball>,
) -> Result<()> {
    let determinant =
        Upper::ONE / Transformation::new(tau, &route.steps, route.precision).automorphy.abs_lower();
    let depth =
        tau.entries().iter().map(|entry| -entry.resolution()).fold(0, i64::max).min(MAX_PROOF_BITS as i64);
    let length = 2 * (tau.size() as i64 * depth + determinant.exponent() + 1);
    if !tau.entries().iter().all(Ball::is_exact)
        || !(0..MAX_PROOF_BITS as i64 / 2).contains(&length)
        || depth == MAX_PROOF_BITS as i64
    {
        return Ok(());
    }
    memory::for_values(estimate.values.len(), route.precision + 2 * length as u64)?;
    estimate.values = image(2 * length as u64);
    for value in &mut estimate.values {
        let parts = [value.re(), value.im()];
        let dyadic = parts.each_ref().map(|part| {
            let nearest = part.clone().scaled(length).nearest_integer().scaled(-length);
            (part.sub_lossless(&nearest).abs_upper() <= Upper::power_of_two(-2 * length)).then_some(nearest)
        });
        let [re, im] = [0, 1].map(|j| dyadic[j].as_ref().unwrap_or(&parts[j]));
        if dyadic.iter().any(Option::is_some) {
            *value = re.add_lossless(&im.clone().rotated(1));
        }
        let midpoints = [value.clone().midpoint().re(), value.clone().midpoint().im()];
        let exact = [0, 1].map(|j| dyadic[j].as_ref().is_some_and(|part| part.equals(&midpoints[j])));
        estimate.exact.push(exact);
        estimate.vanishing.push([0, 1].map(|j| exact[j] && midpoints[j].is_zero()));
    }
    Ok(())
}
