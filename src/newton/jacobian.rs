//! A Jacobian by finite differences, and the certified step that it gives.
//!
//! Let D be the matrix of differences, and C any approximate inverse of it. For x and the solution x* in a polydisc
//! on which ‖df − D‖ ≤ δ, we have f(x) − f(x*) = A·(x − x*) with ‖A − D‖ ≤ δ. So
//!
//!   ‖x + h − x*‖ ≤ κ·‖x − x*‖,   h = C·(f(x*) − f(x)),   κ = ‖1 − C·D‖ + ‖C‖·δ.
//!
//! If κ ≤ 1/2, then ‖x − x*‖ ≤ 2‖h‖. Conversely, if the polydisc holds all points within 2‖h‖ of x, then Banach's
//! theorem gives it exactly one solution.

use super::cauchy::Cauchy;
use crate::ball::matrix::{Matrix, dot, invert, norm};
use crate::ball::{Ball, Bits, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// An analytic map at an exact point, to about the given number of bits after the point. Its first r values are
/// the left sides of the equations. Any others are carried: they are wanted at the solution.
pub type Map<'a> = dyn Fn(&[Ball], i64) -> Result<Vec<Ball>> + 'a;

pub struct Jacobian {
    /// C
    inverse: Matrix,
    /// The rows of D for the carried values.
    carried: Matrix,
    /// δ
    doubt: Upper,
    /// κ, which is at most 1/2.
    contraction: Upper,
    precision: Bits,
}

impl Jacobian {
    /// The differences at x, which is within `error` of the solution and has the values `at_x`. They serve every
    /// point within 5·error of x. The step η is about 2^-step_bits, and the map is asked for `value_bits`.
    pub fn new(
        (f, cauchy): (&Map, &Cauchy),
        (x, error): (&[Ball], Upper),
        at_x: &[Ball],
        [step_bits, value_bits]: [i64; 2],
    ) -> Result<Self> {
        let r = x.len();
        let step_bits = step_bits + i64::from(r.next_power_of_two().ilog2());
        let reach = error * Upper::of(5.0) + Upper::new(r as f64, -step_bits - 1);
        if !reach.scaled(2).is_below(cauchy.radius) {
            return Err(failure("the start is too coarse for the radius of analyticity"));
        }
        let mut rows: Matrix = vec![Vec::with_capacity(r); at_x.len()];
        for j in 0..r {
            let mut moved = x.to_vec();
            moved[j].add_assign(&Ball::ONE.scaled(-step_bits), Bits::EXACT);
            let values =
                runtime::stage(j as f64 / r as f64, (j + 1) as f64 / r as f64, || f(&moved, value_bits))?;
            for (row, (value, base)) in rows.iter_mut().zip(values.iter().zip(at_x)) {
                row.push(difference(value, base, value_bits).scaled(step_bits));
            }
        }
        let carried = rows.split_off(r);
        let precision =
            Bits((value_bits - step_bits + norm(&rows).exponent().clamp(0, 1 << 32) + 64).max(64) as u64);
        let inverse = invert(&rows, precision).ok_or_else(|| failure("the Jacobian is singular"))?;
        let defect = |(j, left): (usize, &Vec<Ball>)| {
            runtime::checkpoint();
            let entry = |k: usize| {
                let product = dot(left, rows.iter().map(|row| &row[k]), precision);
                product.sub(&Ball::from_i64((j == k).into()), precision).abs_upper()
            };
            (0..r).map(entry).sum::<Upper>()
        };
        // Each column is within B₂·η/2 of the derivative at x, and df moves by B₂ times the distance.
        let doubt = cauchy.curvature() * reach;
        let contraction =
            inverse.iter().enumerate().map(defect).fold(Upper::ZERO, Upper::max) + norm(&inverse) * doubt;
        if contraction > Upper::power_of_two(-1) {
            return Err(failure("the Jacobian is too close to singular for the step to contract"));
        }
        Ok(Self { inverse, carried, doubt, contraction, precision })
    }

    /// ‖C‖, which is within a factor 2 of the norm of the true inverse.
    pub fn inverse_norm(&self) -> Upper {
        norm(&self.inverse)
    }

    /// Balls that hold x* − x, from the residual at a point x that is said to be within `error` of x*. That makes
    /// ‖h‖ at most 1.5·error, so a longer step is refused.
    pub fn correction(&self, residual: &[Ball], error: Upper) -> Result<Vec<Ball>> {
        let mut h: Vec<_> =
            self.inverse.iter().map(|row| dot(row, residual, self.precision).negated()).collect();
        let length = h.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max);
        if length > error.scaled(1) {
            let [length, error] = [length, error].map(Upper::exponent);
            return Err(failure(&format!(
                "a step of about 2^{length} leaves the radius 2^{error} that should hold the solution"
            )));
        }
        h.iter_mut().for_each(|entry| entry.widen(self.contraction * length.scaled(1), self.precision));
        Ok(h)
    }

    /// The carried values at the solution, from those at x and the correction.
    pub fn carry(&self, at_x: &[Ball], correction: &[Ball], bits: i64) -> Vec<Ball> {
        let distance = correction.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max);
        let entry = |(row, value): (&Vec<Ball>, &Ball)| {
            let mut change = dot(row, correction, self.precision).negated();
            change.widen(self.doubt * distance, self.precision);
            difference(value, &change, bits)
        };
        self.carried.iter().zip(at_x).map(entry).collect()
    }
}

/// The error for a certificate that does not hold.
pub(super) fn failure(cause: &str) -> Error {
    Error::Unsupported(cause.into())
}

/// x − y, to this many bits after the point.
pub(super) fn difference(x: &Ball, y: &Ball, bits: i64) -> Ball {
    x.sub(y, Bits((bits + x.size().max(y.size()) + 16).max(64) as u64))
}
