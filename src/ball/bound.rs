//! Upper and lower bounds on nonnegative reals, with a wide exponent.

use crate::kernel::double::{self, ROUND_DOWN, ROUND_UP, power_of_two};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

/// Exponents stay within ±2^60, so that sums of a few of them cannot overflow.
pub const EXPONENT_LIMIT: i64 = 1 << 60;

/// The number mantissa·2^exponent, known to be on one side of some real. Every operation rounds to that side.
///
/// The mantissa is in [1, 2). Zero and infinity have exponents past the limit, so they sort right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound<const UP: bool> {
    exponent: i64,
    mantissa: f64,
}

pub type Upper = Bound<true>;
pub type Lower = Bound<false>;

impl<const UP: bool> Bound<UP> {
    pub const ZERO: Self = Self { exponent: -2 * EXPONENT_LIMIT, mantissa: 0.0 };
    pub const ONE: Self = Self { exponent: 0, mantissa: 1.0 };
    const ROUND: f64 = if UP { ROUND_UP } else { ROUND_DOWN };
    /// The bound that says nothing.
    const TRIVIAL: Self =
        if UP { Self { exponent: 2 * EXPONENT_LIMIT, mantissa: f64::INFINITY } } else { Self::ZERO };

    /// The bound x·2^exponent, for x ≥ 0. NaN gives the bound that says nothing.
    #[inline]
    pub fn new(x: f64, exponent: i64) -> Self {
        let (bits, biased) = (x.to_bits(), x.to_bits() >> 52);
        // A sum that wraps is out of range too.
        let total = exponent.wrapping_add(biased as i64 - 1023);
        if (1..2047).contains(&biased) && (-EXPONENT_LIMIT..=EXPONENT_LIMIT).contains(&total) {
            return Self { exponent: total, mantissa: f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52) };
        }
        if bits == 0 { Self::ZERO } else { Self::out_of_range(x, exponent) }
    }

    /// Positive doubles are ordered like their bits.
    #[inline]
    fn key(self) -> i128 {
        i128::from(self.exponent) << 64 | i128::from(self.mantissa.to_bits())
    }

    #[cold]
    fn out_of_range(x: f64, exponent: i64) -> Self {
        let total = exponent.saturating_add(double::exponent(x));
        // Compared as bits, because a host that treats subnormals as zero must not shrink a bound.
        if x.to_bits() << 1 == 0 {
            Self::ZERO
        } else if !x.is_finite() || x.is_sign_negative() || UP == (total > EXPONENT_LIMIT) && x.is_normal() {
            Self::TRIVIAL
        } else if x.is_normal() {
            Self { exponent: total.clamp(-EXPONENT_LIMIT, EXPONENT_LIMIT), mantissa: 1.0 }
        } else {
            Self::new(x.to_bits() as f64, exponent.saturating_sub(1074))
        }
    }

    #[inline]
    pub fn of(x: f64) -> Self {
        Self::new(x, 0)
    }

    #[inline]
    pub fn power_of_two(exponent: i64) -> Self {
        Self::new(1.0, exponent)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The mantissa, in [1, 2) unless the bound is 0 or infinite.
    #[inline]
    pub fn mantissa(self) -> f64 {
        self.mantissa
    }

    /// ⌊log₂⌋ of the bound; ∓2^61 for zero and infinity.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// At most 0.09 under log₂ of the bound, and never above it: the chord of a concave function.
    #[inline]
    pub fn log2(self) -> f64 {
        self.exponent as f64 + (self.mantissa - 1.0) - self.exponent.unsigned_abs() as f64 * f64::EPSILON
    }

    /// The bound times 2^k.
    #[inline]
    pub fn scaled(self, k: i64) -> Self {
        Self::new(self.mantissa, self.exponent.saturating_add(k))
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new((self.mantissa * power_of_two(odd)).sqrt() * Self::ROUND, self.exponent >> 1)
    }

    pub fn pow(self, n: u64) -> Self {
        if let Some(top @ 0..9) = n.checked_ilog2() {
            // The power of a mantissa is then under 2^512.
            let step = |power: f64, bit| {
                power * power * if n >> bit & 1 == 1 { self.mantissa } else { 1.0 } * Self::ROUND
            };
            return Self::new(
                (0..top).rev().fold(self.mantissa, step),
                self.exponent.saturating_mul(n as i64),
            );
        }
        (0..u64::BITS - n.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if n >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The same bound as a double, which is 0 or normal or infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            -1022..=1022 => self.mantissa * power_of_two(self.exponent),
            _ if self.is_zero() => 0.0,
            ..-1022 if UP => f64::MIN_POSITIVE,
            ..-1022 => 0.0,
            _ if UP => f64::INFINITY,
            _ => power_of_two(1022),
        }
    }

    /// The mantissa of `self` on the scale 2^exponent, for an exponent at least that of `self`. What is
    /// under 2^-900 counts as that much, which the rounding factor of the caller absorbs.
    #[inline]
    fn on_scale(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-900))
    }
}

