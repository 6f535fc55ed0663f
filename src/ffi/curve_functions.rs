//! What a curve gives: branch points, periods, the Abel–Jacobi map and its inverse, and invariants.

use super::curve::{Attempt, certheta_curve, deliver_on_curve};
use super::list::{Extent, List};
use super::options::certheta_options;
use super::reduce::{spoil_matrix, write_matrix};
use super::{mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::Bits;
use crate::curves::{Curve, Divisor, Inversion, Point, Surface};
use crate::error::{Error, Result};
use crate::forms::genus2::COVARIANT_COUNT;
use crate::siegel::symplectic_matrix;
use crate::theta::{Estimate, limits};
use std::ffi::{c_int, c_long};

/// [`deliver_on_curve`] for a function of the curve alone.
///
/// # Safety
/// Every pointer is null or as the header describes.
unsafe fn deliver_property(
    outputs: (mpc_ptr, mpfr_ptr),
    call: (*const certheta_curve, *const certheta_options),
    count: impl FnOnce(&Curve) -> Result<usize>,
    property: impl Fn(&Surface, Bits) -> Result<Estimate>,
) -> c_int {
    // SAFETY: as required above.
    unsafe {
        deliver_on_curve(
            outputs,
            call,
            count,
            |_, _| Ok(((), false)),
            |_, _, at| property(&at.surface, at.precision),
        )
    }
}

fn in_genus_2(curve: &Curve, count: usize) -> Result<usize> {
    match curve.genus() {
        2 => Ok(count),
        genus => Err(Error::Argument(format!("the curve has genus {genus}, and must have genus 2"))),
    }
}

/// The d finite branch points, by their real and then their imaginary parts. M is the modulus of each. On a real curve, the
/// real ones have an imaginary part of exactly 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_branch_points(
    out: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| Ok(curve.degree());
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver_property((out, rad), (curve, options), count, |surface, bits| surface.branch_points(bits))
    }
}

/// The big period matrix (A B), with g rows of 2g entries. Row j holds the integrals of x^j dx/Y over the symplectic basis,
/// for j from 0. M is the largest entry of the same row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_periods(
    out: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| Ok(2 * curve.genus().pow(2));
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver_property((out, rad), (curve, options), count, |surface, bits| surface.period_matrix(bits))
    }
}

/// The g*g entries of tau = A^-1 B. M is the largest of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_tau(
    out: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| Ok(curve.genus().pow(2));
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver_property((out, rad), (curve, options), count, |surface, bits| surface.riemann_matrix(bits))
    }
}

/// certheta_reduce() of the curve's tau, in any genus. On a wall of the domain, the matrix may change with the precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_reduced_tau(
    out: mpc_ptr,
    rad: mpfr_ptr,
    matrix: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let (mut steps, mut genus) = (Vec::new(), None);
    let count = |curve: &Curve| Ok(genus.insert(curve.genus()).pow(2));
    let enclose =
        |_: &(), options: &certheta_options, Attempt { surface, precision, extent, .. }: Attempt| {
            let estimate = surface.reduced_matrix(&mut steps, extent == Extent::Centre, precision)?;
            // SAFETY: `matrix` is null or has the documented length.
            unsafe { write_matrix(matrix, &symplectic_matrix(surface.genus(), &steps), options) }
                .map(|()| estimate)
        };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let status = deliver_on_curve((out, rad), (curve, options), count, |_, _| Ok(((), false)), enclose);
        spoil_matrix(matrix, genus.map_or(1, |genus| 4 * genus * genus), status)
    }
}

