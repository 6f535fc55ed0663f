//! One step down, from 2τ to τ.

use super::convolution::Factors;
use crate::ball::{Ball, Bits, Monomials, ROOT_COST};
use crate::kernel::runtime;
use crate::series::transposed;
use crate::siegel::{Characteristic, Selection};
use std::sync::OnceLock;

/// θ_{a,0} at one point for every a: first the values, then perhaps the Taylor coefficients of each monomial.
pub type Column = Vec<Ball>;

pub struct Step<'a> {
    pub genus: usize,
    pub monomials: &'a Monomials,
    pub precision: Bits,
}

impl Step<'_> {
    /// For each selected characteristic with a ≥ `first`, forms the jet of its sum in the duplication formula. Passes a
    /// few at a time to `finish`, with the position of the first. Returns the finished jets, one after the other.
    pub fn combine(
        &self,
        [x, y]: [&Column; 2],
        (selection, first): (Selection, usize),
        finish: impl Fn(usize, Vec<Ball>) -> Vec<Ball> + Sync,
    ) -> Vec<Ball> {
        let (width, classes) = (1 << self.genus, selection.classes(self.genus));
        let (x, y, count) = (x.chunks(width), y.chunks(width), x.len().max(y.len()) / width);
        let (x, y): (Vec<_>, Vec<_>) = (x.collect(), y.collect());
        let is_square = std::ptr::eq(x[0], y[0]);

        // The pairs of monomials in each product. In a square, (i, j) also stands for (j, i) when b = 0.
        let merged = is_square && selection == Selection::Column;
        let mut parts = Vec::new();
        for k in 0..count {
            if k > 0 {
                runtime::checkpoint();
            }
            for (i, j) in self.monomials.factors(k).filter(|&(i, j)| i < x.len() && j < y.len()) {
                if !merged || i <= j {
                    let factors = Factors::new(x[i], y[j], self.precision);
                    let whole = (selection == Selection::Column).then(|| factors.column_by_transform(first));
                    parts.push((k, i64::from(merged && i < j), factors, whole.flatten()));
                }
            }
        }

        let per_class = selection.count(self.genus) / classes.len();
        let first = first.max(classes.start);
        let root_time = (parts.len() as f64 * ROOT_COST) * self.precision.product_nanoseconds();
        // Enough classes to fill a batch, also if half of the sums in each vanish.
        let together = match per_class {
            _ if count > 1 || !Ball::is_batched(self.precision) => 1,
            1 => 4,
            2..=4 => 2,
            _ => 1,
        };
        let time = (together * per_class) as f64 * root_time;
        let mut finished = runtime::map((classes.end - first).div_ceil(together), time, |j| {
            let group = first + j * together..classes.end.min(first + (j + 1) * together);
            let mut jets = vec![Ball::ZERO; group.len() * per_class * count];
            for (a, jets) in group.clone().zip(jets.chunks_mut(per_class * count)) {
                for (k, doubling, factors, whole) in &parts {
                    if *k >= 16 {
                        runtime::checkpoint();
                    }
                    let mut add = |b: usize, sum: Ball| match &mut jets[b * count + k] {
                        total if total.is_zero() => *total = sum.scaled(*doubling),
                        total => total.add_assign(&sum.scaled(*doubling), self.precision),
                    };
                    match whole {
                        Some(whole) => add(0, whole.sum(a)),
                        None => factors
                            .class(a, selection)
                            .into_iter()
                            .enumerate()
                            .for_each(|(b, sum)| add(b, sum)),
                    }
                }
            }
            finish((group.start - classes.start) * per_class, jets)
        });
        if finished.len() == 1 { finished.swap_remove(0) } else { finished.into_iter().flatten().collect() }
    }

    /// Applies `operation` to each of the jets in `sums`, with its index.
    fn each_jet(&self, sums: &[Ball], operation: impl Fn(usize, &[Ball]) -> Vec<Ball> + Sync) -> Vec<Ball> {
        let count = self.monomials.count();
        let time = self.monomials.pair_count() as f64 * ROOT_COST * self.precision.product_nanoseconds();
        let jets = runtime::map(sums.len() / count, time, |j| operation(j, &sums[j * count..][..count]));
        jets.into_iter().flatten().collect()
    }

    /// Whether the sums of these factors have more than their values.
    fn has_jets(&self, factors: [&Column; 2]) -> bool {
        factors.iter().any(|column| column.len() > 1 << self.genus)
    }

    /// The roots of the sums that lie in the guides. A guide that is exactly 0 is the value itself.
    pub fn roots(&self, factors: [&Column; 2], wanted: (Selection, usize), guides: &[Ball]) -> Vec<Ball> {
        self.combine(factors, wanted, |position, squares| {
            let guides = &guides[position..];
            if self.has_jets(factors) {
                return self
                    .each_jet(&squares, |j, jet| self.monomials.sqrt_near(jet, &guides[j], self.precision));
            }
            let live: Vec<_> = (0..squares.len()).filter(|&j| !guides[j].is_zero()).collect();
            let found =
                Ball::sqrts_near(live.len(), |j| (&squares[live[j]], &guides[live[j]]), &[], self.precision);
            if found.len() == squares.len() {
                return found;
            }
            let mut roots = vec![Ball::ZERO; squares.len()];
            live.into_iter().zip(found).for_each(|(j, root)| roots[j] = root);
            roots
        })
    }

    /// The column of constants, from those one and perhaps two levels above. None of the guides is 0. Rough inverses
    /// of the constants may be left in `inverses`.
    pub fn constants(
        &self,
        above: &Column,
        two_above: Option<&Column>,
        guides: &[Ball],
        inverses: &[OnceLock<Ball>],
    ) -> Column {
        let (factors, first) = (Factors::new(above, above, self.precision), usize::from(two_above.is_some()));
        let whole = factors.column_by_transform(first);
        let square = |j: usize| match &whole {
            Some(whole) => whole.sum(first + j),
            None => factors.one(Characteristic { a: first + j, b: 0 }),
        };
        // θ_{0,0}(0, τ) is the sum of the column at 4τ.
        let sum = |column: &Column| {
            let mut sum = column[0].add(&column[1], self.precision);
            column[2..].iter().for_each(|value| sum.add_assign(value, self.precision));
            sum
        };
        let inverses = inverses.get(first..).unwrap_or_default();
        let (roots, known) = runtime::join(
            self.precision.product_nanoseconds(),
            || {
                Ball::sqrts_near(
                    guides.len() - first,
                    |j| (square(j), &guides[first + j]),
                    inverses,
                    self.precision,
                )
            },
            || two_above.map(sum),
        );
        known.into_iter().chain(roots).collect()
    }

    /// The sums over `divisors`, which holds a jet or a number for each selected characteristic, and may come with
    /// rough `inverses`.
    pub fn quotients(
        &self,
        factors: [&Column; 2],
        selection: Selection,
        divisors: &[Ball],
        inverses: &[OnceLock<Ball>],
    ) -> Vec<Ball> {
        let length = divisors.len() / selection.count(self.genus);
        self.combine(factors, (selection, 0), |position, sums| {
            let divisors = &divisors[position * length..];
            match self.has_jets(factors) {
                true => self.each_jet(&sums, |j, jet| {
                    self.monomials.div(jet, &divisors[j * length..][..length], self.precision)
                }),
                false => Ball::quotients(
                    &sums,
                    divisors,
                    inverses.get(position..).unwrap_or_default(),
                    self.precision,
                ),
            }
        })
    }

    /// Rearranges one jet for each a as a column.
    pub fn column(&self, jets: Vec<Ball>) -> Column {
        transposed(jets, 1 << self.genus)
    }
}
