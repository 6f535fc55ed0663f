//! Every plan on small operands against GMP, whatever lengths would choose it, and the guard on the size of the digits.

use super::plan::{MIN_DIGIT_BITS, digit_count};
use super::spectrum::with_planned_spectrum;
use super::twiddles::MAX_LEVELS;
use super::*;
use crate::kernel::arch::MAX_DIGIT_BITS;
use crate::kernel::limbs::negate_if;
use crate::kernel::testing::*;
use rug::Integer;
use std::ops::RangeInclusive;

const WIDTHS: RangeInclusive<usize> = MIN_DIGIT_BITS..=MAX_DIGIT_BITS;
/// The most levels that the table of twiddles serves.
const DEEPEST: u32 = MAX_LEVELS as u32 + 1;

/// The lengths up to `end` at which the plan for two operands of that length changes.
pub fn boundaries(end: usize) -> impl Iterator<Item = usize> {
    let plans = |n| [false, true].map(|complex| Plan::likely([n, n], complex));
    (3..end).filter(move |&n| plans(n) != plans(n - 1))
}

/// Whether narrowing the digits of two equal operands ends within the table, however large those digits are.
pub fn always_has_plan(span: usize, complex: bool) -> bool {
    let plans = (MIN_DIGIT_BITS..=Plan::likely_bits([span / 2; 2], complex)).rev();
    plans.map(|bits| Plan::new(span, bits, complex)).take_while(|plan| plan.levels <= DEEPEST).any(|plan| {
        let largest_square = (1u64 << (2 * plan.bits - 2 + usize::from(complex))) as f64;
        plan.is_exact([largest_square * digit_count(span / 2, plan.bits) as f64; 2])
    })
}

fn plans(levels: RangeInclusive<u32>) -> impl Iterator<Item = Plan> {
    levels
        .flat_map(|levels| WIDTHS.flat_map(move |bits| (3..=7).map(move |leaf| Plan { bits, leaf, levels })))
}

/// The most limbs of a product that a plan holds.
fn capacity(plan: Plan, complex: bool) -> usize {
    let digits = plan.cells() * if complex { 4 } else { 8 };
    (digits * plan.bits - 1) / 64
}

/// An operand that passes the guard of any plan: where the digits are wide, most of its limbs are 0.
fn operand(operands: &mut Operands, len: usize, plan: Plan) -> Guarded {
    let (mut limbs, allowed) =
        (operands.guarded(len), 1usize << (41usize.saturating_sub(2 * plan.bits)).max(1));
    if len > allowed {
        limbs.iter_mut().filter(|_| operands.below(len) >= allowed).for_each(|limb| *limb = 0);
    }
    if plan.bits > 20 {
        // Even a few full digits would be too large, but their top bits still have to be met now and then.
        let is_kept = |bit: usize| bit % plan.bits < 16 || bit == 2 * plan.bits - 1;
        for (j, limb) in limbs.iter_mut().enumerate() {
            *limb &= (0..64).map(|bit| Limb::from(is_kept(64 * j + bit)) << bit).sum::<Limb>();
        }
    }
    limbs
}

fn magnitude(part: &mut [Limb]) -> bool {
    let negative = part[part.len() - 1] >> 63 == 1;
    negate_if(part, negative);
    negative
}

/// A product and a square that fill the plan, or are shorter by `short_by` eighths, whole and cut.
fn check_plan(operands: &mut Operands, path: Path, plan: Plan, complex: bool, short_by: usize) {
    let span = (capacity(plan, complex) * (8 - short_by) / 8).max(4);
    let first = 2 + operands.below(span - 3);
    let [a, b, c, d, e, f] = [first, first, span - first, span - first, span / 2, span / 2]
        .map(|len| operand(operands, len, plan));
    let (x, y, square) = ([&*a, &*b], [&*c, &*d], [&*e, &*f]);
    for (x, y) in [(x, y), (square, square)] {
        let whole = x[0].len() + y[0].len();
        for len in [whole, 1 + operands.below(whole)] {
            let refused = || panic!("{plan:?} refuses");
            if complex {
                check_complex_product(len, [x, y], |[re, im]| {
                    let error = complex_product(path, plan, [re, im], x, y).unwrap_or_else(refused);
                    ([magnitude(re), magnitude(im)], error)
                });
            } else {
                check_product(len, x[0], y[0], |out| {
                    real_product(path, plan, out, x[0], y[0]).unwrap_or_else(refused)
                });
            }
        }
    }
}

