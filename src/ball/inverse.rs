//! Inverses and quotients: digit by digit, and then by Newton's iteration.

use super::batch::{self, Batch};
use super::multiplier::Multiplier;
use super::normalise::{CUT, Raw};
use super::storage::Storage;
use super::storage::by_length;
use super::thresholds::{BATCHED_QUOTIENT, DIGITWISE_QUOTIENT, INVERSE_BY_NORM};
use super::{Ball, Bits, Upper};
use crate::kernel::arch::Path;
use crate::kernel::digitwise::{self, Certificate};
use crate::kernel::double::{ROUND_DOWN, ROUND_UP, power_of_two};
use crate::kernel::limbs::{Limb, add_or_subtract, extract, with_scratch};
use crate::kernel::product::mul_high;
use crate::kernel::product::short::SHORT_LIMBS;
use crate::kernel::runtime;
use crate::kernel::scalar::{divide, reciprocal};
use std::hint::select_unpredictable;
use std::sync::OnceLock;

/// A quotient costs about this many products.
const QUOTIENT_COST: f64 = 2.2;

/// Calls a method with room for two magnitudes of `len` + 1 limbs. Each short length gets its own code.
macro_rules! with_result_limbs {
    ($len:ident, $ball:ident.$method:ident($($operand:expr)?)) => {
        by_length!($len, N => $ball.$method($($operand,)? [&mut [0; N + 1], &mut [0; N + 1]], N), _ => {
            with_scratch(2 * ($len + 1), |limbs| {
                $ball.$method($($operand,)? limbs.split_at_mut($len + 1).into(), $len)
            })
        })
    };
}
pub(super) use with_result_limbs;

impl Bits {
    /// The precision from which one Newton step reaches this one, with room for the noise of long products.
    pub(super) fn newton_half(self) -> Self {
        self.half() + 8
    }
}

impl Ball {
    /// 1/self, which is the whole plane if the ball may hold 0.
    pub fn inverse(&self, precision: Bits) -> Self {
        let len = self.useful_limbs(precision.limbs());
        if INVERSE_BY_NORM.contains(&len) {
            return self.inverse_by_norm(len, (precision.min(Bits::of_limbs(len)) + 4).limbs());
        }
        if len <= DIGITWISE_QUOTIENT {
            return Self::ONE.digitwise_quotient(self, len);
        }
        let precision = precision.min(Bits::of_limbs(len));
        self.inverse_from(&self.inverse(precision.newton_half()), precision)
    }

    /// One step of Newton's iteration for the inverse. See [`refined_inverse`].
    fn inverse_from(&self, rough: &Self, precision: Bits) -> Self {
        let x = self.at_most(precision);
        rough.for_residuals(precision.limbs() + 2, |rough| refined_inverse(&x, rough, precision))
    }

    /// self/divisor, which is the whole plane if the divisor may be 0.
    pub fn div(&self, divisor: &Self, precision: Bits) -> Self {
        self.div_from(divisor, |half| divisor.inverse(half), precision)
    }

    /// [`Self::div`], with a way to the inverse of the divisor at half the precision.
    fn div_from(&self, divisor: &Self, inverse: impl FnOnce(Bits) -> Self, precision: Bits) -> Self {
        if self.is_zero() {
            return if divisor.may_vanish() { Self::PLANE } else { Self::ZERO };
        }
        let len = self.useful_limbs(divisor.useful_limbs(precision.limbs()));
        if len <= DIGITWISE_QUOTIENT {
            return self.digitwise_quotient(divisor, len);
        }
        let precision = precision.min(Bits::of_limbs(len));
        let (divisor, half) = (divisor.at_most(precision), precision.newton_half());
        let inverse = inverse(half);
        divisor.for_residuals(half.limbs(), |divisor| quotient(self, divisor, &inverse, precision))
    }

