//! One function at many points, each with a few complex arguments and a few outputs.

use super::call::conclude;
use super::inputs::{self, Numbers};
use super::list::{self, Extent, List};
use super::options::certheta_options;
use super::outputs::Outputs;
use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::Number;
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::theta::{Estimate, limits, memory};
use smallvec::SmallVec;
use std::ffi::c_int;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The points go to the threads in blocks of about this many nanoseconds.
const BLOCK_TIME: f64 = 100e3;
/// The balls that one point needs at its peak, with those of an exponential.
const BALLS_FOR_A_POINT: f64 = 260.0;

/// What is wanted at each point. Without a source in the options, several threads use it at once. With one, only the
/// caller's thread does.
pub(super) trait Pointwise {
    /// The names of the arguments of one point.
    fn names(&self) -> &[&'static str];
    fn output_count(&self) -> usize;

    /// Whether data that all points share have radii.
    fn has_radii(&self) -> bool {
        false
    }

    /// The one real output to 56 bits, between 2^±400, if there is a short way from these arguments. They may be NaN.
    #[inline]
    fn of_real_doubles(&self, _arguments: &[f64]) -> Option<Ball> {
        None
    }

    /// A rough time for one point.
    fn nanoseconds(&self, precision: Bits) -> f64 {
        40.0 * precision.product_nanoseconds()
    }

    /// The outputs of point `index` over the balls of its arguments, which already have the given extent.
    fn enclose(
        &self,
        index: usize,
        arguments: &[Number],
        precision: Bits,
        extent: Extent,
    ) -> Result<Estimate>;
}

/// A batch of one point or more, whose shape is valid.
pub(super) struct Points<'a, F, N, O> {
    pub function: &'a F,
    pub arguments: N,
    pub count: usize,
    pub outputs: &'a O,
    pub options: &'a certheta_options,
    /// That of the outputs of the first point.
    pub precision: Bits,
    /// Empty, or for one point, or for all.
    pub radii: &'a [Upper],
}

// SAFETY: the threads only read the function, the inputs and the options, and each writes the outputs of its own points.
unsafe impl<F, N, O> Sync for Points<'_, F, N, O> {}

/// The arguments of one point, copied.
#[allow(clippy::large_enum_variant, reason = "the large variant is the usual one, and must not allocate")]
enum Point {
    Exact(SmallVec<[Number; 4]>),
    FromSource(List),
}

/// Checks a batch, gives it to `work`, which is usually [`Points::run`], and returns the status.
///
/// `function` is an error if the arguments that choose it are invalid. Only the first output is then sure to exist.
///
/// # Safety
/// `arguments` is null or holds those of `count` points, and `outputs` wraps the caller's arrays at a given length.
#[inline]
pub(super) unsafe fn deliver_points<F: Pointwise, N: Numbers, O: Outputs>(
    function: Result<F>,
    (arguments, count): (N, usize),
    options: &certheta_options,
    outputs: impl FnOnce(usize) -> O,
    work: impl FnOnce(&Points<F, N, O>) -> Result<()>,
) -> c_int {
    let function = function.and_then(|function| {
        limits::check("the number of points", count, (1 << 40) / function.output_count()).map(|()| function)
    });
    let outputs =
        &outputs(function.as_ref().map_or(count.min(1), |function| count * function.output_count()));
    let run = |function: &F| {
        if count == 0 {
            return Ok(());
        }
        inputs::not_null("the array of arguments", arguments.address())?;
        let radii = options.input_radii(function.names().len(), count)?;
        let precision = options.goal(&outputs.precisions(0..function.output_count())?).precision();
        work(&Points { function, arguments, count, outputs, options, precision, radii })
    };
    conclude(outputs, function.and_then(|function| options.supervise(|| run(&function))))
}

