//! Terms from two tables and a short polynomial, added up exactly in integers.

use super::exponent::{Exponent, LOW_BIAS, WORD_UNIT, low_bits};
use crate::kernel::arch::{Job, Lanes, Path};
use crate::kernel::double::power_of_two;
use crate::kernel::exp_tables::{MODULI, PHASES};
use std::f64::consts::{LN_2, TAU};

/// A term is within `RELATIVE_ERROR` times its share of the mass, plus 2^[`LOW_UNIT`].
pub const RELATIVE_ERROR: f64 = 3.0 * power_of_two(-59);
/// A [`Sum`] cannot overflow while its terms have less than this mass, and are fewer than [`MAX_TERMS`].
pub const MAX_MASS: f64 = power_of_two(12);
pub const MAX_TERMS: u64 = 1 << 28;

const HIGH_UNIT: i64 = -50;
pub const LOW_UNIT: i64 = -84;

/// The bits of a high word under the index into [`MODULI`], whose step is 2^-8, and into [`PHASES`], whose step is 2^-10.
const DECAY_REST: u32 = 48;
const PHASE_REST: u32 = 46;

const BATCH: usize = 32;

/// An exact sum of terms.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Sum {
    /// The real and imaginary parts in high units, then what remains in low units.
    words: [i64; 4],
    /// At least 0.998 times the sum of the moduli of the terms.
    pub mass: f64,
}

impl Sum {
    /// The single term 2^k, for −50 ≤ k ≤ 0.
    #[inline(always)]
    pub fn power_of_two(k: i64) -> Self {
        Self { words: [1 << (k - HIGH_UNIT), 0, 0, 0], mass: power_of_two(k) }
    }

    /// The real and imaginary parts, in units of 2^[`LOW_UNIT`].
    #[inline(always)]
    pub fn parts(&self) -> [i128; 2] {
        let part =
            |j: usize| (i128::from(self.words[j]) << (HIGH_UNIT - LOW_UNIT)) + i128::from(self.words[j + 2]);
        [part(0), part(1)]
    }

    /// Replaces two sums by their sum and their difference.
    #[inline(always)]
    pub fn butterfly(&mut self, other: &mut Self) {
        for (x, y) in self.words.iter_mut().zip(&mut other.words) {
            (*x, *y) = (x.wrapping_add(*y), x.wrapping_sub(*y));
        }
        self.mass += other.mass;
        other.mass = self.mass;
    }
}

/// Adds terms to a slice of sums. Terms wait in a batch until [`Accumulator::finish`].
pub struct Accumulator<'a> {
    sums: &'a mut [Sum],
    exponents: [Exponent; BATCH],
    slots: [u32; BATCH],
    waiting: usize,
    path: Path,
}

impl<'a> Accumulator<'a> {
    #[inline(always)]
    pub fn new(sums: &'a mut [Sum], path: Path) -> Self {
        Self { sums, exponents: [Exponent::default(); BATCH], slots: [0; BATCH], waiting: 0, path }
    }

    /// Adds `count` terms whose exponents have the given first value, first difference and constant second
    /// difference, to the two `slots` in turn. Each decay must lie between 1/8 and 254.
    #[inline(always)]
    pub fn add_row(&mut self, [first, mut step, bend]: [Exponent; 3], count: usize, slots: [usize; 2]) {
        // Half a table step turns the cuts of the high words into roundings to the nearest entry.
        let mut exponent = first + Exponent([1 << (DECAY_REST - 1), 1 << (PHASE_REST - 1), 0, 0]);
        let (mut slot, change, mut waiting) = (slots[0], slots[0] ^ slots[1], self.waiting);
        for _ in 0..count {
            if waiting >= BATCH {
                self.flush(BATCH);
                waiting = 0;
            }
            (self.exponents[waiting], self.slots[waiting]) = (exponent, slot as u32);
            (exponent, step, slot, waiting) = (exponent + step, step + bend, slot ^ change, waiting + 1);
        }
        self.waiting = waiting;
    }

    #[inline]
    pub fn finish(&mut self) {
        // Terms of 2^-255 fill the last four lanes. They round to 0, so any slot will do.
        let count = self.waiting.next_multiple_of(4);
        (self.waiting..count).for_each(|j| self.exponents[j % BATCH] = Exponent::halvings(255));
        self.flush(count);
        self.waiting = 0;
    }

    #[inline(never)]
    fn flush(&mut self, count: usize) {
        self.path.run(Batch { accumulator: self, count });
    }
}

/// The first terms that wait in an accumulator, a multiple of four.
struct Batch<'a, 'sums> {
    accumulator: &'a mut Accumulator<'sums>,
    count: usize,
}

