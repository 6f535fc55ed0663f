//! The periods, quasi-periods, invariants and roots that a caller sees.
//!
//! They belong to the given periods. From invariants they belong to a reduced basis, unless the lattice is real. Then w₁ is
//! the least positive period, and w₂ is the lowest period above the axis with a real part of 0 or w₁/2.

use super::basis::{Basis, Matrix, combination, nearest_point};
use super::prepared::{Body, Periodic, Prepared};
use super::symmetry::image;
use super::{Data, Lattice, Shape};
use crate::ball::{Ball, Bits, Lower};
use crate::elliptic::Number;
use crate::elliptic::landen::Landen;
use crate::elliptic::midpoints::pin_part;
use crate::error::{Error, Result};
use crate::theta::Estimate;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Periods,
    QuasiPeriods,
    Invariants,
    Roots,
}

impl Constant {
    pub fn count(self) -> usize {
        if self == Self::Roots { 3 } else { 2 }
    }
}

/// The caller's periods in terms of the reduced ones, and which of their parts vanish.
struct Frame {
    coordinates: Matrix,
    vanishing: [[bool; 2]; 2],
}

fn estimate(numbers: impl IntoIterator<Item = Number>, scales: &[Lower]) -> Estimate {
    let (values, vanishing) = numbers.into_iter().map(|x| (x.ball, x.vanishing)).unzip();
    Estimate { values, scales: scales.into(), vanishing, exact: Vec::new() }
}

impl Lattice {
    pub fn constants(&self, data: &impl Data, constant: Constant, precision: Bits) -> Result<Estimate> {
        let bits = precision + Landen::guard(precision);
        if let (Constant::Periods, Shape::Periods(_)) | (Constant::Invariants, Shape::Invariants(_)) =
            (constant, &self.shape)
        {
            return Ok(estimate(data.at(bits)?, &[]));
        }
        let prepared = self.prepared(data, bits)?;
        if constant == Constant::Invariants {
            let roots = prepared.roots();
            let [e1, e2, e3] = roots.values.each_ref().map(|x| &x.ball);
            let g3 = e1.mul(e2, bits).mul(e3, bits).scaled(2);
            let stabiliser = prepared.symmetry.stabiliser(&Number::ZERO, None);
            let numbers = [stabiliser.number(roots.g2.clone(), 4), stabiliser.number(g3, 6)];
            return Ok(estimate(numbers, &[prepared.scale(4), prepared.scale(6)]));
        }
        let centre = self.kept_or_new(false, bits, |bits| data.centre(bits))?;
        let frame = self.frame(&centre);
        if constant == Constant::Roots {
            let order = frame.map(|frame| Basis::root_order(&frame.coordinates));
            let Some(order) = order.or_else(|| self.degenerate_order(&centre)) else {
                return Ok(estimate([Ball::PLANE; 3].map(Number::new), &[]));
            };
            let roots = prepared.roots();
            let mut estimate = estimate(order.map(|j| roots.values[j].clone()), &[prepared.scale(2)]);
            if let Some((part, value)) = prepared.shared_part(&roots) {
                let pin =
                    |x: &mut Ball| if x.is_exact() { [false; 2] } else { pin_part(x, part, &value, bits) };
                estimate.exact = estimate.values.iter_mut().map(pin).collect();
            }
            return Ok(estimate);
        }
        if centre.is_degenerate() {
            return Err(Error::Domain("the discriminant is 0, so a period is infinite".into()));
        }
        let (Some(frame), Body::Periodic(body)) = (frame, &prepared.body) else {
            return Ok(estimate([Ball::PLANE; 2].map(Number::new), &[]));
        };
        let number = |j: usize| {
            let [m, n] = &frame.coordinates[j];
            let period = match self.shape {
                Shape::Periods(_) => prepared.data[j].clone(),
                Shape::Invariants(_) => Number {
                    ball: combination([m, n], body.periods.each_ref()),
                    vanishing: if data.has_radii() { [false; 2] } else { frame.vanishing[j] },
                },
            };
            match constant {
                Constant::Periods => period,
                _ => prepared
                    .symmetry
                    .stabiliser(&period, None)
                    .number(body.quasi_linear_part(&period.ball, n, bits), 1),
            }
        };
        let scale = if constant == Constant::Periods { Lower::ZERO } else { prepared.scale(1) };
        Ok(estimate([number(0), number(1)], &[scale]))
    }

