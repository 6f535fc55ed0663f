//! Many points in one call, in MPC numbers or in doubles.

use super::call::conclude;
use super::doubles::{DoubleOutputs, Pair};
use super::inputs::{self, Numbers};
use super::options::certheta_options;
use super::outputs::{MpcOutputs, Outputs};
use super::prepared::certheta_prepared;
use super::source::{Approximation, PendingPoint};
use super::theta::one;
use super::{mpc_ptr, mpc_srcptr, mpfr_ptr};
use crate::ball::Bits;
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::siegel::Selection;
use crate::theta::limits::{self, MAX_GENUS, MAX_GENUS_FOR_ALL};
use crate::theta::{self, Input, Query, Tau, memory, tuning};
use std::ffi::{c_int, c_long};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// As the characteristic of a batch: all 4^g of them.
pub const CERTHETA_ALL: c_long = -1;

/// The points of a batch go to the threads in blocks of about this many nanoseconds.
const BLOCK_TIME: f64 = 100e3;

/// Where the points get their τ.
#[derive(Clone, Copy)]
enum Taus<N> {
    Each { g: c_int, tau: N },
    Prepared(*const certheta_prepared),
}

/// The arguments of a batch, not yet checked.
struct Call<N> {
    growth: *mut f64,
    taus: Taus<N>,
    z: N,
    characteristic: c_long,
    count: usize,
    options: *const certheta_options,
}

/// A batch whose shape is valid.
struct Batch<'a, N, O> {
    call: &'a Call<N>,
    genus: usize,
    query: Query<'a>,
    outputs: &'a O,
    options: &'a certheta_options,
}

// SAFETY: the threads only read the inputs and the options, and each writes the outputs of its own points.
unsafe impl<N, O> Sync for Batch<'_, N, O> {}

impl<N: Numbers> Call<N> {
    /// # Safety
    /// Every pointer is null or as the header describes, and `outputs` wraps the caller's arrays at a given length.
    unsafe fn run<O: Outputs>(&self, outputs: impl FnOnce(usize, &certheta_options) -> O) -> c_int {
        // SAFETY: as required above.
        let (shape, options) = unsafe { (self.shape(), certheta_options::or_default(self.options)) };
        // If the shape is wrong, only the first point's first output is sure to exist.
        let points = if shape.is_ok() { self.count } else { self.count.min(1) };
        let outputs = &outputs(
            points * shape.as_ref().map_or(1, |&(genus, selection)| selection.count(genus)),
            options,
        );
        let result = shape.and_then(|(genus, selection)| {
            options.supervise(|| {
                Batch { call: self, genus, query: options.query(selection), outputs, options }.run()
            })
        });
        if !matches!(result, Ok(()) | Err(Error::Accuracy(_))) && !self.growth.is_null() {
            // SAFETY: the caller gave room for each point.
            (0..points).for_each(|j| unsafe { self.growth.add(j).write(f64::NAN) });
        }
        conclude(outputs, result)
    }

    /// # Safety
    /// A prepared τ is null or valid.
    unsafe fn shape(&self) -> Result<(usize, Selection)> {
        let g = match self.taus {
            Taus::Each { g, .. } => g,
            // SAFETY: as required above.
            Taus::Prepared(prepared) => unsafe { certheta_prepared::tau(prepared) }?.genus() as c_int,
        };
        let is_all = self.characteristic == CERTHETA_ALL;
        let genus = inputs::genus(g, if is_all { MAX_GENUS_FOR_ALL } else { MAX_GENUS })?;
        let selection = if is_all { Selection::All } else { one(genus, self.characteristic)? };
        limits::check("the number of points", self.count, (1 << 40) / selection.count(genus))?;
        Ok((genus, selection))
    }
}

