//! A reduced basis of the lattice ℤ + τℤ. It is exact if τ is.

use crate::ball::{Ball, Bits, Lower, Symmetric};
use crate::error::Result;
use crate::forms::Request;
use crate::forms::arithmetic::{bits_above_one, integral_real_part, inverse_power_bound};
use crate::forms::request::Thetas;
use crate::kernel::double::power_of_two;
use crate::kernel::runtime;
use crate::siegel::Step;
use std::borrow::Cow;

/// From this height on, a shift reduces τ well enough.
const HIGH_ENOUGH: f64 = 0.85;

/// The shifts and inversions that reduce the centre of τ.
pub fn reduction(request: &Request) -> Result<Vec<Step>> {
    let tau = &request.tau[(0, 0)];
    match tau.estimate() {
        [x, y] if y >= HIGH_ENOUGH && x.abs() <= 0.5 => Ok(Vec::new()),
        [_, y] if y >= HIGH_ENOUGH => Ok(vec![Step::Shift { row: 0, column: 0, by: tau.nearest_integer() }]),
        _ => request.reduction(),
    }
}

const UNMOVED: [[Ball; 2]; 2] = [[Ball::ZERO, Ball::ONE], [Ball::ONE, Ball::ZERO]];

pub struct Lattice<'a> {
    original: &'a Ball,
    /// The short period ω = cτ + d, and the other one, aτ + b.
    pub periods: [Ball; 2],
    /// The integers (c, a) and (d, b).
    pub coordinates: [[Ball; 2]; 2],
    /// The reduced point τ′, which is the ratio of the periods.
    pub tau: Cow<'a, Symmetric>,
    /// An estimate of τ′, which spares the proofs that would fail.
    estimate: [f64; 2],
}

/// The lattice point m·ω + n·ω·τ′ near z, and what remains of z.
pub struct Cell {
    pub m: Ball,
    pub n: Ball,
    pub rest: Ball,
}

impl<'a> Lattice<'a> {
    /// τ′ gets `precision` bits after the point, and some to spare.
    #[inline(always)]
    pub fn new(tau: &'a Symmetric, steps: &[Step], precision: Bits) -> Self {
        if !steps.is_empty() {
            return Self::moved(tau, steps, precision);
        }
        let (original, coordinates) = (&tau[(0, 0)], UNMOVED);
        Self {
            tau: Cow::Borrowed(tau),
            original,
            periods: [Ball::ONE, original.clone()],
            coordinates,
            estimate: original.estimate(),
        }
    }

    fn moved(tau: &'a Symmetric, steps: &[Step], precision: Bits) -> Self {
        let (original, mut coordinates) = (&tau[(0, 0)], UNMOVED);
        for step in steps {
            for [first, second] in &mut coordinates {
                if let Step::Shift { by, .. } = step {
                    second.sub_assign(&first.mul(by, Bits::EXACT), Bits::EXACT);
                } else {
                    std::mem::swap(first, second);
                    second.rotate(2);
                }
            }
            runtime::checkpoint();
        }
        let periods =
            [0, 1].map(|k| original.mul(&coordinates[0][k], Bits::EXACT).add_lossless(&coordinates[1][k]));
        let bits = precision + 24 + (periods[1].size() - periods[0].size()).clamp(0, 1 << 26) as u64;
        let ratio = |_, _| {
            if steps.iter().any(is_inversion) {
                periods[1].div(&periods[0], bits)
            } else {
                periods[1].clone()
            }
        };
        let tau = Symmetric::from_fn(1, ratio);
        Self { estimate: tau[(0, 0)].estimate(), tau: Cow::Owned(tau), original, periods, coordinates }
    }

    pub fn ratio(&self) -> &Ball {
        &self.tau[(0, 0)]
    }

    /// Whether Im τ′ is proved to exceed `height`.
    pub fn is_above(&self, height: f64) -> bool {
        self.estimate[1] >= 0.99 * height && {
            let im = self.ratio().im();
            im.has_positive_real_part() && im.abs_lower() > Lower::of(height)
        }
    }

    /// Whether ω is exactly 1. That is so if c = 0 and d = 1, and those are integers.
    #[inline]
    fn is_unscaled(&self) -> bool {
        self.coordinates[0][0].is_zero() && self.coordinates[1][0].estimate()[0] == 1.0
    }

    /// x/ω^weight, which turns a form at τ′ into the form at τ.
    pub fn weighted(&self, x: Ball, weight: u64, precision: Bits) -> Ball {
        if self.is_unscaled() {
            return x;
        }
        x.div(&self.periods[0].pow(weight, precision), precision)
    }

