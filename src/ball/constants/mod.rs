//! π, log 2, and the logarithms that reduce the argument of an exponential.

mod cache;
mod series;
pub(super) mod short;
pub(super) mod steps;

use super::thresholds::REDUCTIONS;
use super::{Ball, Bits};
use crate::kernel::limbs::Limb;
use crate::kernel::runtime;
pub(crate) use cache::Cache;
pub(super) use cache::Fractions;
use std::sync::Arc;

static QUARTER_PI: Cache<Fractions> = Cache::new();
static LN2: Cache<Fractions> = Cache::new();
static LOGARITHMS: [Cache<Fractions>; REDUCTIONS.len()] = [const { Cache::new() }; REDUCTIONS.len()];

#[inline]
pub fn pi(precision: Bits) -> Ball {
    from_leading(&short::QUARTER_PI, quarter_pi_limbs, precision.limbs(), 2)
}

#[inline]
pub fn ln2(precision: Bits) -> Ball {
    from_leading(&short::LN2, ln2_limbs, precision.limbs(), 0)
}

/// Frees all that the arithmetic keeps between calls. Other threads may be computing: what they are using is freed
/// when they finish, or stays.
pub fn free_caches() {
    [&QUARTER_PI, &LN2].into_iter().chain(&LOGARITHMS).for_each(Cache::free);
    steps::STEPS.free();
    crate::kernel::product::free_caches();
}

pub(super) fn quarter_pi_limbs(len: usize) -> Arc<Fractions> {
    QUARTER_PI.get(len, |bits| [series::quarter_pi(bits)])
}

pub(super) fn ln2_limbs(len: usize) -> Arc<Fractions> {
    LN2.get(len, |bits| [series::ln2(bits)])
}

/// For each ε of one of the [`REDUCTIONS`], three rows: log(1 + ε), log|1 + iε| and arg(1 + iε).
pub(super) fn logarithm_limbs(tier: usize, len: usize) -> Arc<Fractions> {
    LOGARITHMS[tier].get(len, |bits| series::logarithms(REDUCTIONS[tier], bits))
}

/// Fills the caches that an exponential of `len` limbs reads, side by side, unless they would not keep it all.
pub(super) fn prepare(tier: usize, len: usize) {
    if Cache::keeps(len, 3 * REDUCTIONS[tier].levels) {
        let time = 10.0 * Bits::of_limbs(len).product_nanoseconds();
        let others = || runtime::join(time, || quarter_pi_limbs(len + 1), || ln2_limbs(len + 1));
        runtime::join(time, || logarithm_limbs(tier, len), others);
    }
}

/// The ball of `len` limbs about a fraction of at least 1/2, times 2^exponent.
#[inline(always)]
fn from_leading(short: &[Limb], long: fn(usize) -> Arc<Fractions>, len: usize, exponent: i64) -> Ball {
    let mut ball = Ball::real(0, exponent, 1.0);
    let [re, im] = ball.limbs.resize(len);
    im.fill(0);
    match short.len().checked_sub(len) {
        Some(unused) => re.copy_from_slice(&short[unused..]),
        None => re.copy_from_slice(long(len).leading(0, len)),
    }
    ball
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::testing::check;
    use rug::{Complex, Float, Integer, float::Constant, integer::Order};

    #[test]
    fn the_series_hold_their_constants_at_every_precision() {
        for bits in (1..700).chain((700..60_000).step_by(1777)) {
            let constant = |name: Constant| Complex::with_val(bits + 200, Float::with_val(bits + 200, name));
            let accuracy = (bits as usize).saturating_sub(8);
            check(&series::quarter_pi(bits.into()), &(constant(Constant::Pi) >> 2u32), accuracy);
            check(&series::ln2(bits.into()), &constant(Constant::Log2), accuracy);
        }
    }

    /// The first precision cannot tell the limbs of a number that lies just above a multiple of the last.
    #[test]
    fn a_cache_settles_its_last_limb_and_drops_what_is_too_long() {
        let cache = Cache::new();
        let just_above_half = |bits: u64| {
            let mut ball = Ball::ONE.scaled(-1).add_lossless(&Ball::ONE.scaled(-700));
            ball.widen(crate::ball::Upper::power_of_two(-(bits as i64)), Bits(bits + 64));
            [ball]
        };
        assert_eq!(cache.get(3, just_above_half).leading(0, 3), [0, 0, 1 << 63]);
        let many = cache.get(1 << 18, |bits| {
            std::iter::repeat_n(just_above_half(bits / 2 * 3), 65)
                .flatten()
                .map(move |x| x.add_lossless(&Ball::ONE.scaled(-(bits as i64))))
        });
        assert_eq!(many.leading(64, 1), [1 << 63]);
        assert!(cache.kept().is_some_and(|kept| !Arc::ptr_eq(&kept, &many)));
    }

    #[test]
    fn every_logarithm_agrees_with_mpfr() {
        for (tier, reduction) in REDUCTIONS.iter().enumerate() {
            let len = reduction.up_to.min(150);
            let table = logarithm_limbs(tier, len);
            for (level, k) in reduction.shifts().enumerate() {
                let step = Float::with_val(64 * len as u32 + 3000, 1) >> k as u32;
                let values = [step.clone().ln_1p(), step.clone().square().ln_1p() / 2, step.atan()];
                for (row, value) in (3 * level..).zip(values) {
                    let entry = Integer::from_digits(table.leading(row, len), Order::Lsf);
                    assert_eq!(entry, (value << (64 * len)).floor());
                }
            }
        }
    }
}
