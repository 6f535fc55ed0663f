//! The four theta functions of level 0, from the sine and the cosine at a high level. No step divides.

use super::Landen;
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::elliptic::midpoints::blurred;
use crate::kernel::runtime;

/// Past 2 to this power in |Im z/ω|, the values are scaled, and all that the scale makes tiny is only bounded.
const FAR: i64 = 40;

/// Each choice also gives what the earlier ones give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    /// The odd function, and the last even one.
    Ends,
    Even,
    Slope,
}

/// Weierstrass's σ, σ₁, σ₂ and σ₃, without their common Gaussian factor. So ℘ − e_j = (`even[j]`/`odd`)².
pub struct Sigmas {
    /// θ₁(v)/(M·θ₁′(0)).
    pub odd: Ball,
    /// θ₂(v), θ₃(v) and θ₄(v), each over its value at 0.
    pub even: [Ball; 3],
    /// The derivative of `odd` in z.
    pub slope: Ball,
    /// Each value is to be multiplied by exp(πi·exponent).
    pub exponent: Ball,
}

impl Sigmas {
    const UNKNOWN: Self =
        Self { odd: Ball::PLANE, even: [Ball::PLANE; 3], slope: Ball::PLANE, exponent: Ball::ZERO };
}

impl Landen {
    /// The values at x = z/ω. They are accurate if |Im x| is not much above Im τ/2. Those not wanted say nothing.
    pub fn sigmas(&self, x: &Ball, wanted: Wanted, precision: Bits) -> Sigmas {
        if x.size() > FAR && x.im().abs_lower().exponent() >= FAR {
            return self.far_sigmas(x, precision);
        }
        let (mut odd, cosine) = self.sine_and_cosine(x, precision);
        let square = odd.abs_upper() * odd.abs_upper();
        let useful = (precision.0 as i64).min(odd.accuracy().max(cosine.accuracy()).max(8) + 8);
        let last = self.levels.len() - 1;
        let is_enough = |&n: &usize| (self.levels[n].1 * square).exponent() < -useful;
        let top = (self.first_small..last).find(is_enough).unwrap_or(last);

        // At that level, Jacobi's products put each function within a fraction 2δ of its limit, for δ = |γ·odd²| ≤ 1/16.
        let error = if self.levels[top].1.is_zero() { Upper::ZERO } else { self.levels[top].1 * square };
        if error > Upper::power_of_two(-4) {
            return Sigmas::UNKNOWN;
        }
        let near = |x: Ball| blurred(x, error.scaled(1), precision);
        odd = near(odd);
        let mut fourth = near(Ball::ONE);
        let [mut second, mut third] =
            if wanted >= Wanted::Even { [near(cosine), fourth.clone()] } else { [Ball::PLANE; 2] };
        let mut slope = if wanted == Wanted::Slope { second.clone() } else { Ball::PLANE };

        let mut term = Ball::ZERO;
        for (n, (gamma, size)) in self.levels[..top].iter().enumerate().rev() {
            let short = precision.less(-(*size * square).exponent() - 2);
            term.set_product(Some(&odd), Some(&odd), short);
            term.mul_assign(gamma, short);
            // In the first step the even functions are 1 but for their radii, and need no product.
            let times = |x: &mut Ball, even: &Ball| match n + 1 == top {
                true => *x = near(std::mem::take(x)),
                false => x.mul_assign(even, precision),
            };
            if wanted >= Wanted::Even {
                times(&mut second, &third);
            }
            if wanted == Wanted::Slope {
                times(&mut slope, &fourth);
                slope.scale(1);
                slope.sub_assign(&second, precision);
            }
            times(&mut odd, &fourth);
            if n + 1 == top {
                fourth = near(fourth);
            } else {
                fourth.square_assign(precision);
            }
            if wanted >= Wanted::Even {
                third.set_sum(Some(&fourth), &term, true, precision);
            }
            fourth.add_assign(&term, precision);
            runtime::checkpoint();
        }
        Sigmas { odd, even: [second, third, fourth], slope, exponent: Ball::ZERO }
    }

    /// sin(πx)/M and cos(πx), the first to its relative accuracy near 0.
    fn sine_and_cosine(&self, x: &Ball, precision: Bits) -> (Ball, Ball) {
        let size = x.abs_upper();
        let lost = (-size.exponent() - 2).max(0) as u64;
        if lost > precision.0 / 2 + 2 {
            // Both later series are under |πx|² < 16·|x|², as fractions.
            let rest = (size * size).scaled(4);
            let sine =
                x.mul(&pi(precision), precision).mul(&self.sine_factor, precision).scaled(1).rotated(1);
            return (blurred(sine, rest, precision), blurred(Ball::ONE, rest, precision));
        }
        let bits = precision + lost;
        let [w, inverse] = x.exp_pi_i_and_inverse(bits);
        (w.sub(&inverse, bits).mul(&self.sine_factor, precision), w.add(&inverse, precision).scaled(-1))
    }

    /// The values times w = exp(±πi·x), with the sign that makes it tiny. For |Im x| < 0.7·Im τ, all other terms of the
    /// series are then under |w| + |q/w| < 2^(−1.9·2^FAR).
    #[cold]
    fn far_sigmas(&self, x: &Ball, precision: Bits) -> Sigmas {
        if !x.im().abs_upper().is_below(self.height * Lower::of(0.7)) {
            return Sigmas::UNKNOWN;
        }
        let (tiny, turns) = (Upper::power_of_two(-1 << FAR), 2 * u32::from(x.has_positive_part(1)));
        let half = blurred(Ball::ONE.scaled(-1), tiny, precision);
        Sigmas {
            odd: blurred(self.sine_factor.clone().rotated(turns), tiny, precision),
            even: [half.clone(), Ball::around_zero(tiny), Ball::around_zero(tiny)],
            slope: half,
            exponent: x.clone().rotated(turns),
        }
    }
}
