//! Modular forms and elliptic functions.

use super::call::deliver;
use super::inputs::Numbers;
use super::options::certheta_options;
use super::theta::RawPoint;
use super::{inputs, mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::error::{Error, Result};
use crate::forms::genus1::{self, MAX_WEIGHT, Modular, Weierstrass};
use crate::forms::genus2::{self, Siegel};
use crate::forms::{Jacobi, Request};
use crate::siegel::Selection;
use crate::theta::{Answer, Goal, Input, Query};
use std::ffi::c_int;
use std::ptr::null;

/// The values for certheta_modular(). Here q = exp(2 pi i tau).
#[repr(C)]
pub enum certheta_modular_form {
    /// Dedekind's eta = exp(pi i tau/12) (1 - q)(1 - q^2)...
    CERTHETA_MODULAR_ETA = 0,
    /// j = 1/q + 744 + ..., so that j(i) = 1728.
    CERTHETA_MODULAR_J = 1,
    /// lambda = (theta_2/theta_3)^4.
    CERTHETA_MODULAR_LAMBDA = 2,
    /// Delta = eta^24 = q - 24 q^2 + ...
    CERTHETA_MODULAR_DELTA = 3,
}

/// The values for certheta_weierstrass().
#[repr(C)]
pub enum certheta_weierstrass_function {
    /// p = 1/z^2 + O(z^2).
    CERTHETA_WEIERSTRASS_P = 0,
    /// The derivative of p in z.
    CERTHETA_WEIERSTRASS_P_PRIME = 1,
    /// zeta = 1/z + O(z^3), whose derivative is -p.
    CERTHETA_WEIERSTRASS_ZETA = 2,
    /// sigma = z + O(z^5), whose logarithmic derivative is zeta.
    CERTHETA_WEIERSTRASS_SIGMA = 3,
}

/// The values for certheta_siegel(). Here q1, q2 and q3 are exp(2 pi i x) for x = tau_11, tau_12 and tau_22.
#[repr(C)]
pub enum certheta_siegel_form {
    /// psi_4 = 1 + 240 (q1 + q3) + ...
    CERTHETA_SIEGEL_PSI4 = 0,
    /// psi_6 = 1 - 504 (q1 + q3) + ...
    CERTHETA_SIEGEL_PSI6 = 1,
    /// chi_5 = -1/64 times the product of the ten even theta constants.
    CERTHETA_SIEGEL_CHI5 = 2,
    /// chi_10 = chi_5^2 = (q2 - 2 + 1/q2) q1 q3 + ...
    CERTHETA_SIEGEL_CHI10 = 3,
    /// chi_12 = (q2 + 10 + 1/q2) q1 q3 + ...
    CERTHETA_SIEGEL_CHI12 = 4,
    /// chi_35 = q1^2 q3^2 (q1 - q3)(q2 - 1/q2) + ...
    CERTHETA_SIEGEL_CHI35 = 5,
}

/// The choice that a constant of the named family stands for.
pub(super) fn select<T: Copy>(family: &str, choices: &[T], value: c_int) -> Result<T> {
    let unknown = || Error::Argument(format!("the selector is {value}, which is no {family}"));
    choices.get(value as usize).copied().ok_or_else(unknown)
}

impl RawPoint {
    fn without_z(g: c_int, tau: mpc_srcptr) -> Self {
        Self { g, z: null(), tau }
    }

    /// Fills `count` outputs with a function of this point, in genus 1 or 2.
    ///
    /// # Safety
    /// As for [`RawPoint::deliver`].
    unsafe fn deliver_form(
        self,
        outputs: (mpc_ptr, mpfr_ptr),
        count: usize,
        options: *const certheta_options,
        form: impl Fn(&Request) -> Result<Answer>,
    ) -> c_int {
        // SAFETY: as required above.
        unsafe {
            self.deliver(outputs, Ok(count), options, |input, options, goal| {
                form(&request(input, options, goal))
            })
        }
    }
}

fn request<'a>(input: &Input<'a>, options: &certheta_options, goal: &'a Goal) -> Request<'a> {
    Request { z: input.z, tau: &input.tau.entries, spread: input.spread, method: options.method, goal }
}

/// Jacobi's theta_1(z, q) to theta_4(z, q), as four outputs, for |q| < 1.
///
/// The convention is the classical one, theta_3 = 1 + 2 q cos 2z + ..., and q^(1/4) is the principal value, with the
/// argument of q in (-pi, pi]. `z` may be NULL for 0. M is the largest of the four moduli. Input radii are set for
/// genus 1, and that of tau is taken for q.
///
/// This function and the seven after it ignore the squares option. docs/forms.md describes them in full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_jacobi(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    z: mpc_srcptr,
    q: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver((theta, rad), Ok(4), options, |options, goal| {
            inputs::not_null("q", q)?;
            let query = &Query::values(Selection::All, options.method);
            let jacobi = Jacobi { query, is_nome: true, damping: 0.0 };
            if options.source.is_some() {
                let work =
                    &|input: &Input, options: &_, goal: &Goal| jacobi.answer(&request(input, options, goal));
                return RawPoint { g: 1, z, tau: q }.answer_from_source(options, goal, work);
            }
            let (z, tau) = (&inputs::vector("z", z, 1, goal.precision())?, &q.nome(0, goal.precision())?);
            jacobi.answer(&Request { z, tau, spread: options.spread(1)?, method: options.method, goal })
        })
    }
}

