//! The options handle.

use super::inputs::Numbers;
use super::source::{Pending, Source, certheta_source};
use super::status::report;
use super::{inputs, mpc_rnd_t, mpc_srcptr, mpfr_srcptr};
use crate::ball::{Ball, Bits, Rounding, Upper};
use crate::error::{Error, Result};
use crate::theta::limits::{self, EXPONENT_RANGE, MAX_GENUS, MAX_PRECISION, WIDEST_RANGE};
use crate::theta::{Accuracy, Method, Spread};
use std::ffi::{c_int, c_long, c_void};
use std::ops::RangeInclusive;

/// The values for certheta_options_set_method().
#[repr(C)]
pub enum certheta_method {
    /// The fastest method for the input. This is the default.
    CERTHETA_METHOD_AUTO = 0,
    /// Summation over an ellipsoid.
    CERTHETA_METHOD_SERIES = 1,
    /// The duplication formulas, in quasi-linear time.
    CERTHETA_METHOD_DUPLICATION = 2,
    /// Newton's iteration on Borchardt means, in quasi-linear time. Next to the cusp it sums the series instead:
    /// docs/newton.md says exactly where.
    CERTHETA_METHOD_NEWTON = 3,
}

/// The values for certheta_options_set_accuracy(). Each promises rad <= 2^(2-p) M for an output of p bits.
#[repr(C)]
pub enum certheta_accuracy {
    /// M is the largest |theta| over all characteristics, or what the function states.
    CERTHETA_ACCURACY_DEFAULT = 0,
    /// M is the modulus of the value itself.
    CERTHETA_ACCURACY_RELATIVE = 1,
}

/// Receives an estimate of the fraction done, between 0 and 1. It returns 0 to go on, and anything else to
/// cancel. It must return: no longjmp or exception may leave it. A child that it forks has none of the call's other
/// threads, so unless the options allow only one, that child must exec or exit instead of returning.
pub type certheta_progress = Option<unsafe extern "C" fn(fraction: f64, data: *mut c_void) -> c_int>;

/// Settings for a call. NULL stands for the defaults everywhere. Calls only read them, so threads may share them.
pub struct certheta_options {
    pub(super) method: Method,
    pub(super) accuracy: Accuracy,
    pub(super) budget: Option<u64>,
    pub(super) squares: bool,
    pub(super) threads: usize,
    pub(super) memory: usize,
    pub(super) exponents: RangeInclusive<i64>,
    pub(super) spread: Option<Spread>,
    /// Empty for exact inputs.
    pub(super) input_radii: Vec<Upper>,
    pub(super) source: Option<Source>,
    pub(super) ternary: *mut c_int,
    pub(super) progress: (certheta_progress, *mut c_void),
}

impl certheta_options {
    const DEFAULT: Self = Self {
        method: Method::Auto,
        accuracy: Accuracy::Scaled,
        budget: None,
        squares: false,
        threads: 0,
        memory: 0,
        exponents: EXPONENT_RANGE,
        spread: None,
        input_radii: Vec::new(),
        source: None,
        ternary: std::ptr::null_mut(),
        progress: (None, std::ptr::null_mut()),
    };

    /// # Safety
    /// The pointer is null, or came from `certheta_options_new` and is not changed or freed during `'a`.
    #[inline]
    pub(super) unsafe fn or_default<'a>(options: *const Self) -> &'a Self {
        // SAFETY: as required above.
        unsafe { options.as_ref() }.unwrap_or(const { &Self::DEFAULT })
    }

    /// A list of inputs as balls, for a computation at this working precision.
    ///
    /// # Safety
    /// `array` is null, which stands for zeros, or holds `len` initialised numbers.
    pub(super) unsafe fn balls(
        &self,
        name: &'static str,
        array: mpc_srcptr,
        len: usize,
        working: Bits,
    ) -> Result<Vec<Ball>> {
        let Some(source) = self.source else {
            // SAFETY: as required above.
            return Ok(unsafe { array.vector(name, 0, len, working) }?.into_vec());
        };
        // SAFETY: as required above.
        unsafe { Pending::new(name, array, 0, len) }?.balls(source, working)
    }

    /// The source, which must be set, and [`Self::spread`].
    pub(super) fn source_and_spread(&self, genus: usize) -> Result<(Source, Option<&Spread>)> {
        Ok((self.source.expect("the options hold a source"), self.spread(genus)?))
    }

    /// The input radii, which must have been set for this genus.
    #[inline]
    pub(super) fn spread(&self, genus: usize) -> Result<Option<&Spread>> {
        match &self.spread {
            _ if !self.input_radii.is_empty() => Err(Error::Argument(
                "the options hold a list of input radii, and this function takes those of certheta_options_set_radii()"
                    .into(),
            )),
            Some(spread) if spread.z.len() != genus => {
                Err(Error::Argument(format!("the input radii are for genus {}, not {genus}", spread.z.len())))
            }
            spread => Ok(spread.as_ref()),
        }
    }
}