impl<F: Pointwise, N: Numbers, O: Outputs> Points<'_, F, N, O> {
    #[inline]
    pub fn run(&self) -> Result<()> {
        if self.count == 1 { self.read_and_evaluate(0) } else { self.run_some(self.count, |n| n) }
    }

    #[inline]
    fn read_and_evaluate(&self, j: usize) -> Result<()> {
        if self.suits_real_doubles() && self.evaluate_real_doubles(j).is_some() {
            return Ok(());
        }
        self.read(j).as_ref().map_err(Error::clone).and_then(|point| self.evaluate(j, point))
    }

    /// Evaluates the points `index(0)` to `index(count − 1)`, which rise. Reports the first failure, or else the first
    /// shortfall, whatever the number of threads.
    pub fn run_some(&self, count: usize, index: impl Fn(usize) -> usize + Sync) -> Result<()> {
        // A point's outputs may overwrite a later point's inputs. Only then are all of these read in advance.
        let overlap = self.outputs_overlap_inputs();
        let copied = if overlap { count * (2 * self.function.names().len() + 4) } else { 0 };
        let each = BALLS_FOR_A_POINT + 5.0 * self.function.output_count() as f64;
        self.precision.make_room(copied as f64 + each, each)?;
        let copy = |n| {
            runtime::checkpoint_at(n);
            self.read(index(n))
        };
        let copies: Option<Vec<_>> = overlap.then(|| (0..count).map(copy).collect());

        let time = self.function.nanoseconds(self.precision);
        // A single block stays on this thread, as a source must.
        let block =
            if self.options.source.is_some() { count.max(1) } else { (BLOCK_TIME / time).ceil() as usize };
        let first_failure = AtomicUsize::new(usize::MAX);
        let errors = runtime::map(count.div_ceil(block), block as f64 * time, |number| {
            let mut shortfall = None;
            for n in (number * block..count.min((number + 1) * block))
                .take_while(|&n| n < first_failure.load(Relaxed))
            {
                runtime::checkpoint();
                let evaluate =
                    |point: &Result<_>| self.evaluate(index(n), point.as_ref().map_err(Error::clone)?);
                let result =
                    copies.as_ref().map_or_else(|| self.read_and_evaluate(index(n)), |all| evaluate(&all[n]));
                match result.map_err(|error| if self.count > 1 { error.at_point(index(n)) } else { error }) {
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
        errors
            .into_iter()
            .flatten()
            .min_by_key(|error| matches!(error, Error::Accuracy(_)))
            .map_or(Ok(()), Err)
    }

    pub fn outputs_overlap_inputs(&self) -> bool {
        let read = inputs::memory(self.arguments.address(), self.count * self.function.names().len());
        self.outputs.memory().iter().any(|written| written.start < read.end && read.start < written.end)
    }

    #[inline]
    fn read(&self, j: usize) -> Result<Point> {
        let names = self.function.names();
        let start = j * names.len();
        if self.options.source.is_some() {
            // SAFETY: j is below the count, for which the caller's array has room.
            let list = unsafe { List::new("arguments", self.arguments, (start, names.len()), &[]) };
            return list.map(Point::FromSource);
        }
        // SAFETY: likewise.
        unsafe { self.arguments.make_room(start..start + names.len()) }?;
        let mut numbers = SmallVec::new();
        for (k, name) in names.iter().enumerate() {
            // SAFETY: likewise, and the pointer is not null.
            let number = unsafe { &*self.arguments.address().add(start + k) };
            let mut ball = Ball::ZERO;
            if !N::read_short(number, &mut ball) {
                ball = N::read(number, format_args!("{name}"), self.precision)?;
            }
            numbers.push(Number::new(ball));
        }
        Ok(Point::Exact(numbers))
    }

    #[inline]
    fn evaluate(&self, j: usize, point: &Point) -> Result<()> {
        let (each, outputs) = (self.function.names().len(), self.function.output_count());
        let radii = if self.radii.len() > each { &self.radii[j * each..][..each] } else { self.radii };
        let has_radii = self.function.has_radii() || radii.iter().any(|radius| !radius.is_zero());
        let precisions = self.outputs.precisions(j * outputs..(j + 1) * outputs)?;
        let answer = list::answer(&self.options.goal(&precisions), has_radii, |precision, extent| {
            memory::for_balls(BALLS_FOR_A_POINT / 2.0, precision)?;
            let mut numbers = match point {
                Point::Exact(numbers) if extent == Extent::Centre => {
                    return self.function.enclose(j, numbers, precision, extent);
                }
                Point::Exact(numbers) => numbers.to_vec(),
                Point::FromSource(list) => list.at(self.options, precision, Extent::Centre)?,
            };
            if extent == Extent::Radii {
                list::widen(&mut numbers, radii, precision);
            }
            self.function.enclose(j, &numbers, precision, extent)
        })?;
        self.options.write(self.outputs, j * outputs, &answer)
    }
}