/// The image of a divisor: A^-1 times the integrals of the x^j dx/Y from the base point, as g entries. The base point is
/// infinity if d is odd, and else the first branch point. M is the largest entry, and at least 1.
///
/// `points` holds the x and the y of `count` points, and `multiplicities` one integer for each, or is NULL for ones. A y may be
/// rough: the point meant is the one over x whose y is nearer. If both are as near, the call fails, unless Y is 0 and x is next
/// to a branch point: then it takes one of them. Input radii are for the x and y of one point, or of all.
///
/// Unless it is NULL, `special` holds d + 2 more multiplicities: of the finite branch points, of the point at infinity where
/// Y/x^(g+1) tends to the principal square root of the leading coefficient of F, and of the other point at infinity. If d is
/// odd, those two are the base point.
///
/// The image is defined up to a period. The one returned is the same at every precision, and adds up over the points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_abel_jacobi(
    z: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    points: mpc_srcptr,
    multiplicities: *const c_long,
    count: usize,
    special: *const c_long,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    let read = |curve: &Curve, options: &certheta_options| unsafe {
        limits::check("the number of points", count, 1 << 30)?;
        let radii: Vec<_> = options.input_radii(2, count)?.iter().copied().cycle().take(2 * count).collect();
        let points = List::new("points", points, (0, 2 * count), &radii)?;
        let copy = |array: *const c_long, len| {
            (!array.is_null()).then(|| std::slice::from_raw_parts(array, len).to_vec())
        };
        let has_radii = points.has_radii();
        Ok(((points, copy(multiplicities, count), copy(special, curve.degree() + 2)), has_radii))
    };
    type Inputs = (List, Option<Vec<c_long>>, Option<Vec<c_long>>);
    let enclose = |(points, times, special): &Inputs, options: &certheta_options, at: Attempt| {
        let numbers = points.at(options, at.surface.precision_of_inputs(at.precision), at.extent)?;
        let point = |j: usize| Point { x: numbers[2 * j].ball.clone(), y: numbers[2 * j + 1].ball.clone() };
        let points = (0..count).map(|j| (point(j), times.as_ref().map_or(1, |times| times[j]))).collect();
        at.surface
            .abel_jacobi(&Divisor { points, special: special.clone().unwrap_or_default() }, at.precision)
    };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { deliver_on_curve((z, rad), (curve, options), |curve| Ok(curve.genus()), read, enclose) }
}

/// The g points whose images add up to `z`, modulo periods. `points` receives the x and the y of each, in the order of x.
///
/// If z is the image of a special divisor, so that the points are not unique, or of one with a point at infinity, the status is
/// CERTHETA_ERR_DOMAIN. So it is for a z that the budget cannot tell from those.
///
/// With r the distance from x to its second nearest branch point, M is the larger of |x| and r for x. For y it is the larger of
/// |y| and of the |Y| that x would have if its nearest branch point were at the distance r too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_jacobi_inverse(
    points: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    z: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    let read = |curve: &Curve, options: &certheta_options| {
        // SAFETY: `z` is null or holds g numbers.
        let z = unsafe { List::new("z", z, (0, curve.genus()), options.input_radii(curve.genus(), 1)?) }?;
        let has_radii = z.has_radii();
        Ok((z, has_radii))
    };
    let mut state = Inversion::default();
    let enclose = |z: &List, options: &certheta_options, at: Attempt| {
        let z = z.at(options, at.surface.precision_of_inputs(at.precision), at.extent)?;
        let z: Vec<_> = z.into_iter().map(|number| number.ball).collect();
        at.surface.jacobi_inverse((&mut state, &z), options.budget.map(Bits), [at.asked, at.precision])
    };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { deliver_on_curve((points, rad), (curve, options), |curve| Ok(2 * curve.genus()), read, enclose) }
}

/// The g entries of the vector k of Riemann constants: theta_{0,0}(z + k, tau) = 0 just when z is the image of g - 1 points.
/// M is the largest entry, and at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_riemann_constants(
    k: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| Ok(curve.genus());
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver_property((k, rad), (curve, options), count, |surface, bits| surface.riemann_constants(bits))
    }
}

/// The Igusa-Clebsch invariants I2, I4, I6 and I10 of F, for a curve of genus 2. I10 is the discriminant of F as a sextic. M is
/// as for certheta_covariants().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_igusa_clebsch(
    out: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| in_genus_2(curve, 4);
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver_property((out, rad), (curve, options), count, |surface, bits| surface.igusa_clebsch(bits))
    }
}

/// certheta_covariants() of F, for a curve of genus 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_curve_covariants(
    out: mpc_ptr,
    rad: mpfr_ptr,
    curve: *const certheta_curve,
    options: *const certheta_options,
) -> c_int {
    let count = |curve: &Curve| in_genus_2(curve, COVARIANT_COUNT);
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { deliver_property((out, rad), (curve, options), count, |surface, bits| surface.covariants(bits)) }
}
