//! Where one algorithm takes over from another. The values were measured on AMD Zen 3.

/// From this many limbs in each operand on, a real schoolbook product runs on vectors of digits. Without a
/// vector unit, GMP takes over there.
pub const REAL_BLOCKS_FROM: usize = 18;

/// Likewise for a complex product, which converts each part only once.
pub const COMPLEX_BLOCKS_FROM: usize = 12;

/// From this many limbs on, a real product whose operands fill the output takes straight-line vector code, as
/// far as there is any. A complex one always does.
pub const REAL_UNROLLED_FROM: usize = 14;

/// From this many limbs in each operand on, a complex product takes three real products and not four.
pub const THREE_PRODUCTS_FROM: usize = 10;

/// Without a vector unit, a real transform beats GMP only from this many limbs in each operand on.
pub const PORTABLE_TRANSFORM_FROM: usize = 1000;

/// Above this many limbs in both operands together, a complex product is again made of real ones, whose
/// transforms need half the memory.
pub const COMPLEX_TRANSFORM_UP_TO: usize = 1 << 21;

/// Above this many limbs in both operands together, a real product is made of several. Up to here, any digits have a
/// plan that is exact and within the table of twiddles.
pub const REAL_TRANSFORM_UP_TO: usize = 5 << 23;

/// From this many limbs in each operand on, it pays to keep the spectrum of one.
pub const PREPARED_FROM: usize = 48;

/// What a transform costs for each limb of the operands and each doubling of their length, in eighths of a
/// limb product of one real schoolbook product.
#[derive(Clone, Copy)]
pub enum TransformCost {
    RealProduct = 42,
    RealSquare = 52,
    Complex = 27,
}

/// Whether a transform beats the schoolbook method, for an output of `len` limbs that is at least as long as
/// each operand and at most as long as both.
#[inline]
pub fn transform_wins(cost: TransformCost, len: usize, a_len: usize, b_len: usize) -> bool {
    let total = a_len + b_len;
    let dropped = total - len;
    let limb_products = a_len * b_len - dropped * dropped / 2;
    8 * limb_products > cost as usize * total * total.ilog2() as usize
}
