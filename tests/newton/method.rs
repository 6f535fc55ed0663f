//! The method against duplication, wherever the uniform algorithm has a case of its own.

use crate::common::Random;
use crate::sets::{between, number, site};
use certheta::ball::{Ball, Bits, Symmetric, Upper};
use certheta::error::{Error, Result};
use certheta::newton::{self, Site};
use certheta::series::{Point, Request};
use certheta::siegel::{Characteristic, Selection};
use certheta::theta::{Method, Query, Tau};

fn values(
    site: &Site,
    method: Method,
    (selection, squares): (Selection, bool),
    bits: u64,
) -> Result<Vec<Ball>> {
    Tau::new(site.tau.clone()).enclose(
        &site.z,
        &Query { squares, ..Query::values(selection, method) },
        Bits(bits),
    )
}

/// In one pass, Newton's balls meet those of duplication, and are as narrow beside the largest value of their class.
#[track_caller]
fn compare(site: &Site, bits: u64) -> Result<()> {
    for squares in [false, true] {
        let found = values(site, Method::Newton, (Selection::All, squares), bits)?;
        let expected = values(site, Method::Duplication, (Selection::All, squares), bits + 100)?;
        for (k, (x, y)) in found.iter().zip(&expected).enumerate() {
            let class = expected.chunks(1 << site.genus()).nth(k >> site.genus()).unwrap();
            let scale = class.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max);
            let is_narrow = x.radius() <= scale.scaled(6 - bits as i64);
            assert!(
                x.may_meet(y) && is_narrow,
                "{k} at {bits} bits: {x:?}, {y:?} at {:?} {:?}",
                site.z,
                site.tau
            );
        }
    }
    Ok(())
}

#[test]
fn every_height_keeps_its_relative_accuracy() {
    let heights = [0.9, 2.01, 8.01, 33.0, 66.0, 95.0, 250.0, 390.0, 410.0, 1e4, 1e6];
    for bits in [53, 2000] {
        for (j, &low) in heights.iter().enumerate() {
            for z in [[0.0, 0.0], [0.3, 0.1], [-0.4, 0.49 * low], [1e-9, -0.26 * low]] {
                compare(&site(&[z], &[[0.47, low]]), bits).unwrap();
            }
            for &high in &heights[j..] {
                for mixed in [[0.31, 0.2], [-0.5, 0.5 * low]] {
                    compare(&site(&[[0.0; 2]; 2], &[[0.47, low], mixed, [-0.45, high]]), bits).unwrap();
                }
            }
        }
    }
}

#[test]
fn a_ladder_may_end_at_the_cusp() {
    for z in [[[0.0; 2]; 2], [[0.3, 0.1], [-0.2, 40.0]]] {
        compare(&site(&z, &[[0.47, 250.0], [0.31, 1.0], [-0.45, 1040.0]]), 6000).unwrap();
    }
}

#[test]
fn values_next_to_a_zero_keep_their_absolute_accuracy() {
    for depth in [20, 44, 50, 300, 1400, 2990, 3010, 20_000, 1 << 20] {
        let tiny = number([0.6, -0.7]).scaled(-depth);
        for heights in [[1.1, 1.3], [3.0, 40.0]] {
            let mut point = site(&[[0.0; 2]; 2], &[[0.2, heights[0]], [0.0; 2], [-0.4, heights[1]]]);
            point.tau[(0, 1)] = if depth == 1 << 20 { Ball::ZERO } else { tiny.clone() };
            compare(&point, 3000).unwrap();
            for [halves, periods] in [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [-0.5, 0.5], [0.5, -0.5]] {
                let mut point =
                    site(&[[halves + 0.25 * periods, heights[1] * periods]], &[[0.25, heights[1]]]);
                point.z[0].add_assign(&tiny, Bits(30_000));
                compare(&point, 3000).unwrap();
            }
        }
        // In the higher genera the zeros are not known in advance.
        let mut point = site(&[[0.0; 2]; 2], &[[0.2, 1.1], [0.1, 0.3], [-0.4, 1.3]]);
        point.z[0] = tiny;
        compare(&point, 1500).unwrap();
    }
}

