//! Jacobi's elliptic functions, his amplitude and his nome.

mod amplitude;
mod nome;
mod plan;
mod quotients;

pub use amplitude::amplitude;
pub use nome::{m_from_nome, nome, tau_from_m};
pub use plan::plan;
pub use quotients::sn_cn_dn;
