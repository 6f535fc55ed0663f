//! Direct products of the residues at the bottom of the tree.

use super::complex::{Cell, Complex};
use crate::kernel::arch::{Lanes, unroll};

/// Multiplies each quarter of `x` by that of `y`, or by itself if `y` is empty, modulo X^leaf − s, + s, − is
/// and + is in turn. Each lane holds a polynomial of its own.
#[inline(always)]
pub fn multiply<V: Lanes>(x: &mut [Cell], y: &[Cell], s: Complex<V>) {
    match (x.len() / 4, y.is_empty()) {
        (3, false) => multiply_four::<V, 3, false>(x, y, s),
        (4, false) => multiply_four::<V, 4, false>(x, y, s),
        (5, false) => multiply_four::<V, 5, false>(x, y, s),
        (6, false) => multiply_four::<V, 6, false>(x, y, s),
        (7, false) => multiply_four::<V, 7, false>(x, y, s),
        (3, true) => multiply_four::<V, 3, true>(x, y, s),
        (4, true) => multiply_four::<V, 4, true>(x, y, s),
        (5, true) => multiply_four::<V, 5, true>(x, y, s),
        (6, true) => multiply_four::<V, 6, true>(x, y, s),
        (7, true) => multiply_four::<V, 7, true>(x, y, s),
        _ => unreachable!("a plan has leaves of 3 to 7 coefficients"),
    }
}

#[inline(always)]
fn multiply_four<V: Lanes, const LEAF: usize, const SQUARE: bool>(x: &mut [Cell], y: &[Cell], s: Complex<V>) {
    let mut root = s;
    for (index, x) in x.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
        let other = if SQUARE { &*x } else { &y.as_chunks().0[index] };
        let mut sums = [root; LEAF];
        // More than five sums at a time would not stay in registers.
        if LEAF <= 5 {
            coefficients::<V, LEAF, SQUARE, 0, LEAF>(&mut sums, x, other, root);
        } else {
            coefficients::<V, LEAF, SQUARE, 0, 3>(&mut sums, x, other, root);
            coefficients::<V, LEAF, SQUARE, 3, LEAF>(&mut sums, x, other, root);
        }
        for k in 0..LEAF {
            x[k].store(sums[k]);
        }
        root = if index == 1 { s.turned() } else { Complex { re: root.re.negated(), im: root.im.negated() } };
    }
}

/// Writes the coefficients from `FROM` to `TO` − 1 of a product modulo X^`LEAF` − `root`.
#[inline(always)]
fn coefficients<V: Lanes, const LEAF: usize, const SQUARE: bool, const FROM: usize, const TO: usize>(
    sums: &mut [Complex<V>; LEAF],
    x: &[Cell; LEAF],
    y: &[Cell; LEAF],
    root: Complex<V>,
) {
    add_terms::<V, LEAF, SQUARE, FROM, TO, 1>(sums, x, y);
    for sum in &mut sums[FROM..TO.min(LEAF - 1)] {
        *sum = sum.mul(root);
    }
    add_terms::<V, LEAF, SQUARE, FROM, TO, 0>(sums, x, y);
}

/// Whether x_i·y_j goes to one of the coefficients from `from` to `to` − 1, after wrapping round this many times. A square
/// takes each pair of different coefficients once, doubled.
const fn has_term(
    [i, j]: [usize; 2],
    leaf: usize,
    square: bool,
    [from, to]: [usize; 2],
    wraps: usize,
) -> bool {
    i < leaf && j < leaf && (!square || i <= j) && wraps * leaf + from <= i + j && i + j < wraps * leaf + to
}

/// Adds those terms. The first term of a coefficient, which wraps unless the coefficient is the last, replaces its sum.
#[inline(always)]
fn add_terms<
    V: Lanes,
    const LEAF: usize,
    const SQUARE: bool,
    const FROM: usize,
    const TO: usize,
    const WRAPS: usize,
>(
    sums: &mut [Complex<V>; LEAF],
    x: &[Cell; LEAF],
    y: &[Cell; LEAF],
) {
    unroll!(I, {
        if const { I < LEAF } {
            // Reading each factor anew is quicker than the copies that a compiler would keep on the stack.
            let y = opaque(y);
            let factor = opaque(x)[I % LEAF].load::<V>();
            let doubled = factor.add(factor);
            unroll!(J, {
                if const { has_term([I, J], LEAF, SQUARE, [FROM, TO], WRAPS) } {
                    let (a, b) =
                        (if const { SQUARE && I != J } { doubled } else { factor }, y[J % LEAF].load());
                    let sum = &mut sums[(I + J) % LEAF];
                    *sum = if const { J == LEAF - 1 && (WRAPS == 1 || I == 0) } {
                        a.mul(b)
                    } else {
                        sum.add_product(a, b)
                    };
                }
            });
        }
    });
}

/// The same reference, which the compiler no longer recognises.
#[inline(always)]
fn opaque<T>(reference: &T) -> &T {
    let mut pointer = std::ptr::from_ref(reference);
    // SAFETY: there is no instruction, so the pointer stays that of the reference.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) pointer, options(readonly, nostack, preserves_flags));
        &*pointer
    }
}
