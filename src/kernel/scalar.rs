//! Multiples and quotients of long numbers, by GMP's schoolbook loops.

use super::limbs::{Limb, add_short, extract, funnel, with_scratch};
use super::word::{add_with_carry, subtract_with_borrow};
use gmp_mpfr_sys::gmp;

/// `x += factor·y`, or `x -= factor·y`, modulo the length of `x`, which `y` must not exceed.
#[inline]
pub fn add_multiple(x: &mut [Limb], y: &[Limb], factor: Limb, subtract: bool) {
    let (low, high) = x.split_at_mut(y.len());
    if y.is_empty() {
        return;
    }
    let operation = if subtract { gmp::mpn_submul_1 } else { gmp::mpn_addmul_1 };
    // SAFETY: the slices are disjoint and have one positive length.
    let carry = unsafe { operation(low.as_mut_ptr(), y.as_ptr(), y.len() as _, factor) };
    if !high.is_empty() {
        add_short(high, &[carry], subtract);
    }
}

/// Multiplies `x` by a limb, modulo its length.
#[inline]
pub fn multiply(x: &mut [Limb], factor: Limb) {
    assert!(!x.is_empty());
    let target = x.as_mut_ptr();
    // SAFETY: the slice is not empty, and GMP multiplies in place.
    unsafe { gmp::mpn_mul_1(target, target, x.len() as _, factor) };
}

/// The product of 1 + 2^-k over the shifts k, or that of 1 + i·2^-k if there are two parts, with one integer limb. The
/// parts start as zeros. Their first `room` limbs hold the product, and more than k bits follow. It must stay in the
/// first quadrant.
#[inline]
pub fn binomial_product<const N: usize>(
    parts: [&mut [Limb]; N],
    room: usize,
    shifts: impl Iterator<Item = u64>,
) -> [&[Limb]; N] {
    parts[0][room - 1] = 1;
    let (mut depth, mut lowest) = (0, room - 1);
    for k in shifts {
        depth += k as usize;
        lowest = room - 1 - depth.div_ceil(64);
        let (offset, mut carries) = (k as usize / 64, [false; N]);
        // A limb is read before it is changed, since the shift brings higher limbs down.
        for j in lowest..room {
            let shifted: [_; N] =
                std::array::from_fn(|t| funnel(parts[t][j + offset + 1], parts[t][j + offset], k as u32));
            for t in 0..N {
                let operation = if t + 1 < N { subtract_with_borrow } else { add_with_carry };
                (parts[t][j], carries[t]) = operation(parts[t][j], shifted[N - 1 - t], carries[t]);
            }
        }
    }
    parts.map(|part| &part[lowest..room])
}

/// Divides `x` by a positive limb, rounding down.
#[inline]
pub fn divide(x: &mut [Limb], divisor: Limb) {
    assert_ne!(divisor, 0);
    if let Some(top) = x.iter().rposition(|&limb| limb != 0) {
        let target = x.as_mut_ptr();
        // SAFETY: the first `top` + 1 limbs exist, GMP divides in place, and the divisor is not 0.
        unsafe { gmp::mpn_divrem_1(target, 0, target, (top + 1) as _, divisor) };
    }
}

/// Writes ⌊2^power/x⌋, which must fit `out`, for an x between 1 and 2^power.
pub fn reciprocal(out: &mut [Limb], x: &[Limb], power: usize) {
    let x = &x[..=x.iter().rposition(|&limb| limb != 0).expect("the divisor is not 0")];
    let len = power / 64 + 1;
    assert!(x.len() <= len);
    with_scratch(2 * len + 1, |scratch| {
        let (dividend, scratch) = scratch.split_at_mut(len);
        let (remainder, quotient) = scratch.split_at_mut(x.len());
        dividend[len - 1] = 1 << (power % 64);
        let (q, r) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
        // SAFETY: the four slices are disjoint, the top limb of `x` is not 0, and the quotient has room for
        // len − x.len() + 1 limbs.
        unsafe { gmp::mpn_tdiv_qr(q, r, 0, dividend.as_ptr(), len as _, x.as_ptr(), x.len() as _) };
        extract(out, quotient, 0);
    });
}

/// Writes the root of a fraction x ≥ 1/2, or of x/2 if `halve`, cut to the length of `out`.
pub fn fraction_root(out: &mut [Limb], x: &[Limb], halve: bool) {
    assert!(!out.is_empty() && x[x.len() - 1] >> 63 == 1);
    with_scratch(2 * out.len(), |square| {
        extract(square, x, 64 * (x.len() as i64 - square.len() as i64) + i64::from(halve));
        // SAFETY: the slices are disjoint, the top limb of the square is not 0, and its root has half as many limbs.
        unsafe {
            gmp::mpn_sqrtrem(out.as_mut_ptr(), std::ptr::null_mut(), square.as_ptr(), square.len() as _)
        };
    });
}

/// Writes x/y to within 1.01 ulps, for fractions with y ≥ 1/2. The top limb of `out` is the integer part.
///
/// Cutting y to one limb more than the fraction of the result moves that by under 4·2^-64 ulps, and cutting x by less.
pub fn fraction_quotient(out: &mut [Limb], x: &[Limb], y: &[Limb]) {
    assert!(!out.is_empty() && y[y.len() - 1] >> 63 == 1);
    let y = &y[y.len().saturating_sub(out.len())..];
    let len = y.len() + out.len() - 1;
    with_scratch(len + y.len(), |scratch| {
        let (dividend, remainder) = scratch.split_at_mut(len);
        extract(dividend, x, 64 * (x.len() as i64 - len as i64));
        let (q, r) = (out.as_mut_ptr(), remainder.as_mut_ptr());
        // SAFETY: the four slices are disjoint, the top limb of `y` is not 0, and the quotient has len − y.len() + 1 limbs.
        unsafe { gmp::mpn_tdiv_qr(q, r, 0, dividend.as_ptr(), len as _, y.as_ptr(), y.len() as _) };
    });
}
