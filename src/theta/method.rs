//! The choice among the methods, at a reduced point.

use super::limits::{MAX_AUTOMATIC_HOURS, MAX_GENUS_FOR_COLUMNS, MAX_SERIES_HOURS};
use super::{cusp, memory, tuning};
use crate::ball::{Ball, Bits};
use crate::duplication;
use crate::error::{Error, Result};
use crate::newton;
use crate::series::{self, CENSUS_GENUS, Census, MOMENT_BITS, Point, Request};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Auto,
    Series,
    Duplication,
    Newton,
}

impl Method {
    /// The height from which a direction is summed term by term, so that the method works in a lower genus.
    #[inline]
    pub(super) fn summed_height(self, precision: Bits) -> f64 {
        if self == Self::Newton { newton::summed_height(precision) } else { cusp::threshold(precision) }
    }

    /// `None` if the input balls are too wide for the method.
    #[inline(always)]
    pub(super) fn evaluate(self, point: &Point, request: &Request) -> Result<Option<Vec<Ball>>> {
        let levels = match self {
            Self::Series => self.check_length(point, request).map(|()| 0)?,
            Self::Auto if point.genus() > MAX_GENUS_FOR_COLUMNS => {
                self.check_length(point, request).map(|()| 0)?
            }
            _ if point.genus() > MAX_GENUS_FOR_COLUMNS => {
                return Err(Error::Unsupported(format!(
                    "only the series serves a genus above {MAX_GENUS_FOR_COLUMNS}"
                )));
            }
            Self::Auto => tuning::levels(point, request),
            Self::Duplication => tuning::forced_levels(point, request),
            Self::Newton => 0,
        };
        memory::for_method(self, levels, point, request)?;
        if self == Self::Newton {
            return newton::evaluate(point, request);
        }
        Ok(if levels == 0 {
            Some(series::evaluate(point, request))
        } else {
            duplication::evaluate(point, request, levels)
        })
    }

    /// The other methods take time in proportion to their memory, but a series could run for ever.
    fn check_length(self, point: &Point, request: &Request) -> Result<()> {
        let (genus, &Request { selection, monomials, precision, .. }) = (point.genus(), request);
        let terms = selection.class_count(genus) as f64
            * match genus {
                CENSUS_GENUS.. => {
                    let bits = precision.0 + 6 * monomials.order() as u64;
                    Census::new(point, selection.classes(genus).start, bits as f64).points
                }
                _ => tuning::terms(point, precision, 0),
            };
        // A term costs half a product, at a precision that falls towards the edge of the ellipsoid.
        let product = Bits(precision.0 / (1 + genus as u64 / 2)).product_nanoseconds();
        let nanoseconds = match genus {
            _ if precision <= MOMENT_BITS => 20.0 + monomials.count() as f64,
            // The rows are so short there that the steps between them take most of the time.
            _ if genus > MAX_GENUS_FOR_COLUMNS => 4.0 * product * monomials.count() as f64,
            _ => product * (1 + monomials.order()) as f64 / 2.0,
        };
        let (hours, (most, limit)) = (
            terms * nanoseconds / 3.6e12,
            match self {
                Self::Series if genus > MAX_GENUS_FOR_COLUMNS => (MAX_SERIES_HOURS, "10 hours"),
                Self::Series => (MAX_SERIES_HOURS, "10 hours; choose the automatic method"),
                _ => (MAX_AUTOMATIC_HOURS, "10 minutes, or 10 hours if it is the chosen method"),
            },
        );
        if hours > most {
            return Err(Error::Limit(format!(
                "the series has about {terms:.1e} terms, for an estimated {hours:.1e} hours, and may take at most {limit}"
            )));
        }
        Ok(())
    }
}
