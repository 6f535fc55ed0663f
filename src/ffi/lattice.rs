//! Lattices, and Weierstrass's functions on them.

use super::call::conclude;
use super::doubles::{DoubleOutputs, Pair};
use super::forms::select;
use super::inputs::{self, Numbers};
use super::list::{self, Extent, List};
use super::options::certheta_options;
use super::outputs::{MpcOutputs, Outputs};
use super::points::{Points, Pointwise, deliver_points};
use super::status::report;
use super::{mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::Bits;
use crate::elliptic::Number;
use crate::elliptic::lattice::{Constant, Data, Lattice, Origin};
use crate::elliptic::midpoints::direction;
use crate::error::{Error, Result};
use crate::forms::genus1::Weierstrass;
use crate::kernel::runtime;
use crate::theta::Estimate;
use crate::theta::limits::MAX_ORDER;
use std::cell::OnceCell;
use std::ffi::c_int;

/// Numbers from a source get this many bits to show a discriminant or an area that is not 0, unless a budget is set.
const SHAPE_BUDGET: u64 = 1 << 14;

/// The values for certheta_lattice_new(), each with its data.
#[repr(C)]
pub enum certheta_lattice_origin {
    /// (g2, g3): the invariants, for which p'^2 = 4 p^3 - g2 p - g3. If g2^3 = 27 g3^2, the functions are their
    /// trigonometric limits, and if both are 0, their rational ones.
    CERTHETA_FROM_INVARIANTS = 0,
    /// (w1, w2): two full periods, in either orientation.
    CERTHETA_FROM_PERIODS = 1,
    /// (tau): the periods 1 and tau, with Im tau > 0.
    CERTHETA_FROM_TAU = 2,
}

/// The values for certheta_lattice_constants(), each with its outputs.
#[repr(C)]
pub enum certheta_lattice_constant {
    /// (w1, w2): the periods as they were given. For real invariants, w1 is the least positive period, Im w2 > 0, and Re w2
    /// is 0 or w1/2. For other invariants they are a reduced basis, with Im(w2/w1) > 0. If the discriminant is 0, this and
    /// the next give CERTHETA_ERR_DOMAIN.
    CERTHETA_LATTICE_PERIODS = 0,
    /// (h1, h2): the quasi-periods, for which zeta(z + w_j) = zeta(z) + h_j.
    CERTHETA_LATTICE_QUASI_PERIODS = 1,
    /// (g2, g3).
    CERTHETA_LATTICE_INVARIANTS = 2,
    /// (e1, e2, e3): p at w1/2, (w1 + w2)/2 and w2/2. For real invariants and three real roots, e1 >= e2 >= e3.
    CERTHETA_LATTICE_ROOTS = 3,
}

/// A lattice, with what it has needed at the last few precisions. Threads may share it.
pub struct certheta_lattice {
    numbers: List,
    lattice: Lattice,
}

/// The data of a lattice, as one call sees them.
struct View<'a> {
    numbers: &'a List,
    options: &'a certheta_options,
    extent: Extent,
}

impl View<'_> {
    fn pair(&self, precision: Bits, extent: Extent) -> Result<[Number; 2]> {
        let mut numbers = self.numbers.at(self.options, precision, extent)?;
        let second = numbers.pop().expect("a lattice has data");
        Ok([numbers.pop().unwrap_or(Number::ONE), second])
    }
}

impl Data for View<'_> {
    fn at(&self, precision: Bits) -> Result<[Number; 2]> {
        self.pair(precision, self.extent)
    }

    fn has_radii(&self) -> bool {
        self.extent == Extent::Radii && self.numbers.has_radii()
    }

    fn centre(&self, precision: Bits) -> Result<[Number; 2]> {
        self.pair(precision, Extent::Centre)
    }
}

