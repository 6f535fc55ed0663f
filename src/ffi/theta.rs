//! Theta values and their derivatives at one point.

use super::call::deliver;
use super::inputs::{Numbers, Vector};
use super::options::certheta_options;
use super::source::{Approximation, PendingPoint};
use super::{inputs, mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::Monomials;
use crate::error::{Error, Result};
use crate::siegel::{Characteristic, Selection};
use crate::theta::limits::{self, MAX_GENUS, MAX_GENUS_FOR_ALL, MAX_JET_PAIRS, MAX_ORDER};
use crate::theta::{self, Answer, Goal, Input, Query, RealCharacteristic, Tau, memory};
use std::ffi::{c_int, c_long};

/// The caller's point, not yet read.
#[derive(Clone, Copy)]
pub(super) struct RawPoint {
    pub g: c_int,
    pub z: mpc_srcptr,
    pub tau: mpc_srcptr,
}

impl RawPoint {
    /// Like [`deliver`], for work on this point. `count` is an error unless the genus is valid.
    ///
    /// # Safety
    /// As for [`deliver`]; also `z` is null or holds g numbers, and `tau` is null or holds g².
    #[inline]
    pub unsafe fn deliver(
        self,
        outputs: (mpc_ptr, mpfr_ptr),
        count: Result<usize>,
        options: *const certheta_options,
        work: impl Fn(&Input, &certheta_options, &Goal) -> Result<Answer>,
    ) -> c_int {
        let genus = self.g as usize;
        // SAFETY: as required above, and the closure runs only if `count` is no error.
        unsafe {
            deliver(outputs, count, options, |options, goal| {
                let spread = options.spread(genus)?;
                if options.source.is_some() {
                    return self.answer_from_source(options, goal, &work);
                }
                let tau = &Tau::new(inputs::tau(self.tau, genus, spread, goal.precision())?);
                let z = &mut Vector::new();
                self.z.append(z, "z", 0..genus, goal.precision())?;
                work(&Input::new(z, tau, spread), options, goal)
            })
        }
    }

    /// `work` at the exact point that the source of the options completes.
    ///
    /// # Safety
    /// The genus is valid, `z` is null or holds g numbers, and `tau` is null or holds g².
    #[cold]
    pub unsafe fn answer_from_source(
        self,
        options: &certheta_options,
        goal: &Goal,
        work: &dyn Fn(&Input, &certheta_options, &Goal) -> Result<Answer>,
    ) -> Result<Answer> {
        let genus = self.g as usize;
        // SAFETY: as required above.
        let point = unsafe {
            PendingPoint::new(options.source_and_spread(genus)?, genus, (self.z, 0), Some((self.tau, 0)))
        }?;
        let attempt = |bits| {
            let Approximation { z, tau, spread } = point.at(bits)?;
            work(&Input::new(&z, &tau.expect("τ is not prepared"), spread.as_ref()), options, goal)
        };
        point.refine(goal, attempt, |answer| answer.shortfall.is_some())
    }
}

impl certheta_options {
    #[inline]
    pub(super) fn query(&self, selection: Selection) -> Query<'static> {
        Query { squares: self.squares, ..Query::values(selection, self.method) }
    }
}

/// The characteristic with this index, for a valid genus.
#[inline]
fn one(genus: usize, index: c_long) -> Result<Selection> {
    let last = (u64::MAX >> (64 - 2 * genus)).min(c_long::MAX as u64) as c_long;
    if !(0..=last).contains(&index) {
        return Err(Error::Argument(format!(
            "the characteristic is {index}, and must be from 0 to {last} in genus {genus}"
        )));
    }
    Ok(Selection::One(Characteristic::from_index(genus, index as usize)))
}

/// The same, or all of them.
#[inline]
pub(super) fn selection(genus: usize, index: c_long) -> Result<Selection> {
    match index {
        CERTHETA_ALL => limits::check("the genus", genus, MAX_GENUS_FOR_ALL).map(|()| Selection::All),
        _ => one(genus, index),
    }
}

/// As the characteristic of a batch or of a function: all 4^g of them.
pub const CERTHETA_ALL: c_long = -1;