impl Job for Batch<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Accumulator { sums, exponents, slots, .. } = self.accumulator;
        let (sums, exponents, slots) =
            (&mut **sums, exponents[..self.count].as_chunks().0, slots.as_chunks::<4>().0);
        // One chain of operations is too long for the processor to overlap with the next. So each turn takes a different
        // step for each of three groups of terms.
        let (mut rests, mut words, mut masses) = ([V::splat(0.0); 3], [V::splat(0.0); 4], V::splat(0.0));
        for turn in 0..exponents.len() + 2 {
            if let Some(slots) = slots.get(turn.wrapping_sub(2)) {
                let (words, masses) = (V::transpose(words), masses.to_array());
                for lane in 0..4 {
                    let sum = &mut sums[slots[lane] as usize];
                    let total =
                        V::load(&sum.words.map(|word| f64::from_bits(word as u64))).add_words(words[lane]);
                    sum.words = total.to_array().map(|word| word.to_bits() as i64);
                    sum.mass += masses[lane];
                }
            }
            if let Some(exponents) = exponents.get(turn.wrapping_sub(1)) {
                (words, masses) = terms::<V>(exponents, rests);
            }
            if let Some(exponents) = exponents.get(turn) {
                rests = rests_of::<V>(exponents);
            }
        }
    }
}

/// A term is ±2^-whole · `MODULI[j]` · `PHASES[k]` · exp(rest). This gives the first factor, and both parts of exp(rest) − 1.
#[inline(always)]
fn rests_of<V: Lanes>(exponents: &[Exponent; 4]) -> [V; 3] {
    let [decay, phase, decay_low, phase_low] = Exponent::fields::<V>(exponents);
    // The whole part of the decay is subtracted from the exponent of 1, and half a turn gives the sign.
    let whole = decay.shift_right(V::splat_word(4)).and(V::splat_word(255 << 52));
    let scale = whole.xor(V::splat(1.0)).or(phase.shift_left(V::splat_word(8)).and(V::splat(-0.0)));

    // exp(u + iv) − 1, for |u| ≤ (log 2)/512 and |v| ≤ π/1024, each up to the share of a low word.
    let offset = |bits: u32| -power_of_two(i64::from(bits) - 1 + WORD_UNIT) - LOW_BIAS;
    let u = low_bits(decay, DECAY_REST, offset(DECAY_REST)).add(decay_low).times(-LN_2);
    let v = low_bits(phase, PHASE_REST, offset(PHASE_REST)).add(phase_low).times(TAU);
    let v2 = v.mul(v);
    let exp = u.add_product(u.mul(u), u.horner(&[1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0]));
    let cos = v2.mul(v2.horner(&[-1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0]));
    let sin = v.add_product(v.mul(v2), v2.horner(&[-1.0 / 6.0, 1.0 / 120.0]));
    [scale, exp.add(cos.add_product(exp, cos)), sin.add_product(exp, sin)]
}

/// The four words and the mass of each of four terms.
#[inline(always)]
fn terms<V: Lanes>(exponents: &[Exponent; 4], [scale, re_rest, im_rest]: [V; 3]) -> ([V; 4], V) {
    let modulus = |lane: usize| &MODULI[usize::from((exponents[lane].0[0] >> DECAY_REST) as u8)];
    let [a, b, c, d] = [modulus(0), modulus(1), modulus(2), modulus(3)];
    let (m_high, m_low) =
        (V::load(&[a[0], b[0], c[0], d[0]]).mul(scale), V::load(&[a[1], b[1], c[1], d[1]]).mul(scale));
    let [a, b, c, d] = exponents;
    let [re_high, im_high, re_low, im_low] =
        V::transpose([phase_row(a), phase_row(b), phase_row(c), phase_row(d)]);

    // The product of the table entries is an exact high part plus a small low part.
    let (re, im) = (m_high.mul(re_high), m_high.mul(im_high));
    let re_small = m_high.mul(re_low).add_product(m_low, re_high.add(re_low));
    let im_small = m_high.mul(im_low).add_product(m_low, im_high.add(im_low));
    let (re_whole, im_whole) = (re.add(re_small), im.add(im_small));
    let [re_top, re_bottom] =
        to_words(re, re_small.add_product(re_whole, re_rest).sub_product(im_whole, im_rest));
    let [im_top, im_bottom] =
        to_words(im, im_small.add_product(re_whole, im_rest).add_product(im_whole, re_rest));
    ([re_top, im_top, re_bottom, im_bottom], m_high.abs())
}

