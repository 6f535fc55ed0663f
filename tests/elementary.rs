//! Quotients, roots, exponentials and constants against MPC and MPFR at a higher precision.

mod common;

use certheta::ball::constants::{ln2, pi};
use certheta::ball::thresholds::{
    BIT_BURST_FROM, DIGITWISE_QUOTIENT, DIGITWISE_ROOT, INVERSE_BY_NORM, NEWTON_ROOT_START, REDUCTIONS,
    TABLE_LIMBS,
};
use certheta::ball::{Ball, Bits, Upper, free_caches};
use common::sample::*;
use common::*;
use proptest::prelude::*;
use rug::{Complex, Float, float::Constant};

type Sample = (Ball, Complex);

/// The ball holds `value`, and its radius is at most `inherited` to first order, plus a few roundings of `scale`.
#[track_caller]
fn assert_sharp(ball: &Ball, value: &Complex, inherited: Float, scale: Float, precision: Bits) {
    assert!(contains(ball, value), "{ball:?} misses {value:.20} at {precision:?}");
    let allowed = inherited * 1.1 + (scale >> precision.0 as u32) * 4;
    assert!(radius(ball) <= allowed, "{ball:?} is wider than {allowed:.5} at {precision:?}");
}

/// The radius, and the rounding of an operation on as many limbs as an inexact ball has.
fn noise(ball: &Ball) -> Float {
    let ulp = if ball.is_exact() { Upper::ZERO } else { Upper::power_of_two(ball.to_integers().1) };
    radius(ball) + float(ulp) * 512
}

fn check_quotient((x, u): Sample, (y, v): Sample, bits: Bits) {
    let (quotient, inverse) = (x.div(&y, bits), y.inverse(bits));
    if y.may_vanish() {
        assert!(!quotient.is_finite() && !inverse.is_finite());
    } else if y.accuracy() < 8 || x.accuracy() < 8 && !x.is_zero() {
        assert!(contains(&quotient, &(u / &v)) && contains(&inverse, &v.recip()));
    } else {
        let (relative, size) = (noise(&y) / modulus(&v), float(x.abs_upper()) / modulus(&v));
        assert_sharp(&quotient, &(u / &v), noise(&x) / modulus(&v) + relative.clone() * &size, size, bits);
        assert_sharp(&inverse, &v.clone().recip(), relative / modulus(&v), modulus(&v).recip(), bits);
    }
}

fn check_root((x, u): Sample, bits: Bits) {
    let principal = u.sqrt();
    assert!(contains(&x.sqrt(bits), &principal));
    for root in [principal.clone(), -principal] {
        for guide_bits in [10, 2, 0] {
            let mut guide = exact(&Complex::with_val(20, &root));
            guide.widen(guide.abs_upper().scaled(-guide_bits), Bits(20));
            let found = x.sqrt_near(&guide, bits);
            assert!(contains(&found, &root));
            if x.accuracy() > 8 && guide_bits > 0 && !x.is_zero() {
                assert_sharp(&found, &root, noise(&x) / modulus(&root) / 2, modulus(&root), bits);
            }
        }
        assert!(contains(&x.sqrt_near(&Ball::PLANE, bits), &root));
    }
}

fn check_exponential((x, u): Sample, bits: Bits) {
    let working = bits.0 as u32 + 400 + u.real().get_exp().unwrap_or(0).max(0) as u32;
    let pi = Float::with_val(working, Constant::Pi);
    let angle = Float::with_val(working, u.real()) * &pi;
    let (sin, cos) = angle.sin_cos(Float::new(working));
    let size = (-pi.clone() * u.imag()).exp();
    let direction = Complex::with_val(working, (cos, sin));
    let (value, inverse) = (direction.clone() * &size, direction.conj() / &size);
    let [first, second] = x.exp_pi_i_and_inverse(bits);
    for (ball, value) in [(x.exp_pi_i(bits), &value), (first, &value), (second, &inverse)] {
        if x.radius() < Upper::power_of_two(-8) {
            // The limbs that the radius swamps are not computed, which may double it.
            assert_sharp(&ball, value, radius(&x) * modulus(value) * &pi * 2, modulus(value), bits);
        } else {
            assert!(contains(&ball, value));
            assert!(float(ball.abs_upper()) <= modulus(value) * (radius(&x) * &pi * 2u32).exp() * 2u32);
        }
    }
}

