//! Jacobi's elliptic functions, his amplitude and his nome.

mod amplitude;
mod nome;
mod quotients;

pub use amplitude::amplitude;
pub use nome::{m_from_nome, nome, tau_from_m};
pub use quotients::sn_cn_dn;
