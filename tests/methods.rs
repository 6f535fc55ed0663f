//! The series against duplication, and the vector kernel against the portable one and against balls.

mod common;

use certheta::ball::{Ball, Bits, Monomials, Symmetric, Upper};
use certheta::duplication;
use certheta::kernel::arch::Path;
use certheta::kernel::runtime;
use certheta::series::{self, Nomes, Point, Request};
use certheta::siegel::{Characteristic, Selection};
use certheta::theta::{Method, Query, Tau};
use common::points::*;
use common::{Random, seeded};
use proptest::prelude::*;

/// Points with the difficulties that duplication knows: values near 0, values of very different sizes, and thin
/// directions.
fn difficult_point(random: &mut Random, genus: usize) -> (Vec<Ball>, Symmetric) {
    let mut heights: Vec<_> =
        (0..genus).map(|_| [1.0, 1.3, 6.0, 300.0, 1e6][random.between(0, 4) as usize]).collect();
    heights.sort_by(f64::total_cmp);
    let mut tau = with_heights(random, &heights);
    let (coupling, shift) = (random.between(0, 4), random.between(20, 600));
    for (j, k) in Symmetric::positions(genus).filter(|(j, k)| j != k) {
        tau[(j, k)] = match coupling {
            0 => Ball::ZERO,
            1 => tau[(j, k)].clone().scaled(-shift),
            2 => Ball::from_i64(random.between(-2, 2)).scaled(-2),
            _ => continue,
        };
    }
    let z = match random.between(0, 3) {
        0 => vec![Ball::ZERO; genus],
        1 => vector(random, genus).into_iter().map(|x| x.scaled(-shift)).collect(),
        2 => {
            let (axis, halvings) = (random.between(0, genus as i64 - 1) as usize, random.between(1, 2));
            (0..genus)
                .map(|j| {
                    tau[(j, axis)].add(&Ball::from_i64(random.between(0, 1)), Bits::EXACT).scaled(-halvings)
                })
                .collect()
        }
        _ => vector(random, genus),
    };
    (z, tau)
}

fn any_selection(random: &mut Random, genus: usize) -> Selection {
    let one = Characteristic::from_index(genus, random.between(0, (1 << (2 * genus)) - 1) as usize);
    [Selection::All, Selection::All, Selection::Column, Selection::One(one)][random.between(0, 3) as usize]
}

