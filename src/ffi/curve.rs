//! A hyperelliptic curve as a handle, and the frame of the calls on it.

use super::call::deliver;
use super::list::{self, Extent, List};
use super::options::certheta_options;
use super::status::report;
use super::{inputs, mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::Bits;
use crate::curves::{Curve, Equation, MAX_DEGREE, Surface};
use crate::error::{Error, Result};
use crate::theta::{Estimate, Goal};
use std::ffi::c_int;

/// The most bits that go into telling two roots of inexact coefficients apart, unless the options say otherwise.
const ISOLATION_BUDGET: u64 = 1 << 13;
/// The least default budget for the other calls. Integration is quadratic, so it is smaller than that of theta functions.
const LEAST_BUDGET: u64 = 1 << 10;

/// A hyperelliptic curve, with one order of its branch points, one symplectic basis and one base point. Threads may share it.
pub struct certheta_curve {
    coefficients: Coefficients,
    pub(super) curve: Curve,
}

struct Coefficients {
    f: List,
    h: List,
}

impl Coefficients {
    fn has_radii(&self) -> bool {
        self.f.has_radii() || self.h.has_radii()
    }

    fn equation(&self, options: &certheta_options, precision: Bits, extent: Extent) -> Result<Equation> {
        let lists = [self.f.at(options, precision, extent)?, self.h.at(options, precision, extent)?];
        let is_real = lists.iter().flatten().all(|number| number.is_real());
        let [f, h] = lists.map(|list| list.into_iter().map(|number| number.ball).collect::<Vec<_>>());
        Ok(Equation::new(&f, &h, is_real, precision))
    }
}

/// One attempt at the outputs of a call.
pub(super) struct Attempt<'a> {
    pub surface: Surface<'a>,
    pub precision: Bits,
    pub extent: Extent,
    /// The precision of the outputs.
    pub asked: Bits,
}

/// Fills `count(curve)` outputs. `read` copies the call's own inputs and tells whether they have radii, and `enclose` makes
/// one attempt.
///
/// # Safety
/// Every pointer is null or as the header describes.
pub(super) unsafe fn deliver_on_curve<T>(
    outputs: (mpc_ptr, mpfr_ptr),
    (curve, options): (*const certheta_curve, *const certheta_options),
    count: impl FnOnce(&Curve) -> Result<usize>,
    read: impl FnOnce(&Curve, &certheta_options) -> Result<(T, bool)>,
    mut enclose: impl FnMut(&T, &certheta_options, Attempt) -> Result<Estimate>,
) -> c_int {
    // SAFETY: as required above.
    let handle = unsafe { inputs::handle("the curve", curve) };
    let count = handle.clone().and_then(|handle| count(&handle.curve));
    let work = |options: &certheta_options, goal: &Goal| {
        let (certheta_curve { coefficients, curve }, asked) = (handle?, goal.precision());
        // What is kept could often do without the source, and a call must not depend on that.
        if options.source.is_none() && (coefficients.f.needs_source() || coefficients.h.needs_source()) {
            return Err(Error::Argument(
                "the curve was made with a source, and the options hold no source".into(),
            ));
        }
        let (inputs, has_radii) = read(curve, options)?;
        let goal = &Goal { budget: goal.budget.or(Some(LEAST_BUDGET.max(2 * asked.0))), ..*goal };
        list::answer(goal, has_radii || coefficients.has_radii(), |precision, extent| {
            let equation = &|precision: Bits| coefficients.equation(options, precision, extent);
            let surface =
                Surface::new(curve, equation, extent == Extent::Radii, (options.method, precision))?;
            enclose(&inputs, options, Attempt { surface, precision, extent, asked })
        })
    };
    // SAFETY: as required above.
    unsafe { deliver(outputs, count, options, work) }
}