#[test]
fn every_width_leaf_and_low_depth() {
    let mut operands = Operands(1);
    for (plan, path) in plans(5..=9).flat_map(|plan| paths().map(|path| (plan, path))) {
        for (complex, short_by) in [(false, 0), (false, 3), (false, 7), (true, 0), (true, 3), (true, 7)] {
            check_plan(&mut operands, path, plan, complex, short_by);
        }
    }
}

fn check_depths(levels: RangeInclusive<u32>, leaves: usize, paths: &[Path]) {
    let mut operands = Operands(2);
    for (levels, &path) in levels.flat_map(|levels| paths.iter().map(move |path| (levels, path))) {
        let plan =
            Plan { bits: MIN_DIGIT_BITS + levels as usize % 3, leaf: 3 + levels as usize % leaves, levels };
        check_plan(&mut operands, path, plan, levels % 4 < 2 && levels < 24, 0);
    }
}

#[test]
fn middle_depths() {
    check_depths(10..=16, 5, &paths());
}

#[test]
#[ignore = "needs gigabytes; scripts/audits/long runs it"]
fn the_greatest_depths() {
    check_depths(17..=21, 5, &paths());
    check_depths(22..=DEEPEST, 1, &[Path::fastest()]);
}

/// The largest coefficients that an exact plan can have, of either sign, at every length of the output.
#[test]
fn carries_of_every_width_and_length() {
    let mut operands = Operands(3);
    for (bits, source) in
        WIDTHS.flat_map(|bits| [Source::Re, Source::Im, Source::ReThenIm].map(|s| (bits, s)))
    {
        let plan = Plan { bits, leaf: 3 + bits % 5, levels: 5 };
        let span = capacity(plan, source != Source::ReThenIm);
        for dropped in 0..span {
            let (count, pattern) = (digit_count(span, bits), operands.below(4));
            let mut coefficient = |_| [1 << 46, -1 << 46, operands.limb() as i64 >> 17, -1][pattern];
            let coefficients: Vec<i64> = (0..count).map(&mut coefficient).collect();
            let mut cells = vec![Cell::ZERO; plan.cells()];
            for (k, &coefficient) in coefficients.iter().enumerate() {
                let cell = &mut cells[k / 4 % plan.cells()];
                let part =
                    if source == Source::Im || k >= 4 * plan.cells() { &mut cell.im } else { &mut cell.re };
                part[k % 4] = (coefficient << plan.levels) as f64 + [15.0, -15.0][k % 2];
            }
            let exact =
                coefficients.iter().rev().fold(Integer::new(), |sum, &c| (sum << bits) + c) >> (64 * dropped);
            for path in paths() {
                let (mut limbs, len) = (Guarded::blank(span - dropped + 1), span - dropped);
                let scratch = &mut vec![Cell { re: [f64::MAX; 4], im: [-1.0; 4] }; scratch_cells(plan)];
                limbs[len] = path.run(Release {
                    out: &mut limbs[..len],
                    dropped,
                    cells: &cells,
                    source,
                    plan,
                    scratch,
                });
                let error = (signed(&limbs) - &exact).keep_signed_bits(64 * (len as u32 + 1)).abs();
                assert!(error <= u8::from(dropped > 0), "{bits} bits, {dropped} limbs dropped");
            }
        }
    }
}

