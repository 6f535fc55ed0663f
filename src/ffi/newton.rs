//! The certified Newton iteration on a map of the caller's.

use super::call::deliver;
use super::options::certheta_options;
use super::status::report;
use super::{inputs, mpc_ptr, mpc_srcptr, mpfr_ptr, mpfr_srcptr};
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::error::{Error, Result};
use crate::kernel::dyadic::Dyadic;
use crate::kernel::runtime;
use crate::newton::{Cauchy, Iteration};
use crate::theta::limits::{self, MAX_PRECISION};
use crate::theta::{Estimate, meet, memory};
use rug::Float;
use std::ffi::{c_int, c_long, c_void};

const MAX_VARIABLES: usize = 1000;
/// The bits that a callback's outputs have beyond what it must get right.
const SPARE_BITS: i64 = 32;

/// An analytic map from C^r to C^r. It sets each of the r `values` to within 2^-bits of its value at the exact point
/// `x`, and returns 0, or anything else if it fails.
///
/// Both arrays belong to the library and last for the call. `values` has room for 32 more bits than it needs. Only
/// set its numbers, as mpc_set() does: never change their precision, swap them or clear them. The map is called on
/// the calling thread, may call the library, and must return with the floating-point environment as it found it.
/// It may fork on the same terms as a certheta_progress.
pub type certheta_map = Option<
    unsafe extern "C" fn(values: mpc_ptr, r: c_int, x: mpc_srcptr, bits: c_long, data: *mut c_void) -> c_int,
>;

impl certheta_options {
    /// For the functions whose inputs are not a point (z, τ).
    pub(super) fn refuse_spread(&self) -> Result<()> {
        let cause = "the options hold input radii, which this function cannot use";
        let is_exact = self.spread.is_none() && self.input_radii.is_empty();
        if is_exact { Ok(()) } else { Err(Error::Argument(cause.into())) }
    }
}

/// An estimate whose accuracy is relative to the largest value, or to `least` if that is larger.
pub(super) fn on_common_scale(values: Vec<Ball>, least: Lower) -> Estimate {
    let scale = values.iter().map(Ball::abs_lower).fold(least, Lower::max);
    Estimate { values, scales: [scale][..].into(), ..Estimate::default() }
}

/// The caller's ρ, M and B₃, weakened to ρ ≤ 1 ≤ M, B₃ as the paper has them, and the n₀ that they give.
///
/// # Safety
/// Each number is null or initialised.
unsafe fn read_bounds(r: c_int, [rho, m, b3]: [mpfr_srcptr; 3]) -> Result<(Cauchy, Upper, i64)> {
    let variables = inputs::bounded("r", r, 1, MAX_VARIABLES)?;
    let positive = |name: &str, number: mpfr_srcptr| {
        inputs::not_null(name, number)?;
        // SAFETY: as required above, and the view ends with the copy.
        let number = unsafe { Dyadic::from_raw(&*number) }.filter(|x| !x.negative && !x.is_zero());
        let ball = number.map(|x| Ball::from_dyadics([x, Dyadic::default()], Bits(50)));
        ball.ok_or_else(|| Error::Argument(format!("{name} must be positive and finite")))
    };
    let (radius, size) = (positive("rho", rho)?.abs_lower(), positive("m", m)?.abs_upper());
    let cauchy = Cauchy { variables, radius: radius.min(Lower::ONE), size: size.max(Upper::ONE) };
    let b3 = positive("b3", b3)?.abs_upper().max(Upper::ONE);
    limits::check("the starting precision", cauchy.start_bits(b3), MAX_PRECISION as i64)?;
    Ok((cauchy, b3, cauchy.start_bits(b3)))
}

