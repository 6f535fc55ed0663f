//! Where the elementary functions change algorithm, and how they are tuned. Lengths are in limbs.
//!
//! No radius depends on these for its validity. `benches/elementary.rs` measures their effect.

use crate::kernel::digitwise;

/// The longest square root that is taken digit by digit. Newton's iteration takes the longer ones.
pub const DIGITWISE_ROOT: usize = 300;

/// The longest root that Newton's iteration starts from.
pub const NEWTON_ROOT_START: usize = 200;

/// The longest quotient that is taken digit by digit.
pub const DIGITWISE_QUOTIENT: usize = 100;

/// The longest roots and quotients that are taken side by side, if there are three of them, or four.
pub const BATCHED_ROOT: [usize; 2] = [140, 270];
pub const BATCHED_QUOTIENT: [usize; 2] = [135, 180];

/// Shorter ones gain nothing from that.
pub const BATCHED_FROM: usize = 7;

/// The inverses that are taken as x̄/|x|², with one real division.
pub const INVERSE_BY_NORM: std::ops::RangeInclusive<usize> = 7..=26;

/// The longest exponential that comes from the compiled tables.
pub const TABLE_LIMBS: usize = 10;

const _: () = assert!(DIGITWISE_QUOTIENT <= DIGITWISE_ROOT && DIGITWISE_ROOT <= digitwise::MAX_LIMBS);

/// How a long exponential reduces its argument: by powers of 1 + ε and 1 + iε, for ε = 2^-`digit_bits` and its
/// powers up to `levels`. Each digit bit costs a squaring, and each level three cached constants.
#[derive(Clone, Copy)]
pub struct Reduction {
    /// The longest result that this serves.
    pub up_to: usize,
    /// From 2 to 24.
    pub digit_bits: u64,
    /// Fewer than would be quickest, so that a first call stays cheap. At least 1 and at most [`MAX_LEVELS`].
    pub levels: usize,
}

impl Reduction {
    /// −log₂ ε for each level.
    pub fn shifts(self) -> impl Iterator<Item = u64> {
        (1..=self.levels as u64).map(move |level| level * self.digit_bits)
    }
}

pub const MAX_LEVELS: usize = 32;

pub const REDUCTIONS: [Reduction; 8] = [
    Reduction { up_to: 28, digit_bits: 2, levels: 14 },
    Reduction { up_to: 100, digit_bits: 3, levels: 24 },
    Reduction { up_to: 500, digit_bits: 5, levels: 28 },
    Reduction { up_to: 2000, digit_bits: 10, levels: 15 },
    Reduction { up_to: 8000, digit_bits: 13, levels: 16 },
    Reduction { up_to: 32_000, digit_bits: 16, levels: 15 },
    Reduction { up_to: 256_000, digit_bits: 18, levels: 12 },
    Reduction { up_to: usize::MAX, digit_bits: 20, levels: 3 },
];

/// From this length on, the series of the reduced argument gives way to the bit-burst method.
pub const BIT_BURST_FROM: usize = 280;

/// That method cuts an argument under 2^-r after this many times r bits.
pub const BURST_GROWTH: u64 = 3;

/// It takes the whole rest once its series has no more terms than this.
pub const LAST_BURST_TERMS: u64 = 48;

/// The most terms that it sums as multiples of powers, before binary splitting takes over.
pub const BLOCK_TERMS: usize = 32;

/// Binary splitting adds terms one by one until they fill about this many limbs.
pub const SPLITTING_LEAF: usize = 24;

/// From these lengths on, binary splitting leaves GMP for our own products and quotients.
pub const LONG_FACTOR: usize = 60;
pub const LONG_DIVISOR: usize = 150;
