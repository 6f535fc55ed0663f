//! Four roots or quotients side by side, one in each lane. See docs/internals/elementary.md for the proof.
//!
//! The digits are doubles in a base β that falls as their number n grows, with n·β ≤ 2^51. Fused products then sum a
//! whole column exactly, provided that the digits and the remainders stay small, which is checked at the end.

use super::column::{Certificate, Column};
use super::digits::product;
use super::root::estimate;
use crate::kernel::arch::{Job, Lanes, Path};
use crate::kernel::double::power_of_two;
use crate::kernel::limbs::{Limb, negate_if, with_scratch};

pub const LANES: usize = 4;

/// The bits under the point in the first digit of a root, and in that of a divisor.
const ROOT_LEAD: usize = 49;
const DIVISOR_LEAD: usize = 50;

/// The bits that are found under the last limb of a result, so that its remainder counts less than an ulp.
const GUARD_BITS: usize = 4;

/// Adding this to a double under 2^51 rounds it to an integer, and adds that to the bit pattern.
const MAGIC: f64 = 1.5 * power_of_two(52);

/// The bits of a vector.
type Words = [Limb; LANES];

/// The real part, the imaginary part and their sum, with which a product takes three multiplications.
type Digit = [Words; 3];

type Fraction<'a> = [&'a [Limb]; 2];

/// Receives a lane, the two magnitudes of its result, and their certificate unless the checks failed.
type Receiver<'a> = &'a mut dyn FnMut(usize, [&[Limb]; 2], Option<Certificate>);

/// [`super::root()`] of each fraction, which is halved if it says so, in `len` + 1 limbs. The first `used` are received.
pub fn roots(path: Path, len: usize, operands: [(Fraction, bool); LANES], used: usize, receive: Receiver) {
    let bits = digit_bits(len);
    let count = (64 * len + GUARD_BITS - ROOT_LEAD).div_ceil(bits) + 1;
    // The last remainder is at most 2^51. Past it lie under 2√2 of x, and products under 1.01·2^50 in all.
    let remainder = 3.02 * power_of_two(50 - ROOT_LEAD as i64);
    let bound = (-((ROOT_LEAD + bits * (count - 1)) as i64), remainder);
    with_room([len, bits, count], 1, (used, bound), receive, |room| path.run(Roots { operands, room }));
}

/// Likewise for [`super::quotient()`].
pub fn quotients(path: Path, len: usize, operands: [[Fraction; 2]; LANES], used: usize, receive: Receiver) {
    let bits = digit_bits(len);
    let count = quotient_digits(len, bits);
    // The last remainder is at most 2^51. Past it lie under √2 of x, and each digit times a tail of y of at most 1/√2,
    // which by the Cauchy–Schwarz inequality is under 2^50 in all.
    let bound = (2 - (bits * count) as i64, 3.01 * power_of_two(50 - DIVISOR_LEAD as i64));
    with_room([len, bits, count], 2, (used, bound), receive, |room| path.run(Quotients { operands, room }));
}

/// The first digit of a quotient is under β·√2/2, so it has two bits above the point. A root has no more digits.
fn quotient_digits(len: usize, bits: usize) -> usize {
    (64 * len + GUARD_BITS + 2).div_ceil(bits)
}

/// Wider digits than 46 bits would too often fail the checks.
fn digit_bits(len: usize) -> usize {
    (32..=46)
        .rfind(|&bits| quotient_digits(len, bits) << bits <= 1 << 51)
        .expect("the length suits a digitwise method")
}

struct Room<'a> {
    bits: usize,
    /// Those of the result, and then those of a divisor.
    digits: &'a mut [Digit],
    /// The limbs of each part of each operand, from the top down.
    limbs: &'a mut [Words],
    /// The real parts of the results, and then the imaginary ones, in two's complement.
    out: &'a mut [Limb],
}