/// Applies a change, which must leave the options alone if it fails.
///
/// # Safety
/// The pointer is null, or came from `certheta_options_new` and is not in use elsewhere.
unsafe fn update(
    options: *mut certheta_options,
    change: impl FnOnce(&mut certheta_options) -> Result<()>,
) -> c_int {
    // SAFETY: as required above.
    report(inputs::not_null("options", options).and_then(|()| change(unsafe { &mut *options })))
}

fn nonnegative(name: &str, value: c_long) -> Result<u64> {
    u64::try_from(value).map_err(|_| Error::Argument(format!("{name} is {value}, and must not be negative")))
}

/// New options that hold the defaults. Release them with certheta_options_free().
#[unsafe(no_mangle)]
pub extern "C" fn certheta_options_new() -> *mut certheta_options {
    Box::into_raw(Box::new(certheta_options::DEFAULT))
}

/// Releases options. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_free(options: *mut certheta_options) {
    if !options.is_null() {
        // SAFETY: the pointer came from `certheta_options_new`, and the caller gives it up.
        drop(unsafe { Box::from_raw(options) });
    }
}

/// Chooses a CERTHETA_METHOD. One that cannot serve an input gives CERTHETA_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_method(options: *mut certheta_options, method: c_int) -> c_int {
    let methods = [Method::Auto, Method::Series, Method::Duplication, Method::Newton];
    let unknown = || Error::Argument(format!("method is {method}, which is no CERTHETA_METHOD"));
    let method = methods.get(method as usize).ok_or_else(unknown);
    // SAFETY: the caller passes its own options.
    unsafe { update(options, |options| method.map(|&method| options.method = method)) }
}

/// Chooses a CERTHETA_ACCURACY. This, certheta_options_set_absolute() and certheta_options_set_rounding() each
/// replace the choice of the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_accuracy(
    options: *mut certheta_options,
    accuracy: c_int,
) -> c_int {
    let unknown = || Error::Argument(format!("accuracy is {accuracy}, which is no CERTHETA_ACCURACY"));
    let accuracy = [Accuracy::Scaled, Accuracy::Relative].get(accuracy as usize).ok_or_else(unknown);
    // SAFETY: the caller passes its own options.
    unsafe { update(options, |options| accuracy.map(|&accuracy| options.accuracy = accuracy)) }
}

/// Asks for an absolute error of at most 2^-bits. An output too short to hold its value that closely gives
/// CERTHETA_ERR_ACCURACY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_absolute(
    options: *mut certheta_options,
    bits: c_long,
) -> c_int {
    let checked = limits::check("the absolute precision", bits.unsigned_abs(), MAX_PRECISION);
    // SAFETY: the caller passes its own options.
    unsafe { update(options, |options| checked.map(|()| options.accuracy = Accuracy::Absolute(bits))) }
}

