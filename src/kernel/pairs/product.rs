//! Truncated complex products.
//!
//! For a sum h near 1.5·2^100 and digits x and y, let h′ = fma(x, y, h). Then h − h′ and l = fma(x, y, h − h′) are exact,
//! and xy = (h′ − h) + l with |l| ≤ B/2. Column c has the digits x_j·y_k with j + k = c. Its h go to digit c, and its l
//! to the next. Of the last column only a rounded sum is needed.

use super::digits::{BASE, TO_BASE, excess, swap_parts};
use crate::kernel::arch::{Lanes, unroll};

/// The error of a product of this length in ulps, if the operands are settled and have moduli of at most 1.01.
///
/// In each part, the first column that is left out has 2(n − 1) products of a quarter ulp. The last one has two sums of n
/// products, each sum under (n/4 + 0.52)·B ulps, and a rounding costs 2^-53 of that. With the two roundings that join them
/// to the digit, a part is within n²/64 + 0.6n − 0.46, which is multiplied by √2.
#[inline(always)]
pub const fn rounding(len: usize) -> f64 {
    (len * len) as f64 / 45.0 + 0.85 * len as f64 - 0.6
}

/// A digit a + ib of the first operand, as (a, b) and (b, a).
#[inline(always)]
pub fn left<V: Lanes>(digit: V) -> [V; 2] {
    [digit, swap_parts(digit)]
}

/// A digit c + id of the second operand, as (c, c) and (−d, d).
#[inline(always)]
pub fn right<V: Lanes>(digit: V) -> [V; 2] {
    let [a, b, c, d] = digit.to_array();
    [V::load(&[a, a, c, c]), V::load(&[b, b, d, d]).xor(V::load(&[-0.0, 0.0, -0.0, 0.0]))]
}

/// The two real products of each pair of digits have a sum each, so that neither leaves its binade.
#[derive(Clone, Copy)]
struct Column<V> {
    high: [V; 2],
    low: [V; 2],
}

impl<V: Lanes> Column<V> {
    #[inline(always)]
    fn new(x: [V; 2], y: [V; 2]) -> Self {
        let start = V::splat(TO_BASE);
        let high = [start.add_fused_product(x[0], y[0]), start.add_fused_product(x[1], y[1])];
        let low = [
            start.sub(high[0]).add_fused_product(x[0], y[0]),
            start.sub(high[1]).add_fused_product(x[1], y[1]),
        ];
        Self { high, low }
    }

    #[inline(always)]
    fn add(&mut self, x: [V; 2], y: [V; 2]) {
        for j in 0..2 {
            let high = self.high[j].add_fused_product(x[j], y[j]);
            self.low[j] = self.low[j].add(self.high[j].sub(high).add_fused_product(x[j], y[j]));
            self.high[j] = high;
        }
    }

    /// The sum of the h, which is a multiple of B, and that of the l.
    #[inline(always)]
    fn halves(self) -> (V, V) {
        (self.high[0].sub(V::splat(2.0 * TO_BASE)).add(self.high[1]), self.low[0].add(self.low[1]))
    }
}

/// The last column, rounded.
#[inline(always)]
fn last_column<V: Lanes>(x: &[[V; 2]], y: &[[V; 2]]) -> V {
    let last = x.len() - 1;
    let (mut first, mut second) = (x[last][0].mul(y[0][0]), x[last][1].mul(y[0][1]));
    for j in 0..last {
        first = first.add_fused_product(x[j][0], y[last - j][0]);
        second = second.add_fused_product(x[j][1], y[last - j][1]);
    }
    first.add(second)
}

/// The digits of x·y, unsettled and under 2^52.
#[inline(always)]
pub fn short<V: Lanes, const N: usize>(x: &[V; N], y: &[V; N]) -> [V; N] {
    let (mut xs, mut ys, mut out) = ([left(x[0]); N], [right(y[0]); N], *x);
    for k in 1..N {
        (xs[k], ys[k]) = (left(x[k]), right(y[k]));
    }
    let down = V::splat(1.0 / BASE);
    // −0 is the one addend that the compiler may leave out.
    let mut low = V::splat(-0.0);
    unroll!(C, {
        if C + 1 < N {
            let mut column = Column::new(xs[0], ys[C % N]);
            for j in (1..N).take(C) {
                column.add(xs[j], ys[C - j]);
            }
            let (high, next) = column.halves();
            (out[C % N], low) = (low.add_product(high, down), next);
        }
    });
    out[N - 1] = low.add_product(last_column(&xs, &ys), down);
    out
}

/// Like [`short`], for operands from [`left`] and [`right`] that are at least as long as `out`.
#[inline(always)]
pub fn long<V: Lanes>(out: &mut [V], x: &[[V; 2]], y: &[[V; 2]]) {
    let (len, mut low, mut c) = (out.len(), V::splat(0.0), 0);
    let (x, y) = (&x[..len], &y[..len]);
    if len % 2 == 0 {
        (out[0], c) = (long_digit(Column::new(x[0], y[0]), &mut low), 1);
    }
    // Two columns at a time keep four chains of dependent sums going.
    while c + 2 < len {
        let (mut first, mut second) = (Column::new(x[c], y[0]), Column::new(x[c], y[1]));
        second.add(x[c + 1], y[0]);
        for (&x, y) in x[..c].iter().zip(y[1..c + 2].windows(2).rev()) {
            first.add(x, y[0]);
            second.add(x, y[1]);
        }
        out[c] = long_digit(first, &mut low);
        out[c + 1] = long_digit(second, &mut low);
        c += 2;
    }
    out[len - 1] = low.add_product(last_column(x, y), V::splat(1.0 / BASE));
}

/// The digit of a column, given the l of the one before. So many l could pass 2^53 together with the h, so they keep
/// only their remainder.
#[inline(always)]
fn long_digit<V: Lanes>(column: Column<V>, low: &mut V) -> V {
    let (high, next) = column.halves();
    let carry = excess(next);
    std::mem::replace(low, next.sub(carry)).add_product(high.add(carry), V::splat(1.0 / BASE))
}
