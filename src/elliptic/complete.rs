//! The complete integrals K, E and Π.

use super::{Number, agm};
use crate::ball::{Bits, constants::pi};
use crate::error::{Error, Result};

/// K(m) = π/(2·M(√(1 − m))). On the cut m > 1 it is continuous from below.
pub fn k(m: &Number, precision: Bits) -> Result<Number> {
    let complement = Number::ONE.difference(m, precision);
    if complement.is_zero() {
        return Err(Error::Domain("K has a logarithmic pole at m = 1".into()));
    }
    Ok(k_of_complement(&complement, precision))
}

/// K(1 − c), which is K′(c). On the cut c < 0 it is continuous from above.
pub fn k_of_complement(c: &Number, precision: Bits) -> Number {
    let half_pi = Number::real(pi(precision).scaled(-1));
    c.through_root(precision, |root| half_pi.div(&agm::right_half_plane(&root, precision), precision))
}
