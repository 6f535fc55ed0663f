//! Irrational constants in (0, 1), kept between calls.
//!
//! What is kept are the true leading limbs of each constant, so what a caller reads does not depend on how many
//! were computed, or when. Nobody waits for a lock: a caller that cannot have it does without the cache.

use crate::ball::{Ball, Bits};
use crate::kernel::limbs::{Limb, extract};
use std::sync::{Arc, RwLock};

/// One cache keeps at most this many limbs (128 MiB).
const MAX_KEPT_LIMBS: usize = 1 << 24;

/// A lock is held only to copy or swap a pointer, so a few attempts nearly always get it.
const ATTEMPTS: usize = 200;

pub struct Fractions {
    len: usize,
    rows: Vec<Box<[Limb]>>,
}

impl Fractions {
    /// The first `len` limbs of a constant.
    #[inline]
    pub fn leading(&self, row: usize, len: usize) -> &[Limb] {
        &self.rows[row][self.len - len..]
    }
}

pub struct Cache<T>(RwLock<Option<Arc<T>>>);

impl<T> Cache<T> {
    pub const fn new() -> Self {
        Self(RwLock::new(None))
    }

    #[inline]
    pub fn kept(&self) -> Option<Arc<T>> {
        (0..ATTEMPTS).find_map(|_| self.0.try_read().ok()).and_then(|kept| kept.clone())
    }

    pub fn keep(&self, value: T) -> Arc<T> {
        let value = Arc::new(value);
        self.replace(Some(value.clone()));
        value
    }

    pub fn free(&self) {
        self.replace(None);
    }

    fn replace(&self, mut value: Option<Arc<T>>) {
        if let Some(mut kept) = (0..ATTEMPTS).find_map(|_| self.0.try_write().ok()) {
            std::mem::swap(&mut *kept, &mut value);
        }
    }
}

impl Cache<Fractions> {
    /// Whether this many constants stay, once `len` limbs of them are asked for.
    pub fn keeps(len: usize, count: usize) -> bool {
        with_margin(len) * count <= MAX_KEPT_LIMBS
    }

    /// At least `len` limbs of the constants that `compute` encloses to within about 2^-bits.
    pub fn get<I: IntoIterator<Item = Ball>>(
        &self,
        len: usize,
        compute: impl Fn(u64) -> I,
    ) -> Arc<Fractions> {
        if let Some(kept) = self.kept().filter(|kept| kept.len >= len) {
            return kept;
        }
        let (wanted, len, mut guard_bits) = (len, with_margin(len), 64);
        let fractions = loop {
            let balls = compute(64 * len as u64 + guard_bits).into_iter();
            match balls.map(|ball| certain_limbs(&ball, len)).collect() {
                Some(rows) => break Fractions { len, rows },
                None => guard_bits *= 4,
            }
        };
        if Self::keeps(wanted, fractions.rows.len()) { self.keep(fractions) } else { Arc::new(fractions) }
    }
}

/// The margin serves the slightly longer requests that tend to follow.
fn with_margin(len: usize) -> usize {
    len + len / 64 + 4
}

/// The `len` limbs under the point, if they are the same for both ends of a ball about a positive number.
fn certain_limbs(ball: &Ball, len: usize) -> Option<Box<[Limb]>> {
    assert!(ball.is_finite());
    let margin = Ball::ONE.scaled(ball.radius().exponent() + 1);
    let [low, high] = [margin.clone().negated(), margin].map(|margin| {
        let end = ball.clone().midpoint().add(&margin, Bits::of_limbs(ball.len() + 4));
        let mut limbs = vec![0; len].into_boxed_slice();
        extract(&mut limbs, end.limbs.parts()[0], -64 * len as i64 - end.unit());
        (end.is_exact() && !end.negative[0]).then_some(limbs)
    });
    low.filter(|low| Some(low) == high.as_ref())
}
