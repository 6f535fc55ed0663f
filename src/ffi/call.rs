//! The frame around every computing function: supervision, the goal, and what a failure leaves behind.

use super::options::certheta_options;
use super::outputs::{MpcOutputs, Outputs};
use super::status::report;
use super::{mpc_ptr, mpfr_ptr};
use crate::error::{Error, Result};
use crate::kernel::runtime::{self, Interruption};
use crate::theta::{Answer, Goal, Precisions};
use std::ffi::c_int;

impl certheta_options {
    /// Runs `work` with these threads, this memory and this progress callback. Nothing unwinds out of it.
    #[inline]
    pub(super) fn supervise<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (callback, data) = self.progress;
        // SAFETY: the caller vouched for the callback and its data when it set them.
        let progress = callback.map(|callback| move |fraction| unsafe { callback(fraction, data) } != 0);
        let progress = progress.as_ref().map(|progress| progress as &dyn Fn(f64) -> bool);
        runtime::supervise(self.threads, self.memory, progress, work).map_err(|interruption| {
            match interruption {
                Interruption::Cancelled => Error::Cancelled,
                Interruption::Panicked(message) => Error::Internal(message),
            }
        })?
    }

    #[inline]
    pub(super) fn goal<'a>(&self, precisions: &'a Precisions) -> Goal<'a> {
        Goal { accuracy: self.accuracy, budget: self.budget, precisions }
    }

    /// Rounds an answer into the outputs from `first` on.
    #[inline]
    pub(super) fn write(&self, outputs: &impl Outputs, first: usize, answer: &Answer) -> Result<()> {
        // SAFETY: the caller vouched for the ternary array when it set it.
        unsafe { outputs.write(first, answer, self.accuracy, self.ternary) }
    }
}

/// The status of a call. A failure must not pass for a result, so it spoils the outputs.
#[inline]
pub fn conclude(outputs: &impl Outputs, result: Result<()>) -> c_int {
    if !matches!(result, Ok(()) | Err(Error::Accuracy(_))) {
        outputs.invalidate();
    }
    report(result)
}

/// Fills `count` outputs with the answer of `work`, and returns the status.
///
/// `count` is an error if the arguments that set it are invalid. Only the first output is then sure to exist.
///
/// # Safety
/// Each array is null or holds `count` initialised numbers, and `options` is null or valid.
#[inline]
pub unsafe fn deliver(
    (values, radii): (mpc_ptr, mpfr_ptr),
    count: Result<usize>,
    options: *const certheta_options,
    work: impl FnOnce(&certheta_options, &Goal) -> Result<Answer>,
) -> c_int {
    // SAFETY: as required above.
    let options = unsafe { certheta_options::or_default(options) };
    // SAFETY: as required above.
    let outputs = unsafe { MpcOutputs::new(values, radii, *count.as_ref().unwrap_or(&1), options) };
    // The answer is large, and is read where it stands.
    let run = |count| match work(options, &options.goal(&outputs.precisions(0..count)?)) {
        Ok(ref answer) => options.write(&outputs, 0, answer),
        Err(error) => Err(error),
    };
    conclude(&outputs, count.and_then(|count| options.supervise(|| run(count))))
}
