//! The covariants of a binary sextic.

use super::call::deliver;
use super::list::{self, Extent, List};
use super::options::certheta_options;
use super::{mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::forms::genus2::{COVARIANT_COUNT, COVARIANT_GUARD, covariants, within_radii};
use crate::theta::memory;
use std::ffi::c_int;

/// The number of outputs of certheta_covariants().
pub const CERTHETA_COVARIANT_OUTPUTS: c_int = 134;
const _: () = assert!(CERTHETA_COVARIANT_OUTPUTS as usize == COVARIANT_COUNT);

/// The 26 generators of the covariants of the binary sextic f[0] + f[1] x + ... + f[6] x^6, which may be singular.
///
/// They follow each other in FLINT's order and normalisation, which docs/forms.md lists. Each has one coefficient more
/// than its order, constant term first, so there are CERTHETA_COVARIANT_OUTPUTS in all. The orders are
/// 6 0 4 8 2 6 8 12 0 4 6 10 2 4 8 0 6 6 2 4 2 4 0 2 2 0. The covariants of certheta_sextic() are Siegel modular forms.
///
/// An output is a polynomial in the f[j] whose monomials have one degree and one sum of indices. M is the modulus of the
/// largest monomial of that kind, or of the output if that is larger. Radii come from certheta_options_set_input_radii().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_covariants(
    out: mpc_ptr,
    rad: mpfr_ptr,
    f: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        deliver((out, rad), Ok(COVARIANT_COUNT), options, |options, goal| {
            let radii = options.input_radii(7, 1)?;
            let sextic = List::new("f", f, (0, 7), radii)?;
            list::answer(goal, sextic.has_radii(), |precision, extent| {
                // With radii, four sets of covariants are alive at once.
                let sets = if extent == Extent::Radii { 5.0 } else { 2.5 };
                memory::for_balls(sets * COVARIANT_COUNT as f64, precision)?;
                let numbers = sextic.at(options, precision + COVARIANT_GUARD, Extent::Centre)?;
                let f: Vec<_> = numbers.iter().map(|number| number.ball.clone()).collect();
                if extent == Extent::Radii {
                    return Ok(within_radii(covariants, &f, radii, precision));
                }
                let mut estimate = covariants(&f, precision);
                if numbers.iter().all(|number| number.is_real()) {
                    estimate.vanishing = vec![[false, true]; COVARIANT_COUNT];
                }
                Ok(estimate)
            })
        })
    }
}
