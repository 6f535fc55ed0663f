//! Memory and twiddle tables, kept between products.
//!
//! A product borrows any free slot of a fixed pool and never waits, so a slot that was in use during a `fork`
//! is merely lost to the child.

use super::complex::Cell;
use super::twiddles::{self, Twiddles};
use crate::kernel::runtime;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, TryLockError};

const SLOTS: usize = 64;

/// All idle slots together keep at most this many bytes.
const MAX_KEPT_BYTES: usize = 256 << 20;

#[repr(align(128))]
struct Slot(Mutex<Workspace>);

/// Products run while spectra are held. With a pool for each, no slot grows to the size of both kinds.
#[derive(Clone, Copy)]
pub enum Pool {
    Products,
    Spectra,
}

static POOLS: [[Slot; SLOTS]; 2] = [const { [const { Slot(Mutex::new(Workspace::EMPTY)) }; SLOTS] }; 2];
static KEPT_BYTES: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The slot of each pool that this thread last gave back, whose memory is likely still in its core's cache. The
    /// threads of a call start two apart, as each may hold two spectra.
    static LAST_SLOTS: [std::cell::Cell<usize>; 2] = [0; 2].map(|_| (2 * runtime::seat()).into());
}

impl Slot {
    fn try_borrow(&self) -> Option<MutexGuard<'_, Workspace>> {
        match self.0.try_lock() {
            Ok(workspace) => Some(workspace),
            Err(TryLockError::WouldBlock) => None,
            Err(TryLockError::Poisoned(poisoned)) => {
                let mut workspace = poisoned.into_inner();
                workspace.free();
                self.0.clear_poison();
                Some(workspace)
            }
        }
    }
}

struct Workspace {
    cells: Vec<Cell>,
    table: Vec<Twiddles>,
    /// This workspace's share of `KEPT_BYTES`.
    counted: usize,
}

impl Workspace {
    const EMPTY: Self = Self { cells: Vec::new(), table: Vec::new(), counted: 0 };

    fn free(&mut self) {
        KEPT_BYTES.fetch_sub(self.counted, Relaxed);
        *self = Self::EMPTY;
    }

    #[cold]
    fn grow(&mut self, cells: usize, twiddles: usize) {
        if self.cells.len() < cells {
            self.cells = Vec::new();
            extend(&mut self.cells, cells, Cell::ZERO);
        }
        let known = self.table.len();
        if known < twiddles {
            extend(&mut self.table, twiddles, [Cell::ZERO; 3]);
            twiddles::fill(&mut self.table, (4 * known).max(1));
        }
    }

    /// Counts what has grown, and frees all if that passes the bound.
    #[cold]
    fn keep_within_bound(&mut self) {
        let bytes = size_of_val(&self.cells[..]) + size_of_val(&self.table[..]);
        let growth = bytes - std::mem::replace(&mut self.counted, bytes);
        if KEPT_BYTES.fetch_add(growth, Relaxed) + growth > MAX_KEPT_BYTES {
            self.free();
        }
    }
}

fn extend<T: Copy>(vector: &mut Vec<T>, len: usize, value: T) {
    // A panic becomes an error at the C boundary, where a failed allocation would abort.
    vector.try_reserve_exact(len - vector.len()).expect("out of memory for a long product");
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = vector.as_mut_ptr().cast::<u8>();
        let skip = start.align_offset(HUGE_PAGE);
        let bytes = (len * size_of::<T>()).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            // SAFETY: the range lies within the allocation, and the advice changes no contents. It saves
            // page faults; a refusal is harmless.
            unsafe { libc::madvise(start.add(skip).cast(), bytes, libc::MADV_HUGEPAGE) };
        }
    }
    vector.resize(len, value);
}

/// Runs `work` on `cells` cells of any contents, and a table of at least `twiddles` entries.
#[inline]
pub fn with_workspace<T>(
    pool: Pool,
    cells: usize,
    twiddles: usize,
    work: impl FnOnce(&mut [Cell], &[Twiddles]) -> T,
) -> T {
    let (slots, first) = (&POOLS[pool as usize], LAST_SLOTS.with(|last| last[pool as usize].get()));
    let found =
        (first..first + SLOTS).find_map(|slot| Some((slot % SLOTS, slots[slot % SLOTS].try_borrow()?)));
    let (slot, mut borrowed) = found.map_or((first, None), |(slot, workspace)| (slot, Some(workspace)));
    let (mut spare, pooled) = (Workspace::EMPTY, borrowed.is_some());
    let workspace = borrowed.as_deref_mut().unwrap_or(&mut spare);
    let grows = workspace.cells.len() < cells || workspace.table.len() < twiddles;
    if grows {
        workspace.grow(cells, twiddles);
    }
    let result = work(&mut workspace.cells[..cells], &workspace.table);
    LAST_SLOTS.with(|last| last[pool as usize].set(slot));
    if grows && pooled {
        workspace.keep_within_bound();
    }
    result
}

/// Frees the memory and tables kept for long products, except those that another thread is using.
pub fn free_caches() {
    for mut workspace in POOLS.iter().flatten().filter_map(Slot::try_borrow) {
        workspace.free();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// More borrowers than slots, as with many threads. None may see the cells of another.
    #[test]
    fn a_workspace_is_found_when_every_slot_is_taken() {
        fn nest(depth: usize) {
            with_workspace(Pool::Spectra, 1 + depth, 4, |cells, table| {
                assert!(cells.len() == 1 + depth && table.len() >= 4);
                cells[depth].re[0] = depth as f64;
                if depth > 0 {
                    nest(depth - 1);
                }
                assert_eq!(cells[depth].re[0], depth as f64);
            });
        }
        nest(SLOTS + 2);
    }

    #[test]
    fn a_workspace_past_the_bound_is_not_kept() {
        let mut workspace = Workspace::EMPTY;
        workspace.grow(MAX_KEPT_BYTES / size_of::<Cell>() + 1, 4);
        workspace.keep_within_bound();
        assert!(workspace.cells.is_empty() && workspace.counted == 0);
    }
}
