//! Directions so tall that doubles cannot plan them: sum over the last coordinate, and recurse in lower genus.
//!
//! With n the last coordinate of the lattice point, and primes for the others,
//!
//!   θ_{a,b}(z, τ) = Σ_n exp(πi(n²·τ_gg + 2n·z_g + n·b_g)) · θ_{a′,b′}(z′ + n·τ_{·g}, τ′).

use super::Query;
use super::reduced_tau::ReducedTau;
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::Result;
use crate::kernel::runtime;
use crate::siegel::{Argument, Characteristic, Selection, Twist};

/// exp(−π·2^this) underflows whatever the transformation formula multiplies it by.
const NEGLIGIBLE_DEPTH: i64 = 32;
/// After reduction the largest terms have small |2n|. A search that gets this far has lost its precision.
const FARTHEST: i64 = 64;

/// The height from which a direction is summed here. It then has at most a few terms.
#[inline]
pub fn threshold(precision: Bits) -> f64 {
    (precision.0 as i64).max(1 << 22) as f64
}

/// Gives the values in a lower genus, at an argument that has been reduced by a twist.
type Enclose<'a> = &'a dyn Fn(ReducedTau, &Argument, Twist, &Query, Bits) -> Result<Option<Vec<Ball>>>;

/// The wanted values at a reduced argument. `None` if the balls are too wide.
pub fn sum_last_axis(
    reduced_tau: ReducedTau,
    argument: &Argument,
    query: &Query,
    precision: Bits,
    enclose: Enclose,
) -> Result<Option<Vec<Ball>>> {
    let (genus, count, working) = (reduced_tau.tau.size(), query.monomials.count(), reduced_tau.working);
    let (last, sizes) = (genus - 1, Sizes::new(reduced_tau, argument, query));
    let tau = Symmetric::from_fn(last, |j, k| reduced_tau.tau[(j, k)].clone());
    let shorten = |Characteristic { a, b }| Characteristic { a: a >> 1, b: b >> 1 };
    let selection = match query.selection {
        Selection::One(characteristic) => Selection::One(shorten(characteristic)),
        all => all,
    };
    let mut values = vec![Ball::ZERO; query.count(genus)];

    for parity in (0..2).filter(|&parity| query.selection.classes(genus).any(|a| a as i64 & 1 == parity)) {
        let Some((wanted, tail)) = sizes.select(parity, precision) else { return Ok(None) };
        let in_class =
            |(_, characteristic): &(&mut [Ball], Characteristic)| characteristic.a as i64 & 1 == parity;
        for (m, precision_of_term) in wanted {
            let mut inner = argument.clone();
            inner.add_period(reduced_tau.tau, last, &Ball::from_i64(m).scaled(-1), working);
            inner.z.truncate(last);
            let twist = inner.reduce(&tau, reduced_tau.gram, working);
            let lower = enclose(
                ReducedTau { tau: &tau, ..reduced_tau },
                &inner,
                twist,
                &Query { selection, ..*query },
                precision_of_term,
            )?;
            let Some(lower) = lower else { return Ok(None) };
            for (jet, characteristic) in
                values.chunks_mut(count).zip(query.selection.iter(genus)).filter(in_class)
            {
                let terms = &lower[selection.position(last, shorten(characteristic)) * count..][..count];
                let turns = (m * (characteristic.b as i64 & 1)) as u32;
                jet.iter_mut()
                    .zip(terms)
                    .for_each(|(sum, x)| sum.add_assign(&x.clone().rotated(turns), precision + 16));
            }
            runtime::checkpoint();
        }
        for (jet, characteristic) in
            values.chunks_mut(count).zip(query.selection.iter(genus)).filter(in_class)
        {
            runtime::checkpoint_at(characteristic.index(genus));
            for (k, sum) in jet.iter_mut().enumerate() {
                sum.widen(tail * sizes.steepness.pow(query.monomials.degree(k) as u64), precision + 16);
            }
        }
    }
    Ok(Some(values))
}

