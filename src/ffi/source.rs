//! Inputs that have no binary form, which a callback gives to any precision.

use super::inputs::{Numbers, Vector, not_null};
use super::mpfr_ptr;
use crate::ball::{Ball, Bits, Upper};
use crate::error::{Error, Result};
use crate::kernel::dyadic::Dyadic;
use crate::kernel::runtime;
use crate::theta::limits::{self, MAX_PRECISION};
use crate::theta::{Goal, Spread, Tau, read_number, read_tau, refine};
use rug::Float;
use std::ffi::{c_int, c_void};
use std::fmt::Arguments;

/// Gives a real number that has no binary form, such as 1/3 or pi. It sets `x` to within two units in its last place, as
/// mpfr_set_q() or mpfr_const_pi() does, and returns 0, or anything else if it fails.
///
/// `part` is the address of the NaN that stands for the number in the caller's inputs: an mpfr_t, or a double. `x` belongs
/// to the library, so never change its precision, swap it or clear it. The terms of a certheta_map hold here too.
pub type certheta_source =
    Option<unsafe extern "C" fn(x: mpfr_ptr, part: *const c_void, data: *mut c_void) -> c_int>;

#[derive(Clone, Copy)]
pub(super) struct Source {
    pub callback: unsafe extern "C" fn(mpfr_ptr, *const c_void, *mut c_void) -> c_int,
    pub data: *mut c_void,
    /// The bits beyond the precision of the outputs that are asked for first.
    pub head_start: u64,
}

impl Source {
    /// The number, rounded to `bits` bits and as many after the point, and a bound on its error.
    fn get(self, part: *const c_void, name: &str, bits: Bits) -> Result<(Ball, Upper)> {
        let rounded = |precision: Bits| {
            limits::check("the precision for the source", precision.0, 3 * MAX_PRECISION)?;
            precision.make_room(8.0, 0.0)?;
            runtime::checkpoint();
            let mut x = Float::with_val(precision.0 as u32, f64::NAN);
            // SAFETY: the caller vouched for the callback and its data when it set them.
            let status = runtime::outside(|| unsafe { (self.callback)(x.as_raw_mut(), part, self.data) });
            if u64::from(x.prec()) != precision.0 {
                // Its limbs may now come from another allocator.
                std::mem::forget(x);
                return Err(Error::Argument(format!("the source changed the precision of {name}")));
            }
            if status != 0 {
                return Err(Error::Argument(format!("the source failed for {name}, and returned {status}")));
            }
            let ball = read_number(
                [Dyadic::of(&x), Some(Dyadic::default())],
                format_args!("{name}, from the source,"),
                precision,
            )?;
            let error = if ball.is_zero() {
                Upper::ZERO
            } else {
                Upper::power_of_two(ball.size() + 1 - precision.0 as i64)
            };
            Ok((ball, error))
        };
        let first = rounded(bits + 16)?;
        if first.0.size() > 16 { rounded(bits + first.0.size() as u64) } else { Ok(first) }
    }
}

enum Part {
    Exact(Ball),
    /// The address of a NaN. It is never read again, so outputs may overwrite it.
    Pending(usize),
}

/// A copy of some inputs, which can be had at any precision.
pub(super) struct Pending {
    name: &'static str,
    numbers: Vec<[Part; 2]>,
}

impl Pending {
    /// # Safety
    /// The pointer is null, which stands for zeros, or holds `start + len` initialised numbers.
    pub unsafe fn new<N: Numbers>(name: &'static str, array: N, start: usize, len: usize) -> Result<Self> {
        // SAFETY: as required above.
        unsafe { array.make_room(start..start + len) }?;
        let part = |j: usize, part: usize| {
            if array.address().is_null() {
                return Ok(Part::Exact(Ball::ZERO));
            }
            // SAFETY: as required above.
            let number = unsafe { &*array.address().add(start + j) };
            let address = std::ptr::from_ref(number).expose_provenance() + part * size_of::<N::Number>() / 2;
            Ok(N::read_part(number, part, format_args!("{name}[{j}]"))?
                .map_or(Part::Pending(address), Part::Exact))
        };
        Ok(Self { name, numbers: (0..len).map(|j| Ok([part(j, 0)?, part(j, 1)?])).collect::<Result<_>>()? })
    }

    /// The same for real numbers, which `read` gives unless they are NaN.
    ///
    /// # Safety
    /// The pointer is null, which stands for zeros, or holds `len` initialised numbers.
    pub unsafe fn of_reals<T>(
        name: &'static str,
        array: *const T,
        len: usize,
        read: impl Fn(&T, Arguments) -> Result<Option<Ball>>,
    ) -> Result<Self> {
        let part = |j: usize| {
            // SAFETY: as required above.
            let Some(x) = (!array.is_null()).then(|| unsafe { &*array.add(j) }) else {
                return Ok(Part::Exact(Ball::ZERO));
            };
            let address = std::ptr::from_ref(x).expose_provenance();
            Ok(read(x, format_args!("{name}[{j}]"))?.map_or(Part::Pending(address), Part::Exact))
        };
        Ok(Self {
            name,
            numbers: (0..len).map(|j| Ok([part(j)?, Part::Exact(Ball::ZERO)])).collect::<Result<_>>()?,
        })
    }

    /// Fails if a part needs the source.
    pub fn check_exact(&self) -> Result<()> {
        match self.numbers.iter().position(|parts| parts.iter().any(|part| matches!(part, Part::Pending(_))))
        {
            Some(j) => {
                Err(Error::Argument(format!("{}[{j}] is NaN, and the options hold no source", self.name)))
            }
            None => Ok(()),
        }
    }

