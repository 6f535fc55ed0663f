//! The series and the tables on their own. In a whole exponential, the error of the reduction would hide theirs.

use super::blocks::Blocks;
use super::{bit_burst, long, lookup, short};
use crate::ball::testing::{check, exact, operand, value};
use crate::ball::thresholds::{BIT_BURST_FROM, BLOCK_TERMS, REDUCTIONS, TABLE_LIMBS};
use crate::ball::{Ball, Bits};
use crate::kernel::lanewise::MAX_DIGITS;
use crate::kernel::limbs::Limb;
use crate::kernel::testing::Operands;
use rug::{Complex, Float, Integer, float::Constant, integer::Order};

/// Scrambled limbs, or limbs of all ones, under 2^-smallness.
fn fraction(len: usize, smallness: usize, seed: u64) -> Vec<Limb> {
    let limb = |j: u64| {
        (seed + j).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    let limbs: Vec<_> =
        (0..len as u64).map(|j| if seed.is_multiple_of(4) { Limb::MAX } else { limb(j << 20) }).collect();
    let mut limbs = (Integer::from_digits(&limbs, Order::Lsf) >> smallness).to_digits(Order::Lsf);
    limbs.resize(len, 0);
    limbs
}

/// The distance from the midpoint to exp(rise + i·angle), over the radius.
fn share(ball: &Ball, rise: &[Limb], angle: &[Limb]) -> f64 {
    let bits = 64 * rise.len() as u32 + 300;
    let part =
        |limbs: &[Limb]| Float::with_val(bits, Integer::from_digits(limbs, Order::Lsf)) >> (64 * limbs.len());
    let ([re, im], unit) = ball.to_integers();
    let error = Complex::with_val(bits, (part(rise), part(angle))).exp()
        - (Complex::with_val(bits, (re, im)) << unit as i32);
    (error.abs().into_real_imag().0 >> ball.radius().exponent() as i32).to_f64() / ball.radius().mantissa()
}

#[test]
fn bit_burst_holds_the_exponential_and_is_sharp() {
    let mut largest = 0.0_f64;
    for seed in 0..400 {
        let len = [1, 2, 3, 7, 20, 90][seed as usize % 6];
        let smallness = 2 + (seed as usize * 37 % (64 * len)) / (1 << (seed % 7));
        let (rise, angle) =
            (fraction(len, smallness, seed), fraction(len, smallness + (seed % 3 * 2000) as usize, seed + 5));
        let ball = bit_burst::exp(&rise, &angle);
        assert!(ball.accuracy() > 64 * len as i64 - 8);
        if !ball.is_exact() {
            largest = largest.max(share(&ball, &rise, &angle));
        }
    }
    assert!((0.3..=1.0).contains(&largest), "{largest} of the radius");
}

#[test]
fn the_tables_hold_the_exponential_at_every_length() {
    let mut largest = 0.0_f64;
    for (digits, seed) in
        (2..=MAX_DIGITS).flat_map(|digits| (0..12).map(move |seed| (digits, 100 * digits as u64 + seed)))
    {
        let (rise, angle) =
            (fraction(23, seed as usize % 3 * 12, seed), fraction(23, 1 + seed as usize % 5 * 6, seed / 2));
        let ball = lookup::exp(&rise, &angle, digits, Bits(2000));
        assert!(ball.accuracy() > 48 * digits as i64 - 12);
        largest = largest.max(share(&ball, &rise, &angle));
    }
    assert!((0.02..=1.0).contains(&largest), "{largest} of the radius");
}

#[test]
fn real_series_hold_the_exponential_at_every_length() {
    for (len, seed) in (1..=BIT_BURST_FROM).zip(0..).chain((1..=12).cycle().zip(1000..2000)) {
        let smallness = 2 + (seed as usize * 37 % (64 * len)) / (1 << (seed % 9));
        let (rise, angle) =
            (fraction(len, smallness, seed), fraction(len, 2 + seed as usize % 3 * 40, seed + 5));
        let ball = long::from_real_series(&rise, &angle);
        assert!(ball.accuracy() > 64 * len as i64 - 20 && share(&ball, &rise, &angle) <= 1.0, "{len} limbs");
    }
}

/// An argument of this length that is under 16, and exp(πi·x) at a point of it.
fn argument(operands: &mut Operands, len: usize) -> (Ball, Complex) {
    let (x, point) = operand(operands, len);
    let shift = 4 - x.size() - operands.below(12) as i64;
    let pi = Float::with_val(point.prec().0, Constant::Pi);
    (x.scaled(shift), ((point << shift as i32) * pi).mul_i(false).exp())
}

#[test]
fn the_short_exponential_and_its_inverse_at_every_length() {
    let mut operands = Operands(1);
    for len in (1..=TABLE_LIMBS).cycle().take(2000) {
        let (x, truth) = argument(&mut operands, len);
        let [ball, inverse] = short::exp(&x, len);
        check(&ball, &truth, 64 * len - 24);
        check(&inverse, &truth.recip(), 64 * len - 24);
    }
}

/// The last reductions otherwise serve only millions of bits, and the first only processors without the tables.
#[test]
fn every_reduction_at_short_lengths() {
    let mut operands = Operands(2);
    for tier in 0..REDUCTIONS.len() {
        for len in (6..=30).chain([BIT_BURST_FROM - 2, BIT_BURST_FROM]) {
            let (x, truth) = argument(&mut operands, len);
            check(&long::exp_by(&x, tier, None, Bits::of_limbs(len)), &truth, 64 * len - 24);
        }
    }
}

/// Late terms have long factors, of which fewer fit in a limb.
#[test]
fn blocks_of_every_size_anywhere_in_the_series() {
    let mut operands = Operands(3);
    for (count, first) in
        (1..=BLOCK_TERMS).flat_map(|count| (0..40).map(move |log| (count, (1u64 << log) - 1)))
    {
        let len = 1 + operands.below(4);
        let (x, bits) = (operand(&mut operands, len).0.midpoint(), 64 + operands.below(400) as u64);
        let x = x.clone().scaled(-2 - x.size() - operands.below(30) as i64);
        let run = Blocks::new(&x, count, |_| Bits(bits + 16)).0.sum(first, count, bits);
        let (mut total, mut denominator) = (Complex::new(4000), Integer::from(1));
        for j in (1..=count as u64).rev() {
            total = (total + &denominator) * value(&x);
            denominator *= first + j;
        }
        assert!(run.denominator.equals(&exact(&Complex::with_val(4000, &denominator))));
        check(&run.total, &total, 0);
        assert!(run.total.radius().exponent() < run.denominator.size() - bits as i64 + 8);
    }
}
