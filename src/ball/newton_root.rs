//! Long square roots, by Newton's iteration on a root and its inverse together.

use super::inverse::{quotient, refined_inverse};
use super::multiplier::Multiplier;
use super::thresholds::NEWTON_ROOT_START;
use super::{Ball, Bits, Upper};

impl Ball {
    /// A branch s of the root. For any r, s = r − (r² − x)/(s + r), and the quotient needs half the precision.
    pub(super) fn last_step(&self, (rough, inverse): (Self, Self), precision: Bits) -> Self {
        let half = precision.newton_half();
        let Some(slope) = slope(&rough, inverse) else { return Self::PLANE };
        let step = rough.for_residuals(rough.len(), |rough| {
            quotient(&self.square_excess(rough, precision), rough, &slope, half)
        });
        rough.midpoint().sub(&step.scaled(-1), precision)
    }

    /// A branch s of the root, and a ball that holds 1/s to `inverse_precision`, which is the same or half as much.
    pub(super) fn root_and_inverse(&self, precision: Bits, inverse_precision: Bits) -> (Self, Self) {
        if precision.limbs() <= NEWTON_ROOT_START {
            let root = self.digitwise_root(precision.limbs());
            let inverse = root.inverse(inverse_precision);
            return (root, inverse);
        }
        let half = precision.newton_half();
        let (rough, inverse) = self.root_and_inverse(half, half);
        let Some(slope) = slope(&rough, inverse) else { return (Self::PLANE, Self::PLANE) };
        let excess = rough.for_residuals(rough.len(), |rough| self.square_excess(rough, precision));
        let improve = |step: Self| rough.midpoint().sub(&step.scaled(-1), precision);
        if inverse_precision < precision {
            return (improve(excess.mul(&slope, half)), slope);
        }
        slope.for_residuals(precision.limbs() + 2, |slope| {
            let root = improve(slope.mul(&excess, half));
            let inverse = refined_inverse(&root, slope, precision);
            (root, inverse)
        })
    }

    /// r² − self, for the midpoint r of a ball that holds a root s. Its modulus is |r − s|·|r + s|.
    fn square_excess(&self, rough: &Multiplier, precision: Bits) -> Self {
        let distance = rough.ball.radius() * rough.ball.abs_upper().scaled(1);
        rough.residual(rough.ball, &self.at_most(precision), distance, precision)
    }
}

/// Widens a ball that holds 1/s to hold 2/(s + r) too, where `rough` has the midpoint r and holds s.
///
/// If |s − r| ≤ ρ and |1/s| ≤ h with ρh ≤ 1, then 2/(s + r) is within ρh² of 1/s.
fn slope(rough: &Ball, mut inverse: Ball) -> Option<Ball> {
    let drift = rough.radius() * inverse.abs_upper();
    inverse.widen(drift * inverse.abs_upper(), Bits::of_limbs(inverse.len()));
    (drift <= Upper::ONE).then_some(inverse)
}
