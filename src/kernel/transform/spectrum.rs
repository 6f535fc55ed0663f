//! A complex operand that is transformed once, for several products.

use super::carries::scratch_cells;
use super::complex::Cell;
use super::convolution::{SCRATCH_CELLS, Work, descend};
use super::plan::{Plan, digit_count};
use super::root::{JoinRoot, SplitRoot};
use super::twiddles::Twiddles;
use super::workspace::{Pool, with_workspace};
use super::{release_parts, truncation_error};
use crate::kernel::arch::Path;
use crate::kernel::limbs::Limb;

pub struct Spectrum<'a> {
    path: Path,
    plan: Plan,
    table: &'a [Twiddles],
    cells: &'a [Cell],
    /// The sum of the squares of the digits.
    norm: f64,
}

/// Runs `work` on the spectrum of `x`, for partners of about `partner` limbs and products of `span` limbs or more.
/// The modulus may be up to a fourteenth shorter than those, down to `least` limbs.
pub fn with_spectrum<T>(
    path: Path,
    x: [&[Limb]; 2],
    [partner, span, least]: [usize; 3],
    work: impl FnOnce(&Spectrum) -> T,
) -> T {
    // From 96 limbs on, the tree has enough levels for the modulus to end on a limb.
    let span = span.max(x[0].len()).max(96);
    let plan = Plan::new(span, Plan::likely_bits([x[0].len(), partner], true), true);
    with_planned_spectrum(path, plan.wrapping(span, least).unwrap_or(plan), x, work)
}

/// [`with_spectrum`] by a plan whose modulus is at most an eighth shorter than `x`.
pub(super) fn with_planned_spectrum<T>(
    path: Path,
    plan: Plan,
    x: [&[Limb]; 2],
    work: impl FnOnce(&Spectrum) -> T,
) -> T {
    assert!(plan.levels >= 6);
    with_workspace(Pool::Spectra, SCRATCH_CELLS + plan.cells(), plan.twiddle_count(), |cells, table| {
        let (scratch, cells) = cells.split_at_mut(SCRATCH_CELLS);
        let norm = path.run(SplitRoot { cells, parts: x, complex: true, plan, table });
        descend(path, cells, Work::Keep, (plan, table), scratch);
        work(&Spectrum { path, plan, table, cells, norm })
    })
}

impl Spectrum<'_> {
    /// Products are taken modulo B^this − i, where B is the base of the limbs.
    pub fn modulus_limbs(&self) -> usize {
        self.plan.modulus_limbs()
    }

    /// Whether a number of this many limbs fits without wrapping.
    pub fn holds(&self, limbs: usize) -> bool {
        digit_count(limbs, self.plan.bits) <= 4 * self.plan.cells()
    }

    /// Writes the limbs from `dropped` on of a number that is congruent to the product with `y`, or to the square, in
    /// two's complement. It is the product itself if that fits, and is under 2^48 times the modulus otherwise.
    /// Returns the error in ulps, or `None` if the digits of `y` are too many or too large.
    pub fn multiply(&self, parts: [&mut [Limb]; 2], dropped: usize, y: Option<[&[Limb]; 2]>) -> Option<u64> {
        let &Self { path, plan, table, .. } = self;
        if y.is_some_and(|y| y[0].len() < 2 || 8 * y[0].len() > 9 * self.modulus_limbs()) {
            return None;
        }
        with_workspace(
            Pool::Products,
            SCRATCH_CELLS + plan.cells() + 2 * scratch_cells(plan),
            0,
            |cells, _| {
                let (scratch, cells) = cells.split_at_mut(SCRATCH_CELLS);
                let (cells, for_release) = cells.split_at_mut(plan.cells());
                let (norm, work) = match y {
                    Some(parts) => (
                        path.run(SplitRoot { cells, parts, complex: true, plan, table }),
                        Work::TimesSpectrum(self.cells),
                    ),
                    None => (self.norm, Work::SquareSpectrum(self.cells)),
                };
                plan.is_exact([self.norm, norm]).then(|| {
                    descend(path, cells, work, (plan, table), scratch);
                    path.run(JoinRoot { cells, plan, table });
                    release_parts(path, parts, dropped, (cells, plan), for_release);
                    truncation_error(dropped)
                })
            },
        )
    }
}
