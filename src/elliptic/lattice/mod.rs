//! Lattices from invariants or from periods, and Weierstrass's functions on them.
//!
//! A [`Lattice`] fixes once what involves a choice, such as the reduced basis. All that depends on a precision is
//! [`Prepared`] when it is first needed, and then kept.

mod basis;
mod constants;
mod cubic;
mod inverse;
mod jet;
mod prepared;
mod roots;
mod symmetry;
mod values;

pub use basis::Basis;
pub use constants::Constant;
pub use cubic::Cubic;

use super::Number;
use crate::ball::constants::Cache;
use crate::ball::{Ball, Bits};
use crate::error::{Error, Result};
use prepared::Prepared;
use std::sync::Arc;
use symmetry::Symmetry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Invariants,
    Periods,
    Tau,
}

/// The two numbers that define a lattice: g₂ and g₃, or two periods.
pub trait Data {
    /// Their balls, for a computation at this precision.
    fn at(&self, precision: Bits) -> Result<[Number; 2]>;

    /// Whether the balls include input radii.
    fn has_radii(&self) -> bool {
        false
    }

    /// The same numbers without those radii.
    fn centre(&self, precision: Bits) -> Result<[Number; 2]> {
        self.at(precision)
    }
}

impl Data for [Number; 2] {
    fn at(&self, _: Bits) -> Result<[Number; 2]> {
        Ok(self.clone())
    }
}

enum Shape {
    Periods(Box<Basis>),
    Invariants(Cubic),
}

pub struct Lattice {
    shape: Shape,
    /// That of the centre of the data.
    symmetry: Symmetry,
    /// Whether that centre has a binary form.
    is_exact: bool,
    /// The shortest period is about 2 to this power.
    unit: i64,
    kept: Cache<Vec<Arc<Prepared>>>,
}

impl Lattice {
    /// For τ, the data are 1 and τ. Inexact data are refined by up to `budget` bits, until their shape is clear.
    pub fn new(origin: Origin, data: &impl Data, budget: u64) -> Result<Self> {
        let mut precision = Bits(100);
        loop {
            let numbers = data.centre(precision)?;
            let is_exact = numbers.iter().all(|x| x.ball.is_exact());
            let is_last = is_exact || precision.0 > budget;
            let found = match origin {
                Origin::Invariants => {
                    let cubic = Cubic::new(&numbers);
                    let symmetry = Symmetry::of_invariants(&numbers);
                    (is_last || cubic.is_split()).then(|| (cubic.unit(), symmetry, Shape::Invariants(cubic)))
                }
                _ => Basis::checked(origin, &numbers, is_last)?.map(|basis| {
                    let symmetry = Symmetry::of_periods(&numbers, &basis);
                    (basis.unit, symmetry, Shape::Periods(Box::new(basis)))
                }),
            };
            if let Some((unit, symmetry, shape)) = found {
                return Ok(Self { shape, symmetry, is_exact, unit, kept: Cache::new() });
            }
            if is_last {
                return Err(Error::Domain("the periods cannot be told from two on one real line".into()));
            }
            precision = Bits(4 * precision.0);
        }
    }

    /// Notes the exact real part of τ, which the ball of an inexact τ does not show. It may give the lattice a mirror.
    pub fn note_real_part_of_tau(&mut self, real_part: Ball) {
        self.symmetry.mirrors[0] |= real_part.scaled(1).integer().is_some();
    }
}
