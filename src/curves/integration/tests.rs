use super::cycles::{by_chebyshev, by_rays};
use super::*;
use crate::ball::Upper;
use crate::ball::constants::pi;
use crate::ball::polynomial::{evaluate, product};
use crate::curves::branch_points::Factored;

const FINE: Bits = Bits(900);

fn numbers(parts: &[(f64, f64)]) -> Vec<Ball> {
    parts.iter().map(|&(re, im)| Ball::from_f64(re, im, Bits::EXACT)).collect()
}

/// The rule is made for few bits and run with many, so its error term alone must cover the distance to the truth.
#[test]
fn the_rule_and_the_rays_agree_on_an_edge() {
    let others = [(1.01, 0.02), (-1.3, -0.4), (0.1, 1.8), (3.0, 0.0), (-1.2, 0.5), (1e9, 5.0), (1.2, -0.3)];
    for degree in 3..=9 {
        for first in [0, 1, 3].into_iter().filter(|first| first + degree - 2 <= others.len()) {
            let roots = numbers(&[&[(-1.0, 0.0), (1.0, 0.0)], &others[first..first + degree - 2]].concat());
            let (curve, count) = (&Factored { leading: Ball::ONE, roots }, degree.div_ceil(2));
            let truth = by_rays(curve, [0, 1], count, Bits(300)).unwrap();
            assert!(truth.iter().all(|x| x.is_within(-280)));
            for bits in [1, 8, 30, 200] {
                let rule = Rule::new(&curve.roots, [0, 1], count, Bits(bits)).unwrap();
                let found = by_chebyshev(curve, ([0, 1], Symmetry::None), &rule, count, Bits(300)).unwrap();
                for (x, truth) in found.iter().zip(&truth) {
                    assert!(x.may_meet(truth) && x.is_within(2 - bits as i64), "{degree} {first} {bits}");
                }
            }
        }
    }
}

#[test]
fn closed_forms_agree_with_the_rays() {
    let others =
        [(1.0001, 0.002), (-1.3, -0.4), (0.1, 1.8), (3.0, 0.0), (-1.2, 0.5), (1e9, 5.0), (-4.0, 0.0)];
    for (count, first) in
        (1..=2).flat_map(|count| (0..=others.len() - count).map(move |first| (count, first)))
    {
        let roots = numbers(&[&[(-1.0, 0.0), (1.0, 0.0)], &others[first..first + count]].concat());
        let (curve, length) =
            (&Factored { leading: Ball::ONE, roots }, Ball::from_f64(0.3, -0.1, Bits::EXACT));
        for bits in [Bits(50), Bits(600)] {
            let edge = (carlson::elliptic_edge(curve, [0, 1], bits), by_rays(curve, [0, 1], 1, bits));
            for (found, truth) in
                [edge, (elliptic_ray(curve, 1, &length, bits), ray(curve, 1, &length, 1, bits))]
            {
                let found = found.unwrap();
                assert!(
                    found.may_meet(&truth.unwrap()[0]) && found.accuracy() > bits.0 as i64 - 16,
                    "{count} {first}"
                );
            }
        }
    }
}

/// With Q = 1 − u/3, the integral is π over the arithmetic-geometric mean of √(4/3) and √(2/3).
#[test]
fn an_elliptic_integral_is_a_mean() {
    let curve = &Factored { leading: Ball::ONE, roots: numbers(&[(-1.0, 0.0), (1.0, 0.0), (3.0, 0.0)]) };
    let s = [4, 2].map(|n| Ball::from_i64(n).over(3, FINE).sqrt(FINE)).to_vec();
    let mean =
        crate::borchardt::means(&crate::borchardt::Term { u: Vec::new(), s }, &[], FINE).unwrap().plain;
    let rule = Rule::new(&curve.roots, [0, 1], 1, FINE).unwrap();
    for found in
        [by_rays(curve, [0, 1], 1, FINE), by_chebyshev(curve, ([0, 1], Symmetry::Real), &rule, 1, FINE)]
    {
        let found = &found.unwrap()[0];
        assert!(found.may_meet(&pi(FINE).div(&mean, FINE)) && found.is_within(-880));
    }
}

#[test]
fn the_series_is_within_its_bound_on_the_circle() {
    for (count, radius) in [(1, 0.0), (2, 0.0), (9, 0.0), (40, 0.0), (1, 1e-5), (9, 1e-9)] {
        for bits in [1, 20, 300].map(Bits) {
            let near = |k: usize| Ball::from_f64(0.54 - 0.001 * k as f64, 0.002 * k as f64, Bits::EXACT);
            let exact: Vec<_> = (0..count).map(near).collect();
            let mut balls: Vec<_> =
                exact.iter().map(|s| s.sub(&Ball::from_f64(radius, 0.0, FINE), FINE)).collect();
            balls.iter_mut().for_each(|s| s.widen(Upper::of(radius * 1.001), FINE));
            let mut series = Vec::new();
            let error = inverse_root_series(&balls, bits, |_, c| series.push(c.clone()));
            assert!(error.exponent() < 4 - bits.0 as i64 || radius > 0.0 && error.exponent() < -3);
            for u in (0..4).map(|turns| Ball::ONE.rotated(turns)) {
                let root =
                    product(exact.iter().map(|s| Ball::ONE.sub(&s.mul(&u, FINE), FINE).sqrt(FINE)), FINE);
                assert!(evaluate(&series, &u, FINE).sub(&root.inverse(FINE), FINE).abs_upper() <= error);
            }
        }
    }
}

/// With one other root at −ε, the integral of Y(1)/Y is 2√(1 + ε)·asinh(1/√ε).
#[test]
fn a_ray_leaves_a_cluster() {
    for exponent in [3, 0, -1, -2, -40, -333] {
        let gap = Ball::ONE.scaled(exponent);
        let curve = Factored { leading: Ball::ONE, roots: vec![Ball::ZERO, gap.clone().negated()] };
        let found = &ray(&curve, 0, &Ball::ONE, 1, Bits(200)).unwrap()[0];
        let root = Ball::ONE.add(&gap, FINE).sqrt(FINE);
        let log =
            root.add(&Ball::ONE, FINE).div(&gap.sqrt(FINE), FINE).log_over_pi_i(FINE).mul(&pi(FINE), FINE);
        assert!(
            found.may_meet(&log.rotated(1).mul(&root, FINE).scaled(1)) && found.accuracy() > 190,
            "{exponent}"
        );
    }
    let blocked = Factored { leading: Ball::ONE, roots: numbers(&[(0.0, 0.0), (0.7, 0.0)]) };
    assert!(ray(&blocked, 0, &Ball::ONE, 1, Bits(50)).is_none());
}

#[test]
fn moments_of_a_point_mass_shift_to_powers() {
    let [u, centre, half] = [(2, 1), (-3, 2), (0, 5)].map(|(re, im)| Ball::from_gaussian(re, im, 0));
    let powers = |x: &Ball| (0..9).map(|n| x.pow(n, Bits::EXACT)).collect::<Vec<_>>();
    let x = centre.add_lossless(&half.mul(&u, Bits::EXACT));
    let shifted = shift_moments(powers(&u), [&centre, &half], Bits::EXACT);
    assert!(shifted.iter().zip(powers(&x)).all(|(found, power)| found.equals(&power)));
}
