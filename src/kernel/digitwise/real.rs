//! Roots and quotients of numbers on an axis, which GMP finds for about half the work of complex digits.

use super::column::Certificate;
use crate::kernel::limbs::{Limb, is_zero};
use crate::kernel::scalar::{fraction_quotient, fraction_root};

/// Below this many limbs, the call costs more than it saves.
const FROM: usize = 3;

/// The part that is not 0, if the other one is.
#[inline(always)]
pub fn axis(parts: [&[Limb]; 2], len: usize) -> Option<usize> {
    let vanishes = |part: &[Limb]| part[part.len() - 1] == 0 && is_zero(part);
    (len >= FROM).then(|| (0..2).find(|&j| vanishes(parts[1 - j])))?
}

/// The root r is under 1, and at most one unit too small. So x − r² is under two units.
#[inline(never)]
pub fn root([re, im]: [&mut [Limb]; 2], x: &[Limb], halve: bool) -> Certificate {
    let len = re.len() - 1;
    fraction_root(&mut re[..len], x, halve);
    re[len] = 0;
    im.fill(0);
    Certificate { negative: [false; 2], unit: -64 * len as i64, remainder: 2.0 }
}

/// The quotient of i^j·x by i^k·y. Its modulus is within 1.01 units, and y is under 1.
#[inline(never)]
pub fn quotient(out: [&mut [Limb]; 2], [(x, j), (y, k)]: [(&[Limb], usize); 2]) -> Certificate {
    let (unit, part) = (-64 * (out[0].len() as i64 - 1), j ^ k);
    fraction_quotient(out[part], x, y);
    out[1 - part].fill(0);
    Certificate { negative: [false, j < k], unit, remainder: 1.01 }
}
