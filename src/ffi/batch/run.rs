//! Checking the shape of a batch, and sharing its points among the threads.

use crate::ball::Bits;
use crate::error::{Error, Result};
use crate::ffi::call::conclude;
use crate::ffi::function::certheta_function;
use crate::ffi::inputs::{self, Numbers};
use crate::ffi::options::certheta_options;
use crate::ffi::outputs::Outputs;
use crate::ffi::prepared::certheta_prepared;
use crate::ffi::source::{Approximation, PendingPoint};
use crate::ffi::theta::selection;
use crate::forms::{Jacobi, Request};
use crate::kernel::runtime;
use crate::theta::limits::{self, MAX_GENUS};
use crate::theta::{self, Convention, Function, Input, Tau, memory, tuning};
use std::borrow::Cow;
use std::ffi::{c_int, c_long};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The points of a batch go to the threads in blocks of about this many nanoseconds.
const BLOCK_TIME: f64 = 100e3;
/// So many points repay carrying out the reduction of their τ in advance.
const MANY_POINTS: usize = 16;

/// Where the points get their τ.
#[derive(Clone, Copy)]
pub enum Taus<N> {
    /// One for all points, or one for each.
    Given {
        tau: N,
        count: usize,
    },
    Prepared(*const certheta_prepared),
}

/// What is wanted at each point.
#[derive(Clone, Copy)]
pub enum Subject {
    /// A prepared τ has its own genus.
    Values {
        g: c_int,
        characteristic: c_long,
    },
    Function(*const certheta_function),
}

/// The arguments of a batch, not yet checked.
#[derive(Clone, Copy)]
pub struct Call<N> {
    pub growth: *mut f64,
    pub subject: Subject,
    pub z: N,
    pub taus: Taus<N>,
    pub count: usize,
    pub options: *const certheta_options,
}

/// A batch of one point or more, whose shape is valid.
pub struct Batch<'a, N, O> {
    pub call: Call<N>,
    /// Until the source has given the numbers of a handle, this has only the right shape.
    pub function: &'a Function,
    handle: Option<&'a certheta_function>,
    pub prepared: Option<&'a certheta_prepared>,
    pub outputs: &'a O,
    pub options: &'a certheta_options,
    pub precision: Bits,
}

// SAFETY: the threads only read the inputs and the options, and each writes the outputs of its own points.
unsafe impl<N, O> Sync for Batch<'_, N, O> {}

impl<N: Numbers> Call<N> {
    /// # Safety
    /// Every pointer is null or as the header describes, and `outputs` wraps the caller's arrays at a given length.
    pub unsafe fn run<O: Outputs>(
        self,
        outputs: impl FnOnce(usize, &certheta_options) -> O,
        work: impl FnOnce(&Batch<N, O>) -> Result<()>,
    ) -> c_int {
        // SAFETY: as required above.
        let (shape, options) = unsafe { (self.shape(), certheta_options::or_default(self.options)) };
        // If the shape is wrong, only the first point's first output is sure to exist.
        let points = if shape.is_ok() { self.count } else { self.count.min(1) };
        let each = shape.as_ref().map_or(1, |(function, ..)| function.output_count());
        let outputs = &outputs(points * each, options);
        let result = shape.and_then(|(ref function, handle, prepared)| {
            options.supervise(|| {
                if self.count == 0 {
                    return Ok(());
                }
                if options.source.is_none() {
                    handle.map_or(Ok(()), certheta_function::check_complete)?;
                }
                let precision = options.goal(&outputs.precisions(0..each)?).precision();
                work(&Batch { call: self, function, handle, prepared, outputs, options, precision })
            })
        });
        if !matches!(result, Ok(()) | Err(Error::Accuracy(_))) && !self.growth.is_null() {
            // SAFETY: the caller gave room for each point.
            (0..points).for_each(|j| unsafe { self.growth.add(j).write(f64::NAN) });
        }
        conclude(outputs, result)
    }

    /// # Safety
    /// Each handle is null, or valid during `'a`.
    unsafe fn shape<'a>(
        &self,
    ) -> Result<(Cow<'a, Function>, Option<&'a certheta_function>, Option<&'a certheta_prepared>)> {
        let prepared = match self.taus {
            // SAFETY: as required above.
            Taus::Prepared(prepared) => Some(unsafe { inputs::handle("the prepared tau", prepared) }?),
            Taus::Given { count, .. } if count == 1 || count == self.count => None,
            Taus::Given { count, .. } => {
                let points = self.count;
                return Err(Error::Argument(format!(
                    "tau_count is {count}, and must be 1 or the count, {points}"
                )));
            }
        };
        let own_genus = prepared.map(|prepared| prepared.tau.genus());
        let (function, handle) = match self.subject {
            Subject::Values { g, characteristic } => {
                let genus = own_genus.map_or_else(|| inputs::genus(g, MAX_GENUS), Ok)?;
                (Cow::Owned(Function::values(genus, selection(genus, characteristic)?)), None)
            }
            Subject::Function(handle) => {
                // SAFETY: as required above.
                let handle = unsafe { inputs::handle("the function", handle) }?;
                (Cow::Borrowed(handle.function()), Some(handle))
            }
        };
        if let Some(genus) = own_genus.filter(|&genus| genus != function.genus) {
            let wanted = function.genus;
            return Err(Error::Argument(format!(
                "the function has genus {wanted}, and the prepared tau has genus {genus}"
            )));
        }
        limits::check("the number of points", self.count, (1 << 40) / function.output_count())?;
        Ok((function, handle, prepared))
    }
}

