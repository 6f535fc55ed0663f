//! The exponential in many limbs, as 2^k·G·exp(u + iθ) with a cheap product G and a tiny u + iθ.
//!
//! Numbers are fractions of one length, and errors count its ulps.

use super::reduction::Digits;
use super::taylor::{exp_minus_one, versine_and_sine};
use super::{bit_burst, from_fixed, lookup};
use crate::ball::constants::{ln2_limbs, logarithm_limbs, quarter_pi_limbs};
use crate::ball::thresholds::{BIT_BURST_FROM, REDUCTIONS};
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::limbs::{Limb, add_or_subtract, extract, negate_if, with_scratch};
use crate::kernel::product::mul_high;
use crate::kernel::runtime;
use crate::kernel::scalar::add_multiple;

/// What rounding costs beside the bits that the squarings lose. It steers the width of the result only.
const NOISE_BITS: u64 = 2;

/// The index of the reduction that serves a precision, and the limbs to work in.
#[inline]
pub fn sizes(precision: Bits) -> (usize, usize) {
    let tier = REDUCTIONS.partition_point(|reduction| reduction.up_to < precision.limbs());
    (tier, working_limbs(tier, precision))
}

#[inline]
fn working_limbs(tier: usize, precision: Bits) -> usize {
    (precision + (REDUCTIONS[tier].digit_bits + NOISE_BITS)).limbs()
}

/// exp(πix).
pub fn exp(x: &Ball, precision: Bits) -> Ball {
    exp_by(x, sizes(precision).0, lookup::digits(precision), precision)
}

/// [`exp`] by the tables in this many digits, or else by this reduction.
#[inline]
pub(super) fn exp_by(x: &Ball, tier: usize, table_digits: Option<usize>, precision: Bits) -> Ball {
    let len = working_limbs(tier, precision);
    with_scratch(3 * (len + 1), |scratch| {
        let (spare, scratch) = scratch.split_at_mut(len + 1);
        let (rise, angle) = scratch.split_at_mut(len + 1);
        let (angle, pi) = (&mut angle[..len], quarter_pi_limbs(len + 1));

        // Each of the two products has two cut factors, of one ulp each. The rise −π·Im x has an integer limb and a sign.
        let octant = x.fold_angle(&mut spare[..len]);
        let mut error = mul_high(angle, &spare[..len], pi.leading(0, len)) + 2;
        extract(spare, x.limbs.parts()[1], -2 - 64 * len as i64 - x.unit());
        error += mul_high(rise, spare, pi.leading(0, len + 1)) + 2;
        negate_if(rise, !x.negative[1]);

        let twos;
        let mut value = if let Some(digits) = table_digits {
            (twos, error) = (take_twos(rise), error + 2);
            lookup::exp(&rise[..len], angle, digits, precision)
        } else {
            let logarithms = logarithm_limbs(tier, len);
            let mut digits = Digits::new(REDUCTIONS[tier], &logarithms);
            error += digits.reduce_angle(angle, rise);
            twos = take_twos(rise);
            let rise = &mut rise[..len];
            error += 2 + digits.reduce_rise(rise);
            let time = 5.0 * precision.product_nanoseconds();
            let (tiny, leading) = runtime::join(time, || tiny_exp(rise, angle), || digits.product(len));
            leading.mul(&tiny, precision)
        };
        // e^t − 1 ≤ 2t for the error t of the argument. The spread is under 1.5, so (1 + 2t)(1 + spread) − 1 ≤ 5t + spread.
        let relative = Upper::new(5.0 * error as f64, -64 * len as i64) + x.exp_spread();
        value.widen(value.abs_upper() * relative, precision);
        value.rotate(u32::from(octant.swaps()));
        value.negative = octant.negative();
        value.scaled(twos)
    })
}

/// Takes a multiple of log 2 out of a signed number under 2^59, within 2 ulps, so that it lands in [0, 1).
fn take_twos(rise: &mut [Limb]) -> i64 {
    let len = rise.len() - 1;
    let constant = ln2_limbs(len + 1);
    let ln2 = constant.leading(0, len + 1);
    // Both are cut to 64 bits under the point, which moves the rest by under 1/16. So with 1/8 set aside for it,
    // the rest lies between 1/16 and log 2 + 3/16.
    let top = i128::from(rise[len] as i64) << 64 | i128::from(rise[len - 1]);
    let twos = if top >> 63 == 0 { 0 } else { (top - (1 << 61)).div_euclid(ln2[len].into()) as i64 };
    with_scratch(len + 2, |multiple| {
        add_multiple(multiple, ln2, twos.unsigned_abs(), false);
        add_or_subtract(rise, &multiple[1..], twos > 0);
    });
    assert_eq!(rise[len], 0);
    twos
}

/// exp(rise + i·angle), for two fractions under 1/4.
fn tiny_exp(rise: &[Limb], angle: &[Limb]) -> Ball {
    if rise.len() < BIT_BURST_FROM { from_real_series(rise, angle) } else { bit_burst::exp(rise, angle) }
}

/// (1 + w)(1 − v + is), where w = e^rise − 1, v = 1 − cos(angle) and s = sin(angle) are all under 1/3.
pub(super) fn from_real_series(rise: &[Limb], angle: &[Limb]) -> Ball {
    let len = rise.len();
    with_scratch(5 * len + 1, |scratch| {
        let (w, scratch) = scratch.split_at_mut(len);
        let (v, scratch) = scratch.split_at_mut(len);
        let (s, scratch) = scratch.split_at_mut(len);
        let (im, re) = scratch.split_at_mut(len);
        let inherited = exp_minus_one(w, rise) + versine_and_sine(v, s, angle);

        let rounding = mul_high(im, w, s) + mul_high(&mut re[..len], w, v);
        add_or_subtract(im, s, false);
        add_or_subtract(v, &re[..len], false);
        re[..len].copy_from_slice(w);
        re[len] = Limb::from(!add_or_subtract(&mut re[..len], v, true));
        from_fixed([re, im], len, inherited + inherited.div_ceil(2) + rounding)
    })
}
