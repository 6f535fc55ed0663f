//! Elliptic integrals, Jacobi's elliptic functions and the inverse maps.

use super::doubles::{DoubleOutputs, Pair};
use super::list::Extent;
use super::options::certheta_options;
use super::outputs::MpcOutputs;
use super::points::{Pointwise, deliver_points};
use super::{mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::{Ball, Bits};
use crate::elliptic::{Function, Number, agm, complete};
use crate::error::{Error, Result};
use crate::theta::Estimate;
use std::ffi::c_int;

/// The values for certheta_elliptic(), each with its arguments. The parameter is m = k^2, and all roots and logarithms
/// are principal. docs/elliptic.md describes them in full.
#[repr(C)]
pub enum certheta_elliptic_function {
    /// (a, b): the arithmetic-geometric mean a M(b/a). M is cut along the negative axis, and continuous from above.
    CERTHETA_ELLIPTIC_AGM = 0,
    /// (m): the complete integral K. On the cut m > 1 it is continuous from below, as are the next two.
    CERTHETA_ELLIPTIC_K = 1,
    /// (m): the complete integral E.
    CERTHETA_ELLIPTIC_E = 2,
    /// (n, m): the complete integral Pi, of 1/((1 - n sin^2 t) sqrt(1 - m sin^2 t)). For n > 1 it is Cauchy's principal value.
    CERTHETA_ELLIPTIC_PI = 3,
    /// (phi, m): the incomplete integral F. It gains 2K with each pi in Re phi, and takes a negative 1 - m sin^2 phi from
    /// above. The next two do likewise.
    CERTHETA_ELLIPTIC_F = 4,
    /// (phi, m): the incomplete integral E.
    CERTHETA_ELLIPTIC_E_INCOMPLETE = 5,
    /// (n, phi, m): the incomplete integral Pi. Where 1 - n sin^2 phi < 0 it is Cauchy's principal value.
    CERTHETA_ELLIPTIC_PI_INCOMPLETE = 6,
    /// (x, y, z): Carlson's R_F. A negative x, y or z is approached from above, here and in the next four.
    CERTHETA_ELLIPTIC_RF = 7,
    /// (x, y): Carlson's R_C. But for y < 0 it is Cauchy's principal value, unless x = y.
    CERTHETA_ELLIPTIC_RC = 8,
    /// (x, y, z): Carlson's R_D.
    CERTHETA_ELLIPTIC_RD = 9,
    /// (x, y, z): Carlson's R_G.
    CERTHETA_ELLIPTIC_RG = 10,
    /// (x, y, z, p): Carlson's R_J. For p < 0 it is Cauchy's principal value, unless p is x, y or z. Arguments that lie in no
    /// half plane and span over about 1000 orders of ten give CERTHETA_ERR_UNSUPPORTED.
    CERTHETA_ELLIPTIC_RJ = 11,
    /// (j): the tau whose invariant is j, with -1/2 <= Re tau < 1/2 and |tau| >= 1, and with Re tau <= 0 if |tau| = 1.
    CERTHETA_ELLIPTIC_TAU_FROM_J = 12,
    /// (u, m): Jacobi's sn, cn and dn, as three outputs. For numbers from a source, M is at least 0.7. In doubles, real u
    /// with one real m are far faster than other points.
    CERTHETA_ELLIPTIC_SN_CN_DN = 13,
    /// (u, m): Jacobi's amplitude, the phi with sine sn and cosine cn for which Re(phi - pi u/2K) is in (-pi, pi]. For a real
    /// m >= 1, Re phi itself is.
    CERTHETA_ELLIPTIC_AMPLITUDE = 14,
    /// (m): the nome q = exp(-pi K'/K). On the cut m > 1 it is continuous from below. At m = 1 it is 1.
    CERTHETA_ELLIPTIC_NOME = 15,
    /// (q): the parameter m = (theta_2/theta_3)^4, for |q| < 1.
    CERTHETA_ELLIPTIC_M_FROM_NOME = 16,
    /// (m): tau = i K'/K, at which CERTHETA_MODULAR_LAMBDA is m. It is continuous from above on the cut m < 0, and from
    /// below on m > 1. At m = 1 it is 0.
    CERTHETA_ELLIPTIC_TAU_FROM_M = 17,
}

impl Pointwise for Function {
    fn names(&self) -> &[&'static str] {
        Function::names(*self)
    }

    fn output_count(&self) -> usize {
        Function::output_count(*self)
    }

    #[inline]
    fn of_real_doubles(&self, arguments: &[f64]) -> Option<Ball> {
        match (self, arguments) {
            (Self::Agm, &[a, b]) => agm::of_doubles(a, b),
            (Self::K, &[m]) => complete::k_of_double(m),
            _ => None,
        }
    }

    #[inline]
    fn enclose(&self, _: usize, arguments: &[Number], precision: Bits, _: Extent) -> Result<Estimate> {
        Function::enclose(*self, arguments, precision)
    }
}

fn select(function: c_int) -> Result<Function> {
    let unknown = || Error::Argument(format!("the selector is {function}, which is no CERTHETA_ELLIPTIC"));
    Function::ALL.get(function as usize).copied().ok_or_else(unknown)
}

/// One CERTHETA_ELLIPTIC function at `count` points.
///
/// `arguments` holds the arguments of point 0, then those of point 1, and so on; likewise the outputs. M is the modulus of
/// the value. Real arguments with a real value give an imaginary part of exactly 0. A pole is CERTHETA_ERR_DOMAIN. If one
/// point fails, all outputs are NaN, and the message names that point.
///
/// Radii come from certheta_options_set_input_radii(), and a ball that crosses a cut gives a result that holds both sides.
/// The method and the squares option are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_elliptic(
    out: mpc_ptr,
    rad: mpfr_ptr,
    function: c_int,
    arguments: mpc_srcptr,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let options = certheta_options::or_default(options);
        let outputs = |len| MpcOutputs::new(out, rad, len, options);
        deliver_points(select(function), (arguments, count), options, outputs, |points| points.run())
    }
}

/// certheta_elliptic() on doubles. Each complex number is a pair, real part first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_elliptic_d(
    out: *mut f64,
    rad: *mut f64,
    function: c_int,
    arguments: *const f64,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let (options, arguments) = (certheta_options::or_default(options), arguments.cast::<Pair>());
        let outputs = |len| DoubleOutputs::new(out, rad, len);
        deliver_points(select(function), (arguments, count), options, outputs, |points| points.run_in_lanes())
    }
}
