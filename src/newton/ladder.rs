//! The uniform algorithm of section 5 of the paper: from any reduced point to a compact set, and back.
//!
//! D₂ evens out the heights, and D₁ then brings them down. Each is undone by the duplication formula and 2^g square
//! roots. All of this happens at a small z/2^m, which is doubled at the end.

use super::guides::{GUIDE_BITS, Site};
use super::scheme::Scheme;
use super::squares::{Columns, column, convolve, tuple};
use crate::ball::{Ball, Bits};
use crate::borchardt::Term;
use crate::error::Result;
use crate::kernel::runtime;
use crate::siegel::axis_bit;

/// At the foot of the ladder, the least height is at most 2 and every other at most 8, as in the paper.
const LOWEST: f64 = 2.0;
const TALLEST: f64 = 8.0;
/// There every |z_j| is at most 2^-this, which is inside the paper's set for genus 1.
const Z_BITS: i64 = 4;
/// π/(2·log 2), rounded up: the bits that cancel in θ_{1,0}² for each unit of height.
const CANCELLED_PER_UNIT: f64 = 2.27;

/// From this height in every direction, the series has only a few terms.
pub fn cusp_height(precision: Bits) -> f64 {
    precision.0 as f64 / 16.0 + 64.0
}

pub fn is_near_cusp(site: &Site, precision: Bits) -> bool {
    (0..site.genus()).all(|axis| site.height(axis) >= cusp_height(precision))
}

pub struct Ladder {
    /// The point with z/2^doublings.
    top: Site,
    doublings: u32,
    /// From the top down, the axes that each move doubles, and the point that it reaches.
    rungs: Vec<(usize, Site)>,
    /// Whether the last rung is near the cusp, and not in the compact set.
    ends_at_cusp: bool,
    /// An estimate of the bits that the way up loses, relative to the largest term of each square.
    pub loss: u64,
}

/// The axes of each move.
fn moves(site: &Site) -> Vec<usize> {
    let heights: Vec<_> = (0..site.genus()).map(|axis| site.height(axis)).collect();
    let count = |height: f64, ratio: f64, bound: f64| {
        std::iter::successors(Some(height), |height| Some(height / ratio))
            .take_while(|&height| height > bound)
            .count()
    };
    let halvings = count(heights.iter().copied().fold(f64::INFINITY, f64::min), 2.0, LOWEST);
    // D₂ followed by D₁ divides the tall heights by 4, and leaves the others alone.
    let quarterings: Vec<_> =
        heights.iter().map(|&y| count(y, 4.0, TALLEST * (1u64 << halvings) as f64)).collect();
    let uneven = quarterings.iter().copied().max().unwrap_or(0);
    let thin = |done: usize| {
        (0..heights.len()).filter(|&j| quarterings[j] <= done).map(|j| axis_bit(heights.len(), j)).sum()
    };
    (0..uneven).map(thin).chain(std::iter::repeat_n(0, uneven + halvings)).collect()
}

impl Ladder {
    pub fn new(site: &Site, precision: Bits) -> Self {
        let moves = moves(site);
        let foot = moves.iter().fold(site.map(|x| x.shortened(GUIDE_BITS)), |site, &axes| site.refined(axes));
        let doublings = foot.z.iter().map(|x| x.abs_upper().exponent() + 1 + Z_BITS).fold(0, i64::max);
        let top =
            Site { z: site.z.iter().map(|x| x.clone().scaled(-doublings)).collect(), tau: site.tau.clone() };

        let (mut rungs, mut ends_at_cusp) = (Vec::<(usize, Site)>::new(), false);
        let mut heights: f64 =
            (0..site.genus()).map(|j| site.height(j) + 4.0 * site.z[j].estimate()[1].abs()).sum();
        for axes in moves {
            let above = rungs.last().map_or(&top, |rung| &rung.1);
            let doubled = (0..site.genus()).filter(|&j| axes & axis_bit(site.genus(), j) != 0);
            heights += doubled.map(|j| above.height(j)).sum::<f64>();
            let rung = above.refined(axes);
            ends_at_cusp = is_near_cusp(&rung, precision);
            rungs.push((axes, rung));
            if ends_at_cusp {
                break;
            }
        }
        let steps = rungs.len() as u64 + 2 * doublings as u64 + 2;
        let loss = (CANCELLED_PER_UNIT * heights) as u64 + steps * (2 + site.genus() as u64);
        Self { top, doublings: doublings as u32, rungs, ends_at_cusp, loss }
    }

    /// All 4^g squares, from values at the foot with this many bits after the point.
    pub fn squares(&self, precision: Bits) -> Result<Vec<Ball>> {
        let mut rungs = self.rungs.iter().rev();
        let split = 1.0 - self.rungs.len() as f64 / (self.rungs.len() as f64 + 200.0);
        let mut columns = runtime::stage(0.0, split, || match self.rungs.last() {
            Some((axes, foot)) if self.ends_at_cusp => {
                rungs.next();
                Ok(columns_above(foot.tuples(*axes, precision)?, *axes, precision))
            }
            last => Scheme::new(last.map_or(&self.top, |rung| &rung.1).clone())?.solve(precision),
        })?;
        for (axes, rung) in rungs {
            runtime::checkpoint();
            let guides = rung.tuples(*axes, GUIDE_BITS)?;
            let roots = |at: &[Ball], guides: &[Ball]| {
                let squares = tuple(&convolve(at, &columns.at_origin, *axes, precision), *axes);
                runtime::map(squares.len(), precision.product_nanoseconds(), |c| {
                    squares[c].sqrt_near(&guides[c], precision)
                })
            };
            let u = columns.at_z.as_ref().map_or(Vec::new(), |at_z| roots(at_z, &guides.u));
            columns = columns_above(Term { u, s: roots(&columns.at_origin, &guides.s) }, *axes, precision);
        }
        columns.double_z(self.doublings, precision);
        Ok(columns.squares(usize::MAX, precision))
    }
}

fn columns_above(Term { u, s }: Term, axes: usize, precision: Bits) -> Columns {
    Columns {
        at_z: (!u.is_empty()).then(|| column(u, axes, precision)),
        at_origin: column(s, axes, precision),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::Symmetric;

    fn site(heights: &[i64]) -> Site {
        let entry = |j: usize, k: usize| Ball::from_i64(if j == k { heights[j] } else { 1 }).rotated(1);
        Site { z: vec![Ball::ZERO; heights.len()], tau: Symmetric::from_fn(heights.len(), entry) }
    }

    /// The examples of `docs/newton.md`.
    #[test]
    fn the_iteration_is_left_out_only_next_to_the_cusp() {
        assert!(is_near_cusp(&site(&[81]), Bits(259)) && !is_near_cusp(&site(&[80]), Bits(259)));
        let ends_at_cusp = |heights: &[i64]| Ladder::new(&site(heights), Bits(6003)).ends_at_cusp;
        assert!(ends_at_cusp(&[250, 1040]) && !ends_at_cusp(&[250, 1020]) && !ends_at_cusp(&[210, 1040]));
        assert!((1..439).all(|height| !ends_at_cusp(&[height])));
    }
}
