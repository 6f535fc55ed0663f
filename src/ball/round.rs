//! Rounding a midpoint to a binary float.

use super::{Ball, Bits, Upper};
use crate::kernel::double::{ROUND_UP, power_of_two};
use crate::kernel::dyadic::Dyadic;
use crate::kernel::limbs::{Limb, add_limb, funnel, has_bits_below, with_scratch};
use std::cmp::Ordering;
use std::ops::RangeInclusive;

/// The rounding modes of MPFR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// With ties to even.
    Nearest,
    TowardZero,
    Up,
    Down,
    AwayFromZero,
}

/// What goes with the limbs of a rounded number ±0.limbs × 2^exponent.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    /// `None` for zero, whose limbs mean nothing.
    pub exponent: Option<i64>,
    pub negative: bool,
    /// How it compares with the number before rounding.
    pub ternary: Ordering,
    /// A bound on the distance moved.
    pub error: Upper,
}

impl Rounded {
    pub const ZERO: Self =
        Self { exponent: None, negative: false, ternary: Ordering::Equal, error: Upper::ZERO };

    /// Fits the number to a range of exponents. An underflow gives 0, and an overflow gives `None`.
    #[inline]
    pub fn within(self, exponents: RangeInclusive<i64>) -> Option<Self> {
        match self.exponent {
            Some(exponent) if exponent > *exponents.end() => None,
            Some(exponent) if exponent < *exponents.start() => {
                Some(Self { exponent: None, error: self.error + Upper::power_of_two(exponent), ..self })
            }
            _ => Some(self),
        }
    }
}

/// What goes with the limbs of a whole ball whose parts are rounded to nearest.
#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    /// They lie between the ball's size less 63, and its size plus 1.
    pub exponents: [i64; 2],
    pub negative: [bool; 2],
    /// The radius about the rounded midpoint.
    pub radius: Upper,
}

/// Rounds a fraction whose top limb is not 0 to nearest, with ties upwards, leaving `spare` < 64 bits of `out` empty. Returns
/// the change of its exponent, and a bound on the distance moved in units of 2^(spare − 64·(out.len() + 1)).
#[inline(always)]
fn round_fraction(limbs: &[Limb], out: &mut [Limb], spare: u32) -> (i64, f64) {
    let source = |j: usize| limbs.get(limbs.len().wrapping_sub(j + 1)).copied().unwrap_or(0);
    let shift = (source(0) | 1).leading_zeros();
    let moved_up =
        |j: usize| ((u128::from(source(j)) << 64 | u128::from(source(j + 1))) << shift >> 64) as Limb;
    let len = out.len();
    // As a signed number, the 64 bits under the last one that is kept are the distance, to within one unit.
    let dropped = funnel(moved_up(len - 1), moved_up(len), spare);
    let (mut limb, mut carry) = (moved_up(len - 1) >> spare << spare).overflowing_add(dropped >> 63 << spare);
    for j in 1..len {
        out[j - 1] = limb;
        (limb, carry) = moved_up(len - 1 - j).overflowing_add(carry.into());
    }
    // A carry has left only zeros.
    out[len - 1] = limb | 1 << 63;
    let distance = ((dropped as i64 as f64).abs() + 1.0) * power_of_two(-i64::from(shift));
    (i64::from(carry) - i64::from(shift), distance)
}

impl Ball {
    /// Rounds both parts to nearest, as [`Self::round`] does but for ties, in the usual case. `None` means that the ball is
    /// exact, or far too wide for the precision, or that one part is under 2^-64 of the other.
    #[inline(always)]
    pub fn round_to_nearest(&self, [re, im]: [&mut [Limb]; 2], precision: u64) -> Option<Nearest> {
        // The distances count units of 2^(exponent − precision − 64), and an ulp is 2^gap of those.
        let (spare, gap) =
            ((precision.wrapping_neg() & 63) as u32, precision as i64 + 64 - 64 * self.len() as i64);
        let [x, y] = self.limbs.windows();
        if x[x.len() - 1] == 0 || y[y.len() - 1] == 0 || self.is_exact() || gap > 800 {
            return None;
        }
        // Rounding reads two limbs more than it writes.
        let [x, y]: [&[Limb]; 2] = if re.len() + 2 <= x.len() { [x, y] } else { self.limbs.parts() };
        let ((re_change, x), (im_change, y)) = (round_fraction(x, re, spare), round_fraction(y, im, spare));
        // Each distance is at least 2^-63, so the factor also covers an underflow of the radius.
        let units = (self.ulps * power_of_two(gap.max(-800)) + (x * x + y * y).sqrt()) * ROUND_UP;
        Some(Nearest {
            exponents: [self.exponent + re_change, self.exponent + im_change],
            negative: self.negative,
            radius: Upper::new(units, self.exponent - precision as i64 - 64),
        })
    }

