//! Small symmetric matrices of balls.

use super::Ball;
use std::ops::{Index, IndexMut};

/// A symmetric matrix. Entries (j, k) and (k, j) are one and the same ball.
#[derive(Clone, Debug)]
pub struct Symmetric {
    size: usize,
    /// The lower triangle, row by row.
    entries: Vec<Ball>,
}

impl Symmetric {
    /// Calls `entry(j, k)` for k ≤ j.
    #[inline]
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> Ball) -> Self {
        let mut entries = Vec::with_capacity(size * (size + 1) / 2);
        for j in 0..size {
            (0..j + 1).for_each(|k| entries.push(entry(j, k)));
        }
        Self { size, entries }
    }

    #[inline]
    pub fn zero(size: usize) -> Self {
        Self { size, entries: Ball::zeros(Self::offset(size, 0)) }
    }

    /// The pairs (j, k) with k ≤ j, in the order of [`Self::entries`].
    #[inline]
    pub fn positions(size: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..size).flat_map(|j| (0..=j).map(move |k| (j, k)))
    }

    /// Where entry (j, k) stands in [`Self::entries`].
    #[inline]
    pub fn offset(j: usize, k: usize) -> usize {
        j.max(k) * (j.max(k) + 1) / 2 + j.min(k)
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn entries(&self) -> &[Ball] {
        &self.entries
    }

    pub fn map(&self, change: impl FnMut(&Ball) -> Ball) -> Self {
        Self { size: self.size, entries: self.entries.iter().map(change).collect() }
    }

    /// Exchanges rows j and k, and columns j and k.
    pub fn swap(&mut self, j: usize, k: usize) {
        self.entries.swap(Self::offset(j, j), Self::offset(k, k));
        for l in (0..self.size).filter(|&l| l != j && l != k) {
            self.entries.swap(Self::offset(j, l), Self::offset(k, l));
        }
    }
}

impl Index<(usize, usize)> for Symmetric {
    type Output = Ball;

    #[inline]
    fn index(&self, (j, k): (usize, usize)) -> &Ball {
        &self.entries[Self::offset(j, k)]
    }
}

impl IndexMut<(usize, usize)> for Symmetric {
    #[inline]
    fn index_mut(&mut self, (j, k): (usize, usize)) -> &mut Ball {
        &mut self.entries[Self::offset(j, k)]
    }
}
