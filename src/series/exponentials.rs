//! The few exponentials of which every term is a product.

use crate::ball::{Ball, Bits, Symmetric};
use crate::kernel::runtime;
use std::sync::OnceLock;

/// An exponential costs about this many products.
pub const EXPONENTIAL_COST: f64 = 25.0;

/// exp(πi·z_j) and its inverse, for each j.
#[derive(Clone)]
pub struct Phases(pub(super) Vec<[Ball; 2]>);

impl Phases {
    /// The phases of the sum of the two vectors.
    pub fn times(&self, other: &Self, precision: Bits) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(x, y)| [0, 1].map(|j| x[j].mul(&y[j], precision))).collect())
    }
}

/// The exponentials of τ.
pub struct Nomes {
    precision: Bits,
    /// exp(πi·τ_jj/4) on the diagonal, and exp(πi·τ_jk/2) with its inverse off it.
    entries: Vec<[Ball; 2]>,
    /// exp(πi·τ_jj/2) and its inverse, which few sums need. The walk finds them before it shares any work, so no
    /// thread waits for one.
    diagonal: Vec<[OnceLock<Ball>; 2]>,
}

impl Nomes {
    /// The exponentials of τ and of each vector, computed side by side.
    pub fn new<const N: usize>(
        tau: &Symmetric,
        vectors: [&[Ball]; N],
        precision: Bits,
    ) -> (Self, [Phases; N]) {
        let (genus, count) = (tau.size(), tau.entries().len());
        let mut arguments: Vec<_> =
            Symmetric::positions(genus).map(|(j, k)| (&tau[(j, k)], 1 + i64::from(j == k))).collect();
        arguments.extend(vectors.iter().flat_map(|z| z.iter().map(|x| (x, 0))));
        arguments[0].0.prepare_exp(precision);
        let mut entries =
            runtime::map(arguments.len(), EXPONENTIAL_COST * precision.product_nanoseconds(), |j| {
                match arguments[j] {
                    (x, _) if x.is_zero() => [Ball::ONE, Ball::ONE],
                    (x, 2) => [x.clone().scaled(-2).exp_pi_i(precision), Ball::PLANE],
                    (x, shift) => x.clone().scaled(-shift).exp_pi_i_and_inverse(precision),
                }
            });
        let phases = vectors.map(|_| Phases(entries.drain(count..count + genus).collect()));
        let nomes = Self { precision, entries, diagonal: vec![Default::default(); genus] };
        if genus > 1 && runtime::would_share(precision.product_nanoseconds()) {
            runtime::map(genus, precision.product_nanoseconds(), |j| nomes.half(j, j, j == 0));
        }
        (nomes, phases)
    }

    /// exp(πi·τ_jj/4).
    #[inline]
    pub(super) fn quarter(&self, j: usize) -> &Ball {
        &self.entries[Symmetric::offset(j, j)][0]
    }

    /// exp(πi·τ_jk/2), or its inverse.
    #[inline]
    pub(super) fn half(&self, j: usize, k: usize, inverse: bool) -> &Ball {
        match (j == k, inverse) {
            (false, _) => &self.entries[Symmetric::offset(j, k)][usize::from(inverse)],
            (true, false) => self.diagonal[j][0].get_or_init(|| self.quarter(j).square(self.precision)),
            (true, true) => {
                self.diagonal[j][1].get_or_init(|| self.half(j, j, false).inverse(self.precision))
            }
        }
    }
}