/// Runs `work` with room for this many operands. It returns a bit for each lane that passed the checks.
#[inline(always)]
fn with_room(
    [len, bits, count]: [usize; 3],
    operands: usize,
    (used, (unit, remainder)): (usize, (i64, f64)),
    receive: Receiver,
    work: impl FnOnce(Room) -> u32,
) {
    // The digits of an operand end under 64·len + 100 bits down, and a window reads the limb after its first.
    let (digit_words, limb_words) = (3 * count * operands, 2 * (len + 3) * operands);
    with_scratch(LANES * (1 + digit_words + limb_words + 2 * (len + 1)), |scratch| {
        let skipped = scratch.as_ptr().addr().wrapping_neg() / 8 % LANES;
        let (words, out) = scratch[skipped..].split_at_mut(LANES * (digit_words + limb_words));
        let (digits, limbs) = words.as_chunks_mut().0.split_at_mut(digit_words);
        let out = &mut out[..2 * LANES * (len + 1)];
        let passed = work(Room { bits, digits: digits.as_chunks_mut().0, limbs, out });
        let (re, im) = out.split_at_mut(LANES * (len + 1));
        for (lane, (re, im)) in re.chunks_mut(len + 1).zip(im.chunks_mut(len + 1)).enumerate().take(used) {
            let negative = [re[len] >> 63 == 1, im[len] >> 63 == 1];
            negate_if(re, negative[0]);
            negate_if(im, negative[1]);
            receive(
                lane,
                [re, im],
                (passed >> lane & 1 == 1).then_some(Certificate { negative, unit, remainder }),
            );
        }
    });
}

struct Roots<'a> {
    operands: [(Fraction<'a>, bool); LANES],
    room: Room<'a>,
}

impl Job for Roots<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u32 {
        let Self { operands, room: Room { bits, digits, limbs, out } } = self;
        let (x, depth) = (Operand::new(limbs, operands.map(|(parts, _)| parts)), 2 * ROOT_LEAD - 1);
        let ([mut first, mut remainder], mut scale) = ([[[0.0; LANES]; 2]; 2], [0.0; LANES]);
        for (lane, (parts, halve)) in operands.into_iter().enumerate() {
            let column = Column::leading(parts, depth as i64).value.map(|part| part << u32::from(!halve));
            let root = estimate(column.map(|part| (part >> 40) as i64 as f64 * power_of_two(40)));
            for (j, square) in product(root, root).into_iter().enumerate() {
                first[j][lane] = root[j] as f64;
                remainder[j][lane] = (column[j] - square).clamp(-1 << 60, 1 << 60) as i64 as f64;
            }
            scale[lane] = if halve { 1.0 } else { 2.0 };
        }
        let (first, scale) = ([V::load(&first[0]), V::load(&first[1])], V::load(&scale));
        let divisor = [first[0].times(2.0), first[1].times(2.0)];
        let mut division = Division::new(bits, divisor, [V::load(&remainder[0]), V::load(&remainder[1])]);
        digits[0] = stored(first);
        for k in 1..digits.len() {
            // Each product of two different digits occurs twice.
            let pairs = (k - 1) / 2;
            let mut sums = division.products(&digits[1..][..pairs], &digits[k - pairs..k]);
            if k % 2 == 0 {
                for (sum, middle) in sums.iter_mut().zip(&digits[k / 2]) {
                    sum.add(load::<V>(middle).times(0.5), load(middle));
                }
            }
            let [re, im] = x.unsigned::<V>(depth + bits * (k - 1), bits);
            digits[k] = stored(division.next([re.mul(scale), im.mul(scale)], sums, 2.0));
        }
        pack::<V>(out, digits, bits);
        division.passed()
    }
}

struct Quotients<'a> {
    operands: [[Fraction<'a>; 2]; LANES],
    room: Room<'a>,
}

impl Job for Quotients<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u32 {
        let Self { operands, room: Room { bits, digits, limbs, out } } = self;
        let ((digits, y_digits), (x, y)) =
            (digits.split_at_mut(digits.len() / 2), limbs.split_at_mut(limbs.len() / 2));
        let (x, y) = (Operand::new(x, operands.map(|[x, _]| x)), Operand::new(y, operands.map(|[_, y]| y)));
        for (k, digit) in y_digits[1..].iter_mut().enumerate() {
            *digit = stored(y.rounded::<V>(DIVISOR_LEAD + bits * k, bits, true));
        }
        let depth = DIVISOR_LEAD - 2;
        let mut division = Division::<V>::new(bits, y.rounded(0, DIVISOR_LEAD, false), x.unsigned(0, depth));
        for k in 0..digits.len() {
            let sums = division.products(&y_digits[1..=k], &digits[..k]);
            digits[k] = stored(division.next(x.unsigned(depth + bits * k, bits), sums, 1.0));
        }
        pack::<V>(out, digits, bits);
        division.passed()
    }
}

