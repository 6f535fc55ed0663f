//! The covariants of a binary sextic, by transvectants, and its Igusa–Clebsch invariants.
//!
//! A form of order m is the list of its m + 1 coefficients: entry j belongs to x^j·y^(m − j). Every output is a
//! polynomial with integer coefficients in those of the sextic, so exact input can stay exact.

use crate::ball::{Ball, Bits, Lower, Upper};
use crate::forms::arithmetic::{product, sum, times};
use crate::kernel::runtime;
use crate::theta::Estimate;
use rug::Integer;

/// The number of coefficients of all the generators together.
pub const COVARIANT_COUNT: usize = 134;

/// The bits by which the sum of the moduli of all terms may exceed the largest monomial. They steer the cost only.
pub const GUARD: u64 = 64;
/// Exact input is worked on with at least this many bits, which costs little while the numbers are short. Products
/// of 15 integers of 200 bits then leave over 1000 bits for the constants, so nothing is rounded.
const EXACT_BITS: u64 = 4096;

/// The forms from which others are made: indices of generators, and from 26 on the powers of C_{3,2}.
const F: usize = 0;
const C20: usize = 1;
const C24: usize = 2;
const C28: usize = 3;
const C32: usize = 4;
const C36: usize = 5;
const C38: usize = 6;
const C40: usize = 8;
const C60: usize = 15;
const C10_0: usize = 22;
const GENERATORS: usize = 26;
const SQUARE: usize = 26;
const CUBE: usize = 27;
const FOURTH: usize = 28;

/// A fraction, and the g, h and k of the transvectant (g, h)_k that it multiplies.
struct Recipe([i64; 2], usize, usize, usize);

/// The forms after the sextic itself. The fractions make each primitive over ℤ. A transvectant of index 0 is a product.
const RECIPES: [Recipe; 28] = [
    Recipe([60, 1], F, F, 6),
    Recipe([75, 1], F, F, 4),
    Recipe([90, 1], F, F, 2),
    Recipe([30, 1], F, C24, 4),
    Recipe([30, 1], F, C24, 2),
    Recipe([6, 1], F, C24, 1),
    Recipe([6, 1], F, C28, 1),
    Recipe([2, 1], C24, C24, 4),
    Recipe([30, 1], F, C32, 2),
    Recipe([6, 1], F, C32, 1),
    Recipe([2, 1], C28, C24, 1),
    Recipe([1, 1], C24, C32, 2),
    Recipe([2, 5], C24, C32, 1),
    Recipe([2, 1], C28, C32, 1),
    Recipe([2, 1], C32, C32, 2),
    Recipe([2, 5], C36, C32, 1),
    Recipe([8, 3], C38, C32, 2),
    Recipe([30, 1], F, SQUARE, 4),
    Recipe([12, 1], F, SQUARE, 3),
    Recipe([1, 25], C24, SQUARE, 3),
    Recipe([4, 1], C38, SQUARE, 4),
    Recipe([20, 1], F, CUBE, 6),
    Recipe([6, 5], F, CUBE, 5),
    Recipe([8, 5], C38, CUBE, 6),
    Recipe([1, 30000], C38, FOURTH, 8),
    Recipe([1, 1], C32, C32, 0),
    Recipe([1, 1], SQUARE, C32, 0),
    Recipe([1, 1], SQUARE, SQUARE, 0),
];

/// n(n − 1)…(n − k + 1).
fn falling(n: usize, k: usize) -> i64 {
    (0..k).map(|j| n as i64 - j as i64).product()
}

/// x/n for n > 0. A quotient that has a binary form stays exact.
fn divided(x: &Ball, n: i64, precision: Bits) -> Ball {
    let twos = n.trailing_zeros();
    let (x, odd) = (x.clone().scaled(-i64::from(twos)), n >> twos);
    if odd == 1 {
        return x;
    }
    if x.is_exact() {
        let (parts, unit) = x.to_integers();
        let [(re, re_rest), (im, im_rest)] = parts.map(|part| part.div_rem(Integer::from(odd)));
        if re_rest == 0 && im_rest == 0 {
            return Ball::from_integer(&re).add_lossless(&Ball::from_integer(&im).rotated(1)).scaled(unit);
        }
    }
    x.over(odd.unsigned_abs(), precision)
}