/// # Safety
/// Every pointer is null or as the header describes.
unsafe fn new<N: Numbers>(
    out: *mut *mut certheta_lattice,
    origin: c_int,
    data: N,
    options: *const certheta_options,
) -> Result<()> {
    inputs::not_null("the place for the lattice", out)?;
    // SAFETY: as required above, and the origin is checked before the data are read.
    unsafe {
        out.write(std::ptr::null_mut());
        let origins =
            [(Origin::Invariants, "invariants", 2), (Origin::Periods, "periods", 2), (Origin::Tau, "tau", 1)];
        let (origin, name, len) = select("CERTHETA_FROM", &origins, origin)?;
        let options = certheta_options::or_default(options);
        options.supervise(|| {
            let numbers = List::new(name, data, (0, len), options.input_radii(len, 1)?)?;
            let view = View { numbers: &numbers, options, extent: Extent::Centre };
            let mut lattice = Lattice::new(origin, &view, options.budget.unwrap_or(SHAPE_BUDGET))?;
            if origin == Origin::Tau
                && numbers.needs_source()
                && let Some(real_part) = N::read_part(&*data.address(), 0, format_args!("tau"))?
            {
                lattice.note_real_part_of_tau(real_part);
            }
            out.write(Box::into_raw(Box::new(certheta_lattice { numbers, lattice })));
            Ok(())
        })
    }
}

/// Makes a lattice from the data that a CERTHETA_FROM constant names, and sets `*lattice`; after a failure, to NULL.
///
/// It copies the data and their input radii, and serves outputs of any precision. A NaN part stands for a number that the
/// source of this call and of each later one gives; the source receives the address that the NaN has now. Release the
/// lattice with certheta_lattice_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_new(
    lattice: *mut *mut certheta_lattice,
    origin: c_int,
    data: mpc_srcptr,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's array has the documented length.
    report(unsafe { new(lattice, origin, data, options) })
}

/// certheta_lattice_new() from doubles. Either kind of lattice serves either kind of call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_new_d(
    lattice: *mut *mut certheta_lattice,
    origin: c_int,
    data: *const f64,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's array has the documented length.
    report(unsafe { new(lattice, origin, data.cast::<Pair>(), options) })
}

/// Releases a lattice. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_free(lattice: *mut certheta_lattice) {
    if !lattice.is_null() {
        // SAFETY: the pointer came from `new`, and the caller gives it up.
        drop(unsafe { Box::from_raw(lattice) });
    }
}

/// # Safety
/// The pointer is null, or came from `new` and is not freed during `'a`.
unsafe fn handle<'a>(
    lattice: *const certheta_lattice,
    options: &certheta_options,
) -> Result<&'a certheta_lattice> {
    // SAFETY: as required above.
    let handle = unsafe { inputs::handle("the lattice", lattice) }?;
    // What is kept could often do without the source, and a call must not depend on that.
    if options.source.is_none() && handle.numbers.needs_source() {
        return Err(Error::Argument("the lattice was made with a source, and the options hold none".into()));
    }
    Ok(handle)
}

/// # Safety
/// `lattice` is null or valid, and `outputs` wraps the caller's arrays at a given length.
unsafe fn constants<O: Outputs>(
    outputs: impl FnOnce(usize) -> O,
    lattice: *const certheta_lattice,
    constant: c_int,
    options: &certheta_options,
) -> c_int {
    let all = [Constant::Periods, Constant::QuasiPeriods, Constant::Invariants, Constant::Roots];
    let constant = select("CERTHETA_LATTICE", &all, constant);
    let outputs = outputs(constant.as_ref().map_or(1, |constant| constant.count()));
    let run = |constant: Constant| {
        // SAFETY: as required above.
        let certheta_lattice { numbers, lattice } = unsafe { handle(lattice, options) }?;
        let precisions = outputs.precisions(0..constant.count())?;
        let answer = list::answer(&options.goal(&precisions), numbers.has_radii(), |precision, extent| {
            lattice.constants(&View { numbers, options, extent }, constant, precision)
        })?;
        options.write(&outputs, 0, &answer)
    };
    conclude(&outputs, constant.and_then(|constant| options.supervise(|| run(constant))))
}