fn point(bits: u32, re: Float, im: Float) -> Sample {
    let point = Complex::with_val(bits + 2048, (re, im));
    (exact(&point), point)
}

fn generic(random: &mut Random, bits: Bits) -> Sample {
    let bits = bits.0 as u32 + 64;
    point(bits, random.uniform(-2.0, 2.0, bits), random.uniform(-2.0, 2.0, bits))
}

/// The lengths on both sides of each threshold.
fn around(thresholds: impl IntoIterator<Item = usize>) -> impl Iterator<Item = usize> {
    thresholds.into_iter().flat_map(|len| len - 1..=len + 1)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn quotients(seed: u64) {
        let random = &mut Random(seed);
        check_quotient(sample(random, 200), sample(random, 200), precision(random));
    }

    #[test]
    fn square_roots(seed: u64) {
        let random = &mut Random(seed);
        check_root(sample(random, 200), precision(random));
    }

    #[test]
    fn exponentials(seed: u64) {
        let random = &mut Random(seed);
        check_exponential(sample(random, 12), precision(random));
    }

    /// The real part is at or beside an entry of a table, and the modulus at or beside a simple power of 2.
    #[test]
    fn exponentials_at_table_boundaries(seed: u64) {
        let random = &mut Random(seed);
        let bits = Bits::of_limbs(random.between(1, TABLE_LIMBS as i64 + 1) as usize);
        let [re, halvings] = [(); 2].map(|()| {
            let depth = [0, 2, 10, 18][random.between(0, 3) as usize];
            let entry = Float::with_val(900, random.between(-3 << depth, 3 << depth)) >> depth;
            entry + (Float::with_val(2, random.between(-1, 1)) >> random.between(20, bits.0 as i64 + 20) as u32)
        });
        let im = halvings * Float::with_val(900, Constant::Log2) / Float::with_val(900, Constant::Pi);
        check_exponential(point(900, re, im), bits);
    }
}

#[test]
fn quotients_and_roots_around_their_thresholds() {
    let random = &mut Random(1);
    let thresholds = [DIGITWISE_QUOTIENT, NEWTON_ROOT_START, DIGITWISE_ROOT]
        .into_iter()
        .flat_map(|len| [len, 2 * len, 4 * len]);
    for len in
        around(thresholds.chain([*INVERSE_BY_NORM.start(), *INVERSE_BY_NORM.end(), 65])).chain([1025, 3200])
    {
        let bits = Bits::of_limbs(len);
        check_quotient(generic(random, bits), generic(random, bits), bits);
        check_root(generic(random, bits), bits);
        for _ in 0..(1000 / len).max(1) {
            let [x, y] = [(); 2].map(|()| sample_of_length(random, len as i64, 200));
            check_quotient(x.clone(), y, bits);
            check_root(x, bits);
        }
    }
}

#[test]
fn exponentials_around_their_thresholds() {
    let random = &mut Random(3);
    let thresholds = REDUCTIONS.iter().map(|reduction| reduction.up_to).filter(|&len| len < 3000);
    for len in around(thresholds.chain([BIT_BURST_FROM - 1])).chain(TABLE_LIMBS..=23).chain([3200]) {
        let bits = Bits::of_limbs(len);
        check_exponential(generic(random, bits), bits);
        for _ in 0..600 / len {
            check_exponential(sample_of_length(random, len as i64, 12), bits);
        }
    }
}

/// Tiny arguments escape the reduction, so they choose the parts of the bit-burst method: from one term to thousands,
/// with gaps between the parts, and on either axis.
#[test]
fn exponentials_by_bit_burst() {
    let random = &mut Random(5);
    for turn in 0..60 {
        let bits = Bits::of_limbs(BIT_BURST_FROM + random.between(0, 300) as usize);
        let working = bits.0 as u32 + 64;
        let mut part = |keep: bool| {
            let smallness = (2 * working) >> random.between(0, 8);
            let length = [2, 300, working][random.between(0, 2) as usize];
            let head = random.uniform(0.0, 1.0, length);
            let sum = (random.uniform(0.0, 1.0, working) >> random.between(0, working.into()) as u32) + head;
            (sum * u32::from(keep) / Float::with_val(working, Constant::Pi)) >> smallness
        };
        check_exponential(point(working, part(turn % 5 != 0), -part(turn % 5 != 1)), bits);
    }
    check_exponential(generic(random, Bits(700_000)), Bits(700_000));
}

