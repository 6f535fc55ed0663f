//! The roots of 4x³ − g₂x − g₃, and their differences.
//!
//! The root e₁ of the largest modulus lies opposite the shortest side, so it is simple unless g₂ = g₃ = 0. Newton's method
//! finds it. That side comes from the discriminant, which does not cancel for exact input.

use crate::ball::{Ball, Bits, Upper};
use crate::elliptic::Number;
use crate::elliptic::landen::Sides;
use crate::elliptic::midpoints::{direction, inner};
use crate::kernel::runtime;

type Pair = [f64; 2];

/// Estimates that choose among the roots and the signs, in the same way at every precision. Any choice is valid.
pub struct Cubic {
    /// The roots are about 4 to this power.
    scale: i64,
    /// e₁ over that.
    first_root: Pair,
    /// The direction of e₂ − e₃, or `None` if the discriminant may vanish.
    short_side: Option<Pair>,
    /// The direction of √(e₁ − e₃).
    long_root: Pair,
}

fn times(n: i64, x: &Ball) -> Ball {
    x.mul(&Ball::from_i64(n), Bits::EXACT)
}

/// g₂³ − 27g₃², to its own relative accuracy if the invariants are exact.
fn discriminant([g2, g3]: [&Ball; 2], precision: Bits) -> Ball {
    let rounded = g2.pow(3, precision).sub(&times(27, &g3.square(precision)), precision);
    if rounded.accuracy() + 8 >= precision.0 as i64 || !(g2.is_exact() && g3.is_exact()) {
        return rounded;
    }
    g2.pow(3, Bits::EXACT).sub_lossless(&times(27, &g3.square(Bits::EXACT))).shortened(precision)
}

/// A bound ρ with |g₂| ≤ ρ⁴ and |g₃| ≤ ρ⁶, within a factor 2 of the least.
pub fn inverse_length([g2, g3]: [&Ball; 2]) -> Upper {
    let root = |x: &Ball, degree: i64| match x.abs_upper() {
        size if size.is_zero() || !size.is_finite() => size,
        size => Upper::power_of_two(size.exponent().div_euclid(degree) + 1),
    };
    root(g2, 4).max(root(g3, 6))
}

impl Cubic {
    pub fn new([g2, g3]: &[Number; 2]) -> Self {
        let (g2, g3) = (&g2.ball, &g3.ball);
        let size = inverse_length([g2, g3]);
        if size.is_zero() {
            // No z is large beside the periods.
            return Self { scale: -1 << 40, first_root: [0.0; 2], short_side: None, long_root: [1.0, 0.0] };
        }
        let scale = size.exponent();
        let scaled = [g2.estimate_scaled(-4 * scale), g3.estimate_scaled(-6 * scale)];
        let first_root = largest_root(scaled);

        // (e₂ − e₃)² = Δ/16(e₁ − e₂)²(e₁ − e₃)², and the sign that points along e₁ makes e₁ − e₃ the longest side.
        let delta = discriminant([g2, g3], Bits(50));
        let slope = sum(product([12.0, 0.0], product(first_root, first_root)), scaled[0], -1.0);
        let along = |side: Pair| if inner(side, first_root) < 0.0 { side.map(|x| -x) } else { side };
        let side = along(quotient(square_root(delta.estimate_scaled(-12 * scale)), slope));
        let is_split = !delta.may_vanish() && delta.accuracy() > 8;
        let long_root = square_root(sum(side, first_root, 3.0));
        Self {
            scale,
            first_root,
            short_side: is_split.then(|| along(quotient(square_root(direction(&delta)), slope))),
            long_root,
        }
    }

    /// Whether the three roots are proved to differ.
    pub fn is_split(&self) -> bool {
        self.short_side.is_some()
    }

    /// The shortest period is about 2 to this power.
    pub fn unit(&self) -> i64 {
        2 - self.scale
    }

