//! What surrounds one call: its threads, its memory, its progress callback and its panic boundary.
//!
//! These are ambient, so that a product deep inside an exponential can share its work or be cancelled without
//! every function above it passing them on. A cancelled call unwinds to [`supervise`].

mod environment;
mod memory;
mod parallel;
mod team;

pub use memory::make_room;
pub use parallel::{join, map, map_in_two_steps, would_share};

use environment::DefaultEnvironment;
use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use team::Team;

/// The least time between two calls of the progress callback.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(40);

/// Why supervised work did not finish.
#[derive(Debug)]
pub enum Interruption {
    Cancelled,
    Panicked(String),
}

/// The payload that a cancelled call unwinds with.
struct Cancellation;

/// The state of the progress callback, which only the calling thread sees.
struct Watcher<'a> {
    /// Takes the fraction done, and returns whether to cancel.
    callback: &'a dyn Fn(f64) -> bool,
    environment: &'a DefaultEnvironment,
    last_call: Cell<Option<Instant>>,
    done: Cell<f64>,
    /// The part of the whole call that the innermost [`stage`] covers.
    stage: Cell<(f64, f64)>,
}

/// A thread's view of the call that it works for.
struct Member<'a> {
    team: &'a Team,
    /// 0 for the caller, and from 1 on for the threads that it starts.
    seat: usize,
    watcher: Option<Watcher<'a>>,
}

thread_local! {
    static CURRENT: Cell<*const ()> = const { Cell::new(std::ptr::null()) };
}

impl Member<'_> {
    /// Runs `work` with this as the thread's current member, and catches its unwinding.
    #[inline]
    fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
        let outer = CURRENT.replace(std::ptr::from_ref(self).cast());
        let result = panic::catch_unwind(AssertUnwindSafe(|| out_of_line(work)));
        CURRENT.set(outer);
        result
    }

    /// Calls the callback if it is due, and returns whether the call has been cancelled.
    fn poll(&self) -> bool {
        if let Some(watcher) = &self.watcher
            && !self.team.cancelled.load(Relaxed)
            && watcher.last_call.get().is_none_or(|last| last.elapsed() >= PROGRESS_INTERVAL)
        {
            let cancel = outside(|| watcher.environment.suspended(|| (watcher.callback)(watcher.done.get())));
            self.team.cancelled.fetch_or(cancel, Relaxed);
            watcher.last_call.set(Some(Instant::now()));
        }
        self.team.cancelled.load(Relaxed)
    }
}

/// Keeps the compiler from moving arithmetic across a change of the floating-point environment.
#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[inline]
fn with_member<T>(work: impl FnOnce(Option<&Member>) -> T) -> T {
    // SAFETY: the pointer is set only while `Member::run` borrows its target further up this thread's stack.
    work(unsafe { CURRENT.get().cast::<Member>().as_ref() })
}

/// Runs a callback of the host, during which this thread belongs to no call. A host with coroutines may switch there to
/// one that is inside another call, so calls need not end in the order in which they are nested.
pub fn outside<T>(callback: impl FnOnce() -> T) -> T {
    let member = CURRENT.replace(std::ptr::null());
    let result = callback();
    CURRENT.set(member);
    result
}

/// This thread's number among those of its call.
pub fn seat() -> usize {
    with_member(|member| member.map_or(0, |member| member.seat))
}

/// Runs `work` under the default floating-point environment, on at most `threads` threads (0 for one per
/// processor), with `memory` bytes for [`make_room`] (0 for the physical memory). `progress` is called on this thread
/// only, with the fraction done, and cancels by returning true.
pub fn supervise<T>(
    threads: usize,
    memory: usize,
    progress: Option<&dyn Fn(f64) -> bool>,
    work: impl FnOnce() -> T,
) -> Result<T, Interruption> {
    silence_panics();
    let environment = &DefaultEnvironment::enter();
    let team = &Team::new(threads, memory);
    let watcher = progress.map(|callback| Watcher {
        callback,
        environment,
        last_call: None.into(),
        done: 0.0.into(),
        stage: (0.0, 1.0).into(),
    });
    let checked = || {
        if progress.is_some() {
            checkpoint();
        }
        work()
    };
    let result = Member { team, seat: 0, watcher }.run(checked);
    team.dismiss();
    result.map_err(|payload| {
        if payload.is::<Cancellation>() {
            return Interruption::Cancelled;
        }
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Interruption::Panicked(text.unwrap_or("no message").to_owned())
    })
}

/// A supervised panic is reported as an error, so it must print nothing.
#[inline]
fn silence_panics() {
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    if !INSTALLED.load(Relaxed) && !INSTALLED.swap(true, Relaxed) {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CURRENT.get().is_null() {
                usual(info);
            }
        }));
    }
}

/// Lets the progress callback run, and unwinds if the call has been cancelled. Long work calls this every few
/// milliseconds. It costs a clock reading if there is a callback, and a few cycles otherwise.
#[inline]
pub fn checkpoint() {
    if with_member(|member| member.is_some_and(Member::poll)) {
        panic::resume_unwind(Box::new(Cancellation));
    }
}

/// A [`checkpoint`] now and then, for turn `index` of a loop whose turns are very short.
#[inline]
pub fn checkpoint_at(index: usize) {
    if index % 4096 == 4095 {
        checkpoint();
    }
}

/// Runs `work` as the part from `start` to `end` of the enclosing stage, both between 0 and 1.
#[inline]
pub fn stage<T>(start: f64, end: f64, work: impl FnOnce() -> T) -> T {
    with_member(|member| {
        let watcher = member.and_then(|member| member.watcher.as_ref());
        let outer = watcher.map(|watcher| {
            let (origin, length) = watcher.stage.get();
            watcher.stage.replace((origin + length * start, length * (end - start)))
        });
        let result = work();
        if let Some((watcher, outer)) = watcher.zip(outer) {
            advance(1.0);
            watcher.stage.set(outer);
        }
        result
    })
}

/// Notes that this fraction of the current stage is done, and passes a [`checkpoint`].
#[inline]
pub fn advance(fraction: f64) {
    with_member(|member| {
        if let Some(watcher) = member.and_then(|member| member.watcher.as_ref()) {
            let (origin, length) = watcher.stage.get();
            watcher.done.set(watcher.done.get().max(origin + length * fraction).min(1.0));
        }
    });
    checkpoint();
}
