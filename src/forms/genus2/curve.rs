//! The curve of genus 2 whose period matrix is τ: its Igusa and Rosenhain invariants, and its sextic.

use super::constants::Constants;
use super::frame::{Frame, ODD, Reduction, vanishing_by_mirrors};
use crate::ball::constants::pi;
use crate::ball::{Ball, Lower, add_multiple, vanishing_parts};
use crate::error::{Error, Result};
use crate::forms::Request;
use crate::forms::arithmetic::{inverse_power_bound, product, quotient};
use crate::forms::request::Thetas;
use crate::kernel::runtime;
use crate::siegel::{Characteristic, Isometry};
use crate::theta::{Answer, Estimate};

/// Above a height of 2^this, theta constants may be known only to underflow, so their quotients are unknown.
const MAX_HEIGHT_BITS: i64 = 32;

/// Each Rosenhain invariant is the square of a product of two of these quotients of theta constants.
const QUOTIENTS: [[usize; 2]; 3] = [[0, 3], [2, 1], [12, 15]];
const PAIRS: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

/// The outputs of `formula`. For a mirror of τ and its table, `vanishing` tells which of their parts are 0.
fn of_curve(
    request: &Request,
    vanishing: impl Fn(&Isometry, &[(Characteristic, u32)]) -> Vec<[bool; 2]>,
    formula: impl Fn(&Reduction, &Frame, Thetas) -> Result<Estimate>,
) -> Result<Answer> {
    let reduction = &Reduction::new(request)?;
    request.answer_in_tau(|tau, thetas| {
        let frame = Frame::new(tau, reduction, thetas.precision);
        if frame.is_diagonal() {
            return Err(Error::Domain(
                "tau is diagonal up to Sp(4, Z), a pole: chi_10 vanishes, and no curve has this period matrix".into(),
            ));
        }
        let estimate = formula(reduction, &frame, thetas.finer(6))?;
        Ok(Estimate { vanishing: vanishing_by_mirrors(tau, &vanishing), ..estimate })
    })
}

fn check_height(frame: &Frame) -> Result<()> {
    if frame.tau[(1, 1)].im().abs_lower().exponent() >= MAX_HEIGHT_BITS {
        return Err(Error::Limit(format!("after reduction, Im tau has an entry above 2^{MAX_HEIGHT_BITS}")));
    }
    Ok(())
}

/// 2⁻⁸·ψ₄ψ₆/χ₁₀, 2⁻⁵·ψ₄²χ₁₂/χ₁₀² and 2⁻¹⁴·ψ₄⁵/χ₁₀².
pub fn igusa(request: &Request) -> Result<Answer> {
    of_curve(
        request,
        |_, _| vec![[false, true]; 3],
        |_, frame, thetas| {
            let (constants, bits) = (Constants::new(&frame.tau, thetas)?, thetas.precision);
            let ([psi4, psi6], chi5) = (constants.eisenstein(), constants.chi5());
            let chi10 = chi5.square(bits);
            let mut ratio = quotient(&psi4, &chi10, bits)?;
            if !ratio.is_finite() {
                ratio = constants.inverse_of(&chi5).square(bits).mul(&psi4, bits);
            }
            check_height(frame)?;
            let values = vec![
                ratio.mul(&psi6, bits).scaled(-8),
                product([&ratio, &ratio, &constants.chi12()], bits).scaled(-5),
                product([&ratio, &ratio, &psi4, &psi4, &psi4], bits).scaled(-14),
            ];
            let [simple, double] = [1, 2].map(|k| inverse_power_bound(&chi10, k));
            let scales = [simple.scaled(-8), (double * frame.monomial(1, 1)).scaled(-5), double.scaled(-14)];
            Ok(Estimate { values, scales: scales[..].into(), ..Estimate::default() })
        },
    )
}

/// The invariants have level 2, so the steps permute the constants.
pub fn rosenhain(request: &Request) -> Result<Answer> {
    of_curve(request, vanishing_in_rosenhain, |reduction, frame, thetas| {
        check_height(frame)?;
        let (constants, bits) = (Constants::new(&frame.tau, thetas)?, thetas.precision);
        let ratios = QUOTIENTS.map(|pair| {
            let [(above, gained), (below, lost)] = pair.map(|k| reduction.characteristics[k]);
            let ratio = constants.values[above.index(2)].div(&constants.values[below.index(2)], bits);
            product([&ratio, &ratio], bits).rotated(gained + 3 * lost)
        });
        let values = PAIRS.map(|pair| product(pair.map(|k| &ratios[k]), bits));
        Ok(Estimate { values: values.into(), ..Estimate::default() })
    })
}

/// An invariant whose constants the mirror permutes among themselves is a power of i times its conjugate.
fn vanishing_in_rosenhain(_: &Isometry, table: &[(Characteristic, u32)]) -> Vec<[bool; 2]> {
    let parts = |pair: [usize; 2]| {
        let turns = |side: usize| {
            let constants = pair.map(|k| QUOTIENTS[k][side]);
            let turn = |&k: &usize| constants.contains(&table[k].0.index(2)).then_some(table[k].1);
            constants.iter().map(turn).sum::<Option<u32>>()
        };
        vanishing_parts(turns(0).zip(turns(1)).map(|(gained, lost)| gained + 3 * lost))
    };
    PAIRS.map(parts).into()
}

/// Reversing one axis turns x into −x, and exchanging them reverses the order of the coefficients.
fn vanishing_in_sextic(mirror: &Isometry) -> Vec<[bool; 2]> {
    let (is_exchanged, is_reversed) = (mirror.axes[0].source == 1, mirror.axes[1].reversed);
    (0..7)
        .map(|j| vanishing_parts((!is_exchanged || j == 3).then_some(2 * j * u32::from(is_reversed))))
        .collect()
}

/// The coefficients of Π (∂₁θ·x + ∂₂θ)/(64π⁶·χ₅) over the odd characteristics, from the constant one up.
///
/// Its weight is det⁻² ⊗ Sym⁶. So each gradient at τ′ is multiplied by the adjugate of Cτ + D, and the whole by det⁻⁴.
pub fn sextic(request: &Request) -> Result<Answer> {
    of_curve(
        request,
        |mirror, _| vanishing_in_sextic(mirror),
        |_, frame, thetas| {
            check_height(frame)?;
            let ((constants, jets), bits) = (Constants::with_jets(&frame.tau, thetas, 1)?, thetas.precision);
            let factor = constants.inverse_of(&constants.chi5()).div(&pi(bits).pow(6, bits), bits).scaled(-6);
            let mut values = vec![frame.weighted(&factor, 4, bits)];
            for k in ODD {
                let [slope, intercept] = frame.adjugate.each_ref().map(|[first, second]| {
                    first.mul(&jets[3 * k + 1], bits).add(&second.mul(&jets[3 * k + 2], bits), bits)
                });
                let mut next: Vec<_> =
                    [Ball::ZERO].into_iter().chain(values.iter().map(|x| x.mul(&slope, bits))).collect();
                add_multiple(&mut next, &intercept, &values, bits);
                values = next;
                runtime::checkpoint();
            }
            let scale = values.iter().map(Ball::abs_lower).fold(Lower::ZERO, Lower::max);
            Ok(Estimate { values, scales: [scale][..].into(), ..Estimate::default() })
        },
    )
}
