//! The reduced point τ′ = (Aτ + B)(Cτ + D)⁻¹, as a fraction whose terms are exact if τ is.

use crate::ball::{Ball, Bits, Lower, Symmetric};
use crate::error::Result;
use crate::forms::Request;
use crate::forms::arithmetic::inverse_power_bound;
use crate::siegel::{Characteristic, Isometry, Selection, Step, Transformation, symplectic_matrix};
use std::ops::ControlFlow;

/// The indices of the odd characteristics.
pub const ODD: [usize; 6] = [5, 7, 10, 11, 13, 14];

/// The element of Sp(4, ℤ) that reduces the centre of τ.
pub struct Reduction {
    rows: Vec<Vec<Ball>>,
    inverts: bool,
    /// For each characteristic at τ, its image at τ′, and the eighths of a turn in its factor.
    pub characteristics: Vec<(Characteristic, u32)>,
}

impl Reduction {
    pub fn new(request: &Request) -> Result<Self> {
        let steps = request.reduction()?;
        Ok(Self {
            rows: symplectic_matrix(2, &steps)
                .iter()
                .map(|row| row.iter().map(Ball::from_integer).collect())
                .collect(),
            inverts: steps.iter().any(|step| matches!(step, Step::Invert)),
            characteristics: Transformation::characteristics(2, &steps, Selection::All),
        })
    }
}

/// Whether the character of χ₅ is −1 for the steps with this table. It is the sign of their permutation of the odd
/// characteristics.
pub fn is_odd(characteristics: &[(Characteristic, u32)]) -> bool {
    let images = ODD.map(|k| characteristics[k].0.index(2));
    (0..6).flat_map(|j| (0..j).filter(move |&k| images[k] > images[j])).count() % 2 == 1
}

pub struct Frame {
    /// det(Cτ + D).
    pub determinant: Ball,
    /// The adjugate of Cτ + D.
    pub adjugate: [[Ball; 2]; 2],
    /// τ′ times the determinant.
    numerators: Symmetric,
    /// τ′. Its off-diagonal entry keeps its relative accuracy, however small it is.
    pub tau: Symmetric,
}

impl Frame {
    /// τ′ gets `precision` bits after the point, and those that a small τ′₁₂ costs.
    pub fn new(tau: &Symmetric, reduction: &Reduction, precision: Bits) -> Self {
        let dot = |[a, b]: [&Ball; 2], [x, y]: [&Ball; 2]| {
            a.mul(x, Bits::EXACT).add_lossless(&b.mul(y, Bits::EXACT))
        };
        let entry = |j: usize, k: usize| {
            let row = &reduction.rows[j];
            dot([&row[0], &row[1]], [&tau[(0, k)], &tau[(1, k)]]).add_lossless(&row[2 + k])
        };
        let adjugate = [[entry(3, 1), entry(2, 1).negated()], [entry(3, 0).negated(), entry(2, 0)]];
        let times_adjugate =
            |j, k: usize| dot([&entry(j, 0), &entry(j, 1)], [&adjugate[0][k], &adjugate[1][k]]);
        let (determinant, numerators) = (times_adjugate(2, 0), Symmetric::from_fn(2, times_adjugate));
        let span = |x: &Ball| x.size() - determinant.size();
        let large = numerators.entries().iter().map(span).fold(0, i64::max).min(1 << 26) as u64;
        let small = (-span(&numerators[(0, 1)])).clamp(0, precision.0 as i64) as u64;
        // Without an inversion, the determinant is ±1.
        let tau = numerators.map(|x| match reduction.inverts {
            true => x.div(&determinant, precision + 32 + large + small),
            false => x.mul(&determinant, Bits::EXACT),
        });
        Self { determinant, adjugate, numerators, tau }
    }

    /// x/det(Cτ + D)^weight, which turns a form at τ′ into the form at τ.
    pub fn weighted(&self, x: &Ball, weight: u64, precision: Bits) -> Ball {
        x.div(&self.determinant.pow(weight, precision), precision)
    }

    pub fn scale(&self, weight: u64) -> Lower {
        inverse_power_bound(&self.determinant, weight)
    }

    /// A bound under |q₁^a·q₃^b/q₂|, where q₁, q₂, q₃ = exp(2πi·τ′₁₁), exp(2πi·τ′₁₂), exp(2πi·τ′₂₂).
    pub fn monomial(&self, a: i64, b: i64) -> Lower {
        let term = |n: i64, entry| self.tau[entry].im().mul(&Ball::from_i64(2 * n), Bits(100));
        let height = term(a, (0, 0)).add(&term(b, (1, 1)), Bits(100)).add(&term(-1, (0, 1)), Bits(100));
        height.rotated(1).exp_pi_i(Bits(30)).abs_lower()
    }

    /// Whether τ′ is proved diagonal. In the fundamental domain, χ₁₀ vanishes only there.
    pub fn is_diagonal(&self) -> bool {
        self.numerators[(0, 1)].is_zero()
    }

    /// Whether τ′ is proved to be fixed, up to a shift, by a reflection in GL(2, ℤ). Forms of odd weight vanish there.
    pub fn has_reflection(&self) -> bool {
        let (first, second) = (&self.numerators[(0, 0)], &self.numerators[(1, 1)]);
        let twice = &self.numerators[(0, 1)].clone().scaled(1);
        let negated = &twice.clone().negated();
        let pairs = [
            (first, second),
            (twice, &Ball::ZERO),
            (twice, first),
            (twice, second),
            (negated, first),
            (negated, second),
        ];
        pairs.iter().any(|(x, y)| x.sub_lossless(y).integer_quotient(&self.determinant).is_some())
    }
}

/// The parts of the outputs that some mirror of τ shows to vanish, as `vanishing` tells from it and its table. The
/// conjugate of a function with real Fourier coefficients is its value at −τ̄.
pub fn vanishing_by_mirrors(
    tau: &Symmetric,
    vanishing: impl Fn(&Isometry, &[(Characteristic, u32)]) -> Vec<[bool; 2]>,
) -> Vec<[bool; 2]> {
    let mut all = Vec::new();
    // Reversing both axes changes nothing.
    Isometry::search(
        tau,
        true,
        |j, axis| j > 0 || !axis.reversed,
        |mirror| {
            let found =
                vanishing(mirror, &Transformation::characteristics(2, &mirror.steps(), Selection::All));
            all.resize(found.len(), [false; 2]);
            all.iter_mut().zip(found).for_each(|(all, [re, im])| *all = [all[0] | re, all[1] | im]);
            ControlFlow::Continue(())
        },
    );
    all
}
