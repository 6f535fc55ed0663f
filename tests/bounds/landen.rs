//! The bounds of Landen's transformation, and of the lattices and Jacobi's functions that rest on it.

use crate::common::{Random, distance, exact, midpoint};
use crate::gauge::{Gauge, disc, number, rim, sweep};
use crate::truth::jacobi as theta;
use certheta::ball::{Ball, Bits};
use certheta::elliptic::landen::{Landen, Sides, Wanted};
use certheta::elliptic::lattice::{Basis, Cubic, Lattice, Origin};
use certheta::elliptic::{Number, jacobi};
use certheta::forms::genus1::Weierstrass;
use certheta::kernel::arch::Path;
use certheta::kernel::landen::{BLOCK, Run, Values};
use rug::{Complex, Float, float::Constant::Pi};

const BITS: Bits = Bits(150);

fn pi() -> Float {
    Float::with_val(160, Pi)
}

/// The levels of ℤ + τℤ, whose M is π.
fn levels(tau: &Ball, precision: Bits) -> (Landen, Sides) {
    Landen::from_tau(Ball::ONE, tau, precision).unwrap()
}

#[test]
fn the_level_that_is_left_out() {
    let mut gauge = Gauge::default();
    for (height, bits) in sweep(0.9, 3.0, 7).flat_map(|height| [2, 9, 20, 40].map(|bits| (height, bits))) {
        let tau = number(0.25, height);
        let (landen, tau) = (levels(&tau, BITS).0, midpoint(&tau));
        let constants = [2, 0, 1].map(|k| theta(&Complex::new(1), &tau, k));
        // Jacobi's formula gives θ₁′(0), and output 3 is −θ₁.
        let slope = -(constants[0].clone() * &constants[1] * &constants[2] * pi());
        for x in [number(0.5, 0.0), number(0.25, 0.5 * height), number(-0.125, -0.25 * height)] {
            let (sigmas, x) = (landen.sigmas(&x, Wanted::Even, Bits(bits)), midpoint(&x));
            for (j, k) in [2, 0, 1].into_iter().enumerate().skip(usize::from(x.imag().is_zero())) {
                gauge.check(&sigmas.even[j], &(theta(&x, &tau, k) / &constants[j]));
            }
            gauge.check(&sigmas.odd, &(theta(&x, &tau, 3) / &slope));
        }
    }
    gauge.assert_reaches(0.4);
}

#[test]
fn the_series_of_a_small_sine() {
    let (mut gauge, x) = (Gauge::default(), number(0.99 * 2f64.powi(-12), 0.0));
    let sigmas = levels(&number(0.0, 100.0), BITS).0.sigmas(&x, Wanted::Even, Bits(2));
    gauge.check(&sigmas.odd, &((Complex::with_val(160, midpoint(&x)) * pi()).sin() / pi()));
    gauge.check(&sigmas.even[0], &(Complex::with_val(160, midpoint(&x)) * pi()).cos());
    gauge.assert_reaches(0.2);
}

#[test]
fn the_end_of_the_mean() {
    let (mut mean, mut sum) = (Gauge::default(), Gauge::default());
    for m in sweep(0.0005, 0.5, 40) {
        let (a2, c2) = (Ball::ONE, number(m, 0.0));
        let sides = Sides { b2: a2.sub_lossless(&c2), a2, c2 };
        let [rough, fine] = [Bits(3), BITS].map(|bits| Landen::from_sides(Ball::ONE, &sides, bits).unwrap());
        let truth = Float::with_val(160, midpoint(&sides.b2).real()).sqrt().agm(&Float::with_val(160, 1));
        mean.check(&rough.mean, &Complex::with_val(160, truth));
        sum.check(&rough.weighted_sum(BITS), &midpoint(&fine.weighted_sum(BITS)));
    }
    mean.assert_reaches(0.05);
    sum.assert_reaches(0.3);
}

#[test]
fn the_series_at_the_highest_level() {
    let mut gauge = Gauge::default();
    for tau in sweep(0.75, 1.5, 10).map(|height| number(0.0, height)) {
        let (sides, tau) = (levels(&tau, Bits(2)).1, midpoint(&tau));
        for (side, k) in [(&sides.a2, 0), (&sides.b2, 1), (&sides.c2, 2)] {
            gauge.check(side, &(theta(&Complex::new(1), &tau, k).square() * pi()).square());
        }
    }
    gauge.assert_reaches(0.2);
}

#[test]
fn the_end_of_the_climb() {
    let (mut gauge, landen) = (Gauge::default(), levels(&number(0.25, 1.0), BITS).0);
    for (x, bits) in
        sweep(0.1, 0.45, 8).flat_map(|re| [8, 14, 22, 45].map(|bits| (number(re, 0.125), Bits(bits))))
    {
        let sigmas = landen.sigmas(&x, Wanted::Ends, BITS);
        let preimage = landen.preimage(sigmas.even[2].div(&sigmas.odd, BITS).square(BITS), bits).unwrap();
        let turns = 2 * u32::from(preimage.has_negative_part(0));
        gauge.check(&preimage.rotated(turns), &midpoint(&x));
    }
    gauge.assert_reaches(0.1);
}

fn from_invariants(invariants: [&Ball; 2]) -> (Lattice, [Number; 2]) {
    let data = invariants.map(|x| Number::new(x.clone()));
    (Lattice::new(Origin::Invariants, &data, 0).unwrap(), data)
}