impl Upper {
    pub const INFINITY: Self = Self::TRIVIAL;

    #[inline]
    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// Whether the real under this bound is certainly smaller than the real above `other`.
    #[inline]
    pub fn is_below(self, other: Lower) -> bool {
        self.key() < other.key()
    }

    /// A bound on √(x² + y²).
    #[inline]
    pub fn hypot(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [x, y] =
            [self, other].map(|side| side.mantissa * power_of_two((side.exponent - exponent).max(-400)));
        Self::new((x * x + y * y).sqrt() * ROUND_UP, exponent)
    }

    /// The least bound above this one whose mantissa has at most `bits` bits.
    #[inline]
    pub fn rounded_up(self, bits: u64) -> Self {
        let dropped = (1 << (53 - bits.clamp(1, 53))) - 1;
        let mantissa = f64::from_bits((self.mantissa.to_bits() + dropped) & !dropped);
        if mantissa < 2.0 { Self { mantissa, ..self } } else { Self::new(mantissa, self.exponent) }
    }

    /// A bound on 2^x. The chord of the convex 2^x over a unit interval lies above it, by at most 7%.
    #[inline]
    pub fn exp2(x: f64) -> Self {
        if x.abs() < power_of_two(50) {
            let whole = double::small_floor(x);
            return Self::new((1.0 + (x - whole as f64)) * ROUND_UP, whole);
        }
        // A conversion cuts towards 0, and a NaN is no number to bound.
        if x < 0.0 {
            Self::power_of_two((x as i64).max(-EXPONENT_LIMIT))
        } else if x <= EXPONENT_LIMIT as f64 {
            Self::power_of_two(x as i64 + 1)
        } else {
            Self::INFINITY
        }
    }
}

impl<const UP: bool> PartialOrd for Bound<UP> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.key().partial_cmp(&other.key())
    }
}

impl<const UP: bool> Add for Bound<UP> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new((self.on_scale(exponent) + other.on_scale(exponent)) * Self::ROUND, exponent)
    }
}

impl<const UP: bool> Mul for Bound<UP> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa * Self::ROUND, self.exponent + other.exponent)
    }
}

impl Div<Lower> for Upper {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Lower) -> Self {
        Self::new(self.mantissa / divisor.mantissa * ROUND_UP, self.exponent - divisor.exponent)
    }
}

impl Div<Upper> for Lower {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Upper) -> Self {
        Self::new(self.mantissa / divisor.mantissa * ROUND_DOWN, self.exponent - divisor.exponent)
    }
}

/// The difference, or 0 if it may be negative.
impl Sub<Upper> for Lower {
    type Output = Self;

    #[inline]
    fn sub(self, other: Upper) -> Self {
        if !other.is_below(self) {
            return Self::ZERO;
        }
        Self::new((self.mantissa - other.on_scale(self.exponent)) * ROUND_DOWN, self.exponent)
    }
}

impl<const UP: bool> std::iter::Sum for Bound<UP> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
