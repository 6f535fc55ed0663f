//! The Gram–Schmidt data of Im τ, in real balls.

use crate::ball::{Ball, Bits, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// The memory that long products and quotients need, in balls.
pub(super) const PRODUCT_BALLS: usize = 30;

/// The factors of Im τ = L·D·Lᵀ: D on the diagonal, and L below it.
pub struct Gram {
    factors: Symmetric,
    precision: Bits,
}

impl Gram {
    /// Factors that have yet to be filled in, row by row.
    pub(super) fn blank(genus: usize, precision: Bits) -> Self {
        Self { factors: Symmetric::from_fn(genus, |_, _| Ball::PLANE), precision }
    }

    pub fn new(tau: &Symmetric, precision: Bits) -> Self {
        let mut gram = Self::blank(tau.size(), precision);
        (0..tau.size()).for_each(|i| gram.update_row(tau, i));
        gram
    }

    /// Computes row i from the rows before it.
    pub(super) fn update_row(&mut self, tau: &Symmetric, i: usize) {
        let mut pivot = tau[(i, i)].im();
        for (j, pull) in self.pulls((0..i).map(|j| tau[(i, j)].im())).into_iter().enumerate() {
            self.factors[(i, j)] = pull.div(self.pivot(j), self.precision);
            pivot.sub_assign(&pull.mul(self.slope(i, j), self.precision), self.precision);
        }
        self.factors[(i, i)] = pivot;
    }

    pub fn pivot(&self, j: usize) -> &Ball {
        &self.factors[(j, j)]
    }

    /// Entry (i, j) of L, for j < i.
    pub fn slope(&self, i: usize, j: usize) -> &Ball {
        &self.factors[(i, j)]
    }

    /// L⁻¹·y, for as many coordinates as y has.
    pub fn pulls(&self, y: impl Iterator<Item = Ball>) -> Vec<Ball> {
        let mut pulls: Vec<Ball> = Vec::new();
        for (i, mut pull) in y.enumerate() {
            for (j, earlier) in pulls.iter().enumerate() {
                pull.sub_assign(&earlier.mul(self.slope(i, j), self.precision), self.precision);
            }
            pulls.push(pull);
        }
        pulls
    }

    /// (Im τ)⁻¹·y.
    pub fn solve(&self, y: impl Iterator<Item = Ball>) -> Vec<Ball> {
        self.substitute(y, self.precision, |coordinate| coordinate)
    }

    /// [`Self::solve`] by back substitution, where `settle` may change each coordinate before the earlier ones see it.
    pub(super) fn substitute(
        &self,
        y: impl Iterator<Item = Ball>,
        precision: Bits,
        settle: impl Fn(Ball) -> Ball,
    ) -> Vec<Ball> {
        let mut coordinates = self.pulls(y);
        for j in (0..coordinates.len()).rev() {
            let mut coordinate = coordinates[j].div(self.pivot(j), precision);
            for (i, later) in coordinates.iter().enumerate().skip(j + 1) {
                coordinate.sub_assign(&later.mul(self.slope(i, j), precision), precision);
            }
            coordinates[j] = settle(coordinate);
        }
        coordinates
    }

    /// Σ u_j²/d_j for u = L⁻¹·y. With all coordinates it is yᵀ(Im τ)⁻¹y, and no term at Im z = y exceeds exp(π·this).
    pub fn growth(&self, pulls: &[Ball]) -> Ball {
        let shares = pulls
            .iter()
            .enumerate()
            .map(|(j, u)| u.square(self.precision).div(self.pivot(j), self.precision));
        shares.fold(Ball::ZERO, |sum, share| sum.add(&share, self.precision))
    }

    /// Bounds the sum of the terms along the first `axes` axes, over the peak of their Gaussian. On each axis,
    /// Σ_n exp(−π·d·(n − c)²) is at most its largest term plus its integral 1/√d.
    pub fn mass(&self, axes: usize) -> Upper {
        let line = |pivot: &Ball| match pivot.has_positive_real_part() {
            true => Upper::ONE + Upper::ONE / pivot.abs_lower().sqrt(),
            false => Upper::INFINITY,
        };
        (0..axes).fold(Upper::ONE, |product, j| product * line(self.pivot(j)))
    }
}

/// Proves that Im τ is positive definite, or says why it is not. `Ok(false)` means that the balls are too wide
/// to tell, or that it would take more than `limit` bits.
pub fn check_positive_definite(tau: &Symmetric, limit: Bits) -> Result<bool> {
    let is_exact = tau.entries().iter().all(Ball::is_exact);
    let units = tau.entries().iter().filter(|entry| !entry.is_zero()).map(|entry| entry.im().resolution());
    let unit = units.min().unwrap_or(0);
    let mut precision = Bits::of_limbs(2);
    while precision <= limit {
        precision.make_room((tau.entries().len() + PRODUCT_BALLS) as f64, PRODUCT_BALLS as f64)?;
        let (mut gram, mut minor) = (Gram::blank(tau.size(), precision), Upper::ONE);
        let doubtful = (0..tau.size()).find(|&i| {
            gram.update_row(tau, i);
            minor = minor * gram.pivot(i).abs_upper();
            !gram.pivot(i).has_positive_real_part()
        });
        let Some(i) = doubtful else { return Ok(true) };
        // A minor of order n of exact entries is a multiple of 2^(n·unit), so a smaller one is 0.
        let is_zero =
            gram.pivot(i).is_zero() || is_exact && minor < Upper::power_of_two(unit * (i as i64 + 1));
        if is_zero || !gram.pivot(i).may_vanish() {
            let (size, sign) = (i + 1, if is_zero { "zero" } else { "negative" });
            let cause = match size {
                1 => format!("Im tau[0][0] is {sign}"),
                _ => format!("its leading {size} by {size} minor is {sign}"),
            };
            return Err(Error::Domain(format!("Im tau is not positive definite: {cause}")));
        }
        runtime::checkpoint();
        precision = Bits::of_limbs(2 * precision.limbs());
    }
    Ok(false)
}
