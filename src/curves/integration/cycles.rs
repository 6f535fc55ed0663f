//! The integrals over the cycles of the basis.

use super::chebyshev::Rule;
use super::{ray, shift_moments};
use crate::ball::matrix::Matrix;
use crate::ball::{Ball, Bits};
use crate::curves::branch_points::Factored;
use crate::curves::homology::Homology;
use crate::curves::tree::centre_and_half;
use crate::kernel::runtime;

/// The g by 2g matrix (A B).
pub fn period_matrix(curve: &Factored, homology: &Homology, precision: Bits) -> Matrix {
    let (edges, genus) = (&homology.edges, homology.edges.len() / 2);
    let rules: Vec<_> =
        edges.iter().map(|edge| Rule::new(&curve.roots, edge.ends, genus, precision)).collect();
    let time =
        rules.iter().map(|rule| rule.as_ref().map_or(1e6, |rule| rule.nanoseconds(2 * genus, precision)));
    let integrals = runtime::map(edges.len(), time.sum::<f64>() / edges.len() as f64, |j| {
        let (ends, [centre, _]) = (edges[j].ends, centre_and_half(&curve.roots, edges[j].ends));
        let by_rule = rules[j].as_ref().and_then(|rule| by_chebyshev(curve, ends, rule, genus, precision));
        let integrals = by_rule.or_else(|| by_rays(curve, ends, genus, precision));
        let factor = edges[j].sheet(curve, &centre, precision).inverse(precision).scaled(1);
        integrals
            .map_or(vec![Ball::PLANE; genus], |all| all.iter().map(|x| x.mul(&factor, precision)).collect())
    });
    let period = |j: usize, cycle: &Vec<i64>| {
        let terms = cycle.iter().zip(&integrals).filter(|&(&n, _)| n != 0);
        terms.fold(Ball::ZERO, |sum, (&n, edge)| {
            sum.add(&edge[j].mul(&Ball::from_i64(n), precision), precision)
        })
    };
    (0..genus).map(|j| homology.basis.iter().map(|cycle| period(j, cycle)).collect()).collect()
}

/// C times the integrals along an edge.
pub(super) fn by_chebyshev(
    curve: &Factored,
    ends: [usize; 2],
    rule: &Rule,
    count: usize,
    precision: Bits,
) -> Option<Vec<Ball>> {
    let [centre, half] = &centre_and_half(&curve.roots, ends);
    let reciprocal = |root: &Ball| half.div(&root.sub_lossless(centre), precision + 16);
    let moments = rule.moments(&curve.others(&ends).map(reciprocal).collect::<Vec<_>>(), count, precision)?;
    Some(shift_moments(moments, [centre, half], precision))
}

/// The same from both ends to the centre, where Y = h·C.
pub(super) fn by_rays(
    curve: &Factored,
    ends: [usize; 2],
    count: usize,
    precision: Bits,
) -> Option<Vec<Ball>> {
    let [_, half] = centre_and_half(&curve.roots, ends);
    let first = ray(curve, ends[0], &half, count, precision)?;
    let second = ray(curve, ends[1], &half.negated(), count, precision)?;
    Some(first.iter().zip(&second).map(|(x, y)| x.add(y, precision)).collect())
}
