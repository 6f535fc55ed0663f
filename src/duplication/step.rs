//! One step down, from 2τ to τ.

use super::convolution::Factors;
use crate::ball::{Ball, Bits, Monomials, ROOT_COST};
use crate::kernel::runtime;
use crate::series::transposed;
use crate::siegel::{Characteristic, Selection};

/// θ_{a,0} at one point for every a: first the values, then perhaps the Taylor coefficients of each monomial.
pub type Column = Vec<Ball>;

pub struct Step<'a> {
    pub genus: usize,
    pub monomials: &'a Monomials,
    pub precision: Bits,
}

impl Step<'_> {
    /// For each selected characteristic with a ≥ `first`, forms the jet of its sum in the duplication formula
    /// and passes it to `finish` with its position. Returns the finished jets, one after the other.
    pub fn combine(
        &self,
        [x, y]: [&Column; 2],
        (selection, first): (Selection, usize),
        finish: impl Fn(usize, &[Ball]) -> Vec<Ball> + Sync,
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
        let finished = runtime::map(classes.end - first, per_class as f64 * root_time, |j| {
            let (a, mut jets) = (first + j, vec![Ball::ZERO; per_class * count]);
            for (k, doubling, factors, whole) in &parts {
                if *k >= 16 {
                    runtime::checkpoint();
                }
                let sums =
                    whole.as_ref().map_or_else(|| factors.class(a, selection), |whole| vec![whole.sum(a)]);
                for (jet, sum) in jets.chunks_mut(count).zip(sums) {
                    jet[*k].add_assign(&sum.scaled(*doubling), self.precision);
                }
            }
            let start = (a - classes.start) * per_class;
            runtime::map(per_class, root_time, |b| finish(start + b, &jets[b * count..][..count]))
        });
        finished.into_iter().flatten().flatten().collect()
    }

    /// The roots of the sums that lie in the guides. A guide that is exactly 0 is the value itself.
    pub fn roots(&self, factors: [&Column; 2], wanted: (Selection, usize), guides: &[Ball]) -> Vec<Ball> {
        self.combine(factors, wanted, |position, square| match &guides[position] {
            guide if guide.is_zero() && square.len() == 1 => vec![Ball::ZERO],
            guide => self.monomials.sqrt_near(square, guide, self.precision),
        })
    }

    /// The column of constants, from those one and perhaps two levels above. None of the guides is 0.
    pub fn constants(&self, above: &Column, two_above: Option<&Column>, guides: &[Ball]) -> Column {
        let (factors, first) = (Factors::new(above, above, self.precision), usize::from(two_above.is_some()));
        let whole = factors.column_by_transform(first);
        let square = |j: usize| match &whole {
            Some(whole) => whole.sum(first + j),
            None => factors.one(Characteristic { a: first + j, b: 0 }),
        };
        // θ_{0,0}(0, τ) is the sum of the column at 4τ.
        let sum =
            |column: &Column| column.iter().fold(Ball::ZERO, |sum, value| sum.add(value, self.precision));
        let (roots, known) = runtime::join(
            self.precision.product_nanoseconds(),
            || Ball::sqrts_near(square, &guides[first..], self.precision),
            || two_above.map(sum),
        );
        known.into_iter().chain(roots).collect()
    }

    /// The sums over `divisors`, which holds a jet or a number for each selected characteristic.
    pub fn quotients(&self, factors: [&Column; 2], selection: Selection, divisors: &[Ball]) -> Vec<Ball> {
        let length = divisors.len() / selection.count(self.genus);
        self.combine(factors, (selection, 0), |position, product| {
            self.monomials.div(product, &divisors[position * length..][..length], self.precision)
        })
    }

    /// Rearranges one jet for each a as a column.
    pub fn column(&self, jets: Vec<Ball>) -> Column {
        transposed(jets, 1 << self.genus)
    }
}
