//! A real product that is too long for one transform, as a sum of products of pieces.

use super::allow_interruption;
use crate::kernel::limbs::{Limb, add_short, with_scratch};

type Multiply<'a> = dyn Fn(&mut [Limb], &[Limb], &[Limb]) -> u64 + 'a;

/// Writes the leading limbs of `a·b`, at most all of them, from pieces of at most `longest` limbs, which
/// `multiply` takes whole. Returns a bound on the error in ulps.
pub fn mul_high(out: &mut [Limb], [a, b]: [&[Limb]; 2], longest: usize, multiply: &Multiply) -> u64 {
    let [a_piece, b_piece] = [a, b].map(|x| x.len().div_ceil(x.len().div_ceil(longest)));
    let (len, dropped) = (a.len() + b.len(), a.len() + b.len() - out.len());
    with_scratch(len + a_piece + b_piece, |scratch| {
        let (whole, product) = scratch.split_at_mut(len);
        for (i, x) in a.chunks(a_piece).enumerate() {
            for (j, y) in b.chunks(b_piece).enumerate() {
                let product = &mut product[..x.len() + y.len()];
                allow_interruption(product.len());
                multiply(product, x, y);
                add_short(&mut whole[i * a_piece + j * b_piece..], product, false);
            }
        }
        out.copy_from_slice(&whole[dropped..]);
    });
    u64::from(dropped > 0)
}
