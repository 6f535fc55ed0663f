//! Linear-time operations on little-endian limb slices.
//!
//! They are inlined so that a caller with a constant length gets straight-line code, and they hand long
//! slices to GMP.

pub use super::word::Limb;
use super::word::add_with_carry;
use gmp_mpfr_sys::gmp;
use std::mem::MaybeUninit;

/// From this length on, GMP's assembly loops repay the call.
const GMP_FROM: usize = 9;

/// Runs `work` on `len` zeroed limbs, taken from the stack when they are few.
#[inline]
pub fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [Limb]) -> T) -> T {
    const STACK_LIMBS: usize = 640;
    let mut stack = [MaybeUninit::<Limb>::uninit(); STACK_LIMBS];
    let mut heap;
    let scratch = if len <= STACK_LIMBS {
        stack[..len].fill(MaybeUninit::new(0));
        // SAFETY: the first `len` limbs were just initialised, and `stack` outlives the slice.
        unsafe { std::slice::from_raw_parts_mut(stack.as_mut_ptr().cast(), len) }
    } else {
        heap = vec![0; len];
        &mut heap[..]
    };
    work(scratch)
}

#[inline(always)]
pub fn is_zero(x: &[Limb]) -> bool {
    x.iter().rev().all(|&limb| limb == 0)
}

/// All ones when `condition` holds. Signs are unpredictable, so short operands avoid branching on them.
#[inline(always)]
fn mask(condition: bool) -> Limb {
    Limb::from(condition).wrapping_neg()
}

/// `x += y`, or `x -= y` if `subtract`, modulo the common length. Returns the carry or the borrow.
#[inline(always)]
pub fn add_or_subtract(x: &mut [Limb], y: &[Limb], subtract: bool) -> bool {
    assert_eq!(x.len(), y.len());
    if x.len() >= GMP_FROM {
        let (target, len) = (x.as_mut_ptr(), x.len() as gmp::size_t);
        let operation = if subtract { gmp::mpn_sub_n } else { gmp::mpn_add_n };
        // SAFETY: both slices hold `len` > 0 limbs, and GMP lets the target be the first operand.
        return unsafe { operation(target, target, y.as_ptr(), len) } != 0;
    }
    let (flip, mut carry) = (mask(subtract), subtract);
    for (x, &y) in x.iter_mut().zip(y) {
        (*x, carry) = add_with_carry(*x, y ^ flip, carry);
    }
    carry != subtract
}

/// Writes `x − y`, modulo the common length.
#[inline(always)]
pub fn write_difference(out: &mut [Limb], x: &[Limb], y: &[Limb]) {
    assert!(!out.is_empty() && out.len() == x.len() && out.len() == y.len());
    // SAFETY: the slices have one positive length, and `out` overlaps neither of the others.
    unsafe { gmp::mpn_sub_n(out.as_mut_ptr(), x.as_ptr(), y.as_ptr(), out.len() as _) };
}

/// `total += x`, or `total -= x`, for a shorter x.
#[inline]
pub fn add_short(total: &mut [Limb], x: &[Limb], subtract: bool) {
    let (low, high) = total.split_at_mut(x.len());
    let mut carry = add_or_subtract(low, x, subtract);
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = if subtract { limb.overflowing_sub(1) } else { limb.overflowing_add(1) };
    }
}

/// Replaces `x` by its two's complement if `condition` holds.
#[inline(always)]
pub fn negate_if(x: &mut [Limb], condition: bool) {
    if x.len() >= GMP_FROM {
        if condition {
            let target = x.as_mut_ptr();
            // SAFETY: the slice is not empty, and GMP negates in place.
            unsafe { gmp::mpn_neg(target, target, x.len() as gmp::size_t) };
        }
        return;
    }
    let (flip, mut carry) = (mask(condition), condition);
    for x in x {
        (*x, carry) = add_with_carry(*x ^ flip, 0, carry);
    }
}

/// Adds two signed magnitudes of one length. Returns the carry, and whether the sum is negative.
#[inline(always)]
pub fn add_signed(x: &mut [Limb], y: &[Limb], [x_negative, y_negative]: [bool; 2]) -> (Limb, bool) {
    let subtract = x_negative != y_negative;
    let carry = add_or_subtract(x, y, subtract);
    negate_if(x, carry & subtract);
    (Limb::from(carry & !subtract), x_negative != (carry & subtract))
}