#[inline(always)]
fn load<V: Lanes>(words: &Words) -> V {
    V::load(&[
        f64::from_bits(words[0]),
        f64::from_bits(words[1]),
        f64::from_bits(words[2]),
        f64::from_bits(words[3]),
    ])
}

#[inline(always)]
fn words<V: Lanes>(vector: V) -> Words {
    let [a, b, c, d] = vector.to_array();
    [a.to_bits(), b.to_bits(), c.to_bits(), d.to_bits()]
}

#[inline(always)]
fn stored<V: Lanes>([re, im]: [V; 2]) -> Digit {
    [words(re), words(im), words(re.add(im))]
}

/// The limbs of the two parts of four fractions, from the top down.
struct Operand<'a>([&'a [Words]; 2]);

impl<'a> Operand<'a> {
    /// The room starts as zeros.
    #[inline(always)]
    fn new(room: &'a mut [Words], fractions: [Fraction; LANES]) -> Self {
        let (re, im) = room.split_at_mut(room.len() / 2);
        for (lane, [a, b]) in fractions.into_iter().enumerate() {
            for ((re, im), (&a, &b)) in
                re.iter_mut().zip(im.iter_mut()).zip(a.iter().rev().zip(b.iter().rev()))
            {
                (re[lane], im[lane]) = (a, b);
            }
        }
        Self([re, im])
    }

    /// The `width` bits of a part that follow its first `depth`.
    #[inline(always)]
    fn field<V: Lanes>(&self, part: usize, depth: usize, width: usize) -> V {
        let (limbs, shift) = (&self.0[part][depth / 64..][..2], depth as u64 % 64);
        let low = load::<V>(&limbs[1]).shift_right(V::splat_word(1)).shift_right(V::splat_word(63 - shift));
        load::<V>(&limbs[0])
            .shift_left(V::splat_word(shift))
            .or(low)
            .shift_right(V::splat_word(64 - width as u64))
    }

    #[inline(always)]
    fn unsigned<V: Lanes>(&self, depth: usize, width: usize) -> [V; 2] {
        let magic = V::splat(MAGIC);
        let (re, im) = (self.field(0, depth, width), self.field(1, depth, width));
        [magic.add_words(re).sub(magic), magic.add_words(im).sub(magic)]
    }

    /// The fields plus the bit after them. If `signed`, they also repay what the field before took of their top bit.
    #[inline(always)]
    fn rounded<V: Lanes>(&self, depth: usize, width: usize, signed: bool) -> [V; 2] {
        let (magic, one) = (V::splat(MAGIC), V::splat_word(1));
        let mut parts = [self.field::<V>(0, depth, width + 1), self.field(1, depth, width + 1)];
        for part in &mut parts {
            let taken = part.and(V::splat_word(u64::from(signed) << width));
            *part = magic.add_words(part.add_words(one).shift_right(one)).sub(magic.add_words(taken));
        }
        parts
    }
}

/// A sum of products: `high` less `MAGIC`·β is a multiple of β, and `low` is all that the roundings to those left.
#[derive(Clone, Copy)]
struct Sum<V> {
    high: V,
    low: V,
}

impl<V: Lanes> Sum<V> {
    #[inline(always)]
    fn add(&mut self, a: V, b: V) {
        let high = self.high.add_fused_product(a, b);
        self.low = self.low.add(self.high.sub(high).add_fused_product(a, b));
        self.high = high;
    }
}

/// The remainder of a long division, and the sizes that its exactness depends on.
struct Division<V> {
    base: f64,
    empty: Sum<V>,
    /// The leading digit, of modulus at most √2·(2^50 + 1).
    divisor: [V; 2],
    reciprocal: [V; 2],
    remainder: [V; 2],
    /// The sum of the squared moduli of the digits that were found.
    norm: V,
    /// The largest squared moduli of a digit and of a remainder.
    peaks: [V; 2],
}

#[inline(always)]
fn squared_modulus<V: Lanes>([re, im]: [V; 2]) -> V {
    re.mul(re).add_product(im, im)
}

impl<V: Lanes> Division<V> {
    #[inline(always)]
    fn new(bits: usize, divisor: [V; 2], remainder: [V; 2]) -> Self {
        let (base, size, zero) = (power_of_two(bits as i64), squared_modulus(divisor), V::splat(0.0));
        let empty = Sum { high: V::splat(MAGIC * base), low: V::splat(-0.0) };
        let reciprocal = [divisor[0].div(size), divisor[1].div(size)];
        Self {
            base,
            empty,
            divisor,
            reciprocal,
            remainder,
            norm: zero,
            peaks: [zero, squared_modulus(remainder)],
        }
    }

