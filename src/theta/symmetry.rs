//! Values, and parts of values, that a symmetry of the exact input makes zero.
//!
//! The conjugate of θ_{a,b}(z, τ) is (−1)^(a·b)·θ_{a,b}(−z̄, −τ̄). So if an isometry takes (z, τ) to (−z̄, −τ̄) up to
//! periods, and a characteristic to itself, the value is its conjugate times a known root of unity. If it takes (z, τ) to
//! itself, the value is itself times that root, and so 0 unless the root is 1.

use super::{Query, parity};
use crate::ball::{self, Ball, Bits, Symmetric};
use crate::kernel::runtime;
use crate::siegel::{Axis, Characteristic, Gram, Isometry, axis_bit};
use smallvec::{SmallVec, smallvec};
use std::cell::LazyCell;
use std::ops::ControlFlow;

/// The periods are guessed at this precision, and then checked exactly.
const GUESS_BITS: Bits = Bits(120);
/// A search tries at most this many isometries, and fewer if they would be applied to more than `MAX_WORK` outputs.
const MAX_ISOMETRIES: usize = 64;
const MAX_WORK: usize = 1 << 20;

type Vector = SmallVec<[Ball; 2]>;

/// Makes those outputs of a query exactly 0 that are known to be, and returns their [`vanishing_parts`].
#[inline(always)]
pub fn settle_zeros(point: (&[Ball], &Symmetric), query: &Query, values: &mut [Ball]) -> Vec<[bool; 2]> {
    if values.iter().any(Ball::may_meet_an_axis) {
        search_for_zeros(point, query, values)
    } else {
        Vec::new()
    }
}

#[inline(never)]
fn search_for_zeros((z, tau): (&[Ball], &Symmetric), query: &Query, values: &mut [Ball]) -> Vec<[bool; 2]> {
    if values.iter().any(|value| !value.is_exact() && value.may_vanish()) {
        parity::zeros(z, tau, query).into_iter().for_each(|k| values[k] = Ball::ZERO);
    }
    let vanishing = vanishing_parts((z, tau), query, values, &|k| k);
    for (value, _) in values.iter_mut().zip(&vanishing).filter(|(_, parts)| **parts == [true; 2]) {
        *value = Ball::ZERO;
    }
    vanishing
}

/// For each value, whether its real part and its imaginary part are known to vanish. Empty if none may.
///
/// Value k is a real multiple of output `output(k)` of the query, or transforms like it.
pub fn vanishing_parts(
    (z, tau): (&[Ball], &Symmetric),
    query: &Query,
    values: &[Ball],
    output: &dyn Fn(usize) -> usize,
) -> Vec<[bool; 2]> {
    if !values.iter().any(Ball::may_meet_an_axis) {
        return Vec::new();
    }
    // The commonest case needs no search: for an imaginary τ, the function is real for real z.
    if query.real.is_none()
        && tau.entries().iter().all(|x| x.re().is_zero())
        && z.iter().chain(query.directions.iter().flatten()).all(|x| x.im().is_zero())
        && values.iter().all(|value| value.is_zero() || !value.may_have_zero_part(0))
    {
        return values.iter().map(|value| [value.is_zero(), true]).collect();
    }
    // Only a mirror makes one part vanish alone. Far up the cusp, many parts are tiny for no such reason.
    if !may_have_mirror(tau) && values.iter().all(|value| value.is_zero() || !value.may_vanish()) {
        return Vec::new();
    }
    let (point, found) = (&Point::new(z, tau, query), vec![[false; 2]; values.len()]);
    let mut search = Search { point, query, values, output, found, open: (0..values.len()).collect() };
    search.run();
    search.found
}

/// A mirror takes the first axis to one whose diagonal entry has the opposite real part modulo 1. This looks at 64 bits of them.
fn may_have_mirror(tau: &Symmetric) -> bool {
    let fraction = |j: usize| tau[(j, j)].wrapped(-64)[0] as i64;
    (0..tau.size()).any(|j| fraction(0).wrapping_add(fraction(j)).unsigned_abs() <= 2)
}

