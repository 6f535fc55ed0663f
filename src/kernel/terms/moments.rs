//! Sums of terms times monomials in linear forms of their indices, in double-doubles.
//!
//! These are the derivatives of a series. The terms are nine bits more accurate than those of an [`super::Accumulator`],
//! and any number of them fits, so this also serves the values in high genus.

use super::exponent::{Exponent, LOW_BIAS, WORD_UNIT, low_bits};
use crate::kernel::arch::{Job, Lanes, Path};
use crate::kernel::double::power_of_two;
use crate::kernel::twofold::{Complex, Exponential, Quad, Twofold, exp_error};

/// The error of a sum of up to [`Moments::MAX_TERMS`], as a share of its mass, if the forms are exact: that of the exponential, and as
/// much again for all that double-doubles lose up to [`Weights::MAX_DEGREE`].
pub const MOMENT_ERROR: f64 = 2.0 * exp_error(true);

const GROUPS: usize = 8;
/// For so many batches the low parts may pile up: n terms then lose at most n²u² ≤ 2^-76 of their mass.
const SHORT_SUM: usize = 1 << 10;
const LN_2_OVER_PI: [f64; 2] = [0.2206356001526516, -7.461721539413406e-18];

/// The monomials that weigh the terms. The first is 1, and is not listed.
pub struct Weights<'a> {
    /// Each is a linear form times an earlier monomial.
    pub recipes: &'a [(usize, usize)],
    /// The coefficients of the forms, one form after the other, each with a bound on its modulus. If there are none, the
    /// forms are the coordinates themselves.
    pub forms: &'a [(Complex<[f64; 2]>, f64)],
    pub genus: usize,
}

impl Weights<'_> {
    pub const MAX_DEGREE: usize = 24;
}

/// The real and imaginary parts of the sums for two monomials.
type Sum = [Quad; 2];

/// Adds weighted terms to numbered slots. Terms wait in a batch until [`Moments::finish`].
pub struct Moments<'a> {
    weights: Weights<'a>,
    path: Path,
    /// For each group of four terms, their exponents and each of their coordinates.
    exponents: [[Exponent; 4]; GROUPS],
    coordinates: Vec<[Quad; GROUPS]>,
    slots: [usize; 4 * GROUPS],
    waiting: usize,
    batches: usize,
    /// By slot, then by pair of monomials.
    sums: Vec<Sum>,
    /// For each monomial, the sum over all slots of the moduli of its terms, with each form bounded term by term.
    masses: Vec<Quad>,
    /// The forms and then the weighted terms of one group, each with that bound.
    scratch: Vec<(Complex<[Quad; 2]>, Quad)>,
}

impl<'a> Moments<'a> {
    pub const MAX_TERMS: usize = 1 << 36;

    pub fn new(weights: Weights<'a>, slots: usize, path: Path) -> Self {
        let count = weights.recipes.len() + 1;
        Self {
            exponents: Default::default(),
            coordinates: vec![Default::default(); if count > 1 { weights.genus } else { 0 }],
            batches: 0,
            slots: [0; 4 * GROUPS],
            waiting: 0,
            sums: vec![Sum::default(); slots * count.div_ceil(2)],
            masses: vec![Quad::default(); count],
            scratch: vec![Default::default(); weights.forms.len() / weights.genus + count + 1],
            weights,
            path,
        }
    }