    /// `None` if there is no second period, or if the balls do not settle it.
    fn frame(&self, centre: &Prepared) -> Option<Frame> {
        let coordinates = match (&self.shape, &centre.body) {
            (Shape::Periods(basis), _) => basis.given_coordinates(),
            (Shape::Invariants(cubic), Body::Periodic(body)) if cubic.is_split() => {
                match self.symmetry.mirrors[0] {
                    true => return real_frame(body),
                    false => [[Ball::ONE, Ball::ZERO], [Ball::ZERO, Ball::ONE]],
                }
            }
            _ => return None,
        };
        Some(Frame { coordinates, vanishing: [[false; 2]; 2] })
    }

    /// The order of the roots if two may coincide: falling if they are real, and otherwise with the simple one first.
    fn degenerate_order(&self, centre: &Prepared) -> Option<[usize; 3]> {
        let is_last = self.symmetry.mirrors[0] && centre.roots().values[0].ball.has_negative_part(0);
        matches!(&self.shape, Shape::Invariants(cubic) if !cubic.is_split()).then_some(if is_last {
            [1, 2, 0]
        } else {
            [0, 1, 2]
        })
    }
}

impl Prepared {
    /// Whether the discriminant is proved to vanish.
    fn is_degenerate(&self) -> bool {
        match &self.body {
            Body::Periodic(body) => body.landen.levels[0].1.is_zero(),
            Body::Laurent(size) => size.is_zero(),
        }
    }
}

/// The frame of a lattice that is its own conjugate.
fn real_frame(body: &Periodic) -> Option<Frame> {
    // The conjugates are lattice points, so narrow balls prove their coordinates. Those are small, as the basis is reduced.
    let conjugate = |period: &Ball| {
        let (conjugate, point) = (image(period, 0), nearest_point(&image(period, 0), &body.periods));
        let miss =
            conjugate.sub_lossless(&combination(point.each_ref(), body.periods.each_ref())).abs_upper();
        miss.scaled(2).is_below(body.periods[0].abs_lower()).then(|| point.map(|k| k.estimate()[0] as i64))
    };
    let [[a, b], [c, d]] = [conjugate(&body.periods[0])?, conjugate(&body.periods[1])?];

    // Of the sums w ± w̄ that are not 0, the primitive part spans the periods on an axis.
    let on_axis = |sign: i64, part: usize| {
        let [m, n] =
            if [1 + sign * a, b] == [0, 0] { [sign * c, 1 + sign * d] } else { [1 + sign * a, sign * b] };
        let divisor = if m % 2 == 0 && n % 2 == 0 { 2 } else { 1 };
        let period = combination([&Ball::from_i64(m), &Ball::from_i64(n)], body.periods.each_ref());
        let divisor = if period.estimate_scaled(-period.size())[part] < 0.0 { -divisor } else { divisor };
        [m / divisor, n / divisor]
    };
    let (real, imaginary) = (on_axis(1, 0), on_axis(-1, 1));
    let is_rectangle = (real[0] * imaginary[1] - real[1] * imaginary[0]).abs() == 1;
    let second = if is_rectangle { imaginary } else { [0, 1].map(|k| (real[k] + imaginary[k]) / 2) };
    Some(Frame {
        coordinates: [real, second].map(|row| row.map(Ball::from_i64)),
        vanishing: [[false, true], [is_rectangle, false]],
    })
}
