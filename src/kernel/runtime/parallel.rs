//! Independent tasks on the threads of a call. Their results do not depend on which thread runs which.

use super::{checkpoint, stage, with_member};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::AcqRel};

/// Work of this many nanoseconds repays starting or waking a thread.
const RECRUIT_FROM: f64 = 300e3;
/// Work of this many nanoseconds repays offering some of it to busy threads, one of which may soon be free.
const OFFER_FROM: f64 = 60e3;
/// Work of this many nanoseconds repays handing some of it to a thread that is waiting.
const SHARE_FROM: f64 = 6e3;

/// Whether work of this length would find a second thread.
#[inline]
pub fn would_share(nanoseconds: f64) -> bool {
    nanoseconds >= SHARE_FROM
        && with_member(|member| {
            member.is_some_and(|member| {
                let team = member.team;
                team.has_idle_thread()
                    || nanoseconds >= OFFER_FROM && team.has_started()
                    || nanoseconds >= RECRUIT_FROM && team.size() > 1
            })
        })
}

fn share(count: usize, nanoseconds: f64, task: &(dyn Fn(usize) + Sync)) {
    with_member(|member| match member {
        Some(member) if member.team.size() > 1 => {
            member.team.share(member, count, nanoseconds >= RECRUIT_FROM, task)
        }
        _ => (0..count).for_each(task),
    });
}

/// The results of `task(0)` to `task(count − 1)`, each of which takes about `nanoseconds`.
#[inline]
pub fn map<T: Send>(count: usize, nanoseconds: f64, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let total = nanoseconds * count as f64;
    if count < 2 || total < RECRUIT_FROM && !would_share(total) {
        return (0..count).map(task).collect();
    }
    let results: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    share(count, total, &|j| {
        checkpoint();
        put(&results[j], stage(j as f64 / count as f64, (j + 1) as f64 / count as f64, || task(j)));
    });
    results.iter().map(take).collect()
}

/// The results of `second(j, first(j))` for each j under `count`, each of which takes about `nanoseconds`. All first steps
/// are handed out before the second ones, so two threads share three tasks evenly.
#[inline]
pub fn map_in_two_steps<M: Send, T: Send>(
    count: usize,
    nanoseconds: f64,
    first: impl Fn(usize) -> M + Sync,
    second: impl Fn(usize, M) -> T + Sync,
) -> Vec<T> {
    if count < 3 || !would_share(nanoseconds * count as f64) {
        return map(count, nanoseconds, |j| second(j, first(j)));
    }
    // Nobody waits: of the two threads that come to a task, the later one takes its second step.
    let tasks: Vec<_> =
        (0..count).map(|_| (Mutex::new(None), AtomicBool::new(false), Mutex::new(None))).collect();
    share(2 * count, nanoseconds * count as f64, &|turn| {
        checkpoint();
        let (j, (middle, visited, result)) = (turn % count, &tasks[turn % count]);
        if turn < count {
            put(middle, first(j));
        }
        if visited.swap(true, AcqRel) {
            put(result, second(j, take(middle)));
        }
    });
    tasks.iter().map(|task| take(&task.2)).collect()
}

/// The results of two tasks, each of which takes about `nanoseconds`.
#[inline]
pub fn join<A: Send, B: Send>(
    nanoseconds: f64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !would_share(2.0 * nanoseconds) {
        return (first(), second());
    }
    let (first, second, results) =
        (Mutex::new(Some(first)), Mutex::new(Some(second)), (Mutex::new(None), Mutex::new(None)));
    share(2, 2.0 * nanoseconds, &|j| {
        if j == 0 { put(&results.0, take(&first)()) } else { put(&results.1, take(&second)()) }
    });
    (take(&results.0), take(&results.1))
}

fn put<T>(slot: &Mutex<Option<T>>, value: T) {
    *slot.lock().expect("no task runs under the lock") = Some(value);
}

fn take<T>(slot: &Mutex<Option<T>>) -> T {
    slot.lock().ok().and_then(|mut slot| slot.take()).expect("each task runs once")
}
