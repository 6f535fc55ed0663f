//! The theta constants at a reduced point, and the generators of the ring of modular forms in terms of them.

use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::Result;
use crate::forms::arithmetic::{bits_above_one, bits_below_one, product, sum, times};
use crate::forms::request::Thetas;
use crate::kernel::runtime;
use crate::siegel::Selection;

/// The indices of the even characteristics. The last vanishes on the diagonal.
const EVEN: [usize; 10] = [0, 1, 2, 3, 4, 6, 8, 9, 12, 15];
pub const ORIGIN: &[Ball] = &[Ball::ZERO, Ball::ZERO];

/// The 16 theta constants. Each even one has its own relative accuracy.
pub struct Constants {
    pub values: Vec<Ball>,
    precision: Bits,
}

impl Constants {
    pub fn new(tau: &Symmetric, thetas: Thetas) -> Result<Self> {
        Ok(Self::with_jets(tau, thetas, 0)?.0)
    }

    /// Also the jets of this order, of which they are the constant terms.
    pub fn with_jets(tau: &Symmetric, thetas: Thetas, order: usize) -> Result<(Self, Vec<Ball>)> {
        let (precision, last) = (thetas.precision, near_diagonal(tau, thetas)?);
        let lost = if last.is_some() { 0 } else { bits_below_one(tau[(0, 1)].abs_upper(), precision) };
        let jets = runtime::stage(0.0, 0.8, || thetas.finer(lost).jets(ORIGIN, tau, Selection::All, order))?;
        let mut values: Vec<_> = jets.iter().step_by(jets.len() / 16).cloned().collect();
        if let Some(last) = last {
            values[15] = last;
        }
        Ok((Self { values, precision }, jets))
    }

    /// For ψ₄, ψ₆ and χ₁₂, which do not need the last constant to its own accuracy.
    pub fn plain(tau: &Symmetric, thetas: Thetas) -> Result<Self> {
        Ok(Self {
            values: runtime::stage(0.0, 0.8, || thetas.values(ORIGIN, tau))?,
            precision: thetas.precision,
        })
    }

    pub fn chi5(&self) -> Ball {
        product(EVEN.map(|k| &self.values[k]), self.precision).scaled(-6).negated()
    }

    /// 1/χ₅. A product of wide balls may hold 0 where none of its factors does, and they are then inverted one by one.
    pub fn inverse_of(&self, chi5: &Ball) -> Ball {
        if !chi5.may_vanish() {
            return chi5.inverse(self.precision);
        }
        product(&EVEN.map(|k| self.values[k].inverse(self.precision)), self.precision).scaled(6).negated()
    }

    /// 2⁻¹⁵ times the sum, over the 15 sets of four even characteristics that add up to 0, of the product of the other
    /// six θ⁴. No term is larger than the first Fourier term of the sum.
    pub fn chi12(&self) -> Ball {
        let powers = EVEN.map(|k| self.values[k].pow(4, self.precision));
        let members = |set: u32| (0..10).filter(move |j| set >> j & 1 == 1);
        let is_goepel =
            |set: &u32| set.count_ones() == 4 && members(*set).fold(0, |sum, j| sum ^ EVEN[j]) == 0;
        let sets: Vec<u32> = (0..1 << 10).filter(is_goepel).collect();
        let term = |k: usize| product(members(!sets[k]).map(|j| &powers[j]), self.precision);
        sum(&runtime::map(sets.len(), 5.0 * self.precision.product_nanoseconds(), term), self.precision)
            .scaled(-15)
    }

    /// ψ₄ and ψ₆, as polynomials in the f_a = θ_{a,0}(2τ). With e_k the elementary symmetric functions of the f⁴, and w
    /// the product of the f², they are e₁² + 12e₂ + 168w and e₁³ − 36e₁e₂ + 432e₃ + 792e₁w.
    pub fn eisenstein(&self) -> [Ball; 2] {
        let bits = self.precision;
        let squares = [0, 1, 2, 3].map(|b| self.values[b].square(bits));
        let doubled = [0usize, 1, 2, 3].map(|a| {
            let signed = [0, 1, 2, 3].map(|b| squares[b].clone().rotated(2 * (a & b).count_ones()));
            sum(&signed, bits).scaled(-2)
        });
        let mut e = [Ball::ONE, Ball::ZERO, Ball::ZERO, Ball::ZERO];
        for power in doubled.iter().map(|x| x.square(bits)) {
            (1..4).rev().for_each(|k| e[k] = e[k].add(&e[k - 1].mul(&power, bits), bits));
            runtime::checkpoint();
        }
        let (w, square) = (product(&doubled, bits), e[1].square(bits));
        let combine = |j: i64, k: i64| sum([&square, &times(j, &e[2], bits), &times(k, &w, bits)], bits);
        [combine(12, 168), combine(-36, 792).mul(&e[1], bits).add(&times(432, &e[3], bits), bits)]
    }
}