#[inline(always)]
fn phase_row<V: Lanes>(exponent: &Exponent) -> V {
    V::load(&PHASES[(exponent.0[1] >> PHASE_REST) as usize % PHASES.len()])
}

/// `high + low` as whole numbers of high and low units. Adding 1.5·2^52 units rounds a double to whole units,
/// and leaves their number in its low bits.
#[inline(always)]
fn to_words<V: Lanes>(high: V, low: V) -> [V; 2] {
    const HIGH_MAGIC: f64 = 1.5 * power_of_two(52 + HIGH_UNIT);
    const LOW_MAGIC: f64 = 1.5 * power_of_two(52 + LOW_UNIT);
    let top = high.add(low).add(V::splat(HIGH_MAGIC));
    let bottom = high.sub(top.sub(V::splat(HIGH_MAGIC))).add(low).add(V::splat(LOW_MAGIC));
    [
        top.add_words(V::splat_word(HIGH_MAGIC.to_bits().wrapping_neg())),
        bottom.add_words(V::splat_word(LOW_MAGIC.to_bits().wrapping_neg())),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::{Complex, Float};

    /// Includes exponents midway between table entries, where the polynomials are at their worst, and low words of either
    /// sign up to the greatest weight.
    #[test]
    fn single_terms_meet_their_bound_on_both_paths() {
        let (mut state, mut worst) = (0x243f_6a88_85a3_08d3_1319_8a2e_0370_7345_u128, 0.0_f64);
        let mut random = || {
            state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
            (state >> 64) as u64
        };
        for case in 0..20_000 {
            let (mut decay, mut phase) = ((1 << 53) + (random() >> (2 + case % 9)), random());
            if case % 2 == 0 {
                (decay, phase) = ((decay | 0xff << 39) & !(1 << 47), (phase | 0xff << 37) & !(1 << 45));
            }
            let lows = [random(), random()].map(|word| word as i64 >> (1 + case % 31));
            let exponent = Exponent([decay, phase, lows[0] as u64, lows[1] as u64]);
            let number = |high: u64, low: i64| {
                Float::with_val(200, (i128::from(high) << 32) + i128::from(low)) >> 88u32
            };
            let (turns, modulus) = (number(phase, lows[1]) << 1u32, (-number(decay, lows[0])).exp2());
            let value = Complex::with_val(200, (turns.clone().cos_pi(), turns.sin_pi())) * &modulus;
            for path in [Path::PORTABLE, Path::fastest()] {
                let mut sums = [Sum::default()];
                let mut accumulator = Accumulator::new(&mut sums, path);
                accumulator.add_row([exponent; 3], 1, [0, 0]);
                accumulator.finish();
                let sum = Complex::with_val(200, <(i128, i128)>::from(sums[0].parts())) << LOW_UNIT as i32;
                let (error, mass) = ((sum - &value).abs().real().to_f64(), sums[0].mass);
                assert!(error <= RELATIVE_ERROR * mass + power_of_two(LOW_UNIT), "{exponent:?}");
                assert!(mass >= 0.998 * modulus.to_f64());
                worst = worst.max((error - power_of_two(LOW_UNIT)) / (RELATIVE_ERROR * mass));
            }
        }
        assert!(worst > 0.15, "the bound is needlessly wide: {worst}");
    }

    /// Rows end at every place in a batch. The sums are exact, so they equal those of the terms taken singly.
    #[test]
    fn rows_of_every_length_add_their_terms_to_alternate_slots() {
        let [linear, quadratic] = [3, 5].map(|n: u128| Exponent::new(n.pow(31), n.wrapping_pow(77)));
        let fixed = Exponent::halvings(1);
        for (count, path) in
            (0..100).flat_map(|count| crate::kernel::testing::paths().map(|path| (count, path)))
        {
            let [mut whole, mut singly] = [[Sum::default(); 3]; 2];
            let mut accumulator = Accumulator::new(&mut whole, path);
            accumulator.add_row(fixed.row(linear, quadratic, -41), count, [2, 0]);
            accumulator.finish();
            for (n, m) in (0..count).zip((-41..).step_by(2)) {
                let mut accumulator = Accumulator::new(&mut singly, path);
                accumulator.add_row(
                    [fixed + linear.times(m) + quadratic.times(m * m); 3],
                    1,
                    [2 - 2 * (n % 2); 2],
                );
                accumulator.finish();
            }
            for (x, y) in whole.iter().zip(singly) {
                assert!(x.parts() == y.parts() && (x.mass - y.mass).abs() < 1e-12, "{count} terms");
            }
        }
    }
}
