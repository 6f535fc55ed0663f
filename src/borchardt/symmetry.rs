//! Means that lie on an axis, because conjugation only permutes and turns the first term.
//!
//! A step commutes with the affine maps of the indices in (ℤ/2)^g, and so does the limit. The mean is homogeneous of
//! degree 1 in s, and the extended mean of degree 1 in u and 0 in s.

use super::{ROUGH, Term, decide};
use crate::ball::{Ball, Bits};

/// A search ends after it has compared this many entries.
const MAX_COMPARISONS: usize = 1 << 18;

/// The conjugate of entry b is i^`turns` times entry L(b) + `origin`, for a linear map L.
#[derive(Clone, Copy)]
struct Mirror<'a> {
    entries: &'a [Ball],
    origin: usize,
    turns: u32,
}

impl<'a> Mirror<'a> {
    /// Those that hold for entry 0. An empty list has one, which always holds.
    fn candidates(entries: &'a [Ball]) -> Vec<Self> {
        let all = (0..4 * entries.len().max(1)).map(|n| Self { entries, origin: n / 4, turns: n as u32 % 4 });
        all.filter(|mirror| mirror.holds(0, 0)).take(entries.len().max(1)).collect()
    }

    fn holds(self, b: usize, image: usize) -> bool {
        let turned = |x: &Ball| x.clone().conjugate().rotated(4 - self.turns);
        self.entries.get(b).is_none_or(|x| turned(x).equals(&self.entries[image ^ self.origin]))
    }
}

/// A k such that the conjugate of the mean, or of the extended mean if there is one, is i^k times it.
pub fn conjugation_turns(first: &Term, guides: &[Term]) -> Option<u32> {
    let ([for_s, for_u], mut comparisons) = ([&first.s, &first.u].map(|list| Mirror::candidates(list)), 0);
    let mut pairs = for_s.iter().flat_map(|&s| for_u.iter().map(move |&u| [s, u])).take(MAX_COMPARISONS);
    let mut linear = Vec::new();
    let [s, u] = pairs.find(|&mirrors| {
        linear = vec![0];
        extend(&mut linear, mirrors, &mut comparisons)
    })?;
    let is_kept = decide(first, Bits(3 * guides.len() as u64 + 160), |mut sequence| {
        let mut origins = [s.origin, u.origin];
        for guide in guides {
            let lists = [(&sequence.term.s, &guide.s), (&sequence.term.u, &guide.u)];
            for ((squares, guide), origin) in lists.into_iter().zip(origins) {
                if !are_mirrored(&sequence.roots(squares, None, guide)?, &linear, origin) {
                    return Ok(false);
                }
            }
            origins = [0, origins[0] ^ origins[1]];
            sequence.step(guide)?;
        }
        Ok(true)
    });
    is_kept.ok()?.then_some(if first.u.is_empty() { s.turns } else { u.turns })
}

/// Completes L, which is known on the first few indices, so that both mirrors hold.
fn extend(linear: &mut Vec<usize>, mirrors: [Mirror; 2], comparisons: &mut usize) -> bool {
    let (known, count) = (linear.len(), mirrors[0].entries.len());
    if known == count {
        return true;
    }
    for image in (known..count).chain(1..known) {
        let fits = |b: usize| {
            *comparisons += 1;
            *comparisons < MAX_COMPARISONS
                && linear[b] != image
                && mirrors.iter().all(|mirror| mirror.holds(known + b, linear[b] ^ image))
        };
        if (0..known).all(fits) {
            linear.extend_from_within(..);
            linear[known..].iter_mut().for_each(|index| *index ^= image);
            if extend(linear, mirrors, comparisons) {
                return true;
            }
            linear.truncate(known);
        }
    }
    false
}

/// Whether the roots of a mirrored list are proved to be mirrored too. Their quotients are so up to sign, and good roots
/// always are.
fn are_mirrored(roots: &[Ball], linear: &[usize], origin: usize) -> bool {
    let quotient = |b: usize, base: usize| roots[b].mul(&roots[base].shortened(ROUGH).conjugate(), ROUGH);
    (1..roots.len())
        .all(|b| quotient(b, 0).mul(&quotient(linear[b] ^ origin, origin), ROUGH).has_positive_real_part())
}