/// Sets `*curve` to y^2 + h(x) y = f(x); after a failure, to NULL. Release it with certheta_curve_free().
///
/// `f` and `h` hold `f_count` and `h_count` coefficients, constant term first, which are copied. `h` may be NULL if `h_count`
/// is 0. With Y = y + h/2 the curve is Y^2 = F, where F = f + h^2/4 has a degree d from 3 to 128, and the genus g is (d - 1)/2
/// rounded down. A repeated root of F gives CERTHETA_ERR_DOMAIN. docs/curves.md describes the functions on a curve in full.
///
/// The curve keeps the input radii of the options, which are for f and then h. A NaN stands for a number that the source of
/// this and of each later call gives, and that source receives the address which the NaN has now.
///
/// In the calls on a curve, CERTHETA_METHOD_SERIES means numerical integration. The other two methods lift from it in
/// quasi-linear time, up to genus 3. The default budget is twice the precision, and at least 1024.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_new(
    curve: *mut *mut certheta_curve,
    f: mpc_srcptr,
    f_count: c_int,
    h: mpc_srcptr,
    h_count: c_int,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths, which are checked before they are read.
    let create = || unsafe {
        inputs::not_null("the place for the curve", curve)?;
        curve.write(std::ptr::null_mut());
        // Leading terms may be 0, or may cancel.
        let f_count = inputs::bounded("the number of coefficients of f", f_count, 0, 8 * MAX_DEGREE)?;
        let h_count = inputs::bounded("the number of coefficients of h", h_count, 0, 4 * MAX_DEGREE)?;
        let options = certheta_options::or_default(options);
        options.supervise(|| {
            let radii = options.input_radii(f_count + h_count, 1)?;
            let (f_radii, h_radii) = radii.split_at(f_count.min(radii.len()));
            let coefficients = Coefficients {
                f: List::new("f", f, (0, f_count), f_radii)?,
                h: List::new("h", h, (0, h_count), h_radii)?,
            };
            let equation = |precision: Bits, with_radii: bool| {
                coefficients.equation(
                    options,
                    precision,
                    if with_radii { Extent::Radii } else { Extent::Centre },
                )
            };
            let found =
                Curve::new(equation, coefficients.has_radii(), options.budget.unwrap_or(ISOLATION_BUDGET))?;
            curve.write(Box::into_raw(Box::new(certheta_curve { coefficients, curve: found })));
            Ok(())
        })
    };
    report(create())
}

/// Releases a curve. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_free(curve: *mut certheta_curve) {
    if !curve.is_null() {
        // SAFETY: the pointer came from `certheta_curve_new`, and the caller gives it up.
        drop(unsafe { Box::from_raw(curve) });
    }
}

/// The genus g, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_genus(curve: *const certheta_curve) -> c_int {
    // SAFETY: the pointer is null or valid.
    unsafe { curve.as_ref() }.map_or(0, |handle| handle.curve.genus() as c_int)
}

/// The degree d of f + h^2/4, which is the number of finite branch points, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_degree(curve: *const certheta_curve) -> c_int {
    // SAFETY: the pointer is null or valid.
    unsafe { curve.as_ref() }.map_or(0, |handle| handle.curve.degree() as c_int)
}

/// The characteristics of the 2g + 2 branch points, with infinity last if d is odd, and then of the Riemann constants.
///
/// `digits` receives 2g + 3 rows of 2g digits a_1...a_g b_1...b_g, each 0 or 1. The image of that point is (tau a + b)/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_characteristics(
    digits: *mut c_int,
    curve: *const certheta_curve,
) -> c_int {
    // SAFETY: the handle is null or valid, and `digits` is null or has the documented length.
    let write = || unsafe {
        let curve = &inputs::handle("the curve", curve)?.curve;
        inputs::not_null("digits", digits)?;
        let rows = (0..2 * curve.genus() + 2)
            .map(|k| curve.characteristic(k))
            .chain([curve.riemann_characteristic()]);
        rows.flatten().enumerate().for_each(|(k, digit)| digits.add(k).write(digit.into()));
        Ok(())
    };
    report(write())
}