/// χ₃₅/χ₅, a product of 60 linear forms in (a, b, c, d), the θ_{α,0}(2τ). They are grouped so that nothing cancels at
/// the cusp: abcd, the six differences of fourth powers, and for s, t = ±1,
///
///   (a⁴ + b⁴ + c⁴ + d⁴ − 2s(a²b² + c²d²) − 2t(a²c² + b²d²) − 2st(a²d² + b²c²))² − 64(abcd)².
pub fn chi30(tau: &Symmetric, thetas: Thetas) -> Result<Ball> {
    let (values, bits) = (thetas.values(ORIGIN, &tau.map(|x| x.clone().scaled(1)))?, thetas.precision);
    let all = product(values.iter().step_by(4), bits);
    let squares = [0, 4, 8, 12].map(|k| values[k].square(bits));
    let powers = squares.each_ref().map(|x| x.square(bits));
    let mixed = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]].map(|order| {
        let [first, second] = [0, 2].map(|j| product([&squares[order[j]], &squares[order[j + 1]]], bits));
        first.add(&second, bits).scaled(1)
    });
    let mut factors: Vec<_> = (0..4)
        .flat_map(|k| (0..k).map(move |j| (j, k)))
        .map(|(j, k)| powers[j].sub(&powers[k], bits))
        .collect();
    for (s, t) in [(0, 0), (0, 2), (2, 0), (2, 2)] {
        let signed = [(0, s), (1, t), (2, s + t)].map(|(j, turns)| mixed[j].clone().rotated(turns + 2));
        let (even, odd) = (sum(powers.iter().chain(&signed), bits), all.clone().scaled(3));
        factors.extend([even.add(&odd, bits), even.sub(&odd, bits)]);
    }
    Ok(product(factors.iter().chain([&all]), bits).scaled(-15).negated())
}

/// θ_{11,11} from its first Taylor term in t = τ₁₂, if that is accurate enough.
///
/// It is odd in t, and by the heat equation its slope is π/2i times θ₂θ₃θ₄ at τ₁₁ and at τ₂₂. For |t| ≤ 1/8 and heights
/// over 0.8, its terms add up to at most 6E, with E = |exp(πi(τ₁₁ + τ₂₂)/4)|. By Cauchy's estimate, the rest of the
/// series is under 6E·(8|t|)³·4/3 = 2¹²·E·|t|³ for |t| ≤ 1/16.
fn near_diagonal(tau: &Symmetric, thetas: Thetas) -> Result<Option<Ball>> {
    let (t, bits, diagonal) = (&tau[(0, 1)], thetas.precision, [&tau[(0, 0)], &tau[(1, 1)]]);
    let fraction = t.abs_upper().pow(2).scaled(12);
    let is_high = |x: &&Ball| x.im().has_positive_real_part() && x.im().abs_lower() > Lower::of(0.8);
    if fraction > Upper::power_of_two(-(bits.0 as i64)) || !diagonal.iter().all(is_high) {
        return Ok(None);
    }
    if t.is_zero() {
        return Ok(Some(Ball::ZERO));
    }
    let mut term = t.mul(&pi(bits), bits).scaled(-1).rotated(3);
    for entry in diagonal {
        let constants = runtime::stage(0.0, 0.0, || {
            thetas.values(&ORIGIN[..1], &Symmetric::from_fn(1, |_, _| entry.clone()))
        })?;
        term.mul_assign(&product(&constants[..3], bits), bits);
    }
    let trace = sum(diagonal, Bits(50 + bits_above_one(diagonal[1])));
    term.widen(trace.scaled(-2).exp_pi_i(Bits(30)).abs_upper() * fraction * t.abs_upper(), bits);
    Ok(Some(term))
}