/// Bounds on the terms of each slice, over a polydisc of radius 1/`steepness` in the caller's z. By Cauchy's
/// estimate they bound the Taylor coefficients too, after a factor `steepness` for each degree.
struct Sizes<'a> {
    reduced_tau: ReducedTau<'a>,
    steepness: Upper,
    /// With u = L⁻¹·Im z, the last coordinate of u.
    pull: Ball,
    /// Im exponent − Σ u_j²/d_j over the earlier axes.
    base: Ball,
    order: usize,
}

impl<'a> Sizes<'a> {
    fn new(reduced_tau: ReducedTau<'a>, argument: &Argument, query: &Query) -> Self {
        let variation = |jet: &Vec<Ball>| jet[1..].iter().map(Ball::abs_upper).sum::<Upper>();
        let steepness =
            argument.z.iter().chain([&argument.exponent]).map(variation).fold(Upper::ONE, Upper::max);
        // On the polydisc, each of these jets moves by at most 1.
        let imaginary = |jet: &Vec<Ball>| {
            let mut part = jet[0].im();
            part.widen(if jet.len() > 1 { Upper::ONE } else { Upper::ZERO }, reduced_tau.working);
            part
        };
        let (mut pulls, mut base) =
            (reduced_tau.gram.pulls(argument.z.iter().map(imaginary)), imaginary(&argument.exponent));
        let pull = pulls.pop().expect("the genus is positive");
        base.sub_assign(&reduced_tau.gram.growth(&pulls), reduced_tau.working);
        Self { reduced_tau, steepness, pull, base, order: query.monomials.order() }
    }

    /// The terms with 2n = m peak at no more than exp(−π·depth), where depth = base + d·n² + 2n·u.
    fn depth(&self, m: i64) -> Ball {
        let (working, pivot) =
            (self.reduced_tau.working, self.reduced_tau.gram.pivot(self.reduced_tau.tau.size() - 1));
        let rate = pivot.mul(&Ball::from_i64(m), working).scaled(-2).add(&self.pull, working);
        rate.mul(&Ball::from_i64(m), working).add(&self.base, working)
    }

    /// The m of this parity that matter, each with the precision that it needs, and a bound on the sum over all others.
    fn select(&self, parity: i64, precision: Bits) -> Option<(Vec<(i64, Bits)>, Upper)> {
        let (ReducedTau { gram, working, .. }, last) = (self.reduced_tau, self.reduced_tau.tau.size() - 1);
        let exceeds = |x: &Ball, y: &Ball| x.sub(y, working).has_positive_real_part();
        let least = |x: Ball, y: Ball| if exceeds(&x, &y) { y } else { x };
        // Any class has a point within half a step of the centre on each earlier axis.
        // A unit of depth is worth more than 4 bits.
        let margin =
            precision.0 as i64 / 4 + 8 + self.order as i64 * (self.steepness.exponent() + 1).min(1 << 40);
        let peak = (0..last).fold(least(self.depth(parity), self.depth(-parity)), |peak, j| {
            peak.add(&gram.pivot(j).clone().scaled(-2), working)
        });
        let cut = least(peak.add(&Ball::from_i64(margin), working), Ball::ONE.scaled(NEGLIGIBLE_DEPTH));

        let bound = |depth: &Ball| depth.clone().rotated(1).exp_pi_i(Bits(20)).abs_upper() * gram.mass(last);
        let (mut wanted, mut tail) = (Vec::new(), Upper::ZERO);
        for (first, stride) in [(parity, 2), (parity - 2, -2)] {
            let mut steps = (0..FARTHEST / 2).map(|j| first + stride * j);
            loop {
                let (m, depth) = steps.next().map(|m| (m, self.depth(m)))?;
                if !exceeds(&depth, &cut) {
                    let drop = if self.order > 0 { 0.0 } else { depth.sub(&peak, working).estimate()[0] };
                    wanted.push((m, precision.less((4.0 * drop - 32.0) as i64)));
                    continue;
                }
                // The depth is convex, so once it climbs by 1 the rest is under a geometric series of ratio 1/2.
                let climb = self.depth(m + stride).sub(&depth, working);
                let is_last = climb.has_positive_real_part() && climb.abs_lower() > Lower::ONE;
                tail = tail + bound(&depth).scaled(is_last.into());
                if is_last {
                    break;
                }
            }
        }
        Some((wanted, tail))
    }
}
