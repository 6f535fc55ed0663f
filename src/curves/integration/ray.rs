//! Integrals along a segment that starts at a branch point, in pieces that grow geometrically.
//!
//! On x = e + h·t, for t from 0 to 1, Y is a constant times √t·√Q(t), with Q = ∏(1 − s·t) and s = h/(e′ − e) for each other
//! root e′. Each piece is short enough for a Taylor series.

use super::shift_moments;
use super::taylor::inverse_root_series;
use crate::ball::matrix::largest;
use crate::ball::polynomial::product;
use crate::ball::{Ball, Bits, Upper};
use crate::curves::ROUGH;
use crate::curves::branch_points::Factored;

/// A piece has at most this length, as a fraction of the radius of convergence.
const REACH: f64 = 0.55;
/// The other roots keep their distance from a segment that is chosen well, so only wide balls need more halvings.
const MAX_HALVINGS: u32 = 8;

struct Ray<'a> {
    start: &'a Ball,
    length: &'a Ball,
    reciprocals: Vec<Ball>,
    /// The integrals of x^j dt/(√t·√Q) so far.
    sums: Vec<Ball>,
    precision: Bits,
}

/// The integrals of x^j·Y(1)/Y(t) dt for j under `count`, from root number `start` over `length`. They are the same on both
/// sheets. `None` if another root may lie too close to the segment.
pub fn ray(
    curve: &Factored,
    start: usize,
    length: &Ball,
    count: usize,
    precision: Bits,
) -> Option<Vec<Ball>> {
    let reciprocal = |root: &Ball| length.div(&root.sub_lossless(&curve.roots[start]), precision + 16);
    let reciprocals: Vec<_> = curve.others(&[start]).map(reciprocal).collect();
    let reach = Some(largest(&reciprocals) * Upper::of(1.0 / REACH)).filter(|reach| reach.is_finite())?;
    let octaves = (reach.exponent() + 1).max(0);
    let precision = precision + u64::from((octaves + 1).ilog2());
    let mut ray =
        Ray { start: &curve.roots[start], length, reciprocals, sums: vec![Ball::ZERO; count], precision };
    ray.first_piece(-octaves);
    for exponent in -octaves..0 {
        ray.piece(Ball::from_gaussian(3, 0, exponent - 1), exponent - 1, MAX_HALVINGS)?;
    }
    let end = ray.root_of_q(&ray.factors(&Ball::ONE));
    Some(ray.sums.iter().map(|sum| sum.mul(&end, precision)).collect())
}

impl Ray<'_> {
    /// From 0 to 2^exponent, where t = 2^exponent·u.
    fn first_piece(&mut self, exponent: i64) {
        let reciprocals: Vec<_> = self.reciprocals.iter().map(|s| s.clone().scaled(exponent)).collect();
        let moments = self.moments(&reciprocals, |power| Some(2 * power + 1));
        let factor = Ball::ONE.scaled(exponent).sqrt(self.precision);
        self.add(moments, [self.start, &self.length.clone().scaled(exponent)], &factor);
    }

    /// Within 2^exponent of `centre`, where t = centre + 2^exponent·u.
    fn piece(&mut self, centre: Ball, exponent: i64, halvings: u32) -> Option<()> {
        let (precision, factors) = (self.precision, self.factors(&centre));
        let others = self.reciprocals.iter().zip(&factors).map(|(s, factor)| s.div(factor, precision + 16));
        let origin = centre.inverse(precision + 16).negated();
        let reciprocals: Vec<_> = others.chain([origin]).map(|s| s.scaled(exponent)).collect();
        if largest(&reciprocals) > Upper::of(REACH) {
            for is_left in [true, false] {
                let half = centre.add_or_sub(&Ball::ONE.scaled(exponent - 1), is_left, Bits::EXACT);
                self.piece(half, exponent - 1, halvings.checked_sub(1)?)?;
            }
            return Some(());
        }
        let moments = self.moments(&reciprocals, |power| power.is_multiple_of(2).then_some(power + 1));
        let factor = self.root_of_q(&factors).mul(&centre.sqrt(precision), precision).inverse(precision);
        let x = self.start.add(&self.length.mul(&centre, precision), precision);
        self.add(moments, [&x, &self.length.clone().scaled(exponent)], &factor.scaled(exponent));
        Some(())
    }

    /// The integrals of u^j times the series, for a positive weight of mass 2 that gives u^k the integral 2/`divisor(k)`.
    fn moments(&self, reciprocals: &[Ball], divisor: impl Fn(u64) -> Option<u64>) -> Vec<Ball> {
        let (precision, mut moments) = (self.precision + 16, vec![Ball::ZERO; self.sums.len()]);
        let error = inverse_root_series(reciprocals, self.precision, |n, coefficient| {
            let bits = precision.less(-coefficient.size());
            for (j, moment) in moments.iter_mut().enumerate() {
                if let Some(divisor) = divisor(n + j as u64) {
                    moment.add_assign(&coefficient.over(divisor, bits), precision);
                }
            }
        });
        moments.iter_mut().for_each(|moment| moment.widen(error, precision));
        moments.into_iter().map(|moment| moment.scaled(1)).collect()
    }

    fn add(&mut self, moments: Vec<Ball>, substitution: [&Ball; 2], factor: &Ball) {
        for (sum, moment) in self.sums.iter_mut().zip(shift_moments(moments, substitution, self.precision)) {
            sum.add_assign(&moment.mul(factor, self.precision), self.precision);
        }
    }

    /// The factors of Q(t).
    fn factors(&self, t: &Ball) -> Vec<Ball> {
        let bits = self.precision + 16;
        self.reciprocals.iter().map(|s| Ball::ONE.sub(&s.mul(t, bits), bits)).collect()
    }

    /// Each factor moves from 1 along a line that misses 0, so its principal root is the continuous one.
    fn root_of_q(&self, factors: &[Ball]) -> Ball {
        let guide = product(factors.iter().map(|factor| factor.sqrt(ROUGH)), ROUGH);
        product(factors.iter().cloned(), self.precision).sqrt_near(&guide, self.precision)
    }
}
