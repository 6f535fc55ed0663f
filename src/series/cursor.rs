//! A position in the walk over the lattice, in balls.

use super::exponentials::Nomes;
use super::walk::Position;
use crate::ball::{Ball, Bits};
use crate::kernel::runtime;
use crate::siegel::MAX_GENUS;

/// A lattice point, its term, and the ratios to the terms of its neighbours.
#[derive(Default)]
pub struct Cursor {
    pub m: [i32; MAX_GENUS],
    pub term: Ball,
    /// Entry 2j is for the step up on axis j, and entry 2j + 1 for the step down.
    pub ratios: Vec<Ball>,
    /// One bit for each ratio that is still needed and kept up to date.
    pub live: u64,
    /// Enough for every term that is still to be reached from here.
    pub precision: Bits,
}

impl Cursor {
    pub fn step(&mut self, axis: usize, down: bool, nomes: &Nomes) {
        let (forward, precision, live) = (2 * axis + usize::from(down), self.precision, self.live);
        let factor = |j: usize| nomes.half(j / 2, axis, (j % 2 == 1) != down);
        self.m[axis] += if down { -1 } else { 1 };
        if live != 0 && runtime::would_share(2.0 * precision.product_nanoseconds()) {
            let moving = (0..self.ratios.len()).filter(|j| live >> j & 1 == 1);
            let mut pairs = vec![(&self.term, &self.ratios[forward])];
            pairs.extend(moving.clone().map(|j| (&self.ratios[j], factor(j))));
            let mut products = runtime::map(pairs.len(), precision.product_nanoseconds(), |j| {
                pairs[j].0.mul(pairs[j].1, precision)
            });
            self.term = products.remove(0);
            return moving.zip(products).for_each(|(j, product)| self.ratios[j] = product);
        }
        self.term.mul_assign(&self.ratios[forward], precision);
        for (j, ratio) in self.ratios.iter_mut().enumerate().filter(|(j, _)| live >> j & 1 == 1) {
            ratio.mul_assign(factor(j), precision);
        }
    }

    /// A copy that knows only the ratios of axis 0.
    pub fn on_first_axis(&self) -> Self {
        Self { term: self.term.clone(), ratios: self.ratios[..2].to_vec(), live: self.live & 3, ..*self }
    }
}

impl Position for Cursor {
    #[inline]
    fn at(&self, axis: usize) -> i64 {
        self.m[axis].into()
    }

    fn fork(&mut self, source: &Self, axis: usize, down: bool) {
        (self.m, self.live) = (source.m, ((1 << (2 * axis)) - 1) | 1 << (2 * axis + usize::from(down)));
        self.term.clone_from(&source.term);
        self.ratios.resize(2 * axis + 2, Ball::ZERO);
        self.ratios.clone_from_slice(&source.ratios[..2 * axis + 2]);
    }
}
