//! The integrals of u^j/√((1 − u²)·Q(u)) from −1 to 1, for Q = ∏(1 − s·u), by the Gauss–Chebyshev rule.
//!
//! If a function is at most M on the ellipse with foci ±1 whose half axes add up to r, then N nodes miss its integral by at
//! most 2πM/(r^(2N) − 1).

use crate::ball::constants::pi;
use crate::ball::polynomial::{evaluate, with_reciprocal_roots};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::kernel::runtime;
use std::f64::consts::TAU;

/// Under this r − 1, a path in pieces takes less time.
const NARROWEST: f64 = 1.0 / 24.0;
/// The ellipse of the bound stays this fraction of r − 1 inside the nearest root.
const MARGIN: f64 = 1.0 / 64.0;

/// For a root, its distance |u| from the centre, and the major half axis of the ellipse through it.
struct Singularity {
    distance: Upper,
    axis: Lower,
}

impl Singularity {
    /// r − 1 for its ellipse: with e = axis − 1, that is e + √(e·(e + 2)).
    fn gap(&self) -> Lower {
        let excess = self.axis - Upper::ONE;
        excess + (excess * (excess + Lower::of(2.0))).sqrt()
    }
}

fn singularities(roots: &[Ball], ends: [usize; 2]) -> impl Iterator<Item = Singularity> {
    let length = roots[ends[1]].sub_lossless(&roots[ends[0]]);
    (0..roots.len()).filter(move |k| !ends.contains(k)).map(move |k| {
        let [to_a, to_b] = ends.map(|end| roots[k].sub_lossless(&roots[end]));
        Singularity {
            distance: to_a.add_lossless(&to_b).abs_upper() / length.abs_lower(),
            axis: (to_a.abs_lower() + to_b.abs_lower()) / length.abs_upper(),
        }
    })
}

/// A bound under r − 1 for the largest ellipse about a segment that holds no other root.
pub fn ellipse_gap(roots: &[Ball], ends: [usize; 2]) -> Lower {
    singularities(roots, ends).map(|root| root.gap()).reduce(Lower::min).unwrap_or(Lower::ONE)
}

/// What the conjugate of Q(u) is known to be, for real u.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    None,
    /// Q(u), on an edge between two real roots of a real polynomial.
    Real,
    /// Q(−u), on an edge between two conjugate roots.
    Reversed,
}

pub struct Rule {
    /// Half the number of nodes.
    pairs: usize,
    /// The bound on the error of every moment.
    error: Upper,
    /// The bits that cancel in Q and in the sums.
    guard: u64,
}

impl Rule {
    /// The rule for `count` moments on a segment. `None` if another root is too close to it.
    pub fn new(roots: &[Ball], ends: [usize; 2], count: usize, precision: Bits) -> Option<Self> {
        let singularities: Vec<_> = singularities(roots, ends).collect();
        let gap = singularities.iter().map(Singularity::gap).reduce(Lower::min)?;
        if gap < Lower::of(NARROWEST) {
            return None;
        }
        let r = Lower::ONE + gap * Lower::of(1.0 - MARGIN);
        let axis = (Upper::new(r.mantissa(), r.exponent()) + Upper::ONE / r).scaled(-1);
        // On that ellipse |u| ≤ axis, and |1 − u/v| ≥ (the axis of v − axis)/|v|.
        let reciprocal_of_q = singularities
            .iter()
            .fold(Upper::ONE, |product, root| product * root.distance / (root.axis - axis));
        let bound = Upper::of(TAU + 1e-9) * reciprocal_of_q.sqrt() * axis.pow(count as u64 - 1);
        if !bound.is_finite() {
            return None;
        }
        let guard: f64 = singularities.iter().map(|root| 2.0 / root.distance.to_f64()).sum();
        // A power of r spreads the error of the rough logarithm.
        let bits_per_pair = r.pow(4096).log2() / 1024.0;
        let for_accuracy = (precision.0 as f64 + guard / 2.0 + bound.log2() + 1.0) / bits_per_pair;
        // From one node to the next, √Q turns by at most π/N·Σ 1/(r − 1) over the roots. This keeps that under π/3.
        let for_signs = singularities.iter().map(|root| Upper::of(1.5) / root.gap()).sum::<Upper>().to_f64();
        let pairs = for_accuracy.max(for_signs) as usize + 1;
        let error = bound / (r.pow(4 * pairs as u64) - Upper::ONE);
        Some(Self { pairs, error, guard: guard as u64 + u64::from(pairs.ilog2()) })
    }

    /// The moments for j under `count`. `None` if the balls are too wide to follow the branch of √Q.
    pub fn moments(
        &self,
        reciprocals: &[Ball],
        symmetry: Symmetry,
        count: usize,
        precision: Bits,
    ) -> Option<Vec<Ball>> {
        let bits = precision + self.guard;
        // A part that is exactly 0 halves the cost of a long product.
        let project = |(n, q): (usize, Ball)| match symmetry {
            Symmetry::None => q,
            Symmetry::Reversed if n % 2 == 1 => q.im().rotated(1),
            _ => q.re(),
        };
        let q: Vec<_> =
            with_reciprocal_roots(reciprocals, bits).into_iter().enumerate().map(project).collect();
        let weight = Ball::ONE.over(2 * self.pairs as u64, bits);
        // The nodes are ±sin((2n + 1)π/2N), from the centre outwards.
        let mut phase = weight.clone().scaled(-1).exp_pi_i(bits);
        let (turn, mut sums) = (phase.square(bits), vec![Ball::ZERO; count]);
        let mut directions = [[1.0, 0.0]; 2];
        for pair in 0..self.pairs {
            runtime::advance(pair as f64 / self.pairs as f64);
            let u = phase.im();
            let square = u.square(bits);
            let [even, odd] = [0, 1].map(|parity| evaluate(q[parity..].iter().step_by(2), &square, bits));
            let odd = odd.mul(&u, bits);
            let right = continued_root(&even.add(&odd, bits), &mut directions[0], bits)?;
            let left = match symmetry {
                Symmetry::Reversed => right.clone().conjugate(),
                _ => continued_root(&even.sub(&odd, bits), &mut directions[1], bits)?,
            };
            let scale = project((0, right.mul(&left, bits))).inverse(bits);
            let mut terms = [left.add(&right, bits), left.sub(&right, bits).mul(&u, bits)];
            for (j, sum) in sums.iter_mut().enumerate() {
                terms[j % 2].mul_assign(if j < 2 { &scale } else { &square }, bits);
                sum.add_assign(&terms[j % 2], bits);
            }
            phase.mul_assign(&turn, bits);
        }
        let weight = weight.mul(&pi(bits), bits);
        for sum in &mut sums {
            sum.mul_assign(&weight, bits);
            sum.widen(self.error, bits);
        }
        Some(sums)
    }
}

/// The root at an acute angle to the previous one, whose direction it replaces. The true roots are under π/3 apart, and
/// with three good bits each midpoint is under 8° from its own.
fn continued_root(square: &Ball, direction: &mut [f64; 2], precision: Bits) -> Option<Ball> {
    let root = square.some_sqrt(precision).filter(|root| root.is_within(root.size() - 4))?;
    let [re, im] = root.estimate_scaled(-root.size());
    let is_opposite = re * direction[0] + im * direction[1] < 0.0;
    *direction = if is_opposite { [-re, -im] } else { [re, im] };
    Some(root.rotated(2 * u32::from(is_opposite)))
}
