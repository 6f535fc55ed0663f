//! Complex square roots and quotients, one Gaussian digit at a time.
//!
//! The digits are signed and weigh B = 2^48 times less each, so products add up in 128-bit columns with no
//! carries between them. A digit is chosen to cancel its column, and what is left moves on to the next one. The
//! remainder is thus known exactly, and it certifies the result however well the digits were chosen.

/// Repeats a statement for each place in a block, with `$place` a constant.
macro_rules! for_block {
    ($place:ident, $body:block) => {
        for_block!($place, $body, 0 1 2 3)
    };
    ($place:ident, $body:block, $($value:literal)*) => {{
        $(let $place: usize = $value; $body)*
    }};
}

pub mod batch;
mod column;
mod digits;
mod quotient;
mod real;
mod root;
mod table;
#[cfg(test)]
mod tests;

use super::limbs::{Limb, with_scratch};
use super::product::short::SHORT_LIMBS;
pub use column::Certificate;
use digits::{DIGIT_BITS, Digit, digit_count};
use table::Table;

/// The most digits that are found without tables.
const FEW_DIGITS: usize = digit_count(SHORT_LIMBS);

/// The longest result, in limbs.
pub const MAX_LIMBS: usize = table::MAX_DIGITS * DIGIT_BITS as usize / 64;

/// Writes a root of the fraction `parts`, as [`root::root`] describes. Each output has one limb more than the
/// result deserves. A short length should be a constant, which gives straight-line code.
#[inline(always)]
pub fn root(out: [&mut [Limb]; 2], parts: [&[Limb]; 2], halve: bool) -> Certificate {
    if real::axis(parts, out[0].len() - 1) == Some(0) {
        return real::root(out, parts[0], halve);
    }
    let count = digit_count(out[0].len() - 1);
    if count <= FEW_DIGITS {
        return root::root(out, parts, halve, &mut [Digit::default(); FEW_DIGITS][..count], None);
    }
    with_room(count, 1, |digits, limbs| root::root(out, parts, halve, digits, Some(Table::new(limbs))))
}

/// Like [`root()`], for [`quotient::quotient`].
#[inline(always)]
pub fn quotient(out: [&mut [Limb]; 2], operands: [[&[Limb]; 2]; 2]) -> Certificate {
    let ([x, y], len) = (operands, out[0].len() - 1);
    if let Some(k) = real::axis(y, len)
        && let Some(j) = real::axis(x, len)
    {
        return real::quotient(out, [(x[j], j), (y[k], k)]);
    }
    let count = digit_count(out[0].len() - 1);
    if count <= FEW_DIGITS {
        let [first, second] = &mut [[Digit::default(); FEW_DIGITS]; 2];
        return quotient::quotient(out, operands, [&mut first[..count], &mut second[..count]], None);
    }
    with_room(count, 2, |digits, limbs| {
        let (first, second) = limbs.split_at_mut(Table::limbs(count));
        let tables = [Table::new(first), Table::new(second)];
        quotient::quotient(out, operands, digits.split_at_mut(count).into(), Some(tables))
    })
}

/// Runs `work` on the digits and the limbs of the tables of this many numbers.
#[inline(always)]
fn with_room<T>(count: usize, numbers: usize, work: impl FnOnce(&mut [Digit], &mut [Limb]) -> T) -> T {
    with_scratch(numbers * (3 * count + Table::limbs(count)), |limbs| {
        let (digits, limbs) = limbs.split_at_mut(3 * numbers * count);
        // SAFETY: a digit is three words that may hold any bits, and it has the alignment of a limb.
        work(unsafe { std::slice::from_raw_parts_mut(digits.as_mut_ptr().cast(), numbers * count) }, limbs)
    })
}
