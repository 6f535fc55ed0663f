//! The A-periods from the gradients of odd theta functions, by Thomae's second formula.
//!
//! For a set T of g − 1 finite branch points, let p be the coefficients of ∏(x − e) over T. The gradient of θ_T at 0 is c·Aᵀp,
//! where (2c/θ_S)⁴ = ±leading²·Δ_T/Δ_S for any even constant θ_S ≠ 0, and Δ is the product of Thomae's formula.

use super::thomae::{discriminant_root, fourth_root_in, thetas};
use crate::ball::matrix::{Matrix, Solver, column, dot, transposed};
use crate::ball::polynomial::with_reciprocal_roots;
use crate::ball::{Ball, Bits};
use crate::curves::characteristics::Set;
use crate::curves::{ROUGH, Surface};
use crate::error::Result;
use crate::kernel::runtime;

pub(in crate::curves) fn a_periods(surface: &Surface, precision: Bits) -> Result<Option<Matrix>> {
    let (genus, marking) = (surface.genus(), &surface.curve.marking);
    let tau = runtime::stage(0.0, 0.3, || surface.tau(precision))?;
    let precision = precision + 64 + 2 * surface.curve.closeness;
    let jets = runtime::stage(0.3, 1.0, || thetas(&vec![Ball::ZERO; genus], &tau, 1, precision))?;
    let (Some(jets), curve) = (jets, surface.factored(precision)?) else { return Ok(None) };
    let jet = |index: usize| &jets[index * (genus + 1)..][..genus + 1];
    let even = (0..1 << (2 * genus)).max_by_key(|&index| jet(index)[0].rank()).unwrap_or(0);
    let even_power = discriminant_root(&curve.roots, marking.set(even), precision);
    let factor = curve.leading.square(precision).div(&even_power, precision);

    let set = |omitted: usize| ((1 << genus) - 1) ^ (1 as Set) << omitted;
    let polynomial = |omitted: usize| {
        let roots =
            curve.roots[..genus].iter().enumerate().filter(|&(k, _)| k != omitted).map(|(_, root)| root);
        with_reciprocal_roots(roots, precision).into_iter().rev().collect()
    };
    let polynomials: Matrix = (0..genus).map(polynomial).collect();
    let Some(solver) = Solver::new(&polynomials, precision) else { return Ok(None) };
    surface.anchored(precision, |anchors, anchor| {
        let rough = runtime::stage(1.0, 1.0, || anchors.without_lifting().periods(anchor))?;
        let row = |k: usize| {
            let gradient = &jet(marking.characteristic(set(k)).index(genus))[1..];
            let largest = (0..genus).max_by_key(|&j| gradient[j].rank()).unwrap_or(0);
            let half_theta = jet(even)[0].clone().scaled(-1);
            let guide = dot(&polynomials[k], column(&rough, largest), anchor).mul(&half_theta, ROUGH);
            let power = discriminant_root(&curve.roots, set(k), precision).mul(&factor, precision);
            let root = fourth_root_in(&power, &gradient[largest].div(&guide, ROUGH), precision)?;
            let scale = root.map(|root| root.mul(&half_theta, precision).inverse(precision));
            Ok(scale.map(|scale| gradient.iter().map(|entry| entry.mul(&scale, precision)).collect()))
        };
        let rows = (0..genus).map(row).collect::<Result<Option<Matrix>>>()?;
        Ok(rows.map(|rows| {
            transposed(&transposed(&rows).iter().map(|side| solver.solve(side)).collect::<Matrix>())
        }))
    })
}
