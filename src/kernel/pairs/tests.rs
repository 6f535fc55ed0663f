//! Products, pairs and rows at every length, against GMP and MPC. Only a vector unit runs pairs and rows.

use super::digits::{BASE, MAX_DIGITS, by_length, settle};
use super::product::{self, left, right, rounding};
use super::*;
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::testing::{Operands, integer, paths};
use rug::{Complex, Float, Integer};

const LARGEST: f64 = BASE / 2.0 + 1024.0;

fn precision(len: usize) -> u32 {
    (DIGIT_BITS * len) as u32 + 100
}

fn modulus(x: Complex) -> f64 {
    Complex::with_val(53, x).abs().real().to_f64()
}

/// One half of some digits, in ulps.
fn value(digits: impl ExactSizeIterator<Item = [f64; 2]>) -> Complex {
    let zero = Complex::new(precision(2 * digits.len()));
    digits.fold(zero, |sum, [re, im]| (sum << DIGIT_BITS as u32) + Complex::with_val(53, (re, im)))
}

fn half(digits: &[[f64; 4]], j: usize) -> Complex {
    value(digits.iter().map(|digit| [digit[2 * j], digit[2 * j + 1]]))
}

struct Settled<'a>([&'a [[f64; 4]]; 2], bool);

impl Job for Settled<'_> {
    type Output = Vec<[f64; 4]>;

    fn run<V: Lanes>(self) -> Self::Output {
        let [x, y] = self.0.map(|digits| digits.iter().map(V::load).collect::<Vec<_>>());
        let mut out = x.clone();
        by_length!(if self.1 { x.len() } else { 0 }, N => {
            out = product::short::<V, N>(x.first_chunk().unwrap(), y.first_chunk().unwrap()).to_vec()
        }, _ => {
            let [x, y]: [Vec<_>; 2] = [x.into_iter().map(left).collect(), y.into_iter().map(right).collect()];
            product::long(&mut out, &x, &y)
        });
        settle(&mut out);
        out.into_iter().map(V::to_array).collect()
    }
}

/// The largest digits with the given signs, or odd ones near those, under a first digit of modulus 1.01.
fn strained(len: usize, signs: [f64; 4], operands: &mut Operands) -> Vec<[f64; 4]> {
    let spread = [1, 1 << 20, 1 << 48][operands.below(3)];
    let mut digit = |k: usize, sign: f64| match k {
        0 => sign * ((0.714 * BASE).floor() - operands.below(spread) as f64),
        _ => sign * (LARGEST - operands.below(spread) as f64 * if k + 1 == len { 0.97 } else { 1.0 }),
    };
    (0..len).map(|k| signs.map(|sign| digit(k, sign))).collect()
}

#[test]
fn products_of_the_largest_digits_meet_their_bound() {
    let (operands, mut worst) = (&mut Operands(1), 0.0_f64);
    for (len, case) in (1..=MAX_DIGITS).flat_map(|len| (0..12).map(move |case| (len, case))) {
        let x = strained(len, [1.0, 1.0, -1.0, 1.0], operands);
        let y = strained(len, [1.0, if case % 4 < 2 { -1.0 } else { 1.0 }, 1.0, 1.0], operands);
        let out = paths()[case / 6].run(Settled([&x, &y], case % 2 == 0));
        assert!(out[1..].as_flattened().iter().all(|digit| digit.abs() <= LARGEST));
        assert!(out[..len - 1].as_flattened().iter().all(|digit| digit.fract() == 0.0));
        for j in 0..2 {
            let exact = (half(&x, j) * half(&y, j)) >> (DIGIT_BITS * len) as u32;
            worst = worst.max(modulus(exact - half(&out, j)) / rounding(len));
        }
    }
    assert!((0.5..=1.0).contains(&worst), "{worst} of the bound");
}

