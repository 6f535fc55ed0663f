//! Three arguments with chosen roots, and the way from there to each algorithm.

use super::{degenerate, duplication, gauss, march, third_kind};
use crate::ball::{Ball, Bits, constants::pi};
use crate::elliptic::Number;
use crate::elliptic::scalar::instances;
use crate::error::Result;

/// The arguments x, y and z, of which at most one is 0, on one side of each cut.
pub struct Triple<'a> {
    pub arguments: [&'a Number; 3],
    /// Only the points of the balls at which these have no negative real part count.
    pub roots: [&'a Number; 3],
    /// z − x and z − y.
    pub gaps: [&'a Number; 2],
}

impl Triple<'_> {
    fn list(&self) -> [&Number; 5] {
        [self.roots[0], self.roots[1], self.roots[2], self.gaps[0], self.gaps[1]]
    }

    /// The parts of an integral that vanish. If all arguments are negative, they are positive ones after half a turn.
    pub fn vanishing(&self) -> [bool; 2] {
        [
            self.roots.iter().all(|root| root.vanishing[0]),
            self.roots.iter().all(|root| root.is_real()) || self.has_conjugates(),
        ]
    }

    /// Whether two arguments are conjugate, and the third is not negative.
    fn has_conjugates(&self) -> bool {
        (0..3).any(|j| {
            let (first, second) = (self.arguments[(j + 1) % 3], self.arguments[(j + 2) % 3]);
            self.roots[j].is_real() && !first.is_real() && first.is_conjugate_of(second)
        })
    }

    pub fn rf(&self, precision: Bits) -> Number {
        let ball = self.with_equal_arguments(precision).unwrap_or_else(|| {
            let quick = instances!(duplication::first_kind).quickly(self.list(), precision);
            let [ball] = quick
                .or_else(|| {
                    Some([gauss::first_kind(
                        self.roots.map(|x| &x.ball),
                        self.gaps.map(|x| &x.ball),
                        precision,
                    )?])
                })
                .unwrap_or_else(|| duplication::first_kind(self.list().map(|x| x.ball.clone()), precision));
            ball
        });
        Number { ball, vanishing: self.vanishing() }
    }

    /// R_F as an R_C, if y is z and well off the cut.
    fn with_equal_arguments(&self, precision: Bits) -> Option<Ball> {
        (self.gaps[1].is_zero() && self.arguments[2].ball.has_positive_part(0)).then(|| {
            let list = [self.roots[0], self.roots[2], &self.gaps[0].clone().negated()];
            let [ball] = instances!(degenerate::rc).at(list, precision);
            ball
        })
    }

    /// R_F and R_D, for a z that is not 0.
    pub fn rf_and_rd(&self, precision: Bits) -> [Number; 2] {
        let [rf, rd] = instances!(duplication::both_kinds).at(self.list(), precision);
        let vanishing = self.vanishing();
        [
            Number { ball: rf, vanishing },
            Number { ball: rd, vanishing: [vanishing[0], vanishing[1] && self.roots[2].is_real()] },
        ]
    }

    /// R_J for a p that is not 0, with `gaps` p − x, p − y and p − z. For p < 0 it is Cauchy's principal value.
    pub fn rj(&self, p: &Number, gaps: [&Number; 3], precision: Bits) -> Result<Number> {
        let precision = precision + third_kind::guard_bits(precision);
        let [is_imaginary, is_real] = self.vanishing();
        let one_side = |root: Option<&Number>| match self.rj_by_duplication(p, gaps, precision) {
            Some(ball) if ball.is_finite() => Ok(Number::new(ball)),
            _ => {
                let root = root.cloned().unwrap_or_else(|| p.roots(precision).0);
                let roots = [self.roots[0], self.roots[1], self.roots[2], &root].map(|root| &root.ball);
                march::rj(roots, gaps.map(|gap| &gap.ball), precision).map(Number::new)
            }
        };
        let mut value = match p.ball.has_negative_part(0) {
            true => match p.roots(precision) {
                (root, None) => one_side(Some(&root))?,
                (above, Some(below)) => one_side(Some(&above))?.union(&one_side(Some(&below))?, precision),
            },
            false => one_side(None)?,
        };
        if p.is_negative() && !is_real {
            // From above, the pole adds −πi times its residue.
            let mut half_residue =
                Number::real(pi(precision).mul(&Ball::from_i64(3), precision).scaled(-1)).rotated(1);
            for gap in gaps {
                half_residue =
                    gap.clone().negated().through_root(precision, |root| half_residue.div(&root, precision));
            }
            value = value.add(&half_residue, precision);
        }
        // With all four negative, the value from above is imaginary. So is that term, if an even number are below p.
        let is_imaginary = is_imaginary
            && p.is_negative()
            && gaps.iter().filter(|gap| gap.is_positive()).count() % 2 == 0
            && gaps.iter().all(|gap| gap.is_positive() || gap.is_negative());
        let is_real = is_real && p.is_real();
        let ball = if is_real && p.is_negative() { value.ball.re() } else { value.ball };
        // A real p whose sign is not known may be the pole.
        let is_known = !p.is_real() || p.is_positive() || p.is_negative();
        Ok(Number { ball: if is_known { ball } else { Ball::PLANE }, vanishing: [is_imaginary, is_real] })
    }

    /// R_J, if the arguments are in one of the positions in which duplication is proved. A negative p is taken from above.
    fn rj_by_duplication(&self, p: &Number, gaps: [&Number; 3], precision: Bits) -> Option<Ball> {
        // A root that may be 0 lies anywhere: the result is analytic over its disc, and right at some of its points.
        let roots = self.roots.map(|root| match root.ball.may_vanish() && !root.is_zero() {
            true => Number { ball: Ball::around_zero(root.ball.abs_upper()), ..*root },
            false => root.clone(),
        });
        let all = |holds: &dyn Fn(&Number) -> bool| {
            holds(p) && (0..3).all(|j| roots[j].ball.may_vanish() || holds(self.arguments[j]))
        };
        let duplicate = |[x, y, z]: &[Number; 3], p: &Number, [first, second, third]: [&Number; 3]| {
            let list = [x, y, z, p, first, second, third];
            let [ball] = instances!(third_kind::rj).at(list, precision);
            ball
        };
        if all(&|x| x.vanishing[0] || x.ball.has_positive_part(0)) || p.is_positive() && self.has_conjugates()
        {
            return Some(duplicate(&roots, p, gaps));
        }
        // R_J(x, …) = ω³·R_J(ω²·x, …), and ω = 1 ∓ i takes the upper or the lower half plane to the right one.
        let sign = if all(&|x| x.is_real() || x.ball.has_positive_part(1)) {
            -1
        } else if all(&|x| x.is_positive() || x.ball.has_negative_part(1)) {
            1
        } else {
            return None;
        };
        let turn = Number::new(Ball::from_gaussian(1, sign, 0));
        let turned = |x: &Number| x.clone().rotated(sign as u32).scaled(1);
        let value =
            duplicate(&roots.map(|root| root.mul(&turn, precision)), &turned(p), gaps.map(turned).each_ref());
        Some(value.mul(&turned(&turn).ball, precision))
    }
}