    /// The numbers, with a disc in the place of each that needs the source.
    pub fn stand_ins(&self) -> Vec<Ball> {
        let number = |parts: &[Part; 2]| match parts {
            [Part::Exact(re), Part::Exact(im)] => re.add_lossless(&im.clone().rotated(1)),
            _ => Ball::around_zero(Upper::ONE),
        };
        self.numbers.iter().map(number).collect()
    }

    /// For each number, whether its real and its imaginary part are given as 0.
    pub fn vanishing_parts(&self) -> impl Iterator<Item = [bool; 2]> {
        let is_zero = |part: &Part| matches!(part, Part::Exact(ball) if ball.is_zero());
        self.numbers.iter().map(move |parts| parts.each_ref().map(is_zero))
    }

    /// Balls around the numbers, for a computation at this precision.
    pub fn balls(&self, source: Source, precision: Bits) -> Result<Vec<Ball>> {
        let (mut balls, errors) = self.rounded(source, precision + source.head_start)?;
        balls.iter_mut().zip(errors).for_each(|(ball, error)| ball.widen(error, Bits::EXACT));
        Ok(balls)
    }

    /// Exact approximations, and bounds on their errors.
    fn rounded(&self, source: Source, bits: Bits) -> Result<(Vec<Ball>, Vec<Upper>)> {
        let number = |(j, parts): (usize, &[Part; 2])| {
            let get = |part: &Part| match *part {
                Part::Exact(ref ball) => Ok((ball.clone(), Upper::ZERO)),
                Part::Pending(address) => source.get(
                    std::ptr::with_exposed_provenance(address),
                    &format!("{}[{j}]", self.name),
                    bits,
                ),
            };
            let ((re, re_error), (im, im_error)) = (get(&parts[0])?, get(&parts[1])?);
            let sum = re.add_lossless(&im.rotated(1));
            Ok((sum.clone().midpoint(), re_error + im_error + sum.radius()))
        };
        self.numbers.iter().enumerate().map(number).collect()
    }
}

/// A point (z, τ) that can be had at any precision.
pub(super) struct PendingPoint<'a> {
    source: Source,
    /// The caller's own radii.
    spread: Option<&'a Spread>,
    z: Pending,
    /// `None` if τ is prepared.
    tau: Option<Pending>,
    /// Whether nothing that the result depends on comes from the source.
    pub is_exact: bool,
}

/// An exact point. If it is only near the true one, its radii cover the difference and the caller's own.
pub(super) struct Approximation {
    pub z: Vector,
    pub tau: Option<Tau>,
    pub spread: Option<Spread>,
}

impl<'a> PendingPoint<'a> {
    /// The z and the τ with these indices, given the source and the caller's own radii.
    ///
    /// # Safety
    /// Each array is null or holds a vector or a matrix at its index.
    pub unsafe fn new<N: Numbers>(
        (source, spread): (Source, Option<&'a Spread>),
        genus: usize,
        (z, j): (N, usize),
        tau: Option<(N, usize)>,
    ) -> Result<Self> {
        tau.map_or(Ok(()), |(tau, _)| not_null("tau", tau.address()))?;
        // SAFETY: as required above.
        let (tau, z) = unsafe {
            let tau = tau.map(|(tau, k)| Pending::new("tau", tau, k * genus * genus, genus * genus));
            (tau.transpose()?, Pending::new("z", z, j * genus, genus)?)
        };
        let is_exact = tau.iter().chain([&z]).all(|numbers| numbers.check_exact().is_ok());
        Ok(Self { source, spread, z, tau, is_exact })
    }

    /// The point for a computation at this precision.
    pub fn at(&self, precision: Bits) -> Result<Approximation> {
        let bits = precision + self.source.head_start;
        let (z, z_errors) = self.z.rounded(self.source, bits)?;
        let (genus, tau) =
            (z.len(), self.tau.as_ref().map(|tau| tau.rounded(self.source, bits)).transpose()?);
        let no_errors = vec![Upper::ZERO; genus * genus];
        let rounding = Spread::of_entries(z_errors, tau.as_ref().map_or(&no_errors, |tau| &tau.1));
        let spread = match self.spread {
            Some(given) => Some(rounding.map_or(given.clone(), |rounding| given.plus(&rounding))),
            None => rounding.map(|rounding| Spread { is_rounding: true, ..rounding }),
        };
        let symmetric = |(entries, _): &(Vec<Ball>, _)| {
            let at = |j: usize, k: usize| &entries[j * genus + k];
            read_tau(
                genus,
                |j, k, ball| {
                    ball.clone_from(at(j, k));
                    Ok(())
                },
                |j, k| !at(j, k).equals(at(k, j)),
                spread.as_ref(),
                bits,
            )
        };
        Ok(Approximation { z: z.into(), tau: tau.as_ref().map(symmetric).transpose()?.map(Tau::new), spread })
    }

    /// [`refine`], unless more bits of this point cannot help.
    pub fn refine<T>(
        &self,
        goal: &Goal,
        mut attempt: impl FnMut(Bits) -> Result<T>,
        falls_short: impl Fn(&T) -> bool,
    ) -> Result<T> {
        if self.spread.is_some() || self.is_exact {
            return attempt(goal.precision());
        }
        refine(goal, attempt, falls_short)
    }
}
