//! A row of a theta series, in both directions from its largest term.
//!
//! The ratio of neighbouring terms changes by a constant factor, so a step is two products. The terms are in fixed point,
//! and all products lose a digit whenever the terms do. Bounds in doubles follow them as in ball arithmetic.

use super::digits::{
    BASE, CUT, DIGIT_BITS, MAX_DIGITS, SHORT_DIGITS, TINY, TO_INTEGER, by_length, gather, settle, ulp,
};
use super::fixed::{Bounds, Fixed};
use super::float::Pair;
use super::product::{self, left, right, rounding};
use crate::kernel::arch::{Job, Lanes};

/// The sum ends before a term of this many units.
const NEGLIGIBLE: f64 = 16.0;

/// The terms t·x^k·ρ^(k(k − 1)/2), for k ≥ 0 with the first x, and for k ≥ 1 with the second.
/// The sum needs |x| ≤ 1.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// The first number of this pair is t.
    pub term: &'a Pair,
    /// x.
    pub ratios: &'a Pair,
    /// ρ.
    pub bend: &'a Fixed,
    /// The terms count units of 2 to this power.
    pub unit: i64,
}

/// Bounds in units, for even k and for odd k, and then for each half.
pub type Errors = [[f64; 2]; 2];

/// Adds the terms of a row to four integers, by k modulo 4. Gives the number of steps and the errors.
pub struct Summation<'a> {
    pub row: Row<'a>,
    /// Digits of the integers, the lowest first.
    pub words: &'a mut [[i64; 4]],
    pub starts: [usize; 4],
    pub max_digits: usize,
}

struct State<'a, V> {
    words: &'a mut [[i64; 4]],
    starts: [usize; 4],
    k: usize,
    term: Bounds<V>,
    ratio: Bounds<V>,
    bend: Bounds<V>,
    /// The errors of the terms so far: of those with the parity of the last k, and of the others.
    errors: [V; 2],
}

impl<'a, V: Lanes> State<'a, V> {
    /// Writes t, x and ρ in fixed point, and adds the term of k = 0.
    #[inline(always)]
    fn new(job: Summation<'a>, [term, ratio, bend]: [&mut [V]; 3]) -> Option<Self> {
        let (Summation { row, words, starts, .. }, top) = (job, (DIGIT_BITS * term.len()) as i64);
        let mut state = Self {
            term: row.term.to_fixed(term, false, row.unit + top)?,
            ratio: row.ratios.to_fixed(ratio, true, 0)?,
            bend: row.bend.leading(bend)?,
            errors: [V::splat(0.0); 2],
            words,
            starts,
            k: 0,
        };
        if state.ratio.size.at_most(V::splat(1.001)).signs() != 15 {
            return None;
        }
        let first_half = f64::from_bits(u64::MAX);
        state.add(term, V::load(&[first_half, first_half, 0.0, 0.0]));
        Some(state)
    }

    /// Adding 1.5·2^52 rounds the last digit to an integer, and leaves each in the low bits of a double.
    #[inline(always)]
    fn add(&mut self, term: &[V], mask: V) {
        let sum = &mut self.words[self.starts[self.k % 4]..][..term.len()];
        for (word, digit) in sum.iter_mut().zip(term.iter().rev()) {
            let [a, b, c, d] = *word;
            let as_double = |word: i64| f64::from_bits(word as u64);
            let old = V::load(&[as_double(a), as_double(b), as_double(c), as_double(d)]);
            let integer =
                digit.add(V::splat(TO_INTEGER)).add_words(V::splat_word(TO_INTEGER.to_bits().wrapping_neg()));
            let [a, b, c, d] = old.add_words(integer.and(mask)).to_array();
            *word = [a.to_bits() as i64, b.to_bits() as i64, c.to_bits() as i64, d.to_bits() as i64];
        }
        self.errors = [self.errors[1].add(self.term.error.add(V::splat(CUT))), self.errors[0]];
    }

    /// A bound on the computed term.
    #[inline(always)]
    fn computed_size(&self, len: usize) -> V {
        self.term.size.add_product(self.term.error, V::splat(ulp(len)))
    }

    /// Follows the two products of a step, and adds the new term. A computed ratio is under 1.01.
    #[inline(always)]
    fn advance(&mut self, term: &[V]) {
        let (Self { term: old, ratio, bend, .. }, rounding) = (&*self, V::splat(rounding(term.len())));
        (self.term, self.ratio) = (
            Bounds {
                size: V::splat(TINY).add_product(old.size, ratio.size),
                error: rounding
                    .add_product(self.computed_size(term.len()), ratio.error)
                    .add_product(ratio.size, old.error),
            },
            Bounds {
                size: V::splat(TINY).add_product(ratio.size, bend.size),
                error: rounding.add_product(bend.error, V::splat(1.01)).add_product(bend.size, ratio.error),
            },
        );
        self.k += 1;
        self.add(term, V::splat_word(u64::MAX));
    }

