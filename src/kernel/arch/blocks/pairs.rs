//! The inner loop: an exact sum of products of blocks.

use std::arch::asm;
use std::arch::x86_64::*;

/// Four digits in base 2^48, the lowest first.
pub type Block = __m256d;

/// Adding an integer of up to 2^51 to this double adds it to the bit pattern.
pub const LOW_MAGIC: f64 = (3u64 << 51) as f64;

/// How the high halves are summed. Between 2^100 and 2^101, the doubles are the multiples of 2^48.
#[derive(Clone, Copy)]
pub struct Accumulator {
    /// Where a high sum starts.
    pub high_magic: f64,
    /// How many products keep it in that range. A low half is at most 2^47, so 16 of them fit as well.
    pub max_pairs: usize,
}

impl Accumulator {
    /// For products of digits from 0 to 2^96.
    pub const UNSIGNED: Self = Self { high_magic: (1u128 << 100) as f64, max_pairs: 16 };
    /// For products of digits of which any eight in a lane sum to at most 2^99 in size. Differences give at
    /// most 2^96 each. A balanced sum and a difference give about 2^95 each, and 2^97 once.
    pub const SIGNED: Self = Self { high_magic: (3u128 << 99) as f64, max_pairs: 8 };
}

/// One digit of `a` times the block in ymm12. With the high sum h in register `$old`, the new sum
/// h' = h + digit·block is rounded to a multiple of 2^48. Then h − h' and the low half (h − h') + digit·block
/// are exact. The low half is left in `$half`, and joins its sum one pair later, when it is ready.
macro_rules! digit {
    ($offset:literal, $old:literal, $new:literal, $half:literal) => {
        concat!(
            concat!("vbroadcastsd ymm13, qword ptr [{a} + ", $offset, "]\n"),
            concat!("vmovapd ymm", $new, ", ymm", $old, "\n"),
            concat!("vfmadd231pd ymm", $new, ", ymm13, ymm12\n"),
            concat!("vsubpd ymm", $half, ", ymm", $old, ", ymm", $new, "\n"),
            concat!("vfmadd231pd ymm", $half, ", ymm13, ymm12\n"),
        )
    };
    ($offset:literal, $low:literal += $half:literal, $old:literal) => {
        concat!("vaddpd ymm", $low, ", ymm", $low, ", ymm", $half, "\n", digit!($offset, $old, $half, $old))
    };
}

/// Adds the last low halves, then each high sum to the low sum that starts at the same column.
macro_rules! finish {
    ($($low:literal += $half:literal),*; $($sum:literal += $high:literal),*) => {
        concat!(
            $("vaddpd ymm", $low, ", ymm", $low, ", ymm", $half, "\n",)*
            $("vpaddq ymm", $sum, ", ymm", $sum, ", ymm", $high, "\n",)*
        )
    };
}

/// Sums a[k]·b[−k] for k < `count` ≤ `accumulator.max_pairs`.
/// Entry r of the result starts r columns up, and holds the low halves for
/// digit r of `a` plus the high halves for digit r − 1, each with the bit pattern of its magic number added.
///
/// The high sums alternate between two sets of registers, which saves the copies that a compiler makes.
///
/// # Safety
/// `count` must be positive, and those blocks must be readable.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub unsafe fn sum_pairs(
    a: *const Block,
    b: *const Block,
    count: usize,
    accumulator: Accumulator,
) -> [__m256i; 5] {
    let mut sums = [_mm256_setzero_si256(); 5];
    // SAFETY: it reads `count` blocks upwards from `a` and downwards from `b`, and declares its registers.
    unsafe {
        asm!(
            "vmovapd ymm12, [{b}]",
            digit!(0, 14, 4, 8),
            digit!(8, 14, 5, 9),
            digit!(16, 14, 6, 10),
            digit!(24, 14, 7, 11),
            "vmovapd ymm0, ymm15; vmovapd ymm1, ymm15; vmovapd ymm2, ymm15; vmovapd ymm3, ymm15",
            "sub {count}, 2",
            "jb 4f",
            "2:",
            "vmovapd ymm12, [{b} - 32]",
            digit!(32, 0 += 8, 4),
            digit!(40, 1 += 9, 5),
            digit!(48, 2 += 10, 6),
            digit!(56, 3 += 11, 7),
            "jz 3f",
            "vmovapd ymm12, [{b} - 64]",
            digit!(64, 0 += 4, 8),
            digit!(72, 1 += 5, 9),
            digit!(80, 2 += 6, 10),
            digit!(88, 3 += 7, 11),
            "add {a}, 64",
            "sub {b}, 64",
            "sub {count}, 2",
            "jae 2b",
            "4:",
            finish!(0 += 8, 1 += 9, 2 += 10, 3 += 11; 1 += 4, 2 += 5, 3 += 6),
            "jmp 5f",
            "3:",
            finish!(0 += 4, 1 += 5, 2 += 6, 3 += 7; 1 += 8, 2 += 9, 3 += 10),
            "vmovapd ymm7, ymm11",
            "5:",
            a = inout(reg) a => _,
            b = inout(reg) b => _,
            count = inout(reg) count => _,
            in("ymm14") _mm256_set1_pd(accumulator.high_magic),
            in("ymm15") _mm256_set1_pd(LOW_MAGIC),
            out("ymm0") sums[0], out("ymm1") sums[1], out("ymm2") sums[2], out("ymm3") sums[3],
            out("ymm7") sums[4],
            out("ymm4") _, out("ymm5") _, out("ymm6") _, out("ymm8") _, out("ymm9") _, out("ymm10") _,
            out("ymm11") _, out("ymm12") _, out("ymm13") _,
            options(pure, readonly, nostack),
        );
    }
    sums
}