/// Discs about the rational limit, about a double root, and about a generic point.
#[test]
fn wide_invariants() {
    for (centre, exponent, share) in
        [([0.0, 0.0], -5, 0.01), ([3.0, 1.0], -8, 0.0001), ([5.0, -1.0], -16, 0.0001)]
    {
        let (mut gauge, z) = (Gauge::default(), Number::new(number(0.375, 0.25)));
        let discs = centre.map(|x| disc(&number(x, 0.0), exponent));
        for function in [Weierstrass::P, Weierstrass::PPrime, Weierstrass::Zeta, Weierstrass::Sigma] {
            let value = |invariants: [&Ball; 2], bits| {
                let (lattice, data) = from_invariants(invariants);
                lattice.evaluate(&data, function, &z, bits).unwrap().values.remove(0)
            };
            let wide = value(discs.each_ref(), Bits(50));
            for (g2, g3) in rim(&discs[0], 6).iter().zip(rim(&discs[1], 3).iter().cycle()) {
                gauge.check(&wide, &midpoint(&value([&exact(g2), &exact(g3)], BITS)));
            }
        }
        gauge.assert_reaches(share);
    }
}

/// Only g₃ is wide, so the slope at the centre is narrow. The root e belongs to g₃ = 4e³ − 3e, and is concave in it.
#[test]
fn the_slope_in_newtons_method() {
    let (mut gauge, g2) = (Gauge::default(), number(3.0, 0.0));
    for exponent in [0, -2, -8] {
        let g3 = disc(&number(4.0, 0.0), exponent);
        let cubic = Cubic::new(&[&g2, &g3].map(|x| Number::new(x.clone())));
        let (root, _, _) = cubic.solve([&g2, &g3], Bits(50)).unwrap();
        for g3 in rim(&g3, 8) {
            gauge.check(&root, &(g3.acosh() / 3u32).cosh());
        }
    }
    gauge.assert_reaches(0.9);
}

#[test]
fn the_first_terms_of_the_nome_and_the_amplitude() {
    let (mut nome, mut amplitude) = (Gauge::default(), Gauge::default());
    let (x, m) = (Number::new(number(0.99 * 2f64.powi(-10), 0.0)), Number::new(number(0.5, 0.0)));
    nome.check(&jacobi::nome(&x, Bits(2)).ball, &midpoint(&jacobi::nome(&x, BITS).ball));
    let [rough, fine] = [Bits(10), BITS].map(|bits| jacobi::amplitude(&x, &m, bits).unwrap().ball);
    amplitude.check(&rough, &midpoint(&fine));
    nome.assert_reaches(0.02);
    amplitude.assert_reaches(0.02);
}

#[test]
fn any_two_periods_are_reduced() {
    let mut random = Random(16);
    for k in 0..200 {
        let mut part =
            |size: i64| exact(&Complex::with_val(100, random.uniform(-1.0, 1.0, 100))).scaled(size);
        let mut period = |size: i64| part(size).add_lossless(&part(size - k).rotated(1));
        let given = [period(0), period(k % 7 * 20 - 60)];
        let basis = Basis::reduce(&given).unwrap();
        let periods = basis.periods(given.each_ref());
        let [x, y] = periods[1].div(&periods[0], Bits(500)).estimate();
        assert!(x.abs() < 0.501 && y > 0.0 && x * x + y * y > 0.98);
        for ([m, n], period) in basis.given_coordinates().iter().zip(&given) {
            assert!(
                m.mul(&periods[0], Bits::EXACT).add_lossless(&n.mul(&periods[1], Bits::EXACT)).equals(period)
            );
        }
    }
}

/// Next to the zeros of sn and cn, the last rounding no longer hides the other errors.
#[test]
fn the_kernel_in_doubles() {
    let (mut gauge, mut random) = (Gauge::default(), Random(5));
    for m in
        [0.0, 1e-5, 0.1, 0.5, 0.500001, 0.99, 1.0 - 1e-15, 1.0, 1.01, 1.99, 3.0, 1e9, -0.99, -1.01, -1e40]
    {
        let plan = &jacobi::plan(m).unwrap();
        let quarter = plan.period[0].max(1.0) / plan.frequency[0] / 2.0;
        let points: [f64; BLOCK] = std::array::from_fn(|j| match j % 2 {
            0 if m != 1.0 => quarter * (random.limb() >> (63 - j / 2) | 1 << (j / 4)) as f64,
            _ => quarter * random.uniform(-2.0, 2.0, 53).to_f64() * 0.5f64.powi(j as i32 / 4),
        });
        let values = &mut Values { midpoints: [[0.0; BLOCK]; 3], radii: [[0.0; BLOCK]; 3] };
        let truths = points.map(|u| {
            let [u, m] = [u, m].map(|x| Number::new(number(x, 0.0)));
            jacobi::sn_cn_dn(&u, &m, Bits(200)).unwrap().values
        });
        for path in [Path::PORTABLE, Path::fastest()] {
            let accepted = path.run(Run { plan, points: &points, relative: 1.0, absolute: 1.0, values });
            assert!(accepted.count_ones() >= 52, "m = {m}: {accepted:x}");
            for (j, k) in
                (0..BLOCK).filter(|j| accepted >> j & 1 == 1).flat_map(|j| [0, 1, 2].map(|k| (j, k)))
            {
                let error =
                    distance(&Complex::with_val(53, values.midpoints[k][j]), &midpoint(&truths[j][k]));
                gauge.compare(error, Float::with_val(53, values.radii[k][j]));
            }
        }
    }
    gauge.assert_reaches(0.99);
}
