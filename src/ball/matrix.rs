//! Small matrices of balls, and linear systems.

use super::{Ball, Bits, Lower, Symmetric, Upper};
use crate::kernel::runtime;

/// The rows.
pub type Matrix = Vec<Vec<Ball>>;

impl Symmetric {
    pub fn rows(&self) -> Matrix {
        (0..self.size()).map(|j| (0..self.size()).map(|k| self[(j, k)].clone()).collect()).collect()
    }
}

pub fn dot<'a, 'b>(
    row: impl IntoIterator<Item = &'a Ball>,
    column: impl IntoIterator<Item = &'b Ball>,
    precision: Bits,
) -> Ball {
    let mut sum = Ball::ZERO;
    row.into_iter().zip(column).for_each(|(x, y)| sum.add_assign(&x.mul(y, precision), precision));
    sum
}

pub fn column(matrix: &[Vec<Ball>], k: usize) -> impl Iterator<Item = &Ball> {
    matrix.iter().map(move |row| &row[k])
}

pub fn transposed(matrix: &[Vec<Ball>]) -> Matrix {
    (0..matrix.first().map_or(0, Vec::len)).map(|k| column(matrix, k).cloned().collect()).collect()
}

/// A bound on the largest modulus.
pub fn largest<'a>(entries: impl IntoIterator<Item = &'a Ball>) -> Upper {
    entries.into_iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max)
}

/// A bound under the largest modulus, which is nearly that unless a ball is wide.
#[inline]
pub fn largest_lower<'a>(values: impl IntoIterator<Item = &'a Ball>) -> Lower {
    let mut best = (i128::MIN, const { &Ball::ZERO });
    for value in values {
        let (exponent, top) = value.rank();
        let key = i128::from(exponent) << 64 | i128::from(top);
        if key >= best.0 {
            best = (key, value);
        }
    }
    best.1.abs_lower()
}

/// A bound on the operator norm for the maximum norm.
pub fn norm(matrix: &Matrix) -> Upper {
    matrix.iter().map(|row| row.iter().map(Ball::abs_upper).sum()).fold(Upper::ZERO, Upper::max)
}

/// An approximate solution X of A·X = B with exact entries, from the rows of (A B), by Gauss–Jordan elimination.
pub fn eliminate(mut rows: Matrix, precision: Bits) -> Option<Matrix> {
    let size = rows.len();
    for row in &mut rows {
        // Pivots are compared among rows of one size.
        let shift = row[..size].iter().map(Ball::rank).max().filter(|rank| rank.1 != 0)?.0;
        row.iter_mut().for_each(|entry| *entry = std::mem::take(entry).midpoint().scaled(-shift));
    }
    for j in 0..size {
        runtime::checkpoint();
        let pivot = (j..size).max_by_key(|&i| rows[i][j].rank())?;
        rows.swap(j, pivot);
        let scale = Some(rows[j][j].inverse(precision)).filter(Ball::is_finite)?;
        let mut unit_row = std::mem::take(&mut rows[j]);
        unit_row[j..].iter_mut().for_each(|entry| *entry = entry.mul(&scale, precision).midpoint());
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[j]);
            for (entry, unit) in row.iter_mut().zip(&unit_row).skip(j + 1) {
                *entry = entry.sub(&factor.mul(unit, precision), precision).midpoint();
            }
        }
        rows[j] = unit_row;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// An approximate inverse with exact entries.
pub fn invert(matrix: &[Vec<Ball>], precision: Bits) -> Option<Matrix> {
    let augment = |(j, row): (usize, &Vec<Ball>)| {
        let unit = (0..matrix.len()).map(|k| Ball::from_i64((j == k).into()));
        row.iter().cloned().chain(unit).collect()
    };
    eliminate(matrix.iter().enumerate().map(augment).collect(), precision)
}

/// Solves A·x = b for every A in a matrix of balls.
///
/// With R near the inverse and E = 1 − R·A, the solution is x = R·b + E·x. So ‖x‖ ≤ ‖R·b‖/(1 − ‖E‖), and row j of E
/// times that bounds the error of entry j.
pub struct Solver {
    inverse: Matrix,
    /// For each row of E, the sum of its moduli over 1 − ‖E‖.
    defects: Vec<Upper>,
    precision: Bits,
}

impl Solver {
    /// `None` unless every matrix in the balls is proved to be invertible.
    pub fn new(matrix: &[Vec<Ball>], precision: Bits) -> Option<Self> {
        let (size, inverse) = (matrix.len(), invert(matrix, precision)?);
        let sums = runtime::map(size, (size * size) as f64 * precision.product_nanoseconds(), |j| {
            runtime::checkpoint();
            let entry = |k: usize| {
                dot(&inverse[j], column(matrix, k), precision)
                    .sub(&Ball::from_i64((j == k).into()), precision)
            };
            (0..size).map(|k| entry(k).abs_upper()).sum::<Upper>()
        });
        let gap = Lower::ONE - sums.iter().copied().fold(Upper::ZERO, Upper::max);
        let defects = sums.iter().map(|&sum| sum / gap).collect();
        (!gap.is_zero()).then_some(Self { inverse, defects, precision })
    }

    pub fn solve(&self, right_side: &[Ball]) -> Vec<Ball> {
        runtime::checkpoint();
        let mut x: Vec<_> = self.inverse.iter().map(|row| dot(row, right_side, self.precision)).collect();
        let length = largest(&x);
        if !length.is_zero() {
            x.iter_mut().zip(&self.defects).for_each(|(x, &defect)| x.widen(defect * length, self.precision));
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hilbert's matrix is badly conditioned, and its rows are given very different sizes.
    #[test]
    fn solutions_hold_the_truth_or_are_refused() {
        let mut solved = 0;
        for size in 1..14 {
            for bits in [56, 120, 500].map(Bits) {
                let entry = |j: usize, k: usize| {
                    Ball::from_gaussian(1, 1, 90 * j as i64).over((j + k + 1) as u64, bits)
                };
                let matrix: Matrix = (0..size).map(|j| (0..size).map(|k| entry(j, k)).collect()).collect();
                let truth: Vec<_> = (0..size).map(|k| Ball::from_gaussian(k as i128 - 3, 2, 0)).collect();
                let right_side: Vec<_> = matrix.iter().map(|row| dot(row, &truth, bits)).collect();
                let Some(solver) = Solver::new(&matrix, bits) else {
                    assert!(bits.0 < 10 * size as u64);
                    continue;
                };
                for (x, truth) in solver.solve(&right_side).iter().zip(&truth) {
                    assert!(x.may_meet(truth) && x.is_within(11 * size as i64 + 8 - bits.0 as i64));
                }
                solved += 1;
            }
        }
        assert!(solved > 28);
    }

    #[test]
    fn balls_that_hold_a_singular_matrix_are_refused() {
        let matrix = |radius: f64| {
            let mut corner = Ball::from_f64(4.25, 0.0, Bits(53));
            corner.widen(Upper::of(radius), Bits(53));
            vec![vec![Ball::ONE, Ball::from_i64(2)], vec![Ball::from_i64(2), corner]]
        };
        assert!(Solver::new(&matrix(0.25), Bits(56)).is_none());
        // The corner 4.2 gives the solution (−10, 5).
        let x = Solver::new(&matrix(0.05), Bits(56)).unwrap().solve(&[Ball::ZERO, Ball::ONE]);
        assert!(x[0].may_meet(&Ball::from_i64(-10)) && x[1].may_meet(&Ball::from_i64(5)));
    }
}