    /// Adds `count` terms as [`super::Accumulator::add_row`] does. The first has the index m, and m₀ grows by 2 with each.
    #[inline]
    pub fn add_row(
        &mut self,
        [mut exponent, mut step, bend]: [Exponent; 3],
        count: usize,
        slots: [usize; 2],
        m: &[i64],
    ) {
        for n in 0..count {
            let (group, lane) = (self.waiting / 4 % GROUPS, self.waiting % 4);
            self.exponents[group][lane] = exponent;
            if let Some((first, others)) = self.coordinates.split_first_mut() {
                first[group].0[lane] = (m[0] + 2 * n as i64) as f64;
                others
                    .iter_mut()
                    .zip(&m[1..])
                    .for_each(|(coordinate, &m)| coordinate[group].0[lane] = m as f64);
            }
            self.slots[self.waiting % (4 * GROUPS)] = slots[n % 2];
            self.waiting += 1;
            if self.waiting == 4 * GROUPS {
                self.flush();
            }
            (exponent, step) = (exponent + step, step + bend);
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        self.path.run(&mut *self);
        (self.waiting, self.batches) = (0, self.batches + 1);
    }

    /// Applies a Walsh–Hadamard transform to each run of `block` slots, and multiplies by a real factor for each monomial.
    pub fn finish(&mut self, block: usize, factors: &[[f64; 2]]) {
        self.flush();
        self.path.run(Finish { sums: &mut self.sums, block, factors });
    }

    #[inline]
    pub fn sum(&self, slot: usize, monomial: usize) -> Complex<[f64; 2]> {
        let [hi, lo] = &self.sums[slot * self.masses.len().div_ceil(2) + monomial / 2];
        [0, 1].map(|part| [hi.0[2 * (monomial % 2) + part], lo.0[2 * (monomial % 2) + part]])
    }

    /// Each of up to 2^34 additions in a lane rounds by at most u, and the high parts of the terms are good to u.
    pub fn mass(&self, monomial: usize) -> f64 {
        self.masses[monomial].0.iter().sum::<f64>() * (1.0 + power_of_two(-18))
    }

    /// Fills the scratch space for a group, of which the first `live` lanes hold terms.
    #[inline(always)]
    fn weigh<V: Lanes>(&mut self, group: usize, live: usize) {
        let [decay, phase, decay_low, phase_low] = Exponent::fields::<V>(&self.exponents[group]);
        let height = joined(decay, decay_low, 1.0).mul(Twofold::splat(LN_2_OVER_PI));
        let phase = joined(phase, phase_low, 2.0);
        let [re, im] = Exponential::<V, true>::new(phase, height.normalised()).value();
        let is_live = V::load(&[1.0, 2.0, 3.0, 4.0]).at_most(V::splat(live as f64));
        let [re, im] = [re.masked(is_live), im.masked(is_live)];
        let Weights { recipes, forms, genus } = self.weights;
        let (linear, terms) = self.scratch.split_at_mut(forms.len() / genus);
        terms[0] = ([re.stored(), im.stored()], Quad::of(re.hi.abs().add(im.hi.abs())));

        for (form, coefficients) in linear.iter_mut().zip(forms.chunks_exact(genus)) {
            let ([mut re, mut im], mut size) = ([Twofold::of(V::splat(0.0)); 2], V::splat(0.0));
            for (&([a, b], bound), coordinate) in coefficients.iter().zip(&self.coordinates) {
                let m = coordinate[group].get::<V>();
                (re, im) = (re.add(Twofold::splat(a).times(m)), im.add(Twofold::splat(b).times(m)));
                size = size.add_product(m.abs(), V::splat(bound));
            }
            *form = ([re.normalised().stored(), im.normalised().stored()], Quad::of(size));
        }
        for (k, &(variable, rest)) in recipes.iter().enumerate() {
            let ([re, im], size) = &terms[rest];
            let (term, size) = ([Twofold::<V>::load(re), Twofold::load(im)], size.get::<V>());
            let ([re, im], factor) = match linear.get(variable) {
                Some(([a, b], bound)) => {
                    (Twofold::complex_mul(term, [Twofold::load(a), Twofold::load(b)]), bound.get())
                }
                None => {
                    let m = self.coordinates[variable][group].get::<V>();
                    ([term[0].times(m), term[1].times(m)], m.abs())
                }
            };
            terms[k + 1] = ([re.stored(), im.stored()], Quad::of(size.mul(factor)));
        }
        for (mass, (_, size)) in self.masses.iter_mut().zip(terms) {
            *mass = Quad::of(mass.get::<V>().add(size.get()));
        }
    }
}

/// A number from its two [`Exponent::fields`], times a power of two. It is exact.
#[inline(always)]
fn joined<V: Lanes>(high: V, low: V, factor: f64) -> Twofold<V> {
    const MAGIC: f64 = power_of_two(64 + WORD_UNIT);
    let leading = high.shift_right(V::splat_word(12)).or(V::splat(MAGIC)).sub(V::splat(MAGIC));
    Twofold::sum(leading.times(factor), low_bits(high, 12, -LOW_BIAS).add(low).times(factor))
}

impl Job for &mut Moments<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (pairs, first) = (self.masses.len().div_ceil(2), self.weights.forms.len() / self.weights.genus);
        for group in 0..self.waiting.div_ceil(4).min(GROUPS) {
            self.weigh::<V>(group, self.waiting - 4 * group);
            let (starts, is_short) =
                ([0, 1, 2, 3].map(|lane| self.slots[4 * group + lane] * pairs), self.batches < SHORT_SUM);
            for (pair, [([a, b], _), ([c, d], _)]) in self.scratch[first..].as_chunks().0.iter().enumerate() {
                let high = V::transpose([a[0].get(), b[0].get(), c[0].get(), d[0].get()]);
                let low = V::transpose([a[1].get(), b[1].get(), c[1].get(), d[1].get()]);
                // A lane without a term holds 0.
                for (lane, start) in starts.into_iter().enumerate() {
                    let sum = &mut self.sums[start + pair];
                    let total = Twofold::load(sum).add(Twofold { hi: high[lane], lo: low[lane] });
                    *sum = if is_short { total } else { total.normalised() }.stored();
                }
            }
        }
    }
}

struct Finish<'a> {
    sums: &'a mut [Sum],
    block: usize,
    factors: &'a [[f64; 2]],
}

impl Job for Finish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let pairs = self.factors.len().div_ceil(2);
        for level in 0..self.block.ilog2() {
            for run in self.sums.chunks_exact_mut(pairs << (level + 1)) {
                let (lower, upper) = run.split_at_mut(pairs << level);
                for (x, y) in lower.iter_mut().zip(upper) {
                    let (a, b) = (Twofold::<V>::load(x), Twofold::load(y));
                    (*x, *y) = (a.add(b).stored(), a.sub(b).stored());
                }
            }
        }
        for (pair, factors) in self.factors.chunks(2).enumerate() {
            let (a, b) = (factors[0], factors[factors.len() - 1]);
            let factor =
                Twofold { hi: V::load(&[a[0], a[0], b[0], b[0]]), lo: V::load(&[a[1], a[1], b[1], b[1]]) };
            for sum in self.sums[pair..].iter_mut().step_by(pairs) {
                *sum = Twofold::load(sum).normalised().mul(factor).normalised().stored();
            }
        }
    }
}
