//! The routines that depend on the processor, on every shape that they accept, against GMP.

use super::*;
use crate::kernel::testing::*;
use rug::Integer;

#[test]
fn upper_columns_sum_exactly_the_products_that_reach_them() {
    let mut operands = Operands(1);
    for (a_len, b_len, len) in shapes(1..=26) {
        let (a, b, dropped) = (operands.guarded(a_len), operands.guarded(b_len), a_len + b_len - len);
        let pairs =
            (0..a_len).flat_map(|i| (0..b_len).map(move |j| (i, j))).filter(|(i, j)| i + j + 1 >= dropped);
        let sum: Integer = pairs.map(|(i, j)| (Integer::from(a[i]) * b[j]) << (64 * (i + j))).sum();
        for path in paths() {
            let mut out = Guarded::blank(len);
            path.upper_columns(&mut out, &a, &b);
            assert_eq!(
                integer(&out, false),
                sum.clone() >> (64 * dropped),
                "{a_len} by {b_len} to {len} limbs"
            );
        }
    }
}

/// The portable path has no blocks, and must say so.
fn check_blocks(len: usize, x: [&[Limb]; 2], y: [&[Limb]; 2]) {
    let path = Path::fastest();
    assert_eq!(Path::PORTABLE.block_product(&mut vec![0; len], x[0], y[0]), None);
    if !path.is_vector() {
        return;
    }
    check_product(len, x[0], y[0], |out| path.block_product(out, x[0], y[0]).unwrap());
    check_complex_product(len, [x, y], |parts| path.complex_block_product(parts, x, y).unwrap());
    if len == x[0].len() && len == y[0].len() && (7..=21).contains(&len) {
        check_product(len, x[0], y[0], |out| path.unrolled_product(out, x[0], y[0]).unwrap());
        check_complex_product(len, [x, y], |parts| path.unrolled_complex_product(parts, x, y).unwrap());
    }
}

#[test]
fn blocks_of_every_small_shape() {
    let mut operands = Operands(2);
    for (x_len, y_len, len) in shapes(2..=28).chain((7..=21).map(|len| (len, len, len)).cycle().take(3000)) {
        let [a, b, c, d] = [x_len, x_len, y_len, y_len].map(|len| operands.guarded(len));
        check_blocks(len, [&a, &b], [&c, &d]);
        if x_len == y_len {
            check_blocks(len, [&a, &b], [&a, &b]);
        }
    }
}

/// All ones make the largest columns, and beside zeros the largest differences.
#[test]
fn blocks_up_to_their_greatest_length() {
    let mut operands = Operands(3);
    for len in (29..=768).rev().step_by(13) {
        let (ones, zeros) = (Guarded::of(&vec![Limb::MAX; len]), Guarded::of(&vec![0; len]));
        let [a, b] = [0; 2].map(|_| operands.guarded(len + 100));
        for (x, y) in
            [[&*ones, &*ones], [&ones, &zeros], [&zeros, &ones]].into_iter().zip([[&*zeros, &*ones]; 3])
        {
            check_blocks(len, x, x);
            check_blocks(2 * len, x, y);
            check_blocks(len + 100 + operands.below(len), x, [&a, &b]);
        }
    }
}

struct Cut<'a>(&'a [Limb], usize);

impl Job for Cut<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<f64> {
        let (Self(limbs, bits), mut digits) = (self, Vec::new());
        // The last groups lie wholly above the limbs.
        for group in 0..8 * limbs.len() / bits + 20 {
            let [low, high] = V::cut(&V::cutter(bits), limbs, group);
            digits.extend(low.to_array().into_iter().chain(high.to_array()));
        }
        digits
    }
}

#[test]
fn balanced_digits_of_every_width_add_up_to_their_number() {
    let mut operands = Operands(4);
    for (bits, len) in (8..=MAX_DIGIT_BITS).flat_map(|bits| (2..=48).map(move |len| (bits, len))) {
        let limbs = operands.guarded(len);
        for digits in paths().map(|path| path.run(Cut(&limbs, bits))) {
            assert!(digits.iter().all(|digit| digit.abs() <= f64::from(1 << (bits - 1))));
            let sum = digits.iter().rev().fold(Integer::new(), |sum, &digit| (sum << bits) + digit as i64);
            assert_eq!(sum, integer(&limbs, false), "{bits} bits, {len} limbs");
        }
    }
}
