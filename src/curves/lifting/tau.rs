//! τ from Borchardt means of the numbers in Thomae's formula.
//!
//! In every symplectic basis, the θ_{0,b}² are square roots of products of differences of branch points, times one factor:
//! the determinant of the A-periods, up to a constant. The mean of the θ_{0,b}² is 1, so the mean of those roots gives the
//! determinant. The quotient of two such is det(Cτ + D), and bases are chosen to make that an entry of τ or a sum of entries.

use super::thomae::{discriminant_root, fourth_root_in, thetas, turned_into};
use crate::ball::{Ball, Bits, Symmetric, Upper};
use crate::borchardt::{Term, means};
use crate::curves::characteristics::{Marking, Set};
use crate::curves::{ROUGH, Surface};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::siegel::{self, Domain, Step, symplectic_matrix};
use crate::theta::memory;

/// An entry of τ plus any of these integers will do. A basis is passed over if a root of its mean may vanish.
const SHIFTS: [i64; 5] = [0, 1, -1, 2, -2];
/// Doubling τ this often makes up for any height that a curve within the limits can have.
const MAX_GUIDED_STEPS: i64 = 40;

/// A basis, and enclosures of the roots that its Borchardt sequence takes until they are the good ones for ever.
struct Mean {
    sets: Vec<Set>,
    /// The θ_{0,b} at τ, 2τ, 4τ and so on.
    guides: Vec<Vec<Ball>>,
}

/// vᵀτv at the reduced point, for the v with ones at one or two axes.
struct Entry {
    mean: Mean,
    shift: Ball,
    /// Holds the entry less the shift.
    guide: Ball,
}

pub(in crate::curves) fn tau(surface: &Surface, precision: Bits) -> Result<Option<Symmetric>> {
    surface.anchored(precision, |anchors, anchor| {
        let (rough, marking) = (runtime::stage(0.0, 0.0, || anchors.tau(anchor))?, &surface.curve.marking);
        if !rough.entries().iter().all(|entry| entry.is_within(-16)) {
            return Ok(None);
        }
        let Some(plan) = runtime::stage(0.0, 0.0, || Plan::new(&rough, marking, anchor))? else {
            return Ok(None);
        };
        // No root loses more bits than its guide has.
        let precision = precision + anchor.0;
        memory::for_balls((12 << surface.genus()) as f64, precision)?;
        plan.run(&runtime::stage(0.0, 0.1, || surface.factored(precision))?.roots, precision)
    })
}

struct Plan {
    genus: usize,
    /// From the curve's τ to the reduced one.
    steps: Vec<Step>,
    reduced: Mean,
    /// In the order of [`Symmetric::entries`].
    entries: Vec<Entry>,
}

