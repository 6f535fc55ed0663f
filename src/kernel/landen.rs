//! Jacobi's sn, cn and dn at real u for one real m, by Landen's transformation on double-doubles in lanes.
//!
//! The errors of the levels are bounded once for each m, by whoever makes the [`Plan`]. `docs/internals/lattices.md` adds
//! up those of the sine and the cosine.

use super::arch::{Job, Lanes};
use super::double::power_of_two;
use super::twofold::{Exponential, TO_INTEGER, Twofold};
use std::f64::consts::PI;

/// The points of one run.
pub const BLOCK: usize = 64;
/// The most levels. The low parts then stay under 2⁻⁴⁴ of the sizes.
pub const MAX_LEVELS: usize = 6;
/// So all that one level rounds or drops is under this fraction of the sizes.
pub const LEVEL_ERROR: f64 = power_of_two(-80);
/// The error of the sine and the cosine, in units of the larger of 1 and the cosine. Near 0, the sine is its own unit.
pub const START_ERROR: f64 = power_of_two(-63);
/// The relative error that the frequency, the period and the scale of a plan may have.
pub const CONSTANT_ERROR: f64 = power_of_two(-101);
/// The most that [`Plan::reach`] may be. Squares then stay under 2^910.
pub const MAX_REACH: f64 = 100.0;

/// The largest |x| before the reduction, which then errs by under 2⁻⁹⁹·|x| = 2⁻⁶⁶.
const MAX_ARGUMENT: f64 = power_of_two(33);
/// Under this, nothing that matters could underflow without notice.
const MIN_ARGUMENT: f64 = power_of_two(-300);
/// Up to here, πx is under 2⁻⁸, and the sine comes from its series.
const SMALL: f64 = 0.0012;
const TWOFOLD_PI: [f64; 2] = [PI, 1.2246467991473532e-16];
/// It covers the roundings of a radius, and the distance from a high part to its number.
const GROW: f64 = 1.001;

/// All that depends on m. With x = u·frequency, the functions start as sin πx and cos πx, or as sinh πx and cosh πx.
#[derive(Clone, Debug)]
pub struct Plan {
    pub is_hyperbolic: bool,
    pub frequency: [f64; 2],
    /// The real half period in x, or 0 if there is none.
    pub period: [f64; 2],
    /// The errors hold up to this |x|, after the reduction.
    pub reach: f64,
    /// The factor of the squared sine at each level, from the highest down.
    pub gammas: Vec<[f64; 2]>,
    /// The factor of the odd function in sn.
    pub scale: [f64; 2],
    /// The places of the numerators of cn and dn, and of the divisor, among the three even functions.
    pub places: [usize; 3],
    /// Whether a half period changes the sign of sn, of cn and of dn.
    pub flips: [bool; 3],
    /// The error of the odd and of the first even function, in the units of [`START_ERROR`].
    pub wave_error: f64,
    /// The absolute error of the other two.
    pub level_error: f64,
}

/// sn, cn and dn at each point of a block.
pub struct Values {
    pub midpoints: [[f64; BLOCK]; 3],
    pub radii: [[f64; BLOCK]; 3],
}

/// It gives a bit for each point whose three radii are proved, and at most `relative` times the value plus `absolute`.
pub struct Run<'a> {
    pub plan: &'a Plan,
    /// At most a block, and a multiple of 4.
    pub points: &'a [f64],
    pub relative: f64,
    pub absolute: f64,
    pub values: &'a mut Values,
}

impl Job for Run<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u64 {
        let (plan, mut accepted) = (self.plan, 0);
        // Each loop is short, so the processor overlaps the chains of several vectors.
        let mut all = [State::<V>::new(); BLOCK / 4];
        let states = &mut all[..self.points.len() / 4];
        for (state, u) in states.iter_mut().zip(self.points.chunks_exact(4)) {
            state.start(plan, V::load(&[u[0], u[1], u[2], u[3]]));
        }
        for &gamma in &plan.gammas {
            for state in states.iter_mut() {
                state.descend(Twofold::splat(gamma));
            }
        }
        for (j, state) in states.iter().enumerate() {
            let (quotients, mut is_valid) = state.quotients(plan);
            for (k, [value, radius]) in quotients.into_iter().enumerate() {
                let allowed = V::splat(self.absolute).add_product(value.abs(), V::splat(self.relative));
                is_valid = is_valid.and(radius.at_most(allowed));
                self.values.midpoints[k][4 * j..][..4].copy_from_slice(&value.to_array());
                self.values.radii[k][4 * j..][..4].copy_from_slice(&radius.to_array());
            }
            accepted |= u64::from(is_valid.signs()) << (4 * j);
        }
        accepted
    }
}

