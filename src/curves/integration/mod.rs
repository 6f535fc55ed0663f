//! Integrals of the differentials x^j dx/Y, for j under the genus.

mod carlson;
mod chebyshev;
mod cycles;
mod ray;
mod taylor;
#[cfg(test)]
mod tests;

pub use carlson::elliptic_ray;
pub use chebyshev::{Rule, Symmetry, ellipse_gap};
pub(super) use cycles::{elliptic_periods, period_matrix};
pub use ray::ray;
pub use taylor::inverse_root_series;

use crate::ball::{Ball, Bits};

/// From the integrals of u^j against some weight, those of (centre + half·u)^j.
pub fn shift_moments(mut moments: Vec<Ball>, [centre, half]: [&Ball; 2], precision: Bits) -> Vec<Ball> {
    let mut power = Ball::ONE;
    for moment in moments.iter_mut().skip(1) {
        power.mul_assign(half, precision);
        moment.mul_assign(&power, precision);
    }
    // After round r, entry j ≥ r is the integral of (centre + half·u)^r·(half·u)^(j − r).
    for round in 1..moments.len() {
        for j in (round..moments.len()).rev() {
            let term = moments[j - 1].mul(centre, precision);
            moments[j].add_assign(&term, precision);
        }
    }
    moments
}
