//! Writing into the caller's numbers. Their limbs are filled in place, and never resized, swapped or freed.

use super::layout::{ZERO_EXPONENT, mpc_t};
use super::options::certheta_options;
use super::{inputs, mpc_ptr, mpfr_ptr};
use crate::ball::{Ball, Bits, Rounded, Rounding, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::theta::{Accuracy, Answer, Estimate, Precisions, memory};
use gmp_mpfr_sys::mpfr::{self, mpfr_t};
use std::cmp::Ordering;
use std::ffi::c_int;
use std::ops::{Range, RangeInclusive};
use std::slice::from_raw_parts_mut;

/// So many outputs are worth a look at the memory before they are listed, and a checkpoint while they are written.
const MANY: usize = 1 << 12;

/// An array of complex results, and perhaps one of radii.
pub trait Outputs {
    /// The precisions of the two parts of each result. This fails if the results have nowhere to go.
    fn precisions(&self, range: Range<usize>) -> Result<Precisions>;
    /// Rounds a part of the midpoint into result k. An underflow gives 0 with its sign, and an overflow gives `None`.
    fn write_part(&self, k: usize, value: &Ball, part: usize, rounding: Rounding) -> Option<Rounded>;
    /// Rounds midpoints to nearest, with their radii, into the results from `first` on. It stops at a value that is unusual,
    /// and returns how many it has written.
    fn write_usual(&self, first: usize, values: &[Ball]) -> usize;
    /// Rounds a radius upwards into place if it has one, and returns what it has become.
    fn write_radius(&self, k: usize, radius: Upper) -> Upper;
    /// Makes every result NaN with radius +∞.
    fn invalidate(&self);
    /// The addresses of the two arrays.
    fn memory(&self) -> [Range<usize>; 2];

    /// Rounds an answer into the results from `first` on. Fails if a value overflows, or with its shortfall.
    ///
    /// # Safety
    /// `ternary` is null or has room for an int for each result.
    unsafe fn write(
        &self,
        first: usize,
        Answer { estimate, shortfall }: &Answer,
        accuracy: Accuracy,
        ternary: *mut c_int,
    ) -> Result<()> {
        let (values, mut own_shortfall, mut j) = (&estimate.values[..], None, 0);
        let is_plain =
            matches!(accuracy, Accuracy::Scaled | Accuracy::Relative) && estimate.vanishing.is_empty();
        loop {
            if is_plain {
                j += self.write_usual(first + j, &values[j..values.len().min(j + MANY)]);
            }
            if j == values.len() {
                break;
            } else if values.len() > MANY && (is_plain || j % MANY == 0) {
                runtime::checkpoint();
            }
            // SAFETY: as required above.
            let cause = unsafe { self.write_any(first + j, (estimate, j), accuracy, ternary) }?;
            (own_shortfall, j) = (own_shortfall.or(cause), j + 1);
        }
        match shortfall {
            Some(shortfall) => Err(shortfall.clone()),
            None => own_shortfall.map_or(Ok(()), |cause| Err(Error::Accuracy(cause))),
        }
    }

    /// Rounds value j of an estimate into result k. Returns why that is less accurate than asked, if it is.
    ///
    /// # Safety
    /// `ternary` is null or has room for an int for result k.
    #[inline(never)]
    unsafe fn write_any(
        &self,
        k: usize,
        (estimate, j): (&Estimate, usize),
        accuracy: Accuracy,
        ternary: *mut c_int,
    ) -> Result<Option<String>> {
        let (value, vanishing) = (&estimate.values[j], estimate.vanishing_parts(j));
        let modes = if let Accuracy::Rounded(modes) = accuracy { modes } else { [Rounding::Nearest; 2] };
        // Moving the midpoint onto an axis that holds the value brings it no farther away.
        let write = |part: usize| {
            self.write_part(k, if vanishing[part] { const { &Ball::ZERO } } else { value }, part, modes[part])
        };
        let overflow = || Error::Range(format!("output {k} is about 2^{}, and overflows", value.size()));
        let (re, im) = write(0).zip(write(1)).ok_or_else(overflow)?;
        let radius = self.write_radius(k, value.radius() + re.error.hypot(im.error));
        Ok(match accuracy {
            Accuracy::Absolute(bits) if radius > Upper::power_of_two(-bits) => {
                Some(format!("output {k} is too short to hold its value to within 2^{}", -bits))
            }
            Accuracy::Rounded(_) => {
                if !ternary.is_null() {
                    // SAFETY: as required above.
                    unsafe { ternary.add(k).write(ternary_code(re.ternary) | ternary_code(im.ternary) << 2) };
                }
                let is_lost =
                    |part: Rounded| part.exponent.is_none() && !(value.is_exact() && part.error.is_zero());
                (!vanishing[0] && is_lost(re) || !vanishing[1] && is_lost(im))
                    .then(|| format!("a part of output {k} underflows, so it cannot be rounded"))
            }
            _ => (!radius.is_finite()).then(|| format!("the radius of output {k} overflows")),
        })
    }
}

/// MPC's encoding of one ternary value.
fn ternary_code(ternary: Ordering) -> c_int {
    match ternary {
        Ordering::Equal => 0,
        Ordering::Greater => 1,
        Ordering::Less => 2,
    }
}

/// Results in MPC numbers, with MPFR radii.
pub struct MpcOutputs {
    values: mpc_ptr,
    radii: mpfr_ptr,
    count: usize,
    exponents: RangeInclusive<i64>,
}

impl MpcOutputs {
    /// # Safety
    /// Each pointer is null or holds `count` initialised numbers, which nothing else uses while a method runs.
    #[inline]
    pub unsafe fn new(values: mpc_ptr, radii: mpfr_ptr, count: usize, options: &certheta_options) -> Self {
        Self { values, radii, count, exponents: options.exponents.clone() }
    }

    #[inline]
    fn parts(&self, k: usize) -> [mpfr_ptr; 2] {
        assert!(k < self.count && !self.values.is_null());
        // SAFETY: the element exists, as just checked.
        unsafe { [&raw mut (*self.values.add(k)).re, &raw mut (*self.values.add(k)).im] }
    }

    /// [`Outputs::write_usual`] for as long as the precision is the first one, which is positive and has `LIMBS` limbs unless that
    /// is 0. There may be no radii.
    fn write_run<const LIMBS: usize>(
        &self,
        numbers: &mut [mpc_t],
        radii: &mut [mpfr_t],
        values: &[Ball],
    ) -> usize {
        let (precision, exponents) = (numbers[0].re.prec, *self.exponents.start()..*self.exponents.end());
        let len = if LIMBS > 0 { LIMBS } else { (precision as usize).div_ceil(64) };
        for (j, (mpc_t { re, im }, value)) in numbers.iter_mut().zip(values).enumerate() {
            if (re.prec ^ precision) | (im.prec ^ precision) != 0 {
                return j;
            }
            // SAFETY: these are two distinct initialised numbers, which own ⌈prec/64⌉ limbs each.
            let limbs =
                unsafe { [from_raw_parts_mut(re.d.as_ptr(), len), from_raw_parts_mut(im.d.as_ptr(), len)] };
            let Some(nearest) = value.round_to_nearest(limbs, precision as u64) else {
                if !value.is_zero() {
                    return j;
                }
                for part in [re, im].into_iter().chain(radii.get_mut(j)) {
                    (part.exp, part.sign) = (ZERO_EXPONENT, 1);
                }
                continue;
            };
            if !(exponents.start + 63..exponents.end).contains(&value.size()) {
                return j;
            }
            (re.exp, re.sign) = (nearest.exponents[0], 1 - 2 * c_int::from(nearest.negative[0]));
            (im.exp, im.sign) = (nearest.exponents[1], 1 - 2 * c_int::from(nearest.negative[1]));
            if let Some(out) = radii.get_mut(j) {
                let radius = nearest.radius.rounded_up(out.prec as u64);
                if !exponents.contains(&radius.exponent()) || out.prec < 1 {
                    return j;
                }
                // SAFETY: the number is initialised.
                unsafe { set_bound(out, radius) };
            }
        }
        values.len()
    }
}

impl Outputs for MpcOutputs {
    #[inline]
    fn precisions(&self, range: Range<usize>) -> Result<Precisions> {
        inputs::not_null("the output array", self.values)?;
        if range.len() > MANY {
            memory::for_values(range.len(), Bits(1))?;
        }
        assert!(range.end <= self.count);
        // SAFETY: the elements exist and are initialised, as just checked.
        let numbers = unsafe { std::slice::from_raw_parts(self.values.add(range.start), range.len()) };
        let bits = numbers.first().map_or(1, |number| number.re.prec);
        if bits >= 1 && numbers.iter().all(|number| (number.re.prec ^ bits) | (number.im.prec ^ bits) == 0) {
            return Ok(Precisions::uniform(numbers.len(), Bits(bits as u64)));
        }
        list_precisions(numbers)
    }

    #[inline]
    fn write_usual(&self, first: usize, values: &[Ball]) -> usize {
        assert!(first + values.len() <= self.count && !self.values.is_null());
        // SAFETY: the elements exist and are initialised, as just checked, and nothing else uses them.
        let (numbers, radii) = unsafe {
            let radii = if self.radii.is_null() {
                &mut []
            } else {
                from_raw_parts_mut(self.radii.add(first), values.len())
            };
            (from_raw_parts_mut(self.values.add(first), values.len()), radii)
        };
        // Known lengths leave none of the loops over limbs.
        let write = match numbers.first().map_or(0, |number| number.re.prec) {
            1..=64 => Self::write_run::<1>,
            65..=128 => Self::write_run::<2>,
            129..=192 => Self::write_run::<3>,
            193..=256 => Self::write_run::<4>,
            257.. => Self::write_run::<0>,
            _ => return 0,
        };
        write(self, numbers, radii, values)
    }

    #[inline]
    fn write_part(&self, k: usize, value: &Ball, part: usize, rounding: Rounding) -> Option<Rounded> {
        // SAFETY: `parts` gives initialised numbers.
        unsafe { write_float(self.parts(k)[part], value, part, rounding, &self.exponents) }
    }

    #[inline]
    fn write_radius(&self, k: usize, radius: Upper) -> Upper {
        if self.radii.is_null() || k >= self.count {
            return radius;
        }
        // SAFETY: the element exists and is initialised, so it owns ⌈prec/64⌉ limbs.
        unsafe {
            let out = &mut *self.radii.add(k);
            if radius.is_zero() {
                mpfr::set_zero(out, 1);
                return radius;
            }
            let (mut radius, least) = (radius.rounded_up(out.prec as u64), *self.exponents.start() - 1);
            if radius.exponent() < least {
                radius = Upper::power_of_two(least);
            }
            if radius.exponent() >= *self.exponents.end() || out.prec < 1 {
                mpfr::set_inf(out, 1);
                return Upper::INFINITY;
            }
            set_bound(out, radius);
            radius
        }
    }

    fn memory(&self) -> [Range<usize>; 2] {
        [inputs::memory(self.values, self.count), inputs::memory(self.radii, self.count)]
    }

    #[cold]
    fn invalidate(&self) {
        for k in 0..self.count {
            // SAFETY: the elements exist where the pointers are not null, and these calls touch no limbs.
            unsafe {
                if !self.values.is_null() {
                    self.parts(k).into_iter().for_each(|part| mpfr::set_nan(part));
                }
                if !self.radii.is_null() {
                    mpfr::set_inf(self.radii.add(k), 1);
                }
            }
        }
    }
}

/// Sets a number to a positive bound that fits it.
///
/// # Safety
/// `out` is initialised, so that it owns ⌈prec/64⌉ > 0 limbs.
#[inline(always)]
unsafe fn set_bound(out: &mut mpfr_t, bound: Upper) {
    let top = (out.prec as usize - 1) / 64;
    // SAFETY: as required above.
    unsafe {
        if top > 0 {
            out.d.write_bytes(0, top);
        }
        out.d.add(top).write(bound.mantissa().to_bits() << 11 | 1 << 63);
    }
    (out.exp, out.sign) = (bound.exponent() + 1, 1);
}

#[cold]
fn list_precisions(numbers: &[mpc_t]) -> Result<Precisions> {
    if let Some(k) = numbers.iter().position(|number| number.re.prec.min(number.im.prec) < 1) {
        return Err(Error::Argument(format!("output {k} has no precision: it was not initialised")));
    }
    Ok(Precisions::listed(
        numbers.iter().map(|number| [number.re.prec as u64, number.im.prec as u64]).collect(),
    ))
}

/// Rounds one part of the midpoint into `out`. An underflow gives 0 with its sign, and an overflow gives `None`.
///
/// # Safety
/// `out` is an initialised number, which nothing else uses.
#[inline]
pub unsafe fn write_float(
    out: mpfr_ptr,
    value: &Ball,
    part: usize,
    rounding: Rounding,
    exponents: &RangeInclusive<i64>,
) -> Option<Rounded> {
    // SAFETY: as required above; such a number owns ⌈prec/64⌉ limbs.
    let (limbs, out) = unsafe {
        (std::slice::from_raw_parts_mut((*out).d.as_ptr(), ((*out).prec as usize).div_ceil(64)), &mut *out)
    };
    let rounded = value.round(part, limbs, out.prec as u64, rounding).within(exponents.clone())?;
    let sign = if rounded.negative { -1 } else { 1 };
    match rounded.exponent {
        Some(exponent) => (out.exp, out.sign) = (exponent, sign),
        // SAFETY: `out` is initialised.
        None => unsafe { mpfr::set_zero(out, sign) },
    }
    Some(rounded)
}
