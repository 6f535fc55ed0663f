//! The memory that a call may use. A failed allocation aborts the process, so large work asks here first.

use super::with_member;
use crate::error::{Error, Result};
use std::sync::OnceLock;

/// The addresses that a thread takes before it does anything: its stack, and an arena of glibc's allocator.
const THREAD_ADDRESSES: f64 = 70e6;

/// The caller's limit, and what the system leaves, which is looked up once in a call.
#[derive(Default)]
pub struct Allowance {
    /// In bytes. 0 stands for the physical memory.
    option: usize,
    ceilings: OnceLock<[Ceiling; 3]>,
}

#[derive(Clone, Copy)]
struct Ceiling {
    source: &'static str,
    bytes: f64,
    for_each_thread: f64,
}

impl Allowance {
    #[inline]
    pub fn new(option: usize) -> Self {
        Self { option, ..Self::default() }
    }

    /// How many threads the limits on addresses allow, the caller's included, before any of them computes.
    pub(super) fn threads(&self) -> usize {
        let ceilings = self.ceilings.get_or_init(|| self.ceilings()).iter();
        let counts = ceilings.filter(|x| x.for_each_thread > 0.0).map(|x| 1.0 + x.bytes / x.for_each_thread);
        counts.fold(f64::INFINITY, f64::min) as usize
    }

    fn ceilings(&self) -> [Ceiling; 3] {
        // SAFETY: `sysconf` takes any name.
        let [page, pages] =
            [libc::_SC_PAGESIZE, libc::_SC_PHYS_PAGES].map(|name| unsafe { libc::sysconf(name) });
        let (source, bytes) = match self.option {
            0 => ("the machine has", if pages > 0 { page as f64 * pages as f64 } else { f64::INFINITY }),
            option => ("the memory option allows", option as f64),
        };
        let rest = |source, resource, column| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
            // SAFETY: the call writes one live `rlimit`, or nothing.
            unsafe { libc::getrlimit(resource, &mut limit) };
            let bytes = match limit.rlim_cur {
                libc::RLIM_INFINITY => f64::INFINITY,
                cap => (cap as f64 - page as f64 * pages_in_use(column).unwrap_or(0.0)).max(0.0),
            };
            Ceiling { source, bytes, for_each_thread: THREAD_ADDRESSES }
        };
        [
            Ceiling { source, bytes, for_each_thread: 0.0 },
            rest("RLIMIT_AS leaves", libc::RLIMIT_AS, 0),
            rest("RLIMIT_DATA leaves", libc::RLIMIT_DATA, 5),
        ]
    }
}

/// Only Linux tells this, and only Linux enforces the two limits.
fn pages_in_use(column: usize) -> Option<f64> {
    std::fs::read_to_string("/proc/self/statm").ok()?.split_whitespace().nth(column)?.parse().ok()
}

/// Fails unless the call has room for `bytes`. Each further thread needs `for_each_thread` more, and the call does
/// without those that do not fit.
#[cold]
pub fn make_room(bytes: f64, for_each_thread: f64) -> Result<()> {
    with_member(|member| {
        let Some(team) = member.map(|member| member.team) else { return Ok(()) };
        for ceiling in team.allowance.ceilings.get_or_init(|| team.allowance.ceilings()) {
            if bytes > ceiling.bytes {
                let (needed, source, room) =
                    ((bytes / 1e6).ceil(), ceiling.source, (ceiling.bytes / 1e6).floor());
                return Err(Error::Limit(format!(
                    "the call needs about {needed} MB of memory, and {source} {room} MB"
                )));
            }
            team.shrink(
                (1.0 + (ceiling.bytes - bytes) / (for_each_thread + ceiling.for_each_thread)) as usize,
            );
        }
        Ok(())
    })
}
