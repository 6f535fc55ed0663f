//! Between limbs and digits. Three limbs are four digits.

use super::{DIGIT_BITS, Digit, MAX_DIGITS};
use crate::kernel::limbs::{Limb, extract, negate_if};

/// The limbs that hold the most digits, and one for a sign.
const ROOM: usize = 3 * MAX_DIGITS.div_ceil(4) + 1;

/// Writes the bits of two magnitudes from position `start` on as the unsettled digits of the first two lanes.
#[inline]
pub fn from_limbs(digits: &mut [Digit], parts: [&[Limb]; 2], start: i64) {
    let mut room = [[0; ROOM]; 2];
    for (room, part) in room.iter_mut().zip(parts) {
        extract(&mut room[..3 * digits.len().div_ceil(4)], part, start);
    }
    let fields = |&[a, b, c]: &[Limb; 3]| {
        [a, a >> 48 | b << 16, b >> 32 | c << 32, c >> 16]
            .map(|field| (field & ((1 << DIGIT_BITS) - 1)).cast_signed() as f64)
    };
    for ((digits, first), second) in
        digits.chunks_mut(4).zip(room[0].as_chunks().0).zip(room[1].as_chunks().0)
    {
        for ((digit, first), second) in digits.iter_mut().zip(fields(first)).zip(fields(second)) {
            digit.0 = [first, second, 0.0, 0.0];
        }
    }
}

/// Hands `finish` the magnitudes and the signs of the first two lanes, as integers. The digits need not be settled.
#[inline]
pub fn to_limbs<T>(digits: &[Digit], finish: impl FnOnce([&[Limb]; 2], [bool; 2]) -> T) -> T {
    let (mut room, len, mut negative) = ([[0; ROOM]; 2], 3 * digits.len().div_ceil(4) + 1, [false; 2]);
    for (lane, limbs) in room.iter_mut().enumerate() {
        let mut carry = 0i128;
        for (limbs, digits) in limbs.as_chunks_mut::<3>().0.iter_mut().zip(digits.chunks(4)) {
            let digit = |k: usize| digits.get(k).map_or(0, |digit| i128::from(digit.0[lane] as i64));
            let low = carry + digit(0) + (digit(1) << 48);
            let middle = (low >> 64) + (digit(2) << 32);
            let high = (middle >> 64) + (digit(3) << 16);
            (*limbs, carry) = ([low as Limb, middle as Limb, high as Limb], high >> 64);
        }
        (limbs[len - 1], negative[lane]) = (carry as Limb, carry < 0);
        negate_if(&mut limbs[..len], carry < 0);
    }
    finish([&room[0][..len], &room[1][..len]], negative)
}
