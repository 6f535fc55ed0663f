//! Real products: the limbs that matter, and the algorithm for them.

use super::thresholds::{
    PORTABLE_TRANSFORM_FROM, REAL_BLOCKS_FROM, REAL_TRANSFORM_UP_TO, REAL_UNROLLED_FROM, TransformCost,
    transform_wins,
};
use super::{basecase, gmp, pieces};
use crate::kernel::arch::Path;
use crate::kernel::limbs::Limb;
use crate::kernel::transform;

/// See [`super::mul_high`].
pub fn mul_high(path: Path, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    let (short_a, short_b) = (without_leading_zeros(a), without_leading_zeros(b));
    let zeros = a.len() - short_a.len() + b.len() - short_b.len();
    let vanishes = short_a.is_empty() || short_b.is_empty();
    if vanishes || zeros >= out.len() {
        out.fill(0);
        return u64::from(!vanishes);
    }
    let len = out.len() - zeros;
    let ([a], a_error) = significant([short_a], len);
    let ([b], b_error) = significant([short_b], len);
    let unused = len.saturating_sub(a.len() + b.len());
    if zeros + unused > 0 {
        out[..unused].fill(0);
        out[len..].fill(0);
    }
    a_error + b_error + mul_trimmed(path, &mut out[unused..len], a, b)
}

#[inline]
fn without_leading_zeros(x: &[Limb]) -> &[Limb] {
    &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Cuts parts of one length to at most `len` > 0 limbs, then drops the low limbs that are zero in all, down to
/// one limb. Returns a bound in ulps on what each part lost.
#[inline(always)]
pub fn significant<const N: usize>(parts: [&[Limb]; N], len: usize) -> ([&[Limb]; N], u64) {
    let excess = parts[0].len().saturating_sub(len);
    let mut start = excess;
    while start + 1 < parts[0].len() && parts.iter().all(|part| part[start] == 0) {
        start += 1;
    }
    (parts.map(|part| &part[start..]), u64::from(excess > 0))
}

/// The output is at least as long as each operand, and at most as long as both.
#[inline(always)]
pub fn mul_trimmed(path: Path, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    let short = a.len().min(b.len());
    if short >= REAL_UNROLLED_FROM
        && short == out.len()
        && let Some(error) = path.unrolled_product(out, a, b)
    {
        return error;
    }
    if short < REAL_BLOCKS_FROM { basecase::mul_high(path, out, a, b) } else { mul_long(path, out, a, b) }
}

fn mul_long(path: Path, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    let cost = if std::ptr::eq(a, b) { TransformCost::RealSquare } else { TransformCost::RealProduct };
    if a.len() + b.len() > REAL_TRANSFORM_UP_TO {
        return pieces::mul_high(out, [a, b], REAL_TRANSFORM_UP_TO / 2, &|out, x, y| {
            mul_high(path, out, x, y)
        });
    }
    let long_enough = path.is_vector() || a.len().min(b.len()) >= PORTABLE_TRANSFORM_FROM;
    if long_enough && transform_wins(cost, out.len(), a.len(), b.len()) {
        transform::mul_high(path, out, a, b)
    } else {
        path.block_product(out, a, b).unwrap_or_else(|| gmp::mul_high(out, a, b))
    }
}