    /// For each component, the sum of the products of `rising` with `falling` reversed. The newest digits come last.
    #[inline(always)]
    fn products(&self, rising: &[Digit], falling: &[Digit]) -> [Sum<V>; 3] {
        let mut sums = [self.empty; 3];
        for (x, y) in rising.iter().rev().zip(falling) {
            for j in 0..3 {
                sums[j].add(load(&x[j]), load(&y[j]));
            }
        }
        sums
    }

    /// Moves on to the column that has this digit of the operand, less `weight` times these products. Takes the nearest
    /// multiple of the divisor out of it, and returns the factor.
    #[inline(always)]
    fn next(&mut self, operand: [V; 2], [ac, bd, mixed]: [Sum<V>; 3], weight: f64) -> [V; 2] {
        let (magic, weight) = (self.empty.high, V::splat(weight));
        let high = [ac.high.sub(bd.high), mixed.high.sub(ac.high).sub(bd.high.sub(magic))];
        let low = [ac.low.sub(bd.low), mixed.low.sub(ac.low).sub(bd.low)];
        let mut column = [self.empty; 2];
        for j in 0..2 {
            column[j].high = self.remainder[j].times(self.base).sub_product(weight, high[j]);
            column[j].low = operand[j].sub_product(weight, low[j]);
        }
        let [re, im] = [column[0].high.add(column[0].low), column[1].high.add(column[1].low)];
        let ([p, q], [c, d], round) = (self.reciprocal, self.divisor, V::splat(MAGIC));
        let digit = [
            re.mul(p).add_product(im, q).add(round).sub(round),
            im.mul(p).sub_product(re, q).add(round).sub(round),
        ];
        for (j, factors) in [[c, d.negated()], [d, c]].into_iter().enumerate() {
            let mut taken = self.empty;
            taken.add(digit[0], factors[0]);
            taken.add(digit[1], factors[1]);
            self.remainder[j] = column[j].high.sub(taken.high.sub(magic)).add(column[j].low.sub(taken.low));
        }
        let size = squared_modulus(digit);
        self.norm = self.norm.add(size);
        self.peaks = [self.peaks[0].max(size), self.peaks[1].max(squared_modulus(self.remainder))];
        digit
    }

    /// A bit for each lane in which no digit passed 1.4·β, no remainder 2^51, and the norm not 0.98·2^50·β. The limits
    /// leave room for the rounding of the sizes. A NaN would have reached the norm.
    #[inline(always)]
    fn passed(&self) -> u32 {
        let digits = self.peaks[0].at_most(V::splat(1.95 * self.base * self.base));
        let remainders = self.peaks[1].at_most(V::splat(0.99 * power_of_two(102)));
        self.norm.at_most(V::splat(0.97 * power_of_two(50) * self.base)).and(digits).and(remainders).signs()
    }
}

/// Writes both parts of the integers with these digits. A carry is kept with `MAGIC`'s bits over β added.
#[inline(always)]
fn pack<V: Lanes>(out: &mut [Limb], digits: &[Digit], bits: usize) {
    let (width, bias) = (out.len() / (2 * LANES), MAGIC.to_bits() >> bits);
    let (mask, unbias) = (V::splat_word((1 << bits) - 1), V::splat_word(bias.wrapping_neg()));
    for (part, out) in out.chunks_exact_mut(LANES * width).enumerate() {
        let (mut digits, mut carry) = (digits.iter().rev(), V::splat_word(bias));
        let (mut pending, mut filled) = (V::splat(0.0), 0);
        for index in 0..width {
            let mut field;
            loop {
                let digit = match digits.next() {
                    Some(digit) => load(&digit[part]),
                    None => V::splat(0.0),
                };
                let sum = digit.add(V::splat(MAGIC)).add_words(unbias).add_words(carry);
                (field, carry) = (sum.and(mask), sum.shift_right(V::splat_word(bits as u64)));
                pending = pending.or(field.shift_left(V::splat_word(filled as u64)));
                filled += bits;
                if filled >= 64 {
                    break;
                }
            }
            for (lane, limb) in words(pending).into_iter().enumerate() {
                out[lane * width + index] = limb;
            }
            filled -= 64;
            pending = field.shift_right(V::splat_word((bits - filled) as u64));
        }
    }
}
