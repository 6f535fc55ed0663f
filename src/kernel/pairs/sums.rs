//! Exact sums of the terms of rows.

use super::digits::{DIGIT_BITS, on_vectors};
use super::row::{Errors, Row, Summation};
use smallvec::SmallVec;

/// A step adds under 1.01·2^48 to a word, and a row has under 256 of them. Carrying after this many leaves 64 bits enough for
/// any signed sum of both halves of [`Sums::MAX_COMBINED`] sums: 2^8·2^53 + 2.02·2^48·(2^13 + 256) < 2^63.
const STEPS_BETWEEN_CARRIES: usize = 1 << 13;
const LARGEST_CARRIED: u64 = 1 << 53;

/// Pairs of Gaussian integers, each as digits in base 2^48 that need no carry for a long time.
pub struct Sums {
    words: SmallVec<[[i64; 4]; 16]>,
    len: usize,
    steps: usize,
}

impl Sums {
    /// The most sums whose digits may be added together in 64 bits.
    pub const MAX_COMBINED: usize = 1 << 7;

    /// So many pairs of zeros, for terms of up to `len` digits.
    #[inline]
    pub fn new(count: usize, len: usize) -> Self {
        Self { words: SmallVec::from_elem([0; 4], count * len), len, steps: 0 }
    }

    /// Adds the terms of a row to these four sums in turn, and returns how far the totals are from the true ones.
    /// `None` means that the row is outside its limits, or that a sum is too long, and leaves the sums useless.
    #[inline]
    pub fn add(&mut self, row: Row, [a, b, c, d]: [usize; 4]) -> Option<Errors> {
        let (starts, max_digits) = ([a * self.len, b * self.len, c * self.len, d * self.len], self.len);
        let (steps, errors) = on_vectors(Summation { row, words: &mut self.words, starts, max_digits })?;
        self.steps += steps;
        (self.steps < STEPS_BETWEEN_CARRIES || self.carry()).then_some(errors)
    }

    /// Returns whether the top digits are still small enough.
    #[cold]
    fn carry(&mut self) -> bool {
        self.steps = 0;
        self.words.chunks_mut(self.len).all(|sum| {
            for (k, lane) in (1..sum.len()).flat_map(|k| (0..4).map(move |lane| (k, lane))) {
                sum[k][lane] += sum[k - 1][lane] >> DIGIT_BITS;
                sum[k - 1][lane] &= (1 << DIGIT_BITS) - 1;
            }
            sum[sum.len() - 1].iter().all(|word| word.unsigned_abs() <= LARGEST_CARRIED)
        })
    }

    /// The digits of a sum, the lowest first. Each has the real and the imaginary part of the first half, and then of the second.
    #[inline]
    pub fn digits(&self, sum: usize) -> &[[i64; 4]] {
        &self.words[sum * self.len..][..self.len]
    }
}
