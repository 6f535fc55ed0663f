//! From the coefficients of a product to its limbs.
//!
//! The coefficients are cut into four runs, and each lane carries along one run. Eight digits of `bits` bits
//! fill `bits` bytes, so all lanes shift alike.

use super::complex::Cell;
use super::plan::{MIN_DIGIT_BITS, Plan};
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::limbs::Limb;

/// A plan that is exact has coefficients below 2^52/50, so those below digit k sum to less than
/// 2^(bits·(k − 1) + COEFFICIENT_BITS).
const COEFFICIENT_BITS: usize = 47;

/// A step advances by `bits` bytes and a store writes 16, so a store reaches at most this many steps past its own.
const STORE_STEPS: usize = 16usize.div_ceil(MIN_DIGIT_BITS);

/// Which parts of the cells are the coefficients.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Re,
    Im,
    ReThenIm,
}

/// Writes the limbs of the product from limb `dropped` on to `out`, and returns the next, all in two's
/// complement. They are exact if none is dropped, and within two units otherwise.
pub struct Release<'a> {
    pub out: &'a mut [Limb],
    pub dropped: usize,
    pub cells: &'a [Cell],
    pub source: Source,
    pub plan: Plan,
    /// At least [`scratch_cells`] cells.
    pub scratch: &'a mut [Cell],
}

/// A cell holds at most 8 digits, which fill `bits` bytes. The rest covers the rounding up of the runs.
pub fn scratch_cells(plan: Plan) -> usize {
    plan.cells() * plan.bits / 64 + 8
}

impl Job for Release<'_> {
    type Output = Limb;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Limb {
        let Self { out, dropped, cells, source, plan, scratch } = self;
        let bits = plan.bits;
        // SAFETY: a cell is 64 bytes of plain data, and any bytes make a valid cell.
        let bytes =
            unsafe { std::slice::from_raw_parts_mut(scratch.as_mut_ptr().cast(), 64 * scratch.len()) };
        let first_group = (64 * dropped + bits).saturating_sub(COEFFICIENT_BITS) / (8 * bits);
        let skipped = 8 * dropped - first_group * bits;
        let steps = (skipped + 8 * (out.len() + 1)).div_ceil(4 * bits).max(2 * STORE_STEPS);
        let run = steps * bits;
        let bytes: &mut [u8] = &mut bytes[..4 * run + 16];

        let mut chain = Chain::<V>::new(plan);
        let mut heads = [[0; 16]; 3];
        for step in 0..steps {
            // The stores of the last steps of a run spill over the head of the next, which is complete by now.
            if step == steps - STORE_STEPS {
                for (lane, head) in (1..).zip(&mut heads) {
                    head.copy_from_slice(&bytes[lane * run..][..16]);
                }
            }
            let index = 2 * (first_group + step);
            let low = chain.digits(tile(cells, source, index, 2 * steps));
            store(bytes, step * bits, run, chain.low_half(low));
            let high = chain.digits(tile(cells, source, index + 1, 2 * steps));
            store(bytes, step * bits + bits / 2, run, chain.high_half(low[3], high));
        }
        for (lane, head) in (1..).zip(&heads) {
            bytes[lane * run..][..16].copy_from_slice(head);
        }
        for (lane, carry) in (1..4).zip(chain.carries()) {
            add_carry(&mut bytes[lane * run..], carry);
        }

        let (words, _) = bytes[skipped..].as_chunks();
        for (limb, word) in out.iter_mut().zip(words) {
            *limb = Limb::from_le_bytes(*word);
        }
        Limb::from_le_bytes(words[out.len()])
    }
}

#[inline(always)]
fn four_coefficients<V: Lanes>(cells: &[Cell], source: Source, index: usize) -> V {
    V::load(match cells.get(index) {
        Some(cell) if source == Source::Im => &cell.im,
        Some(cell) => &cell.re,
        None if source == Source::ReThenIm => {
            cells.get(index - cells.len()).map_or(&[0.0; 4], |cell| &cell.im)
        }
        None => &[0.0; 4],
    })
}

