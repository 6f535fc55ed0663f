//! One iteration on three kinds of numbers: balls, and two quicker kinds for low precisions.

mod ball;
mod five_limbs;
mod operations;
mod twofold;

pub use ball::artanh;
pub use five_limbs::Interval;
pub use operations::Scalar;
pub use twofold::{Complex, Real};

use super::Number;
use crate::ball::{Ball, Bits};

/// The instances of one generic function.
pub struct Instances<const N: usize, const K: usize> {
    pub real: fn([Real; N], Bits) -> [Real; K],
    pub complex: fn([Complex; N], Bits) -> [Complex; K],
    pub interval: fn([Interval; N], Bits) -> [Interval; K],
    pub ball: fn([Ball; N], Bits) -> [Ball; K],
}

macro_rules! instances {
    ($function:path) => {
        $crate::elliptic::scalar::Instances {
            real: $function,
            complex: $function,
            interval: $function,
            ball: $function,
        }
    };
}
pub(super) use instances;

impl<const N: usize, const K: usize> Instances<N, K> {
    #[inline(always)]
    pub fn at(&self, arguments: [&Number; N], precision: Bits) -> [Ball; K] {
        self.quickly(arguments, precision)
            .unwrap_or_else(|| (self.ball)(arguments.map(|x| x.ball.clone()), precision))
    }

    /// The values from a quicker kind of number, if there is one for this precision and they come out that accurate.
    #[inline(always)]
    pub fn quickly(&self, arguments: [&Number; N], precision: Bits) -> Option<[Ball; K]> {
        let bits = precision.0 as i64 - 8;
        macro_rules! with {
            ($kind:ty, $function:expr) => {{
                let values = $function(arguments.map(|x| <$kind>::from_ball(&x.ball)), precision);
                values.iter().all(|x| x.is_accurate(bits)).then(|| values.map(<$kind>::to_ball))
            }};
        }
        match (precision.0, arguments.iter().all(|x| x.is_real())) {
            (..=90, true) => with!(Real, self.real),
            (..=90, false) => with!(Complex, self.complex),
            (..=300, true) => with!(Interval, self.interval),
            _ => None,
        }
    }
}
