//! R_J by the duplication theorem: R_J(x, y, z, p) = 2·R_J(x + λ, y + λ, z + λ, p + λ) + 3·R_C(α², β²).
//!
//! Here α = p·(X + Y + Z) + XYZ and β = √p·(p + λ), and W² = α² − β² = (x − p)(y − p)(z − p) is the same at every step.

use super::degenerate::rc;
use super::series::{best_gain, sums};
use crate::ball::{Bits, Lower, Upper};
use crate::elliptic::scalar::Scalar;
use crate::kernel::runtime;

/// The most terms that share one R_C. Each costs a bit of the accuracy.
const LONGEST_RUN: usize = 24;

/// The bits that the runs cost at this precision.
pub fn guard_bits(precision: Bits) -> u64 {
    (best_gain(precision.0 as i64) as u64 / 2).min(LONGEST_RUN as u64)
}

/// R_J from X, Y, Z, p, p − x, p − y and p − z.
///
/// Either no argument has a negative real part, or p > 0 and z ≥ 0 while x and y are conjugate. A step keeps that so. The
/// result is the whole plane if p + λ may be 0, which can happen only if p is imaginary.
pub fn rj<T: Scalar>([x, y, z, mut p, first, second, third]: [T; 7], precision: Bits) -> [T; 1] {
    let (mut roots, gaps) = ([x, y, z], [first, second, third]);
    let bits = roots.iter().fold(T::ZERO, |sum, root| sum.add(root, precision)).useful_bits(precision);
    let least = gaps.iter().map(T::abs_upper).fold(Upper::ZERO, Upper::max).scaled(best_gain(bits));
    let square = T::ZERO.sub(&gaps[0].mul(&gaps[1], precision).mul(&gaps[2], precision), precision);
    let mut arguments = roots.each_ref().map(|root| root.square(precision));
    let (mut total, mut run, mut steps) = (T::ZERO, Run::new(0), 0);
    while !least.is_below(p.abs_lower()) {
        if p.abs_lower().is_zero() || !least.is_finite() {
            return [T::PLANE];
        }
        if steps > 0 {
            roots = arguments.each_ref().map(|argument| argument.sqrt(precision));
        }
        let [x, y, z] = &roots;
        let (sum, product) = (x.add(y, precision), x.mul(y, precision));
        let lambda = product.add(&sum.mul(z, precision), precision);
        let alpha = p.mul(&sum.add(z, precision), precision).add(&product.mul(z, precision), precision);
        let (next, ratio) = (p.add(&lambda, precision), square.abs_upper().sqrt() / alpha.abs_lower());
        if !run.has_room(ratio) {
            total = total.add(&run.sum(&square, precision), precision);
            run = Run::new(steps);
        }
        if run.has_room(ratio) {
            run.push(alpha, ratio);
        } else {
            // Re(α/β) ≥ 0, so this is the right branch.
            let inverse = p.sqrt(precision).mul(&next, precision).inverse(precision);
            let gap = square.mul(&inverse.square(precision), precision);
            let [term] = rc([alpha.mul(&inverse, precision), T::ONE, gap], precision);
            total = total.add(&term.mul(&inverse, precision).scaled(steps), precision);
            run = Run::new(steps + 1);
        }
        (arguments, p, steps) = (arguments.map(|argument| argument.add(&lambda, precision)), next, steps + 1);
        runtime::checkpoint();
    }
    let inverse = p.inverse(precision);
    let [sum] = sums(&gaps.map(|gap| gap.mul(&inverse, precision)), [3], bits, precision);
    let rest = sum.mul(&inverse, precision).div(&p.sqrt(precision), precision).scaled(steps);
    [total.add(&run.sum(&square, precision), precision).add(&rest, precision).times(3, precision)]
}

/// Consecutive terms 2^m·R_C(α², β²) = 2^m·artanh(W/α)/W, which the addition law of artanh turns into one.
struct Run<T> {
    first_step: i64,
    alphas: Vec<T>,
    /// A bound on the sum of the 2^j·|W/α_j|.
    angle: Upper,
}

impl<T: Scalar> Run<T> {
    fn new(first_step: i64) -> Self {
        Self { first_step, alphas: Vec::new(), angle: Upper::ZERO }
    }

    /// With the bound under 0.6, the sum of the artanh is under 0.7, so it is the principal artanh of its tanh.
    fn has_room(&self, ratio: Upper) -> bool {
        self.alphas.len() < LONGEST_RUN
            && (self.angle + ratio.scaled(self.alphas.len() as i64)).is_below(Lower::of(0.6))
    }

    fn push(&mut self, alpha: T, ratio: Upper) {
        self.angle = self.angle + ratio.scaled(self.alphas.len() as i64);
        self.alphas.push(alpha);
    }

    /// If u + v·W is the product of the (α_j + W)^(2^j), the sum is artanh(W·v/u)/W.
    fn sum(&self, square: &T, precision: Bits) -> T {
        let Some((last, earlier)) = self.alphas.split_last() else { return T::ZERO };
        let (mut u, mut v) = (last.clone(), T::ONE);
        for alpha in earlier.iter().rev() {
            // A common factor does not matter, and this one keeps the exponents small.
            let shift = -u.abs_upper().exponent();
            (u, v) = (u.scaled(shift), v.scaled(shift));
            let scaled = v.mul(square, precision);
            let (even, odd) = (
                u.square(precision).add(&scaled.mul(&v, precision), precision),
                u.mul(&v, precision).scaled(1),
            );
            u = even.mul(alpha, precision).add(&u.mul(&scaled, precision).scaled(1), precision);
            v = even.add(&odd.mul(alpha, precision), precision);
            runtime::checkpoint();
        }
        let tangent = v.div(&u, precision);
        let gap = tangent.square(precision).mul(square, precision);
        let [ratio] = rc([T::ONE, T::ONE.sub(&gap, precision).sqrt(precision), gap], precision);
        ratio.mul(&tangent, precision).scaled(self.first_step)
    }
}
