//! A point (z, τ) with the sizes of its terms, in doubles.
//!
//! The term of index m = 2n is exp(πi(mᵀτm/4 + mᵀz)). Its modulus is 2^(height − Q(m)), where
//!
//!   Q(m) = Σ_j pivot_j · (m_j + shift_j + Σ_{i>j} slope_ij · m_i)²,
//!
//! up to an error of `slack`·(Q(m) + height + 1) in the exponent. The slack covers the radii of the input and
//! every rounding here and in the survey, as `docs/internals/error-bounds.md` proves.

use crate::ball::{Ball, Bits, Symmetric};
use crate::kernel::double::power_of_two;
use crate::kernel::few::filled;
use smallvec::SmallVec;
use std::f64::consts::{LN_2, PI};

/// −log₂|exp(πi·x)| per unit of Im x.
pub const BITS_PER_UNIT: f64 = PI / LN_2;

#[derive(Clone, Copy, Default)]
pub(super) struct Axis {
    pub pivot: f64,
    pub shift: f64,
    /// That of the basis vector.
    length: f64,
    /// Every real vector m has |m_j| ≤ extent_j · (√Q(m) + √height).
    pub extent: f64,
}

/// A point at which the series can be summed: Im τ is proved positive definite and not too skew.
pub struct Point<'a> {
    pub z: &'a [Ball],
    pub tau: &'a Symmetric,
    pub(super) axes: SmallVec<[Axis; 3]>,
    /// Laid out like the entries of τ.
    slopes: SmallVec<[f64; 6]>,
    pub(super) height: f64,
    pub(super) slack: f64,
}

impl<'a> Point<'a> {
    /// `None` if Im τ is too far from reduced for doubles, or if the balls are too wide.
    #[inline]
    pub fn new(z: &'a [Ball], tau: &'a Symmetric) -> Option<Self> {
        // A known genus leaves none of the loops.
        match tau.size() {
            1 => Self::factor::<1>(z, tau),
            2 => Self::factor::<2>(z, tau),
            _ => Self::factor::<0>(z, tau),
        }
    }

    /// The factorisation L·D·Lᵀ and the centre. `GENUS` is that of τ, or 0 for any.
    #[inline(never)]
    fn factor<const GENUS: usize>(z: &'a [Ball], tau: &'a Symmetric) -> Option<Self> {
        let genus = if GENUS > 0 { GENUS } else { tau.size() };
        let entries = &tau.entries()[..Symmetric::offset(genus, 0)];
        let (mut all_axes, mut all_slopes) = (filled(Axis::default(), genus), filled(0.0, entries.len()));
        let (axes, slopes) = (&mut all_axes[..genus], &mut all_slopes[..entries.len()]);
        let (mut height, mut input_error) = (0.0, 0.0_f64);
        for (i, z) in z[..genus].iter().enumerate() {
            let row = Symmetric::offset(i, 0);
            let entry = |j: usize| entries[row + j].estimate_im() * (BITS_PER_UNIT / 4.0);
            let square_length = entry(i);
            let (mut pivot, mut pull) = (square_length, z.estimate_im() * (BITS_PER_UNIT / 2.0));
            for j in 0..i {
                let known = (0..j).map(|k| slopes[row + k] * slopes[Symmetric::offset(j, k)] * axes[k].pivot);
                let slope = (entry(j) - known.sum::<f64>()) / axes[j].pivot;
                slopes[row + j] = slope;
                pivot -= slope * slope * axes[j].pivot;
                pull -= slope * axes[j].pivot * axes[j].shift;
            }
            let shift = pull / pivot;
            (pivot >= power_of_two(-10)
                && square_length <= power_of_two(200)
                && shift.abs() <= power_of_two(20))
            .then_some(())?;
            axes[i] = Axis { pivot, shift, length: square_length.sqrt(), extent: 0.0 };
            height += pivot * shift * shift;
            // `to_f64` never gives NaN, so `max` cannot lose one.
            let mut note_radius = |ball: &Ball, scale: f64| {
                if !ball.is_exact() {
                    input_error =
                        input_error.max(ball.radius().to_f64() * BITS_PER_UNIT / (scale * axes[i].length));
                }
            };
            note_radius(z, 2.0);
            (0..i + 1).for_each(|j| note_radius(&entries[row + j], 4.0 * axes[j].length));
        }
        let mut skewness = 0.0;
        for j in (0..genus).rev() {
            let from_outer = (j + 1..genus).map(|i| slopes[Symmetric::offset(i, j)].abs() * axes[i].extent);
            axes[j].extent =
                (1.0 / axes[j].pivot.sqrt() + from_outer.sum::<f64>()) * (1.0 + power_of_two(-40));
            skewness += axes[j].length * axes[j].extent;
        }
        let rounding = (genus + 12) as f64 * f64::EPSILON;
        let slack = 16.0 * (rounding + input_error) * skewness * skewness;
        (slack <= 0.25 && height <= power_of_two(200)).then(|| Self {
            z,
            tau,
            axes: all_axes,
            slopes: all_slopes,
            height,
            slack,
        })
    }

