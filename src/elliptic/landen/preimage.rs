//! The inverse of ℘ up to a sign and a period, by climbing the levels: each takes one product and one root.

use super::Landen;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::midpoints::{direction, inner};
use crate::kernel::runtime;

/// x ± √square, with the sign that does not cancel. `None` if the root is not analytic on the ball.
fn plus_root(x: &Ball, square: &Ball, precision: Bits) -> Option<Ball> {
    let root = square.some_sqrt(precision)?;
    Some(x.add_or_sub(&root, inner(direction(x), direction(&root)) < 0.0, precision))
}

impl Landen {
    /// Some z/ω at which ℘ − e₃ is x. `None` if a root cannot be taken, as at a half period.
    pub fn preimage(&self, mut x: Ball, precision: Bits) -> Option<Ball> {
        for (n, levels) in self.levels.windows(2).enumerate() {
            // The x of the next level solves y² − h·y + γ² = 0 for h = x − 2γ, and either root belongs to a preimage.
            let [(gamma, size), (_, next)] = levels else { unreachable!("a window has two levels") };
            let mut h = x.sub(&gamma.clone().scaled(1), precision);
            let rest = Upper::of(3.0) * (*size * *size / x.abs_lower() + *next);
            let is_last = n + 2 == self.levels.len() || rest <= x.abs_upper().scaled(-(precision.0 as i64));
            if is_last && n >= self.first_small && size.scaled(4).is_below(x.abs_lower()) {
                // The larger root is within 1.2·|γ²/x| of h, and all later steps add up to under 3 times the next γ.
                h.widen(rest, precision);
                return self.arcsine(&h, precision);
            }
            let square = h.sub(&gamma.clone().scaled(1), precision).mul(&x, precision);
            x = plus_root(&h, &square, precision)?.scaled(-1);
            runtime::checkpoint();
        }
        None
    }

    /// v/π with sin²v = M²/x. Then x·exp(±2iv) = x − 2M² ± 2·√(M²·(M² − x)).
    fn arcsine(&self, x: &Ball, precision: Bits) -> Option<Ball> {
        let square = self.mean.square(precision);
        let radicand = square.sub(x, precision).mul(&square, precision).scaled(2);
        let power = plus_root(&x.sub(&square.scaled(1), precision), &radicand, precision)?.div(x, precision);
        Some(power.log_over_pi_i(precision).scaled(-1))
    }
}
