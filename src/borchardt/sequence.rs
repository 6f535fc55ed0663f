//! Borchardt steps.
//!
//! With t_b² = s_b and v_b² = u_b, a step gives s′_b = 2^-g·Σ_c t_c·t_(b+c) and u′_b = 2^-g·Σ_c v_c·t_(b+c).
//! A common sign of the roots changes no mean, so each root is chosen by its quotient by root 0.

use super::{ROUGH, outside};
use crate::ball::{Ball, Bits, hadamard};
use crate::error::Result;
use crate::kernel::runtime;

/// A root costs about this many products.
const ROOT_COST: f64 = 2.5;
/// The transform would cancel too many bits of roots whose sizes are further apart than 2^this.
const WIDEST_SPREAD: i64 = 8;

/// One term of a sequence, or a guide to its square roots. Each list has 2^g entries, but `u` is empty in a plain
/// sequence.
#[derive(Clone, Debug, Default)]
pub struct Term {
    pub u: Vec<Ball>,
    pub s: Vec<Ball>,
}

/// A sequence at one of its terms. If the first term holds wide balls, every step that succeeds is an analytic map
/// on them.
pub struct Sequence {
    pub term: Term,
    /// The number of steps taken.
    pub index: usize,
    pub(super) precision: Bits,
    /// Roots of s_0 for this step and the next: two steps on, s_0 is the square of the average of the roots.
    known_roots: [Option<Ball>; 2],
}

impl Sequence {
    pub fn new(term: Term, precision: Bits) -> Self {
        Self { term, index: 0, precision, known_roots: [None, None] }
    }

    /// Takes one step for each guide.
    pub fn follow(&mut self, guides: &[Term]) -> Result<()> {
        guides.iter().try_for_each(|guide| self.step(guide))
    }

    /// Takes the roots whose quotients by root 0 are at an acute angle to the same quotients in the guide. An empty
    /// guide stands for equal entries, which selects the good roots if there are any.
    pub fn step(&mut self, guide: &Term) -> Result<()> {
        runtime::checkpoint();
        let known = self.known_roots[0].take();
        let (t, v) = (self.roots(&self.term.s, known, &guide.s)?, self.roots(&self.term.u, None, &guide.u)?);
        self.known_roots = [self.known_roots[1].take(), Some(average(&t, self.precision))];
        self.term =
            if is_spread(&t) || is_spread(&v) { self.by_products(&v, &t) } else { self.by_transform(v, t) };
        self.index += 1;
        Ok(())
    }

    pub(super) fn roots(&self, squares: &[Ball], known: Option<Ball>, guide: &[Ball]) -> Result<Vec<Ball>> {
        let (first, precision) = (usize::from(known.is_some()), self.precision);
        let found = runtime::map(squares.len() - first, ROOT_COST * precision.product_nanoseconds(), |b| {
            squares[first + b].some_sqrt(precision)
        });
        let roots: Option<Vec<Ball>> = known.map(Some).into_iter().chain(found).collect();
        let mut roots =
            roots.ok_or_else(|| outside(self.index, "an entry is 0, or too close to 0 to tell"))?;
        for b in 1..roots.len() {
            let is_opposite = |bits: Bits| {
                let quotient = |x: &[Ball]| x[b].mul(&x[0].shortened(bits).conjugate(), bits);
                let aim = if guide.is_empty() { Ball::ONE } else { quotient(guide).conjugate() };
                let cosine = quotient(&roots).mul(&aim, bits).re();
                (!cosine.may_vanish()).then(|| !cosine.has_positive_real_part())
            };
            let Some(opposite) = is_opposite(ROUGH).or_else(|| is_opposite(precision)) else {
                return Err(outside(
                    self.index,
                    &format!("the two square roots of entry {b} cannot be told apart"),
                ));
            };
            roots[b].rotate(2 * u32::from(opposite));
        }
        Ok(roots)
    }

    /// The step as it is defined, which keeps the digits of small entries.
    fn by_products(&self, v: &[Ball], t: &[Ball]) -> Term {
        let (precision, cost) = (self.precision, t.len() as f64 * self.precision.product_nanoseconds());
        let convolve = |x: &[Ball]| {
            runtime::map(x.len(), cost, |b| {
                let products: Vec<_> = (0..t.len()).map(|c| x[c].mul(&t[b ^ c], precision)).collect();
                average(&products, precision)
            })
        };
        Term { u: convolve(v), s: convolve(t) }
    }

    /// The Walsh–Hadamard transform turns each convolution into 2^g products.
    fn by_transform(&self, mut v: Vec<Ball>, mut t: Vec<Ball>) -> Term {
        let (precision, genus) = (self.precision, i64::from(t.len().ilog2()));
        let product = |x: &Ball, y: &Ball| x.mul(y, precision).scaled(-2 * genus);
        hadamard(&mut t, precision);
        if !v.is_empty() {
            hadamard(&mut v, precision);
            v = runtime::map(t.len(), precision.product_nanoseconds(), |a| product(&v[a], &t[a]));
            hadamard(&mut v, precision);
        }
        // Square 0, the only one that stays long, adds the same to every entry. So s′_0, the average of s, fixes it.
        let square = |a: usize| if a == 0 { Ball::ZERO } else { product(&t[a], &t[a]) };
        let mut s = runtime::map(t.len(), 0.5 * precision.product_nanoseconds(), square);
        hadamard(&mut s, precision);
        let first = average(&self.term.s, precision);
        let offset = first.sub(&s[0], precision);
        s[1..].iter_mut().for_each(|entry| entry.add_assign(&offset, precision));
        s[0] = first;
        Term { u: v, s }
    }
}

fn is_spread(roots: &[Ball]) -> bool {
    let sizes = roots.iter().map(Ball::size);
    sizes.clone().max().zip(sizes.min()).is_some_and(|(largest, least)| largest - least > WIDEST_SPREAD)
}

/// The average of 2^g balls.
pub(super) fn average(entries: &[Ball], precision: Bits) -> Ball {
    let mut sum = Ball::ZERO;
    entries.iter().for_each(|entry| sum.add_assign(entry, precision));
    sum.scaled(-i64::from(entries.len().ilog2()))
}