    /// e₁, the sides and √(e₁ − e₃), for every point of the balls. `None` if they are too wide.
    pub fn solve(&self, invariants: [&Ball; 2], precision: Bits) -> Option<(Ball, Sides, Ball)> {
        let root = self.first_root(invariants, precision)?;
        let slope = times(12, &root.square(precision)).sub(invariants[0], precision);
        let delta = discriminant(invariants, precision);
        let towards = |x: Ball, guide: Pair| {
            let turns = 2 * u32::from(inner(direction(&x), guide) < 0.0);
            x.rotated(turns)
        };
        let c2 = match (self.short_side, delta.some_sqrt(precision)) {
            _ if delta.is_zero() => Ball::ZERO,
            (Some(guide), Some(side)) => towards(side.div(&slope, precision), guide),
            _ => Ball::around_zero(delta.abs_upper().sqrt() / slope.abs_lower()),
        };
        let triple = times(3, &root);
        let [a2, b2] = [false, true].map(|subtract| triple.add_or_sub(&c2, subtract, precision).scaled(-1));
        let a = towards(a2.some_sqrt(precision)?, self.long_root);
        Some((root, Sides { a2, b2, c2 }, a))
    }

    fn first_root(&self, [g2, g3]: [&Ball; 2], precision: Bits) -> Option<Ball> {
        // f(x), and f′(x) to half the precision.
        let at = |x: &Ball, [g2, g3]: [&Ball; 2], bits: Bits| {
            let square = x.square(bits);
            let value = square.clone().scaled(2).sub(g2, bits).mul(x, bits).sub(g3, bits);
            (value, times(12, &square).sub(g2, bits.half() + 16))
        };
        let centre = [g2, g3].map(|x| x.clone().midpoint());
        let mut precisions = vec![precision.half() + 8];
        while let Some(&bits) = precisions.last().filter(|bits| bits.0 > 44) {
            precisions.push(bits.half() + 4);
        }
        let mut x = Ball::from_f64(self.first_root[0], self.first_root[1], Bits(50)).scaled(2 * self.scale);
        for &bits in precisions.iter().rev().skip(1) {
            let (value, slope) = at(&x, centre.each_ref(), bits);
            x = x.sub(&value.div(&slope, bits), bits).midpoint();
            runtime::checkpoint();
        }

        // On the disc of radius r = 2|f/f′| about x, f′ moves by at most d = 12r·(2|x| + r). If d < |f′|/2, Newton's map with
        // the fixed slope contracts the disc. Its root is then x − f(x)/s for some s within d of f′(x).
        let (value, mut slope) = at(&x, [g2, g3], precision);
        let radius = value.abs_upper().scaled(1) / slope.abs_lower();
        let drift = Upper::of(12.0) * radius * (x.abs_upper().scaled(1) + radius);
        drift.scaled(1).is_below(slope.abs_lower()).then_some(())?;
        slope.widen(drift, precision);
        Some(x.sub(&value.div(&slope, precision), precision))
    }
}

/// x + factor·y.
fn sum([a, b]: Pair, [c, d]: Pair, factor: f64) -> Pair {
    [a + factor * c, b + factor * d]
}

fn product([a, b]: Pair, [c, d]: Pair) -> Pair {
    [a * c - b * d, a * d + b * c]
}

fn quotient(x: Pair, y: Pair) -> Pair {
    product(x, [y[0], -y[1]]).map(|part| part / inner(y, y))
}

/// The principal root.
fn square_root(x: Pair) -> Pair {
    let large = ((inner(x, x).sqrt() + x[0].abs()) / 2.0).sqrt();
    let small = x[1].abs() / (2.0 * large);
    match x[0] {
        _ if large < 1e-70 => [0.0; 2],
        0.0.. => [large, small.copysign(x[1])],
        _ => [small, if x[1] < 0.0 { -large } else { large }],
    }
}

/// Cardano's formula, for invariants of which the larger is about 1.
fn largest_root([g2, g3]: [Pair; 2]) -> Pair {
    let radical = square_root(sum(product(g3, g3), product(g2, product(g2, g2)), -1.0 / 27.0));
    let cube = sum(g3, radical, if inner(g3, radical) < 0.0 { -1.0 } else { 1.0 }).map(|x| x / 8.0);
    // The powers 1/4 + 1/16 + 1/64 + 1/256 come near 1/3, and Newton's method does the rest.
    let (mut u, mut power) = ([1.0, 0.0], cube);
    for _ in 0..4 {
        power = square_root(square_root(power));
        u = product(u, power);
    }
    for _ in 0..4 {
        u = sum(quotient(cube, product(u, u)), u, 2.0).map(|x| x / 3.0);
    }
    let turn = [-0.5, 0.75f64.sqrt()];
    let roots =
        [u, product(u, turn), product(u, product(turn, turn))].map(|u| sum(u, quotient(g2, u), 1.0 / 12.0));
    roots.into_iter().fold([0.0; 2], |best, x| if inner(x, x) > inner(best, best) { x } else { best })
}
