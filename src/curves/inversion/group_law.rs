//! The divisor that is opposite to a given one in the Jacobian.
//!
//! The functions a(x) + b(x)·Y with deg a ≤ n and deg b ≤ n − g − 1 have 2n zeros, whose images add up to 0. One of them
//! vanishes at 2n − g given points, and its other g zeros are the answer. That answer is special just when the function is
//! not unique.

use crate::ball::matrix::{Matrix, Solver, column, largest};
use crate::ball::polynomial::{divide_in_place, evaluate, multiply};
use crate::ball::roots::{self, Search};
use crate::ball::{Ball, Bits};
use crate::curves::{Point, Surface};
use crate::error::Result;
use crate::theta::memory;

/// The g points whose images cancel those of the given ones, all on Y² = F. `None` if the function may not be unique, or if
/// one of its zeros may be at infinity.
pub(super) fn residual_divisor<'a>(
    surface: &Surface,
    points: impl Iterator<Item = &'a Point>,
    precision: Bits,
) -> Result<Option<Vec<Point>>> {
    let (curve, equation) = (surface.factored(precision)?, surface.equation(precision)?);
    let points =
        points.map(|point| point.moved(&curve, point.x.clone(), precision)).collect::<Option<Vec<_>>>();
    let Some(points) = points else { return Ok(None) };
    memory::for_balls(5.0 * (points.len() * points.len()) as f64, precision)?;
    let Some([a, b]) = interpolate(&points, surface.genus(), precision) else { return Ok(None) };

    // The norm a² − b²·F vanishes at the x of all the zeros.
    let mut norm = multiply(&a, &a, precision);
    let terms = multiply(&multiply(&b, &b, precision), &equation.completed, precision);
    norm.iter_mut().zip(&terms).for_each(|(entry, term)| entry.sub_assign(term, precision));
    points.iter().enumerate().for_each(|(j, point)| divide_in_place(&mut norm[j..], &point.x, precision));
    let u = &norm[points.len()..];
    if u[u.len() - 1].accuracy() < 8 || !largest(u).is_finite() {
        return Ok(None);
    }
    let point = |x: Ball| {
        let [a, b] = [&a, &b].map(|polynomial| evaluate(polynomial, &x, precision));
        Point { y: a.div(&b, precision).negated(), x }
    };
    Ok(Some(enclose_roots(u, precision).into_iter().map(point).collect()))
}

/// The a and b of the function that vanishes at the points, with a monic.
fn interpolate(points: &[Point], genus: usize, precision: Bits) -> Option<[Vec<Ball>; 2]> {
    let degree = (points.len() + genus) / 2;
    let row = |Point { x, y }: &Point| {
        let powers =
            |first: &Ball| std::iter::successors(Some(first.clone()), |power| Some(power.mul(x, precision)));
        powers(y).take(degree - genus).chain(powers(&Ball::ONE).take(degree + 1)).collect()
    };
    let mut rows: Matrix = points.iter().map(row).collect();
    let right_side: Vec<_> = rows.iter_mut().filter_map(Vec::pop).map(Ball::negated).collect();
    // The solver bounds the errors of all unknowns alike, so they are brought to one size.
    let scales: Vec<_> = (0..rows.len()).map(|k| -largest(column(&rows, k)).exponent()).collect();
    rows.iter_mut()
        .for_each(|row| row.iter_mut().zip(&scales).for_each(|(entry, &scale)| entry.scale(scale)));
    let solution = Solver::new(&rows, precision)?.solve(&right_side);
    let mut b: Vec<_> = solution.into_iter().zip(scales).map(|(x, scale)| x.scaled(scale)).collect();
    let mut a = b.split_off(degree - genus);
    a.push(Ball::ONE);
    Some([a, b])
}

/// One ball for each root, counted with multiplicity.
fn enclose_roots(u: &[Ball], precision: Bits) -> Vec<Ball> {
    let (mut search, mut bits) = (Search::default(), Bits::of_limbs(1));
    loop {
        let discs = search.improve(u, bits);
        match roots::sharpness(&discs) {
            Some(from) if from > 24 => return roots::refine(u, &discs, [from, precision.0 as i64], bits.0),
            _ if bits >= precision => return roots::merge_clusters(&discs),
            _ => bits = (bits + bits.0).min(precision),
        }
    }
}
