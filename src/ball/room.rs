//! Memory, counted in balls.

use super::{Ball, Bits};
use crate::error::Result;
use crate::kernel::runtime;

/// Less than this many bytes are taken without asking, which spares a small call the system calls.
const FREELY_TAKEN: f64 = 4e6;

impl Bits {
    /// The memory of one ball, with the allocator's share.
    #[inline]
    pub fn ball_bytes(self) -> f64 {
        (size_of::<Ball>() + 16 + 16 * self.limbs()) as i64 as f64
    }

    /// Fails unless the call has room for this many balls, and keeps it to the threads that have room for theirs.
    #[inline]
    pub fn make_room(self, balls: f64, for_each_thread: f64) -> Result<()> {
        let bytes = balls * self.ball_bytes();
        if bytes < FREELY_TAKEN {
            Ok(())
        } else {
            runtime::make_room(bytes, for_each_thread * self.ball_bytes())
        }
    }
}
