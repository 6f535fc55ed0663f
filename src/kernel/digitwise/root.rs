//! The square root.

use super::column::{Certificate, Column, Divisor};
use super::digits::{BLOCK, DIGIT_BITS, Digit, convolution, digits_at, pack, product, wide};
use super::table::Table;
use crate::kernel::double::power_of_two;
use crate::kernel::limbs::Limb;

/// The bits of the first digit that are under the point.
const LEAD: i64 = 58;

/// Writes an r with r² near x, where x is the fraction `parts` in the first quadrant, halved if `halve`. The
/// remainder is x − r². The larger part must be at least 1/2.
#[inline(always)]
pub(super) fn root(
    out: [&mut [Limb]; 2],
    parts: [&[Limb]; 2],
    halve: bool,
    digits: &mut [Digit],
    mut table: Option<Table>,
) -> Certificate {
    let (count, depth) = (digits.len(), 2 * LEAD - i64::from(halve));
    let mut column = Column::leading(parts, depth);
    let mut first = estimate(column.value.map(|part| (part >> 54) as i64 as f64 * power_of_two(54)));
    let mut divisor = Divisor::new(first.map(|part| 2 * part));
    column.subtract(product(first, first));
    if table.is_some() {
        // A first digit that is right to its last bit keeps the next ones small enough for the table.
        let Digit([re, im, _]) = column.cancel(&divisor);
        column.subtract(product([re, im], [re, im]));
        first = [first[0] + re, first[1] + im];
        divisor.value = first.map(|part| 2 * part);
    }
    digits[0] = Digit::new(first);

    let mut mass = 0;
    for start in (0..count).step_by(BLOCK) {
        let operand = digits_at(parts, depth + DIGIT_BITS * start as i64);
        let earlier = table.as_ref().filter(|_| start > 0).and_then(|table| table.columns(None, start));
        for_block!(t, {
            let k = start + t;
            if 0 < k && k < count {
                column.advance(operand[t]);
                if let Some(earlier) = &earlier {
                    column.subtract(earlier[t]);
                    column
                        .subtract(convolution(&digits[1..][..t], &digits[start..][..t]).map(|sum| sum << 1));
                } else {
                    column.subtract(inner_products(&digits[..k]));
                }
                digits[k] = column.cancel(&divisor);
                mass += digits[k].size();
                if let Some(table) = &mut table {
                    table.set(k, digits[k]);
                }
            }
        });
    }
    // Past the last column lie under √2 of x, and products of digits after the first, each at least B times down.
    let beyond = 2.0 + mass as i64 as f64 * mass as i64 as f64 * power_of_two(-DIGIT_BITS);
    let [re, im] = out;
    Certificate {
        negative: [pack(re, digits, 0), pack(im, digits, 1)],
        unit: -LEAD - DIGIT_BITS * (count as i64 - 1),
        remainder: (column.size(mass) + beyond) * power_of_two(-LEAD),
    }
}

/// The column of the square that follows these digits, but for the products of the first digit.
#[inline(always)]
fn inner_products(digits: &[Digit]) -> [i128; 2] {
    let (k, pairs) = (digits.len(), (digits.len() - 1) / 2);
    let [re, im] = convolution(&digits[1..][..pairs], &digits[k - pairs..]);
    let Digit([a, b, sum]) = if k % 2 == 0 { digits[k / 2] } else { Digit::default() };
    [(re << 1).wrapping_add(wide(sum, a.wrapping_sub(b))), im.wrapping_add(wide(a, b)) << 1]
}

/// A Gaussian integer near the root of a number in the first quadrant.
#[inline(always)]
pub fn estimate([re, im]: [f64; 2]) -> [i64; 2] {
    let larger = (((re * re + im * im).sqrt() + re) * 0.5).sqrt();
    [(larger + 0.5) as i64, (0.5 * im / larger + 0.5) as i64]
}
