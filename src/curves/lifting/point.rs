//! The image z of a point (x, y), by Newton's method on quotients of theta functions.
//!
//! Let V be the set of a characteristic with the base point added or removed. If V has g points, then θ_V(z)⁴ is
//! ±Δ_V·∏(x − e)² over V, up to a factor that all share. If its complement has, the same holds for that. Otherwise θ_V(z) = 0.
//! The quotients immerse the Jacobian in a projective space, so g of them always determine z near the anchor.

use super::thomae::{discriminant_root, fourth_root_in, thetas};
use crate::ball::matrix::{Matrix, Solver, largest};
use crate::ball::polynomial::product;
use crate::ball::{Ball, Bits, Symmetric, Upper};
use crate::curves::characteristics::Set;
use crate::curves::{ROUGH, Surface};
use crate::error::Result;
use crate::kernel::runtime;

/// The equations θ_k(z) = ratio·θ_reference(z).
struct System<'a> {
    tau: &'a Symmetric,
    reference: usize,
    equations: Vec<(usize, Ball)>,
}

/// Narrows `z`, which holds the image of a point over x, to about this precision. `None` for x is a point at infinity that is
/// no branch point. The result is `None` if `z` is too wide.
pub(in crate::curves) fn image(
    surface: &Surface,
    x: Option<&Ball>,
    (z, anchor): (Vec<Ball>, Bits),
    precision: Bits,
) -> Result<Option<Vec<Ball>>> {
    let (genus, marking) = (surface.genus(), &surface.curve.marking);
    let precision = precision + anchor.0;
    let tau = &runtime::stage(0.0, 0.3, || surface.tau(precision))?;
    let Some(jets) = runtime::stage(0.3, 0.3, || thetas(&z, tau, 1, anchor))? else { return Ok(None) };
    let jet = |index: usize| &jets[index * (genus + 1)..][..genus + 1];
    let zeros = |index: usize| {
        let set = marking.set(index) ^ 1 << surface.curve.base();
        [set, marking.complement(set)].into_iter().find(|set| set.count_ones() as usize == genus)
    };
    let reference = (0..1 << (2 * genus)).max_by_key(|&index| jet(index)[0].rank()).unwrap_or(0);
    let Some(reference_set) = zeros(reference).filter(|_| jet(reference)[0].accuracy() > 16) else {
        return Ok(None);
    };

    let guide = |index: usize| jet(index)[0].div(&jet(reference)[0], anchor);
    let candidates = (0..1 << (2 * genus))
        .filter(|&index| index != reference && (zeros(index).is_none() || guide(index).accuracy() > 10))
        .map(|index| (index, combination(&jet(index)[1..], &jet(reference)[1..], &guide(index), anchor)));
    let Some(chosen) = independent_rows(candidates.collect(), genus, anchor) else { return Ok(None) };

    let roots = &surface.factored(precision)?.roots;
    let power = |set: Set| {
        let members = roots.iter().enumerate().filter(|(k, _)| set >> k & 1 == 1);
        let factors = members.filter_map(|(_, root)| Some(x?.sub_lossless(root)));
        product(factors, precision)
            .square(precision)
            .mul(&discriminant_root(roots, set, precision), precision)
    };
    let scale = power(reference_set).inverse(precision);
    let equation = |index: usize| {
        let Some(set) = zeros(index) else { return Ok(Some((index, Ball::ZERO))) };
        let ratio = fourth_root_in(&power(set).mul(&scale, precision), &guide(index), precision)?;
        Ok(ratio.map(|ratio| (index, ratio)))
    };
    let Some(equations) = chosen.into_iter().map(equation).collect::<Result<Option<_>>>()? else {
        return Ok(None);
    };
    runtime::stage(0.3, 1.0, || {
        System { tau, reference, equations }.solve(z, precision.less(anchor.0 as i64 / 2))
    })
}

/// x − ratio·y.
fn combination(x: &[Ball], y: &[Ball], ratio: &Ball, precision: Bits) -> Vec<Ball> {
    x.iter().zip(y).map(|(x, y)| x.sub(&y.mul(ratio, precision), precision)).collect()
}

