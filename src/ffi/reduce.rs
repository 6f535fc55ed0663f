//! Reduction under the symplectic group.

use super::options::certheta_options;
use super::outputs::write_float;
use super::status::certheta_status::{CERTHETA_ERR_ACCURACY, CERTHETA_OK};
use super::theta::RawPoint;
use super::{inputs, mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::{Ball, Rounding};
use crate::error::{Error, Result};
use crate::theta::limits::MAX_GENUS_FOR_COLUMNS;
use crate::theta::reduced_point;
use gmp_mpfr_sys::mpfr;
use rug::Integer;
use std::ffi::c_int;

/// Reduces tau under Sp(2g, Z), for g from 1 to 12.
///
/// `reduced` receives the g*g entries of (A tau + B)(C tau + D)^-1, and M in the accuracy promise is the largest
/// of them. Unless it is NULL, `matrix` receives the 2g*2g integers of (A B; C D), row by row and exactly; one
/// that is too long for its output gives CERTHETA_ERR_RANGE.
///
/// In genus 1 and 2 the point lies in the Siegel fundamental domain. Beyond, |Re tau_jk| <= 1/2, |tau_jj| >= 1,
/// and Im tau is LLL-reduced with delta = 0.99. These inequalities hold to the precision of the outputs. A tau
/// that satisfies them is returned as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_reduce(
    reduced: mpc_ptr,
    rad: mpfr_ptr,
    matrix: mpfr_ptr,
    g: c_int,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    let count = inputs::genus(g, MAX_GENUS_FOR_COLUMNS).map(|genus| genus * genus);
    let integers = count.as_ref().map_or(1, |count| 4 * count);
    // SAFETY: the caller's arrays have the documented lengths, and the closure runs only if g is valid.
    unsafe {
        let point = RawPoint { g, z: std::ptr::null(), tau };
        let status = point.deliver((reduced, rad), count, options, |input, options, goal| {
            let (rows, answer) = reduced_point(&input.tau.entries, input.spread, goal)?;
            write_matrix(matrix, &rows, options).map(|()| answer)
        });
        spoil_matrix(matrix, integers, status)
    }
}

/// # Safety
/// `matrix` is null, or holds an initialised number for each integer.
pub(super) unsafe fn write_matrix(
    matrix: mpfr_ptr,
    rows: &[Vec<Integer>],
    options: &certheta_options,
) -> Result<()> {
    for (k, entry) in rows.iter().flatten().enumerate().filter(|_| !matrix.is_null()) {
        let entry = &Ball::from_integer(entry);
        // SAFETY: as required above.
        let written = unsafe { write_float(matrix.add(k), entry, 0, Rounding::Nearest, &options.exponents) };
        if !written.is_some_and(|rounded| rounded.error.is_zero()) {
            let bits = rows.iter().flatten().map(Integer::significant_bits).max().unwrap_or(0);
            return Err(Error::Range(format!(
                "the entries of the matrix need {bits} bits, and matrix[{k}] has fewer"
            )));
        }
    }
    Ok(())
}

/// Passes on the status of a call, and makes its matrix NaN if it has failed.
///
/// # Safety
/// `matrix` is null, or holds `count` initialised numbers.
pub(super) unsafe fn spoil_matrix(matrix: mpfr_ptr, count: usize, status: c_int) -> c_int {
    if !matrix.is_null() && status != CERTHETA_OK as c_int && status != CERTHETA_ERR_ACCURACY as c_int {
        // SAFETY: as required above.
        (0..count).for_each(|k| unsafe { mpfr::set_nan(matrix.add(k)) });
    }
    status
}
