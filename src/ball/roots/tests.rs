use super::*;
use crate::ball::polynomial::with_reciprocal_roots;
use crate::ball::{Ball, Bits, Upper};

fn with_roots(roots: &[Ball]) -> Vec<Ball> {
    with_reciprocal_roots(roots, Bits::EXACT).into_iter().rev().collect()
}

/// Distinct roots: scattered, with `count` of them in a cluster of the given size, and two of those closer still.
fn clustered(degree: usize, count: usize, unit: i64) -> Vec<Ball> {
    let scattered = |n: i128| Ball::from_gaussian(n * n % 17 - 8, n - 5, -2);
    let root = |n: usize| match n {
        1 if count > 2 => scattered(0).scaled(unit).add_lossless(&Ball::ONE.scaled(2 * unit)),
        _ => scattered(n as i128).scaled(if n < count { unit } else { 0 }),
    };
    (0..degree).map(|n| root(n).add_lossless(&Ball::from_gaussian(3, 1, -3))).collect()
}

#[track_caller]
fn check(discs: &[Ball], roots: &[Ball]) {
    let holds = |disc: &Ball, root: &Ball| disc.sub_lossless(root).may_vanish();
    assert!(discs.iter().all(|disc| roots.iter().any(|root| holds(disc, root))));
    assert!(roots.iter().all(|root| discs.iter().any(|disc| holds(disc, root))));
}

#[test]
fn clusters_are_enclosed_at_every_precision_and_then_isolated() {
    for (degree, count, unit) in
        [(1, 0, 0), (2, 2, -900), (3, 0, 0), (7, 2, -100), (9, 5, -300), (24, 3, -50)]
    {
        let roots = clustered(degree, count, unit);
        let (f, mut search, mut precision) = (with_roots(&roots), Search::default(), Bits(56));
        let (discs, from) = loop {
            let discs = search.improve(&f, precision);
            check(&merge_clusters(&discs), &roots);
            match sharpness(&discs) {
                Some(bits) if bits > 24 => break (discs, bits),
                _ => precision = precision + precision.0,
            }
            assert!(precision.0 < 300 + 3 * (count as u64 + 1) * unit.unsigned_abs(), "{degree}");
        };
        for to in [10, 100, 3000] {
            // A value of f cancels by the size of the cluster for each of its roots, for root 5 at its centre, and twice
            // more at the closest two.
            let narrow = refine(&f, &discs, [from, to], (count as u64 + 3) * unit.unsigned_abs() + 128);
            check(&narrow, &roots);
            assert!(sharpness(&narrow).unwrap() >= to - 2, "{degree} {to}: {:?}", sharpness(&narrow));
        }
    }
}

#[test]
fn discs_hold_the_roots_of_every_polynomial_in_the_balls() {
    let (roots, mut search) = (clustered(6, 0, 0), Search::default());
    let mut f = with_roots(&roots);
    for (n, a) in f.iter_mut().enumerate() {
        a.add_assign(&Ball::from_gaussian(1000, 0, -30).rotated(n as u32), Bits::EXACT);
        a.widen(Upper::new(1001.0, -30), Bits(100));
    }
    let discs = search.improve(&f, Bits(100));
    check(&discs, &roots);
    check(&refine(&f, &discs, [sharpness(&discs).unwrap(), 200], 20), &roots);
}

#[test]
fn repeated_roots_are_told_from_close_ones() {
    for degree in [2, 3, 8, 40] {
        let mut roots = clustered(degree, 2, -200);
        assert_eq!(has_repeated_root(&with_roots(&roots)), Some(false));
        roots[degree - 1] = roots[0].clone();
        let mut f = with_roots(&roots);
        assert_eq!(has_repeated_root(&f), Some(true));
        f[0].widen(Upper::power_of_two(-900), Bits(56));
        assert_eq!(has_repeated_root(&f), None);
    }
    // The first prime that is tried divides this discriminant.
    assert_eq!(has_repeated_root(&with_roots(&[Ball::ZERO, Ball::from_i64((1 << 30) + 3)])), Some(false));
}

#[test]
fn sorting_goes_by_the_real_and_then_the_imaginary_part() {
    let mut numbers = [(1, 2), (0, 5), (1, -2), (-4, 9)].map(|(re, im)| (im, Ball::from_gaussian(re, im, 0)));
    sort(&mut numbers, |pair| &pair.1);
    assert_eq!(numbers.map(|pair| pair.0), [9, 5, -2, 2]);
}