impl<N: Numbers, O: Outputs> Batch<'_, N, O> {
    fn run(&self) -> Result<()> {
        let count = self.call.count;
        if count == 0 {
            return Ok(());
        }
        let precision = self.options.goal(&self.outputs.precisions(self.outputs_of(0))?).precision();
        if self.options.source.is_some() {
            return self.run_from_source(precision);
        }
        // A point's outputs may overwrite a later point's inputs. Only then are all of these read in advance.
        let overlap = self.outputs_overlap_inputs();
        if count > 1 {
            memory::for_batch(self.genus, &self.query, if overlap { count } else { 0 }, precision)?;
        }
        let copy = |j| {
            runtime::checkpoint();
            self.read(j, precision)
        };
        let copies: Option<Vec<_>> = overlap.then(|| (0..count).map(copy).collect());

        let time = tuning::nanoseconds(self.genus, self.query.selection, precision);
        let (block, first_failure) = ((BLOCK_TIME / time).ceil() as usize, AtomicUsize::new(usize::MAX));
        let errors = runtime::map(count.div_ceil(block), block as f64 * time, |n| {
            let mut shortfall = None;
            for j in (n * block..count.min((n + 1) * block)).take_while(|&j| j < first_failure.load(Relaxed))
            {
                let evaluate = |point: &Result<_>| self.evaluate(j, point.as_ref().map_err(Error::clone)?);
                let result = copies
                    .as_ref()
                    .map_or_else(|| evaluate(&self.read(j, precision)), |copies| evaluate(&copies[j]));
                match result.map_err(|error| self.at_point(j, error)) {
                    Ok(()) => {}
                    Err(error @ Error::Accuracy(_)) => shortfall = shortfall.or(Some(error)),
                    Err(error) => {
                        first_failure.fetch_min(j, Relaxed);
                        return Some(error);
                    }
                }
            }
            shortfall
        });
        worst(errors.into_iter().flatten())
    }

    /// The source runs on this thread only. So the threads share a first attempt, and this one makes any further ones.
    #[cold]
    fn run_from_source(&self, precision: Bits) -> Result<()> {
        let (count, genus) = (self.call.count, self.genus);
        memory::for_batch(genus, &self.query, 3 * count, precision)?;
        let tau = if let Taus::Each { tau, .. } = self.call.taus { Some(tau) } else { None };
        let read = |j| {
            // SAFETY: j is below the count, for which the caller's arrays have room.
            unsafe { PendingPoint::new(self.options, genus, (self.call.z, tau), j) }
                .map_err(|error| self.at_point(j, error))
        };
        let points = (0..count).map(read).collect::<Result<Vec<_>>>()?;
        let approximate =
            |(j, point): (usize, &PendingPoint)| point.at(precision).map_err(|error| self.at_point(j, error));
        let firsts = points.iter().enumerate().map(approximate).collect::<Result<Vec<_>>>()?;
        let time = 4.0 * tuning::nanoseconds(genus, self.query.selection, precision);
        let mut errors = Vec::new();
        for (j, first) in runtime::map(count, time, |j| self.evaluate(j, &firsts[j])).into_iter().enumerate()
        {
            let mut first = Some(first);
            let attempt = |bits| first.take().unwrap_or_else(|| self.evaluate(j, &points[j].at(bits)?));
            let precisions = &[[precision.0; 2]];
            let goal = &self.options.goal(precisions);
            match points[j].refine(goal, attempt, |()| false).map_err(|error| self.at_point(j, error)) {
                Err(error @ Error::Accuracy(_)) => errors.push(error),
                result => result?,
            }
        }
        worst(errors.into_iter())
    }

    fn at_point(&self, j: usize, error: Error) -> Error {
        if self.call.count > 1 { error.at_point(j) } else { error }
    }

    fn outputs_of(&self, j: usize) -> Range<usize> {
        let each = self.query.count(self.genus);
        j * each..(j + 1) * each
    }

    fn outputs_overlap_inputs(&self) -> bool {
        let (genus, count) = (self.genus, self.call.count);
        let tau = if let Taus::Each { tau, .. } = self.call.taus { tau.address() } else { std::ptr::null() };
        let read = [
            inputs::memory(self.call.z.address(), count * genus),
            inputs::memory(tau, count * genus * genus),
        ];
        let mut written = self.outputs.memory().into_iter().chain([inputs::memory(self.call.growth, count)]);
        written.any(|x| read.iter().any(|y| x.start < y.end && y.start < x.end))
    }

    /// The z of point j, and its τ unless that is prepared.
    #[inline]
    fn read(&self, j: usize, precision: Bits) -> Result<Approximation> {
        let (genus, spread) = (self.genus, self.options.spread(self.genus)?);
        // SAFETY: j is below the count, for which the caller's arrays have room.
        unsafe {
            let tau = match self.call.taus {
                Taus::Each { tau, .. } => {
                    Some(Tau::new(tau.matrix(j * genus * genus, genus, spread, precision)?))
                }
                Taus::Prepared(_) => None,
            };
            Ok(Approximation { z: self.call.z.vector("z", j * genus, genus, precision)?, tau, spread: None })
        }
    }

    #[inline]
    fn evaluate(&self, j: usize, Approximation { z, tau: own_tau, spread }: &Approximation) -> Result<()> {
        let tau = match (own_tau, self.call.taus) {
            // SAFETY: the caller's handle is valid.
            (None, Taus::Prepared(prepared)) => unsafe { certheta_prepared::tau(prepared) }?,
            (tau, _) => tau.as_ref().expect("`read` gives a τ unless it is prepared"),
        };
        let mut input = Input::new(z, tau, spread.as_ref().or(self.options.spread(self.genus)?));
        if !self.call.growth.is_null() {
            input.damping = tau.growth(z)?;
            // SAFETY: the caller gave room for each point.
            unsafe {
                self.call.growth.add(j).write(input.damping * if self.query.squares { 2.0 } else { 1.0 })
            };
        }
        let precisions = self.outputs.precisions(self.outputs_of(j))?;
        let answer = theta::values(&input, &self.query, &self.options.goal(&precisions))?;
        self.options.write(self.outputs, self.outputs_of(j).start, &answer)
    }
}