impl<N: Numbers, O: Outputs> Batch<'_, N, O> {
    pub fn run(&self) -> Result<()> {
        if self.options.source.is_some() {
            return self.run_from_source();
        }
        let mut shared = match self.call.taus {
            Taus::Given { count: 1, .. } if self.call.count > 1 => Some(self.read_tau(0)?),
            _ => None,
        };
        self.run_points(shared.as_mut(), self.call.count, |n| n)
    }

    /// Evaluates the points `index(0)` to `index(count − 1)`, which rise. They have the `shared` τ if there is one.
    pub fn run_points(
        &self,
        mut shared: Option<&mut Tau>,
        count: usize,
        index: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        if let Some(tau) = shared.as_deref_mut().filter(|_| count >= MANY_POINTS && !self.has_nome()) {
            tau.prepare_transformation(self.precision).map_err(|error| self.at_point(index(0), error))?;
        }
        let shared = shared.as_deref().or(self.prepared.map(|prepared| &prepared.tau));
        // A point's outputs may overwrite a later point's inputs. Only then are all of these read in advance.
        let (overlap, query) =
            (self.outputs_overlap_inputs(), self.function.query(self.options.method, false));
        if count > 1 {
            memory::for_batch(self.function.genus, &query, if overlap { count } else { 0 }, self.precision)?;
        }
        let read = |n: usize| {
            let tau = shared.is_none().then(|| self.read_tau(index(n))).transpose()?;
            // SAFETY: the index is below the count, for which the caller's array has room.
            let z = unsafe {
                self.call.z.vector("z", index(n) * self.function.genus, self.function.genus, self.precision)
            }?;
            Ok(Approximation { z, tau, spread: None })
        };
        let copy = |n| {
            runtime::checkpoint();
            read(n)
        };
        let copies: Option<Vec<_>> = overlap.then(|| (0..count).map(copy).collect());

        let time = self.nanoseconds();
        let (block, first_failure) = ((BLOCK_TIME / time).ceil() as usize, AtomicUsize::new(usize::MAX));
        let errors = runtime::map(count.div_ceil(block), block as f64 * time, |number| {
            let mut shortfall = None;
            for n in (number * block..count.min((number + 1) * block))
                .take_while(|&n| n < first_failure.load(Relaxed))
            {
                let evaluate = |point: &Result<_>| {
                    self.evaluate(index(n), self.function, point.as_ref().map_err(Error::clone)?, shared)
                };
                let result =
                    copies.as_ref().map_or_else(|| evaluate(&read(n)), |copies| evaluate(&copies[n]));
                match result.map_err(|error| self.at_point(index(n), error)) {
                    Ok(()) => {}
                    Err(error @ Error::Accuracy(_)) => shortfall = shortfall.or(Some(error)),
                    Err(error) => {
                        first_failure.fetch_min(n, Relaxed);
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
    fn run_from_source(&self) -> Result<()> {
        let (count, genus, precision) = (self.call.count, self.function.genus, self.precision);
        memory::for_batch(genus, &self.function.query(self.options.method, false), 3 * count, precision)?;
        let shared = self.prepared.map(|prepared| &prepared.tau);
        let function = |bits| match self.handle {
            Some(handle) => handle.at(self.options, bits),
            None => Ok(Cow::Borrowed(self.function)),
        };
        let read = |j: usize| {
            let tau =
                if let Taus::Given { tau, count } = self.call.taus { Some((tau, j % count)) } else { None };
            // SAFETY: each index is below the count for which the caller's array has room.
            let mut point = unsafe {
                PendingPoint::new(self.options.source_and_spread(genus)?, genus, (self.call.z, j), tau)
            }?;
            point.is_exact &= self.handle.is_none_or(|handle| handle.check_complete().is_ok());
            Ok((point.at(precision)?, point))
        };
        let points = (0..count).map(|j| read(j).map_err(|error| self.at_point(j, error)));
        let (firsts, points): (Vec<_>, Vec<_>) = points.collect::<Result<_>>()?;
        let first_function = &*function(precision)?;
        let results = runtime::map(count, 4.0 * self.nanoseconds(), |j| {
            self.evaluate(j, first_function, &firsts[j], shared)
        });
        let mut errors = Vec::new();
        for (j, first) in results.into_iter().enumerate() {
            let mut first = Some(first);
            let attempt = |bits| {
                first
                    .take()
                    .unwrap_or_else(|| self.evaluate(j, &*function(bits)?, &points[j].at(bits)?, shared))
            };
            let precisions = &theta::Precisions::uniform(1, precision);
            let goal = &self.options.goal(precisions);
            match points[j].refine(goal, attempt, |()| false).map_err(|error| self.at_point(j, error)) {
                Err(error @ Error::Accuracy(_)) => errors.push(error),
                result => result?,
            }
        }
        worst(errors.into_iter())
    }

    pub fn with_call(&self, call: Call<N>) -> Self {
        Self { call, ..*self }
    }

    /// Whether q stands in the place of τ.
    pub fn has_nome(&self) -> bool {
        self.function.convention == Convention::Nome && self.prepared.is_none()
    }

    fn nanoseconds(&self) -> f64 {
        let query = self.function.query(self.options.method, false);
        tuning::nanoseconds(self.function.genus, query.selection, self.precision)
            * (query.monomials.count() as f64).sqrt()
    }

    pub fn at_point(&self, j: usize, error: Error) -> Error {
        if self.call.count > 1 { error.at_point(j) } else { error }
    }

    fn outputs_of(&self, j: usize) -> Range<usize> {
        let each = self.function.output_count();
        j * each..(j + 1) * each
    }

    pub fn outputs_overlap_inputs(&self) -> bool {
        let (genus, count) = (self.function.genus, self.call.count);
        let tau = match self.call.taus {
            Taus::Given { tau, count } => inputs::memory(tau.address(), count * genus * genus),
            Taus::Prepared(_) => 0..0,
        };
        let read = [inputs::memory(self.call.z.address(), count * genus), tau];
        let mut written = self.outputs.memory().into_iter().chain([inputs::memory(self.call.growth, count)]);
        written.any(|x| read.iter().any(|y| x.start < y.end && y.start < x.end))
    }

    /// The τ of point j, which is not prepared.
    #[inline]
    pub fn read_tau(&self, j: usize) -> Result<Tau> {
        let (genus, Taus::Given { tau, .. }) = (self.function.genus, self.call.taus) else {
            unreachable!("a prepared τ is not read")
        };
        let spread = self.options.spread(genus)?;
        // SAFETY: j is 0, or below the count if each point has its τ. The caller's array has room for that.
        unsafe {
            Ok(Tau::new(match self.has_nome() {
                true => tau.nome(j, self.precision)?,
                false => tau.matrix(j * genus * genus, genus, spread, self.precision)?,
            }))
        }
    }

    #[inline]
    fn evaluate(
        &self,
        j: usize,
        function: &Function,
        point: &Approximation,
        shared: Option<&Tau>,
    ) -> Result<()> {
        let (z, tau) =
            (&point.z, point.tau.as_ref().or(shared).expect("a point has a τ unless that is shared"));
        let spread = point.spread.as_ref().or(self.options.spread(function.genus)?);
        let query = &function.query(self.options.method, self.options.squares);
        let jacobi = Jacobi { query, is_nome: self.has_nome(), damping: 0.0 };
        let mut damping = 0.0;
        if !self.call.growth.is_null() {
            damping = match function.convention {
                Convention::Riemann => tau.growth(z)?,
                _ => jacobi.growth(&z[0], &tau.entries[(0, 0)])?,
            };
            if query.logarithm && !damping.is_finite() {
                return Err(Error::Range("Im z is so large that the growth overflows".into()));
            }
            // SAFETY: the caller gave room for each point.
            unsafe { self.call.growth.add(j).write(damping * if query.squares { 2.0 } else { 1.0 }) };
        }
        let precisions = self.outputs.precisions(self.outputs_of(j))?;
        let goal = &self.options.goal(&precisions);
        let answer = match function.convention {
            Convention::Riemann => theta::values(&Input { z, tau, spread, damping }, query, goal),
            _ => Jacobi { damping, ..jacobi }.answer(&Request {
                z,
                tau: &tau.entries,
                spread,
                method: query.method,
                goal,
            }),
        };
        self.options.write(self.outputs, self.outputs_of(j).start, &answer?)
    }
}

/// The first failure, or else the first shortfall, whatever the number of threads.
fn worst(errors: impl Iterator<Item = Error>) -> Result<()> {
    errors.min_by_key(|error| matches!(error, Error::Accuracy(_))).map_or(Ok(()), Err)
}
