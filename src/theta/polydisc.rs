//! Radii on the input: how far a holomorphic function can move over a polydisc.
//!
//! Ball arithmetic alone overstates this, often a hundredfold and at a cusp by any amount. So it serves only to bound the
//! function, within M of some constant, on the polydisc enlarged T ≥ 2 times. With the n radii as units, the Taylor
//! coefficient of degree m is then at most M/T^|m|. Those in which some variable has degree N or more add up to at most
//!
//!   R = n·M·T^−N/(1 − 1/T)ⁿ.
//!
//! A Fourier transform of the values at the N-th roots of unity gives the others, with each of those left out added to one
//! of them. So the whole change is at most the sum of the moduli of the transform, without its constant term, plus 2R.

use super::Spread;
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::kernel::runtime;

/// The bits past the radii at which the values are taken first.
const SAMPLE_BITS: i64 = 48;
/// The most roots of unity in one variable.
const MAX_ROOTS: usize = 128;

/// Encloses the outputs over balls z and τ, and is holomorphic there if they are finite.
type Enclosure<'a> = dyn Fn(&[Ball], &Symmetric, Bits) -> Vec<Ball> + 'a;

pub struct Polydisc<'a> {
    pub z: &'a [Ball],
    pub tau: &'a Symmetric,
    pub spread: &'a Spread,
    pub function: &'a Enclosure<'a>,
    /// The most points at which it is taken. It gets at least the 2ⁿ that differ from the centre by real numbers.
    pub max_samples: usize,
}