/// The values meet, and each is accurate relative to the largest of its own class a.
#[track_caller]
fn assert_agree_by_class(point: &Point, request: &Request, values: &[Ball], slack: i64) {
    let (genus, count) = (point.genus(), request.monomials.count());
    let all = series::evaluate(
        point,
        &Request { selection: Selection::All, precision: request.precision + 70, ..*request },
    );
    for (jet, characteristic) in values.chunks(count).zip(request.selection.iter(genus)) {
        let class = &all[(characteristic.a << genus) * count..][..count << genus];
        let size = class.iter().map(|value| value.abs_upper().exponent()).max().unwrap();
        for (value, expected) in jet.iter().zip(&all[characteristic.index(genus) * count..]) {
            assert!(value.may_meet(expected), "{characteristic:?}: {value:?} and {expected:?} are apart");
            assert!(
                value.radius().exponent() < size - request.precision.0 as i64 + slack,
                "{characteristic:?}: {value:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn duplication_agrees_with_the_series(seed: u64, genus in 1..=3usize, levels in 1..=9u32, order in 0..8usize) {
        let random = &mut Random(seed);
        let ((z, tau), monomials) = (difficult_point(random, genus), &Monomials::new(genus, order.saturating_sub(5)));
        let precision = Bits(random.between(2, [0, 4000, 900, 250][genus]) as u64);
        let (selection, squares) = (any_selection(random, genus), monomials.order() == 0 && seed % 3 == 0);
        let (point, request) = (Point::new(&z, &tau).unwrap(), Request { selection, monomials, directions: &[], squares, precision });
        assert_agree_by_class(&point, &request, &duplication::evaluate(&point, &request, levels).unwrap(), 4);
    }

    #[test]
    fn the_series_agrees_with_itself_at_a_higher_precision(seed: u64, genus in 1..=3usize, order in 0..6usize) {
        let random = &mut Random(seed);
        let ((z, tau), monomials) = (difficult_point(random, genus), &Monomials::new(genus, order.saturating_sub(3)));
        let request = Request { monomials, ..Request::values(any_selection(random, genus), Bits(random.between(1, 200) as u64)) };
        let point = Point::new(&z, &tau).unwrap();
        assert_agree_by_class(&point, &request, &series::evaluate(&point, &request), 4);
    }

    #[test]
    fn both_paths_of_the_machine_kernel_agree_with_balls(seed: u64, genus in 1..=4usize, bits in 1..=57u64) {
        let random = &mut Random(seed);
        let ((z, tau), selection) = (difficult_point(random, genus), any_selection(random, genus));
        let point = Point::new(&z, &tau).unwrap();
        for path in [Path::PORTABLE, Path::fastest()] {
            let values = series::sum_at_machine_precision(&point, selection, Bits(bits), path).unwrap();
            assert_agree_by_class(&point, &Request::values(selection, Bits(bits)), &values, 4);
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Where pairs are tried, they must not give up.
    #[test]
    fn pairs_agree_with_balls(seed: u64, genus in 1..=4usize) {
        let random = &mut Random(seed);
        let mut heights: Vec<_> = (0..genus).map(|_| [0.6, 1.0, 1.7, 6.0, 40.0][random.between(0, 4) as usize]).collect();
        heights.sort_by(f64::total_cmp);
        let (tau, selection) = (with_heights(random, &heights), any_selection(random, genus));
        let shift = Ball::from_i64(random.between(-7, 7)).scaled(-2);
        let mut z = if seed % 3 == 0 { vec![Ball::ZERO; genus] } else { vector(random, genus) };
        (0..genus).filter(|_| seed % 3 == 1).for_each(|j| z[j].add_assign(&tau[(j, 0)].mul(&shift, Bits::EXACT), Bits::EXACT));
        let (point, precision) = (&Point::new(&z, &tau).unwrap(), Bits(random.between(1, [0, 1400, 500, 140, 60][genus]) as u64));
        if series::pairs_serve(point, selection, precision) {
            let (nomes, [phases]) = &Nomes::new(&tau, [&z], precision + 30);
            let values = match genus {
                1 => series::sum_row_in_pairs(point, selection, precision),
                _ => series::sum_in_pairs(point, (nomes, phases), selection, precision),
            };
            let request = &Request::values(selection, precision);
            let expected = series::sum_in_balls(point, (nomes, phases), &Request::values(selection, precision + 20));
            assert!(values.as_ref().unwrap().iter().zip(&expected).all(|(x, y)| x.may_meet(y)));
            assert_agree_by_class(point, request, &values.unwrap(), 4);
        }
    }

    /// These heights are past the point where a direction is summed apart, and still within reach of the series.
    #[test]
    fn the_sum_near_the_cusp_agrees_with_the_series(seed: u64, genus in 1..=3usize, order in 0..=2usize) {
        let random = &mut Random(seed);
        let mut heights: Vec<_> = (1..genus).map(|_| [1.0, 5e6, 1e7][random.between(0, 2) as usize]).chain([1e7]).collect();
        heights.sort_by(f64::total_cmp);
        let (tau, monomials) = (with_heights(random, &heights), &Monomials::new(genus, order));
        let mut z = vector(random, genus);
        let fraction = Ball::from_i64(random.between(-5, 5)).scaled(-2);
        (0..genus).for_each(|j| z[j].add_assign(&tau[(j, genus - 1)].mul(&fraction, Bits::EXACT), Bits::EXACT));
        let query = Query { monomials, ..Query::values(Selection::All, Method::Auto) };
        let values = Tau::new(tau.clone()).enclose(&z, &query, Bits(100)).unwrap();
        let request = Request { monomials, ..Request::values(Selection::All, Bits(100)) };
        assert_agree_by_class(&Point::new(&z, &tau).unwrap(), &request, &values, 6);
    }
}

/// The last even constant is about 2^-depth, and its root would multiply the radius of τ by 2^depth.
#[test]
fn a_small_value_does_not_inflate_the_radius_of_the_input() {
    for depth in [20, 30, 40] {
        let mut tau = with_heights(&mut Random(7), &[1.1, 1.4]);
        tau[(0, 1)] = Ball::from_f64(1.0, 1.0, Bits::EXACT).scaled(-depth);
        tau[(0, 0)].widen(Upper::power_of_two(-100), Bits(200));
        let (z, request) = ([Ball::ZERO; 2], Request::values(Selection::All, Bits(150)));
        let values = duplication::evaluate(&Point::new(&z, &tau).unwrap(), &request, 3).unwrap();
        assert!(values.iter().all(|value| value.radius().exponent() < -88), "{:?}", values[15]);
        let request = Request { squares: true, ..request };
        let squares = duplication::evaluate(&Point::new(&z, &tau).unwrap(), &request, 3).unwrap();
        assert!(squares[15].radius().exponent() < -84 - depth, "{:?}", squares[15]);
    }
}

/// The precisions are high enough for the rows of the series, the roots and the constants to be shared.
#[test]
fn threads_change_no_bit() {
    let random = &mut Random(6);
    for (genus, levels, bits, height) in
        [(1, 0, 30_000, 40.0), (2, 0, 20_000, 300.0), (2, 12, 45_000, 1.0), (3, 11, 24_000, 1.0)]
    {
        let tau = with_heights(random, &vec![height; genus]);
        for z in [vec![Ball::ZERO; genus], vector(random, genus)] {
            let (point, request) =
                (Point::new(&z, &tau).unwrap(), Request::values(Selection::All, Bits(bits)));
            let evaluate = || match levels {
                0 => series::evaluate(&point, &request),
                _ => duplication::evaluate(&point, &request, levels).unwrap(),
            };
            let [alone, shared @ ..] = [1, 2, 5].map(|threads| {
                let values = runtime::supervise(threads, 0, None, evaluate).unwrap();
                assert!(values[0].accuracy() > bits as i64 - 4);
                values.iter().map(|value| (value.to_integers(), value.radius())).collect::<Vec<_>>()
            });
            assert!(shared.iter().all(|values| *values == alone), "genus {genus} at {bits} bits");
        }
    }
}
