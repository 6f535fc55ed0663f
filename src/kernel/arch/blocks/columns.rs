//! The column sums of a product of blocks, as exact integers.

use super::arena::Arena;
use super::pairs::{Accumulator, Block, LOW_MAGIC, sum_pairs};
use std::arch::x86_64::*;
use std::mem::MaybeUninit;

/// Four signed columns in base 2^48.
pub type Columns = __m256i;

/// The lanes of `now` move up by two, and the top of `before` fills the gap.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn up_two(before: Columns, now: Columns) -> Columns {
    _mm256_permute2x128_si256::<0x21>(before, now)
}

/// Like [`up_two`], by one lane.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn up_one(before: Columns, now: Columns) -> Columns {
    _mm256_alignr_epi8::<8>(now, up_two(before, now))
}

/// A sum over the pairs of blocks p and q with one value of p + q, as [`sum_pairs`] returns it.
pub type Diagonal = [__m256i; 5];

/// The magic numbers alone.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn empty(accumulator: Accumulator) -> Diagonal {
    let low = _mm256_castpd_si256(_mm256_set1_pd(LOW_MAGIC));
    let high = _mm256_castpd_si256(_mm256_set1_pd(accumulator.high_magic));
    let both = _mm256_add_epi64(low, high);
    [low, both, both, both, high]
}

/// The sum of two diagonals, with the magic numbers counted once.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add(mut sum: Diagonal, other: Diagonal, accumulator: Accumulator) -> Diagonal {
    for r in 0..5 {
        sum[r] = _mm256_add_epi64(_mm256_sub_epi64(sum[r], empty(accumulator)[r]), other[r]);
    }
    sum
}

/// Like [`sum_pairs`], for any positive `count`.
///
/// # Safety
/// `count` must be positive, and the blocks must be readable.
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn diagonal(a: *const Block, b: *const Block, count: usize, accumulator: Accumulator) -> Diagonal {
    let mut done = count.min(accumulator.max_pairs);
    // SAFETY: each call takes at least one of the caller's pairs.
    unsafe {
        let mut sum = sum_pairs(a, b, done, accumulator);
        while done < count {
            let pairs = (count - done).min(accumulator.max_pairs);
            sum = add(sum, sum_pairs(a.add(done), b.sub(done), pairs, accumulator), accumulator);
            done += pairs;
        }
        sum
    }
}

/// Adds up consecutive diagonals, lowest first, into blocks of columns.
pub struct Merger {
    before: Diagonal,
    odd_before: __m256i,
    /// What the magic numbers add to each column.
    offset: __m256i,
}

impl Merger {
    /// `nothing` is the diagonal without any pairs.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn new(nothing: Diagonal) -> Self {
        let odd = _mm256_add_epi64(nothing[1], nothing[3]);
        let even = _mm256_add_epi64(_mm256_add_epi64(nothing[0], nothing[2]), nothing[4]);
        Self { before: nothing, odd_before: odd, offset: _mm256_add_epi64(even, odd) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn next(&mut self, now: Diagonal) -> Columns {
        let even = _mm256_add_epi64(_mm256_add_epi64(now[0], self.before[4]), up_two(self.before[2], now[2]));
        let odd = _mm256_add_epi64(now[1], up_two(self.before[3], now[3]));
        let sum = _mm256_add_epi64(_mm256_sub_epi64(even, self.offset), up_one(self.odd_before, odd));
        (self.before, self.odd_before) = (now, odd);
        sum
    }
}

/// Adds up the diagonals in `sums` into one more than as many blocks of columns.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn merge<'a>(
    arena: &mut Arena<'a>,
    mut sums: std::ops::Range<usize>,
    accumulator: Accumulator,
    diagonal: impl Fn(usize) -> Diagonal,
) -> &'a [Columns] {
    let mut merger = Merger::new(empty(accumulator));
    let mut columns = arena.writer(sums.len() + 1);
    // Merging a diagonal at once would wait for it, so they are gathered in batches.
    let mut batch = [MaybeUninit::uninit(); 16];
    while !sums.is_empty() {
        let batch = &mut batch[..sums.len().min(16)];
        for (slot, sum) in batch.iter_mut().zip(sums.start..) {
            slot.write(diagonal(sum));
        }
        // SAFETY: every slot was just written.
        columns.extend(batch.iter().map(|slot| merger.next(unsafe { slot.assume_init() })));
        sums.start += batch.len();
    }
    columns.push(merger.next(empty(accumulator)));
    columns.finish()
}

/// The blocks of columns from `skipped` on, for the pairs of blocks with p + q ≥ `skipped`. The digits may be
/// negative if `SIGNED`.
#[inline(never)]
#[target_feature(enable = "avx2,fma")]
pub fn product_columns<'a, const SIGNED: bool>(
    arena: &mut Arena<'a>,
    a: &[Block],
    b: &[Block],
    skipped: usize,
) -> &'a [Columns] {
    assert!(!a.is_empty() && !b.is_empty());
    let accumulator = if SIGNED { Accumulator::SIGNED } else { Accumulator::UNSIGNED };
    merge(arena, skipped..a.len() + b.len() - 1, accumulator, |sum| {
        let q = sum.min(b.len() - 1);
        let count = (q + 1).min(a.len() - (sum - q));
        // SAFETY: sum − q indexes `a`, so `count` is positive, and it keeps both indices within their slices.
        unsafe { diagonal(a.as_ptr().add(sum - q), b.as_ptr().add(q), count, accumulator) }
    })
}

/// Like [`product_columns`] for a square without signs, with each pair of different blocks multiplied once.
#[inline(never)]
#[target_feature(enable = "avx2,fma")]
pub fn square_columns<'a>(arena: &mut Arena<'a>, a: &[Block], skipped: usize) -> &'a [Columns] {
    assert!(!a.is_empty());
    let accumulator = Accumulator::UNSIGNED;
    merge(arena, skipped..2 * a.len() - 1, accumulator, |sum| {
        let q = sum.min(a.len() - 1);
        let (a, count) = (a.as_ptr(), 2 * q + 1 - sum);
        let mut total = empty(accumulator);
        if count > 1 {
            // SAFETY: the blocks from sum − q to q lie within `a`, and there are `count` of them.
            let half = unsafe { diagonal(a.add(sum - q), a.add(q), count / 2, accumulator) };
            total = add(half, half, accumulator);
        }
        if count % 2 == 1 {
            // SAFETY: it is the middle one of those blocks.
            total =
                add(total, unsafe { sum_pairs(a.add(sum / 2), a.add(sum / 2), 1, accumulator) }, accumulator);
        }
        total
    })
}