impl Plan {
    fn new(tau: &Symmetric, marking: &Marking, anchor: Bits) -> Result<Option<Self>> {
        let genus = tau.size();
        let steps = match siegel::reduce(&tau.map(|entry| entry.clone().midpoint()), Domain::Lll, Bits(10)) {
            Ok(Some(route)) => route.steps,
            Ok(None) | Err(Error::Domain(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        let moved = |steps: &[Step]| {
            let mut tau = tau.clone();
            steps.iter().for_each(|step| step.act_on_tau(&mut tau, anchor + 64));
            tau
        };
        let mean = |steps: &[Step]| {
            Mean::new(&moved(steps), &marking.transformed(&symplectic_matrix(genus, steps)), anchor.less(70))
        };
        let entry = |j: usize, k: usize| {
            for shift in SHIFTS.map(Ball::from_i64) {
                let mut steps = steps.clone();
                steps.extend((j != k).then_some(Step::Shear { target: j, source: k, times: Ball::ONE }));
                steps.extend((j != 0).then_some(Step::Swap(0, j)));
                steps.push(Step::Shift { row: 0, column: 0, by: shift.clone() });
                let guide = moved(&steps)[(0, 0)].clone();
                steps.push(Step::Invert);
                if let Some(mean) = mean(&steps)? {
                    return Ok(Some(Entry { mean, shift, guide }));
                }
            }
            Ok(None)
        };
        let Some(reduced) = mean(&steps)? else { return Ok(None) };
        let entries = Symmetric::positions(genus).map(|(j, k)| entry(j, k).transpose());
        let Some(entries) = entries.collect::<Option<Result<Vec<_>>>>() else { return Ok(None) };
        Ok(Some(Self { genus, entries: entries?, steps, reduced }))
    }

    fn run(&self, roots: &[Ball], precision: Bits) -> Result<Option<Symmetric>> {
        let means = runtime::stage(0.1, 1.0, || {
            runtime::map(self.entries.len() + 1, 100.0 * precision.product_nanoseconds(), |n| {
                self.entries.get(n).map_or(&self.reduced, |entry| &entry.mean).value(roots, precision)
            })
        });
        let Some(means) = means.into_iter().collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let sum = |(entry, mean): (&Entry, &Ball)| {
            let quotient = turned_into(&means[self.entries.len()].div(mean, precision), &entry.guide)?;
            Ok(quotient.map(|quotient| quotient.add(&entry.shift, precision)))
        };
        let sums = self.entries.iter().zip(&means).map(sum).collect::<Result<Option<Vec<_>>>>()?;
        Ok(sums.map(|sums| {
            let at = |j: usize, k: usize| &sums[Symmetric::offset(j, k)];
            let mut tau = Symmetric::from_fn(self.genus, |j, k| match j == k {
                true => at(j, j).clone(),
                false => at(j, k).sub(at(j, j), precision).sub(at(k, k), precision).scaled(-1),
            });
            self.steps.iter().rev().for_each(|step| undo(step, &mut tau, precision));
            tau
        }))
    }
}

fn undo(step: &Step, tau: &mut Symmetric, precision: Bits) {
    let mut inverse = step.clone();
    match &mut inverse {
        Step::Shear { times: n, .. } | Step::Shift { by: n, .. } => n.rotate(2),
        Step::Invert => Step::Negate(0).act_on_tau(tau, precision),
        Step::Swap(..) | Step::Negate(_) => {}
    }
    inverse.act_on_tau(tau, precision);
}

impl Mean {
    /// `None` if a guide may vanish, other than a constant that vanishes on every such curve.
    fn new(tau: &Symmetric, marking: &Marking, precision: Bits) -> Result<Option<Self>> {
        let (genus, origin) = (tau.size(), vec![Ball::ZERO; tau.size()]);
        let mut mean = Self { sets: (0..1 << genus).map(|b| marking.set(b)).collect(), guides: Vec::new() };
        for doublings in 0..MAX_GUIDED_STEPS {
            let tau = tau.map(|entry| entry.clone().scaled(doublings));
            if doublings > 0 {
                // θ_{0,0}(0, i·Im τ) − 1 bounds every |θ_{0,b} − 1|, here and after any doubling. Under 1/√2, they lie in a
                // quarter plane.
                let Some(majorant) = thetas(&origin, &tau.map(|entry| entry.im().rotated(1)), 0, ROUGH)?
                else {
                    break;
                };
                if majorant[0].abs_upper() < Upper::of(1.7) {
                    return Ok(Some(mean));
                }
            }
            let Some(mut guide) = thetas(&origin, &tau, 0, precision)? else { break };
            guide.truncate(1 << genus);
            let is_usable = |b: usize| guide[b].accuracy() >= 10 || doublings == 0 && mean.vanishes(b);
            if !(0..1 << genus).all(is_usable) {
                break;
            }
            mean.guides.push(guide);
        }
        Ok(None)
    }

    /// Only the sets of g + 1 points have a constant that is not 0.
    fn vanishes(&self, b: usize) -> bool {
        self.sets[b].count_ones() != self.sets.len().ilog2() + 1
    }

    /// The mean, up to a power of i.
    fn value(&self, roots: &[Ball], precision: Bits) -> Result<Option<Ball>> {
        let (count, guide) = (self.sets.len(), &self.guides[0]);
        let power = |b: usize| discriminant_root(roots, self.sets[b], precision);
        let first = usize::from(self.vanishes(0));
        let Some(root) = power(first).some_sqrt(ROUGH).and_then(|root| root.some_sqrt(ROUGH)) else {
            return Ok(None);
        };
        let factor = root.div(&guide[first], ROUGH);
        let root = |b: usize| match self.vanishes(b) {
            true => Ok(Some(Ball::ZERO)),
            false => fourth_root_in(&power(b), &guide[b].mul(&factor, ROUGH), precision),
        };
        let Some(t) = (0..count).map(root).collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        // The first step is taken here, since it starts from roots, and one of them may be 0.
        let entry = |b: usize| {
            let terms = (0..count).filter(|&c| c <= b ^ c).map(|c| t[c].mul(&t[b ^ c], precision));
            terms
                .fold(Ball::ZERO, |sum, term| sum.add(&term, precision))
                .scaled(i64::from(b != 0) - count.ilog2() as i64)
        };
        let term = |s: Vec<Ball>| Term { u: Vec::new(), s };
        let guides: Vec<_> = self.guides[1..].iter().cloned().map(term).collect();
        match means(&term((0..count).map(entry).collect()), &guides, precision) {
            Err(Error::Domain(_)) => Ok(None),
            means => Ok(Some(means?.plain)),
        }
    }
}
