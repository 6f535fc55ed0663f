//! Long products by a floating-point Fourier transform whose rounding errors are proved to stay below 1/2.
//!
//! The digits of a complex operand are Gaussian integers, so a complex product is one convolution. See
//! docs/internals/multiplication.md.

mod butterflies;
mod carries;
mod complex;
mod convolution;
mod leaves;
mod plan;
mod root;
mod spectrum;
#[cfg(test)]
mod tests;
mod twiddles;
mod workspace;

use super::arch::Path;
use super::limbs::Limb;
use super::runtime;
use carries::{Release, Source, scratch_cells};
use complex::Cell;
use convolution::{SCRATCH_CELLS, Work, descend};
use plan::Plan;
use root::{JoinRoot, SplitRoot};
pub use spectrum::{Spectrum, with_spectrum};
#[cfg(test)]
pub use tests::{always_has_plan, boundaries};
pub use workspace::free_caches;
use workspace::{Pool, with_workspace};

/// The error of an output that is shorter than the whole product, in ulps: one for the coefficients that are not carried,
/// and one for the cut.
const TRUNCATION_ERROR: u64 = 2;

/// Writes the leading limbs of `a·b`, at most all of them, and returns a bound on the error in ulps. Each
/// operand has two limbs or more.
pub fn mul_high(path: Path, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    narrowing([a.len(), b.len()], false, |plan| real_product(path, plan, out, a, b))
}

/// Like [`mul_high`] for (x₀ + i·x₁)(y₀ + i·y₁). Each part of the output has one more limb for its integer
/// part, and is in two's complement.
pub fn complex_mul_high(path: Path, [re, im]: [&mut [Limb]; 2], x: [&[Limb]; 2], y: [&[Limb]; 2]) -> u64 {
    narrowing([x[0].len(), y[0].len()], true, |plan| complex_product(path, plan, [re, im], x, y))
}

/// Like [`complex_mul_high`], modulo B^W − i for a W a little short of the whole product and above the length of the
/// output, if that allows a shorter transform. Returns how many of the lowest limbs of the output lie under B^W.
pub fn wrapped_mul_high(
    path: Path,
    parts: [&mut [Limb]; 2],
    x: [&[Limb]; 2],
    y: [&[Limb]; 2],
) -> Option<usize> {
    let (lengths, len) = ([x[0].len(), y[0].len()], parts[0].len());
    let plan = Plan::likely(lengths, true).wrapping(lengths[0] + lengths[1], len)?;
    let dropped = lengths[0] + lengths[1] + 1 - len;
    let known = plan.modulus_limbs() - dropped;
    convolve(path, plan, [x, y], true, |cells, scratch| {
        release_parts(path, parts.map(|part| &mut part[..=known]), dropped, (cells, plan), scratch)
    })?;
    Some(known)
}

/// Tries the likely plan, and then ever narrower digits.
#[inline]
fn narrowing(lengths: [usize; 2], complex: bool, mut attempt: impl FnMut(Plan) -> Option<u64>) -> u64 {
    let mut plan = Plan::likely(lengths, complex);
    loop {
        match attempt(plan) {
            Some(error) => return error,
            None => plan = Plan::new(lengths[0] + lengths[1], plan.bits - 1, complex),
        }
    }
}

/// [`mul_high`] by a plan that holds the product. `None` if the digits are too large for it.
#[inline]
fn real_product(path: Path, plan: Plan, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Option<u64> {
    let dropped = a.len() + b.len() - out.len();
    convolve(path, plan, [[a, a], [b, b]], false, |cells, scratch| {
        let source = Source::ReThenIm;
        // The product lies in [0, 1), so clamping to that range does not add to the error.
        match path.run(Release { out, dropped, cells, source, plan, scratch }).cast_signed() {
            0 => {}
            ..0 => out.fill(0),
            1.. => out.fill(Limb::MAX),
        }
    })?;
    Some(truncation_error(dropped))
}

/// Like [`real_product`], for [`complex_mul_high`].
#[inline]
fn complex_product(
    path: Path,
    plan: Plan,
    parts: [&mut [Limb]; 2],
    x: [&[Limb]; 2],
    y: [&[Limb]; 2],
) -> Option<u64> {
    let dropped = x[0].len() + y[0].len() + 1 - parts[0].len();
    convolve(path, plan, [x, y], true, |cells, scratch| {
        release_parts(path, parts, dropped, (cells, plan), scratch)
    })?;
    Some(truncation_error(dropped))
}

#[inline]
fn truncation_error(dropped: usize) -> u64 {
    if dropped == 0 { 0 } else { TRUNCATION_ERROR }
}

/// Writes the limbs of both parts from limb `dropped` on, in two's complement.
#[inline]
fn release_parts(
    path: Path,
    [re, im]: [&mut [Limb]; 2],
    dropped: usize,
    (cells, plan): (&[Cell], Plan),
    scratch: &mut [Cell],
) {
    let release = |part: &mut [Limb], source, scratch: &mut [Cell]| {
        let len = part.len() - 1;
        part[len] = path.run(Release { out: &mut part[..len], dropped, cells, source, plan, scratch });
    };
    let (for_re, for_im) = scratch.split_at_mut(scratch_cells(plan));
    runtime::join(
        plan.nanoseconds() / 14.0,
        || release(re, Source::Re, for_re),
        || release(im, Source::Im, for_im),
    );
}

/// Hands `finish` the coefficients of the product and scratch space, unless the digits are too large for the plan. A
/// real operand is given twice.
#[inline]
fn convolve(
    path: Path,
    plan: Plan,
    [x, y]: [[&[Limb]; 2]; 2],
    complex: bool,
    finish: impl FnOnce(&[Cell], &mut [Cell]),
) -> Option<()> {
    let square = std::ptr::eq(x[0], y[0]) && std::ptr::eq(x[1], y[1]);
    let for_release = scratch_cells(plan) << u32::from(complex);
    let second_len = if square { for_release } else { for_release.max(plan.cells()) };
    let size = SCRATCH_CELLS + plan.cells() + second_len;
    with_workspace(Pool::Products, size, plan.twiddle_count(), |cells, table| {
        let (scratch, cells) = cells.split_at_mut(SCRATCH_CELLS);
        let (first, second) = cells.split_at_mut(plan.cells());
        let start = |cells: &mut [Cell], parts| path.run(SplitRoot { cells, parts, complex, plan, table });
        let (norms, work) = if square {
            ([start(first, x); 2], Work::Square)
        } else {
            let other = &mut second[..plan.cells()];
            let norms = runtime::join(plan.nanoseconds() / 8.0, || start(first, x), || start(other, y));
            (norms.into(), Work::Times(other))
        };
        plan.is_exact(norms).then_some(())?;
        descend(path, first, work, (plan, table), scratch);
        path.run(JoinRoot { cells: first, plan, table });
        finish(first, second);
        Some(())
    })
}
