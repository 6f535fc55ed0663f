//! R_F in quasi-linear time, by Gauss's transformation.
//!
//! Let c² = a² − b². Then R_F(t², t² + c², t² + a²) stays the same when a and b take a step of their mean, and t becomes
//! (t + √(t² + c²))/2. That holds for either sign of a and of b, as long as |a²|, |b²| and |c²| are under |t²|/2.

use super::duplication::gather;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::agm::MAX_STEPS;
use crate::elliptic::scalar::artanh;
use crate::kernel::runtime;

/// Below this accuracy, duplication is quicker.
const LEAST_BITS: i64 = 100;
/// So it is if its series needs no more terms than this.
const FEW_TERMS: i64 = 16;

/// R_F from the roots of its arguments and from z − x and z − y, or `None` if duplication serves better.
pub fn first_kind(roots: [&Ball; 3], gaps: [&Ball; 2], precision: Bits) -> Option<Ball> {
    let spread = gaps[0].abs_upper().max(gaps[1].abs_upper());
    let largest = roots.into_iter().max_by_key(|root| root.rank())?;
    let bits = largest.accuracy().min(precision.0 as i64);
    if bits < LEAST_BITS || (2 * largest.size() - spread.exponent()).min(bits) * FEW_TERMS > bits {
        return None;
    }
    // The differences, each opposite to the argument that it leaves out: z − y, x − z and y − x.
    let sides = [gaps[1].clone(), gaps[0].clone().negated(), gaps[0].sub(gaps[1], precision)];
    let spread = spread.max(sides[2].abs_upper());
    // If all differences are under |z|/4, each argument is at least three times as large as they are.
    let (roots, steps) = gather(roots.map(Ball::clone), spread.scaled(2), precision, |_, _, _| {})?;

    // The two nearest arguments become t² and t² + c², so that b/a starts within a factor 2 and 30° of 1.
    let far =
        (0..3).min_by(|&j, &k| sides[j].abs_upper().partial_cmp(&sides[k].abs_upper()).expect("no NaN"))?;
    let (first, second) = ((far + 1) % 3, (far + 2) % 3);
    let (a, b) = (sides[second].clone().negated().some_sqrt(precision)?, &sides[first]);
    let b = root_towards(b, &a, precision)?;
    // A quarter turn of all the roots takes them away from the cut.
    let [re, im] = roots[first].estimate_scaled(-roots[first].size());
    let turns = if re.abs() >= im.abs() { 0 } else { 1 + 2 * u32::from(im > 0.0) };
    let t = roots[first].add(&roots[second], precision).scaled(-1);
    let [t, a, b] = [t, a, b].map(|x| x.rotated(turns));
    Some(descend(t, a, b, precision)?.rotated(turns).scaled(steps))
}

/// R_F(t², t² + c², t² + a²) for the a and c of the step after the given a and b, and for t within 60° of 1.
fn descend(mut t: Ball, mut a: Ball, mut b: Ball, precision: Bits) -> Option<Ball> {
    for _ in 0..MAX_STEPS {
        let (mean, gap) = (a.add(&b, precision).scaled(-1), a.sub(&b, precision).scaled(-1));
        let (size, largest) = (t.abs_lower(), a.abs_upper().max(b.abs_upper()));
        if !(largest * largest).scaled(1).is_below(size * size) {
            return None;
        }
        let (square, change) = (t.square(precision), gap.abs_upper() * gap.abs_upper() / (size * size));
        if change.exponent() < -t.accuracy().min(precision.0 as i64) || gap.may_vanish() {
            // R_F(t², t², t² + a²) = artanh(a/√(t² + a²))/a. And |∂R_F/∂y| = |R_D|/6 is under 2^(3/2)/(6|t|³).
            let root = root_near(&square.add(&mean.square(precision), precision), &t, precision)?;
            let mut value = artanh(&mean.div(&root, precision), precision).div(&mean, precision);
            value.widen(change * Upper::of(0.5) / size, precision);
            return Some(value);
        }
        let shifted = square.add(&gap.square(precision.less(-change.exponent() - 1)), precision);
        t = t.add(&root_near(&shifted, &t, precision)?, precision).scaled(-1);
        b = root_towards(&a.mul(&b, precision), &mean, precision)?;
        a = mean;
        runtime::checkpoint();
    }
    None
}

/// The root of t²·(1 + δ) that is t·√(1 + δ), for |δ| < 1/2. It is within 15° of t, so it is principal if t is within 70°
/// of 1.
fn root_near(square: &Ball, t: &Ball, precision: Bits) -> Option<Ball> {
    let is_clear = t.has_positive_part(0)
        && (t.abs_upper() * Upper::of(0.35)).is_below(t.shortened(Bits(1)).re().abs_lower());
    is_clear.then(|| square.sqrt(precision))
}

/// A root that points about the way of the guide. Its sign matters only for the speed.
fn root_towards(square: &Ball, guide: &Ball, precision: Bits) -> Option<Ball> {
    let root = square.some_sqrt(precision)?;
    let ([a, b], [c, d]) = (root.estimate_scaled(-root.size()), guide.estimate_scaled(-guide.size()));
    Some(if a * c + b * d < 0.0 { root.negated() } else { root })
}
