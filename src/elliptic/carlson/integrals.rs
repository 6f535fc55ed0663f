//! The five integrals: their poles, their elementary cases, and the sides of their cuts.
//!
//! A negative x, y or z is approached from above. A negative p, or y of R_C, gives Cauchy's principal value.

use super::Triple;
use crate::ball::{Ball, Bits};
use crate::elliptic::Number;
use crate::error::{Error, Result};

/// R_F = ½ ∫ dt/(√(t + x)·√(t + y)·√(t + z)), over t > 0.
pub fn rf(x: &Number, y: &Number, z: &Number, precision: Bits) -> Result<Number> {
    refuse_two_zeros("R_F", [x, y, z])?;
    if are_equal([x, y, z]) {
        return Ok(inverse_root(x, 1, precision));
    }
    on_each_side([x, y, z], precision, |triple| Ok(triple.rf(precision)))
}

/// R_C(x, y) = R_F(x, y, y).
pub fn rc(x: &Number, y: &Number, precision: Bits) -> Result<Number> {
    if y.is_zero() {
        return Err(Error::Domain("R_C has a pole at y = 0".into()));
    }
    if y.is_negative() && !x.ball.equals(&y.ball) {
        // The principal value is √x/√(x − y) times R_C(x − y, −y).
        let (gap, y) = (x.difference(y, precision), y.clone().negated());
        let quotient = on_each_side([&gap, &y, &y], precision, |triple| {
            Ok(triple.rf(precision).div(triple.roots[0], precision))
        })?;
        return Ok(if x.is_zero() {
            Number::ZERO
        } else {
            x.through_root(precision, |root| root.mul(&quotient, precision))
        });
    }
    if x.ball.equals(&y.ball) {
        return Ok(inverse_root(x, 1, precision));
    }
    let gap = y.difference(x, precision);
    Ok(x.through_root(precision, |first| {
        y.through_root(precision, |second| {
            Triple { arguments: [x, y, y], roots: [&first, &second, &second], gaps: [&gap, &Number::ZERO] }
                .rf(precision)
        })
    }))
}

/// R_D(x, y, z) = R_J(x, y, z, z).
pub fn rd(x: &Number, y: &Number, z: &Number, precision: Bits) -> Result<Number> {
    if z.is_zero() {
        return Err(Error::Domain("R_D has a pole at z = 0".into()));
    }
    refuse_two_zeros("R_D", [x, y, z])?;
    if are_equal([x, y, z]) {
        return Ok(inverse_root(x, 3, precision));
    }
    on_each_side([x, y, z], precision, |triple| {
        let [_, rd] = triple.rf_and_rd(precision);
        Ok(rd)
    })
}

/// R_G = (z·R_F − (z − x)(z − y)·R_D/3 + XY/Z)/2, with the largest argument as z.
pub fn rg(x: &Number, y: &Number, z: &Number, precision: Bits) -> Result<Number> {
    let mut arguments = [x, y, z];
    arguments.sort_by_key(|x| x.ball.rank());
    let [x, y, z] = arguments;
    let root = |halvings: i64| {
        z.through_root(precision, |root| {
            exact_if(root, |root| root.square(Bits::EXACT), &z.ball).scaled(-halvings)
        })
    };
    if x.is_zero() && y.is_zero() {
        return Ok(root(1));
    }
    if are_equal(arguments) {
        return Ok(root(0));
    }
    on_each_side(arguments, precision, |triple| {
        let ([rf, rd], [first, second], [x, y, root]) =
            (triple.rf_and_rd(precision), triple.gaps, triple.roots);
        let middle = first.mul(second, precision).mul(&rd, precision).ball.over(3, precision);
        let outer = z.mul(&rf, precision).add(&x.mul(y, precision).div(root, precision), precision);
        Ok(Number { ball: outer.ball.sub(&middle, precision).scaled(-1), vanishing: triple.vanishing() })
    })
}

/// R_J = (3/2) ∫ dt/((t + p)·√(t + x)·√(t + y)·√(t + z)), over t > 0.
pub fn rj([x, y, z, p]: [&Number; 4], precision: Bits) -> Result<Number> {
    if p.is_zero() {
        return Err(Error::Domain("R_J has a pole at p = 0".into()));
    }
    refuse_two_zeros("R_J", [x, y, z])?;
    if let Some([x, y, z]) =
        [[x, y, z], [y, z, x], [z, x, y]].into_iter().find(|[_, _, z]| z.ball.equals(&p.ball))
    {
        return rd(x, y, z, precision);
    }
    let gaps = [x, y, z].map(|x| p.difference(x, precision));
    on_each_side([x, y, z], precision, |triple| triple.rj(p, gaps.each_ref(), precision))
}

/// A function of three arguments, over both sides of each cut that one of their balls may cross.
fn on_each_side(
    arguments: [&Number; 3],
    precision: Bits,
    function: impl Fn(&Triple) -> Result<Number>,
) -> Result<Number> {
    let (roots, gaps) = (
        arguments.map(|x| x.roots(precision)),
        [0, 1].map(|j| arguments[2].difference(arguments[j], precision)),
    );
    let side = |choice: usize| {
        let root = |j: usize| if choice >> j & 1 == 0 { Some(&roots[j].0) } else { roots[j].1.as_ref() };
        Some(function(&Triple { arguments, roots: [root(0)?, root(1)?, root(2)?], gaps: gaps.each_ref() }))
    };
    (0..8)
        .filter_map(side)
        .reduce(|x, y| Ok(x?.union(&y?, precision)))
        .expect("each argument has a first root")
}

fn refuse_two_zeros(name: &str, arguments: [&Number; 3]) -> Result<()> {
    match arguments.iter().filter(|x| x.is_zero()).count() {
        ..2 => Ok(()),
        _ => Err(Error::Domain(format!("{name} has a pole where two of x, y and z are 0"))),
    }
}

fn are_equal([x, y, z]: [&Number; 3]) -> bool {
    x.ball.equals(&y.ball) && x.ball.equals(&z.ball)
}

/// x^(−n/2), which is exact if it has a binary form.
fn inverse_root(x: &Number, n: u64, precision: Bits) -> Number {
    x.through_root(precision, |root| {
        let power = (1..n).fold(root.clone(), |power, _| power.mul(&root, precision));
        let product = |value: &Ball| value.square(Bits::EXACT).mul(&x.ball.pow(n, Bits::EXACT), Bits::EXACT);
        exact_if(Number::ONE.div(&power, precision), product, &Ball::ONE)
    })
}

/// The number itself, if half of its bits give one whose square, or a multiple of that, is exactly `target`. That one is
/// the number or its opposite, and a narrow ball does not hold both. Only so can such a value be rounded correctly.
fn exact_if(number: Number, image: impl Fn(&Ball) -> Ball, target: &Ball) -> Number {
    if number.ball.is_exact() || number.ball.accuracy() < 16 {
        return number;
    }
    let unit = number.ball.size() - number.ball.accuracy() / 2;
    let [re, im] = [number.ball.re(), number.ball.im()].map(|part| part.scaled(-unit).nearest_integer());
    let candidate = re.add_lossless(&im.rotated(1)).scaled(unit);
    if image(&candidate).equals(target) { Number::new(candidate) } else { number }
}
