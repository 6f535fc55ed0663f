//! R_F and R_D by the duplication theorem.
//!
//! The arguments are given by their roots X, Y and Z, which have no negative real part, and by z − x and z − y. A step adds
//! λ = XY + YZ + ZX to each argument, so those differences stay as they are.

use super::series::{best_gain, sums};
use crate::ball::{Bits, Upper};
use crate::elliptic::scalar::Scalar;
use crate::kernel::runtime;

/// x + λ = (X + Y)(X + Z). No such sum is near the cut, though x + λ may be.
fn step<T: Scalar>([x, y, z]: &[T; 3], precision: Bits) -> [T; 3] {
    let [xy, xz, yz] = [(x, y), (x, z), (y, z)].map(|(a, b)| a.add(b, precision).sqrt(precision));
    [xy.mul(&xz, precision), xy.mul(&yz, precision), xz.mul(&yz, precision)]
}

/// Takes steps until X and Y are near Z, and |z| is above `least`. `visit` gets the number of each step, and Z before and
/// after it. Returns the last roots and the number of steps, or `None` if the balls are too wide.
#[inline]
pub fn gather<T: Scalar>(
    mut roots: [T; 3],
    least: Upper,
    precision: Bits,
    mut visit: impl FnMut(i64, &T, &T),
) -> Option<([T; 3], i64)> {
    for steps in 0.. {
        let size = roots[2].abs_lower();
        // Near arguments on the two sides of the cut have opposite roots. After a step, Re(X/Z) ≥ 0 always holds.
        let is_near = |root: &T| steps > 0 || root.sub(&roots[2], Bits(1)).abs_upper().is_below(size);
        if least.is_below(size * size) && is_near(&roots[0]) && is_near(&roots[1]) {
            return Some((roots, steps));
        }
        if steps > 0 && size.is_zero() || !least.is_finite() {
            break;
        }
        let next = step(&roots, precision);
        visit(steps, &roots[2], &next[2]);
        roots = next;
        runtime::checkpoint();
    }
    None
}

/// The bits worth finding, and the size of z at which the series should take over.
fn plan<T: Scalar>(roots: &[T; 3], gaps: &[T; 2], precision: Bits) -> (i64, Upper) {
    let total = roots[0].add(&roots[1], precision).add(&roots[2], precision);
    let bits = total.useful_bits(precision);
    (bits, gaps[0].abs_upper().max(gaps[1].abs_upper()).scaled(best_gain(bits)))
}

/// R_F(x, y, z) = 2·R_F(x + λ, y + λ, z + λ).
pub fn first_kind<T: Scalar>([x, y, z, first, second]: [T; 5], precision: Bits) -> [T; 1] {
    let (roots, gaps) = ([x, y, z], [first, second]);
    let (bits, least) = plan(&roots, &gaps, precision);
    let Some(([_, _, z], steps)) = gather(roots, least, precision, |_, _, _| {}) else { return [T::PLANE] };
    let inverse = z.inverse(precision);
    let square = inverse.square(precision);
    let [sum] = sums(&gaps.map(|gap| gap.mul(&square, precision)), [1], bits, precision);
    [sum.mul(&inverse, precision).scaled(steps)]
}

/// R_F, and R_D(x, y, z) = 2·R_D(x + λ, y + λ, z + λ) + 3/(Z·(z + λ)).
pub fn both_kinds<T: Scalar>([x, y, z, first, second]: [T; 5], precision: Bits) -> [T; 2] {
    let (roots, gaps, mut total) = ([x, y, z], [first, second], T::ZERO);
    let (bits, least) = plan(&roots, &gaps, precision);
    let visit = |step: i64, old: &T, new: &T| {
        let term = old.mul(&new.square(precision), precision).inverse(precision);
        total = total.add(&term.scaled(step), precision);
    };
    let Some(([_, _, z], steps)) = gather(roots, least, precision, visit) else { return [T::PLANE; 2] };
    let inverse = z.inverse(precision);
    let square = inverse.square(precision);
    let sums = sums(&gaps.map(|gap| gap.mul(&square, precision)), [1, 3], bits, precision);
    let [first, second] = sums.map(|sum| sum.mul(&inverse, precision).scaled(steps));
    [first, total.add(&second.mul(&square, precision), precision).times(3, precision)]
}