    /// A bound under |ω|^-weight, the natural size of a form of this weight.
    pub fn scale(&self, weight: u64) -> Lower {
        if self.is_unscaled() { Lower::ONE } else { inverse_power_bound(&self.periods[0], weight) }
    }

    /// θ₃⁴, θ₄⁴ and θ₂⁴ at τ′. The first is the sum of the others, and the last is small.
    pub fn fourth_powers(&self, thetas: Thetas) -> Result<[Ball; 3]> {
        let (constants, bits) = (thetas.values(&[Ball::ZERO], &self.tau)?, thetas.precision);
        let (fourth, second) = (constants[1].pow(4, bits), constants[2].pow(4, bits));
        Ok([fourth.add(&second, bits), fourth, second])
    }

    pub fn locate(&self, z: &Ball) -> Cell {
        let [first, second] = &self.periods;
        let bits = Bits(50 + (z.size() - first.size()).clamp(0, 1 << 26) as u64);
        let x = if self.is_unscaled() { z } else { &z.div(first, bits) };
        let [re, im] = x.estimate();
        if re.abs() <= 0.5 && im.abs() <= 0.5 * self.estimate[1].min(1e300) {
            return Cell { m: Ball::ZERO, n: Ball::ZERO, rest: z.clone() };
        }
        let n =
            x.im().div(&second.div(first, bits + bits_above_one(self.ratio())).im(), bits).nearest_integer();
        let m = z.sub_lossless(&n.mul(second, Bits::EXACT)).div(first, bits).nearest_integer();
        // In the basis (τ, 1), a radius of τ counts only as far as it moves the lattice point.
        let [times, whole] = self
            .coordinates
            .each_ref()
            .map(|[j, k]| m.mul(j, Bits::EXACT).add_lossless(&n.mul(k, Bits::EXACT)));
        Cell { rest: z.sub_lossless(&whole).sub_lossless(&times.mul(self.original, Bits::EXACT)), m, n }
    }

    /// Whether z is proved to lie in the lattice.
    pub fn contains(&self, z: &Ball) -> bool {
        z.is_exact() && self.locate(z).rest.is_zero()
    }

    /// Whether the lattice is proved to be its own image in the real axis.
    pub fn has_real_mirror(&self) -> bool {
        integral_real_part(self.original, 1).is_some()
    }

    /// The same for the diagonals. Then it holds i, so the dyadic Im τ is a power of 2, which is quickly seen.
    pub fn has_diagonal_mirror(&self) -> bool {
        self.original.estimate()[1].to_bits() << 12 == 0
            && [&Ball::ONE, self.original]
                .iter()
                .all(|&period| self.contains(&period.clone().conjugate().rotated(1)))
    }

    /// Which parts of a form of even weight with real coefficients vanish. E₂ is no function of the lattice alone.
    pub fn vanishing_parts(&self, weight: u64) -> [bool; 2] {
        let is_turned = weight > 2 && self.has_diagonal_mirror();
        [is_turned && weight % 4 == 2, is_turned && weight.is_multiple_of(4) || self.has_real_mirror()]
    }

    /// Whether τ′ is proved to be i·2^doublings.
    pub fn is_rectangle(&self, doublings: i64) -> bool {
        let [re, im] = self.estimate.map(|part| part * power_of_two(-doublings));
        re.abs() + (im - 1.0).abs() < 1e-9
            && self.periods[0].clone().rotated(1).scaled(doublings).sub_lossless(&self.periods[1]).is_zero()
    }

    /// Whether 2^doublings·Re τ′ is proved to be an integer.
    pub fn is_on_vertical(&self, doublings: i64) -> bool {
        let re = self.estimate[0] * power_of_two(doublings);
        (re - re.round()).abs() < 1e-9
            && self.inner(1, 0).scaled(doublings).integer_quotient(&self.inner(0, 0)).is_some()
    }

    /// Whether |τ′| is proved to be 1.
    pub fn is_on_circle(&self) -> bool {
        let [re, im] = self.estimate;
        (re * re + im * im - 1.0).abs() < 1e-9 && self.inner(0, 0).sub_lossless(&self.inner(1, 1)).is_zero()
    }

    /// The inner product of two periods.
    fn inner(&self, j: usize, k: usize) -> Ball {
        self.periods[j].mul(&self.periods[k].clone().conjugate(), Bits::EXACT).re()
    }
}

pub fn is_inversion(step: &Step) -> bool {
    matches!(step, Step::Invert)
}
