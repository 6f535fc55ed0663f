//! From limbs to blocks of digits.

use super::arena::Arena;
use super::pairs::{Accumulator, Block};
use crate::kernel::limbs::Limb;
use std::arch::x86_64::*;

/// The shuffle that spreads a block of `limbs` limbs, padded with zeros at the bottom, over four lanes. The
/// upper two lanes read from the second limb on if the block is whole. An index of −1 reads zero.
const fn spread(limbs: usize) -> [i8; 32] {
    let mut indices = [-1; 32];
    let padding = 24 - 8 * limbs;
    let mut byte = padding;
    while byte < 24 {
        let window = if limbs == 3 && byte >= 12 { 8 } else { 0 };
        indices[byte / 6 * 8 + byte % 6] = (byte - padding - window) as i8;
        byte += 1;
    }
    indices
}

/// The block of the first `count` ≤ 3 limbs, padded with zeros at the bottom. There must be at least two limbs.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn block(limbs: &[Limb], count: usize) -> Block {
    static SPREADS: [[i8; 32]; 3] = [spread(1), spread(2), spread(3)];
    let (lower, upper) = (&limbs[..2], &limbs[usize::from(count == 3)..][..2]);
    // SAFETY: the slices of two limbs and the array hold the bytes that are read.
    let fields = unsafe {
        let windows = _mm256_loadu2_m128i(upper.as_ptr().cast(), lower.as_ptr().cast());
        _mm256_shuffle_epi8(windows, _mm256_loadu_si256(SPREADS[count - 1].as_ptr().cast()))
    };
    let two_52 = _mm256_set1_pd((1u64 << 52) as f64);
    _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(fields), two_52), two_52)
}

/// The blocks of a fraction of two limbs or more.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn cut<'a>(arena: &mut Arena<'a>, limbs: &[Limb]) -> &'a [Block] {
    let (partial, whole) = limbs.as_rchunks::<3>();
    let mut blocks = arena.writer(whole.len() + usize::from(!partial.is_empty()));
    if !partial.is_empty() {
        blocks.push(block(limbs, partial.len()));
    }
    blocks.extend(whole.iter().map(|limbs| block(limbs, 3)));
    blocks.finish()
}

/// The blocks of a − b, whose digits are below 2^48 in size.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn difference<'a>(arena: &mut Arena<'a>, a: &[Block], b: &[Block]) -> &'a [Block] {
    let mut blocks = arena.writer(a.len());
    blocks.extend(a.iter().zip(b).map(|(&x, &y)| _mm256_sub_pd(x, y)));
    blocks.finish()
}

/// The blocks of a + b, balanced.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn balanced_sum<'a>(arena: &mut Arena<'a>, a: &[Block], b: &[Block]) -> &'a [Block] {
    let (mut blocks, mut excess) = (arena.writer(a.len()), _mm256_setzero_pd());
    let sums = a.iter().zip(b).map(|(&x, &y)| _mm256_add_pd(x, y));
    blocks.extend(sums.enumerate().map(|(index, sum)| balance(sum, &mut excess, index + 1 == a.len())));
    blocks.finish()
}

/// Each digit of a sum passes its nearest multiple of 2^48 on, as a carry of at most 2, which leaves it at most
/// 2^47 + 2 in size. The top digit keeps all, and is at most 2^49. `previous` holds what the block below passed.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn balance(digits: Block, previous: &mut Block, top: bool) -> Block {
    let magic = _mm256_set1_pd(Accumulator::SIGNED.high_magic);
    let mut excess = _mm256_sub_pd(_mm256_add_pd(digits, magic), magic);
    if top {
        excess = _mm256_blend_pd::<0b1000>(excess, _mm256_setzero_pd());
    }
    let carries = _mm256_shuffle_pd::<0b0101>(_mm256_permute2f128_pd::<0x21>(*previous, excess), excess);
    *previous = excess;
    _mm256_fmadd_pd(carries, _mm256_set1_pd(1.0 / (1u64 << 48) as f64), _mm256_sub_pd(digits, excess))
}