#[derive(Clone, Copy)]
struct State<V> {
    odd: Twofold<V>,
    even: [Twofold<V>; 3],
    /// The units of the errors of the odd function and of the first even one.
    units: [V; 2],
    /// −0 where an odd number of half periods came off.
    signs: V,
    is_valid: V,
}

#[inline(always)]
fn select<V: Lanes>(mask: V, yes: V, no: V) -> V {
    no.xor(yes.xor(no).and(mask))
}

impl<V: Lanes> State<V> {
    #[inline(always)]
    fn new() -> Self {
        let (zero, one) = (V::splat(0.0), Twofold::of(V::splat(1.0)));
        Self { odd: one, even: [one; 3], units: [zero; 2], signs: zero, is_valid: zero }
    }

    #[inline(always)]
    fn start(&mut self, plan: &Plan, u: V) {
        let whole = Twofold::splat(plan.frequency).times(u);
        let rate = if plan.period[0] == 0.0 { 0.0 } else { 1.0 / plan.period[0] };
        let shifted = V::splat(TO_INTEGER).add_product(whole.hi, V::splat(rate));
        let x = whole.sub(Twofold::splat(plan.period).times(shifted.sub(V::splat(TO_INTEGER)))).normalised();
        let size = whole.hi.abs();
        self.signs = shifted.shift_left(V::splat_word(63));
        self.is_valid = size
            .at_most(V::splat(MAX_ARGUMENT))
            .and(V::splat(MIN_ARGUMENT).at_most(size))
            .and(x.hi.abs().times(1.0 + power_of_two(-40)).at_most(V::splat(plan.reach)));

        let [cosine, sine] = if plan.is_hyperbolic {
            let falling = Exponential::<V, true>::modulus(x);
            let (rising, half) = (falling.inverse(), V::splat(0.5));
            [rising.add(falling).scaled(half), rising.sub(falling).scaled(half)]
        } else {
            Exponential::<V, true>::phase(x)
        };
        let (cosine, sine) = (cosine.normalised(), sine.normalised());

        let v = x.mul(Twofold::splat(TWOFOLD_PI));
        let square = if plan.is_hyperbolic { v.hi.mul(v.hi) } else { v.hi.mul(v.hi).negated() };
        let tail = square.mul(square.horner(&[1.0 / 6.0, 1.0 / 120.0, 1.0 / 5040.0]));
        let series = Twofold::sum(v.hi, v.lo.add_product(v.hi, tail));
        let (is_small, unit) = (size.at_most(V::splat(SMALL)), cosine.hi.max(V::splat(1.0)));
        self.odd =
            Twofold { hi: select(is_small, series.hi, sine.hi), lo: select(is_small, series.lo, sine.lo) };
        self.even[0] = cosine;
        self.units = [select(is_small, series.hi.abs(), unit), unit];
    }

    #[inline(always)]
    fn descend(&mut self, gamma: Twofold<V>) {
        let [second, third, fourth] = self.even;
        let (term, square) = (self.odd.mul(self.odd).mul(gamma), fourth.mul(fourth));
        self.odd = self.odd.mul(fourth);
        self.even = [second.mul(third), square.sub(term), square.add(term)];
    }

    /// The three midpoints with their radii, and where those hold.
    #[inline(always)]
    fn quotients(&self, plan: &Plan) -> ([[V; 2]; 3], V) {
        let flat = V::splat(plan.level_error);
        let errors = [self.units[1].times(plan.wave_error), flat, flat];
        let [cn, dn, last] = plan.places;
        let numerators = [
            (self.odd.mul(Twofold::splat(plan.scale)), self.units[0].times(plan.wave_error * plan.scale[0])),
            (self.even[cn], errors[cn]),
            (self.even[dn], errors[dn]),
        ];
        let inverse = self.even[last].normalised().inverse();
        // Moving x by ρ and y by σ moves x/y by at most (ρ + σ·|x/y|)/(|y| − σ).
        let (reciprocal, moved) = (inverse.hi.abs().times(GROW), inverse.hi.abs().mul(errors[last]));
        let relative = moved.add(V::splat(LEVEL_ERROR)).times(GROW);
        let mut quotients = [[flat; 2]; 3];
        for k in 0..3 {
            let value = numerators[k].0.mul(inverse).normalised();
            let rounding = value.lo.abs().times(GROW);
            let radius =
                rounding.add_product(numerators[k].1, reciprocal).add_product(value.hi.abs(), relative);
            quotients[k] = [if plan.flips[k] { value.hi.xor(self.signs) } else { value.hi }, radius];
        }
        (quotients, self.is_valid.and(moved.at_most(V::splat(power_of_two(-40)))))
    }
}
