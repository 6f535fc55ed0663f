//! What the tests of the arithmetic share: seeded operands, guarded buffers, and comparison with GMP.

use super::arch::Path;
use super::limbs::Limb;
use rug::Integer;
use rug::integer::Order;
use std::ops::{Deref, DerefMut};

pub fn paths() -> [Path; 2] {
    [Path::PORTABLE, Path::fastest()]
}

/// Limbs between guard words. A write outside them fails when they are dropped, and a read outside them, or of a limb
/// that was never written, spoils the result.
pub struct Guarded(Vec<Limb>);

impl Guarded {
    const GUARD: [Limb; 8] = [0xa5c3_96e1_5a3c_69d2; 8];

    pub fn of(limbs: &[Limb]) -> Self {
        Self([&Self::GUARD, limbs, &Self::GUARD].concat())
    }

    pub fn blank(len: usize) -> Self {
        Self(vec![Self::GUARD[0]; len + 2 * Self::GUARD.len()])
    }
}

impl Deref for Guarded {
    type Target = [Limb];

    fn deref(&self) -> &[Limb] {
        &self.0[Self::GUARD.len()..self.0.len() - Self::GUARD.len()]
    }
}

impl DerefMut for Guarded {
    fn deref_mut(&mut self) -> &mut [Limb] {
        let end = self.0.len() - Self::GUARD.len();
        &mut self.0[Self::GUARD.len()..end]
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        let is_intact = self.0.starts_with(&Self::GUARD) && self.0.ends_with(&Self::GUARD);
        assert!(is_intact || std::thread::panicking(), "a guard word was overwritten");
    }
}

/// A seeded source of operands.
pub struct Operands(pub u64);

impl Operands {
    pub fn limb(&mut self) -> Limb {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 ^ self.0 >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.limb() as usize % end
    }

    pub fn random(&mut self, len: usize) -> Vec<Limb> {
        (0..len).map(|_| self.limb()).collect()
    }

    /// Random limbs, or one of the patterns that strain carries, trimming and the transform.
    pub fn any(&mut self, len: usize) -> Vec<Limb> {
        let (mut limbs, split) = (self.random(len), self.below(len));
        match self.below(16) {
            0 | 1 => limbs.fill(Limb::MAX),
            2 => limbs[..split].fill(0),
            3 => limbs[split..].fill(0),
            4 => {
                limbs.iter_mut().for_each(|limb| *limb = if *limb % 8 == 0 { 1 << (*limb >> 58) } else { 0 })
            }
            5 => limbs.iter_mut().for_each(|limb| *limb = (*limb % 2).wrapping_neg()),
            6 => limbs[..len - 1].fill(0),
            7 => limbs = extreme_digits(len, 8 + self.below(15), self.below(2) == 0),
            _ => {}
        }
        limbs
    }

    pub fn guarded(&mut self, len: usize) -> Guarded {
        Guarded::of(&self.any(len))
    }

    pub fn signs(&mut self) -> [bool; 2] {
        [self.below(2) == 0, self.below(2) == 0]
    }
}

/// An integer whose balanced digits of this width are all of about the largest size, and of one sign or of
/// alternating signs.
pub fn extreme_digits(len: usize, bits: usize, alternating: bool) -> Vec<Limb> {
    let bit = |j: usize| (j % bits == bits - 1) != (alternating && j / bits % 2 == 1);
    (0..len).map(|limb| (0..64).map(|j| Limb::from(bit(64 * limb + j)) << j).sum()).collect()
}

pub fn integer(limbs: &[Limb], negative: bool) -> Integer {
    let magnitude = Integer::from_digits(limbs, Order::Lsf);
    if negative { -magnitude } else { magnitude }
}

/// `exact` has `whole` limbs after the point, and `computed` has `len`.
#[track_caller]
pub fn assert_within(computed: Integer, exact: &Integer, error: u64, len: usize, lengths: [usize; 2]) {
    let whole = lengths[0] + lengths[1];
    assert!(error < 1024 && (len < whole || error == 0), "error {error} for {lengths:?} to {len} limbs");
    let (up, down) = (64 * whole.saturating_sub(len), 64 * len.saturating_sub(whole));
    let distance = ((computed << up) - (exact.clone() << down)).abs();
    assert!(distance <= Integer::from(error) << up, "wrong product of {lengths:?} to {len} limbs");
}

/// An integer in two's complement.
pub fn signed(limbs: &[Limb]) -> Integer {
    integer(limbs, false).keep_signed_bits(64 * limbs.len() as u32)
}

/// The product of two numbers in the first quadrant.
pub fn gaussian_product(x: [&[Limb]; 2], y: [&[Limb]; 2]) -> [Integer; 2] {
    let [[a, b], [c, d]] = [x, y].map(|z| z.map(|part| integer(part, false)));
    [Integer::from(&a * &c) - &b * &d, a * d + b * c]
}

/// Runs a real product into `len` guarded limbs, and checks it against the bound that it returns.
#[track_caller]
pub fn check_product(len: usize, a: &[Limb], b: &[Limb], multiply: impl FnOnce(&mut [Limb]) -> u64) {
    let mut out = Guarded::blank(len);
    let error = multiply(&mut out);
    assert_within(
        integer(&out, false),
        &(integer(a, false) * integer(b, false)),
        error,
        len,
        [a.len(), b.len()],
    );
}

/// Likewise for a complex product in the first quadrant, which also returns the signs of its parts.
#[track_caller]
pub fn check_complex_product(
    len: usize,
    [x, y]: [[&[Limb]; 2]; 2],
    multiply: impl FnOnce([&mut [Limb]; 2]) -> ([bool; 2], u64),
) {
    let [mut re, mut im] = [0; 2].map(|_| Guarded::blank(len + 1));
    let (negative, error) = multiply([&mut re, &mut im]);
    for ((part, negative), exact) in [re, im].iter().zip(negative).zip(gaussian_product(x, y)) {
        assert_within(integer(part, negative), &exact, error, len, [x[0].len(), y[0].len()]);
    }
}

/// The lengths of two operands, and every length of an output from the longer of them to their sum.
pub fn shapes(lengths: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = (usize, usize, usize)> {
    let pairs = lengths.clone().flat_map(move |a| lengths.clone().map(move |b| (a, b)));
    pairs.flat_map(|(a, b)| (a.max(b)..=a + b).map(move |len| (a, b, len)))
}
