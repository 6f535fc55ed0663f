//! R_J for arguments that lie in no half plane, where the duplication theorem may take a wrong branch.
//!
//! A turn of all four arguments takes them off the cut. Taylor series then integrate along the real axis, as far as the
//! point t at which x + t, y + t, z + t and p + t lie in a half plane.

use super::series::sums;
use super::third_kind;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::scalar::Scalar;
use crate::error::{Error, Result};

/// A step is over a fifth of the distance to the nearest singularity, so this covers some 1000 orders of ten.
const MAX_STEPS: usize = 12_000;

/// R_J from X, Y, Z and √p, and from p − x, p − y and p − z.
pub fn rj(roots: [&Ball; 4], gaps: [&Ball; 3], precision: Bits) -> Result<Ball> {
    let precision = precision + 12;
    let Some((turn, mut roots)) = centred(roots, precision) else { return Ok(Ball::PLANE) };
    let start = roots.each_ref().map(|root| root.square(precision));
    let (mut arguments, mut t, mut total) = (start.clone(), Ball::ZERO, Ball::ZERO);
    for _ in 0..MAX_STEPS {
        // A second turn saves the long way to an argument that is far larger than the others.
        if let Some((second, roots)) = centred(roots.each_ref(), precision)
            && let squares = roots.each_ref().map(|root| root.square(precision))
            && squares.iter().all(is_on_the_right)
        {
            let ([x, y, z, _], [_, _, _, p]) = (roots, squares);
            let square = turn.mul(&second, precision).square(precision);
            let [u, v, w] = gaps.map(|gap| gap.mul(&square, precision));
            let [rest] = third_kind::rj([x, y, z, p, u, v, w], precision);
            let value =
                total.times(3, precision).add(&rest.mul(&second.pow(3, precision), precision), precision);
            return Ok(value.mul(&turn.pow(3, precision), precision));
        }
        let nearest = arguments
            .iter()
            .filter(|x| !x.is_zero())
            .map(|x| Upper::ONE / x.abs_lower())
            .fold(Upper::ZERO, Upper::max);
        // Balls that have come close to a singularity, for their width, give steps that shrink without end.
        if !total.is_finite() || arguments.iter().any(|x| !x.is_zero() && x.accuracy() < 3) {
            return Ok(Ball::PLANE);
        }
        let length = (-2 - (nearest * Upper::of(1.1)).exponent()) & !i64::from(t.is_zero());
        total.add_assign(&half_integral(&arguments, &roots, length, precision), precision);
        t = t.add_lossless(&Ball::ONE.scaled(length));
        arguments = start.each_ref().map(|x| x.add(&t, precision));
        roots = arguments.each_ref().map(|x| x.sqrt(precision));
    }
    Err(Error::Unsupported(format!(
        "R_J has no proved algorithm for arguments that lie in no half plane and need over {MAX_STEPS} steps of integration"
    )))
}

fn is_on_the_right(x: &Ball) -> bool {
    x.is_zero() || x.has_positive_part(0)
}

/// A turn ω, and the roots times ω, of which the outermost two are mirror images. R_J(x, …) = ω³·R_J(ω²·x, …) for these.
fn centred(roots: [&Ball; 4], precision: Bits) -> Option<(Ball, [Ball; 4])> {
    let turn = bisector(roots, precision).conjugate();
    let roots = roots.map(|root| root.mul(&turn, precision));
    (turn.has_positive_part(0) && roots.iter().all(is_on_the_right)).then_some((turn, roots))
}

/// A number whose direction is midway between those of the two outermost roots. It need only be roughly that.
fn bisector(roots: [&Ball; 4], precision: Bits) -> Ball {
    let roots = roots.into_iter().filter(|root| !root.is_zero()).map(|root| root.clone().midpoint());
    let roots: Vec<_> = roots.map(|root| root.sqrt(precision).midpoint()).collect();
    let is_below =
        |x: &Ball, y: &Ball| x.mul(&y.clone().conjugate(), precision).midpoint().has_negative_part(1);
    let lowest = roots.iter().fold(&roots[0], |x, y| if is_below(y, x) { y } else { x });
    let highest = roots.iter().fold(&roots[0], |x, y| if is_below(x, y) { y } else { x });
    lowest.mul(highest, precision).midpoint()
}

/// Half the integral of 1/((t + p)·√(t + x)·√(t + y)·√(t + z)) from 0 to h = 2^length, where the length is even
/// if an argument is 0.
fn half_integral(arguments: &[Ball; 4], roots: &[Ball; 4], length: i64, precision: Bits) -> Ball {
    let factor =
        |x: &Ball| if x.is_zero() { Ball::ZERO } else { x.inverse(precision).negated().scaled(length) };
    let [x, y, z, p] = arguments.each_ref().map(factor);
    let bits = arguments.iter().map(|x| x.accuracy() + 8).fold(precision.0 as i64, i64::min);
    // An argument that is 0 leaves a factor t^(−1/2).
    let has_zero = arguments.iter().any(Ball::is_zero);
    let [sum] = sums(&[x, y, z, p.clone(), p], [2 - u32::from(has_zero)], bits, precision);
    let start = roots[..3]
        .iter()
        .filter(|root| !root.is_zero())
        .fold(arguments[3].clone(), |start, root| start.mul(root, precision));
    sum.div(&start, precision).scaled(if has_zero { length / 2 } else { length })
}
