//! Discs that hold the roots.

use crate::ball::polynomial::{evaluate, product};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::kernel::runtime;

/// f(z) over the leading coefficient and the differences from z to all the `others` but number j. If those are the other
/// roots, then z less this is root j.
fn correction(f: &[Ball], z: &Ball, (others, j): (&[Ball], usize), [fine, coarse]: [Bits; 2]) -> Ball {
    runtime::checkpoint();
    let differences =
        others.iter().enumerate().filter(|&(k, _)| k != j).map(|(_, other)| z.sub_lossless(other));
    evaluate(f, z, fine).div(&product(differences.chain(f.last().cloned()), coarse), coarse)
}

/// A disc about each of the d exact points, such that k discs that meet no others hold k roots of f.
///
/// The roots are the eigenvalues of diag(z) − W·(1, …, 1) for the corrections W, so this is Gershgorin's theorem.
pub fn inclusion_discs(f: &[Ball], points: &[Ball], precision: Bits) -> Vec<Ball> {
    let disc = |(j, z): (usize, &Ball)| {
        let (mut disc, correction) = (z.clone(), correction(f, z, (points, j), [precision, Bits(30)]));
        disc.widen(correction.abs_upper() * Upper::of(points.len() as f64), precision + 64);
        disc
    };
    points.iter().enumerate().map(disc).collect()
}

/// A bound under the distance from disc j to the others.
pub fn separation(discs: &[Ball], j: usize) -> Lower {
    let distances =
        (0..discs.len()).filter(|&k| k != j).map(|k| discs[j].sub_lossless(&discs[k]).abs_lower());
    distances.reduce(Lower::min).unwrap_or(discs[j].abs_lower().max(Lower::ONE))
}

/// The least number of bits by which a radius is under the separation of its disc. `None` if discs may meet.
pub fn sharpness(discs: &[Ball]) -> Option<i64> {
    let bits = |j: usize| {
        let separation = Some(separation(discs, j)).filter(|separation| !separation.is_zero())?;
        Some(separation.exponent() - discs[j].radius().exponent())
    };
    (0..discs.len()).try_fold(i64::MAX, |least, j| Some(least.min(bits(j)?)))
}

/// Narrows discs that each hold one root, from one [`sharpness`] to about another. Evaluating f costs `loss` bits.
pub fn refine(f: &[Ball], discs: &[Ball], [from, to]: [i64; 2], loss: u64) -> Vec<Ball> {
    // The sum over the other discs costs a step up to log₂ d bits.
    let half = to / 2 + 6;
    let discs = if from >= half || to < 32 { discs.to_vec() } else { refine(f, discs, [from, half], loss) };
    let (fine, coarse) = (Bits(to.max(0) as u64 + loss), Bits((to - from.max(half).min(to)) as u64 + 32));
    runtime::map(discs.len(), 2.0 * discs.len() as f64 * fine.product_nanoseconds(), |j| {
        let z = discs[j].clone().midpoint();
        if discs[j].is_exact() {
            return z;
        }
        let narrower = z.sub(&correction(f, &z, (&discs, j), [fine, coarse]), fine);
        if narrower.radius() < discs[j].radius() { narrower } else { discs[j].clone() }
    })
}

/// For discs that isolate the roots of a real polynomial, the number of the conjugate of root j, if they are narrow enough.
pub fn conjugate(discs: &[Ball], j: usize) -> Option<usize> {
    let mirror = discs[j].clone().conjugate();
    let mut met = (0..discs.len()).filter(|&k| mirror.sub_lossless(&discs[k]).may_vanish());
    met.next().filter(|_| met.next().is_none())
}

/// The sets of discs that may be connected.
pub(super) fn clusters(discs: &[Ball]) -> Vec<Vec<usize>> {
    let mut clusters: Vec<Vec<usize>> = Vec::new();
    for (j, disc) in discs.iter().enumerate() {
        let meets = |cluster: &Vec<usize>| cluster.iter().any(|&k| disc.sub_lossless(&discs[k]).may_vanish());
        let (met, apart): (Vec<_>, Vec<_>) = clusters.into_iter().partition(meets);
        clusters = apart;
        clusters.push(met.into_iter().flatten().chain([j]).collect());
    }
    clusters
}

/// Widens [`inclusion_discs`] so that each holds a root of its own, counted with multiplicity.
pub fn merge_clusters(discs: &[Ball]) -> Vec<Ball> {
    let mut merged = discs.to_vec();
    for cluster in clusters(discs).iter().filter(|cluster| cluster.len() > 1) {
        for &j in cluster {
            let centre = discs[j].clone().midpoint();
            let reach = cluster.iter().map(|&k| discs[k].sub_lossless(&centre).abs_upper());
            merged[j].widen(reach.fold(Upper::ZERO, Upper::max), Bits(1));
        }
    }
    merged
}

/// Orders by the real part, and by the imaginary part where the balls cannot tell the real parts apart.
pub fn sort<T>(items: &mut [T], ball: impl Fn(&T) -> &Ball) {
    // The relation need not be transitive, which the standard sorts may punish with a panic.
    for end in 1..items.len() {
        for j in (0..end).rev() {
            let gap = ball(&items[j]).sub_lossless(ball(&items[j + 1]));
            if !gap.has_positive_part(0) && (gap.has_negative_part(0) || !gap.has_positive_part(1)) {
                break;
            }
            items.swap(j, j + 1);
        }
    }
}
