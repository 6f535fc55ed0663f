//! What is wanted, apart from the point and the precision.

use super::{Derivative, Estimate, Method, RealCharacteristic};
use crate::ball::constants::pi;
use crate::ball::matrix::largest_lower;
use crate::ball::{Ball, Bits, Lower, Monomials, Upper};
use crate::series::MOMENT_BITS;
use crate::siegel::Selection;
use smallvec::{SmallVec, smallvec};

#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// All characteristics, or one.
    pub selection: Selection,
    /// It is added to the one characteristic. Unless that is 0, its own a is.
    pub real: Option<&'a RealCharacteristic>,
    pub monomials: &'a Monomials,
    /// The vector in z that each variable of the monomials stands for. If there are none, they stand for the axes.
    pub directions: &'a [Vec<Ball>],
    /// If set, the one output of a jet is a multiple of its last coefficient.
    pub derivative: Option<&'a Derivative>,
    pub logarithm: bool,
    pub squares: bool,
    pub method: Method,
}

impl Query<'_> {
    /// The plain values of the selected characteristics.
    #[inline]
    pub fn values(selection: Selection, method: Method) -> Self {
        Self {
            selection,
            real: None,
            monomials: Monomials::CONSTANT,
            directions: &[],
            derivative: None,
            logarithm: false,
            squares: false,
            method,
        }
    }

    /// The number of coefficients in all the jets.
    #[inline]
    pub fn count(&self, genus: usize) -> usize {
        self.selection.count(genus) * self.monomials.count()
    }

    #[inline]
    pub fn output_count(&self, genus: usize) -> usize {
        if self.derivative.is_some() { self.selection.count(genus) } else { self.count(genus) }
    }

    /// Whether a method in this genus should work in these variables, and not find the whole jet in its own.
    #[inline]
    pub(super) fn keeps_variables(&self, genus: usize, precision: Bits) -> bool {
        let whole = Monomials::count_of(genus, self.monomials.order());
        // The machine kernel has so short a step that a change of variables would cost more.
        self.monomials.count() < whole || precision <= MOMENT_BITS && self.monomials.count() <= 32 * whole
    }

    /// Takes the jets of θ to those of exp(−damping)·θ.
    pub fn damp(&self, jets: &mut [Ball], damping: f64, precision: Bits) {
        if self.logarithm {
            let damping = Ball::from_f64(damping, 0.0, Bits(53)).scaled(self.squares.into());
            let working = precision + (damping.size().max(0) as u64 + 16);
            jets.iter_mut().step_by(self.monomials.count()).for_each(|x| x.sub_assign(&damping, working));
        } else {
            let factor = self.damping_factor(damping, precision);
            jets.iter_mut().for_each(|value| value.mul_assign(&factor, precision + 16));
        }
    }

    /// What [`Self::damp`] multiplies by.
    pub fn damping_factor(&self, damping: f64, precision: Bits) -> Ball {
        if self.logarithm {
            return Ball::ONE;
        }
        let exponent = Ball::from_f64(0.0, damping, Bits(53)).scaled(self.squares.into());
        let working = precision + (exponent.size().max(0) as u64 + 16);
        exponent.div(&pi(working), working).exp_pi_i(precision + 16)
    }

    /// The outputs and their scales, from the jets and the parts of those that vanish.
    #[inline(always)]
    pub fn estimate(&self, jets: Vec<Ball>, vanishing: Vec<[bool; 2]>, precision: Bits) -> Estimate {
        if self.monomials.order() > 0 || self.derivative.is_some() || self.logarithm {
            return self.estimate_of_jets(jets, vanishing, precision);
        }
        let scales = SmallVec::from_buf_and_len([largest_lower(&jets); 2], 1);
        Estimate { values: jets, scales, vanishing, exact: Vec::new() }
    }

    fn estimate_of_jets(&self, jets: Vec<Ball>, vanishing: Vec<[bool; 2]>, precision: Bits) -> Estimate {
        let count = self.monomials.count();
        let Some(derivative) = self.derivative else {
            return Estimate { scales: self.scales(&jets), values: jets, vanishing, exact: Vec::new() };
        };
        let values: Vec<_> =
            jets.chunks(count).map(|jet| derivative.of(&jet[count - 1], precision)).collect();
        let size = if self.logarithm { Lower::ONE } else { largest_lower(jets.iter().step_by(count)) };
        Estimate {
            scales: smallvec![largest_lower(&values).max(size * derivative.unit)],
            vanishing: vanishing.chunks(count).map(|parts| derivative.vanishing(parts[count - 1])).collect(),
            values,
            exact: Vec::new(),
        }
    }

    /// Bounds for the outputs, from those for the jets.
    pub fn output_bounds(&self, bounds: Vec<Upper>) -> Vec<Upper> {
        let (Some(derivative), count) = (self.derivative, self.monomials.count()) else { return bounds };
        bounds.chunks(count).map(|jet| derivative.bound(jet[count - 1])).collect()
    }

    /// For each monomial, the largest coefficient up to its degree, over all the jets. A logarithm counts as 1.
    #[inline]
    fn scales(&self, jets: &[Ball]) -> SmallVec<[Lower; 2]> {
        let (monomials, count) = (self.monomials, self.monomials.count());
        let mut scales: SmallVec<[Lower; 2]> =
            (0..count).map(|k| largest_lower(jets[k..].iter().step_by(count))).collect();
        if self.logarithm {
            scales[0] = Lower::ONE;
        }
        (1..count).for_each(|k| scales[k] = scales[k].max(scales[k - 1]));
        for k in (1..count).rev().filter(|&k| monomials.degree(k) == monomials.degree(k - 1)) {
            scales[k - 1] = scales[k];
        }
        scales
    }
}
