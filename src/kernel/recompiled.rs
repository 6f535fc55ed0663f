//! Plain code that gains from the wider registers and the newer instructions of the vector path.

use super::arch::{Job, Lanes, Path};

struct Plain<F>(F);

impl<T, F: FnOnce() -> T> Job for Plain<F> {
    type Output = T;

    #[inline(always)]
    fn run<V: Lanes>(self) -> T {
        self.0()
    }
}

/// Runs a closure that is compiled once for each path. It must be `#[inline(always)]`, like all that it calls.
#[inline(always)]
pub fn recompiled<T>(path: Path, work: impl FnOnce() -> T) -> T {
    path.run(Plain(work))
}
