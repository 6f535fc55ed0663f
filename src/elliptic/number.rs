//! Balls that remember which axis their number lies on.

use crate::ball::{Ball, Bits, Lower};
use crate::theta::Estimate;

/// A ball, and which parts of the number in it are known to be 0.
///
/// A ball is a disc, so it cannot say that an inexact number is real. The side of a cut depends on just that.
#[derive(Clone, Debug, Default)]
pub struct Number {
    pub ball: Ball,
    pub vanishing: [bool; 2],
}

impl Number {
    pub const ZERO: Self = Self { ball: Ball::ZERO, vanishing: [true; 2] };
    pub const ONE: Self = Self { ball: Ball::ONE, vanishing: [false, true] };

    /// A ball about which nothing else is known. If it is exact, it shows its own zeros.
    #[inline]
    pub fn new(ball: Ball) -> Self {
        let vanishing = [0, 1].map(|part| ball.is_exact() && ball.has_zero_part(part));
        Self { ball, vanishing }
    }

    /// A ball whose number is known to be real.
    #[inline]
    pub fn real(ball: Ball) -> Self {
        Self { vanishing: [ball.is_zero(), true], ball }
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        self.vanishing[1]
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.ball.is_zero()
    }

    /// Whether it is proved to be real and above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.is_real() && self.ball.has_positive_part(0)
    }

    /// Whether it is proved to be real and below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.is_real() && self.ball.has_negative_part(0)
    }

    /// Whether both are exact, and conjugate.
    #[inline]
    pub fn is_conjugate_of(&self, other: &Self) -> bool {
        self.ball.rank() == other.ball.rank() && self.ball.equals(&other.ball.clone().conjugate())
    }

    /// A result, whose accuracy is relative to its modulus or to `scale`, whichever is larger.
    #[inline]
    pub fn into_estimate(self, scale: Lower) -> Estimate {
        let vanishing = if self.vanishing == [false; 2] { Vec::new() } else { vec![self.vanishing] };
        Estimate { values: vec![self.ball], scales: [scale][..].into(), vanishing, exact: Vec::new() }
    }

    #[inline]
    fn with(ball: Ball, vanishing: [bool; 2]) -> Self {
        if ball.is_exact() { Self::new(ball) } else { Self { ball, vanishing } }
    }

    #[inline]
    fn parts_of_sum(&self, other: &Self) -> [bool; 2] {
        [0, 1].map(|part| self.vanishing[part] && other.vanishing[part])
    }

    #[inline]
    fn parts_of_product(&self, other: &Self) -> [bool; 2] {
        let ([a, b], [c, d]) = (self.vanishing, other.vanishing);
        [(a || c) && (b || d), (a || d) && (b || c)]
    }

    #[inline]
    pub fn add(&self, other: &Self, precision: Bits) -> Self {
        Self::with(self.ball.add(&other.ball, precision), self.parts_of_sum(other))
    }

    #[inline]
    pub fn sub(&self, other: &Self, precision: Bits) -> Self {
        Self::with(self.ball.sub(&other.ball, precision), self.parts_of_sum(other))
    }

    /// A difference that is accurate relative to itself, and not only to its terms, if those are exact.
    #[inline]
    pub fn difference(&self, other: &Self, precision: Bits) -> Self {
        match (self.ball.size() - other.ball.size()).abs() {
            ..=2 => Self::with(self.ball.sub_lossless(&other.ball), self.parts_of_sum(other)),
            _ => self.sub(other, precision),
        }
    }

    #[inline]
    pub fn mul(&self, other: &Self, precision: Bits) -> Self {
        Self::with(self.ball.mul(&other.ball, precision), self.parts_of_product(other))
    }

    #[inline]
    pub fn square(&self, precision: Bits) -> Self {
        self.mul(self, precision)
    }

    #[inline]
    pub fn div(&self, other: &Self, precision: Bits) -> Self {
        Self::with(self.ball.div(&other.ball, precision), self.parts_of_product(other))
    }

    /// The number times 2^k.
    #[inline]
    pub fn scaled(self, k: i64) -> Self {
        Self { ball: self.ball.scaled(k), ..self }
    }

    /// The number times i^k.
    #[inline]
    pub fn rotated(self, quarter_turns: u32) -> Self {
        let vanishing = [0, 1].map(|part| self.vanishing[part ^ quarter_turns as usize & 1]);
        Self { ball: self.ball.rotated(quarter_turns), vanishing }
    }

    #[inline]
    pub fn negated(self) -> Self {
        self.rotated(2)
    }

    #[inline]
    pub fn conjugate(self) -> Self {
        Self { ball: self.ball.conjugate(), ..self }
    }

    /// The principal square root, whose argument lies in (−π/2, π/2].
    ///
    /// If the ball may cross the cut, there are two balls, and the root of each point lies in one of them. The first
    /// serves the points on and above the axis.
    pub fn roots(&self, precision: Bits) -> (Self, Option<Self>) {
        if self.is_zero() {
            return (Self::ZERO, None);
        }
        if !self.ball.has_negative_part(0) {
            return (Self::with(self.ball.sqrt(precision), [false, self.is_positive()]), None);
        }
        let above = self.ball.clone().negated().sqrt(precision).rotated(1);
        let above = Self::with(above, [self.is_real(), false]);
        if self.is_real() || self.ball.has_positive_part(1) {
            (above, None)
        } else if self.ball.has_negative_part(1) {
            (above.negated(), None)
        } else {
            (above.clone(), Some(above.negated()))
        }
    }

    /// A ball that holds both numbers.
    pub fn union(&self, other: &Self, precision: Bits) -> Self {
        let mut ball = self.ball.add(&other.ball, precision).scaled(-1);
        // Each is the mean, plus or minus half the difference.
        ball.widen(self.ball.sub(&other.ball, precision).abs_upper().scaled(-1), precision);
        Self { ball, vanishing: self.parts_of_sum(other) }
    }

    /// A function of the principal square root, over both sides of the cut if the ball may cross it.
    #[inline]
    pub fn through_root(&self, precision: Bits, function: impl Fn(Self) -> Self) -> Self {
        match self.roots(precision) {
            (root, None) => function(root),
            (above, Some(below)) => function(above).union(&function(below), precision),
        }
    }
}
