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
        let diagonal: Vec<[OnceLock<Ball>; 2]> = vec![Default::default(); genus];
        let mut arguments: Vec<_> =
            Symmetric::positions(genus).map(|(j, k)| (&tau[(j, k)], (j == k).then_some(j))).collect();
        arguments.extend(vectors.iter().flat_map(|z| z.iter().map(|x| (x, None))));
        arguments[0].0.prepare_exp(precision);
        let time = EXPONENTIAL_COST * precision.product_nanoseconds();
        // The walk would find the halves on one thread, and above genus 1 it nearly always needs them.
        let is_eager = genus > 1 && runtime::would_share(time);
        let exponentials = |index: usize| match arguments[index] {
            (x, _) if x.is_zero() => [Ball::ONE, Ball::ONE],
            (x, None) if index < count => x.clone().scaled(-1).exp_pi_i_and_inverse(precision),
            (x, None) => x.exp_pi_i_and_inverse(precision),
            (x, Some(j)) => {
                let quarter = x.clone().scaled(-2).exp_pi_i(precision);
                if is_eager {
                    half_of(&diagonal[j], &quarter, j == 0, precision);
                }
                [quarter, Ball::PLANE]
            }
        };
        let mut entries = runtime::map(arguments.len(), time, exponentials);
        let phases = vectors.map(|_| Phases(entries.drain(count..count + genus).collect()));
        (Self { precision, entries, diagonal }, phases)
    }

    /// exp(πi·τ_jj/4).
    #[inline]
    pub(super) fn quarter(&self, j: usize) -> &Ball {
        &self.entries[Symmetric::offset(j, j)][0]
    }

    /// exp(πi·τ_jk/2), or its inverse.
    #[inline]
    pub(super) fn half(&self, j: usize, k: usize, inverse: bool) -> &Ball {
        match j == k {
            false => &self.entries[Symmetric::offset(j, k)][usize::from(inverse)],
            true => half_of(&self.diagonal[j], self.quarter(j), inverse, self.precision),
        }
    }
}

/// The square of `quarter` or its inverse, each found at most once.
#[inline]
fn half_of<'a>(cells: &'a [OnceLock<Ball>; 2], quarter: &Ball, inverse: bool, precision: Bits) -> &'a Ball {
    let half = cells[0].get_or_init(|| quarter.square(precision));
    if inverse { cells[1].get_or_init(|| half.inverse(precision)) } else { half }
}
