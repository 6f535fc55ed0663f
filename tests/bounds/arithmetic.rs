//! Sums, products, cuts and roundings.

use crate::common::{Random, exact, float, midpoint};
use crate::gauge::{Gauge, all_ones, disc, number, rim};
use certheta::ball::{Ball, Bits, Link, Rounding, THETA_WEIGHTS, power_sums};
use certheta::kernel::arch::Path;
use certheta::kernel::dyadic::Dyadic;
use certheta::kernel::lanewise::{self, Digit};
use certheta::kernel::product::mul_high;
use rug::{Complex, Float, Integer, integer::Order, ops::Pow};

const EXACT: u32 = 20_000;
const LENGTHS: [usize; 5] = [1, 2, 6, 7, 40];

#[test]
fn radii_add_up() {
    let mut gauge = Gauge::default();
    for len in LENGTHS {
        let depth = 64 * len as i64 - 30;
        let (x, y) = (disc(&number(0.7, 0.1), -depth), disc(&number(0.2, -0.1), -depth));
        let sum = x.add(&y, Bits::of_limbs(len));
        gauge.check(&sum, &Complex::with_val(EXACT, &rim(&x, 1)[0] + &rim(&y, 1)[0]));
        let mut wider = x.clone();
        wider.widen(y.radius(), Bits::of_limbs(len));
        gauge.check(&wider, &(rim(&x, 1).remove(0) + float(y.radius())));
    }
    gauge.assert_reaches(0.999);
}

/// Both operands lose nearly an ulp in each part, and the carry then pushes out a set bit.
#[test]
fn a_sum_makes_three_cuts() {
    for len in LENGTHS {
        let (mut gauge, x) = (Gauge::default(), all_ones(64 * len as u32 + 100));
        let y = x.sub(&number(1.0, 1.0).scaled(-64 * len as i64), Bits::EXACT);
        gauge
            .check(&x.add(&y, Bits::of_limbs(len)), &Complex::with_val(EXACT, &midpoint(&x) + &midpoint(&y)));
        gauge.assert_reaches(0.74);
    }
}

#[test]
fn a_cut_moves_both_parts() {
    let mut gauge = Gauge::default();
    for len in LENGTHS {
        let (x, precision) = (all_ones(64 * len as u32 + 100), Bits::of_limbs(len));
        let truth = midpoint(&x);
        let parts = [truth.real(), truth.imag()].map(|part| Dyadic::of(part).unwrap());
        gauge.check(&x.shortened(precision), &truth);
        gauge.check(&Ball::from_dyadics(parts, precision), &truth);
    }
    gauge.assert_reaches(0.99);
}

#[test]
fn a_swamped_midpoint_joins_the_radius() {
    let (mut gauge, x) = (Gauge::default(), disc(&number(2f64.powi(-35), 1.0), -10));
    gauge.check(&x.re(), &Complex::with_val(EXACT, rim(&x, 1)[0].real()));
    gauge.assert_reaches(0.999);
}

#[test]
fn a_product_of_positive_balls_reaches_its_rim() {
    for (len, depth) in [(1, 1), (1, 30), (3, 150), (7, 400), (40, 2500)] {
        let (mut gauge, x, y) =
            (Gauge::default(), disc(&number(0.7, 0.0), -depth), disc(&number(1.3, 0.0), -depth));
        gauge.check(
            &x.mul(&y, Bits::of_limbs(len)),
            &Complex::with_val(EXACT, &rim(&x, 1)[0] * &rim(&y, 1)[0]),
        );
        gauge.assert_reaches(0.999);
    }
}

#[test]
fn a_product_of_exact_numbers_drops_its_low_columns() {
    for len in LENGTHS {
        let (mut gauge, x) = (Gauge::default(), all_ones(64 * len as u32 + 100));
        let y = x.mul(&number(0.999, 0.0), Bits::EXACT);
        for y in [&x, &y, &y.clone().conjugate()] {
            let truth = Complex::with_val(EXACT, &midpoint(&x) * &midpoint(y));
            gauge.check(&x.mul(y, Bits::of_limbs(len)), &truth);
        }
        gauge.assert_reaches(if len > 7 { 0.1 } else { 0.25 });
    }
}

/// The lengths take limb products, blocks and the transform.
#[test]
fn each_real_product_comes_near_its_bound() {
    let mut random = Random(1);
    for (len, share) in [(3, 0.9), (12, 0.9), (60, 0.9), (1500, 0.45)] {
        let mut gauge = Gauge::default();
        for _ in 0..20 {
            let [a, b] = [(); 2].map(|()| (0..len).map(|_| !(random.limb() >> 8)).collect::<Vec<_>>());
            let mut out = vec![0; len];
            let bound = mul_high(&mut out, &a, &b);
            let [a, b, out] = [a, b, out].map(|limbs| Integer::from_digits(&limbs, Order::Lsf));
            let error = Float::with_val(64, a * b - (out << (64 * len))).abs() >> (64 * len);
            gauge.compare(error, Float::with_val(64, bound));
        }
        gauge.assert_reaches(share);
    }
}

