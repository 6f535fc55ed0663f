//! Whether an exact polynomial has a repeated root, from its discriminant modulo primes.
//!
//! A prime p ≡ 3 (mod 4) stays prime among the Gaussian integers. If it is above the degree and does not divide the leading
//! coefficient, it divides the discriminant just when f and f′ have a common factor modulo p.

use crate::ball::Ball;
use crate::kernel::runtime;
use rug::Integer;

/// The longest discriminant that is proved to be 0. The primes from 2^30 to 2^31 have a far longer product.
const MAX_BITS: i64 = 1 << 26;

/// `None` if a coefficient is inexact, or if the proof would be too long. The leading coefficient must not be 0.
pub fn has_repeated_root(f: &[Ball]) -> Option<bool> {
    f.iter().all(Ball::is_exact).then_some(())?;
    let nonzero = || f.iter().filter(|a| !a.is_zero());
    let (unit, degree) = (nonzero().map(Ball::resolution).min()?, f.len() as i64 - 1);
    // Hadamard's bound for the Sylvester matrix: under 2d rows, each shorter than (d + 1)² times the largest modulus.
    let bits =
        2 * degree * (nonzero().map(Ball::size).max()? - unit + 1 + 2 * i64::from(f.len().ilog2() + 1));
    let integers: Vec<_> = f.iter().map(Ball::to_integers).collect();
    let (mut prime, mut proved) = (Integer::from(1 << 30), 0);
    while proved <= bits {
        runtime::checkpoint();
        prime.next_prime_mut();
        let field = Field(prime.to_u64()?);
        let residue = |(parts, exponent): &([Integer; 2], i64)| {
            let power = field.pow([2, 0], (exponent - unit).max(0) as u64);
            field.mul(parts.each_ref().map(|part| part.mod_u(field.0 as u32).into()), power)
        };
        let f: Vec<_> = integers.iter().map(residue).collect();
        if field.0 % 4 != 3 || f.last() == Some(&[0, 0]) {
            continue;
        }
        if field.is_squarefree(f) {
            return Some(false);
        }
        if bits > MAX_BITS {
            return None;
        }
        proved += 30;
    }
    Some(true)
}

/// The Gaussian integers modulo a prime under 2^31.
#[derive(Clone, Copy)]
struct Field(u64);

type Residue = [u64; 2];

impl Field {
    fn mul(self, [a, b]: Residue, [c, d]: Residue) -> Residue {
        [(a * c + (self.0 - b) * d) % self.0, (a * d + b * c) % self.0]
    }

    fn pow(self, x: Residue, n: u64) -> Residue {
        (0..u64::BITS - n.leading_zeros()).rev().fold([1, 0], |power, bit| {
            self.mul(self.mul(power, power), if n >> bit & 1 == 1 { x } else { [1, 0] })
        })
    }

    /// Euclid's algorithm on f and f′.
    fn is_squarefree(self, mut f: Vec<Residue>) -> bool {
        let mut g: Vec<_> = f.iter().enumerate().skip(1).map(|(n, &a)| self.mul(a, [n as u64, 0])).collect();
        while let Some(&leading) = g.last() {
            let inverse = self.pow(leading, self.0 * self.0 - 2);
            while f.len() >= g.len() {
                let factor = self.mul(f[f.len() - 1], inverse);
                for (a, &b) in f.iter_mut().rev().zip(g.iter().rev()) {
                    let term = self.mul(b, factor);
                    *a = [0, 1].map(|part| (a[part] + self.0 - term[part]) % self.0);
                }
                f.truncate(f.iter().rposition(|&a| a != [0, 0]).map_or(0, |n| n + 1));
            }
            std::mem::swap(&mut f, &mut g);
        }
        f.len() == 1
    }
}
