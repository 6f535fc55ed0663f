//! Polynomials as lists of balls, with the constant term first.

use super::{Ball, Bits};
use crate::kernel::runtime;

/// The value at x, by Horner's rule.
pub fn evaluate<'a>(
    f: impl IntoIterator<Item = &'a Ball, IntoIter: DoubleEndedIterator>,
    x: &Ball,
    precision: Bits,
) -> Ball {
    let mut sum = Ball::ZERO;
    for coefficient in f.into_iter().rev() {
        sum.mul_assign(x, precision);
        sum.add_assign(coefficient, precision);
    }
    sum
}

pub fn derivative(f: &[Ball], precision: Bits) -> Vec<Ball> {
    f.iter().enumerate().skip(1).map(|(n, a)| a.mul(&Ball::from_i64(n as i64), precision)).collect()
}

pub fn multiply(f: &[Ball], g: &[Ball], precision: Bits) -> Vec<Ball> {
    let mut product = vec![Ball::ZERO; (f.len() + g.len()).saturating_sub(1)];
    for (j, a) in f.iter().enumerate() {
        runtime::checkpoint();
        product[j..].iter_mut().zip(g).for_each(|(sum, b)| sum.add_assign(&a.mul(b, precision), precision));
    }
    product
}

/// The product of the 1 − s·u over all s. Reversed, it is that of the u − s.
pub fn with_reciprocal_roots<'a>(
    reciprocals: impl IntoIterator<Item = &'a Ball>,
    precision: Bits,
) -> Vec<Ball> {
    let mut f = vec![Ball::ONE];
    for s in reciprocals {
        runtime::checkpoint();
        f.push(Ball::ZERO);
        for n in (1..f.len()).rev() {
            let term = f[n - 1].mul(s, precision);
            f[n].sub_assign(&term, precision);
        }
    }
    f
}

/// The first `count` coefficients of f(centre + x).
pub fn shifted(f: &[Ball], centre: &Ball, count: usize, precision: Bits) -> Vec<Ball> {
    let mut f = f.to_vec();
    for done in 0..count {
        runtime::checkpoint();
        divide_in_place(&mut f[done..], centre, precision);
    }
    f.truncate(count);
    f
}

/// Divides by x − root. The remainder comes first, and the quotient follows it.
pub fn divide_in_place(f: &mut [Ball], root: &Ball, precision: Bits) {
    for n in (1..f.len()).rev() {
        let term = f[n].mul(root, precision);
        f[n - 1].add_assign(&term, precision);
    }
}

/// The product of some balls.
pub fn product(factors: impl IntoIterator<Item = Ball>, precision: Bits) -> Ball {
    factors.into_iter().reduce(|product, factor| product.mul(&factor, precision)).unwrap_or(Ball::ONE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers(values: &[i64]) -> Vec<Ball> {
        values.iter().map(|&n| Ball::from_i64(n)).collect()
    }

    #[test]
    fn small_integers_give_the_known_coefficients() {
        let is = |f: Vec<Ball>, values: &[i64]| {
            f.len() == values.len() && f.iter().zip(integers(values)).all(|(x, y)| x.equals(&y))
        };
        let (f, bits) = (integers(&[-6, 11, -6, 1]), Bits::EXACT);
        assert!(is(with_reciprocal_roots(&integers(&[1, 2, 3]), bits), &[1, -6, 11, -6]));
        assert!(is(vec![evaluate(&f, &Ball::from_i64(5), bits), product(f.clone(), bits)], &[24, 396]));
        assert!(is(derivative(&f, bits), &[11, -12, 3]));
        assert!(is(multiply(&integers(&[2, -3, 1]), &integers(&[-3, 1]), bits), &[-6, 11, -6, 1]));
        assert!(is(shifted(&f, &Ball::from_i64(2), 4, bits), &[0, -1, 0, 1]));
        assert!(is(shifted(&f, &Ball::from_i64(4), 2, bits), &[6, 11]));
    }
}
