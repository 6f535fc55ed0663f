//! Reading the caller's arguments. Every number is copied, so outputs may alias inputs.

use super::layout::mpc_t;
use super::{mpc_srcptr, mpfr_srcptr};
use crate::ball::{Ball, Bits, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::double::power_of_two;
use crate::kernel::dyadic::Dyadic;
use crate::theta::{Entry, LONGEST_GAP, Spread, limits, read_number, read_short_number, read_tau};
use gmp_mpfr_sys::mpfr;
use smallvec::SmallVec;
use std::cell::Cell;
use std::ffi::c_int;
use std::fmt::Arguments;
use std::ops::Range;

/// So many short numbers need no look at the memory.
const FEW: usize = 1 << 10;

pub type Vector = SmallVec<[Ball; 2]>;

#[inline]
pub fn not_null<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_null() { Err(Error::Argument(format!("{name} is a null pointer"))) } else { Ok(()) }
}

/// # Safety
/// The pointer is null, or valid and not changed during `'a`.
#[inline]
pub unsafe fn handle<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    // SAFETY: as required above.
    not_null(name, pointer).map(|()| unsafe { &*pointer })
}

/// An integer argument between `least` and a limit of the library.
#[inline]
pub fn bounded(name: &str, value: c_int, least: c_int, limit: usize) -> Result<usize> {
    if value < least {
        return Err(Error::Argument(format!("{name} is {value}, and must be at least {least}")));
    }
    limits::check(name, value as usize, limit).map(|()| value as usize)
}

#[inline]
pub fn genus(g: c_int, limit: usize) -> Result<usize> {
    bounded("the genus", g, 1, limit)
}

/// The addresses that `len` elements take up; none for a null pointer.
pub fn memory<T>(array: *const T, len: usize) -> Range<usize> {
    array.addr()..if array.is_null() { 0 } else { array.wrapping_add(len).addr() }
}

/// A pointer to the caller's complex numbers.
pub trait Numbers: Copy {
    type Number;

    fn address(self) -> *const Self::Number;
    /// A number as a ball, for results of the given precision.
    fn read(number: &Self::Number, name: Arguments, precision: Bits) -> Result<Ball>;
    /// The quick way to read the usual number. Returns whether it has served.
    fn read_short(number: &Self::Number, ball: &mut Ball) -> bool;
    /// Its real (0) or imaginary (1) part as an exact real ball, or `None` for NaN.
    fn read_part(number: &Self::Number, part: usize, name: Arguments) -> Result<Option<Ball>>;
    /// About how many bits each part of that ball has.
    fn stored_bits(number: &Self::Number) -> u64;
    /// `false` may be a false alarm.
    fn are_equal(x: &Self::Number, y: &Self::Number) -> bool;

    /// The number, if it is real and plainly a double. `None` may be a false alarm.
    fn real_double(number: &Self::Number) -> Option<f64>;

    /// Makes room for the balls of these numbers, and for the copies that a method takes of them.
    ///
    /// # Safety
    /// The pointer is null or holds the initialised numbers of the range.
    #[inline]
    unsafe fn make_room(self, range: Range<usize>) -> Result<()> {
        if self.address().is_null() {
            return Ok(());
        }
        // SAFETY: as required above.
        let bits = range
            .map(|j| Self::stored_bits(unsafe { &*self.address().add(j) }) + 4 * size_of::<Ball>() as u64);
        Bits(bits.sum()).make_room(5.0, 0.0)
    }

    /// # Safety
    /// The pointer is null, which stands for zeros, or holds `start + len` initialised numbers.
    #[inline]
    unsafe fn vector(self, name: &str, start: usize, len: usize, precision: Bits) -> Result<Vector> {
        let mut vector = Vector::new();
        // SAFETY: as required above.
        unsafe { self.append(&mut vector, name, start..start + len, precision) }.map(|()| vector)
    }

    /// [`Self::vector`] in place, which spares the copies of a large value.
    ///
    /// # Safety
    /// The pointer is null, which stands for zeros, or holds the initialised numbers of the range.
    unsafe fn append(
        self,
        vector: &mut Vector,
        name: &str,
        range: Range<usize>,
        precision: Bits,
    ) -> Result<()> {
        let mut has_room = range.len() > FEW;
        if has_room {
            // SAFETY: as required above.
            unsafe { self.make_room(range.clone()) }?;
        }
        for (j, index) in range.clone().enumerate() {
            vector.push(Ball::ZERO);
            if let Some(ball) = vector.last_mut().filter(|_| !self.address().is_null()) {
                // SAFETY: as required above.
                let number = unsafe { &*self.address().add(index) };
                if !Self::read_short(number, ball) {
                    if !std::mem::replace(&mut has_room, true) {
                        // SAFETY: as required above.
                        unsafe { self.make_room(range.clone()) }?;
                    }
                    *ball = Self::read(number, format_args!("{name}[{j}]"), precision)?;
                }
            }
        }
        Ok(())
    }

    /// The nome at this index, in the place of a τ of genus 1.
    ///
    /// # Safety
    /// The pointer is null or holds `index + 1` initialised numbers.
    #[inline]
    unsafe fn nome(self, index: usize, precision: Bits) -> Result<Symmetric> {
        not_null("q", self.address())?;
        // SAFETY: as required above.
        let q = unsafe { self.vector("q", index, 1, precision) }?;
        Ok(Symmetric::from_fn(1, |_, _| q[0].clone()))
    }

