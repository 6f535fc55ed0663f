//! One request from top to bottom: validate, reduce, pick a method, transform back, and meet the accuracy.

mod accuracy;
mod characteristic;
mod cusp;
mod derivative;
mod enclose;
mod function;
mod heat;
mod input;
pub mod limits;
pub mod logarithm;
pub mod memory;
mod method;
mod parity;
mod place;
mod polydisc;
mod precisions;
mod query;
mod reduced;
mod scale;
mod spread;
pub mod symmetry;
pub mod tuning;
mod values;

pub use accuracy::{Accuracy, Answer, Estimate, Goal, meet, refine};
pub use characteristic::RealCharacteristic;
pub use derivative::{Derivative, Derivatives};
pub use enclose::Tau;
pub use function::{Convention, Function};
pub use input::{Entry, LONGEST_GAP, read_number, read_short_number, read_tau};
pub use method::Method;
pub use polydisc::Polydisc;
pub use precisions::Precisions;
pub use query::Query;
pub use reduced::reduced_point;
pub use spread::Spread;
pub use values::{Input, tau_derivatives, values};
