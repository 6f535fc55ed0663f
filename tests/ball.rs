//! Each ball operation against MPC at a higher precision.

mod common;

use certheta::ball::{Ball, Bits, Lower, Rounding, Upper, hadamard};
use common::sample::*;
use common::*;
use proptest::prelude::*;
use rug::{Complex, Float, Integer, float::Round, integer::Order};

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn sums(seed: u64) {
        let random = &mut Random(seed);
        let ((x, u), (mut y, mut v), bits) = (sample(random, 200), sample(random, 200), precision(random));
        if seed % 4 == 0 {
            let shift = random.between(0, 300);
            (y, v) = (y.scaled(-shift).add(&x.clone().midpoint(), Bits(4000)), (v >> shift as u32) + midpoint(&x));
        }
        let (inherited, scale) = (radius(&x) + radius(&y), modulus(&u) + modulus(&v));
        assert_tight(&x.add(&y, bits), &(u.clone() + &v), inherited.clone(), scale.clone(), bits);
        let mut difference = x.clone();
        difference.sub_assign(&y, bits);
        assert_tight(&difference, &(u - v), inherited, scale, bits);
    }

    #[test]
    fn products(seed: u64) {
        let random = &mut Random(seed);
        let ((x, u), (y, v), bits) = (sample(random, 200), sample(random, 200), precision(random));
        let (x_size, y_size) = (float(x.abs_upper()), float(y.abs_upper()));
        let inherited = radius(&x) * &y_size + radius(&y) * &x_size;
        assert_tight(&x.mul(&y, bits), &(u.clone() * &v), inherited, y_size * &x_size, bits);
        let mut square = x.clone();
        square.square_assign(bits);
        assert_tight(&square, &u.clone().square(), radius(&x) * &x_size, x_size.square(), bits);
        prop_assert!(contains(&x.third(bits), &(u.clone() / 3u32)));
        prop_assert!(contains(&x.pow(3, bits), &(u.clone().square() * u)));
    }

    #[test]
    fn parts_and_bounds(seed: u64) {
        let random = &mut Random(seed);
        let (x, u) = sample(random, 200);
        prop_assert!(contains(&x.re(), &Complex::with_val(EXACT, u.real())));
        prop_assert!(contains(&x.im(), &Complex::with_val(EXACT, u.imag())));
        prop_assert!(contains(&x.shortened(precision(random)), &u));
        prop_assert!(contains(&x.clone().rotated(3).conjugate(), &u.clone().mul_i(true).conj()));
        prop_assert!(!x.has_positive_real_part() || *u.real() > 0);
        prop_assert!(x.may_meet(&exact(&u)));
        let lower = Upper::new(x.abs_lower().mantissa(), x.abs_lower().exponent());
        prop_assert!(float(lower) <= modulus(&u) && modulus(&u) <= float(x.abs_upper()));
        let centre = midpoint(&x);
        prop_assert_eq!(midpoint(&x.nearest_integer()), Float::with_val(EXACT, centre.real().round_ref()));
        let scaled = Float::with_val(EXACT, centre.imag() << 100u32);
        prop_assert_eq!(x.wrapped(-100)[1], scaled.trunc().to_integer().unwrap().to_u128_wrapping());
        prop_assert!((Float::with_val(64, centre.real() - x.estimate()[0]) << 51u32).abs() <= *centre.real().as_abs());
    }

    #[test]
    fn rounding(seed: u64) {
        let random = &mut Random(seed);
        let (x, bits) = (sample(random, 200).0, precision(random).0);
        let (mut limbs, value) = (vec![0; bits.div_ceil(64) as usize], midpoint(&x).into_real_imag().1);
        let (rounding, mode) = [
            (Rounding::Nearest, Round::Nearest),
            (Rounding::TowardZero, Round::Zero),
            (Rounding::Up, Round::Up),
            (Rounding::Down, Round::Down),
            (Rounding::AwayFromZero, Round::AwayZero),
        ][seed as usize % 5];
        let rounded = x.round(1, &mut limbs, bits, rounding);
        let result = rounded.exponent.map_or(Float::new(EXACT), |exponent| {
            let mantissa = Float::with_val(EXACT, Integer::from_digits(&limbs, Order::Lsf));
            (mantissa << (exponent - 64 * limbs.len() as i64) as i32) * if rounded.negative { -1 } else { 1 }
        });
        let expected = Float::with_val_round(bits as u32, &value, mode);
        prop_assert_eq!((&result, rounded.ternary), (&expected.0, expected.1));
        prop_assert!((result - &value).abs() <= float(rounded.error));
        if x.can_round(1, bits) {
            for end in [value.clone() - float(x.radius()), value + float(x.radius())] {
                prop_assert_eq!(&Float::with_val_round(bits as u32, end, mode), &expected);
            }
        }
    }

    #[test]
    fn bounds(x in 0.0..1e3f64, y in 0.0..1e3f64, shift in -1100i64..1100) {
        let (u, v) = (Float::with_val(EXACT, x), Float::with_val(EXACT, y) << shift as i32);
        let lower = |bound: Lower| float(Upper::new(bound.mantissa(), bound.exponent()));
        let (x_up, y_up, x_low, y_low) = (Upper::of(x), Upper::new(y, shift), Lower::of(x), Lower::new(y, shift));
        for (low, value, up) in [
            (x_low + y_low, u.clone() + &v, x_up + y_up),
            (x_low * y_low, u.clone() * &v, x_up * y_up),
            (x_low / y_up, u.clone() / &v, x_up / y_low),
            (y_low.sqrt(), v.clone().sqrt(), y_up.sqrt()),
            (y_low.pow(3), v.clone().square() * &v, y_up.pow(3)),
            (y_low.pow(511), rug::ops::Pow::pow(v.clone(), 511u32), y_up.pow(511)),
            (y_low.pow(512), rug::ops::Pow::pow(v.clone(), 512u32), y_up.pow(512)),
        ] {
            prop_assert!(lower(low) <= value && value <= float(up) && float(up) <= lower(low) * 1.001);
        }
        prop_assert!(lower(x_low - y_up) <= (u - &v).max(&Float::new(2)));
        prop_assert!(y_low.to_f64() <= v && v <= y_up.to_f64());
        prop_assert!(Float::with_val(64, x - y).exp2() <= float(Upper::exp2(x - y)));
    }
}

#[test]
fn small_integers_stay_exact() {
    let mut values = [3, -5, 1 << 40, 7].map(Ball::from_i64);
    hadamard(&mut values, Bits(100));
    let product = values[1].mul(&values[3], Bits(200));
    assert!(product.is_exact());
    assert_eq!(midpoint(&product), Integer::from(8 + (1i64 << 40) - 7) * (8 - (1i64 << 40) + 7));
    assert!(product.sub(&product, Bits(200)).is_zero());
}

#[test]
fn exponents_saturate_safely() {
    let (mut huge, mut tiny) = (Ball::from_i64(3), Ball::from_f64(0.3, 0.1, Bits(53)));
    for _ in 0..70 {
        huge.square_assign(Bits(64));
        tiny.square_assign(Bits(64));
    }
    assert!(!huge.is_finite());
    assert!(tiny.may_vanish() && !tiny.is_exact() && tiny.abs_upper() < Upper::power_of_two(-1 << 59));
    assert!(!huge.mul(&Ball::ZERO, Bits(64)).is_finite() && !huge.add(&tiny, Bits(64)).is_finite());
    assert_eq!(Upper::of(5e-324), Upper::power_of_two(-1074));
}