/// The two or three numbers that a CERTHETA_LATTICE constant names.
///
/// M is the modulus of the value. For the quasi-periods, the roots, g2 and g3 it is at least 1/w, 1/w^2, 1/w^4 and 1/w^6,
/// where w is the length of the shortest period. The input radii are those of the lattice, and any in the options are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_constants(
    out: mpc_ptr,
    rad: mpfr_ptr,
    lattice: *const certheta_lattice,
    constant: c_int,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let options = certheta_options::or_default(options);
        constants(|len| MpcOutputs::new(out, rad, len, options), lattice, constant, options)
    }
}

/// certheta_lattice_constants() in doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_constants_d(
    out: *mut f64,
    rad: *mut f64,
    lattice: *const certheta_lattice,
    constant: c_int,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        constants(
            |len| DoubleOutputs::new(out, rad, len),
            lattice,
            constant,
            certheta_options::or_default(options),
        )
    }
}

#[derive(Clone, Copy)]
enum Task {
    Value(Weierstrass),
    Jet(usize),
    Inverse,
}

impl Task {
    fn value(function: c_int) -> Result<Self> {
        let all = [Weierstrass::P, Weierstrass::PPrime, Weierstrass::Zeta, Weierstrass::Sigma];
        select("CERTHETA_WEIERSTRASS", &all, function).map(Self::Value)
    }

    fn jet(order: c_int) -> Result<Self> {
        inputs::bounded("the order", order, 0, MAX_ORDER).map(Self::Jet)
    }
}

/// One task at many points.
struct Job<'a> {
    task: Task,
    handle: Result<&'a certheta_lattice>,
    options: &'a certheta_options,
    /// The directions of the rough values of ℘′. They are set before any thread starts.
    slopes: OnceCell<Vec<Pair>>,
}

impl Pointwise for Job<'_> {
    fn names(&self) -> &[&'static str] {
        if matches!(self.task, Task::Inverse) { &["w"] } else { &["z"] }
    }

    fn output_count(&self) -> usize {
        if let Task::Jet(order) = self.task { order + 1 } else { 1 }
    }

    fn has_radii(&self) -> bool {
        self.handle.as_ref().is_ok_and(|handle| handle.numbers.has_radii())
    }

    fn nanoseconds(&self, precision: Bits) -> f64 {
        (40 + self.output_count().pow(2) / 4) as f64 * precision.product_nanoseconds()
    }

    #[inline]
    fn enclose(
        &self,
        index: usize,
        arguments: &[Number],
        precision: Bits,
        extent: Extent,
    ) -> Result<Estimate> {
        let certheta_lattice { numbers, lattice } = self.handle.as_ref().map_err(Error::clone)?;
        let (data, x) = (&View { numbers, options: self.options, extent }, &arguments[0]);
        match self.task {
            Task::Value(function) => lattice.evaluate(data, function, x, precision),
            Task::Jet(order) => lattice.jet(data, order, x, precision),
            Task::Inverse => {
                lattice.inverse(data, x, self.slopes.get().map(|slopes| slopes[index]), precision)
            }
        }
    }
}

/// # Safety
/// `slopes` holds `count` initialised numbers.
unsafe fn directions(slopes: impl Numbers, count: usize, options: &certheta_options) -> Result<Vec<Pair>> {
    runtime::make_room((count * size_of::<Pair>()) as f64, 0.0)?;
    let read = |j: usize| {
        runtime::checkpoint_at(j);
        // SAFETY: as required above.
        let list = unsafe { List::new("w_prime", slopes, (j, 1), &[]) }?;
        Ok(direction(&list.at(options, Bits(50), Extent::Centre)?[0].ball))
    };
    (0..count)
        .map(|j| read(j).map_err(|error: Error| if count > 1 { error.at_point(j) } else { error }))
        .collect()
}

/// # Safety
/// `lattice` is null or valid, each array is null or holds `count` numbers, and `outputs` wraps the caller's arrays at a
/// given length.
unsafe fn run<N: Numbers, O: Outputs>(
    outputs: impl FnOnce(usize) -> O,
    (lattice, task): (*const certheta_lattice, Result<Task>),
    (arguments, slopes, count): (N, Option<N>, usize),
    options: &certheta_options,
) -> c_int {
    // SAFETY: as required above.
    let handle = unsafe { handle(lattice, options) };
    let job = task.map(|task| Job { task, handle, options, slopes: OnceCell::new() });
    let work = |points: &Points<Job, N, O>| {
        points.function.handle.as_ref().map_err(Error::clone)?;
        if let Some(slopes) = slopes.filter(|slopes| !slopes.address().is_null()) {
            // SAFETY: as required above.
            let directions = unsafe { directions(slopes, count, options) }?;
            points.function.slopes.get_or_init(|| directions);
        }
        points.run()
    };
    // SAFETY: as required above.
    unsafe { deliver_points(job, (arguments, count), options, outputs, work) }
}

