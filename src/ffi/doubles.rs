//! Complex numbers as pairs of doubles, in and out.

use super::inputs::{Numbers, not_null};
use super::outputs::Outputs;
use crate::ball::{Ball, Bits, Nearest, Rounded, Rounding, Upper};
use crate::error::Result;
use crate::kernel::dyadic::Dyadic;
use crate::theta::{Entry, Precisions, read_number, read_short_number};
use std::fmt::Arguments;
use std::ops::Range;

const DOUBLE_BITS: u64 = f64::MANTISSA_DIGITS as u64;

/// A complex number in the layout of C's `double complex`.
pub type Pair = [f64; 2];

/// Views a pair, keeping its mantissas in `limbs`.
#[inline(always)]
fn parts<'a>(&[x, y]: &Pair, [re, im]: &'a mut [u64; 2]) -> Entry<'a> {
    [x.is_finite().then(|| Dyadic::of_f64(x, re)), y.is_finite().then(|| Dyadic::of_f64(y, im))]
}

/// The double ±0.limb × 2^exponent, for a limb of 53 bits and an exponent in the normal range.
#[inline(always)]
fn double(negative: bool, limb: u64, exponent: i64) -> f64 {
    f64::from_bits(u64::from(negative) << 63 | ((exponent + 1022) as u64) << 52 | limb << 1 >> 12)
}

impl Numbers for *const Pair {
    type Number = Pair;

    #[inline]
    fn address(self) -> *const Pair {
        self
    }

    #[inline]
    fn read(pair: &Pair, name: Arguments, precision: Bits) -> Result<Ball> {
        read_number(parts(pair, &mut [0; 2]), name, precision)
    }

    fn read_short(pair: &Pair, ball: &mut Ball) -> bool {
        read_short_number(parts(pair, &mut [0; 2]), ball)
    }

    fn read_part(pair: &Pair, part: usize, name: Arguments) -> Result<Option<Ball>> {
        let alone = [0, 1].map(|j| if j == part { pair[j] } else { 0.0 });
        (!pair[part].is_nan())
            .then(|| Ok(<Self as Numbers>::read(&alone, name, Bits(1))?.rotated(3 * part as u32)))
            .transpose()
    }

    #[inline]
    fn stored_bits(_: &Pair) -> u64 {
        DOUBLE_BITS
    }

    #[inline]
    fn real_double(&[re, im]: &Pair) -> Option<f64> {
        (im == 0.0).then_some(re)
    }

    #[inline]
    fn are_equal(x: &Pair, y: &Pair) -> bool {
        x == y
    }
}

/// Results in pairs of doubles, with double radii. Below the normal range, a value becomes 0.
pub struct DoubleOutputs {
    values: *mut Pair,
    radii: *mut f64,
    count: usize,
}

impl DoubleOutputs {
    /// # Safety
    /// Each pointer is null or has room for `count` elements, which nothing else uses while a method writes them.
    #[inline]
    pub unsafe fn new(values: *mut f64, radii: *mut f64, count: usize) -> Self {
        Self { values: values.cast(), radii, count }
    }

    /// Writes results that are already rounded, from `first` on and `stride` apart.
    #[inline(always)]
    pub fn set_all(&self, (first, stride): (usize, usize), values: &[Pair], radii: &[f64]) {
        assert!(
            first + (values.len() - 1) * stride < self.count
                && radii.len() == values.len()
                && !self.values.is_null()
        );
        // SAFETY: the elements exist, as just checked, wherever the pointer is not null.
        unsafe {
            if stride == 1 && !self.radii.is_null() {
                self.values.add(first).copy_from_nonoverlapping(values.as_ptr(), values.len());
                return self.radii.add(first).copy_from_nonoverlapping(radii.as_ptr(), radii.len());
            }
            values
                .iter()
                .enumerate()
                .for_each(|(j, &value)| self.values.add(first + j * stride).write(value));
            if !self.radii.is_null() {
                radii
                    .iter()
                    .enumerate()
                    .for_each(|(j, &radius)| self.radii.add(first + j * stride).write(radius));
            }
        }
    }

    #[inline]
    fn set(&self, k: usize, part: usize, x: f64) {
        if !self.values.is_null() && k < self.count {
            // SAFETY: the element exists, as just checked.
            unsafe { (*self.values.add(k))[part] = x };
        }
    }
}

impl Outputs for DoubleOutputs {
    #[inline]
    fn precisions(&self, range: Range<usize>) -> Result<Precisions> {
        not_null("the output array", self.values)
            .map(|()| Precisions::uniform(range.len(), Bits(DOUBLE_BITS)))
    }

    #[inline]
    fn write_part(&self, k: usize, value: &Ball, part: usize, rounding: Rounding) -> Option<Rounded> {
        let mut limb = [0];
        let rounded = value
            .round(part, &mut limb, DOUBLE_BITS, rounding)
            .within(f64::MIN_EXP.into()..=f64::MAX_EXP.into())?;
        let zero = if rounded.negative { -0.0 } else { 0.0 };
        self.set(
            k,
            part,
            rounded.exponent.map_or(zero, |exponent| double(rounded.negative, limb[0], exponent)),
        );
        Some(rounded)
    }

    fn write_usual(&self, first: usize, values: &[Ball]) -> usize {
        let write = |k: usize, value: &Ball| {
            (i64::from(f64::MIN_EXP) + 63..f64::MAX_EXP.into()).contains(&value.size()).then_some(())?;
            let (mut re, mut im) = ([0], [0]);
            let Nearest { exponents, negative, radius } =
                value.round_to_nearest([&mut re, &mut im], DOUBLE_BITS)?;
            self.set(k, 0, double(negative[0], re[0], exponents[0]));
            self.set(k, 1, double(negative[1], im[0], exponents[1]));
            self.write_radius(k, radius).is_finite().then_some(())
        };
        (first..).zip(values).take_while(|&(k, value)| write(k, value).is_some()).count()
    }

    #[inline]
    fn write_radius(&self, k: usize, radius: Upper) -> Upper {
        if self.radii.is_null() || k >= self.count {
            return radius;
        }
        // SAFETY: the element exists, as just checked.
        unsafe { self.radii.add(k).write(radius.to_f64()) };
        Upper::of(radius.to_f64())
    }

    fn invalidate(&self) {
        for k in 0..self.count {
            (0..2).for_each(|part| self.set(k, part, f64::NAN));
            self.write_radius(k, Upper::INFINITY);
        }
    }

    fn memory(&self) -> [Range<usize>; 2] {
        [super::inputs::memory(self.values, self.count), super::inputs::memory(self.radii, self.count)]
    }
}