/// Two numbers of about these moduli, perhaps with radii of 2^-`bits`, and a point on the rim of each.
fn sample(
    operands: &mut Operands,
    len: usize,
    moduli: [f64; 2],
    bits: Option<usize>,
) -> (Pair, [Complex; 2]) {
    let limbs = (DIGIT_BITS * len).div_ceil(64) + operands.below(2);
    let ulps = bits.map_or(0.0, |bits| 2f64.powi((64 * limbs - bits) as i32));
    // With real numbers and real errors, nothing cancels.
    let is_real = operands.below(3) == 0;
    let numbers = moduli.map(|modulus| {
        let angle = if is_real { 0.0 } else { operands.below(628) as f64 / 100.0 };
        let parts = [modulus * angle.cos(), modulus * angle.sin()];
        let exponent = crate::kernel::double::exponent(parts[0].abs().max(parts[1].abs())) + 1;
        let fractions = parts.map(|part| {
            let mut fraction = operands.any(limbs);
            fraction[limbs - 1] = (part.abs() * 2f64.powi(64 - exponent as i32)) as u64;
            fraction
        });
        (fractions, parts.map(f64::is_sign_negative), exponent)
    });
    let points = numbers.each_ref().map(|(parts, negative, exponent)| {
        let centre = (integer(&parts[0], negative[0]), integer(&parts[1], negative[1]));
        (Complex::with_val(precision(len + 3), centre) + ulps) << (*exponent as i32 - 64 * limbs as i32)
    });
    let discs = numbers.each_ref().map(|([re, im], negative, exponent)| Disc {
        parts: [re, im],
        negative: *negative,
        exponent: *exponent,
        ulps,
    });
    (Pair::new(discs, len), points)
}

/// The larger of the two errors, as a share of its bound.
fn share(pair: &Pair, truths: &[Complex; 2]) -> f64 {
    let bits = (DIGIT_BITS * pair.digits.len) as i32;
    let shares = [0, 1].map(|j| {
        let mantissa = value((0..pair.digits.len).map(|k| pair.digits[k].0[j])) >> bits;
        assert!((0.2499..0.9996).contains(&modulus(mantissa.clone())));
        let ratio = (truths[j].clone() >> pair.exponents[j] as i32) / mantissa;
        modulus((ratio - 1u32) << bits) / pair.errors[j]
    });
    shares[0].max(shares[1])
}

fn lengths() -> impl Iterator<Item = usize> {
    (1..).map_while(|len| digits_for(len * DIGIT_BITS as u64))
}

#[test]
fn pairs_hold_their_numbers_through_products_and_cuts() {
    let (operands, mut worst) = (&mut Operands(2), [0.0_f64; 2]);
    for (mut len, case) in lengths().flat_map(|len| (0..8).map(move |case| (len, case))) {
        let bits = (case % 2 == 1).then_some(DIGIT_BITS * len - 20);
        let (other, factors) = sample(operands, len, [0.5, 1e30], bits);
        let (mut pair, mut truths) = sample(operands, len, [0.999_999, 1e-20], bits);
        for step in 0..6 {
            worst[case % 2] = worst[case % 2].max(share(&pair, &truths));
            if step == case {
                pair.square_assign();
                truths = truths.map(Complex::square);
            } else if step == case + 1 && pair.len() == other.len() {
                pair.set_second(&other, false);
                truths[1].clone_from(&factors[0]);
            }
            let (seconds, is_own) = (operands.signs(), operands.below(3) == 0);
            len = len.saturating_sub([0, 0, 1, 2][operands.below(4)]).max(1);
            pair.mul_assign(
                [if is_own { Half::OWN[1] } else { other.half(seconds[0]) }, other.half(seconds[1])],
                len,
            );
            let first = if is_own { &truths[1] } else { &factors[usize::from(seconds[0])] }.clone();
            truths[0] *= first;
            truths[1] *= &factors[usize::from(seconds[1])];
        }
    }
    assert!(lengths().count() == 0 || worst.iter().all(|share| (0.6..=1.0).contains(share)), "{worst:?}");
}

fn total(sums: &Sums, sum: usize, j: usize) -> Complex {
    let part =
        |lane: usize| sums.digits(sum).iter().rev().fold(Integer::new(), |x, digit| (x << 48) + digit[lane]);
    Complex::with_val(precision(MAX_DIGITS), (part(2 * j), part(2 * j + 1)))
}

