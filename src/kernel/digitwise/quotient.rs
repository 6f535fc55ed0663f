//! The quotient.

use super::column::{Certificate, Column, Divisor};
use super::digits::{BLOCK, DIGIT_BITS, Digit, convolution, digits_at, pack};
use super::table::Table;
use crate::kernel::double::power_of_two;
use crate::kernel::limbs::Limb;

/// The bits under the point in the first digits of the divisor and of the quotient.
const DIVISOR_LEAD: i64 = 58;
const LEAD: i64 = 57;

/// Writes a q near x/y, for two fractions in the first quadrant. The remainder is x − q·y. The larger part of y
/// must be at least 1/2. The first digits and table are for q, and the second for y.
#[inline(always)]
pub(super) fn quotient(
    out: [&mut [Limb]; 2],
    [x, y]: [[&[Limb]; 2]; 2],
    [digits, y_digits]: [&mut [Digit]; 2],
    mut tables: Option<[Table; 2]>,
) -> Certificate {
    let count = digits.len();
    let divisor = Divisor::new(Column::leading(y, DIVISOR_LEAD).value.map(|part| part as i64));
    let mut column = Column::leading(x, DIVISOR_LEAD + LEAD);
    digits[0] = column.cancel(&divisor);
    if tables.is_some() {
        // A first digit that is right to its last bit keeps the next ones small enough for the table.
        let (Digit(first), Digit(correction)) = (digits[0], column.cancel(&divisor));
        digits[0] = Digit::new([first[0] + correction[0], first[1] + correction[1]]);
    }
    for (start, block) in (0..).step_by(BLOCK).zip(y_digits.chunks_mut(BLOCK)) {
        let values = digits_at(y, DIVISOR_LEAD + DIGIT_BITS * start as i64);
        for ((k, digit), value) in (start..).zip(block).zip(values) {
            *digit = Digit::new(value);
            if let Some([_, y_table]) = &mut tables {
                y_table.set(k, *digit);
            }
        }
    }

    let mut mass = digits[0].size();
    for start in (0..count).step_by(BLOCK) {
        let operand = digits_at(x, DIVISOR_LEAD + LEAD + DIGIT_BITS * start as i64);
        let earlier = tables.as_ref().filter(|_| start > 0).and_then(|[q, y]| q.columns(Some(y), start));
        for_block!(t, {
            let k = start + t;
            if 0 < k && k < count {
                column.advance(operand[t]);
                if let Some(earlier) = &earlier {
                    column.subtract(earlier[t]);
                    column.subtract(convolution(&digits[..1], &y_digits[k..][..1]));
                    column.subtract(convolution(&digits[start..][..t], &y_digits[1..][..t]));
                } else {
                    column.subtract(convolution(&digits[..k], &y_digits[1..][..k]));
                }
                digits[k] = column.cancel(&divisor);
                mass += digits[k].size();
                if let Some([table, _]) = &mut tables {
                    table.set(k, digits[k]);
                }
            }
        });
    }
    // Past the last column lie under √2 of x, and each digit times a tail of y that is under √2.
    let beyond = 1.5 * (1.0 + mass as i64 as f64);
    let [re, im] = out;
    Certificate {
        negative: [pack(re, digits, 0), pack(im, digits, 1)],
        unit: -LEAD - DIGIT_BITS * (count as i64 - 1),
        remainder: (column.size(mass) + beyond) * power_of_two(-DIVISOR_LEAD),
    }
}