    /// If the first digit of the term is 0, notes that it goes, and that x and ρ lose their last digits. The other digits
    /// are worth under 0.5001 of that one, which is an integer.
    #[inline(always)]
    fn drops_digit(&mut self, len: usize) -> bool {
        if len == 1 || self.computed_size(len).at_most(V::splat(0.49 / BASE)).signs() != 15 {
            return false;
        }
        self.term.size = self.term.size.times(BASE);
        self.ratio.error = V::splat(CUT).add_product(self.ratio.error, V::splat(1.0 / BASE));
        self.bend.error = V::splat(CUT).add_product(self.bend.error, V::splat(1.0 / BASE));
        true
    }

    /// Takes the steps in N digits. Gives the result if the terms that are left are negligible.
    #[inline(always)]
    fn short_steps<const N: usize>(
        &mut self,
        digits: &mut [[V; SHORT_DIGITS]; 3],
    ) -> Option<(usize, Errors)> {
        let [mut term, mut ratio, mut bend] = [[digits[0][0]; N]; 3];
        for k in 0..N {
            (term[k], ratio[k], bend[k]) = (digits[0][SHORT_DIGITS - N + k], digits[1][k], digits[2][k]);
        }
        while !self.drops_digit(N) {
            let next = self.term.size.mul(self.ratio.size);
            if next.at_most(V::splat(NEGLIGIBLE * ulp(N))).signs() == 15 {
                // From the next term on, the ratios are at most |x·ρ| < 0.501. The last factor covers the roundings of all bounds.
                let rest = V::splat(1.0).add_product(self.ratio.size, self.bend.size.times(2.01));
                let tail = next.times(1.0 / ulp(N)).mul(rest);
                let [last, other] = [
                    gather(self.errors[0].add(tail).times(1.001)),
                    gather(self.errors[1].add(tail).times(1.001)),
                ];
                return Some((
                    self.k + 1,
                    if self.k.is_multiple_of(2) { [last, other] } else { [other, last] },
                ));
            }
            (term, ratio) = (product::short(&ratio, &term), product::short(&ratio, &bend));
            settle(&mut term);
            settle(&mut ratio);
            self.advance(&term);
        }
        for k in 0..N {
            (digits[0][SHORT_DIGITS - N + k], digits[1][k]) = (term[k], ratio[k]);
        }
        None
    }

    /// Takes the steps until the term is short, and leaves the digits for [`Self::short_steps`].
    #[inline(always)]
    fn after_long_steps(
        job: Summation<'a>,
        mut len: usize,
        short: &mut [[V; SHORT_DIGITS]; 3],
    ) -> Option<Self> {
        // On the stack, these would slow the short rows down.
        let (mut digits, mut operands, end) =
            (vec![V::splat(0.0); 3 * len], vec![[V::splat(0.0); 2]; 3 * len], len);
        let ([term, ratio, bend], [ratios, terms, bends]) = (thirds(&mut digits), thirds(&mut operands));
        let mut state = Self::new(job, [term, ratio, bend])?;
        for k in 0..len {
            bends[k] = right(bend[k]);
        }
        while len > SHORT_DIGITS {
            if state.drops_digit(len) {
                len -= 1;
                continue;
            }
            let (term, ratio) = (&mut term[end - len..end], &mut ratio[..len]);
            for k in 0..len {
                (ratios[k], terms[k]) = (left(ratio[k]), right(term[k]));
            }
            for (out, factor) in [(&mut *term, &*terms), (ratio, &*bends)] {
                product::long(out, ratios, factor);
                settle(out);
            }
            state.advance(term);
        }
        short[0].copy_from_slice(&term[end - SHORT_DIGITS..end]);
        short[1].copy_from_slice(&ratio[..SHORT_DIGITS]);
        short[2].copy_from_slice(&bend[..SHORT_DIGITS]);
        Some(state)
    }
}

#[inline(always)]
fn thirds<T>(items: &mut [T]) -> [&mut [T]; 3] {
    let (first, rest) = items.split_at_mut(items.len() / 3);
    let (second, third) = rest.split_at_mut(first.len());
    [first, second, third]
}

impl Job for Summation<'_> {
    type Output = Option<(usize, Errors)>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let len = ((self.row.term.exponent() - self.row.unit).max(1) as usize).div_ceil(DIGIT_BITS);
        if len > self.max_digits.min(MAX_DIGITS) {
            return None;
        }
        let mut digits = [[V::splat(0.0); SHORT_DIGITS]; 3];
        let mut state = by_length!(len, N => {
            let [term, ratio, bend] = &mut digits;
            State::new(self, [&mut term[SHORT_DIGITS - N..], &mut ratio[..N], &mut bend[..N]])
        }, _ => State::after_long_steps(self, len, &mut digits))?;
        macro_rules! steps {
            ($($len:literal)*) => {$(
                if len >= $len && let Some(result) = state.short_steps::<$len>(&mut digits) {
                    return Some(result);
                }
            )*};
        }
        steps!(7 6 5 4 3 2 1);
        unreachable!("the steps in one digit go on to the end")
    }
}