/// The 64 bits of `high:low` that start at bit `shift` < 64.
#[inline(always)]
pub fn funnel(high: Limb, low: Limb, shift: u32) -> Limb {
    ((u128::from(high) << 64 | u128::from(low)) >> (shift & 63)) as Limb
}

/// Writes the bits of `x` from position `start` upwards, reading zeros outside `x`: `out` becomes
/// ⌊x / 2^start⌋ modulo its length. A negative `start` shifts left.
#[inline(always)]
pub fn extract(out: &mut [Limb], x: &[Limb], start: i64) {
    if out.len() >= GMP_FROM {
        return extract_long(out, x, start);
    }
    let (first, shift) = (start >> 6, (start & 63) as u32);
    let mut low = limb_at(x, first);
    for (j, out) in out.iter_mut().enumerate() {
        let high = limb_at(x, first + j as i64 + 1);
        *out = funnel(high, low, shift);
        low = high;
    }
}

#[inline(always)]
fn limb_at(x: &[Limb], index: i64) -> Limb {
    x.get(index as usize).copied().unwrap_or(0)
}

fn extract_long(out: &mut [Limb], x: &[Limb], start: i64) {
    let (first, shift) = (start >> 6, (start & 63) as u32);
    // Output j takes its low bits from limb `first + j`, which exists for j in `begin..end`.
    let begin = (-first).clamp(0, out.len() as i64) as usize;
    let end = (x.len() as i64 - first).clamp(0, out.len() as i64) as usize;
    if begin > 0 {
        clear(&mut out[..begin - 1]);
        out[begin - 1] = funnel(limb_at(x, first + begin as i64), 0, shift);
    }
    clear(&mut out[end..]);
    if begin < end {
        let (source, target) = (&x[(first + begin as i64) as usize..][..end - begin], &mut out[begin..end]);
        if shift == 0 {
            return target.copy_from_slice(source);
        }
        // The compiler turns this loop into vector shifts.
        for ((out, low), high) in target.iter_mut().zip(source).zip(&source[1..]) {
            *out = low >> shift | high << (64 - shift);
        }
        target[end - begin - 1] = funnel(limb_at(x, first + end as i64), source[end - begin - 1], shift);
    }
}

/// Sets limbs to zero, without a call if there are none.
#[inline(always)]
fn clear(x: &mut [Limb]) {
    if !x.is_empty() {
        x.fill(0);
    }
}

/// Replaces `x`, with the limb `top` above it, by the low limbs of its quotient by 2^start, for |start| < 64.
#[inline]
pub fn shift_in_place(x: &mut [Limb], top: Limb, start: i64) {
    assert!(!x.is_empty() && start.abs() < 64);
    let (target, len, shift) = (x.as_mut_ptr(), x.len(), start.unsigned_abs() as u32);
    if start != 0 {
        let operation = if start < 0 { gmp::mpn_lshift } else { gmp::mpn_rshift };
        // SAFETY: the slice is not empty, 0 < shift < 64, and GMP shifts in place.
        unsafe { operation(target, target, len as _, shift) };
    }
    if start > 0 {
        x[len - 1] |= top << (64 - shift);
    }
}

/// Whether `x` has a set bit below position `end`.
#[inline]
pub fn has_bits_below(x: &[Limb], end: i64) -> bool {
    if end <= 0 {
        return false;
    }
    let whole = ((end >> 6) as usize).min(x.len());
    !is_zero(&x[..whole]) || limb_at(x, end >> 6) & ((1 << (end & 63)) - 1) != 0
}

/// The position just above the highest set bit, or 0 for zero.
#[inline]
pub fn bit_length(x: &[Limb]) -> i64 {
    x.iter().rposition(|&limb| limb != 0).map_or(0, |j| 64 * (j as i64 + 1) - i64::from(x[j].leading_zeros()))
}

/// Adds one limb to `x`, and returns the carry.
#[inline]
pub fn add_limb(x: &mut [Limb], mut addend: Limb) -> bool {
    for x in x {
        let carry;
        (*x, carry) = x.overflowing_add(addend);
        if !carry {
            return false;
        }
        addend = 1;
    }
    true
}