/// The parts of the coefficients of a query that vanish at every real z, or at every imaginary one. For a logarithm, those
/// of degree 0 are the parts of θ.
pub fn vanishing_along_axis(tau: &Symmetric, query: &Query, is_real: bool) -> Vec<[bool; 2]> {
    // The mirror z ↦ −z̄ keeps an imaginary z, and reverses a real one. It moves no z by a period, so the factor that it
    // brings at z = 0 is the same for all.
    let (genus, count) = (tau.size(), query.count(tau.size()));
    let point = &Point::new(&vec![Ball::ZERO; genus], tau, query);
    let (found, open) = (vec![[false; 2]; count], (0..count).collect());
    let mut search = Search { point, query, values: &[], output: &|k| k, found, open };
    let is_shifted = query.real.is_some_and(|real| !real.a.iter().all(Ball::is_zero));
    if let Some(isometry) =
        Isometry::new(tau, true, (0..genus).map(|source| Axis { source, reversed: is_real }))
        && !(is_real && is_shifted)
        && let Some(moved) = point.moved(&isometry, smallvec![Ball::ZERO; genus])
    {
        search.apply(&isometry, &moved);
    }
    search.found
}

/// The function as exp(πi·exponent/N²)·θ(z/N), where N is the denominator of a real characteristic. So all is exact.
struct Point<'a> {
    tau: &'a Symmetric,
    denominator: Ball,
    z: Vector,
    exponent: Ball,
}

/// What an isometry does to a point, apart from the characteristics.
struct Move {
    /// For each axis, z gains a multiple of 1/2 and of τ/2 on the way to its image. These are the multiples modulo 4.
    halves: SmallVec<[[u32; 2]; 4]>,
    /// The axes with no multiple of τ/2.
    unmoved: usize,
    /// The sixteenths of a turn in the factor that all characteristics share.
    sixteenths: u32,
}

impl Move {
    /// The characteristic that makes up for the half periods, and the quarter turns in its factor. For z′ = z + (τk + l)/2,
    ///
    ///   θ_{a,b}(z) = exp(πi·kᵀ(z + τk/4))·i^(k·b)·θ_{a−k,b−l}(z′).
    fn act_on(&self, Characteristic { mut a, mut b }: Characteristic) -> (Characteristic, u32) {
        let mut turns = 0;
        for (j, &[l, k]) in self.halves.iter().enumerate() {
            let bit = axis_bit(self.halves.len(), j);
            let before = u32::from(b & bit != 0);
            (a, b) = (a ^ (bit * (k as usize % 2)), b ^ (bit * (l as usize % 2)));
            // Raising b_j by 2 multiplies the value by (−1)^(a_j).
            turns += k * before + 2 * u32::from(a & bit != 0) * ((before + 4 - l) / 2);
        }
        (Characteristic { a, b }, turns)
    }
}

/// Σ x_j·y_j, exactly.
fn dot<'a>(x: impl Iterator<Item = Ball>, y: impl IntoIterator<Item = &'a Ball>) -> Ball {
    x.zip(y).fold(Ball::ZERO, |sum, (x, y)| sum.add_lossless(&x.mul(y, Bits::EXACT)))
}

impl<'a> Point<'a> {
    fn new(z: &[Ball], tau: &'a Symmetric, query: &Query) -> Self {
        let Some(real) = query.real else {
            return Self { tau, denominator: Ball::ONE, z: z.into(), exponent: Ball::ZERO };
        };
        // For N·z + b = w, the new z is w + τa, and the exponent is aᵀ(2w + τa).
        let (denominator, a) = (real.denominator.clone(), || real.a.iter().cloned());
        let (mut moved, mut sums) = (Vector::new(), Vector::new());
        for (j, b) in real.b.iter().enumerate() {
            let w = z[j].mul(&denominator, Bits::EXACT).add_lossless(b);
            moved.push(w.add_lossless(&dot(a(), (0..z.len()).map(|k| &tau[(j, k)]))));
            sums.push(w.add_lossless(&moved[j]));
        }
        Self { tau, denominator, z: moved, exponent: dot(a(), &sums) }
    }

