//! The complete integral Π, by Gauss's transformation of Bulirsch's integral. `docs/internals/integrals.md` has the proof.

use super::agm::MAX_STEPS;
use super::scalar::{Scalar, instances};
use super::{Number, complete};
use crate::ball::{Ball, Bits, Lower, Upper, constants::pi};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// Π(n, m). For n > 1 it is Cauchy's principal value, and on the cut m > 1 it is continuous from below.
pub fn complete_pi(n: &Number, m: &Number, precision: Bits) -> Result<Number> {
    let (c, pole) = (complete::complement("Pi", m, precision)?, Number::ONE.difference(n, precision));
    if pole.is_zero() {
        return Err(Error::Domain("Pi has a pole at n = 1".into()));
    }
    if n.ball.equals(&m.ball) {
        return Ok(complete::e(m, precision).div(&c, precision));
    }
    if m.is_zero() {
        let half_pi = Number::real(pi(precision).scaled(-1));
        let value = || pole.through_root(precision, |p| half_pi.div(&p, precision));
        return Ok(if pole.is_negative() { Number::ZERO } else { value() });
    }

    // Π(n) + Π(N) = K + π/(2·√(1 − n)·√(1 − N)) for N = m/n. One of n and N is sure to suit the iteration.
    let mirror = || (m.div(n, precision).negated(), n.difference(m, precision).div(n, precision));
    let from_mirror = |b: &Number, p: &Number| {
        let (weight, square) = mirror();
        square.through_root(precision, |q| {
            let residue = Number::real(pi(precision).scaled(-1)).div(&p.mul(&q, precision), precision);
            bulirsch([b, &q, &Number::ZERO, &weight], precision).add(&residue, precision)
        })
    };
    let value = if pole.is_negative() {
        // The last term changes its sign across the cut. With n positive, m and N are on one side of theirs.
        let ((weight, square), (above, below)) = (mirror(), c.roots(precision));
        let (q_above, q_below) = square.roots(precision);
        let side = |b: &Number, q: &Number| bulirsch([b, q, &Number::ZERO, &weight], precision);
        let first = side(&above, &q_above);
        match (below, q_below) {
            (None, None) => first,
            (b, q) => first.union(&side(&b.unwrap_or(above), &q.unwrap_or(q_above)), precision),
        }
    } else {
        c.through_root(precision, |b| {
            pole.through_root(precision, |p| {
                let direct = || bulirsch([&b, &p, &Number::ONE, &Number::ONE], precision);
                let is_direct = is_well_inside(&b.ball, &p.ball);
                let first = if is_direct { direct() } else { from_mirror(&b, &p) };
                match (first.ball.is_finite(), is_direct) {
                    (true, _) => first,
                    (false, true) => from_mirror(&b, &p),
                    (false, false) => direct(),
                }
            })
        })
    };
    Ok(Number { ball: value.ball, vanishing: [false, n.is_real() && c.is_positive()] })
}

/// Whether p is within about 75° of √b. This steers the choice only.
fn is_well_inside(b: &Ball, p: &Ball) -> bool {
    let unit = |[re, im]: [f64; 2]| [re, im].map(|part| part / (re * re + im * im).sqrt());
    let ([re, im], p) = (unit(b.estimate_scaled(-b.size())), unit(p.estimate_scaled(-p.size())));
    let root = unit([1.0 + re, im]);
    root[0] * p[0] + root[1] * p[1] > 0.25
}

fn bulirsch(arguments: [&Number; 4], precision: Bits) -> Number {
    let [ball] = instances!(integral).at(arguments, precision);
    Number { ball, vanishing: [false; 2] }
}

/// The integral over t > 0 of (u·t² + w)/((t² + p²)·√(t² + 1)·√(t² + b²)), where b and p have no negative real part.
///
/// A step turns the ray of integration to the direction of g = √(ab), and substitutes (t − g²/t)/2 for t. If the ray may
/// pass the pole as it turns, the result is the whole plane.
fn integral<T: Scalar>([mut b, mut p, mut u, w]: [T; 4], precision: Bits) -> [T; 1] {
    // The numerator is kept as u·t² + v·p.
    let (mut a, mut v) = (T::ONE, w.div(&p, precision));
    let cosine =
        |p: &T, b: &T| p.mul(&b.clone().conjugate(), Bits(1)).real_lower() / (p.abs_upper() * b.abs_upper());
    let mean = |x: &T, y: &T| x.add(y, precision).scaled(-1);
    for _ in 0..MAX_STEPS {
        let (product, inverse) = (a.mul(&b, precision), p.inverse(precision));
        (a, b) = (mean(&a, &b), product.sqrt(precision));
        if cosine(&p, &b).is_zero() {
            break;
        }
        let quotient = product.mul(&inverse, precision);
        (u, v) = (mean(&u, &v.mul(&inverse, precision)), mean(&v, &u.mul(&quotient, precision)));
        p = mean(&p, &quotient);

        // Putting b for a changes the integrand by at most |a²/b² − 1| of itself, if that is under 1/2.
        let gap = a.sub(&b, precision);
        let change = gap.abs_upper() * (a.abs_upper() + b.abs_upper()) / (b.abs_lower() * b.abs_lower());
        if change.exponent() < -b.useful_bits(precision) || gap.abs_lower().is_zero() {
            if !change.is_below(Lower::power_of_two(-1)) {
                break;
            }
            let numerator = u.add(&v.div(&b, precision), precision).mul(&T::pi(precision), precision);
            // On the ray, |t² + p²| ≥ (|t|² + |p|²) times the cosine. The factor 1.6 is above π/2.
            let mass = Upper::of(1.6) * (u.abs_upper() + v.abs_upper() / b.abs_lower())
                / ((p.abs_lower() + b.abs_lower()) * cosine(&p, &b));
            return [numerator
                .div(&p.add(&b, precision), precision)
                .scaled(-1)
                .widened(change * mass, precision)];
        }
        runtime::checkpoint();
    }
    [T::PLANE]
}