/// All 4^g values theta_{a,b}(z, tau), for g from 1 to 10.
///
/// Output k has the binary digits a_1...a_g b_1...b_g, most significant first. `z` holds g entries, or is NULL
/// for 0. `tau` holds g*g entries, row by row: any symmetric matrix whose imaginary part is positive definite.
/// Mirrored entries may differ by 1e-3 of the largest entry, and their mean then counts.
/// Values that vanish by parity at z = 0 are exactly 0, with radius 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_all(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    let count = inputs::genus(g, MAX_GENUS_FOR_ALL).map(|genus| 1 << (2 * genus));
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        RawPoint { g, z, tau }.deliver((theta, rad), count, options, |input, options, goal| {
            theta::values(input, &options.query(Selection::All), goal)
        })
    }
}

/// Output number `characteristic` of certheta_all() alone, for g from 1 to 32.
///
/// Above genus 12 the series is the only method. A call whose sum would take more than about ten minutes then gives
/// CERTHETA_ERR_LIMIT at once, with the estimate. Choosing CERTHETA_METHOD_SERIES allows ten hours. In genus 32, the numbers
/// with a_1 = 1 do not fit a `long`, and certheta_rational() serves those.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_one(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    characteristic: c_long,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        RawPoint { g, z, tau }.deliver(
            (theta, rad),
            inputs::genus(g, MAX_GENUS).map(|_| 1),
            options,
            |input, options, goal| {
                theta::values(input, &options.query(one(input.z.len(), characteristic)?), goal)
            },
        )
    }
}

/// The theta function with the rational characteristic (a, b)/denominator, for g from 1 to 32.
///
/// It is the sum over n in Z^g + a/denominator of exp(pi i n.tau.n + 2 pi i n.(z + b/denominator)), where `a` and
/// `b` hold g integers each. In the accuracy promise, M is the largest modulus over the characteristics that
/// differ from this one by halves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_rational(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    a: *const c_long,
    b: *const c_long,
    denominator: c_long,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        RawPoint { g, z, tau }.deliver(
            (theta, rad),
            inputs::genus(g, MAX_GENUS).map(|_| 1),
            options,
            |input, options, goal| {
                let read = |name, array| {
                    inputs::not_null(name, array)
                        .map(|()| std::slice::from_raw_parts(array, input.z.len()).to_vec())
                };
                if denominator < 1 {
                    return Err(Error::Argument(format!(
                        "the denominator is {denominator}, and must be positive"
                    )));
                }
                let real =
                    Some(&RealCharacteristic::of_fractions(&read("a", a)?, &read("b", b)?, denominator));
                theta::values(input, &Query { real, ..options.query(one(input.z.len(), 0)?) }, goal)
            },
        )
    }
}

/// The Taylor coefficients in z of all 4^g theta functions, up to a total order.
///
/// Characteristic k has n = C(g + order, g) coefficients, at out[k*n + j]. They are ordered by total order, then
/// as (2,0), (1,1), (0,2). The coefficient of (k_1, ..., k_g) is the derivative over k_1!...k_g!. In the accuracy
/// promise, M is the largest coefficient up to the same total order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_jet(
    out: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    order: c_int,
    options: *const certheta_options,
) -> c_int {
    if order == 0 {
        // SAFETY: a jet of order 0 has the arguments of the values.
        return unsafe { certheta_all(out, rad, g, z, tau, options) };
    }
    let count = inputs::genus(g, MAX_GENUS_FOR_ALL).and_then(|genus| {
        let order = inputs::bounded("the order", order, 0, MAX_ORDER)?;
        limits::check("C(2g + order, order)", Monomials::count_of(2 * genus, order), MAX_JET_PAIRS)?;
        Ok(Monomials::count_of(genus, order) << (2 * genus))
    });
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        RawPoint { g, z, tau }.deliver((out, rad), count, options, |input, options, goal| {
            memory::for_jets(input.z.len(), order as usize, 1 << (2 * g), goal.precision())?;
            let monomials = &Monomials::new(input.z.len(), order as usize);
            theta::values(input, &Query { monomials, ..options.query(Selection::All) }, goal)
        })
    }
}

/// The first derivatives in tau of all 4^g theta functions.
///
/// Characteristic k has n = g(g + 1)/2 of them, at out[k*n + j], for tau_11, tau_12, ..., tau_1g, tau_22, and so
/// on. An entry and its mirror image move together. In the accuracy promise, M is that of a jet of order 2 (with
/// squares, times the largest |theta|).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_tau_derivatives(
    out: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    let count = inputs::genus(g, MAX_GENUS_FOR_ALL).map(|genus| (genus * (genus + 1) / 2) << (2 * genus));
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        RawPoint { g, z, tau }.deliver((out, rad), count, options, |input, options, goal| {
            theta::tau_derivatives(input, options.method, options.squares, goal)
        })
    }
}