/// Operands as long as the modulus B^W − i, so that their product wraps.
#[test]
fn spectra_of_every_width_and_leaf() {
    let mut operands = Operands(4);
    for (plan, path) in plans(6..=9).flat_map(|plan| paths().map(|path| (plan, path))) {
        let [a, b, c, d] = [0; 4].map(|_| operand(&mut operands, capacity(plan, true), plan));
        // Operands that are longer than the modulus wrap round.
        let [e, f] = [0; 2].map(|_| operand(&mut operands, plan.modulus_limbs() * 9 / 8, plan));
        let (x, y, long) = ([&*a, &*b], [&*c, &*d], [&*e, &*f]);
        with_planned_spectrum(path, plan, x, |spectrum| {
            let modulus = spectrum.modulus_limbs();
            assert!(spectrum.holds(a.len()) && !spectrum.holds(a.len() + 1));
            for other in [Some(y), Some(long), None] {
                let [mut re, mut im] = [0; 2].map(|_| Guarded::blank(modulus + 1));
                assert_eq!(spectrum.multiply([&mut re, &mut im], 0, other), Some(0), "{plan:?}");
                let [p, q] = gaussian_product(x, other.unwrap_or(x));
                // The difference, times B^W + i, is a multiple of B^2W + 1.
                let (p, q, power) = (p - signed(&re), q - signed(&im), Integer::from(1) << (64 * modulus));
                let parts = [p.clone() * &power - &q, q * &power + p];
                assert!(
                    parts.iter().all(|part| part.is_divisible(&(power.clone().square() + 1))),
                    "{plan:?}"
                );
            }
            let too_long = vec![1; modulus * 9 / 8 + 1];
            assert_eq!(spectrum.multiply([&mut [0], &mut [0]], 0, Some([&too_long; 2])), None);
        });
    }
}

#[test]
fn a_plan_holds_its_product_and_wastes_little() {
    let spans =
        (4..3000).chain(std::iter::successors(Some(3000), |n| Some(n + n / 50)).take_while(|&n| n < 1 << 26));
    for (span, bits) in spans.flat_map(|span| WIDTHS.map(move |bits| (span, bits))) {
        for complex in [false, true] {
            let plan = Plan::new(span, bits, complex);
            assert!((3..=7).contains(&plan.leaf) && plan.levels >= 5 && capacity(plan, complex) >= span);
            assert!(
                plan.cells() == 32 || 4 * capacity(plan, complex) <= 5 * span + 4,
                "{plan:?} for {span} limbs"
            );
        }
    }
}

#[test]
fn the_largest_digits_narrow_a_plan_that_is_made_for_average_ones() {
    let lengths =
        (100..700).filter(|&len| Plan::likely_bits([len; 2], true) > Plan::likely_bits([len + 1; 2], true));
    let check = |len: usize| {
        let likely = Plan::likely([len; 2], true);
        let (limbs, mut widths) = (&extreme_digits(len, likely.bits, false)[..], Vec::new());
        check_complex_product(2 * len, [[limbs; 2]; 2], |[re, im]| {
            let error = narrowing([len; 2], true, |plan| {
                widths.push(plan.bits);
                complex_product(Path::fastest(), plan, [re, im], [limbs; 2], [limbs; 2])
            });
            ([magnitude(re), magnitude(im)], error)
        });
        assert_eq!(widths, [likely.bits, likely.bits - 1]);
    };
    assert!(lengths.map(check).count() > 0);
}

#[test]
fn likely_plans_pass_for_digits_of_average_size() {
    let lengths = || std::iter::successors(Some(40), |n| Some(n + n / 20)).take_while(|&n| n < 5 << 22);
    for (a, b) in lengths().flat_map(|a| lengths().map(move |b| (a, b))) {
        for (complex, parts) in [(false, 1.0), (true, 2.0)] {
            let plan = Plan::likely([a, b], complex);
            let mean_square = (1u64 << (2 * plan.bits)) as f64 / 12.0;
            let norms = [a, b].map(|len| 1.03 * parts * mean_square * digit_count(len, plan.bits) as f64);
            assert!(plan.is_exact(norms), "{plan:?} for {a} by {b} limbs");
        }
    }
}
