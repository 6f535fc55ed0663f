//! Complex products. Powers of i bring both operands into the first quadrant, where (a + ib)(c + id) is one
//! transform, or two to four real products.

use super::real::{self, mul_trimmed, significant};
use super::thresholds::{
    COMPLEX_BLOCKS_FROM, COMPLEX_TRANSFORM_UP_TO, THREE_PRODUCTS_FROM, TransformCost, transform_wins,
};
use super::{Outcome, Parts};
use crate::kernel::arch::Path;
use crate::kernel::limbs::{
    Limb, add_or_subtract, add_short, is_zero, negate_if, with_scratch, write_difference,
};
use crate::kernel::transform;
use gmp_mpfr_sys::gmp;
use std::hint::select_unpredictable;

/// The real and the imaginary part of a number in the first quadrant.
pub type Pair<'a> = [&'a [Limb]; 2];

/// See [`super::complex_mul_high`].
#[inline]
pub fn mul_high(path: Path, re: &mut [Limb], im: &mut [Limb], x: Parts, y: Parts) -> Outcome {
    assert!(re.len() == im.len() && re.len() > 1 && x.re.len() == x.im.len() && y.re.len() == y.im.len());
    let ((x, x_turns), (y, y_turns)) = (first_quadrant(x), first_quadrant(y));
    let turns = x_turns + y_turns;
    let (re, im) = if turns & 1 == 1 { (im, re) } else { (re, im) };
    let Outcome { negative, error } = match mul_unrolled(path, re, im, x, y) {
        Some(outcome) => outcome,
        None => mul_pairs(path, re, im, x, y),
    };
    Outcome { negative: turned_signs(negative, turns), error }
}

/// The signs of the parts of a number after it is multiplied by i^turns.
#[inline(always)]
pub fn turned_signs([re, im]: [bool; 2], turns: u8) -> [bool; 2] {
    let negative = if turns & 1 == 1 { [!im, re] } else { [re, im] };
    negative.map(|sign| sign != (turns & 2 == 2))
}

/// The number x/i^k in the first quadrant, and k.
#[inline(always)]
pub fn first_quadrant(x: Parts<'_>) -> (Pair<'_>, u8) {
    let swap = x.negative[0] != x.negative[1];
    let pair = [select_unpredictable(swap, x.im, x.re), select_unpredictable(swap, x.re, x.im)];
    (pair, u8::from(swap) + 2 * u8::from(x.negative[1]))
}

/// The shortest way, for operands that fill the output and have no part that may be zero.
#[inline(always)]
fn mul_unrolled(path: Path, re: &mut [Limb], im: &mut [Limb], [a, b]: Pair, [c, d]: Pair) -> Option<Outcome> {
    let len = re.len() - 1;
    let (x_excess, y_excess) = (a.len().checked_sub(len)?, c.len().checked_sub(len)?);
    let (x, y) = ([&a[x_excess..], &b[x_excess..]], [&c[y_excess..], &d[y_excess..]]);
    if x[0][len - 1] == 0 || x[1][len - 1] == 0 || y[0][len - 1] == 0 || y[1][len - 1] == 0 {
        return None;
    }
    let (negative, error) = path.unrolled_complex_product([re, im], x, y)?;
    Some(Outcome { negative, error: error + 2 * (u64::from(x_excess > 0) + u64::from(y_excess > 0)) })
}

