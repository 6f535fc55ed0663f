//! Each way to a sum, product, quotient or root, at all the lengths that it accepts and not only where it is chosen.

use super::inverse::{quotient, refined_inverse};
use super::storage::Storage;
use super::testing::{check, exact, operand, value};
use super::thresholds::NEWTON_ROOT_START;
use super::{Aligned, Ball, Bits, Upper};
use crate::kernel::digitwise::MAX_LIMBS;
use crate::kernel::testing::Operands;
use rug::Complex;

/// The root of a point that lies nearer to the ball.
fn root_near(ball: &Ball, point: &Complex) -> Complex {
    let root = point.clone().sqrt();
    if *(root.clone() / value(ball)).real() < 0 { -root } else { root }
}

#[test]
fn storage_moves_between_any_two_lengths() {
    let mut operands = Operands(1);
    for (from, to, before) in (1..=14).flat_map(|a| (1..=14).flat_map(move |b| [1, 7, 20].map(|c| (a, b, c))))
    {
        let (parts, mut source, mut target) =
            ([0; 2].map(|_| operands.random(from)), Storage::single(1, 1), Storage::single(1, 1));
        source.resize(from).into_iter().zip(&parts).for_each(|(out, part)| out.copy_from_slice(part));
        target.resize(before).into_iter().for_each(|out| out.fill(7));
        let expected = parts.map(|part| [vec![0; 14], part].concat().split_off(14 + from - to));
        target.copy_leading(&source, to);
        source.keep_leading(to);
        for storage in [&target, &source, &source.clone()] {
            assert_eq!(storage.parts(), expected.each_ref().map(Vec::as_slice));
            let windows = expected.each_ref().map(|part| [&[0; 6], &part[..]].concat().split_off(to));
            assert_eq!(storage.windows().map(|window| window.to_vec()), windows);
        }
    }
}

#[test]
fn sums_and_products_of_every_three_lengths() {
    let mut operands = Operands(2);
    for (x_len, y_len, len) in
        (1..=12).flat_map(|a| (1..=12).flat_map(move |b| (1..=26).map(move |c| (a, b, c))))
    {
        let ((x, p), (y, q)) = (operand(&mut operands, x_len), operand(&mut operands, y_len));
        let (precision, gap) = (Bits::of_limbs(len), 5 + operands.below(64 * len + 128));
        let (y, q, bits) = (y.scaled(-(gap as i64) - 6), q >> (gap + 6), 64 * len.min(x_len).min(y_len) - 16);
        check(&x.mul(&y, precision), &Complex::with_val(8000, &p * &q), bits);
        check(&x.add(&y, precision), &Complex::with_val(8000, &p + &q), bits);
        check(&y.sub(&x, precision), &Complex::with_val(8000, &q - &p), bits);
    }
}

#[test]
fn digitwise_quotients_and_roots_of_every_length() {
    let mut operands = Operands(3);
    for len in (1..=MAX_LIMBS).chain((1..=8).cycle().take(2000)) {
        let ((x, p), (y, q)) = (operand(&mut operands, len), operand(&mut operands, len));
        let len = x.useful_limbs(y.useful_limbs(len));
        let root = x.digitwise_root(len);
        check(&root, &root_near(&root, &p), 64 * len - 12);
        check(&x.digitwise_quotient(&y, len), &(p / q), 64 * len - 12);
    }
}

#[test]
fn roots_and_quotients_side_by_side() {
    let mut operands = Operands(7);
    for (count, len) in (0..=9).flat_map(|count| [1, 7, 8, 18, 40, 66, 200].map(|len| (count, len))) {
        // Lanes may differ in length, by too much for one batch too.
        let shortest = len - [0, 2, 5][operands.below(3)].min(len - 1);
        let mut column = || -> (Vec<_>, Vec<_>) {
            (0..count).map(|j| operand(&mut operands, if j % 3 == 1 { shortest } else { len })).unzip()
        };
        let ((x, p), (y, q), precision) = (column(), column(), Bits::of_limbs(len));
        let guides: Vec<_> =
            (0..count).map(|j| x[j].some_sqrt(Bits(20)).unwrap().rotated(2 * j as u32)).collect();
        let roots = Ball::sqrts_near(count, |j| (&x[j], &guides[j]), &[], precision);
        let quotients = Ball::quotients(&x, &y, &[], precision);
        assert!(roots.len() == count && quotients.len() == count);
        for j in 0..count {
            check(&roots[j], &root_near(&guides[j], &p[j]), 64 * shortest - 12);
            check(&quotients[j], &(p[j].clone() / &q[j]), 64 * shortest - 20);
        }
    }
    let odd = [Ball::ZERO, Ball::PLANE, Ball::ONE, Ball::around_zero(Upper::ONE)];
    let quotients = Ball::quotients(&[Ball::ONE; 4], &odd, &[], Bits(1000));
    assert!(quotients.iter().map(Ball::is_finite).eq([false, false, true, false]));
}

#[test]
fn a_long_root_leaves_its_inverse_to_a_quotient() {
    let mut operands = Operands(9);
    for (len, turns) in [(310, 0), (330, 2), (470, 0), (900, 2)] {
        let ((x, p), (y, q), precision) =
            (operand(&mut operands, len), operand(&mut operands, len), Bits::of_limbs(len));
        let (guide, inverses) = (y.some_sqrt(Bits(20)).unwrap().rotated(turns), [std::sync::OnceLock::new()]);
        let roots = Ball::sqrts_near(1, |_| (&y, &guide), &inverses, precision);
        let root = root_near(&guide, &q);
        check(inverses[0].get().unwrap(), &root.clone().recip(), 16 * len);
        check(&Ball::quotients(&[x], &roots, &inverses, precision)[0], &(p / root), 64 * len - 24);
    }
}

