//! The bilinear forms in the duplication formulas.
//!
//! For x_α = θ_{α,0}(z + z′, 2τ) and y_α = θ_{α,0}(z − z′, 2τ),
//!
//!   θ_{a,b}(z, τ)·θ_{a,b}(z′, τ) = Σ_α (−1)^(α·b) x_α·y_(a+α).
//!
//! The values may differ exponentially in size. Each sum is as accurate as its own largest product allows.

use crate::ball::{Aligned, Ball, Bits, EXPONENT_LIMIT, Upper};
use crate::kernel::runtime;
use crate::siegel::{Characteristic, Selection};
use smallvec::SmallVec;

/// The two vectors, with estimates of log₂ of their entries.
pub struct Factors<'a> {
    x: &'a [Ball],
    y: &'a [Ball],
    sizes: [SmallVec<[i64; 8]>; 2],
    precision: Bits,
}

impl<'a> Factors<'a> {
    pub fn new(x: &'a [Ball], y: &'a [Ball], precision: Bits) -> Self {
        let sizes = [x, y].map(|vector| {
            vector
                .iter()
                .map(|entry| entry.abs_upper().exponent().clamp(-EXPONENT_LIMIT, EXPONENT_LIMIT))
                .collect()
        });
        Self { x, y, sizes, precision }
    }

    /// Whether the products at α and a + α are the same.
    fn is_square(&self) -> bool {
        std::ptr::eq(self.x, self.y)
    }

    fn size(&self, a: usize, alpha: usize) -> i64 {
        self.sizes[0][alpha] + self.sizes[1][a ^ alpha]
    }

    fn largest(&self, a: usize) -> i64 {
        // Every sum starts here, and short products pass no checkpoint of their own.
        if self.x.len() >= 64 {
            runtime::checkpoint();
        }
        (0..self.x.len()).map(|alpha| self.size(a, alpha)).max().unwrap_or(0)
    }

    /// The α whose products make up the sum for a, each with the precision that its size calls for.
    fn terms(&self, a: usize) -> impl Iterator<Item = (usize, Bits)> {
        let largest = self.largest(a);
        let distinct = (0..self.x.len()).filter(move |&alpha| !self.is_square() || alpha <= a ^ alpha);
        distinct.map(move |alpha| (alpha, self.precision.less(largest - self.size(a, alpha))))
    }

    /// The product at α, with its twin if it has one.
    fn product(&self, a: usize, (alpha, precision): (usize, Bits)) -> Ball {
        self.x[alpha].mul(&self.y[a ^ alpha], precision).scaled(i64::from(self.is_square() && a != 0))
    }

    /// The sum for one characteristic.
    pub fn one(&self, Characteristic { a, b }: Characteristic) -> Ball {
        let mut sum = Ball::ZERO;
        if !(self.is_square() && (a & b).count_ones() % 2 == 1) {
            for term in self.terms(a) {
                sum.set_sum(None, &self.product(a, term), (term.0 & b).count_ones() % 2 == 1, self.precision);
            }
        }
        sum
    }

    /// The sums for the selected characteristics with this a.
    pub fn class(&self, a: usize, selection: Selection) -> Vec<Ball> {
        match selection {
            Selection::One(characteristic) => vec![self.one(characteristic)],
            Selection::Column => vec![self.one(Characteristic { a, b: 0 })],
            Selection::All => {
                let mut sums = vec![Ball::ZERO; self.x.len()];
                self.terms(a).for_each(|term| sums[term.0] = self.product(a, term));
                let transform = Aligned::hadamard(&sums, self.precision);
                for (b, sum) in sums.iter_mut().enumerate() {
                    // The twins that were merged cancel in the odd characteristics.
                    match self.is_square() && (a & b).count_ones() % 2 == 1 {
                        true => *sum = Ball::ZERO,
                        false => transform.write(b, sum),
                    }
                }
                sums
            }
        }
    }

    /// The sums with b = 0 for every a from `first` on, if two transforms and 2^g products are cheaper than their
    /// own products. The transforms mix large and small entries, so they need more precision.
    pub fn column_by_transform(&self, first: usize) -> Option<Transformed> {
        let (count, genus) = (self.x.len(), self.x.len().ilog2());
        if genus == 1 && (self.is_square() || self.precision.limbs() < 12) {
            return None;
        }
        let top: i64 = self.sizes.iter().filter_map(|sizes| sizes.iter().max()).sum();
        let spread = top - (first..count).map(|a| self.largest(a)).min()?;
        let wide = self.precision + (spread.clamp(0, 1 << 50) as u64 + 2 * u64::from(genus));
        let direct: f64 = (first..count)
            .flat_map(|a| self.terms(a))
            .map(|term| term.1.product_nanoseconds() + term.1.sum_nanoseconds() / 2.0)
            .sum();
        let (product, transforms) = if self.is_square() { (0.7, 2.0) } else { (1.0, 3.0) };
        // An entry costs about one sum of balls on its way into a transform and out, and a quarter at each level.
        let additions = transforms * (1.0 + f64::from(genus) / 4.0) * wide.sum_nanoseconds();
        (count as f64 * (product * wide.product_nanoseconds() + additions) < direct)
            .then(|| self.transform(wide))
    }

    fn transform(&self, wide: Bits) -> Transformed {
        let spectrum = |vector| Aligned::hadamard_of_midpoints(vector, wide);
        let (x, y) = (spectrum(self.x), (!self.is_square()).then(|| spectrum(self.y)));
        let products = runtime::map(self.x.len(), wide.product_nanoseconds(), |b| {
            let mut product = x.entry(b);
            product.set_product(None, y.as_ref().map(|y| y.entry(b)).as_ref(), wide);
            product
        });
        drop((x, y));
        let bounds =
            [self.x, self.y].map(|vector| vector.iter().map(|x| (x.abs_upper(), x.radius())).collect());
        Transformed { sums: Aligned::hadamard(&products, wide), bounds, wide }
    }
}

/// A convolution by transforms.
///
/// The radius of a large entry would swamp a small sum, so the transforms see only the midpoints, and the radii are
/// convolved on their own.
pub struct Transformed {
    sums: Aligned,
    /// The modulus and the radius of each entry of both factors.
    bounds: [Vec<(Upper, Upper)>; 2],
    wide: Bits,
}

impl Transformed {
    /// The sum with b = 0.
    pub fn sum(&self, a: usize) -> Ball {
        let Self { sums, bounds: [x, y], wide } = self;
        let mut sum = sums.entry(a);
        sum.scale(-i64::from(x.len().ilog2()));
        let inherited = x.iter().enumerate().map(|(alpha, x)| x.0 * y[a ^ alpha].1 + x.1 * y[a ^ alpha].0);
        sum.widen(inherited.sum::<Upper>(), *wide);
        sum
    }
}