    /// The coordinates of z along the columns of τ.
    fn coordinates(&self) -> Vec<Ball> {
        let heights = self.z.iter().map(|x| x.im().div(&self.denominator, GUESS_BITS));
        Gram::new(self.tau, GUESS_BITS).solve(heights)
    }

    /// `None` unless the isometry takes z to its image up to these multiples of τ, and some of 1, all in ℤ/2.
    fn moved(&self, isometry: &Isometry, periods: Vector) -> Option<Move> {
        let (mut halves, mut unmoved) = (SmallVec::new(), 0);
        let mut exponent = if isometry.mirrors { self.exponent.re().scaled(1) } else { Ball::ZERO };
        let steps: Vector = periods.iter().map(|k| k.mul(&self.denominator, Bits::EXACT)).collect();
        for (j, axis) in isometry.axes.iter().enumerate() {
            let before = axis.of(&self.z);
            let mut after = before.clone();
            if !steps.iter().all(Ball::is_zero) {
                after = after
                    .add_lossless(&dot((0..steps.len()).map(|k| isometry.image(&self.tau[(j, k)])), &steps));
                exponent = exponent.add_lossless(&before.add_lossless(&after).mul(&steps[j], Bits::EXACT));
            }
            let rest = isometry
                .image(&self.z[j])
                .sub_lossless(&after)
                .scaled(1)
                .integer_quotient(&self.denominator)?;
            halves.push([rest.wrapped(0), periods[j].wrapped(-1)].map(|parts| parts[0] as u32 % 4));
            unmoved |= axis_bit(steps.len(), j) * usize::from(periods[j].is_zero());
        }
        let sixteenths = exponent.scaled(3).integer_quotient(&self.denominator.square(Bits::EXACT))?;
        Some(Move { halves, unmoved, sixteenths: sixteenths.wrapped(0)[0] as u32 % 16 })
    }
}

struct Search<'a> {
    point: &'a Point<'a>,
    query: &'a Query<'a>,
    values: &'a [Ball],
    output: &'a dyn Fn(usize) -> usize,
    found: Vec<[bool; 2]>,
    /// The values that have a part which may be 0, and is not known to be.
    open: Vec<usize>,
}