/// `above`/`below` times the transvectant of forms of orders m and n:
/// (g, h)_k = (m − k)!(n − k)!/(m!n!) · Σ_j (−1)^j·C(k, j) · ∂_x^j ∂_y^(k−j) g · ∂_x^(k−j) ∂_y^j h.
///
/// For k ≤ 8 and orders up to 8, the integers are under 2^8·8!² times the fraction's own, and so under 2^54.
fn transvectant([above, below]: [i64; 2], g: &[Ball], h: &[Ball], k: usize, precision: Bits) -> Vec<Ball> {
    let (m, n) = (g.len() - 1, h.len() - 1);
    let weight = |a: usize, b: usize| -> i64 {
        let term = |j: usize| {
            let binomial = falling(k, j) / falling(j, j) * if j % 2 == 1 { -1 } else { 1 };
            binomial * falling(a, j) * falling(m - a, k - j) * falling(b, k - j) * falling(n - b, j)
        };
        (0..=k).map(term).sum()
    };
    let coefficient = |power: usize| {
        let mut total = Ball::ZERO;
        for (a, x) in g.iter().enumerate().take(power + k + 1).skip((power + k).saturating_sub(n)) {
            let b = power + k - a;
            let factor = above * weight(a, b);
            if factor != 0 {
                total.add_assign(&times(factor, &x.mul(&h[b], precision), precision), precision);
                runtime::checkpoint();
            }
        }
        divided(&total, below * falling(m, k) * falling(n, k), precision)
    };
    (0..=m + n - 2 * k).map(coefficient).collect()
}

/// The covariants of one sextic, each made when it is first needed.
struct Forms {
    /// The degree in the coefficients of the sextic, and the form. The form is empty until it is made.
    made: Vec<(usize, Vec<Ball>)>,
    /// Entry w of row d is under the largest product of d coefficients whose indices sum to w.
    monomials: Vec<Vec<Lower>>,
    precision: Bits,
}

impl Forms {
    fn new(f: &[Ball], precision: Bits) -> Self {
        assert_eq!(f.len(), 7, "a sextic has seven coefficients");
        let least = if f.iter().all(Ball::is_exact) { EXACT_BITS } else { 0 };
        let mut made = vec![(1, Vec::new()); RECIPES.len() + 1];
        made[F].1 = f.to_vec();
        let (sizes, mut monomials) = (f.iter().map(Ball::abs_lower), vec![vec![Lower::ONE]]);
        for degree in 0..15 {
            let mut row = vec![Lower::ZERO; 6 * degree + 7];
            for (j, size) in sizes.clone().enumerate() {
                for (largest, &monomial) in row[j..].iter_mut().zip(&monomials[degree]) {
                    *largest = largest.max(monomial * size);
                }
            }
            monomials.push(row);
        }
        Self { made, monomials, precision: (precision + GUARD).max(Bits(least)) }
    }

    fn get(&mut self, index: usize) -> &(usize, Vec<Ball>) {
        if self.made[index].1.is_empty() {
            let Recipe(fraction, g, h, k) = RECIPES[index - 1];
            let degree = self.get(g).0 + self.get(h).0;
            let form = transvectant(fraction, &self.made[g].1, &self.made[h].1, k, self.precision);
            self.made[index] = (degree, form);
        }
        &self.made[index]
    }

    /// The largest monomial that the coefficient of x^power in a covariant of this degree and order may hold.
    fn scale(&self, degree: usize, order: usize, power: usize) -> Lower {
        self.monomials[degree][3 * degree - order / 2 + power]
    }
}

/// Polynomials with real coefficients are real where the sextic is.
fn estimate(f: &[Ball], values: Vec<Ball>, scales: Vec<Lower>) -> Estimate {
    let is_real = f.iter().all(|x| x.is_exact() && x.im().is_zero());
    let vanishing = vec![[false, true]; if is_real { values.len() } else { 0 }];
    Estimate { values, scales: scales.into(), vanishing, exact: Vec::new() }
}

/// The coefficients of the 26 generators of the covariants of the sextic with the seven coefficients `f`.
pub fn covariants(f: &[Ball], precision: Bits) -> Estimate {
    let mut forms = Forms::new(f, precision);
    let (mut values, mut scales) = (Vec::with_capacity(COVARIANT_COUNT), Vec::with_capacity(COVARIANT_COUNT));
    for index in 0..GENERATORS {
        let (degree, form) = forms.get(index).clone();
        scales.extend((0..form.len()).map(|power| forms.scale(degree, form.len() - 1, power)));
        values.extend(form);
    }
    estimate(f, values, scales)
}

