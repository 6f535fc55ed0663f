//! What a curve fixes once: the order of its branch points, its symplectic basis and its base point.

use super::branch_points::{Factored, Isolation, closeness};
use super::characteristics::{Marking, Set};
use super::family::Family;
use super::homology::Homology;
use super::tree;
use crate::ball::polynomial::multiply;
use crate::ball::{Ball, Bits};
use crate::error::{Error, Result};
use crate::theta::limits;

/// The 2g + 2 branch points are the bits of a [`Set`].
pub const MAX_DEGREE: usize = Set::BITS as usize;

/// y² + h·y = f, which is Y² = F for Y = y + h/2 and F = f + h²/4.
pub struct Equation {
    pub h: Vec<Ball>,
    /// The coefficients of F, without leading zeros.
    pub completed: Vec<Ball>,
    /// Whether f and h are known to be real.
    pub is_real: bool,
}

impl Equation {
    pub fn new(f: &[Ball], h: &[Ball], is_real: bool, precision: Bits) -> Self {
        // Exact coefficients stay exact, unless their exponents are absurdly far apart.
        let longest = h.iter().map(|a| (a.size() - a.resolution()) as u64).max().unwrap_or(0);
        let mut completed = multiply(h, h, precision + (2 * longest + (1 << 16)));
        completed.resize(completed.len().max(f.len()), Ball::ZERO);
        completed.iter_mut().for_each(|a| a.scale(-2));
        completed.iter_mut().zip(f).for_each(|(sum, a)| *sum = sum.add_lossless(a));
        completed.truncate(completed.iter().rposition(|a| !a.is_zero()).map_or(0, |n| n + 1));
        Self { h: h.to_vec(), completed, is_real }
    }

    pub fn leading(&self) -> &Ball {
        self.completed.last().unwrap_or(const { &Ball::ZERO })
    }
}

pub struct Curve {
    /// Exact points very near the finite branch points, by which paths are chosen.
    pub(super) vertices: Vec<Ball>,
    pub(super) homology: Homology,
    pub(super) marking: Marking,
    /// The curve as it was given, and all the curves within its radii if it has any.
    pub(super) centre: Family,
    pub(super) whole: Option<Family>,
    /// log₂ of the largest root over the least distance between two.
    pub(super) closeness: u64,
}

impl Curve {
    /// `equation` gives the curve at a precision: as it is, or with its radii if its second argument says so.
    pub fn new(
        equation: impl Fn(Bits, bool) -> Result<Equation>,
        has_radii: bool,
        budget: u64,
    ) -> Result<Self> {
        let degree = equation(Bits(64), false)?.completed.len().saturating_sub(1);
        if degree < 3 {
            return Err(Error::Argument(format!(
                "f + h^2/4 has the degree {degree}, and must have at least 3"
            )));
        }
        limits::check("the degree of f + h^2/4", degree, MAX_DEGREE)?;
        let polynomial = |precision: Bits, with_radii: bool| {
            let equation = equation(precision + 64, with_radii)?;
            if equation.completed.len() != degree + 1 || equation.leading().may_vanish() {
                return Err(Error::Domain("the leading coefficient of f + h^2/4 may be 0".into()));
            }
            Ok(equation.completed)
        };
        let centre = Isolation::new(|precision| polynomial(precision, false), budget)?;
        let f = polynomial(Bits(centre.loss + 64), has_radii)?;
        let whole = has_radii.then(|| centre.widened(&f)).transpose()?;
        let roots = tree::vertices(&whole.as_ref().unwrap_or(&centre).discs);
        let vertices = roots.iter().map(|disc| disc.clone().midpoint()).collect();
        let homology = Homology::new(&Factored { leading: f[degree].clone(), roots })?;
        Ok(Self {
            vertices,
            marking: homology.marking(),
            homology,
            closeness: closeness(&centre.discs),
            centre: Family::new(centre),
            whole: whole.map(Family::new),
        })
    }

    pub fn degree(&self) -> usize {
        self.centre.isolation.discs.len()
    }

    pub fn genus(&self) -> usize {
        (self.degree() - 1) / 2
    }

    /// The number of the base point among the 2g + 2 branch points.
    pub(super) fn base(&self) -> usize {
        if self.degree().is_multiple_of(2) { 0 } else { self.degree() }
    }

    /// The characteristic of the image of a branch point.
    pub fn characteristic(&self, branch_point: usize) -> Vec<bool> {
        self.marking.half_period(1 << branch_point ^ 1 << self.base())
    }

    /// The characteristic of the vector of Riemann constants.
    pub fn riemann_characteristic(&self) -> Vec<bool> {
        self.marking.half_period(self.marking.riemann_set(self.base()))
    }
}
