//! Gauss's reduction of two periods, and of a point modulo them. Both are exact if the numbers are.

use super::Origin;
use crate::ball::{Ball, Bits, Lower};
use crate::elliptic::Number;
use crate::error::{Error, Result};
use crate::kernel::double::floor;
use crate::kernel::runtime;

/// Rows of integers.
pub type Matrix = [[Ball; 2]; 2];

/// A reduced basis ω and ωτ, with |Re τ| ≤ 1/2 and |τ| ≥ 0.99 up to rounding, and Im τ > 0.
pub struct Basis {
    /// The reduced periods in terms of the given ones.
    pub coordinates: Matrix,
    /// Whether that matrix has the determinant −1.
    is_reversed: bool,
    /// The size of ω, as an exponent.
    pub unit: i64,
    /// An estimate of τ.
    pub tau: [f64; 2],
}

/// The lattice point m·ω + n·ωτ near z, and what remains of z.
pub struct Cell {
    pub m: Ball,
    pub n: Ball,
    pub rest: Ball,
}

/// x/y with 50 bits after the point.
fn rough_quotient(x: &Ball, y: &Ball) -> Ball {
    x.div(y, Bits(50 + (x.size() - y.size()).clamp(0, 1 << 26) as u64))
}

/// m·x + n·y for integers m and n. A term with the factor 0 says nothing about the sum.
pub fn combination([m, n]: [&Ball; 2], [x, y]: [&Ball; 2]) -> Ball {
    let term = |k: &Ball, x: &Ball| if k.equals(&Ball::ONE) { x.clone() } else { k.mul(x, Bits::EXACT) };
    match [m.is_zero(), n.is_zero()] {
        [true, true] => Ball::ZERO,
        [true, false] => term(n, y),
        [false, true] => term(m, x),
        [false, false] => term(m, x).add_lossless(&term(n, y)),
    }
}

/// Im(x̄·y), the signed area of the parallelogram.
fn area([x, y]: &[Ball; 2]) -> Ball {
    let product = |bits| x.clone().conjugate().mul(y, bits).im();
    let rough = product(Bits(50));
    if rough.is_exact() || rough.accuracy() > 20 { rough } else { product(Bits::EXACT) }
}

impl Basis {
    /// The basis of valid data. `None` if their balls are too wide to reduce, which is an error only if they are the last.
    pub(super) fn checked(origin: Origin, numbers: &[Number; 2], is_last: bool) -> Result<Option<Self>> {
        if let Some(basis) = Self::of_reduced(numbers.each_ref().map(|x| &x.ball)) {
            return Ok(Some(basis));
        }
        let given = numbers.each_ref().map(|x| x.ball.clone());
        let area = area(&given);
        let is_flat = area.is_zero() || (0..2).any(|part| numbers.iter().all(|x| x.vanishing[part]));
        if origin == Origin::Tau && (is_flat || area.has_negative_part(0)) {
            return Err(Error::Domain("Im tau is not positive".into()));
        }
        if is_flat {
            return Err(Error::Domain("the periods lie on one real line, so they span no lattice".into()));
        }
        if area.may_vanish() {
            return Ok(None);
        }
        let is_narrow = |basis: &Self| {
            let [first, second] = basis.periods(given.each_ref());
            first.accuracy() > 20 && second.accuracy() > 20
        };
        Ok(Self::reduce(&given).filter(|basis| is_last || is_narrow(basis)))
    }

    /// The given basis, if doubles show that it is exact and reduced.
    fn of_reduced([first, second]: [&Ball; 2]) -> Option<Self> {
        let [[a, b], [c, d]] = [first, second].map(|x| x.estimate_scaled(-first.size()));
        let [x, y] = [a * c + b * d, a * d - b * c].map(|part| part / (a * a + b * b));
        let is_reduced = x.abs() <= 0.5 && x * x + y * y > 0.999 && (0.0..1e4).contains(&y);
        let coordinates = [[Ball::ONE, Ball::ZERO], [Ball::ZERO, Ball::ONE]];
        (is_reduced && first.is_exact() && second.is_exact()).then(|| Self {
            coordinates,
            is_reversed: false,
            unit: first.size(),
            tau: [x, y],
        })
    }

