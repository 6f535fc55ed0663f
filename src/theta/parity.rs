//! The values that vanish by parity at z = 0. They do so for every τ, so this holds for balls too.

use super::Query;
use crate::ball::{Ball, Symmetric};
use crate::kernel::runtime;
use crate::siegel::{Characteristic, axis_bit};
use smallvec::SmallVec;

/// The outputs that are 0. If τ splits into blocks, θ is a product, and each factor where z = 0 is even or odd.
pub fn zeros(z: &[Ball], tau: &Symmetric, query: &Query) -> Vec<usize> {
    let (genus, &Query { selection, monomials, squares, .. }) = (tau.size(), query);
    if let Some(rational) = query.rational {
        return (rational.is_odd() && z.iter().all(Ball::is_zero)).then_some(0).into_iter().collect();
    }
    let origin: usize = (0..genus).filter(|&j| z[j].is_zero()).map(|j| axis_bit(genus, j)).sum();
    let mut at_origin = blocks(tau);
    at_origin.retain(|block| *block & !origin == 0);
    let vanishes = |&output: &usize| {
        runtime::checkpoint_at(output);
        let (characteristic, powers) =
            (selection.at(genus, output / monomials.count()), monomials.powers(output % monomials.count()));
        at_origin.iter().any(|&block| {
            let in_block = powers.iter().enumerate().filter(|&(j, _)| block & axis_bit(genus, j) != 0);
            let degree: usize = in_block.map(|(_, &power)| power as usize).sum();
            let factor = Characteristic { a: characteristic.a & block, ..characteristic };
            // The square of an odd function is even, and vanishes at 0.
            if squares && degree > 0 { degree % 2 == 1 } else { factor.vanishes_at_origin(degree) }
        })
    };
    (0..if at_origin.is_empty() { 0 } else { query.count(genus) }).filter(vanishes).collect()
}

/// The sets of axes that τ couples, as bit masks.
#[inline]
pub fn blocks(tau: &Symmetric) -> SmallVec<[usize; 4]> {
    let (genus, mut blocks) = (tau.size(), SmallVec::<[usize; 4]>::new());
    for j in 0..genus {
        let links: usize = (0..j).filter(|&k| !tau[(j, k)].is_zero()).map(|k| axis_bit(genus, k)).sum();
        let merged = blocks
            .iter()
            .filter(|&block| block & links != 0)
            .fold(axis_bit(genus, j), |all, block| all | block);
        blocks.retain(|block| *block & links == 0);
        blocks.push(merged);
    }
    blocks
}