#[test]
fn one_characteristic_is_one_of_all() {
    for point in
        [site(&[[0.3, 2.0]], &[[0.1, 9.0]]), site(&[[0.0; 2]; 2], &[[0.2, 3.0], [0.1, 0.3], [0.4, 50.0]])]
    {
        let all = values(&point, Method::Series, (Selection::All, false), 700).unwrap();
        for (k, expected) in all.iter().enumerate() {
            let selection = Selection::One(Characteristic::from_index(point.genus(), k));
            let found = &values(&point, Method::Newton, (selection, false), 600).unwrap()[0];
            assert!(
                found.may_meet(expected) && (found.is_zero() || found.accuracy() >= 594),
                "{k}: {found:?}"
            );
        }
    }
}

#[test]
fn input_balls_hold_the_values_at_their_rims() {
    let centres =
        [site(&[[0.3, 2.0]], &[[0.1, 9.0]]), site(&[[0.0; 2]; 2], &[[0.2, 3.0], [0.1, 0.3], [0.4, 50.0]])];
    for (centre, known) in centres.iter().flat_map(|centre| [13, 40, 300].map(|known| (centre, known))) {
        let widened = |x: &Ball| {
            let mut ball = x.clone();
            ball.widen(if x.is_zero() { Upper::ZERO } else { Upper::power_of_two(-known) }, Bits(500));
            ball
        };
        let (wide, request) = (centre.map(widened), Request::values(Selection::All, Bits(500)));
        let found = newton::evaluate(&Point::new(&wide.z, &wide.tau).unwrap(), &request).unwrap().unwrap();
        for turns in 0..4 {
            let change = Ball::ONE.scaled(-known).rotated(turns);
            let rim = centre.map(|x| if x.is_zero() { Ball::ZERO } else { x.add(&change, Bits::EXACT) });
            let expected = values(&rim, Method::Series, (Selection::All, false), 500).unwrap();
            for (x, y) in found.iter().zip(&expected) {
                assert!(x.may_meet(y) && (x.is_zero() || x.accuracy() > known - 12), "{known}: {x:?}, {y:?}");
            }
        }
    }
}

/// Re τ and z are uniform, and Im τ = A·Aᵀ + 1/16 for a uniform A. The library reduces the point.
fn random_site(random: &mut Random, genus: usize, with_z: bool) -> Site {
    let mut list = |len: usize, size: f64| (0..len).map(|_| between(random, -size, size)).collect::<Vec<_>>();
    let (a, x, z) = (list(genus * genus, 1.5), list(genus * genus, 0.5), list(2 * genus, 0.5));
    let entry = |j: usize, k: usize| {
        let y: f64 = (0..genus).map(|l| a[j * genus + l] * a[k * genus + l]).sum();
        number([x[j * genus + k], y + f64::from(j == k) / 16.0])
    };
    let z = z.chunks(2).map(|z| if with_z { number([z[0], z[1]]) } else { Ball::ZERO }).collect();
    Site { z, tau: Symmetric::from_fn(genus, entry) }
}

/// CERTHETA_SAMPLES sets the number of points.
#[test]
fn the_higher_genus_proposal_nearly_always_succeeds() {
    let count = std::env::var("CERTHETA_SAMPLES").map_or(100, |text| text.parse().unwrap());
    for (name, genus, with_z) in [("genus 2 functions", 2, true), ("genus 3 constants", 3, false)] {
        let (random, mut successes) = (&mut Random(7), 0);
        for _ in 0..count {
            match compare(&random_site(random, genus, with_z), 600) {
                Ok(()) => successes += 1,
                Err(Error::Unsupported(cause)) => println!("{cause}"),
                Err(other) => panic!("{other}"),
            }
        }
        println!("{name}: {successes} of {count} points are certified");
        assert!(100 * successes >= 95 * count);
    }
}
