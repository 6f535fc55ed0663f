//! The Walsh–Hadamard transform in one fixed-point format, so that its sums need no shifts and no radii of their own.

use super::normalise::{CUT, Raw};
use super::{Ball, Bits, EXPONENT_LIMIT, Upper, butterflies};
use crate::kernel::double::ROUND_UP;
use crate::kernel::limbs::{Limb, add_or_subtract, extract, negate_if, write_difference};
use smallvec::SmallVec;

/// Balls with one unit and one radius.
pub struct Aligned {
    limbs: Vec<Limb>,
    /// The real parts, and then the imaginary ones.
    parts: SmallVec<[Part; 16]>,
    /// A part has this many limbs, and one for the carries.
    len: usize,
    unit: i64,
    ulps: f64,
}

/// The limbs from `start` on, or their negative. During a transform they are in two's complement.
#[derive(Clone, Copy)]
struct Part {
    start: usize,
    negative: bool,
}

impl Aligned {
    /// Entry b is Σ_α (−1)^(α·b) `values[α]`, to a precision relative to the largest value. Their number is a power of two.
    pub fn hadamard(values: &[Ball], precision: Bits) -> Self {
        Self::transform(values, values.iter().map(Ball::radius).sum(), precision)
    }

    pub fn hadamard_of_midpoints(values: &[Ball], precision: Bits) -> Self {
        Self::transform(values, Upper::ZERO, precision)
    }

    /// Each midpoint is cut once, and the sums are exact. So every entry is within `radius` and those cuts.
    fn transform(values: &[Ball], radius: Upper, precision: Bits) -> Self {
        let noise = radius.exponent().clamp(-2 * EXPONENT_LIMIT, EXPONENT_LIMIT);
        let live = values.iter().filter(|value| !value.has_zero_midpoint());
        let (top, cuts) = live.fold((noise, 0.0), |(top, cuts), value| (top.max(value.exponent), cuts + CUT));
        // Limbs far under the radius would gain nothing.
        let len = precision.limbs().min((top - noise + 12) as usize / 64 + 1);
        let (unit, width) = (top - 64 * len as i64, len + 1);
        let ulps = (Upper::of(cuts) + radius.scaled(-unit)).to_f64() * ROUND_UP;

        let (mut limbs, mut parts) = (vec![0; (2 * values.len() + 1) * width], SmallVec::<[Part; 16]>::new());
        for j in 0..2 {
            for value in values {
                let start = parts.len() * width;
                if !value.has_zero_midpoint() {
                    extract(&mut limbs[start..][..width], value.limbs.parts()[j], unit - value.unit());
                }
                parts.push(Part { start, negative: value.negative[j] });
            }
        }
        let mut spare = parts.len() * width;
        for parts in parts.chunks_mut(values.len()) {
            butterflies(parts, |low, high| {
                let ranges = [low.start, high.start, spare].map(|start| start..start + width);
                let [x, y, difference] = limbs.get_disjoint_mut(ranges).expect("each part has its own limbs");
                write_difference(difference, x, y);
                add_or_subtract(x, y, false);
                std::mem::swap(&mut high.start, &mut spare);
                if std::mem::replace(&mut high.negative, low.negative) != low.negative {
                    std::mem::swap(low, high);
                }
            });
        }
        for part in &mut parts {
            let limbs = &mut limbs[part.start..][..width];
            let negative = limbs[len] >> 63 == 1;
            negate_if(limbs, negative);
            part.negative ^= negative;
        }
        Self { limbs, parts, len, unit, ulps }
    }

    #[inline]
    pub fn entry(&self, index: usize) -> Ball {
        let mut ball = Ball::ZERO;
        self.write(index, &mut ball);
        ball
    }

    /// [`Self::entry`], in the limbs that a ball already has.
    pub fn write(&self, index: usize, ball: &mut Ball) {
        let both = [self.parts[index], self.parts[self.parts.len() / 2 + index]];
        let parts = both.map(|part| &self.limbs[part.start..][..=self.len]);
        ball.store(
            Raw { parts, negative: both.map(|part| part.negative), unit: self.unit, ulps: self.ulps },
            self.len,
        );
    }
}
