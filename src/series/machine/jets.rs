//! The Taylor coefficients (πi)^|k|/k! · Σ (m·v)^k·term, in double-doubles. The v are the directions, or the axes.

use super::walk::{Row, Walk};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Upper};
use crate::kernel::arch::Path;
use crate::kernel::double::power_of_two;
use crate::kernel::runtime;
use crate::kernel::terms::{MOMENT_ERROR, Moments, Weights};
use crate::series::slots::Slots;
use crate::series::{Point, Request, Survey};
use smallvec::SmallVec;

/// The highest precision that this kernel is asked for. Its results have one limb.
pub const MOMENT_BITS: Bits = Bits(61);

/// Covers all that underflows, beside a largest term of about 1.
const FLOOR: f64 = power_of_two(-500);

/// The directions in double-doubles, each over a power of two that brings it near 1.
struct Forms {
    coefficients: Vec<([[f64; 2]; 2], f64)>,
    exponents: Vec<i64>,
    /// No coefficient is off by more than this times its bound.
    error: f64,
}

impl Forms {
    fn new(directions: &[Vec<Ball>]) -> Self {
        let size = |v: &Vec<Ball>| v.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max).exponent();
        let exponents: Vec<_> = directions.iter().map(|v| size(v).clamp(-1 << 40, 1 << 40)).collect();
        let scaled =
            directions.iter().zip(&exponents).flat_map(|(v, e)| v.iter().map(move |x| x.clone().scaled(-e)));
        let mut coefficients: Vec<_> = scaled.map(|x| x.double_doubles()).collect();
        let error = coefficients.iter().fold(power_of_two(-100), |largest, x| x.1.max(largest));
        for ([re, im], bound) in coefficients.iter_mut() {
            *bound = (re[0] * re[0] + im[0] * im[0]).sqrt() * 1.001 + *bound / error * (1.0 + error);
        }
        Self { coefficients, exponents, error }
    }
}

/// What all classes share for one monomial.
struct Coefficient {
    /// π^|k|/k!.
    factor: Ball,
    /// The powers of two that the forms have lost.
    exponent: i64,
    /// Bounds |(m·v)^k| in terms of the largest coordinate of m.
    weight: Upper,
}

/// A jet for each selected characteristic, or `None` if the point is too tall or too imprecise for the kernel.
pub fn sum(point: &Point, request: &Request, path: Path) -> Option<Vec<Ball>> {
    let (&Request { selection, monomials, directions, precision, .. }, genus) = (request, point.genus());
    let forms = Forms::new(directions);
    if monomials.order() > Weights::MAX_DEGREE || forms.error > power_of_two(-8) {
        return None;
    }
    let recipes: Vec<_> = (1..monomials.count()).map(|k| monomials.split(k)).collect();
    let (mut survey, slots) =
        (Survey::new(point, selection, monomials.order(), precision.0 as f64), Slots { genus, selection });
    let (weights, mut terms) = (Weights { recipes: &recipes, forms: &forms.coefficients, genus }, 0);
    let mut moments = Moments::new(weights, slots.count(), path);
    let drift = Walk::run(
        point,
        &mut survey,
        slots,
        path,
        #[inline(always)]
        |row: Row| {
            terms += row.count;
            moments.add_row(row.exponents, row.count, row.slots, row.first);
        },
    )?;
    if terms > Moments::MAX_TERMS {
        return None;
    }

    let (bits, mut coefficients) =
        (Bits(110), vec![Coefficient { factor: Ball::ONE, exponent: 0, weight: Upper::ONE }]);
    for (k, &(variable, rest)) in recipes.iter().enumerate() {
        let (power, rest) = (monomials.powers(k + 1)[variable], &coefficients[rest]);
        let factor = rest.factor.mul(&pi(bits), bits);
        coefficients.push(Coefficient {
            factor: if power > 1 { factor.div(&Ball::from_i64(power.into()), bits) } else { factor },
            exponent: rest.exponent + forms.exponents.get(variable).unwrap_or(&0),
            weight: rest.weight * request.length(variable),
        });
    }
    // These are good to 100 bits, which the error of the moments covers.
    let factors: Vec<_> = coefficients.iter().map(|x| x.factor.double_doubles().0[0]).collect();
    moments.finish(slots.block(), &factors);

    let (tail, halved) = (survey.tails(), i64::from(survey.is_halved()));
    let (count, each) = (monomials.count(), selection.count(genus) / selection.class_count(genus));
    let (mut values, mut radii) =
        (Vec::with_capacity(selection.count(genus) * count), Vec::with_capacity(count));
    let degrees: Vec<_> = (0..count).map(|k| monomials.degree(k)).collect();
    for (number, class) in selection.classes(genus).enumerate() {
        let (tails, shift) =
            ((0..=monomials.order()).map(|degree| tail(class, degree)), halved - survey.halvings(class));
        let tails: SmallVec<[Upper; 4]> = tails.collect();
        radii.clear();
        radii.extend(coefficients.iter().enumerate().map(|(k, coefficient)| {
            let rounding = moments.mass(k) * (MOMENT_ERROR + drift + degrees[k] as f64 * forms.error);
            let left_out = (tails[degrees[k]] * coefficient.weight).scaled(-shift - coefficient.exponent);
            (rounding + left_out.to_f64()) * factors[k][0] * 1.001 + FLOOR
        }));
        for position in number * each..(number + 1) * each {
            let (characteristic, slot) =
                (selection.at(genus, position), slots.count() - selection.count(genus) + position);
            values.extend((0..count).map(|k| {
                if halved == 1 && characteristic.vanishes_at_origin(degrees[k]) {
                    return Ball::ZERO;
                }
                let ([re, im], turns) = (moments.sum(slot, k), characteristic.dot() as usize + degrees[k]);
                let parts = if turns % 2 == 1 { [im.map(|x| -x), re] } else { [re, im] };
                let sign = if turns % 4 < 2 { 1.0 } else { -1.0 };
                Ball::around_double_doubles(
                    parts.map(|part| part.map(|x| sign * x)),
                    radii[k],
                    shift + coefficients[k].exponent,
                )
            }));
            if count > 16 || position % 256 == 255 {
                runtime::checkpoint();
            }
        }
    }
    Some(values)
}