/// Sums a row of these sizes, and gives the largest error of a half and a parity, as a share of its bound.
fn check_row(operands: &mut Operands, len: usize, [x, rho]: [f64; 2], wide: Option<usize>) -> f64 {
    let bits = |which: usize| (wide == Some(which)).then_some((DIGIT_BITS * len - 25).max(15));
    let (term, terms) = sample(operands, len, [0.9, 0.6], bits(0));
    let (ratios, xs) = sample(operands, len, [x, x * x], bits(1));
    let (bend, [rho, _]) = sample(operands, len, [rho, 7.0], bits(2));
    let unit = 1 + operands.below(40) as i64 - (DIGIT_BITS * len) as i64;
    let mut sums = Sums::new(5, len);
    let errors = sums
        .add(Row { term: &term, ratios: &ratios, bend: &Fixed::new(&bend).unwrap(), unit }, [4, 0, 3, 1])
        .unwrap();
    let shares = [0, 1].map(|j| {
        let mut differences = [4, 0, 3, 1].map(|sum| total(&sums, sum, j));
        let (mut term, mut x) = (terms[0].clone() >> unit as i32, xs[j].clone());
        for k in 0.. {
            if k >= j {
                differences[k % 4] -= &term;
            }
            term *= &x;
            x *= &rho;
            if Float::with_val(10, term.abs_ref()) < 1e-6 {
                break;
            }
        }
        let [a, b, c, d] = differences.map(modulus);
        ((a + c) / errors[0][j]).max((b + d) / errors[1][j])
    });
    shares[0].max(shares[1])
}

#[test]
fn rows_meet_their_bound_at_every_length() {
    let (operands, mut worst) = (&mut Operands(3), [0.0_f64; 4]);
    for len in lengths() {
        for (case, wide) in
            (0..if len < 8 { 40 } else { 4 }).zip([Some(0), Some(1), Some(2), None].into_iter().cycle())
        {
            let sizes = [[1.0, 0.3, 1e-9, 1e-100], [0.498, 0.1, 1e-5, 1e-200]]
                .map(|sizes| sizes[operands.below(6).saturating_sub(2)]);
            worst[case % 4] = worst[case % 4].max(check_row(operands, len, sizes, wide));
        }
    }
    assert!(lengths().count() == 0 || worst.iter().all(|share| (0.4..=1.0).contains(share)), "{worst:?}");
}

#[test]
fn rows_outside_the_limits_are_refused() {
    let (operands, Some(len)) = (&mut Operands(4), digits_for(96)) else { return };
    let mut add = |[x, rho]: [f64; 2], bits: Option<usize>, unit: i64, room: usize| {
        let [term, ratios, bend] =
            [[0.9; 2], [0.4, x], [rho; 2]].map(|moduli| sample(operands, len, moduli, bits).0);
        let add =
            |bend| Sums::new(1, room).add(Row { term: &term, ratios: &ratios, bend: &bend, unit }, [0; 4]);
        Fixed::new(&bend).and_then(add).is_some()
    };
    assert!(add([1.0, 0.4], Some(15), -90, 2));
    assert!(
        !add([1.002, 0.4], None, -90, 2)
            && !add([5.0, 0.4], None, -90, 2)
            && !add([1.0, 0.501], None, -90, 2)
    );
    assert!(
        !add([1.0, 0.4], Some(11), -90, 2)
            && !add([1.0, 0.4], None, -99, 3)
            && !add([1.0, 0.4], None, -90, 1)
    );
}

/// Without carries the words would wrap. A sum that outgrows its top digit is refused.
#[test]
fn many_rows_add_up_exactly() {
    let (operands, Some(len)) = (&mut Operands(5), digits_for(96)) else { return };
    let [term, ratios, bend] = [0.9, 0.8, 1e-9].map(|modulus| sample(operands, len, [modulus; 2], None).0);
    let row = Row { term: &term, ratios: &ratios, bend: &Fixed::new(&bend).unwrap(), unit: -94 };
    let (mut once, mut often, mut short) = (Sums::new(1, 3), Sums::new(1, 3), Sums::new(1, 2));
    once.add(row, [0; 4]).unwrap();
    (0..5000).for_each(|_| assert!(often.add(row, [0; 4]).is_some()));
    assert!((0..2).all(|j| total(&often, 0, j) == total(&once, 0, j) * 5000u32));
    assert!(often.digits(0)[2] != [0; 4] && (0..5000).any(|_| short.add(row, [0; 4]).is_none()));
}
