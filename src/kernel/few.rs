//! Short lists, which need no allocation.

use smallvec::SmallVec;

/// `len` copies of a value. Filling all of the inline space takes a few stores, where `smallvec!` runs a loop.
#[inline(always)]
pub fn filled<T: Copy, const N: usize>(value: T, len: usize) -> SmallVec<[T; N]> {
    if len <= N { SmallVec::from_buf_and_len([value; N], len) } else { SmallVec::from_vec(vec![value; len]) }
}