/// The root is as large as it may be, on the diagonal where its parts stay under 1/2.
#[test]
fn power_sums_count_the_radius_of_a_root() {
    let (mut gauge, root) = (Gauge::default(), disc(&number(0.47, 0.47), -40));
    let [sum] = power_sums((&root, 2), &[], &[[2, 0, 0, 0]], Bits(40));
    rim(&root, 8).into_iter().for_each(|point| gauge.check(&sum, &(point.pow(4) * 2 + 1)));
    gauge.assert_reaches(0.6);
}

/// The sums for x, x², x⁴ and x⁶, where x is exact or lies on the rim of a ball.
#[test]
fn power_sums_count_the_radius_and_the_rounding() {
    let chain = [(0, 0), (1, 1), (2, 1)].map(|(first, second)| Link { first, second, squared: false });
    for (len, depth) in [(1, 30), (3, 100), (9, 500), (21, 1200), (24, 100), (40, 100)] {
        let exact_x = all_ones(64 * len as u32 + 100).scaled(-3);
        for x in [disc(&exact_x, -depth), exact_x] {
            let (mut gauge, sums) =
                (Gauge::default(), power_sums((&x, 0), &chain, THETA_WEIGHTS, Bits::of_limbs(len)));
            for point in rim(&x, 8) {
                let point = if x.is_exact() { midpoint(&x) } else { point };
                let [s0, s1, s2, s3]: [Complex; 4] =
                    [1u32, 2, 4, 6].map(|n| Complex::with_val(4000, &point).pow(n));
                gauge.check(&sums[0], &((s2.clone() + &s0) * 2 + 1));
                gauge.check(&sums[1], &((s2 - s0) * 2 + 1));
                gauge.check(&sums[2], &(s1 + s3 + 1));
            }
            gauge.assert_reaches(if x.is_exact() { 0.01 } else { 0.4 });
        }
    }
}

/// x is exact, so all of the error comes from the products. The precisions just fill their digits.
#[test]
fn long_power_sums_count_their_rounding() {
    let (mut random, chain) =
        (Random(5), [0, 1, 2, 3].map(|index| Link { first: index, second: 0, squared: false }));
    for bits in [470, 1046, 1286, 2552] {
        let mut gauge = Gauge::default();
        for _ in 0..100 {
            let x =
                Complex::with_val(bits, (random.uniform(0.1, 0.14, bits), random.uniform(0.1, 0.14, bits)));
            let [s0, s1, s2, s3, s4]: [Complex; 5] =
                [1u32, 2, 3, 4, 5].map(|n| Complex::with_val(4000, &x).pow(n));
            let sums = power_sums((&exact(&x), 0), &chain, THETA_WEIGHTS, Bits(bits.into()));
            gauge.check(&sums[0], &((s0 + s2 + s4) * 2 + 1));
            gauge.check(&sums[2], &(s1 + s3 + 1));
        }
        gauge.assert_reaches(0.005);
    }
}

/// The digits that a product leaves out are all of the largest size and of one sign.
#[test]
fn a_product_in_lanes_reaches_its_bound() {
    let mut gauge = Gauge::default();
    let value =
        |digits: &[Digit]| digits.iter().rev().fold(Float::new(4000), |sum, digit| (sum << 48) + digit.0[0]);
    for len in [1, 5, 22, 29] {
        let (x, mut out) = (vec![Digit([lanewise::ONE / 2.0; 4]); len + 1], vec![Digit::default(); len]);
        let bound = lanewise::multiply(Path::fastest(), &mut out, &x, &x);
        gauge.compare(
            (value(&out) - (value(&x).square() >> (48 * (len + 2)))).abs(),
            Float::with_val(64, bound),
        );
    }
    gauge.assert_reaches(0.8);
}

#[test]
fn rounding_reports_how_far_it_moved() {
    let (mut random, mut gauge) = (Random(2), Gauge::default());
    for mode in [Rounding::Nearest, Rounding::TowardZero, Rounding::AwayFromZero] {
        for precision in 1..=64 {
            let (x, mut limbs) = (random.uniform(0.5, 1.0, 300), [0]);
            let rounded = exact(&Complex::with_val(300, &x)).round(0, &mut limbs, precision, mode);
            let value = Float::with_val(64, limbs[0]) << (rounded.exponent.unwrap() as i32 - 64);
            gauge.compare((x.clone() - value).abs(), float(rounded.error));
            gauge.compare(x, float(rounded.within(5..=9).unwrap().error));
        }
    }
    gauge.assert_reaches(0.999);
}