/// One CERTHETA_MODULAR function of tau, for Im tau > 0. M is the modulus of the value, and for j at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_modular(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    form: c_int,
    options: *const certheta_options,
) -> c_int {
    let forms = [Modular::Eta, Modular::J, Modular::Lambda, Modular::Delta];
    let work = |request: &Request| genus1::modular(select("CERTHETA_MODULAR", &forms, form)?, request);
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(1, tau).deliver_form((out, rad), 1, options, work) }
}

/// The Eisenstein series E_weight(tau) with constant term 1, for an even weight from 2 to 2000.
///
/// M is the modulus of the value, and at least 1/w^weight, where w is the shortest length in the lattice Z + tau Z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_eisenstein(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    weight: c_int,
    options: *const certheta_options,
) -> c_int {
    let work = |request: &Request| match inputs::bounded("the weight", weight, 2, MAX_WEIGHT)? {
        weight if weight % 2 == 0 => genus1::eisenstein(weight as u64, request),
        _ => Err(Error::Argument(format!("the weight is {weight}, and must be even"))),
    };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(1, tau).deliver_form((out, rad), 1, options, work) }
}

/// One CERTHETA_WEIERSTRASS function of z, for the lattice Z + tau Z.
///
/// At a point of the lattice, sigma is exactly 0 and the others give CERTHETA_ERR_DOMAIN. M is the modulus of the
/// value, and for zeta, p and p' at least 1/w, 1/w^2 and 1/w^3, where w is the shortest length in the lattice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_weierstrass(
    out: mpc_ptr,
    rad: mpfr_ptr,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    function: c_int,
    options: *const certheta_options,
) -> c_int {
    let functions = [Weierstrass::P, Weierstrass::PPrime, Weierstrass::Zeta, Weierstrass::Sigma];
    let work = |request: &Request| {
        genus1::weierstrass(select("CERTHETA_WEIERSTRASS", &functions, function)?, request)
    };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint { g: 1, z, tau }.deliver_form((out, rad), 1, options, work) }
}

/// One CERTHETA_SIEGEL modular form of the 2 by 2 matrix tau.
///
/// M is the modulus of the value. Except for chi_5 and chi_10, it is at least what the largest monomial of the Fourier
/// series at the reduced point contributes, without its coefficient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_siegel(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    form: c_int,
    options: *const certheta_options,
) -> c_int {
    let forms = [Siegel::Psi4, Siegel::Psi6, Siegel::Chi5, Siegel::Chi10, Siegel::Chi12, Siegel::Chi35];
    let work = |request: &Request| genus2::siegel(select("CERTHETA_SIEGEL", &forms, form)?, request);
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(2, tau).deliver_form((out, rad), 1, options, work) }
}

/// The three absolute Igusa invariants of the curve with the 2 by 2 period matrix tau.
///
/// They are I4 I6'/I10, I2 I4^2/I10 and I4^5/I10^2, in terms of the Igusa-Clebsch invariants and
/// I6' = (I2 I4 - 3 I6)/2. That is 2^-8 psi_4 psi_6/chi_10, 2^-5 psi_4^2 chi_12/chi_10^2 and 2^-14 psi_4^5/chi_10^2.
/// M is the same expression in the M of each form. Where chi_10 vanishes, this function and the next two give
/// CERTHETA_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_igusa(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(2, tau).deliver_form((out, rad), 3, options, genus2::igusa) }
}

/// The three Rosenhain invariants: y^2 = x(x - 1)(x - out[0])(x - out[1])(x - out[2]) has the period matrix tau.
///
/// With t_k for output k of certheta_all() at z = 0, they are the squares of t_0 t_2/(t_1 t_3), t_2 t_12/(t_1 t_15)
/// and t_0 t_12/(t_3 t_15). M is the modulus of each value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_rosenhain(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(2, tau).deliver_form((out, rad), 3, options, genus2::rosenhain) }
}

/// The seven coefficients of the sextic f of tau: y^2 = out[0] + out[1] x + ... + out[6] x^6 has the period matrix tau.
///
/// f is the product of (x d/dz_1 + d/dz_2) theta at z = 0 over the six odd characteristics, divided by 64 pi^6 chi_5.
/// M is the largest coefficient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_sextic(
    out: mpc_ptr,
    rad: mpfr_ptr,
    tau: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { RawPoint::without_z(2, tau).deliver_form((out, rad), 7, options, genus2::sextic) }
}