    /// Rounds the real (0) or imaginary (1) part of the midpoint to `precision` bits. `out` holds ⌈precision/64⌉
    /// limbs, and gets MPFR's layout.
    #[inline(always)]
    pub fn round(&self, part: usize, out: &mut [Limb], precision: u64, rounding: Rounding) -> Rounded {
        let (limbs, negative) = (self.limbs.parts()[part], self.negative[part]);
        // Known lengths leave none of the loops.
        match (limbs, out) {
            (&[limb], [out]) => {
                self.round_limbs((&[limb], negative), std::slice::from_mut(out), precision, rounding)
            }
            (_, out) => self.round_limbs((limbs, negative), out, precision, rounding),
        }
    }

    #[inline(always)]
    fn round_limbs(
        &self,
        (limbs, negative): (&[Limb], bool),
        out: &mut [Limb],
        precision: u64,
        rounding: Rounding,
    ) -> Rounded {
        let Some(top) = limbs.iter().rposition(|&limb| limb != 0) else { return Rounded::ZERO };
        let shift = limbs[top].leading_zeros();
        let size = 64 * (top as i64 + 1) - i64::from(shift);
        // Limb j from the top, once the leading bit is moved up.
        let source = |j: usize| limbs.get(top.wrapping_sub(j)).copied().unwrap_or(0);
        let moved_up = |j: usize| source(j) << shift | source(j + 1) >> 1 >> (63 - shift);
        out.iter_mut().rev().enumerate().for_each(|(j, limb)| *limb = moved_up(j));

        // The 64 bits under the last one that is kept. What lies below them matters only if they are 0 or a tie.
        let spare = (precision.wrapping_neg() & 63) as u32;
        let (last, dropped) = (1 << spare, funnel(out[0], moved_up(out.len()), spare));
        let dropped_start = size - precision as i64 - 64;
        let sticky = dropped << 1 == 0 && has_bits_below(limbs, dropped_start);
        out[0] &= !(last - 1);
        let inexact = dropped != 0 || sticky;
        let away = inexact
            & match rounding {
                Rounding::Nearest => dropped > (1 << 63) - Limb::from(sticky | (out[0] & last != 0)),
                Rounding::TowardZero => false,
                Rounding::Up => !negative,
                Rounding::Down => negative,
                Rounding::AwayFromZero => true,
            };
        let mut exponent = self.unit() + size;
        if add_limb(out, last * Limb::from(away)) {
            out[out.len() - 1] = 1 << 63;
            exponent += 1;
        }
        // The complement of the dropped limb is one unit short of the distance up, and the limb itself is less
        // than one short of the distance down. Halving them spares a slow conversion from unsigned.
        let halves = (dropped ^ Limb::from(away).wrapping_neg()) >> 1;
        let moved = (halves as i64 as f64 + f64::from(u8::from(inexact))) * ROUND_UP;
        let ternary = match (inexact, away != negative) {
            (false, _) => Ordering::Equal,
            (true, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
        };
        Rounded {
            exponent: Some(exponent),
            negative,
            ternary,
            error: Upper::new(moved, self.unit() + dropped_start + 1),
        }
    }

    /// Whether one part of every point rounds to the same float of `precision` bits with the same ternary value,
    /// in every mode: no number of one more bit lies in its range.
    pub fn can_round(&self, part: usize, precision: u64) -> bool {
        self.is_exact()
            || with_scratch((precision as usize + 1).div_ceil(64), |limbs| {
                let Rounded { exponent, negative, .. } =
                    self.round(part, limbs, precision + 1, Rounding::Nearest);
                exponent.is_some_and(|exponent| {
                    let nearest = Self::from_dyadics(
                        [Dyadic { limbs, exponent, negative }, Dyadic::default()],
                        Bits(precision + 1),
                    );
                    !self.part(part).may_meet(&nearest)
                })
            })
    }
}
