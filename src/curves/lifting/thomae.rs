//! Products of differences of branch points, and the roots of them that an anchor selects.

use crate::ball::polynomial::product;
use crate::ball::{Ball, Bits, Symmetric};
use crate::curves::ROUGH;
use crate::curves::characteristics::Set;
use crate::error::{Error, Result};
use crate::forms::Thetas;
use crate::kernel::runtime;
use crate::siegel::Selection;
use crate::theta::Method;

/// The product of the differences of all pairs of finite branch points that lie both in the set or both outside it.
pub fn discriminant_root(roots: &[Ball], set: Set, precision: Bits) -> Ball {
    runtime::checkpoint();
    let pairs = (0..roots.len()).flat_map(|j| (0..j).map(move |k| (j, k)));
    let together = pairs.filter(|&(j, k)| (set >> j ^ set >> k) & 1 == 0);
    product(together.map(|(j, k)| roots[j].sub_lossless(&roots[k])), precision)
}

/// The one multiple of `value` by a power of i that may lie in `guide`. `None` if there are several.
///
/// The caller knows that there is one, so finding none shows a fault.
pub fn turned_into(value: &Ball, guide: &Ball) -> Result<Option<Ball>> {
    let (rough, guide) = (value.shortened(ROUGH), guide.shortened(ROUGH));
    let turns: Vec<_> = (0..4).filter(|&turns| rough.clone().rotated(turns).may_meet(&guide)).collect();
    match turns[..] {
        [] => Err(Error::Internal("Thomae's formula contradicts the integrated periods".into())),
        [turns] => Ok(Some(value.clone().rotated(turns))),
        _ => Ok(None),
    }
}

/// The number in `guide` whose fourth power is ±`power`.
pub fn fourth_root_in(power: &Ball, guide: &Ball, precision: Bits) -> Result<Option<Ball>> {
    let square = guide.square(ROUGH);
    let power = turned_into(power, &square.square(ROUGH))?;
    let root = power.map(|power| power.sqrt_near(&square, precision).sqrt_near(guide, precision));
    Ok(root.filter(|root| !root.may_vanish()))
}

/// The Taylor coefficients of all theta functions up to order 0 or 1. `None` if the balls are too wide.
pub fn thetas(z: &[Ball], tau: &Symmetric, order: usize, precision: Bits) -> Result<Option<Vec<Ball>>> {
    if !z.iter().chain(tau.entries()).all(|x| x.is_within(-4)) {
        return Ok(None);
    }
    // Rounding the inputs must not show, though a τ that is far from reduced magnifies it.
    let tau = &tau.map(|entry| entry.shortened(precision + precision.0.min(512) + 128));
    match (Thetas { method: Method::Auto, precision }).jets(z, tau, Selection::All, order) {
        Err(Error::Domain(_) | Error::Accuracy(_)) => Ok(None),
        values => Ok(Some(values?).filter(|values| values.iter().all(Ball::is_finite))),
    }
}
