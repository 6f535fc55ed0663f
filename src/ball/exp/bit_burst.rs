//! The bit-burst method: an argument under 2^-r is cut after a few times r bits, and the series of that short leading
//! part is summed in blocks, which are merged by binary splitting. The last part takes all the bits that are left.

use super::blocks::{Blocks, Run};
use crate::ball::normalise::Raw;
use crate::ball::thresholds::{BLOCK_TERMS, BURST_GROWTH, LAST_BURST_TERMS};
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::limbs::{Limb, bit_length};
use crate::kernel::runtime;

/// The bits that a partial sum carries beyond its share of the result. They steer its width only.
const GUARD_BITS: u64 = 12;

/// exp(rise + i·angle), for two fractions under 1/4 of one length.
pub fn exp(rise: &[Limb], angle: &[Limb]) -> Ball {
    let (bits, mut rest, mut parts) = (64 * rise.len() as u64, rise.len(), Vec::new());
    while let size @ 1.. = bit_length(&rise[..rest]).max(bit_length(&angle[..rest])) {
        let smallness = bits - size as u64;
        let depth = if bits <= smallness * LAST_BURST_TERMS { bits } else { smallness * BURST_GROWTH };
        let start = rise.len().saturating_sub(depth.div_ceil(64) as usize);
        let (limbs, unit) = ([&rise[start..rest], &angle[start..rest]], 64 * start as i64 - bits as i64);
        parts.push(Ball::from_raw(Raw { parts: limbs, negative: [false; 2], unit, ulps: 0.0 }, rise.len()));
        rest = start;
    }
    let precision = Bits(bits);
    let mut factors =
        runtime::map(parts.len(), 3.0 * precision.product_nanoseconds(), |j| fraction(&parts[j], bits));
    drop(parts);
    while factors.len() > 1 {
        factors = merge_pairs(factors, precision.product_nanoseconds(), |x, y| {
            [0, 1].map(|j| x[j].mul(&y[j], precision))
        });
    }
    factors.pop().map_or(Ball::ONE, |[numerator, denominator]| numerator.div(&denominator, precision))
}

/// Merges the first item with the second, the third with the fourth, and so on.
fn merge_pairs<T: Send + Sync>(
    mut items: Vec<T>,
    nanoseconds: f64,
    merge: impl Fn(&T, &T) -> T + Sync,
) -> Vec<T> {
    let mut merged = runtime::map(items.len() / 2, nanoseconds, |j| merge(&items[2 * j], &items[2 * j + 1]));
    merged.extend(items.drain(items.len() & !1..));
    merged
}

/// A numerator and an integer denominator of exp(x), to about 2^-`bits`, for 0 < |x| < 1/2.
fn fraction(x: &Ball, bits: u64) -> [Ball; 2] {
    let smallness = (-1 - x.abs_upper().exponent()) as u64;
    // Term k is under 2^−weights[k], and twice the first term left out bounds them all.
    let mut weights = vec![0, smallness];
    while weights.len() < 3 || weights[weights.len() - 1] <= bits + 1 {
        weights.push(weights[weights.len() - 1] + smallness + u64::from(weights.len().ilog2()));
    }
    let terms = weights.len() - 2;
    let size = block_size(terms, x.unit() <= 64 - bits as i64);

    let relative = |bits: u64| Bits(bits + GUARD_BITS).less(smallness as i64);
    let (blocks, mut power) = Blocks::new(x, size, |j| Bits(bits + GUARD_BITS).less((j * smallness) as i64));
    let time = (size * size) as f64 * x.len() as f64;
    let mut runs = runtime::map(terms.div_ceil(size), time, |block| {
        let first = block * size;
        blocks.sum(first as u64, size.min(terms - first), bits + GUARD_BITS - weights[first])
    });
    drop(blocks);
    while runs.len() > 1 {
        let merge = |left: &Run, right: &Run, moved: Ball| {
            let mut total = left.total.mul(&right.denominator, relative(left.bits));
            total.add_assign(&moved, relative(left.bits));
            Run { total, denominator: left.denominator.mul(&right.denominator, Bits::EXACT), bits: left.bits }
        };
        let partner = runs.iter().skip(1).step_by(2).map(|run| run.total.len()).max().unwrap_or(0);
        let time = Bits::of_limbs(partner).product_nanoseconds();
        runs =
            power.for_products(if runs.len() < 4 { 0 } else { partner }, relative(runs[1].bits), |power| {
                merge_pairs(runs, time, |left, right| {
                    merge(left, right, power.mul(&right.total, relative(right.bits)))
                })
            });
        if let Some(next) = runs.get(1) {
            power.square_assign(relative(next.bits));
        }
    }
    let (Run { mut total, denominator, .. }, precision) = (runs.swap_remove(0), Bits(bits));
    total.add_assign(&denominator, precision);
    total.widen(denominator.abs_upper() * Upper::power_of_two(1 - weights[terms + 1] as i64), precision);
    [total, denominator]
}

/// The terms in a block, such that the blocks about fill a binary tree. The powers of a short x are the cheaper ones.
fn block_size(terms: usize, is_full_length: bool) -> usize {
    let wanted = (if is_full_length { terms / 2 } else { 2 * terms }).isqrt().clamp(1, BLOCK_TERMS);
    terms.div_ceil(1 << (3 * terms / (2 * wanted)).max(1).ilog2())
}
