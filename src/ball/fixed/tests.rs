//! Each kind of powers at every length that it accepts, against MPC.

use super::{Exponents, Link, THETA_WEIGHTS, Weights, infinite_sums, lanes, long, power_sums};
use crate::ball::testing::{check, operand};
use crate::ball::{Ball, Bits};
use crate::kernel::lanewise::{DIGIT_BITS, MAX_DIGITS};
use crate::kernel::testing::Operands;
use rug::Complex;
use rug::ops::Pow;

const WEIGHTS: [Weights; 3] = [[-2, 0, 2, 0], [0, 1, 0, 1], [-1, -1, 1, 1]];

/// Checks `sum` on a chain of rising powers of a number of `len` limbs, after some squarings, for `bits` correct bits.
fn check_sums(
    operands: &mut Operands,
    [len, bits]: [usize; 2],
    squarings: u32,
    sum: impl Fn(&Ball, &[Link]) -> [Ball; 3],
) {
    let (x, point) = operand(operands, len + 1);
    let is_large = squarings > 1 && x.abs_upper().scaled(-x.size()).to_f64() < 1.33;
    let shift = if is_large { -1 } else { -3 } - x.size() - [0, 0, 9, 100][operands.below(4)];
    let (mut powers, mut chain) =
        (vec![(0..squarings).fold(point << shift as i32, |x, _| x.square())], Vec::new());
    for last in 0..[0, 1, 7, lanes::MAX_LINKS][operands.below(4)] {
        let link = Link {
            first: operands.below(last + 1).min(2) as u32,
            second: last as u32,
            squared: operands.signs()[0],
        };
        let first = powers[link.first as usize].clone();
        powers.push(if link.squared { first.square() } else { first } * &powers[last]);
        chain.push(link);
    }
    for (ball, weights) in sum(&x.scaled(shift), &chain).iter().zip(WEIGHTS) {
        let terms =
            powers.iter().zip(weights.into_iter().cycle()).map(|(power, weight)| power.clone() * weight);
        check(
            ball,
            &terms.fold(Complex::with_val(powers[0].prec(), 1), |sum, term| sum + term),
            bits.saturating_sub(20),
        );
    }
}

/// Σ q^(n²) and Euler's product, at a q whose root has to be squared as a ball, and at one that is too large.
#[test]
fn infinite_sums_hold_their_series() {
    for (squarings, root, bits) in
        (0..4).flat_map(|squarings| [0.01, 0.4, 0.8].map(|root| (squarings, root, 40 << squarings)))
    {
        let x = (0..squarings).fold(Complex::with_val(1000, (root, 0.01)), |x, _| x.square());
        let root = (Ball::from_f64(root, 0.01, Bits::EXACT), squarings);
        let squares = infinite_sums(root.clone(), Exponents::QuarterSquares, THETA_WEIGHTS, Bits(bits));
        let pentagonal = infinite_sums(root, Exponents::Pentagonal, &[[-1, -1, 1, 1]], Bits(bits));
        assert_eq!(squares.is_some(), *x.clone().abs().real() < 0.199);
        if let Some(([theta, ..], [product])) = squares.zip(pentagonal) {
            let (power, one) = (|n: u32| x.clone().pow(n), Complex::with_val(1000, 1));
            check(&theta, &(1..20).fold(one.clone(), |sum, n| sum + power(n * n) * 2), bits as usize - 6);
            check(&product, &(1..200).fold(one, |product, n| product * (1 - power(n))), bits as usize - 6);
        }
    }
}

#[test]
fn sums_of_powers_at_every_length() {
    let operands = &mut Operands(1);
    for squarings in (0..4).cycle().take(16) {
        for len in 1..=9 {
            check_sums(operands, [len, 64 * len], squarings, |x, chain| {
                power_sums((x, squarings), chain, &WEIGHTS, Bits::of_limbs(len))
            });
        }
        for len in 1..=40 {
            check_sums(operands, [len, 64 * len], 0, |x, chain| long::power_sums(x, chain, &WEIGHTS, len));
        }
        for (digits, bits) in (1..=MAX_DIGITS).map(|digits| (digits, DIGIT_BITS * digits)) {
            check_sums(operands, [bits.div_ceil(64), bits], 0, |x, chain| {
                lanes::power_sums(x, chain, &WEIGHTS, digits, Bits(2000))
            });
        }
    }
}