    #[inline]
    pub fn genus(&self) -> usize {
        self.tau.size()
    }

    #[inline]
    pub(super) fn slope(&self, i: usize, j: usize) -> f64 {
        self.slopes[Symmetric::offset(i, j)]
    }

    /// The slopes of axis i against those before it.
    #[inline(always)]
    pub(super) fn slopes(&self, i: usize) -> &[f64] {
        &self.slopes[Symmetric::offset(i, 0)..][..i]
    }

    /// The real value of coordinate `axis` that makes its square vanish, given the later coordinates of `m`.
    #[inline]
    pub(super) fn centre(&self, axis: usize, m: &[i64]) -> f64 {
        (axis + 1..self.genus())
            .fold(-self.axes[axis].shift, |centre, i| centre - self.slope(i, axis) * m[i] as f64)
    }

    /// Whether z is exactly 0.
    #[inline]
    pub fn is_at_origin(&self) -> bool {
        self.z.iter().all(Ball::is_zero)
    }

    /// Whether a radius of the input, and not this precision, limits the accuracy of the values.
    #[inline]
    pub fn is_wider_than(&self, precision: Bits) -> bool {
        self.z.iter().chain(self.tau.entries()).any(|x| !x.is_exact() && !x.is_within(-(precision.0 as i64)))
    }

    /// The natural logarithm of the peak of the terms, if doubles give it to about nine places.
    #[inline]
    pub fn growth(&self) -> Option<f64> {
        (self.slack * self.height < 1e-9).then_some(self.height * LN_2)
    }

    /// Estimates of the squared lengths of the Gram–Schmidt vectors of Im τ.
    #[inline]
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        self.axes.iter().map(|axis| axis.pivot * (4.0 / BITS_PER_UNIT))
    }

    /// Whether the estimates of the Gram–Schmidt coefficients of Im τ are at most `slope`, and those of the Gram–Schmidt
    /// coordinates of Im z at most so many periods.
    #[inline]
    pub fn is_within(&self, slope: f64, periods: f64) -> bool {
        self.slopes.iter().all(|x| x.abs() <= slope)
            && self.axes.iter().all(|axis| axis.shift.abs() <= 2.0 * periods)
    }

    /// An estimate of how many points of one class a have terms within 2^-bits of its largest, if the axes
    /// before `first_axis` are left out.
    #[inline]
    pub fn points_per_class(&self, first_axis: usize, bits: f64) -> f64 {
        let axes = &self.axes[first_axis..];
        // In d dimensions a ball fills about (4/(3 + d))^(d/2) of its cube.
        let roundness = 4.0 / (3 + axes.len()) as f64;
        axes.iter().map(|axis| (roundness * bits / axis.pivot).max(1.0)).product::<f64>().sqrt()
    }
}
