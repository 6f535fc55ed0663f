//! A tree of segments between the branch points, whose edges give the cycles.

use super::ROUGH;
use super::branch_points::Factored;
use super::integration::ellipse_gap;
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::runtime;

/// The segment x = m + h·u for u from −1 to 1, on the sheet Y = h·C·√(1 − u²)·∏√(1 − u·h/(e − m)), where e runs over the
/// other roots. Its cycle goes along it, and back on the other sheet.
pub struct Edge {
    pub ends: [usize; 2],
    /// Holds C, and not −C.
    guide: Ball,
    /// The directions in which the cycle passes its two ends, in the local coordinate Y.
    tangents: [Ball; 2],
}

/// The one of ±x that is nearer to a direction on which no symmetry of a curve puts a number.
pub fn away_from_axes(x: Ball) -> Ball {
    let is_opposite = x.mul(&Ball::from_gaussian(17, -7, 0), ROUGH).midpoint().has_negative_part(0);
    x.rotated(2 * u32::from(is_opposite))
}

/// Discs that hold the given ones, about points that are moved by under 2^-16 of their separation, each in its own direction.
///
/// A real curve has many equal distances. This way the moves choose among them, and not the rounding of some processor.
pub fn vertices(discs: &[Ball]) -> Vec<Ball> {
    let vertex = |(k, disc): (usize, &Ball)| {
        let others =
            discs.iter().enumerate().filter(|&(j, _)| j != k).map(|(_, other)| disc.sub_lossless(other));
        let separation = others.map(|x| x.midpoint().abs_upper()).fold(Upper::INFINITY, Upper::min);
        let k = k as i128 + 1;
        let direction = Ball::from_gaussian(k * k * 71 % 257 - 128, k * k * k * 43 % 251 - 125, -24);
        let mut offset = direction.mul(&Ball::from_bound(separation), ROUGH).midpoint();
        offset.widen(offset.abs_upper(), ROUGH);
        disc.add_lossless(&offset)
    };
    discs.iter().enumerate().map(vertex).collect()
}

/// The m and h of a segment.
pub fn centre_and_half(roots: &[Ball], [a, b]: [usize; 2]) -> [Ball; 2] {
    [roots[b].add_lossless(&roots[a]), roots[b].sub_lossless(&roots[a])].map(|twice| twice.scaled(-1))
}

impl Edge {
    /// `None` unless the other discs are proved to stay off the segment.
    fn new(curve: &Factored, ends: [usize; 2]) -> Option<Self> {
        runtime::checkpoint();
        let [centre, half] = centre_and_half(&curve.roots, ends);
        let guide = curve.value_without(&ends, &centre, ROUGH).negated().some_sqrt(ROUGH)?;
        let guide = away_from_axes(guide);
        let start = half.mul(&guide, ROUGH);
        let mut tangents = [start.clone(), start.negated()];
        for root in curve.others(&ends) {
            let reciprocal = root.sub_lossless(&centre).inverse(ROUGH);
            for (tangent, end) in tangents.iter_mut().zip(ends) {
                // This is 0 or negative just when the root lies on that half of the segment. Its root may then vanish.
                let factor = root.sub_lossless(&curve.roots[end]).mul(&reciprocal, ROUGH);
                tangent.mul_assign(&factor.sqrt(ROUGH), ROUGH);
            }
        }
        tangents.iter().all(|tangent| !tangent.may_vanish()).then_some(Self { ends, guide, tangents })
    }

    /// The constant C.
    pub fn sheet(&self, curve: &Factored, centre: &Ball, precision: Bits) -> Ball {
        curve.value_without(&self.ends, centre, precision).negated().sqrt_near(&self.guide, precision)
    }

    /// The intersection number of two different cycles. `None` if the discs are too wide to tell it.
    pub fn intersection(&self, other: &Self) -> Option<i64> {
        let mut pairs = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
        let Some((j, k)) = pairs.find(|&(j, k)| self.ends[j] == other.ends[k]) else { return Some(0) };
        let turn = self.tangents[j].clone().conjugate().mul(&other.tangents[k], ROUGH);
        Some(i64::from(turn.has_positive_part(1)) - i64::from(turn.has_negative_part(1))).filter(|&n| n != 0)
    }
}

/// 2g edges whose cycles are a basis of the homology. `None` if the discs are too wide.
pub fn edges(curve: &Factored) -> Option<Vec<Edge>> {
    let mut segments = shortest_tree(&curve.roots);
    if curve.roots.len().is_multiple_of(2) {
        // The cycles of the edges that cut the tree into odd parts add up to 0, so the hardest of them is not needed.
        let mut sizes = vec![1; curve.roots.len()];
        segments.iter().rev().for_each(|&[parent, child]| sizes[parent] += sizes[child]);
        let gap = |j: usize| ellipse_gap(&curve.roots, segments[j]);
        let odd = (0..segments.len()).filter(|&j| sizes[segments[j][1]] % 2 == 1).map(|j| (j, gap(j)));
        segments.remove(odd.reduce(|hardest, next| if next.1 < hardest.1 { next } else { hardest })?.0);
    }
    segments.into_iter().map(|ends| Edge::new(curve, ends)).collect()
}

/// The shortest spanning tree of the midpoints, by Prim's algorithm, as parents and children. Lengths are compared exactly,
/// so that no two edges cross.
fn shortest_tree(discs: &[Ball]) -> Vec<[usize; 2]> {
    let points: Vec<_> = discs.iter().map(|disc| disc.clone().midpoint()).collect();
    let link = |parent: usize, child: usize| {
        let difference = points[child].sub_lossless(&points[parent]);
        ([parent, child], difference.mul(&difference.clone().conjugate(), Bits::EXACT))
    };
    let is_shorter = |x: &Ball, y: &Ball| x.sub_lossless(y).has_negative_part(0);
    let (mut tree, mut links) =
        (Vec::new(), (1..points.len()).map(|child| link(0, child)).collect::<Vec<_>>());
    while let Some(best) =
        (0..links.len()).reduce(|best, j| if is_shorter(&links[j].1, &links[best].1) { j } else { best })
    {
        runtime::checkpoint();
        let ends = links.remove(best).0;
        for old in &mut links {
            let new = link(ends[1], old.0[1]);
            if is_shorter(&new.1, &old.1) {
                *old = new;
            }
        }
        tree.push(ends);
    }
    tree
}
