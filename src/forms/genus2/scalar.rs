//! The scalar-valued Siegel modular forms ψ₄, ψ₆, χ₅, χ₁₀, χ₁₂ and χ₃₅.

use super::constants::{Constants, chi30};
use super::frame::{Frame, Reduction, is_odd, vanishing_by_mirrors};
use crate::ball::{Ball, Lower};
use crate::error::Result;
use crate::forms::Request;
use crate::forms::request::single;
use crate::kernel::runtime;
use crate::theta::{Answer, Estimate};

/// Each form, with its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Siegel {
    Psi4 = 4,
    Psi6 = 6,
    Chi5 = 5,
    Chi10 = 10,
    Chi12 = 12,
    Chi35 = 35,
}

use Siegel::{Chi5, Chi10, Chi12, Chi35, Psi4, Psi6};

pub fn siegel(form: Siegel, request: &Request) -> Result<Answer> {
    let reduction = &Reduction::new(request)?;
    request.answer_in_tau(|tau, thetas| {
        let (precision, thetas) = (thetas.precision, thetas.finer(4));
        let (frame, bits) = (Frame::new(tau, reduction, precision), thetas.precision);
        if matches!(form, Chi5 | Chi10) && frame.is_diagonal() || form == Chi35 && frame.has_reflection() {
            return Ok(single(Ball::ZERO, Lower::ZERO, [true; 2]));
        }
        let chi5 = || Constants::new(&frame.tau, thetas).map(|constants| constants.chi5());
        let (value, scale) = match form {
            Psi4 | Psi6 => (
                Constants::plain(&frame.tau, thetas)?.eisenstein()[usize::from(form == Psi6)].clone(),
                Lower::ONE,
            ),
            Chi5 => (chi5()?.rotated(2 * u32::from(is_odd(&reduction.characteristics))), Lower::ZERO),
            Chi10 => (chi5()?.square(bits), Lower::ZERO),
            Chi12 => (Constants::plain(&frame.tau, thetas)?.chi12(), frame.monomial(1, 1)),
            Chi35 => {
                let (chi5, chi30) =
                    runtime::join(200.0 * bits.product_nanoseconds(), chi5, || chi30(&frame.tau, thetas));
                (chi5?.mul(&chi30?, bits), frame.monomial(3, 2))
            }
        };
        // A form of odd weight changes its sign with the determinant of the mirror, and χ₅ also has a character.
        let vanishing = vanishing_by_mirrors(tau, |mirror, table| {
            let is_reflection = mirror.axes[1].reversed != (mirror.axes[0].source == 1);
            let is_imaginary = (form as u64 % 2 == 1 && is_reflection) != (form == Chi5 && is_odd(table));
            vec![[is_imaginary, !is_imaginary]]
        });
        let (value, scale) = (frame.weighted(&value, form as u64, bits), scale * frame.scale(form as u64));
        Ok(Estimate { vanishing, ..single(value, scale, [false; 2]) })
    })
}
