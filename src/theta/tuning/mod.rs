//! The choice between the series and duplication, from measured thresholds.
//!
//! Both choices depend on how many terms the series has for one value of a, which [`terms`] estimates. So one
//! table serves points of any height.

mod measured;
mod measured_pairs;

use crate::ball::Bits;
use crate::kernel::terms::Weights;
use crate::series::{MACHINE_BITS, MOMENT_BITS, Point, Request, pairs_serve};
use crate::siegel::Selection;
use measured::THRESHOLDS;
use measured_pairs::PAIR_THRESHOLDS;

/// The precisions at which the thresholds are measured. Each serves those that are nearest to it in ratio.
pub const TIERS: [u64; 7] = [128, 256, 768, 2048, 4096, 12288, 65536];
/// The same where the series is summed in pairs, from genus 2 on.
pub const PAIR_TIERS: [u64; 5] = [64, 128, 256, 512, 1024];
/// The largest genus that is measured.
pub const MEASURED_GENUS: usize = 4;

/// Up to here, the series of genus 1 is far too short for duplication at any reduced point.
pub const ALWAYS_SERIES: Bits = Bits(1400);

/// Numbers of terms.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// The series alone is faster up to here.
    pub series: f32,
    /// Duplication climbs until it has no more than this to sum.
    pub top: f32,
}

impl Thresholds {
    pub fn levels(self, point: &Point, precision: Bits) -> u32 {
        if terms(point, precision, 0) <= f64::from(self.series) { 0 } else { self.climb(point, precision) }
    }

    fn climb(self, point: &Point, precision: Bits) -> u32 {
        (1..40).find(|&level| terms(point, precision, level) <= f64::from(self.top)).unwrap_or(40)
    }

    /// The measured ones, adapted by a count of operations to the requests that were not measured.
    #[inline]
    fn of(point: &Point, request: &Request) -> Self {
        let (genus, bits, is_jet) = (point.genus(), request.precision.0, request.monomials.order() > 0);
        let tier = |tiers: &[u64]| {
            tiers.windows(2).take_while(|pair| bits.saturating_mul(bits) > pair[0] * pair[1]).count()
        };
        let at_origin = point.is_at_origin();
        let (row, column) = (genus.min(MEASURED_GENUS) - 1, usize::from(is_jet || !at_origin));
        let [mut series, mut top] =
            match genus > 1 && !is_jet && pairs_serve(point, request.selection, request.precision) {
                true => PAIR_THRESHOLDS[row - 1][column][tier(&PAIR_TIERS)],
                false => THRESHOLDS[row][column][tier(&TIERS)],
            };
        // The last step has 2^g roots for each value of a, and a row of the series has ever fewer terms.
        for _ in MEASURED_GENUS..genus {
            (series, top) = (2.0 * series, 1.5 * top);
        }
        if let Selection::One(_) = request.selection {
            // The series sums one class, and duplication all of them.
            series = series.max(4.0 * top * (1 << genus) as f32);
        }
        if is_jet {
            // Each step has a product for each pair of monomials, and the series only short ones.
            series = series.max(4.0 * request.monomials.pair_count() as f32);
        }
        if is_jet && at_origin {
            // The series is halved, and the odd functions force duplication to shift.
            series *= 4.0;
        }
        if point.is_wider_than(request.precision) {
            // Duplication overstates the radii of the input by several bits more, so the series is worth some time.
            series *= 8.0;
        }
        Self { series, top }
    }
}

/// An estimate of the number of terms for one value of a, at 2^level·τ.
#[inline]
pub fn terms(point: &Point, precision: Bits, level: u32) -> f64 {
    point.points_per_class(0, precision.0 as f64 / (1u64 << level) as f64)
}

/// How many duplication steps are fastest. 0 means the series alone.
#[inline]
pub fn levels(point: &Point, request: &Request) -> u32 {
    // For all characteristics, duplication passes the kernels at machine precision from some genus on.
    let order = request.monomials.order();
    if point.genus() == 1 && order == 0 && request.precision <= ALWAYS_SERIES {
        return 0;
    }
    let least_genus = match order {
        0 if request.precision <= MACHINE_BITS => 6,
        0 => 4,
        _ => 9,
    };
    let is_small = point.genus() < least_genus || request.selection != Selection::All;
    if is_small && request.precision <= MOMENT_BITS && order <= Weights::MAX_DEGREE {
        return 0;
    }
    Thresholds::of(point, request).levels(point, request.precision)
}

/// How many steps are fastest if there must be one.
pub fn forced_levels(point: &Point, request: &Request) -> u32 {
    Thresholds::of(point, request).climb(point, request.precision)
}

/// A rough time for one evaluation, good enough to decide whether a batch is worth threads.
pub fn nanoseconds(genus: usize, selection: Selection, precision: Bits) -> f64 {
    let classes = selection.class_count(genus) as f64;
    match precision < MACHINE_BITS {
        true => 1000.0 + 5.0 * classes * 4f64.powi(genus.min(12) as i32),
        false => (50.0 * classes + 10.0 * selection.count(genus) as f64) * precision.product_nanoseconds(),
    }
}