/// One CERTHETA_WEIERSTRASS function of a lattice, at `count` points.
///
/// At a point of the lattice, sigma is exactly 0 and the others give CERTHETA_ERR_DOMAIN. M is the modulus of the value, and
/// for zeta, p and p' at least 1/w, 1/w^2 and 1/w^3, where w is the length of the shortest period. A real lattice gives
/// exactly real values at a real z. The input radii of the options belong to z. Failures are as for certheta_elliptic().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_evaluate(
    out: mpc_ptr,
    rad: mpfr_ptr,
    lattice: *const certheta_lattice,
    function: c_int,
    z: mpc_srcptr,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let options = certheta_options::or_default(options);
        run(
            |len| MpcOutputs::new(out, rad, len, options),
            (lattice, Task::value(function)),
            (z, None, count),
            options,
        )
    }
}

/// certheta_lattice_evaluate() on doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_evaluate_d(
    out: *mut f64,
    rad: *mut f64,
    lattice: *const certheta_lattice,
    function: c_int,
    z: *const f64,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let (options, z) = (certheta_options::or_default(options), z.cast::<Pair>());
        run(
            |len| DoubleOutputs::new(out, rad, len),
            (lattice, Task::value(function)),
            (z, None, count),
            options,
        )
    }
}

/// The Taylor coefficients of p at `count` points: order + 1 for each z, from the value on, and the order is at most 1000.
///
/// For the coefficient of degree k, M is its modulus, and at least 1/w^(k+2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_jet(
    out: mpc_ptr,
    rad: mpfr_ptr,
    lattice: *const certheta_lattice,
    order: c_int,
    z: mpc_srcptr,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let options = certheta_options::or_default(options);
        run(
            |len| MpcOutputs::new(out, rad, len, options),
            (lattice, Task::jet(order)),
            (z, None, count),
            options,
        )
    }
}

/// certheta_lattice_jet() on doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_jet_d(
    out: *mut f64,
    rad: *mut f64,
    lattice: *const certheta_lattice,
    order: c_int,
    z: *const f64,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let (options, z) = (certheta_options::or_default(options), z.cast::<Pair>());
        run(|len| DoubleOutputs::new(out, rad, len), (lattice, Task::jet(order)), (z, None, count), options)
    }
}

/// For each of `count` numbers w, a z with p(z) = w.
///
/// It is R_F(w - e1, w - e2, w - e3), the integral from w to the right. So it is cut along the rays to the left of the roots,
/// and continuous from above there. `w_prime` is NULL, or holds a rough value of p' for each point, which has no radius. Then
/// z changes its sign if that brings p'(z) nearer. M is the modulus of the value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_inverse(
    z: mpc_ptr,
    rad: mpfr_ptr,
    lattice: *const certheta_lattice,
    w: mpc_srcptr,
    w_prime: mpc_srcptr,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let options = certheta_options::or_default(options);
        run(
            |len| MpcOutputs::new(z, rad, len, options),
            (lattice, Ok(Task::Inverse)),
            (w, Some(w_prime), count),
            options,
        )
    }
}

/// certheta_lattice_inverse() on doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_lattice_inverse_d(
    z: *mut f64,
    rad: *mut f64,
    lattice: *const certheta_lattice,
    w: *const f64,
    w_prime: *const f64,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe {
        let (options, points) =
            (certheta_options::or_default(options), (w.cast::<Pair>(), Some(w_prime.cast()), count));
        run(|len| DoubleOutputs::new(z, rad, len), (lattice, Ok(Task::Inverse)), points, options)
    }
}
