//! The list of the functions that need no prepared data, and the way to each.

use super::{Number, agm, carlson, complete, incomplete, inverse_j, jacobi, third_kind};
use crate::ball::{Bits, Lower};
use crate::error::Result;
use crate::theta::Estimate;

/// The bits that a formula usually loses. They steer the cost only: the balls prove the result.
const GUARD: u64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Agm,
    K,
    E,
    Pi,
    F,
    EIncomplete,
    PiIncomplete,
    Rf,
    Rc,
    Rd,
    Rg,
    Rj,
    TauFromJ,
    SnCnDn,
    Amplitude,
    Nome,
    MFromNome,
    TauFromM,
}

impl Function {
    /// In the order of the C constants.
    pub const ALL: [Self; 18] = {
        use Function::*;
        [
            Agm,
            K,
            E,
            Pi,
            F,
            EIncomplete,
            PiIncomplete,
            Rf,
            Rc,
            Rd,
            Rg,
            Rj,
            TauFromJ,
            SnCnDn,
            Amplitude,
            Nome,
            MFromNome,
            TauFromM,
        ]
    };

    /// The names of the arguments.
    pub fn names(self) -> &'static [&'static str] {
        use Function::*;
        match self {
            Agm => &["a", "b"],
            K | E | Nome | TauFromM => &["m"],
            Pi => &["n", "m"],
            F | EIncomplete => &["phi", "m"],
            PiIncomplete => &["n", "phi", "m"],
            Rf | Rd | Rg => &["x", "y", "z"],
            Rc => &["x", "y"],
            Rj => &["x", "y", "z", "p"],
            TauFromJ => &["j"],
            SnCnDn | Amplitude => &["u", "m"],
            MFromNome => &["q"],
        }
    }

    pub fn output_count(self) -> usize {
        if self == Self::SnCnDn { 3 } else { 1 }
    }

    /// The values over the balls of the arguments, to about `precision` bits.
    pub fn enclose(self, arguments: &[Number], precision: Bits) -> Result<Estimate> {
        let bits = precision + GUARD;
        let value = match (self, arguments) {
            (Self::Agm, [a, b]) => agm::agm(a, b, bits),
            (Self::K, [m]) => complete::k(m, bits)?,
            (Self::E, [m]) => complete::e(m, bits),
            (Self::Pi, [n, m]) => third_kind::complete_pi(n, m, bits)?,
            (Self::F, [phi, m]) => incomplete::f(phi, m, bits)?,
            (Self::EIncomplete, [phi, m]) => incomplete::e(phi, m, bits)?,
            (Self::PiIncomplete, [n, phi, m]) => incomplete::third_kind(n, phi, m, bits)?,
            (Self::Rf, [x, y, z]) => carlson::rf(x, y, z, bits)?,
            (Self::Rc, [x, y]) => carlson::rc(x, y, bits)?,
            (Self::Rd, [x, y, z]) => carlson::rd(x, y, z, bits)?,
            (Self::Rg, [x, y, z]) => carlson::rg(x, y, z, bits)?,
            (Self::Rj, [x, y, z, p]) => carlson::rj([x, y, z, p], bits)?,
            (Self::TauFromJ, [j]) => return Ok(inverse_j::tau_from_j(j, bits)),

            (Self::SnCnDn, [u, m]) => return jacobi::sn_cn_dn(u, m, precision),
            (Self::Amplitude, [u, m]) => jacobi::amplitude(u, m, bits)?,
            (Self::Nome, [m]) => jacobi::nome(m, bits),
            (Self::MFromNome, [q]) => jacobi::m_from_nome(q, precision)?,
            (Self::TauFromM, [m]) => return jacobi::tau_from_m(m, bits),
            _ => unreachable!("there is an argument for each name"),
        };
        Ok(value.into_estimate(Lower::ZERO))
    }
}