impl Polydisc<'_> {
    /// For each output, a bound on its distance from the true value at the centre, which lies in `centre`.
    pub fn variations(&self, centre: &[Ball], working: Bits) -> Vec<Upper> {
        let depths = || self.radii().map(|(_, radius)| (-radius.exponent()).max(0));
        let (least, most) = (depths().min().unwrap_or(0), depths().max().unwrap_or(0));
        let mut precision = Bits((SAMPLE_BITS + most) as u64).min(working + 16);
        // Both the centre's value and every other lie in these balls, which will do if the radii are tiny.
        let mut direct = self.enlarged(0, precision);
        if direct.iter().zip(centre).all(|(ball, centre)| ball.radius().scaled(4) <= centre.radius()) {
            return direct.iter().map(|ball| ball.radius().scaled(1)).collect();
        }
        let mut sums = self.coefficient_sums(2, precision);
        if precision < working + 16 && sums.iter().any(|&[sum, noise]| noise.scaled(SAMPLE_BITS / 2) > sum) {
            precision = working + 16;
            (direct, sums) = (self.enlarged(0, precision), self.coefficient_sums(2, precision));
        }

        let distance = |(value, centre): (&Ball, &Ball)| value.sub(centre, working + 64).abs_upper();
        let mut bounds: Vec<_> = direct.iter().zip(centre).map(distance).collect();
        let is_sharp = |bound: Upper, k: usize| bound <= sums[k][0] * Upper::of(1.25);
        // The best T depends on the distance to a pole or to the boundary, so several are tried.
        let mut enclosures: Vec<(i64, Vec<Ball>)> = Vec::new();
        for doublings in [least / 2, least - 8, least - 5, least * 3 / 4, least / 4, 24, 12, 8, 4, 2, 1] {
            if bounds.iter().enumerate().all(|(k, &bound)| is_sharp(bound, k)) {
                return bounds;
            }
            if doublings > 0 && enclosures.iter().all(|&(tried, _)| tried != doublings) {
                enclosures.push((doublings, self.enlarged(doublings, precision)));
                for (k, bound) in bounds.iter_mut().enumerate() {
                    *bound = bound.min(sums[k][0] + self.remainder(&enclosures, 2, k));
                }
            }
        }

        // The fewest roots that make each bound sharp, or else the most, if those gain anything.
        let allowed =
            |&roots: &usize| roots <= MAX_ROOTS && roots.pow(depths().count() as u32) <= self.max_samples;
        let hope = |roots: usize, k: usize| sums[k][0] + self.remainder(&enclosures, roots, k);
        let wanted = |k: usize| {
            let mut counts = (2..).map(|log| 1 << log).take_while(allowed);
            let roots =
                counts.clone().find(|&roots| is_sharp(hope(roots, k), k)).or_else(|| counts.by_ref().last());
            roots.filter(|&roots| hope(roots, k) * Upper::of(1.25) < bounds[k])
        };
        if let Some(roots) = (0..centre.len()).filter_map(wanted).max() {
            for (k, [sum, _]) in self.coefficient_sums(roots, precision).into_iter().enumerate() {
                bounds[k] = bounds[k].min(sum + self.remainder(&enclosures, roots, k));
            }
        }
        bounds
    }

    /// The radii that are not 0, each with its place among the entries of z and then of τ.
    fn radii(&self) -> impl Iterator<Item = (usize, Upper)> {
        self.spread
            .z
            .iter()
            .chain(&self.spread.tau)
            .copied()
            .enumerate()
            .filter(|(_, radius)| !radius.is_zero())
    }

    fn enlarged(&self, doublings: i64, precision: Bits) -> Vec<Ball> {
        let scaled = |radii: &[Upper]| radii.iter().map(|radius| radius.scaled(doublings)).collect();
        let (z, tau) =
            Spread { z: scaled(&self.spread.z), tau: scaled(&self.spread.tau), is_rounding: false }
                .widen(self.z, self.tau);
        (self.function)(&z, &tau, precision)
    }

    /// The least 2R for output k, over the enclosures with T = 2^doublings.
    fn remainder(&self, enclosures: &[(i64, Vec<Ball>)], roots: usize, k: usize) -> Upper {
        let variables = self.radii().count();
        let each = enclosures.iter().map(|(doublings, values)| {
            let geometric = (Lower::ONE - Upper::power_of_two(-doublings)).pow(variables as u64);
            Upper::of(variables as f64) * values[k].radius().scaled(1 - doublings * roots as i64) / geometric
        });
        each.fold(Upper::INFINITY, Upper::min)
    }

    /// For each output, the sum of the moduli of the transform without its constant term, and of their radii.
    fn coefficient_sums(&self, roots: usize, precision: Bits) -> Vec<[Upper; 2]> {
        let (bits, variables) = (precision + 16, self.radii().count() as u32);
        let root = |j: usize| match 4 * j % roots {
            0 => Ball::ONE.rotated((4 * j / roots) as u32),
            _ => Ball::from_i64(2 * j as i64).scaled(-i64::from(roots.ilog2())).exp_pi_i(bits),
        };
        let units: Vec<_> = (0..roots).map(root).collect();
        let sample = |index: usize| {
            let mut entries: Vec<_> = self.z.iter().chain(self.tau.entries()).cloned().collect();
            for ((place, radius), variable) in self.radii().zip(0..) {
                let offset = Ball::from_bound(radius).mul(&units[index / roots.pow(variable) % roots], bits);
                entries[place] = entries[place].add_lossless(&offset);
            }
            let (z, tau) = entries.split_at(self.z.len());
            (self.function)(
                z,
                &Symmetric::from_fn(z.len(), |j, k| tau[Symmetric::offset(j, k)].clone()),
                precision,
            )
        };
        let samples: Vec<_> = (0..roots.pow(variables)).map(sample).collect();
        let sums = |k: usize| {
            let mut values: Vec<_> = samples.iter().map(|sample| sample[k].clone()).collect();
            (0..variables)
                .for_each(|variable| values = transform(&values, &units, roots.pow(variable), bits));
            [Ball::abs_upper, Ball::radius].map(|size| values[1..].iter().map(size).sum())
        };
        (0..samples[0].len()).map(sums).collect()
    }
}

/// The Fourier transform along the index that moves by `stride`, divided by its length.
fn transform(values: &[Ball], units: &[Ball], stride: usize, precision: Bits) -> Vec<Ball> {
    let roots = units.len();
    let coefficient = |index: usize| {
        runtime::checkpoint();
        let degree = index / stride % roots;
        let terms = (0..roots)
            .map(|j| values[index + j * stride - degree * stride].mul(&units[j * degree % roots], precision));
        terms.fold(Ball::ZERO, |sum, term| sum.add(&term, precision)).scaled(-i64::from(roots.ilog2()))
    };
    (0..values.len()).map(coefficient).collect()
}
