//! The threads of one call. They start when work first repays them, and end with the call.
//!
//! Between jobs they spin for a moment before they sleep, so that even one long product can be shared.

use super::Member;
use super::memory::Allowance;
use std::any::Any;
use std::mem::MaybeUninit;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How long a thread without work spins, and how long the owner of a job then sleeps between looks at it.
const PATIENCE: Duration = Duration::from_micros(500);

/// Numbered tasks, which any thread may claim.
struct Job<'a> {
    task: &'a (dyn Fn(usize) + Sync),
    count: usize,
    next: AtomicUsize,
    /// The threads other than the owner that are inside the job.
    guests: AtomicUsize,
    failure: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Job<'_> {
    fn work(&self, member: &Member) {
        let claims =
            std::iter::repeat_with(|| self.next.fetch_add(1, Relaxed)).take_while(|&j| j < self.count);
        if let Err(payload) = member.run(|| claims.for_each(self.task)) {
            self.next.store(self.count, Relaxed);
            self.failure.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(payload);
        }
    }
}

#[derive(Default)]
struct Board {
    /// The open jobs with their numbers, oldest first. An owner takes its job down before it frees it.
    jobs: Vec<(usize, &'static Job<'static>)>,
    workers: Vec<JoinHandle<()>>,
    sleepers: usize,
}

#[derive(Default)]
pub struct Team {
    /// The most threads, or 0 until the number of processors is looked up.
    size: AtomicUsize,
    pub allowance: Allowance,
    pub cancelled: AtomicBool,
    /// Set under the lock, when the call ends.
    dismissed: AtomicBool,
    /// The threads that are spinning for work.
    idle: AtomicUsize,
    /// How many jobs there have been. It changes under the lock, and spinning threads watch it.
    posted: AtomicUsize,
    board: Mutex<Board>,
    bell: Condvar,
}

impl Team {
    #[inline]
    pub fn new(size: usize, memory: usize) -> Self {
        Self { size: size.into(), allowance: Allowance::new(memory), ..Self::default() }
    }

    #[inline]
    pub fn has_idle_thread(&self) -> bool {
        self.idle.load(Relaxed) > 0
    }

    /// Whether any work has been shared.
    #[inline]
    pub fn has_started(&self) -> bool {
        self.posted.load(Relaxed) > 0
    }

    pub fn size(&self) -> usize {
        if self.size.load(Relaxed) == 0 {
            self.size.store(thread::available_parallelism().map_or(1, usize::from), Relaxed);
        }
        self.size.load(Relaxed)
    }

    /// Starts no more threads than make a team of `size`.
    pub fn shrink(&self, size: usize) {
        self.size.fetch_min(size.min(self.size()), Relaxed);
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the tasks on this thread and any others that are free, after waking or starting some if `recruit`.
    pub fn share(&self, owner: &Member, count: usize, recruit: bool, task: &(dyn Fn(usize) + Sync)) {
        let job = Job { task, count, next: 0.into(), guests: 0.into(), failure: None.into() };
        let mut board = self.board();
        let number = self.posted.fetch_add(1, Relaxed) + 1;
        // SAFETY: nothing below unwinds, and the job is off the board and without guests before it is dropped.
        board.jobs.push((number, unsafe { std::mem::transmute::<&Job, &'static Job<'static>>(&job) }));
        if recruit {
            self.recruit(&mut board, count - 1);
        }
        drop(board);

        job.work(owner);
        self.board().jobs.retain(|&(other, _)| other != number);
        // The guests may post jobs of their own. Older jobs would keep this thread for too long.
        while !self.serve(owner, number, || job.guests.load(Acquire) == 0) {
            thread::sleep(PATIENCE);
            owner.poll();
        }
        if let Some(payload) = job.failure.into_inner().unwrap_or_else(PoisonError::into_inner) {
            std::panic::resume_unwind(payload);
        }
    }

    /// A thread that cannot be started is done without.
    fn recruit(&self, board: &mut Board, wanted: usize) {
        if board.sleepers > 0 {
            self.bell.notify_all();
        }
        for _ in self.idle.load(Relaxed) + board.sleepers..wanted {
            // A small call has made no estimate, and its threads could use up the addresses that it needs.
            self.shrink(self.allowance.threads());
            if board.workers.len() + 1 >= self.size() {
                break;
            }
            let seat = board.workers.len() + 1;
            // SAFETY: `dismiss` joins the thread before the team is dropped.
            match with_signals_blocked(|| unsafe {
                thread::Builder::new().spawn_unchecked(move || self.labour(seat))
            }) {
                Ok(worker) => board.workers.push(worker),
                Err(_) => self.size.store(board.workers.len() + 1, Relaxed),
            }
        }
    }

    /// Works on the jobs posted after number `after`. Returns true once `is_done`, or false when patience ends.
    fn serve(&self, member: &Member, after: usize, is_done: impl Fn() -> bool) -> bool {
        let (mut seen, mut since) = (after, Instant::now());
        self.idle.fetch_add(1, Relaxed);
        for spin in 1u32.. {
            if is_done() || spin % 256 == 0 && since.elapsed() > PATIENCE {
                break;
            }
            if self.posted.load(Relaxed) == seen {
                if spin % 256 == 0 {
                    thread::yield_now()
                } else {
                    std::hint::spin_loop()
                }
                continue;
            }
            let board = self.board();
            let is_open =
                |(number, job): &&(usize, &Job)| *number > after && job.next.load(Relaxed) < job.count;
            let Some(&(_, job)) = board.jobs.iter().find(is_open) else {
                seen = self.posted.load(Relaxed);
                continue;
            };
            job.guests.fetch_add(1, Relaxed);
            drop(board);
            self.idle.fetch_sub(1, Relaxed);
            job.work(member);
            self.idle.fetch_add(1, Relaxed);
            job.guests.fetch_sub(1, Release);
            since = Instant::now();
        }
        self.idle.fetch_sub(1, Relaxed);
        is_done()
    }

    /// The life of a worker.
    fn labour(&self, seat: usize) {
        let member = Member { team: self, seat, watcher: None };
        loop {
            let posted = self.posted.load(Relaxed);
            self.serve(&member, 0, || self.dismissed.load(Relaxed));
            let mut board = self.board();
            if self.dismissed.load(Relaxed) {
                return;
            }
            if self.posted.load(Relaxed) == posted {
                board.sleepers += 1;
                self.bell.wait(board).unwrap_or_else(PoisonError::into_inner).sleepers -= 1;
            }
        }
    }

    /// Ends the threads, once no job is open.
    #[inline]
    pub fn dismiss(&self) {
        if self.has_started() {
            let mut board = self.board();
            let workers = std::mem::take(&mut board.workers);
            self.dismissed.store(true, Relaxed);
            drop(board);
            self.bell.notify_all();
            workers.into_iter().for_each(|worker| drop(worker.join()));
        }
    }
}

/// A new thread inherits the mask, so the host's signal handlers never run on one of ours.
fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    let (mut all, mut saved) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: `sigfillset` initialises `all`, and `pthread_sigmask` initialises `saved`.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), saved.as_mut_ptr());
    }
    let result = spawn();
    // SAFETY: `saved` was initialised above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, saved.as_ptr(), std::ptr::null_mut()) };
    result
}