    /// [`Self::div`] of each ball by its divisor. Where `rough` has the inverse of a divisor to a quarter of the precision,
    /// the result is only for the points of the divisor whose inverse that holds.
    pub fn quotients(
        dividends: &[Self],
        divisors: &[Self],
        rough: &[OnceLock<Self>],
        precision: Bits,
    ) -> Vec<Self> {
        let (count, time) = (dividends.len(), QUOTIENT_COST * precision.product_nanoseconds());
        if !batch::pays(&BATCHED_QUOTIENT, count, precision.limbs()) {
            let half = precision.newton_half();
            let starts_in_batch =
                precision.limbs() > DIGITWISE_QUOTIENT && batch::pays(&BATCHED_QUOTIENT, count, half.limbs());
            let inverses = match starts_in_batch {
                true => Self::quotients(&vec![Self::ONE; count], divisors, &[], half),
                false => Vec::new(),
            };
            return runtime::map(count, time, |j| {
                let inverse = |half| match rough.get(j).and_then(OnceLock::get) {
                    Some(rough) => divisors[j].inverse_from(rough, half),
                    None => inverses.get(j).cloned().unwrap_or_else(|| divisors[j].inverse(half)),
                };
                dividends[j].div_from(&divisors[j], inverse, precision)
            });
        }
        batch::map(count, time, |range| {
            let pairs: Batch<_> = range.map(|j| [&dividends[j], &divisors[j]]).collect();
            let (mut quotients, alone) = (Batch::new(), |[x, y]: [&Self; 2]| x.div(y, precision));
            if let Some(len) = batch::common_length(&BATCHED_QUOTIENT, pairs.iter().copied(), precision) {
                let operands = batch::padded(&pairs).map(|pair| pair.map(|x| x.first_quadrant().0));
                digitwise::batch::quotients(
                    Path::fastest(),
                    len,
                    operands,
                    pairs.len(),
                    &mut |j, parts, found| {
                        let [x, y] = pairs[j];
                        quotients.push(found.map_or_else(
                            || alone([x, y]),
                            |found| x.certified_quotient(y, parts, found, len),
                        ));
                    },
                );
            }
            quotients.extend(pairs[quotients.len()..].iter().copied().map(alone));
            quotients
        })
    }

    /// The quotient by 3. In two limbs, a product is quicker than a division.
    #[inline]
    pub fn third(&self, precision: Bits) -> Self {
        static THIRD: Ball = {
            let mut windows = [[0; SHORT_LIMBS]; 2];
            (windows[0][SHORT_LIMBS - 2], windows[0][SHORT_LIMBS - 1]) =
                (Limb::MAX / 3 * 2, Limb::MAX / 3 * 2);
            Ball { limbs: Storage::Short { len: 2, windows }, exponent: -1, ulps: 1.0, negative: [false; 2] }
        };
        if precision.limbs() <= 2 { self.mul(&THIRD, precision) } else { self.over(3, precision) }
    }

    /// The quotient by a positive limb, in linear time.
    pub fn over(&self, n: Limb, precision: Bits) -> Self {
        if n.is_power_of_two() || self.is_zero() {
            return self.clone().scaled(-i64::from(n.ilog2()));
        }
        let len = self.useful_limbs(precision.limbs());
        with_result_limbs!(len, self.over_in(n))
    }

    #[inline(always)]
    fn over_in(&self, n: Limb, mut scratch: [&mut [Limb]; 2], len: usize) -> Self {
        let unit = self.exponent - 64 * (len as i64 + 1);
        for (out, part) in scratch.iter_mut().zip(self.limbs.parts()) {
            extract(out, part, unit - self.unit());
            divide(out, n);
        }
        // The floor of a quotient of a floor is that of the whole quotient, so there is one cut.
        let ulps = (self.ulps_at(len) * power_of_two(64) / n as f64 + CUT) * ROUND_UP;
        let ([re, im], mut quotient) = (scratch, Self::ZERO);
        quotient.store_swapped(Raw { parts: [re, im], negative: self.negative, unit, ulps }, len, false);
        quotient
    }

    /// The limbs worth computing of a result that is no more accurate than this ball.
    #[inline(always)]
    pub(super) fn useful_limbs(&self, wanted: usize) -> usize {
        if self.is_exact() { wanted } else { wanted.min(self.len()) }
    }

    /// At least the radius of the fractions in units of 2^unit, which is at most 400 bits under the ulp of an inexact ball.
    #[inline(always)]
    pub(super) fn fraction_radius(&self, unit: i64) -> f64 {
        self.ulps * power_of_two((-64 * self.len() as i64 - unit).clamp(-400, 400))
    }

    /// The magnitudes of the midpoint turned into the first quadrant, and the quarter turns that lead back.
    #[inline(always)]
    fn first_quadrant(&self) -> ([&[Limb]; 2], u32) {
        let ([re, im], odd) = (self.limbs.parts(), self.negative[0] != self.negative[1]);
        (select_unpredictable(odd, [im, re], [re, im]), 2 * u32::from(self.negative[1]) + u32::from(odd))
    }