/// Asks for each real and imaginary part to be correctly rounded, in an MPC mode such as MPC_RNDNN.
///
/// Unless `ternary` is NULL, each successful call writes one int there for each output, to be read with
/// MPC_INEX_RE and MPC_INEX_IM. Threads must not share options that hold such a pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_rounding(
    options: *mut certheta_options,
    rounding: mpc_rnd_t,
    ternary: *mut c_int,
) -> c_int {
    let change = |options: &mut certheta_options| {
        let modes =
            [Rounding::Nearest, Rounding::TowardZero, Rounding::Up, Rounding::Down, Rounding::AwayFromZero];
        let [Some(&re), Some(&im)] = [rounding & 15, rounding >> 4].map(|mode| modes.get(mode as usize))
        else {
            return Err(Error::Argument(format!("rounding is {rounding}, which is no MPC rounding mode")));
        };
        (options.accuracy, options.ternary) = (Accuracy::Rounded([re, im]), ternary);
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Sets how many bits the library may add to its working precision to separate a value from 0 or from a
/// rounding boundary, before it gives CERTHETA_ERR_ACCURACY. The default is twice the precision, and at least
/// 32768. From genus 6 on, that least value is divided by 4 with each genus, down to 128. The default accuracy
/// never has to tell a value from 0, and a smaller budget does not affect it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_budget(options: *mut certheta_options, bits: c_long) -> c_int {
    let budget = nonnegative("the budget", bits);
    // SAFETY: the caller passes its own options.
    unsafe { update(options, |options| budget.map(|bits| options.budget = Some(bits.min(MAX_PRECISION)))) }
}

/// Gives the inputs radii, so that each output encloses its function over the whole input ball.
///
/// `z_rad` holds g radii and `tau_rad` holds g*g; they are copied. NULL stands for zeros, and two NULLs make the
/// inputs exact again. Calls in any other genus then give CERTHETA_ERR_ARGUMENT. Two mirrored entries of tau
/// may differ by the sum of their radii.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_radii(
    options: *mut certheta_options,
    g: c_int,
    z_rad: mpfr_srcptr,
    tau_rad: mpfr_srcptr,
) -> c_int {
    let change = |options: &mut certheta_options| {
        let genus = inputs::genus(g, MAX_GENUS)?;
        // SAFETY: the caller's arrays have the documented lengths.
        let (z, tau) = unsafe {
            (inputs::radii("z_rad", z_rad, genus)?, inputs::radii("tau_rad", tau_rad, genus * genus)?)
        };
        options.spread = Spread::of_entries(z, &tau);
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Gives radii to the complex inputs of the elliptic functions, the lattices and the curves, so that each output encloses
/// its function over the whole input balls. NULL makes the inputs exact again.
///
/// The `count` radii are copied. There is one for each complex input, in the order of the arguments. A batch takes one for
/// each input of one point, which all points share, or one for each input of every point. Any other count gives
/// CERTHETA_ERR_ARGUMENT, and so do the functions of z and tau, which take certheta_options_set_radii().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_input_radii(
    options: *mut certheta_options,
    count: usize,
    radii: mpfr_srcptr,
) -> c_int {
    let change = |options: &mut certheta_options| {
        let count = if radii.is_null() { 0 } else { count };
        limits::check("the number of radii", count, 1 << 40)?;
        // SAFETY: the caller's array has that length.
        options.input_radii = unsafe { inputs::radii("radii", radii, count) }?;
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Lets inputs be numbers that have no binary form, or ends that if `source` is NULL.
///
/// Each real or imaginary part of a complex input that is NaN then stands for a number that `source` gives. A call asks for
/// more bits of these until its promises hold for the exact numbers, or the budget is spent. It starts with 64 + `bits` more
/// than the outputs have; for fractions, twice the length of their integers is a good choice of `bits`.
///
/// Zeros and symmetries of such numbers are not recognised. A value that is exactly 0 at the rounded point comes back as 0
/// with a radius. certheta_prepare() keeps no source, and refuses NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_source(
    options: *mut certheta_options,
    source: certheta_source,
    data: *mut c_void,
    bits: c_long,
) -> c_int {
    let change = |options: &mut certheta_options| {
        let head_start = 64 + nonnegative("the number of bits", bits)?.min(MAX_PRECISION);
        options.source = source.map(|callback| Source { callback, data, head_start });
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// If `squares` is not 0, the theta functions return theta^2 in place of theta, which can be cheaper.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_squares(
    options: *mut certheta_options,
    squares: c_int,
) -> c_int {
    let change = |options: &mut certheta_options| {
        options.squares = squares != 0;
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Sets the most threads that one call may use. The default, 0, means one for each processor. Only long calls
/// start threads, and the results do not depend on their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_threads(
    options: *mut certheta_options,
    threads: c_int,
) -> c_int {
    let threads = nonnegative("the number of threads", threads.into());
    // SAFETY: the caller passes its own options.
    unsafe { update(options, |options| threads.map(|threads| options.threads = threads as usize)) }
}

/// Sets the most memory that one call may use, in bytes. The default, 0, means the machine's physical memory.
///
/// A call estimates its peak beforehand, and gives CERTHETA_ERR_LIMIT if that is above this limit or above what
/// RLIMIT_AS or RLIMIT_DATA leaves. It uses fewer threads if that makes it fit. An estimate under 4 MB always passes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_memory(options: *mut certheta_options, bytes: usize) -> c_int {
    let change = |options: &mut certheta_options| {
        options.memory = bytes;
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Sets the exponent range of the outputs and their radii. The library cannot see the range of the caller's MPFR, so
/// a caller that has changed it passes mpfr_get_emin() and mpfr_get_emax(). The default is MPFR's: 1 - 2^30 to
/// 2^30 - 1. The range must hold the number 1, and is cut to 1 - 2^31 to 2^31 - 1. Doubles keep their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_exponent_range(
    options: *mut certheta_options,
    emin: c_long,
    emax: c_long,
) -> c_int {
    let change = |options: &mut certheta_options| {
        if !(emin..=emax).contains(&1) {
            return Err(Error::Argument(format!("the exponent range is {emin} to {emax}, and must hold 1")));
        }
        options.exponents = emin.max(*WIDEST_RANGE.start())..=emax.min(*WIDEST_RANGE.end());
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}

/// Sets a progress callback, or removes it if `progress` is NULL. It runs on the caller's thread only: at the
/// start of a call, and then about every 40 ms. If it cancels, the call gives CERTHETA_ERR_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_options_set_progress(
    options: *mut certheta_options,
    progress: certheta_progress,
    data: *mut c_void,
) -> c_int {
    let change = |options: &mut certheta_options| {
        options.progress = (progress, data);
        Ok(())
    };
    // SAFETY: the caller passes its own options.
    unsafe { update(options, change) }
}