impl Search<'_> {
    fn run(&mut self) {
        let (point, genus) = (self.point, self.point.tau.size());
        let is_real = point.z.iter().all(|x| x.im().is_zero());
        let coordinates = LazyCell::new(|| point.coordinates());
        let period = |j: usize, axis: Axis| {
            if is_real || axis == (Axis { source: j, reversed: false }) {
                return Some(Ball::ZERO);
            }
            // Half of a period changes a, and only an exchange of axes can change it back.
            let doublings = i64::from(axis.source != j);
            let difference = coordinates[j].sub(&axis.of(&coordinates), GUESS_BITS).scaled(doublings);
            let integer = difference.nearest_integer();
            difference.may_meet(&integer).then(|| integer.scaled(-doublings))
        };
        let apply = |search: &mut Self, isometry: &Isometry| {
            let periods = isometry.axes.iter().enumerate().map(|(j, &axis)| period(j, axis));
            if let Some(moved) =
                periods.collect::<Option<_>>().and_then(|periods| point.moved(isometry, periods))
            {
                search.apply(isometry, &moved);
            }
        };

        for mirrors in [true, false] {
            self.close_settled(mirrors);
            // A search would come late to the reversal of one factor of a product.
            for block in if mirrors || self.open.is_empty() { smallvec![] } else { parity::blocks(point.tau) }
            {
                let axes = (0..genus).map(|j| Axis { source: j, reversed: block & axis_bit(genus, j) != 0 });
                Isometry::new(point.tau, false, axes).inspect(|isometry| apply(self, isometry));
            }
            if self.open.is_empty() {
                return;
            }
            let mut left = (MAX_WORK / self.open.len()).clamp(2, MAX_ISOMETRIES);
            Isometry::search(
                point.tau,
                mirrors,
                |j, axis| period(j, axis).is_some(),
                |isometry| {
                    apply(self, isometry);
                    self.close_settled(mirrors);
                    left -= 1;
                    if left == 0 || self.open.is_empty() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                },
            );
        }
    }

    /// A mirror may show one part to vanish, and any other isometry only both.
    fn close_settled(&mut self, mirrors: bool) {
        let (values, found) = (self.values, &self.found);
        self.open.retain(|&k| {
            let is_open = |part: usize| !found[k][part] && values[k].may_have_zero_part(part);
            (is_open(0) || is_open(1)) && (mirrors || values[k].may_vanish())
        });
    }

    /// How often the isometry changes the sign of a monomial, and whether it leaves all its variables alone. `None` unless
    /// it takes the monomial to itself, up to sign.
    fn action_on(&self, monomial: usize, isometry: &Isometry, moved: &Move) -> Option<(u32, bool)> {
        let (genus, powers) = (isometry.axes.len(), self.query.monomials.powers(monomial));
        let maps = |v: &[Ball], image: &dyn Fn(&Ball) -> Ball| {
            isometry.axes.iter().zip(v).all(|(axis, x)| axis.of(v).equals(&image(x)))
        };
        // A period in a variable would mix the coefficients of its powers, and so would a change of the factor exp(2πi·aᵀz).
        let is_unmoved = |j: usize| moved.unmoved & axis_bit(genus, j) != 0;
        if monomial > 0 && self.query.real.is_some_and(|real| !maps(&real.a, &Ball::clone)) {
            return None;
        }
        let (mut reversals, mut stays) = (0, true);
        for (j, &power) in powers.iter().enumerate().filter(|(_, power)| **power > 0) {
            let is_reversed = if let Some(v) = self.query.directions.get(j) {
                (0..genus).all(|i| v[i].is_zero() || is_unmoved(i)).then_some(())?;
                stays &= maps(v, &Ball::clone);
                [0, 2].into_iter().find(|&turns| maps(v, &|x| isometry.image(x).rotated(turns)))? == 2
            } else {
                let axis = isometry.axes[j];
                (powers[axis.source] == power && is_unmoved(j)).then_some(())?;
                stays &= axis == Axis { source: j, reversed: false };
                axis.reversed != isometry.mirrors
            };
            reversals += power * u32::from(is_reversed);
        }
        Some((reversals, stays))
    }

    fn apply(&mut self, isometry: &Isometry, moved: &Move) {
        let (genus, &Query { selection, monomials, squares, .. }) = (isometry.axes.len(), self.query);
        let characteristic = |k: usize| selection.at(genus, (self.output)(k) / monomials.count());
        let mut table: SmallVec<[(Characteristic, u32); 4]> =
            self.open.iter().map(|&k| (characteristic(k), 0)).collect();
        for step in isometry.steps() {
            step.act_on_characteristics(genus, &mut table);
            if table.len() > 1000 {
                runtime::checkpoint();
            }
        }
        for (&k, (image, eighths)) in self.open.iter().zip(table) {
            let (image, quarters) = moved.act_on(image);
            let monomial = (self.output)(k) % monomials.count();
            let Some((reversals, stays)) = self.action_on(monomial, isometry, moved) else { continue };
            if image != characteristic(k) {
                continue;
            }
            let conjugation = if isometry.mirrors { image.dot() } else { 0 };
            let own = moved.sixteenths + 2 * eighths + 4 * quarters + 8 * conjugation;
            // A constant factor does not reach the derivatives of a logarithm.
            let own = if self.query.logarithm && monomial > 0 { 0 } else { own };
            let total = (own * (1 + u32::from(squares)) + 8 * reversals) % 16;
            // A function that vanishes along the axes that stay in place has a square that does.
            let parts = match isometry.mirrors {
                true => ball::vanishing_parts(total.is_multiple_of(4).then_some(total / 4)),
                false => [total != 0 || !own.is_multiple_of(16) && stays; 2],
            };
            self.found[k] = [0, 1].map(|part| self.found[k][part] | parts[part]);
        }
    }
}