    /// An inverse of `len` limbs, worked out in `working` limbs as 8·x̄·t for the fraction t = 1/(8|x|²).
    pub(super) fn inverse_by_norm(&self, len: usize, working: usize) -> Self {
        let modulus = self.fraction_modulus(0) * ROUND_DOWN;
        let gap = modulus - self.radius_as_fraction();
        if gap <= 0.0 {
            return Self::PLANE;
        }
        with_scratch(4 * (working + 1), |scratch| {
            let ((re, scratch), [a, b]) = (scratch.split_at_mut(working + 1), self.limbs.parts());
            let (im, scratch) = scratch.split_at_mut(working + 1);
            let (norm, factor) = scratch.split_at_mut(working + 1);
            let (factor, square) = (&mut factor[..working], &mut re[..working]);
            let norm_error = mul_high(&mut norm[..working], a, a) + mul_high(square, b, b);
            norm[working] = add_or_subtract(&mut norm[..working], square, false).into();
            reciprocal(factor, norm, 128 * working - 3);
            let error = mul_high(square, a, factor).max(mul_high(&mut im[..working], b, factor));
            // The norm is about 1/4 or more, so t is within 2.01 times its error, plus 1; and |x| < √2. Moving x by
            // r moves 1/x by at most r/(|x|·(|x| − r)).
            let rounding = CUT * (2.01 * norm_error as f64 + (1 + error) as f64);
            let inherited =
                self.ulps_at(len) * power_of_two(64 * (working - len) as i64 - 3) / (modulus * gap);
            let (unit, ulps) = (3 - 64 * working as i64 - self.exponent, (rounding + inherited) * ROUND_UP);
            let negative = [self.negative[0], !self.negative[1]];
            Self::from_raw(Raw { parts: [re, im], negative, unit, ulps }, len)
        })
    }

    pub(super) fn digitwise_quotient(&self, divisor: &Self, len: usize) -> Self {
        with_result_limbs!(len, self.quotient_in(divisor))
    }

    #[inline(always)]
    fn quotient_in(&self, divisor: &Self, [re, im]: [&mut [Limb]; 2], len: usize) -> Self {
        if divisor.has_zero_midpoint() {
            return Self::PLANE;
        }
        let found = digitwise::quotient([re, im], [self.first_quadrant().0, divisor.first_quadrant().0]);
        self.certified_quotient(divisor, [re, im], found, len)
    }

    /// The ball about a quotient of the fractions, which were both turned into the first quadrant.
    #[inline(always)]
    fn certified_quotient(
        &self,
        divisor: &Self,
        parts: [&[Limb]; 2],
        found: Certificate,
        len: usize,
    ) -> Self {
        let modulus = divisor.fraction_modulus(0) * ROUND_DOWN;
        let gap = modulus - divisor.radius_as_fraction();
        if gap <= 0.0 {
            return Self::PLANE;
        }
        // Moving x by r and y by s moves x/y by at most (r + s·|x/y|)/(|y| − s).
        let [r, s] = [self, divisor].map(|ball| ball.fraction_radius(found.unit));
        let ulps = (found.remainder + r + s * self.fraction_modulus(1) / modulus) / gap * ROUND_UP;
        if !ulps.is_finite() {
            return Self::PLANE;
        }
        let (turns, [u, v]) = (4 + self.first_quadrant().1 - divisor.first_quadrant().1, found.negative);
        let swap = turns & 1 == 1;
        let negative = select_unpredictable(swap, [!v, u], [u, v]);
        let negative = negative.map(|negative| negative != (turns & 2 != 0));
        let unit = found.unit + self.exponent - divisor.exponent;
        let mut quotient = Self::ZERO;
        quotient.store_swapped(Raw { parts, negative, unit, ulps }, len, swap);
        quotient
    }
}

/// 1/x, from a ball that holds the inverse of one point of x to half the precision. The result holds the inverse of each
/// point whose inverse that ball holds.
///
/// For any q, 1/x = q − (q·x − 1)/x, and a q that is good to half the precision leaves only half to the second term.
pub(super) fn refined_inverse(x: &Ball, rough: &Multiplier, precision: Bits) -> Ball {
    let excess = excess(rough, x, &Ball::ONE, [rough.ball, x], precision);
    rough.ball.clone().midpoint().sub(&rough.mul(&excess, precision.newton_half()), precision)
}

/// x/y for the points of y whose inverse lies in a ball of half the precision. For any q, it is q − (q·y − x)/y.
pub(super) fn quotient(x: &Ball, y: &Multiplier, inverse: &Ball, precision: Bits) -> Ball {
    let half = precision.newton_half();
    inverse.for_products(half.limbs(), half, |inverse| {
        let rough = inverse.mul(x, half);
        let excess = excess(y, &rough, x, [&rough, y.ball], precision);
        let mut quotient = rough.midpoint();
        quotient.sub_assign(&inverse.mul(&excess, half), precision);
        quotient
    })
}

/// q·y − x for the midpoint q of a ball that holds a quotient x/y. Its two factors are `prepared` and `other`.
fn excess(prepared: &Multiplier, other: &Ball, x: &Ball, [q, y]: [&Ball; 2], precision: Bits) -> Ball {
    let spread: Upper = q.abs_upper() * y.radius();
    let mut excess = prepared.residual(other, x, q.radius() * y.abs_upper() + spread, precision);
    excess.widen(spread, precision);
    excess
}