/// I₂, I₄, I₆ and I₁₀ of the sextic with the seven coefficients `f`. I₁₀ is its discriminant.
pub fn igusa_clebsch(f: &[Ball], precision: Bits) -> Estimate {
    let mut forms = Forms::new(f, precision);
    let [a, b, c, d] = &[C20, C40, C60, C10_0].map(|index| forms.get(index).1[0].clone());
    let (bits, a2) = (forms.precision, &a.square(forms.precision));
    let polynomial = |terms: &[(i64, &[&Ball])], denominator: i64| {
        let term = |&(n, factors): &(i64, &[&Ball])| times(n, &product(factors.iter().copied(), bits), bits);
        divided(&sum(&terms.iter().map(term).collect::<Vec<_>>(), bits), denominator, bits)
    };
    // The invariants of even degree are polynomials in these four. The tests compare with the sums over the roots.
    let values = vec![
        polynomial(&[(-2, &[a])], 1),
        polynomial(&[(-1, &[a2]), (3, &[b])], 5),
        polynomial(&[(4, &[a2, a]), (-21, &[a, b]), (1, &[c])], 100),
        polynomial(
            &[
                (-96, &[a2, a2, a]),
                (305, &[a2, a, b]),
                (35, &[a2, c]),
                (-240, &[a, b, b]),
                (-48, &[b, c]),
                (-12, &[d]),
            ],
            1_200_000,
        ),
    ];
    estimate(f, values, [2, 4, 6, 10].map(|degree| forms.scale(degree, 0, 0)).into())
}

/// Encloses the outputs of `function` for every sextic within `radii` of `f`.
///
/// Ball arithmetic alone overstates the change of a polynomial of degree 15 by many bits. So it only gives an M such that
/// an output P stays within M of a constant on the polydisc enlarged T ≥ 2 times. For a step δ within the radii, Cauchy's
/// bound puts the terms of P(f + tδ) of degree 2 and more in t under R = M/(T² − T) ≤ 2M/T², at t = 1. The linear term is
/// at most the sum of those for the seven steps along one axis each, and each of these is within R of the change that
/// its step makes. So P changes by at most the sum of the seven changes, plus 8R ≤ 16M/T².
pub fn within_radii(
    function: fn(&[Ball], Bits) -> Estimate,
    f: &[Ball],
    radii: &[Upper],
    precision: Bits,
) -> Estimate {
    let enlarged = |doublings: i64| {
        let mut balls = f.to_vec();
        balls.iter_mut().zip(radii).for_each(|(x, r)| x.widen(r.scaled(doublings), precision + GUARD));
        function(&balls, precision)
    };
    let mut whole = enlarged(0);
    let centre = function(f, precision).values;
    let mut changes = vec![Upper::ZERO; centre.len()];
    for (j, &radius) in radii.iter().enumerate().filter(|(_, radius)| !radius.is_zero()) {
        let mut moved = f.to_vec();
        moved[j].add_assign(&Ball::from_bound(radius), precision + GUARD);
        for ((change, value), centre) in
            changes.iter_mut().zip(function(&moved, precision).values).zip(&centre)
        {
            *change = *change + value.sub(centre, precision).abs_upper();
        }
    }
    // The best T is about the size of the coefficients over their radii, and any that is well above the loss will do.
    for doublings in [8, 16, 28] {
        for (k, far) in enlarged(doublings).values.iter().enumerate() {
            let mut ball = centre[k].clone();
            ball.widen(changes[k] + far.radius().scaled(4 - 2 * doublings), precision + GUARD);
            if ball.radius() < whole.values[k].radius() {
                whole.values[k] = ball;
            }
        }
    }
    whole
}

#[cfg(test)]
mod tests {
    use super::*;

    const BITS: Bits = Bits(4096);

    fn integers<const N: usize>(values: [i64; N]) -> [Ball; N] {
        values.map(Ball::from_i64)
    }

    fn are_equal(x: &[Ball], y: &[Ball]) -> bool {
        x.len() == y.len() && x.iter().zip(y).all(|(x, y)| x.equals(y))
    }