    /// Reduces the midpoints. `None` if they lie on one line.
    pub fn reduce(given: &[Ball; 2]) -> Option<Self> {
        let mut periods = given.each_ref().map(|x| x.clone().midpoint());
        let mut coordinates = [[Ball::ONE, Ball::ZERO], [Ball::ZERO, Ball::ONE]];
        let area = area(&periods);
        let is_reversed = area.has_negative_part(0);
        if is_reversed {
            periods[1].rotate(2);
            coordinates[1][1].rotate(2);
        } else if !area.has_positive_part(0) {
            return None;
        }
        loop {
            if !periods[1].abs_upper().is_below(periods[0].abs_lower() * Lower::of(0.995)) {
                let mut tau = rough_quotient(&periods[1], &periods[0]);
                let k = tau.nearest_integer();
                if tau.estimate()[0].abs() > 0.5 + 1e-9 {
                    let [first, second] = &mut periods;
                    *second = second.sub_lossless(&k.mul(first, Bits::EXACT)).midpoint();
                    let [first, second] = &mut coordinates;
                    (0..2).for_each(|j| second[j] = second[j].sub_lossless(&k.mul(&first[j], Bits::EXACT)));
                    tau = rough_quotient(&periods[1], &periods[0]);
                }
                if !periods[1].abs_upper().is_below(periods[0].abs_lower() * Lower::of(0.995)) {
                    return Some(Self {
                        coordinates,
                        is_reversed,
                        unit: periods[0].size(),
                        tau: tau.estimate(),
                    });
                }
            }
            if periods[1].is_zero() {
                return None;
            }
            // Each inversion shortens ω by a fixed factor, and the area stays, so the loop ends.
            periods.swap(0, 1);
            coordinates.swap(0, 1);
            periods[1].rotate(2);
            coordinates[1].iter_mut().for_each(|x| x.rotate(2));
            runtime::checkpoint();
        }
    }

    /// The reduced periods, from the given ones.
    pub fn periods(&self, given: [&Ball; 2]) -> [Ball; 2] {
        self.coordinates.each_ref().map(|row| combination(row.each_ref(), given))
    }

    /// The given periods in terms of the reduced ones.
    pub fn given_coordinates(&self) -> Matrix {
        let [[a, b], [c, d]] = self.coordinates.clone();
        [[d, b.negated()], [c.negated(), a]]
            .map(|row| row.map(|x| x.rotated(2 * u32::from(self.is_reversed))))
    }

    /// For periods w₁ and w₂ with these coordinates, which reduced root is ℘ at half of w₁, of w₁ + w₂ and of w₂.
    pub fn root_order(coordinates: &Matrix) -> [usize; 3] {
        let [first, second] = coordinates.each_ref().map(|row| match row.each_ref().map(Ball::is_odd) {
            [_, false] => 0,
            [true, true] => 1,
            [false, true] => 2,
        });
        [first, 3 - first - second, second]
    }
}

/// Estimates of the coordinates of z in a reduced basis, if doubles give them to within 10⁻⁸.
fn rough_coordinates([first, second]: &[Ball; 2], z: &Ball) -> Option<[f64; 2]> {
    let [[a, b], [c, d], [x, y]] = [first, second, z].map(|x| x.estimate_scaled(-first.size()));
    let area = a * d - b * c;
    (x.abs() + y.abs() < 1e4 && area < 1e4 && second.is_finite())
        .then(|| [(x * d - y * c) / area, (a * y - b * x) / area])
        .filter(|coordinates| coordinates.iter().all(|k| k.abs() < 1e6))
}

/// The integers m and n for which m·ω + n·ωτ is near z. With no second period, n is 0.
pub fn nearest_point(z: &Ball, periods: &[Ball; 2]) -> [Ball; 2] {
    if let Some(coordinates) = rough_coordinates(periods, z) {
        return coordinates.map(|k| Ball::from_i64(floor(k + 0.5)));
    }
    let [first, second] = periods;
    let mut x = rough_quotient(z, first);
    let mut n = Ball::ZERO;
    if second.is_finite() {
        let tau = second
            .div(first, Bits(50 + (x.size().max(second.size() - first.size())).clamp(0, 1 << 26) as u64));
        n = rough_quotient(&x.im(), &tau.im()).nearest_integer();
        if !n.is_zero() {
            x = rough_quotient(&z.sub_lossless(&n.mul(second, Bits::EXACT)), first);
        }
    }
    [x.nearest_integer(), n]
}

/// Whether z is proved to lie in the lattice of these reduced periods.
pub fn contains(periods: &[Ball; 2], z: &Ball) -> bool {
    let is_whole = |k: &f64| (k - floor(k + 0.5) as f64).abs() < 1e-6;
    z.is_zero()
        || z.is_exact()
            && periods[0].is_exact()
            && rough_coordinates(periods, z).is_none_or(|coordinates| coordinates.iter().all(is_whole))
            && z.equals(&combination(nearest_point(z, periods).each_ref(), periods.each_ref()))
}