    /// # Safety
    /// The pointer is null or holds `start + genus²` initialised numbers.
    #[inline(always)]
    unsafe fn matrix(
        self,
        start: usize,
        genus: usize,
        spread: Option<&Spread>,
        precision: Bits,
    ) -> Result<Symmetric> {
        not_null("tau", self.address())?;
        const { assert!(limits::MAX_GENUS * limits::MAX_GENUS <= FEW) };
        let has_room = Cell::new(false);
        // SAFETY: as required above; both indices are below the genus.
        let at = |j: usize, k: usize| unsafe { &*self.address().add(start + j * genus + k) };
        let read = |j, k, ball: &mut Ball| {
            if !Self::read_short(at(j, k), ball) {
                if !has_room.replace(true) {
                    // SAFETY: as required above.
                    unsafe { self.make_room(start..start + genus * genus) }?;
                }
                *ball = Self::read(at(j, k), format_args!("tau[{j}][{k}]"), precision)?;
            }
            Ok(())
        };
        read_tau(genus, read, |j, k| !Self::are_equal(at(j, k), at(k, j)), spread, precision)
    }
}

#[inline(always)]
fn parts(number: &mpc_t) -> Entry<'_> {
    // SAFETY: the only references to MPC numbers here are to the caller's initialised inputs.
    unsafe { [Dyadic::from_raw(&number.re), Dyadic::from_raw(&number.im)] }
}

/// An exact real ball, or `None` for NaN. An error speaks of the real (0) or imaginary (1) part of `name`.
pub fn read_float(x: &mpfr::mpfr_t, name: Arguments, part: usize) -> Result<Option<Ball>> {
    // SAFETY: the only references to MPFR numbers here are to the caller's initialised inputs.
    let (is_nan, x) = unsafe { (mpfr::nan_p(x) != 0, Dyadic::from_raw(x)) };
    let alone = [0, 1].map(|j| if j == part { x } else { Some(Dyadic::default()) });
    (!is_nan).then(|| Ok(read_number(alone, name, Bits(1))?.rotated(3 * part as u32))).transpose()
}

impl Numbers for mpc_srcptr {
    type Number = mpc_t;

    #[inline]
    fn address(self) -> Self {
        self
    }

    #[inline]
    fn read(number: &mpc_t, name: Arguments, precision: Bits) -> Result<Ball> {
        read_number(parts(number), name, precision)
    }

    fn read_short(number: &mpc_t, ball: &mut Ball) -> bool {
        read_short_number(parts(number), ball)
    }

    fn read_part(number: &mpc_t, part: usize, name: Arguments) -> Result<Option<Ball>> {
        read_float([&number.re, &number.im][part], name, part)
    }

    #[inline]
    fn stored_bits(mpc_t { re, im }: &mpc_t) -> u64 {
        // A ball spells out the zeros between its parts. MPFR marks 0, NaN and ∞ with exponents under −2^62.
        let gap = if re.exp.min(im.exp) < -1 << 62 { 0 } else { re.exp.abs_diff(im.exp).min(LONGEST_GAP) };
        gap + re.prec.max(im.prec).clamp(0, 1 << 40) as u64
    }

    #[inline]
    fn real_double(number: &mpc_t) -> Option<f64> {
        let [re, im] = parts(number);
        let (Dyadic { limbs: &[limb], exponent: exponent @ -900..900, negative }, true) =
            (re?, im?.is_zero())
        else {
            return None;
        };
        let modulus = (limb >> 11) as i64 as f64 * power_of_two(exponent - 53);
        (limb << 53 == 0).then_some(if negative { -modulus } else { modulus })
    }

    #[inline]
    fn are_equal(x: &mpc_t, y: &mpc_t) -> bool {
        parts(x) == parts(y)
    }
}

/// # Safety
/// `array` is null, which stands for zeros, or holds `len` initialised numbers.
#[inline]
pub unsafe fn vector(name: &str, array: mpc_srcptr, len: usize, precision: Bits) -> Result<Vector> {
    // SAFETY: as required above.
    unsafe { array.vector(name, 0, len, precision) }
}

/// # Safety
/// `tau` is null or holds genus² initialised numbers.
#[inline(always)]
pub unsafe fn tau(
    tau: mpc_srcptr,
    genus: usize,
    spread: Option<&Spread>,
    precision: Bits,
) -> Result<Symmetric> {
    // SAFETY: as required above.
    unsafe { tau.matrix(0, genus, spread, precision) }
}

/// # Safety
/// `array` is null, which stands for zeros, or holds `len` initialised numbers.
pub unsafe fn radii(name: &str, array: mpfr_srcptr, len: usize) -> Result<Vec<Upper>> {
    if array.is_null() {
        return Ok(vec![Upper::ZERO; len]);
    }
    // SAFETY: j < len, and the view ends with the copy.
    let read = |j: usize| match unsafe { Dyadic::from_raw(&*array.add(j)) } {
        Some(radius) if !radius.negative => {
            Ok(Ball::from_dyadics([radius, Dyadic::default()], Bits(50)).abs_upper())
        }
        _ => Err(Error::Argument(format!("{name}[{j}] is negative, NaN or infinite"))),
    };
    (0..len).map(read).collect()
}