/// The first failure, or else the first shortfall, whatever the number of threads.
fn worst(errors: impl Iterator<Item = Error>) -> Result<()> {
    errors.min_by_key(|error| matches!(error, Error::Accuracy(_))).map_or(Ok(()), Err)
}

/// Theta values at `count` points, shared among the threads.
///
/// `z` holds g entries for each point, or is NULL for zeros, and `tau` holds g*g for each. `characteristic` is as
/// for certheta_one(), which gives one output for each point, or CERTHETA_ALL, which gives 4^g. If a point fails,
/// the whole call does, and the message names the first such point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_batch(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    g: c_int,
    z: mpc_srcptr,
    tau: mpc_srcptr,
    characteristic: c_long,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    let call =
        Call { growth: std::ptr::null_mut(), taus: Taus::Each { g, tau }, z, characteristic, count, options };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { call.run(|len, options| MpcOutputs::new(theta, rad, len, options)) }
}

/// certheta_batch() for one prepared tau and `count` vectors z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_prepared_batch(
    theta: mpc_ptr,
    rad: mpfr_ptr,
    z: mpc_srcptr,
    tau: *const certheta_prepared,
    characteristic: c_long,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    let call =
        Call { growth: std::ptr::null_mut(), taus: Taus::Prepared(tau), z, characteristic, count, options };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { call.run(|len, options| MpcOutputs::new(theta, rad, len, options)) }
}

/// certheta_all() on doubles. A complex number is two doubles, as in C's `double complex`, and a radius is one.
///
/// The promises are those for 53 bits, within the range of doubles: a part under 2^-1022 becomes a zero of its
/// sign with a positive radius, and an overflow gives CERTHETA_ERR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_all_d(
    theta: *mut f64,
    rad: *mut f64,
    g: c_int,
    z: *const f64,
    tau: *const f64,
    options: *const certheta_options,
) -> c_int {
    // SAFETY: the arguments are those of a batch of one point.
    unsafe { certheta_batch_d(theta, rad, std::ptr::null_mut(), g, z, tau, CERTHETA_ALL, 1, options) }
}

/// certheta_batch() on doubles.
///
/// Unless it is NULL, `growth` receives a double u for each point, close to pi y.Y^-1.y where y = Im z and
/// Y = Im tau, or twice that with squares. The outputs and their radii are then those of exp(-u) theta, with u
/// taken as exact, and do not overflow while u is below 10^15.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_batch_d(
    theta: *mut f64,
    rad: *mut f64,
    growth: *mut f64,
    g: c_int,
    z: *const f64,
    tau: *const f64,
    characteristic: c_long,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    let call = Call {
        growth,
        taus: Taus::Each { g, tau: tau.cast() },
        z: z.cast::<Pair>(),
        characteristic,
        count,
        options,
    };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { call.run(|len, _| DoubleOutputs::new(theta, rad, len)) }
}

/// certheta_batch_d() for one prepared tau and `count` vectors z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn certheta_prepared_batch_d(
    theta: *mut f64,
    rad: *mut f64,
    growth: *mut f64,
    z: *const f64,
    tau: *const certheta_prepared,
    characteristic: c_long,
    count: usize,
    options: *const certheta_options,
) -> c_int {
    let call =
        Call { growth, taus: Taus::Prepared(tau), z: z.cast::<Pair>(), characteristic, count, options };
    // SAFETY: the caller's arrays have the documented lengths.
    unsafe { call.run(|len, _| DoubleOutputs::new(theta, rad, len)) }
}