/// Short arguments on the axes, whose reduced parts vanish, and the logarithms that the reduction subtracts.
#[test]
fn long_exponentials_of_special_arguments() {
    for bits in [500, 700, 1100, 4200, 33_000].map(Bits) {
        let working = bits.0 as u32 + 100;
        let number = |x: f64| Float::with_val(working, x);
        for (re, im) in
            [(0.25, 0.0), (-0.5, 0.0), (1.0, 0.0), (0.75, 1.0), (0.0, -0.125), (0.0, 3.0), (0.3, 0.0)]
        {
            check_exponential(point(working, number(re), number(im)), bits);
        }
        let reduction = REDUCTIONS.iter().find(|reduction| bits.limbs() <= reduction.up_to).unwrap();
        for k in reduction.shifts().take(2) {
            let (step, pi) = (number(1.0) >> k as u32, Float::with_val(working, Constant::Pi));
            check_exponential(point(working, step.clone().atan() * 3 / &pi, number(0.0)), bits);
            check_exponential(point(working, number(0.0), -step.ln_1p() / pi), bits);
        }
    }
}

#[test]
fn results_do_not_depend_on_the_caches() {
    let x = generic(&mut Random(4), Bits(6000)).0;
    let results = |len| {
        let bits = Bits::of_limbs(len);
        [x.exp_pi_i(bits), pi(bits), ln2(bits)].map(|ball| (ball.to_integers(), ball.radius()))
    };
    free_caches();
    let lengths = [12, 17, 33, 65, 90];
    let rising = lengths.map(results);
    std::thread::scope(|scope| {
        for frees in [false, true] {
            let rising = &rising;
            scope.spawn(move || {
                for (len, expected) in lengths.iter().zip(rising).rev().cycle().take(100) {
                    assert_eq!(&results(*len), expected);
                    if frees {
                        free_caches();
                    }
                }
            });
        }
    });
}

#[test]
fn exponentials_of_extreme_arguments() {
    let random = &mut Random(2);
    for bits in [1, 53, 120, 376, 632, 633, 1100, 5000].map(Bits) {
        for (re_shift, im_shift) in [(3000, 0), (0, 24), (-3000, -3000), (-100, 0), (0, -100), (-40, -40)] {
            let (re, im) = generic(random, bits + 3000).1.into_real_imag();
            check_exponential(point(re.prec(), re << re_shift, im << im_shift), bits);
        }
        // These values leave MPFR's range, so exp(πi·2^56·x) is compared with 56 squarings.
        let x = generic(random, bits).0;
        let power = x.exp_pi_i(bits + 128).pow(1 << 56, bits + 128);
        let [value, inverse] = x.scaled(56).exp_pi_i_and_inverse(bits);
        assert!(value.may_meet(&power) && value.mul(&inverse, bits).may_meet(&Ball::ONE));
        assert!(value.accuracy().min(inverse.accuracy()) >= bits.0 as i64 - 2);

        let [tiny, huge] = Ball::from_f64(0.3, 1e30, bits).exp_pi_i_and_inverse(bits);
        assert!(tiny.may_vanish() && !tiny.is_exact() && tiny.abs_upper() < Upper::power_of_two(-1 << 57));
        assert!(!huge.is_finite() && !Ball::PLANE.exp_pi_i(bits).is_finite());
        assert!(Ball::ONE.scaled(1 << 50).exp_pi_i(bits).may_meet(&Ball::ONE));
        assert!(Ball::ONE.scaled(-1 << 50).rotated(1).exp_pi_i(bits).may_meet(&Ball::ONE));
    }
}

#[test]
fn constants() {
    for len in (1..40).chain([3200, 100, 1000]) {
        let bits = Bits::of_limbs(len);
        for (ball, constant) in [(pi(bits), Constant::Pi), (ln2(bits), Constant::Log2)] {
            let value = Complex::with_val(64 * len as u32 + 100, constant);
            assert_sharp(&ball, &value, Float::new(53), modulus(&value) / 32, bits);
        }
    }
}
