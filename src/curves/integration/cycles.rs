//! The integrals over the cycles of the basis.

use super::carlson::elliptic_edge;
use super::chebyshev::{Rule, Symmetry};
use super::{ray, shift_moments};
use crate::ball::matrix::Matrix;
use crate::ball::{Ball, Bits, roots};
use crate::curves::branch_points::Factored;
use crate::curves::homology::Homology;
use crate::curves::tree::centre_and_half;
use crate::kernel::runtime;

/// The g by 2g matrix (A B). On a real curve, conjugate edges share their work.
pub fn period_matrix(curve: &Factored, is_real: bool, homology: &Homology, precision: Bits) -> Matrix {
    let (edges, genus) = (&homology.edges, homology.edges.len() / 2);
    let conjugate = |root: usize| is_real.then(|| roots::conjugate(&curve.roots, root)).flatten();
    let mirrors: Vec<_> =
        edges.iter().map(|edge| Some([conjugate(edge.ends[0])?, conjugate(edge.ends[1])?])).collect();
    let twin = |j: usize| {
        mirrors[j].and_then(|[a, b]| edges[..j].iter().position(|x| x.ends == [a, b] || x.ends == [b, a]))
    };
    let own: Vec<_> = (0..edges.len()).filter(|&j| twin(j).is_none()).collect();
    // An edge takes about one pair of nodes for every eight bits.
    let time = (precision.0 / 8) as f64 * (2 * genus + 10) as f64 * precision.product_nanoseconds();
    let found = runtime::map(own.len(), time, |n| {
        let ends = edges[own[n]].ends;
        let symmetry = match mirrors[own[n]] {
            Some(mirror) if mirror == ends => Symmetry::Real,
            Some([a, b]) if [b, a] == ends => Symmetry::Reversed,
            _ => Symmetry::None,
        };
        let rule = Rule::new(&curve.roots, ends, genus, precision);
        let by_rule = rule.and_then(|rule| by_chebyshev(curve, (ends, symmetry), &rule, genus, precision));
        by_rule.or_else(|| by_rays(curve, ends, genus, precision)).unwrap_or(vec![Ball::PLANE; genus])
    });
    let along_edge = |j: usize| {
        let (found, is_twin) =
            (&found[own.partition_point(|&k| k < twin(j).unwrap_or(j))], twin(j).is_some());
        found.iter().map(|x| if is_twin { x.clone().conjugate() } else { x.clone() }).collect()
    };
    over_basis(curve, homology, (0..edges.len()).map(along_edge).collect(), precision)
}

/// The same in genus 1, in closed form.
pub fn elliptic_periods(curve: &Factored, homology: &Homology, precision: Bits) -> Matrix {
    let integrals = runtime::map(2, 50.0 * precision.product_nanoseconds(), |j| {
        vec![elliptic_edge(curve, homology.edges[j].ends, precision).unwrap_or(Ball::PLANE)]
    });
    over_basis(curve, homology, integrals, precision)
}

/// The periods, from C times the integrals along each edge.
fn over_basis(curve: &Factored, homology: &Homology, mut integrals: Matrix, precision: Bits) -> Matrix {
    for (edge, integrals) in homology.edges.iter().zip(&mut integrals) {
        let [centre, _] = centre_and_half(&curve.roots, edge.ends);
        let factor = edge.sheet(curve, &centre, precision).inverse(precision).scaled(1);
        integrals.iter_mut().for_each(|integral| integral.mul_assign(&factor, precision));
    }
    let period = |j: usize, cycle: &Vec<i64>| {
        let terms = cycle.iter().zip(&integrals).filter(|&(&n, _)| n != 0);
        terms.fold(Ball::ZERO, |sum, (&n, edge)| {
            sum.add(&edge[j].mul(&Ball::from_i64(n), precision), precision)
        })
    };
    (0..integrals.len() / 2).map(|j| homology.basis.iter().map(|cycle| period(j, cycle)).collect()).collect()
}

/// C times the integrals along an edge. They do not depend on its direction.
pub(super) fn by_chebyshev(
    curve: &Factored,
    (ends, symmetry): ([usize; 2], Symmetry),
    rule: &Rule,
    count: usize,
    precision: Bits,
) -> Option<Vec<Ball>> {
    let [centre, half] = &centre_and_half(&curve.roots, ends);
    let reciprocal = |root: &Ball| half.div(&root.sub_lossless(centre), precision + 16);
    let moments =
        rule.moments(&curve.others(&ends).map(reciprocal).collect::<Vec<_>>(), symmetry, count, precision)?;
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
