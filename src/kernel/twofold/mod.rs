//! Double-double numbers in lanes: each is the unevaluated sum of two doubles.
//!
//! The high parts combine without error, and what they drop goes into the low parts. So an operation on numbers whose low
//! parts are at most λ times their size errs by about λ·(λ + u) of the sizes. `docs/internals/doubles.md` has the constants.

mod exp;

pub use exp::{Exponential, MAX_HEIGHT, MAX_PHASE, TO_INTEGER, exp_error};

use super::arch::Lanes;

#[derive(Clone, Copy)]
pub struct Twofold<V> {
    pub hi: V,
    pub lo: V,
}

/// A real and an imaginary part.
pub type Complex<T> = [T; 2];

/// Four lanes in memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Quad(pub [f64; 4]);

impl Quad {
    #[inline(always)]
    pub fn of<V: Lanes>(x: V) -> Self {
        Self(x.to_array())
    }

    #[inline(always)]
    pub fn get<V: Lanes>(&self) -> V {
        V::load(&self.0)
    }
}

impl<V: Lanes> Twofold<V> {
    #[inline(always)]
    pub fn of(hi: V) -> Self {
        Self { hi, lo: V::splat(0.0) }
    }

    #[inline(always)]
    pub fn splat([hi, lo]: [f64; 2]) -> Self {
        Self { hi: V::splat(hi), lo: V::splat(lo) }
    }

    #[inline(always)]
    pub fn load([hi, lo]: &[Quad; 2]) -> Self {
        Self { hi: hi.get(), lo: lo.get() }
    }

    #[inline(always)]
    pub fn stored(self) -> [Quad; 2] {
        [Quad::of(self.hi), Quad::of(self.lo)]
    }

    /// a + b exactly, by Knuth's algorithm.
    #[inline(always)]
    pub fn sum(a: V, b: V) -> Self {
        let hi = a.add(b);
        let taken = hi.sub(a);
        Self { hi, lo: a.sub(hi.sub(taken)).add(b.sub(taken)) }
    }

    /// The same number, whose high part is now its rounding to a double.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        Self::sum(self.hi, self.lo)
    }

    /// The number with its sign changed in the lanes where `signs` is −0.
    #[inline(always)]
    pub fn flipped(self, signs: V) -> Self {
        Self { hi: self.hi.xor(signs), lo: self.lo.xor(signs) }
    }

    /// The number in the lanes where `mask` is all ones, and 0 in the others.
    #[inline(always)]
    pub fn masked(self, mask: V) -> Self {
        Self { hi: self.hi.and(mask), lo: self.lo.and(mask) }
    }

    /// The product with a power of two.
    #[inline(always)]
    pub fn scaled(self, power: V) -> Self {
        Self { hi: self.hi.mul(power), lo: self.lo.mul(power) }
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        let Self { hi, lo } = Self::sum(self.hi, other.hi);
        Self { hi, lo: self.lo.add(other.lo).add(lo) }
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        let hi = self.hi.sub(other.hi);
        let taken = hi.sub(self.hi);
        Self { hi, lo: self.lo.sub(other.lo).add(self.hi.sub(hi.sub(taken)).sub(other.hi.add(taken))) }
    }

    /// The product, without that of the two low parts.
    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        let hi = self.hi.mul(other.hi);
        let lo = hi.product_error(self.hi, other.hi).add_product(self.hi, other.lo);
        Self { hi, lo: lo.add_product(self.lo, other.hi) }
    }

    /// The product with a double.
    #[inline(always)]
    pub fn times(self, factor: V) -> Self {
        let hi = self.hi.mul(factor);
        Self { hi, lo: hi.product_error(self.hi, factor).add_product(self.lo, factor) }
    }

    /// 1/x for a normalised x, to within 16u² of itself: one step of Newton's iteration.
    #[inline(always)]
    pub fn inverse(self) -> Self {
        let hi = V::splat(1.0).div(self.hi);
        let product = hi.mul(self.hi);
        let residual = V::splat(1.0).sub(product).sub(product.product_error(hi, self.hi));
        Self { hi, lo: hi.mul(residual.sub_product(hi, self.lo)) }
    }

    #[inline(always)]
    pub fn complex_mul([a, b]: Complex<Self>, [c, d]: Complex<Self>) -> Complex<Self> {
        [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))]
    }
}

/// The product of complex doubles, to within 2√2·u(1 + u) of itself.
#[inline(always)]
pub fn complex_mul<V: Lanes>([a, b]: Complex<V>, [c, d]: Complex<V>) -> Complex<V> {
    [a.mul(c).sub_product(b, d), a.mul(d).add_product(b, c)]
}
