//! The linear-time routines on every small length, on both sides of the hand-over to GMP's loops.

use super::dyadic::Dyadic;
use super::limbs::*;
use super::testing::*;
use super::{double, scalar};
use rug::{Float, Integer};

fn cases(seed: u64, mut check: impl FnMut(&mut Operands, usize)) {
    let mut operands = Operands(seed);
    (1..=20).cycle().take(2000).for_each(|len| check(&mut operands, len));
}

/// Applies a change to a guarded copy, and expects this value modulo its length.
#[track_caller]
fn expect<T>(x: &[Limb], value: Integer, change: impl FnOnce(&mut [Limb]) -> T) -> T {
    let mut copy = Guarded::of(x);
    let result = change(&mut copy);
    assert_eq!(integer(&copy, false), value.keep_bits(64 * x.len() as u32));
    result
}

#[test]
fn sums_and_negations() {
    cases(1, |operands, len| {
        let (x, y, [first, second]) = (operands.any(len), operands.guarded(len), operands.signs());
        let overflows = |value: &Integer| *value < 0 || value.significant_bits() > 64 * len as u32;
        let sum = integer(&x, false) + integer(&y, second);
        assert_eq!(overflows(&sum), expect(&x, sum, |x| add_or_subtract(x, &y, second)));
        let short = &y[..operands.below(len + 1)];
        expect(&x, integer(&x, false) + integer(short, second), |x| add_short(x, short, second));
        let sum = integer(&x, false) + y[0];
        assert_eq!(overflows(&sum), expect(&x, sum, |x| add_limb(x, y[0])));
        expect(&x, integer(&x, first), |x| negate_if(x, first));

        let sum = integer(&x, first) + integer(&y, second);
        let (carry, negative) = expect(&x, sum.clone().abs(), |x| add_signed(x, &y, [first, second]));
        assert!(sum.clone().abs() >> (64 * len) == carry && (sum == 0 || negative == (sum < 0)));
    });
}

#[test]
fn shifts_and_bits() {
    cases(2, |operands, len| {
        let (x, top) = (operands.guarded(len), operands.limb());
        let (value, out) = (integer(&x, false), vec![7; operands.below(22)]);
        let whole = operands.below(2 * 24) as i64 - 24;
        for start in [0, 1, 63, operands.below(64) as i64].map(|bit| 64 * whole + bit) {
            expect(&out, value.clone() >> start as i32, |out| extract(out, &x, start));
            assert_eq!(has_bits_below(&x, start), start > 0 && !value.is_divisible_2pow(start as u32));
        }
        for start in [-1 << 62, 1 << 62] {
            expect(&out, Integer::new(), |out| extract(out, &x, start));
        }
        let (start, wide) = (operands.below(127) as i64 - 63, (Integer::from(top) << (64 * len)) + &value);
        expect(&x, wide >> start as i32, |x| shift_in_place(x, top, start));
        assert_eq!((bit_length(&x), is_zero(&x)), (value.significant_bits().into(), value == 0));
    });
}

#[test]
fn multiples_and_quotients() {
    cases(3, |operands, len| {
        let (x, y, factor) = (operands.any(len), operands.guarded(len), operands.any(1)[0]);
        let (value, short, subtract) =
            (integer(&x, false), &y[..operands.below(len + 1)], operands.signs()[0]);
        expect(&x, integer(short, subtract) * factor + &value, |x| {
            scalar::add_multiple(x, short, factor, subtract)
        });
        expect(&x, value.clone() * factor, |x| scalar::multiply(x, factor));
        expect(&x, value.clone() / factor.max(1), |x| scalar::divide(x, factor.max(1)));
        if value != 0 {
            let power = value.significant_bits() as usize + operands.below(64 * len - 1);
            expect(&y, (Integer::from(1) << power) / value, |out| scalar::reciprocal(out, &x, power));
        }
    });
}

#[test]
fn scratch_space_is_zeroed_on_the_stack_and_on_the_heap() {
    for len in [0, 1, 640, 640, 641, 641] {
        with_scratch(len, |scratch| {
            assert!(scratch.len() == len && is_zero(scratch));
            scratch.fill(1);
        });
    }
}

#[test]
fn doubles_of_every_exponent() {
    let mut operands = Operands(4);
    for biased in 0..2047 {
        let (x, mut limb) = (f64::from_bits(biased << 52 | operands.limb() & !(0x7ff << 52)), 0);
        let (view, float) = (Dyadic::of_f64(x, &mut limb), Float::with_val(53, x));
        assert_eq!(Some(view), Dyadic::of(&float));
        if biased > 0 {
            let exponent = double::exponent(x);
            assert_eq!(exponent + 1, view.exponent);
            assert_eq!(double::scaled(double::scaled(x, -exponent), exponent), x);
            assert!(exponent > 62 || double::floor(x) as f64 == x.floor());
        }
    }
    assert_eq!(Dyadic::of(&Float::with_val(53, f64::NAN)), None);
}
