//! Each kind of powers at every length that it accepts, against MPC.

use super::{Link, lanes, long, short};
use crate::ball::testing::{check, operand};
use crate::ball::{Ball, Bits};
use crate::kernel::lanewise::{DIGIT_BITS, MAX_DIGITS};
use crate::kernel::testing::Operands;
use rug::Complex;

/// Checks `sum` on a chain of rising powers of a number of `len` limbs, for `bits` correct bits.
fn check_sums(operands: &mut Operands, len: usize, bits: usize, sum: impl Fn(&Ball, &[Link]) -> [Ball; 3]) {
    let (x, point) = operand(operands, len + 1);
    let shift = -3 - x.size() - [0, 0, 9, 100][operands.below(4)];
    let (mut powers, mut chain) = (vec![point << shift as i32], Vec::new());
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
    let zero = Complex::new(powers[0].prec());
    let [first, odd, third, more] =
        [0, 1, 2, 3].map(|j| powers.iter().skip(j).step_by(4).fold(zero.clone(), |sum, x| sum + x));
    let truths = [(third.clone() + &first) * 2u32, (third - first) * 2u32, odd + more];
    for (ball, truth) in sum(&x.scaled(shift), &chain).iter().zip(truths) {
        check(ball, &(truth + 1u32), bits.saturating_sub(20));
    }
}

#[test]
fn sums_of_powers_at_every_length() {
    let operands = &mut Operands(1);
    macro_rules! lengths {
        ($($len:literal)*) => { $(check_sums(operands, $len, 64 * $len, short::power_sums::<$len>);)* };
    }
    for _ in 0..16 {
        lengths!(1 2 3 4 5 6);
        for len in 1..=40 {
            check_sums(operands, len, 64 * len, |x, chain| long::power_sums(x, chain, len));
        }
        for digits in 1..=MAX_DIGITS {
            let bits = DIGIT_BITS * digits;
            check_sums(operands, bits.div_ceil(64), bits, |x, chain| {
                lanes::power_sums(x, chain, digits, Bits(2000))
            });
        }
    }
}