/// The labels of `count` rows that are as far from dependent as their radii allow, by complete pivoting.
fn independent_rows(mut rows: Vec<(usize, Vec<Ball>)>, count: usize, precision: Bits) -> Option<Vec<usize>> {
    for (_, row) in &mut rows {
        let radius = row.iter().map(Ball::radius).fold(Upper::ZERO, Upper::max);
        let noise = radius.max(largest(&*row).scaled(-(precision.0 as i64))).exponent();
        row.iter_mut().for_each(|entry| *entry = entry.clone().midpoint().scaled(-noise));
    }
    let mut choose = |_| {
        let places = (0..rows.len()).flat_map(|j| (0..count).map(move |k| (j, k)));
        let (j, k) = places.max_by_key(|&(j, k)| rows[j].1[k].rank())?;
        let (label, pivot) = rows.swap_remove(j);
        for (_, row) in &mut rows {
            let reduced = combination(row, &pivot, &row[k].div(&pivot[k], precision), precision);
            *row = reduced.into_iter().map(Ball::midpoint).collect();
        }
        Some(label)
    };
    (0..count).map(&mut choose).collect()
}

/// The bits after the point that all the balls have.
fn bits_after_point(z: &[Ball]) -> i64 {
    -z.iter().map(Ball::radius).fold(Upper::ZERO, Upper::max).exponent().max(-(1 << 40))
}

impl System<'_> {
    /// Each step about doubles the bits, less a loss that the earlier steps show. The last one aims at the precision exactly.
    fn solve(&self, mut z: Vec<Ball>, precision: Bits) -> Result<Option<Vec<Ball>>> {
        let (goal, mut loss) = (precision.0 as i64, 32);
        loop {
            let (known, mut aim) = (bits_after_point(&z), goal);
            if known >= goal {
                return Ok(Some(z));
            } else if known < loss + 16 {
                return Ok(None);
            }
            while (aim + loss) / 2 > known {
                aim = (aim + loss) / 2;
            }
            let fraction = |bits: i64| bits as f64 / goal as f64;
            let bits = [Bits((aim - known + loss) as u64), Bits((aim + loss) as u64)];
            let Some(next) = runtime::stage(fraction(known), fraction(aim), || self.step(&z, bits))? else {
                return Ok(None);
            };
            let reached = bits_after_point(&next);
            if reached <= known {
                return Ok((aim == goal).then_some(z));
            } else if aim == goal {
                return Ok(Some(next));
            }
            loss += if reached < aim { aim - reached + 8 } else { 0 };
            z = next;
        }
    }

    /// The solution is the midpoint m less J⁻¹·F(m), where J is a mean of derivatives over the balls, and so lies in their hull.
    fn step(&self, z: &[Ball], [coarse, fine]: [Bits; 2]) -> Result<Option<Vec<Ball>>> {
        let midpoint: Vec<_> = z.iter().map(|x| x.clone().midpoint()).collect();
        let Some(jets) = runtime::stage(0.0, 0.5, || thetas(z, self.tau, 1, coarse))? else {
            return Ok(None);
        };
        let gradient = |index: usize| &jets[index * (z.len() + 1) + 1..][..z.len()];
        let row = |(index, ratio): &(usize, Ball)| {
            combination(gradient(*index), gradient(self.reference), ratio, coarse)
        };
        let solver = Solver::new(&self.equations.iter().map(row).collect::<Matrix>(), coarse.max(ROUGH));
        let values = runtime::stage(0.5, 1.0, || thetas(&midpoint, self.tau, 0, fine))?;
        Ok(solver.zip(values).map(|(solver, values)| {
            let residual = |(index, ratio): &(usize, Ball)| {
                values[*index].sub(&values[self.reference].mul(ratio, fine), fine)
            };
            let steps = solver.solve(&self.equations.iter().map(residual).collect::<Vec<_>>());
            midpoint.iter().zip(&steps).map(|(x, step)| x.sub(step, fine + x.size().max(0) as u64)).collect()
        }))
    }
}
