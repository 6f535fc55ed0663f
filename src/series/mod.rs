//! Theta values by summing the series over an ellipsoid, after Deconinck, Heil, Bobenko, van Hoeij and Schmies,
//! *Computing Riemann theta functions*.

mod census;
mod central;
mod clenshaw;
mod cursor;
mod exponentials;
mod genus_1;
mod machine;
mod pairs;
mod point;
mod precisions;
mod rows;
mod slots;
mod survey;
mod walk;

pub use census::{CENSUS_GENUS, Census};
pub use central::genus_1_constants;
pub use exponentials::{Nomes, Phases};
pub use genus_1::functions as sum_in_genus_1;
pub use machine::{
    MACHINE_BITS, MOMENT_BITS, sum_jets as sum_jets_at_machine_precision,
    sum_values as sum_at_machine_precision,
};
pub use pairs::{serve as pairs_serve, sum as sum_in_pairs, sum_in_genus_1 as sum_row_in_pairs};
pub use point::{BITS_PER_UNIT, Point};
pub use precisions::guard_bits;
pub use rows::sum as sum_in_balls;

use crate::ball::{Ball, Bits, Monomials, Upper};
use crate::kernel::arch::Path;
use crate::kernel::runtime;
use crate::siegel::Selection;
use survey::Survey;

/// What one of the methods is asked for.
///
/// The answer holds a jet for each selected characteristic, one after the other. The aim is an error of
/// 2^-precision times the largest term of the value's own series. The balls are valid whether or not it is met.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub selection: Selection,
    pub monomials: &'a Monomials,
    /// The vector in z that each variable of the monomials stands for. If there are none, they stand for the axes.
    pub directions: &'a [Vec<Ball>],
    /// Whether the squares are wanted. This goes with order 0 only.
    pub squares: bool,
    pub precision: Bits,
}

impl Request<'_> {
    /// The plain values of these characteristics.
    pub fn values(selection: Selection, precision: Bits) -> Self {
        Self { selection, monomials: Monomials::CONSTANT, directions: &[], squares: false, precision }
    }

    /// A bound on |m·v| over the largest |m_j|, for the vector v of a variable.
    fn length(&self, variable: usize) -> Upper {
        self.directions.get(variable).map_or(Upper::ONE, |v| v.iter().map(Ball::abs_upper).sum())
    }
}

/// From this genus on, the terms are often too many for the plain kernel.
const LONG_SUM_GENUS: usize = 13;

pub fn evaluate(point: &Point, request: &Request) -> Vec<Ball> {
    let &Request { selection, monomials, squares, precision, .. } = request;
    let quick = match monomials.order() {
        0 if point.genus() == 1
            && point.is_at_origin()
            && (precision > MACHINE_BITS || point.is_wider_than(precision + 8)) =>
        {
            central::genus_1_constants(point, selection, precision)
        }
        0 if precision <= MACHINE_BITS && point.genus() < LONG_SUM_GENUS => {
            machine::sum_values(point, selection, precision, Path::fastest())
                .or_else(|| machine::sum_jets(point, request, Path::fastest()))
        }
        0 if point.genus() == 1 => pairs::serve(point, selection, precision)
            .then(|| pairs::sum_in_genus_1(point, selection, precision))
            .flatten()
            .or_else(|| genus_1::functions(point, selection, precision)),
        0 if point.genus() < LONG_SUM_GENUS && pairs::serve(point, selection, precision) => None,
        _ if precision <= MOMENT_BITS => machine::sum_jets(point, request, Path::fastest()),
        _ => None,
    };
    let mut values = quick.unwrap_or_else(|| {
        let working = precision + guard_bits(point, precision);
        let (nomes, [phases]) = runtime::stage(0.0, 0.3, || Nomes::new(point.tau, [point.z], working));
        transposed(sum_from_exponentials(point, (&nomes, &phases), request), monomials.count())
    });
    if squares {
        values.iter_mut().for_each(|value| value.square_assign(precision + 8));
    }
    values
}

/// The selected theta values with their Taylor coefficients, one monomial after the other. It takes no squares.
pub fn sum_from_exponentials(point: &Point, exponentials: (&Nomes, &Phases), request: &Request) -> Vec<Ball> {
    let &Request { selection, monomials, precision, .. } = request;
    let suits_pairs =
        point.genus() > 1 && monomials.order() == 0 && pairs::serve(point, selection, precision);
    let in_pairs = suits_pairs.then(|| pairs::sum(point, exponentials, selection, precision));
    in_pairs.flatten().unwrap_or_else(|| rows::sum(point, exponentials, request))
}

/// Turns `rows` runs of equal length into runs of length `rows`.
pub fn transposed(mut values: Vec<Ball>, rows: usize) -> Vec<Ball> {
    let columns = values.len() / rows;
    if rows == 1 || columns == 1 {
        return values;
    }
    (0..values.len()).map(|j| std::mem::take(&mut values[j % rows * columns + j / rows])).collect()
}
