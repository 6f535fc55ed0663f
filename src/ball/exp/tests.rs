//! The series and the tables on their own. In a whole exponential, the error of the reduction would hide theirs.

use super::{bit_burst, lookup};
use crate::ball::{Ball, Bits};
use crate::kernel::lanewise::MAX_DIGITS;
use crate::kernel::limbs::Limb;
use rug::{Complex, Float, Integer, integer::Order};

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
