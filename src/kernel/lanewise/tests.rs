//! Products and carries against GMP, on the portable path and on the fastest.

use super::*;
use rug::{Integer, integer::Order};

fn value(digits: &[Digit], lane: usize) -> Integer {
    digits.iter().rev().fold(Integer::new(), |sum, digit| (sum << DIGIT_BITS) + digit.0[lane] as i64)
}

/// The lanes hold the largest digits of one sign, of alternating signs, odd ones near those, and scrambled ones.
fn strained(len: usize, top: f64, seed: u64) -> Vec<Digit> {
    let largest = ONE / 2.0 + 64.0;
    let digit = |k: u64| {
        let noise = (seed + k)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let size = if k as usize + 1 == len { (top * ONE).floor() } else { largest };
        Digit([
            size,
            if k.is_multiple_of(2) { size } else { -size },
            (noise >> 40) as f64 - size,
            (noise.cast_signed() >> 16) as f64,
        ])
    };
    (0..len as u64).map(digit).collect()
}

#[test]
fn products_of_the_largest_digits_meet_their_bound() {
    let mut worst = 0.0_f64;
    for (len, path) in (1..=MAX_DIGITS).flat_map(|len| [(len, Path::PORTABLE), (len, Path::fastest())]) {
        for (seed, (top, extra)) in (0..).zip([(0.0, 0), (1.0, 0), (1.225, 2), (2.45, 1)]) {
            let (x, y) = (strained(len + extra, top, 100 * seed), strained(len + extra, 2.45 - top, 50));
            let mut out = vec![Digit::default(); len];
            let error = multiply(path, &mut out, &x, &y);
            settle(path, &mut out, |_, digit| digit);
            assert!(
                out[..len - 1].iter().flat_map(|digit| digit.0).all(|lane| lane.abs() <= ONE / 2.0 + 64.0)
            );
            for lane in 0..4 {
                let shift = DIGIT_BITS * (len + 2 * extra);
                let distance = (value(&out, lane) << shift) - value(&x, lane) * value(&y, lane);
                worst = worst.max((distance.abs() >> (shift - 20)).to_f64() / f64::from(1 << 20) / error);
            }
        }
    }
    assert!((0.9..=1.0).contains(&worst), "{worst} of the bound");
}

#[test]
fn limbs_come_back_after_a_mix() {
    for len in 1..=MAX_DIGITS {
        let parts = [vec![u64::MAX; 23], (1..24u64).map(|j| j.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect()];
        let [a, b] = parts
            .each_ref()
            .map(|part| (Integer::from_digits(part, Order::Lsf) >> 5u32).keep_bits(48 * len as u32));
        let mut digits = vec![Digit::default(); len];
        from_limbs(&mut digits, [&parts[0], &parts[1]], 5);
        settle(Path::fastest(), &mut digits, |_, [a, b, ..]| [b - a, 2.0 * a + b, 0.0, 0.0]);
        let found = to_limbs(&digits, |parts, negative| {
            [0, 1].map(|j| Integer::from_digits(parts[j], Order::Lsf) * if negative[j] { -1 } else { 1 })
        });
        assert_eq!(found, [b.clone() - &a, 2 * a + b]);
    }
}