#[test]
fn aligned_transforms_of_every_size() {
    let mut operands = Operands(8);
    for (genus, len) in (0..=4).flat_map(|genus| (1..=20).map(move |len| (genus, len))) {
        let (mut balls, mut points) = (Vec::new(), Vec::new());
        for j in 0..1 << genus {
            let (own, shift) = (len + operands.below(3), if j == 0 { 0 } else { operands.below(100 * len) });
            let (x, point) = operand(&mut operands, own);
            let is_zero = j > 0 && operands.below(5) == 0;
            balls.push(if is_zero { Ball::ZERO } else { x.scaled(-(shift as i64)) });
            points.push((point * i32::from(!is_zero)) >> shift);
        }
        let midpoints: Vec<_> = balls.iter().map(value).collect();
        for (sums, points) in [
            (Aligned::hadamard(&balls, Bits::of_limbs(len)), &points),
            (Aligned::hadamard_of_midpoints(&balls, Bits::of_limbs(len)), &midpoints),
        ] {
            for b in 0..balls.len() {
                let signed = points
                    .iter()
                    .enumerate()
                    .map(|(a, x)| x.clone() * (1 - (a & b).count_ones() as i32 % 2 * 2));
                let sum = sums.entry(b);
                check(&sum, &signed.fold(Complex::new(8000), |sum, x| sum + x), 0);
                assert!(sum.radius().exponent() < 14 - 64 * len as i64);
            }
        }
    }
    assert!(Aligned::hadamard(&[Ball::ZERO; 2], Bits(900)).entry(1).is_zero());
    assert!(!Aligned::hadamard(&[Ball::ONE, Ball::PLANE], Bits(900)).entry(1).is_finite());
    let disc = Aligned::hadamard(&[Ball::ZERO, Ball::around_zero(Upper::ONE)], Bits(900)).entry(0);
    assert!(disc.may_meet(&Ball::ONE) && disc.abs_upper() < Upper::of(1.1));
}

#[test]
fn inverses_by_the_norm_of_every_length() {
    let mut operands = Operands(4);
    for (len, extra) in (1..=120).flat_map(|len| [(len, 0), (len, 1)]) {
        let (x, p) = operand(&mut operands, len);
        let len = x.useful_limbs(len);
        check(&x.inverse_by_norm(len, len + extra), &p.recip(), 64 * len - 20);
    }
}

#[test]
fn newton_steps_of_every_length() {
    let mut operands = Operands(5);
    for len in 2..=2 * NEWTON_ROOT_START + 20 {
        let ((x, p), (y, q)) = (operand(&mut operands, len), operand(&mut operands, len));
        let (precision, bits) = (Bits::of_limbs(len), 64 * len - 20);
        let (half, ratio) = (precision.newton_half(), p.clone() / &q);
        let rough = y.inverse(half);
        check(&rough.for_residuals(len + 2, |rough| refined_inverse(&y, rough, precision)), &q.recip(), bits);
        check(&y.for_residuals(half.limbs(), |y| quotient(&x, y, &rough, precision)), &ratio, bits);

        let root = x.last_step(x.root_and_inverse(half, half.newton_half()), precision);
        check(&root, &root_near(&root, &p), bits);
        let (root, inverse) = x.root_and_inverse(Bits::of_limbs(x.useful_limbs(len)), precision);
        check(&root, &root_near(&root, &p), bits);
        check(&inverse, &root_near(&root, &p).recip(), bits);
    }
}

#[test]
fn long_balls_that_hold_zero_have_no_root_or_inverse() {
    let mut wide = operand(&mut Operands(6), 500).0.midpoint();
    let mut rough = wide.clone();
    rough.widen(Upper::of(1e3), Bits(1));
    assert!(!wide.last_step((rough, Ball::ONE), Bits(1000)).is_finite());
    wide.widen(Upper::of(1e3), Bits(64 * 500));
    assert!(!wide.inverse_by_norm(1, 2).is_finite() && !wide.digitwise_root(1).is_finite());
    assert!(!wide.root_and_inverse(Bits(64 * 500), Bits(64 * 500)).0.is_finite());
}

#[test]
fn exact_numbers_are_recognised() {
    let number = |re: f64, im: f64| exact(&Complex::with_val(53, (re, im)));
    let (tiny, mut inexact) = (Ball::ONE.scaled(-300_000), number(6.0, 0.0));
    inexact.widen(Upper::power_of_two(-500), Bits(600));
    assert!(
        number(-7.0, 0.0).integer().is_some_and(|n| n.is_odd()) && number(1e300, 0.0).integer().is_some()
    );
    for x in [number(0.5, 0.0), number(2.0, 1.0), Ball::ONE.add_lossless(&tiny), inexact.clone()] {
        assert!(x.integer().is_none());
    }
    assert!(
        Ball::ONE.add_lossless(&tiny).sub_lossless(&Ball::ONE).equals(&tiny) && !inexact.equals(&inexact)
    );
    assert!(
        number(6.0, -9.0).integer_quotient(&number(-2.0, 3.0)).is_some_and(|n| n.equals(&number(-3.0, 0.0)))
    );
    assert!(number(6.0, 9.0).integer_quotient(&number(-2.0, 3.0)).is_none());
    assert!(inexact.may_have_zero_part(1) && !inexact.may_have_zero_part(0));
}

/// A sum of the caller's numbers must keep their last bits, at the highest precisions too.
#[test]
fn a_lossless_sum_is_as_long_as_its_terms() {
    let long = Ball::ONE.add(&Ball::ONE.scaled(-300_000_000), Bits::EXACT);
    assert!(long.add_lossless(&Ball::ONE).is_exact());
}