/// The values of the callback at an exact point, as balls.
///
/// # Safety
/// `f` and `data` keep the terms of [`certheta_map`].
unsafe fn call(f: certheta_map, data: *mut c_void, x: &[Ball], bits: i64, size: Upper) -> Result<Vec<Ball>> {
    let f = f.ok_or_else(|| Error::Argument("f is a null pointer".into()))?;
    runtime::checkpoint();
    let parts = |x: &Ball| {
        let (parts, unit) = x.to_integers();
        let bits = parts.iter().map(rug::Integer::significant_bits).fold(2, u32::max);
        parts.map(|part| Float::with_val(bits, part) << unit as isize)
    };
    let precision = bits + size.exponent() + 1 + SPARE_BITS;
    limits::check("the precision for the map", precision, MAX_PRECISION as i64)?;
    let x: Vec<_> = x.iter().map(parts).collect();
    let mut values = vec![[0; 2].map(|_| Float::with_val(precision as u32, f64::NAN)); x.len()];
    // SAFETY: two `Float`s are laid out as an `mpc_t`, and each array holds r of them.
    let status = runtime::outside(|| unsafe {
        f(values.as_mut_ptr().cast(), x.len() as c_int, x.as_ptr().cast(), bits as c_long, data)
    });
    if values.iter().flatten().any(|part| part.prec() != precision as u32) {
        // Their limbs may now come from another allocator.
        std::mem::forget(values);
        return Err(Error::Argument("the map changed the precision of its values".into()));
    }
    if status != 0 {
        return Err(Error::Domain(format!("the map failed, and returned {status}")));
    }
    // SAFETY: as for the call, and the numbers are still ours.
    let mut values =
        unsafe { inputs::vector("the map's values", values.as_ptr().cast(), x.len(), Bits(64)) }?;
    for (j, value) in values.iter_mut().enumerate() {
        value.widen(Upper::power_of_two(-bits), Bits(precision as u64));
        if size.is_below(value.abs_lower()) {
            return Err(Error::Argument(format!("value {j} of the map is larger than the bound m")));
        }
    }
    Ok(values.into_vec())
}

/// Solves f(x) = target in C^r by Newton's iteration with finite differences, for r from 1 to 1000.
///
/// `x` and `rad` receive r entries. `target` holds r entries, or is NULL for 0. `data` is passed to `f`. In the
/// accuracy promise, M is the largest |x_j|, and at least 1.
///
/// All norms are maximum norms. The caller vouches that f is analytic and bounded by `m` within `rho` of the
/// solution, and that `b3` bounds the inverse of its derivative at the solution. The radii rest on `rho`, `m` and
/// the accuracy of `f`; `b3` only plans the steps. Each entry of `start` must be within 2^-n of the solution, for the
/// n of certheta_newton_start_bits().
///
/// A start that the first step shows to be too coarse, or bounds that the steps contradict, give
/// CERTHETA_ERR_ARGUMENT. A failure of `f` gives CERTHETA_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_newton(
    x: mpc_ptr,
    rad: mpfr_ptr,
    r: c_int,
    f: certheta_map,
    data: *mut c_void,
    target: mpc_srcptr,
    start: mpc_srcptr,
    rho: mpfr_srcptr,
    m: mpfr_srcptr,
    b3: mpfr_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths, and it vouches for the callback.
    unsafe {
        deliver((x, rad), inputs::bounded("r", r, 1, MAX_VARIABLES), options, |options, goal| {
            options.refuse_spread()?;
            inputs::not_null("start", start)?;
            let (cauchy, b3, start_bits) = read_bounds(r, [rho, m, b3])?;
            let mut start = options.balls("start", start, cauchy.variables, Bits(start_bits as u64))?;
            for entry in &mut start {
                let length = Bits((start_bits + entry.size().max(0) + 64) as u64);
                entry.widen(Upper::power_of_two(-start_bits), length);
            }
            // The differences, their inverse, and the elimination between them.
            memory::for_balls((cauchy.variables * (3 * cauchy.variables + 10)) as f64, goal.precision())?;
            let f = &|x: &[Ball], bits: i64| call(f, data, x, bits, cauchy.size);
            let solve = |precision: Bits| {
                let target =
                    &options.balls("target", target, cauchy.variables, precision + start_bits as u64)?;
                Iteration { f, target, cauchy, b3, steps_per_jacobian: 1 }.refine(&start, precision.0 as i64)
            };
            meet(goal, |precision| match solve(precision) {
                Err(Error::Unsupported(cause)) => Err(Error::Argument(format!(
                    "the start is too coarse (it needs {start_bits} bits after the point), or the map breaks its bounds: {cause}"
                ))),
                solution => Ok(on_common_scale(solution?.x, Lower::ONE)),
            })
        })
    }
}

/// Sets `bits` to the number of bits after the point that certheta_newton() needs in its start, or to -1 on failure.
///
/// It is 2 ceil(log2(2 (r+1) m/rho)) + 2 ceil(log2 b3) + 4, where a `rho` above 1, or an `m` or `b3` below 1, counts
/// as 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_newton_start_bits(
    bits: *mut c_long,
    r: c_int,
    rho: mpfr_srcptr,
    m: mpfr_srcptr,
    b3: mpfr_srcptr,
) -> c_int {
    report(inputs::not_null("bits", bits).and_then(|()| {
        // SAFETY: the caller's numbers are null or initialised, and `bits` is not null.
        unsafe {
            let found =
                certheta_options::or_default(std::ptr::null()).supervise(|| read_bounds(r, [rho, m, b3]));
            bits.write(found.as_ref().map_or(-1, |found| found.2 as c_long));
            found.map(|_| ())
        }
    }))
}