#[inline(never)]
fn mul_pairs(path: Path, re: &mut [Limb], im: &mut [Limb], x: Pair, y: Pair) -> Outcome {
    let len = re.len() - 1;
    if is_zero(x[0]) || is_zero(x[1]) || is_zero(y[0]) || is_zero(y[1]) {
        return with_zero_part(path, re, im, x, y);
    }
    let ((x, x_error), (y, y_error)) = (significant(x, len), significant(y, len));
    let (x_len, y_len) = (x[0].len(), y[0].len());
    let unused = len.saturating_sub(x_len + y_len);
    if unused > 0 {
        re[..unused].fill(0);
        im[..unused].fill(0);
    }
    let (re, im) = (&mut re[unused..], &mut im[unused..]);
    let long = if x_len.min(y_len) < COMPLEX_BLOCKS_FROM { None } else { mul_long(path, re, im, x, y) };
    let outcome = match long {
        Some(outcome) => outcome,
        None if std::ptr::eq(x[0], y[0]) && std::ptr::eq(x[1], y[1]) => two_products(path, re, im, x),
        None if x_len.min(y_len) >= THREE_PRODUCTS_FROM => three_products(path, re, im, x, y),
        None => four_products(path, re, im, x, y),
    };
    // What an operand lost enters each part twice, times a part of the other operand.
    Outcome { error: outcome.error + 2 * (x_error + y_error), ..outcome }
}

/// The methods that treat a complex product as a whole, if one applies.
#[inline]
fn mul_long(path: Path, re: &mut [Limb], im: &mut [Limb], x: Pair, y: Pair) -> Option<Outcome> {
    let (x_len, y_len) = (x[0].len(), y[0].len());
    if !transform_wins(TransformCost::Complex, re.len() - 1, x_len, y_len) {
        let (negative, error) = path.complex_block_product([re, im], x, y)?;
        return Some(Outcome { negative, error });
    }
    (x_len + y_len <= COMPLEX_TRANSFORM_UP_TO).then(|| {
        let error = match transform::wrapped_mul_high(path, [re, im], x, y) {
            Some(known) => complete_wrapped(path, [re, im], known, [x, y]),
            None => transform::complex_mul_high(path, [re, im], x, y),
        };
        Outcome { negative: [take_sign(re), take_sign(im)], error }
    })
}

/// Writes the leading limbs of the product of two numbers in the first quadrant, in two's complement.
pub fn signed_product(path: Path, [re, im]: [&mut [Limb]; 2], factors: [Pair; 2]) {
    let [x, y] = factors.map(|[re, im]| Parts { re, im, negative: [false; 2] });
    let Outcome { negative, .. } = mul_high(path, re, im, x, y);
    negate_if(re, negative[0]);
    negate_if(im, negative[1]);
}

/// Completes a product P of which the `known` lowest limbs of the output were taken modulo B^W − i, for a W above the
/// length of the output. Returns the error in ulps.
///
/// That gave V = P − t·(B^W − i) with |V| < 2^48·B^W. If P has k limbs more than W, then |t| < 2^49·B^k, and k + 1 limbs
/// or more were dropped. So i·t adds under one ulp to the two of the release. A short product gives the other limbs and
/// the top known one, to within far less than B/2, and the known one tells its error.
pub fn complete_wrapped(path: Path, parts: [&mut [Limb]; 2], known: usize, factors: [Pair; 2]) -> u64 {
    let len = parts[0].len() - known + 1;
    with_scratch(2 * len, |scratch| {
        signed_product(path, scratch.split_at_mut(len).into(), factors);
        for (part, top) in parts.into_iter().zip(scratch.chunks_mut(len)) {
            let error = top[0].wrapping_sub(part[known - 1]).cast_signed();
            add_short(top, &[error.unsigned_abs()], error > 0);
            part[known - 1..].copy_from_slice(top);
        }
    });
    3
}

/// If one of the four parts is zero, each part of the product is a single real product.
#[inline(never)]
fn with_zero_part(path: Path, re: &mut [Limb], im: &mut [Limb], x: Pair, y: Pair) -> Outcome {
    let len = re.len() - 1;
    let ([a, b], [c, d]) = if x.iter().any(|part| is_zero(part)) { (x, y) } else { (y, x) };
    let imaginary = is_zero(a);
    let (factor, for_re, for_im) = if imaginary { (b, d, c) } else { (a, c, d) };
    (re[len], im[len]) = (0, 0);
    let error = real::mul_high(path, &mut re[..len], factor, for_re);
    let error = error.max(real::mul_high(path, &mut im[..len], factor, for_im));
    Outcome { negative: [imaginary, false], error }
}