/// Every precision up to six limbs, from shorter and longer balls. Runs of ones make the carry pass through all limbs.
#[test]
fn rounding_to_nearest_keeps_the_rim_inside() {
    let (mut random, mut gauges) = (Random(7), <[Gauge; 2]>::default());
    for (precision, len) in (1..=400).flat_map(|precision| [1, 2, 3, 5, 6, 8].map(|len| (precision, len))) {
        let mut part = |gap: i64| match random.between(0, 4) {
            0 => midpoint(&all_ones(64 * len - 30)).real().clone() >> gap as i32,
            _ => random.uniform(-1.0, 1.0, 64 * len - 30) >> gap as i32,
        };
        let centre = Complex::with_val(600, (part(0), part(precision % 29))).mul_i(precision % 2 == 0);
        let centre = exact(&if len % 2 == 0 { centre } else { centre.mul_i(false) });
        let is_wide = precision % 3 == 0;
        let ball = disc(&centre, if is_wide { 4 - precision.max(40) } else { -precision - 80 });
        let [mut re, mut im] = [0; 2].map(|_| vec![0; (precision as usize).div_ceil(64)]);
        let nearest = ball.round_to_nearest([&mut re, &mut im], precision as u64).unwrap();
        let parts = [(0, &re), (1, &im)].map(|(j, limbs)| Dyadic {
            limbs,
            exponent: nearest.exponents[j],
            negative: nearest.negative[j],
        });
        assert!(parts.iter().all(|part| part.limbs[part.limbs.len() - 1] >> 63 == 1));
        assert!(parts.iter().all(|part| i64::from(part.limbs[0].trailing_zeros()) >= -precision & 63));
        let (rounded, centre) = (midpoint(&Ball::from_dyadics(parts, Bits::EXACT)), midpoint(&ball));
        let moved = crate::common::distance(&rounded, &centre);
        assert!(moved <= Float::with_val(53, 0.71) << (ball.size() - precision) as i32);
        gauges[usize::from(is_wide)].compare(moved + float(ball.radius()), float(nearest.radius));
    }
    gauges.into_iter().for_each(|gauge| gauge.assert_reaches(0.999));
}

#[test]
fn short_numbers_are_read_exactly() {
    let mut random = Random(8);
    for (case, gap) in (0..64).flat_map(|case| [-64, -63, -1, 0, 1, 30, 63, 64].map(|gap| (case, gap))) {
        let lengths = [case % 8, case / 8];
        let limbs = lengths.map(|len| (0..len).map(|_| random.limb() | 1 << 63).collect::<Vec<_>>());
        let parts = [0, 1].map(|j| match lengths[j] {
            0 => Dyadic::default(),
            _ => Dyadic { limbs: &limbs[j], exponent: 5 + gap * j as i64, negative: random.limb() & 1 == 0 },
        });
        let (mut ball, long) = (all_ones(1000), Ball::from_dyadics(parts, Bits::EXACT));
        match ball.set_short_dyadics(parts) {
            true => assert!(ball.is_exact() && midpoint(&ball) == midpoint(&long), "{lengths:?}, {gap}"),
            false => assert!(gap.abs() == 64 || lengths[0].max(lengths[1]) >= 6),
        }
    }
}

#[test]
fn gaussian_integers_of_every_size_are_cut_to_one_limb() {
    let (mut random, mut gauge) = (Random(9), Gauge::default());
    for (case, units) in (0..512).flat_map(|case| [1.0, 1e9, 1e25].map(|units| (case, units))) {
        let parts = [0; 2]
            .map(|_| (i128::from(random.limb() as i64) << 64 | i128::from(random.limb())) >> (case / 4));
        let mut ball = Ball::ZERO;
        ball.set_gaussian(parts, case % 4, units, -7);
        let truth = (0..case % 4)
            .fold(Complex::with_val(200, (parts[0], parts[1])) >> 7, |x: Complex, _| x.mul_i(false));
        gauge
            .compare(crate::common::distance(&midpoint(&ball), &truth) + units / 128.0, float(ball.radius()));
    }
    gauge.assert_reaches(0.999);
}

#[test]
fn double_doubles_become_balls_and_back() {
    let (random, mut gauges) = (&mut crate::common::Random(3), <[Gauge; 2]>::default());
    for case in 0..3000 {
        let size = 2f64.powi(case % 700 - 350);
        let part = |random: &mut crate::common::Random| random.uniform(-size, size, 200);
        let x = Complex::with_val(200, (part(random), part(random) >> (case % 5 * 20)));
        let (parts, radius) = crate::common::exact(&x).double_doubles();
        let [re, im] = parts.map(|[hi, lo]| Float::with_val(400, hi) + lo);
        let near = Complex::with_val(400, (re, im));
        gauges[0].compare(crate::common::distance(&near, &x), Float::with_val(53, radius));
        let radius = if case % 7 == 0 { size } else { radius };
        gauges[1].check(&Ball::around_double_doubles(parts, radius, 5), &(near << 5));
    }
    gauges.into_iter().for_each(|gauge| gauge.assert_reaches(0.5));
}