    #[test]
    fn transvectants_are_products_jacobians_and_discriminants() {
        let (g, h) = (integers([5, 3, 2]), integers([7, -1]));
        assert!(are_equal(&transvectant([1, 1], &g, &h, 0, BITS), &integers([35, 16, 11, -2])));
        // 7(4x + 3y) + (3x + 10y) is g_x·h_y − g_y·h_x, and FLINT has the other sign.
        assert!(are_equal(&transvectant([-2, 1], &g, &h, 1, BITS), &integers([31, 31])));
        assert!(are_equal(&transvectant([-2, 1], &g, &g, 2, BITS), &integers([9 - 40])));
    }

    #[test]
    fn a_quotient_is_exact_only_if_it_has_a_binary_form() {
        assert!(
            divided(&Ball::from_gaussian(45, -75, -90), 120, BITS).equals(&Ball::from_gaussian(3, -5, -93))
        );
        let third = divided(&Ball::from_gaussian(3, 1, 0), 3, BITS);
        assert!(!third.is_exact() && times(3, &third, BITS).may_meet(&Ball::from_gaussian(3, 1, 0)));
    }

    /// Igusa's sums over the roots (x : y) of the product of the forms y·X − x·Y. Each term comes 48, 72 and 12 times.
    fn from_roots(roots: &[[Ball; 2]; 6]) -> Vec<Ball> {
        let gap = |j: usize, k: usize| {
            roots[j][0].mul(&roots[k][1], BITS).sub(&roots[k][0].mul(&roots[j][1], BITS), BITS).square(BITS)
        };
        let triangles = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)];
        let orders = (0..6usize.pow(6)).map(|code| [0, 1, 2, 3, 4, 5].map(|j| code / 6usize.pow(j) % 6));
        let orders: Vec<_> = orders.filter(|order| (0..6).all(|j| order.contains(&j))).collect();
        let all_pairs: Vec<_> = (0..6).flat_map(|j| (0..j).map(move |k| (j, k))).collect();
        let sums = [(&triangles[6..], 48), (&triangles[..6], 72), (&triangles, 12), (&all_pairs, 720)];
        let total = |(pairs, count): (&[(usize, usize)], i64)| {
            let term = |order: &[usize; 6]| {
                product(&pairs.iter().map(|&(j, k)| gap(order[j], order[k])).collect::<Vec<_>>(), BITS)
            };
            divided(&sum(&orders.iter().map(term).collect::<Vec<_>>(), BITS), count, BITS)
        };
        sums.map(total).into()
    }

    #[test]
    fn igusa_clebsch_invariants_are_the_sums_over_the_roots() {
        // The first has a root at infinity, and the second a double root.
        for (last, first) in [([1, 0], 3), ([-2, 1], 1), ([1 << 40, 77], -5)] {
            let mut roots = [[first, 2], [-2, 1], [0, 1], [7, 3], [5, -4], last].map(integers);
            roots[3][0] = Ball::from_gaussian(7, 2, -3);
            let f = roots.iter().fold(vec![Ball::ONE], |f, [x, y]| {
                transvectant([1, 1], &f, &[x.clone().negated(), y.clone()], 0, BITS)
            });
            assert!(are_equal(&igusa_clebsch(&f, Bits(53)).values, &from_roots(&roots)));
        }
        // The value in the manuals of Sage and Magma.
        let invariants = igusa_clebsch(&integers([1, 0, 0, 0, 0, 0, 1]), Bits(53));
        assert!(are_equal(&invariants.values, &integers([-240, 1620, -119880, -46656])));
    }

    #[test]
    fn one_attempt_meets_the_scales_of_rounded_input_of_any_size() {
        for slope in [0, 100, -3000] {
            let f: Vec<_> = (0..7)
                .map(|j| Ball::from_i64(j * j - 10).over(7, Bits(400)).scaled(slope * j * (j - 5)))
                .collect();
            for estimate in [covariants(&f, Bits(100)), igusa_clebsch(&f, Bits(100))] {
                assert_eq!(estimate.values.len(), estimate.scales.len());
                for (value, scale) in estimate.values.iter().zip(estimate.scales) {
                    assert!(value.radius().is_below(scale.scaled(-100)));
                    assert!(value.abs_upper().is_below(scale.scaled(GUARD as i64)));
                }
            }
        }
    }
}
