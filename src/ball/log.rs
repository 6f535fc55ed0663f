//! The complex logarithm, by a Newton iteration of high order on the exponential.

use super::constants::pi;
use super::{Ball, Bits, Upper};
use crate::kernel::runtime;
use std::f64::consts::{LN_2, PI};

/// Each step multiplies the number of correct bits by this, with as many terms of the series of log(1 + δ).
const ORDER: u64 = 8;
/// Up to here, the start in doubles is close enough for one step.
const ONE_STEP: Bits = Bits(600);

impl Ball {
    /// log(self)/πi, to about `precision` bits after the point. The branch is analytic on the ball and principal at
    /// its midpoint, where the real part lies in (−1, 1]. A ball too close to 0 gives the whole plane.
    pub fn log_over_pi_i(&self, precision: Bits) -> Self {
        if self.may_vanish() {
            return Self::PLANE;
        }
        let [re, im] = self.estimate_scaled(-self.size());
        let is_below_axis = self.im().midpoint().negated().has_positive_real_part();
        let turns = if re >= im.abs() { 0 } else { 1 + i64::from(-re > im.abs()) };
        let turns = if is_below_axis { -turns } else { turns };
        let folded = self.clone().rotated(-turns as u32);
        folded.folded_log(precision).add(&Self::from_i64(turns).scaled(-1), precision + 64)
    }

    /// The same near the positive real axis. For any t, it is t + log(1 + δ)/πi with δ = self·exp(−πi·t) − 1. With
    /// |Re t| < 1/2 and |δ| < 1/2 the real part stays in (−1, 1), so the start decides only the speed.
    fn folded_log(&self, precision: Bits) -> Self {
        let start = if precision <= ONE_STEP {
            let [log_modulus, angle] = rough_log(self.estimate_scaled(-self.size()));
            Self::from_f64(angle / PI, -(log_modulus + self.size() as f64 * LN_2) / PI, Bits(50))
        } else {
            self.folded_log(Bits(precision.0 / ORDER + 8)).shortened(Bits(precision.0 / ORDER + 72))
        }
        .midpoint();
        let bits = precision + 8;
        let delta = start.clone().negated().exp_pi_i(bits).mul(self, bits).sub(&Self::ONE, bits);
        let size = delta.abs_upper();
        if size >= Upper::power_of_two(-1) || start.estimate()[0].abs() > 0.4 {
            return Self::PLANE;
        }

        // Horner's rule for Σ (−δ)^(k−1)/k. The terms past n add up to less than |δ|^(n+1).
        let gain = (-1 - size.exponent()).min(bits.0 as i64);
        let terms = (bits.0.min(64 + (-delta.radius().exponent()).max(0) as u64) / gain as u64).max(1);
        let mut sum = Self::ZERO;
        for k in (1..=terms as i64).rev() {
            let bits = bits.less(k * gain);
            sum = Self::from_i64(k).inverse(bits).sub(&sum.mul(&delta, bits), bits);
            runtime::checkpoint();
        }
        let short = bits.less(gain);
        let mut correction = sum.mul(&delta, short);
        correction.widen(size.pow(terms + 1), short);
        start.add(&correction.div(&pi(short), short).rotated(3), precision + 64)
    }
}

/// An estimate of log w = 2·artanh u, for u = (w − 1)/(w + 1). The real part of w is the larger and lies in [1/2, 1], so
/// |u| < 0.45. The host's logarithm would make the last bits of a result depend on its C library.
fn rough_log([x, y]: [f64; 2]) -> [f64; 2] {
    let product = |[a, b]: [f64; 2], [c, d]: [f64; 2]| [a * c - b * d, a * d + b * c];
    let u = [x * x + y * y - 1.0, 2.0 * y].map(|part| part / ((x + 1.0) * (x + 1.0) + y * y));
    let square = product(u, u);
    let series = (0..22).rev().fold([0.0; 2], |sum, k| {
        let [re, im] = product(sum, square);
        [re + 2.0 / f64::from(2 * k + 1), im]
    });
    product(series, u)
}