/// The next four coefficients of each run.
#[inline(always)]
fn tile<V: Lanes>(cells: &[Cell], source: Source, index: usize, stride: usize) -> [V; 4] {
    V::transpose([
        four_coefficients(cells, source, index),
        four_coefficients(cells, source, index + stride),
        four_coefficients(cells, source, index + 2 * stride),
        four_coefficients(cells, source, index + 3 * stride),
    ])
}

#[inline(always)]
fn store(bytes: &mut [u8], start: usize, stride: usize, words: [[u8; 16]; 4]) {
    for (lane, word) in words.iter().enumerate() {
        bytes[start + lane * stride..][..16].copy_from_slice(word);
    }
}

#[inline(always)]
fn add_carry(bytes: &mut [u8], mut carry: i64) {
    for word in bytes.as_chunks_mut().0 {
        let sum = i128::from(u64::from_le_bytes(*word)) + i128::from(carry);
        (*word, carry) = ((sum as u64).to_le_bytes(), (sum >> 64) as i64);
        if carry == 0 {
            break;
        }
    }
}

/// Four carry chains. Adding `magic`, a double near 1.5·2^52, rounds a coefficient c to an integer and gives
/// the bit pattern bias·(2^bits − 1) + c. A carry is kept with `bias` added, so their sum is the true sum
/// plus bias·2^bits: it is positive, has the right low bits, and shifts down to the next biased carry.
struct Chain<V> {
    bits: u64,
    bias: u64,
    magic: V,
    scale: V,
    carry: V,
}

impl<V: Lanes> Chain<V> {
    #[inline(always)]
    fn new(plan: Plan) -> Self {
        let mask = (1 << plan.bits) - 1;
        let bias = ((3u64 << 51) as f64).to_bits() / mask;
        let scale = V::splat_word(u64::from(1023 - plan.levels) << 52);
        Self {
            bits: plan.bits as u64,
            bias,
            magic: V::splat_word(bias * mask),
            scale,
            carry: V::splat_word(bias),
        }
    }

    #[inline(always)]
    fn digits(&mut self, mut values: [V; 4]) -> [V; 4] {
        for value in &mut values {
            let sum = self.magic.add_product(*value, self.scale).add_words(self.carry);
            self.carry = sum.shift_right(V::splat_word(self.bits));
            *value = sum.and(V::splat_word((1 << self.bits) - 1));
        }
        values
    }

    #[inline(always)]
    fn pair(&self, low: V, high: V) -> V {
        low.or(high.shift_left(V::splat_word(self.bits)))
    }

    /// The bytes of `low + high·2^shift`.
    #[inline(always)]
    fn concatenate(low: V, high: V, shift: u64) -> [[u8; 16]; 4] {
        V::join_words(
            low.or(high.shift_left(V::splat_word(shift))),
            high.shift_right(V::splat_word(64 - shift)),
        )
    }

    #[inline(always)]
    fn low_half(&self, [a, b, c, d]: [V; 4]) -> [[u8; 16]; 4] {
        Self::concatenate(self.pair(a, b), self.pair(c, d), 2 * self.bits)
    }

    /// If the width is odd, the upper four digits share their first byte with the digit `before`.
    #[inline(always)]
    fn high_half(&self, before: V, [a, b, c, d]: [V; 4]) -> [[u8; 16]; 4] {
        let shared = self.bits % 2 * 4;
        let nibble = before.shift_right(V::splat_word(self.bits - shared));
        let low = nibble.or(self.pair(a, b).shift_left(V::splat_word(shared)));
        Self::concatenate(low, self.pair(c, d), 2 * self.bits + shared)
    }

    #[inline(always)]
    fn carries(&self) -> [i64; 4] {
        self.carry.to_array().map(|carry| carry.to_bits() as i64 - self.bias as i64)
    }
}
