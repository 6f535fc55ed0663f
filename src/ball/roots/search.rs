//! Approximate roots, by Aberth's iteration. No proof rests on them.

use super::discs::{clusters, inclusion_discs};
use crate::ball::polynomial::{derivative, evaluate, shifted};
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::runtime;

/// Simple roots converge long before this. A cluster converges only linearly, and does better to start again.
const SWEEPS: usize = 48;

#[derive(Default)]
pub struct Search {
    /// One exact point for each root.
    pub points: Vec<Ball>,
    /// The sets of points that the last precision did not tell apart.
    clusters: Vec<Vec<usize>>,
}

impl Search {
    /// Goes on at this precision, and returns the [`inclusion_discs`]. The leading coefficient must not vanish.
    pub fn improve(&mut self, f: &[Ball], precision: Bits) -> Vec<Ball> {
        let centres: Vec<_> = f.iter().map(|a| a.shortened(precision).midpoint()).collect();
        if self.points.is_empty() {
            self.points = starting_points(&centres, precision);
        }
        for cluster in std::mem::take(&mut self.clusters) {
            self.restart(&centres, &cluster, precision);
        }
        let (slope, mut moving) = (derivative(&centres, precision), Vec::from_iter(0..self.points.len()));
        for _ in 0..SWEEPS + precision.0.ilog2() as usize {
            moving.retain(|&j| self.step([&centres, &slope], j, precision));
        }
        let discs = inclusion_discs(f, &self.points, precision);
        self.clusters = clusters(&discs).into_iter().filter(|cluster| cluster.len() > 1).collect();
        discs
    }

    /// Moves point j, and tells whether it should move again.
    fn step(&mut self, [f, slope]: [&[Ball]; 2], j: usize, precision: Bits) -> bool {
        runtime::checkpoint();
        let (z, rough) = (&self.points[j], Bits(50));
        let value = evaluate(f, z, precision);
        if value.may_vanish() {
            return false;
        }
        let mut divisor = evaluate(slope, z, precision).midpoint().div(&value.midpoint(), precision);
        let mut repulsion = Ball::ZERO;
        for difference in self.points.iter().map(|other| z.sub(other, precision).midpoint()) {
            if !difference.is_zero() {
                repulsion.add_assign(&difference.inverse(rough), rough);
            }
        }
        divisor.sub_assign(&repulsion.midpoint(), precision);
        let step = divisor.midpoint().inverse(precision);
        if !step.is_finite() {
            return false;
        }
        let is_large = step.size() > z.size() - precision.0 as i64;
        self.points[j] = z.sub(&step.midpoint(), precision).shortened(precision).midpoint();
        is_large
    }

    /// Puts k points anew about the centre of their cluster, which is near a simple root of the derivative of order k − 1.
    fn restart(&mut self, f: &[Ball], cluster: &[usize], precision: Bits) {
        let sum = cluster.iter().fold(Ball::ZERO, |sum, &j| sum.add(&self.points[j], precision));
        let (count, mut centre) = (cluster.len(), sum.over(cluster.len() as u64, precision).midpoint());
        let high = (1..count).fold(f.to_vec(), |f, _| derivative(&f, precision));
        let higher = derivative(&high, precision);
        for _ in 0..precision.0.ilog2() + 4 {
            let step =
                evaluate(&high, &centre, precision).div(&evaluate(&higher, &centre, precision), precision);
            if step.may_vanish() {
                break;
            }
            centre = centre.sub(&step.midpoint(), precision).midpoint();
        }
        let least = Ball::from_bound(centre.abs_upper().scaled(4 - precision.0 as i64));
        let offsets = starting_points(&shifted(f, &centre, count + 1, precision), precision);
        for (n, (&j, offset)) in cluster.iter().zip(offsets).enumerate() {
            // Points must differ, even where the precision cannot show the cluster's size.
            let is_lost = !offset.is_zero() && offset.abs_upper() < least.abs_upper();
            let offset = if is_lost { least.mul(&on_circle(n, count), precision) } else { offset };
            self.points[j] = centre.add(&offset.midpoint(), precision).midpoint();
        }
    }
}

/// Points on the circles that Newton's polygon gives for the moduli of the roots.
fn starting_points(f: &[Ball], precision: Bits) -> Vec<Ball> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let slope = |(j, x): (usize, f64), (k, y): (usize, f64)| (y - x) / (k - j) as f64;
    for corner in f.iter().enumerate().filter(|(_, a)| !a.is_zero()).map(|(n, a)| (n, a.abs_upper().log2())) {
        while matches!(hull[..], [.., first, second] if slope(first, second) <= slope(second, corner)) {
            hull.pop();
        }
        hull.push(corner);
    }
    let circle = |count: usize, log_radius: f64| {
        let radius = Ball::from_bound(Upper::exp2(log_radius));
        (0..count).map(move |n| radius.mul(&on_circle(n, count), Bits(50)).midpoint())
    };
    let zeros = hull.first().map_or(f.len() - 1, |corner| corner.0);
    let innermost = hull.windows(2).next().map_or(0.0, |side| -slope(side[0], side[1]));
    let mut points: Vec<_> = circle(zeros, innermost - precision.0 as f64).collect();
    if zeros == 1 {
        points[0] = Ball::ZERO;
    }
    points.extend(hull.windows(2).flat_map(|side| circle(side[1].0 - side[0].0, -slope(side[0], side[1]))));
    // Leading zeros can only come from a cluster's Taylor coefficients.
    points.extend(circle(f.len() - 1 - points.len(), innermost));
    points
}

/// One of `count` points on the unit circle, which are turned off the axes since the iteration keeps any symmetry.
fn on_circle(n: usize, count: usize) -> Ball {
    Ball::from_f64((2.0 * n as f64 + 0.4457) / count as f64, 0.0, Bits(50)).exp_pi_i(Bits(30))
}