/// (a + b)(a − b) + 2i·ab.
pub(super) fn two_products(path: Path, re: &mut [Limb], im: &mut [Limb], [a, b]: Pair) -> Outcome {
    let len = re.len() - 1;
    with_scratch(len + 2 * a.len(), |scratch| {
        let (product, scratch) = scratch.split_at_mut(len);
        let (sum, difference) = scratch.split_at_mut(a.len());
        let (carry, negative) = (add(sum, a, b), distance(difference, a, b));
        let error = mul_trimmed(path, &mut re[..len], sum, difference);
        re[len] = Limb::from(carry && add_or_subtract(&mut re[len - a.len()..len], difference, false));
        let error = error.max(2 * mul_trimmed(path, product, a, b));
        im[len] = Limb::from(add(&mut im[..len], product, product));
        Outcome { negative: [negative, false], error }
    })
}

/// ac − bd + i(ac + bd − (a − b)(c − d)).
pub(super) fn three_products(
    path: Path,
    re: &mut [Limb],
    im: &mut [Limb],
    [a, b]: Pair,
    [c, d]: Pair,
) -> Outcome {
    let len = re.len() - 1;
    with_scratch(3 * len, |scratch| {
        let (first, scratch) = scratch.split_at_mut(len);
        let (second, third) = scratch.split_at_mut(len);
        let (left, right) = (&mut re[..a.len()], &mut im[..c.len()]);
        let subtract = distance(left, a, b) == distance(right, c, d);
        let error = mul_trimmed(path, first, a, c) + mul_trimmed(path, second, b, d);
        let error = error + mul_trimmed(path, third, left, right);
        let negative = distance(&mut re[..len], first, second);
        let carry = Limb::from(add(&mut im[..len], first, second));
        let next = Limb::from(add_or_subtract(&mut im[..len], third, subtract));
        (re[len], im[len]) = (0, if subtract { carry.wrapping_sub(next) } else { carry + next });
        Outcome { negative: [negative, take_sign(im)], error }
    })
}

pub(super) fn four_products(
    path: Path,
    re: &mut [Limb],
    im: &mut [Limb],
    [a, b]: Pair,
    [c, d]: Pair,
) -> Outcome {
    let len = re.len() - 1;
    with_scratch(2 * len, |scratch| {
        let (first, second) = scratch.split_at_mut(len);
        let re_error = mul_trimmed(path, first, a, c) + mul_trimmed(path, second, b, d);
        let negative = distance(&mut re[..len], first, second);
        let im_error = mul_trimmed(path, first, a, d) + mul_trimmed(path, second, b, c);
        (re[len], im[len]) = (0, Limb::from(add(&mut im[..len], first, second)));
        Outcome { negative: [negative, false], error: re_error.max(im_error) }
    })
}

/// Turns a number in two's complement into its magnitude, and returns whether it was negative.
#[inline]
pub fn take_sign(x: &mut [Limb]) -> bool {
    let negative = x[x.len() - 1].cast_signed() < 0;
    negate_if(x, negative);
    negative
}

/// Writes x + y, and returns the carry.
#[inline]
fn add(out: &mut [Limb], x: &[Limb], y: &[Limb]) -> bool {
    assert!(!out.is_empty() && out.len() == x.len() && out.len() == y.len());
    // SAFETY: the slices have one positive length, and `out` overlaps neither of the others.
    unsafe { gmp::mpn_add_n(out.as_mut_ptr(), x.as_ptr(), y.as_ptr(), out.len() as _) != 0 }
}

/// Writes |x − y|, and returns whether x < y.
#[inline]
fn distance(out: &mut [Limb], x: &[Limb], y: &[Limb]) -> bool {
    let top = (0..out.len()).rfind(|&j| x[j] != y[j]).unwrap_or(0);
    let less = x[top] < y[top];
    let (larger, smaller) = select_unpredictable(less, (y, x), (x, y));
    write_difference(out, larger, smaller);
    less
}
