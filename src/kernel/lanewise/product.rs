//! Truncated products, lane by lane.
//!
//! For a sum h near 1.5·2^100 and digits x and y, let h′ = fma(x, y, h). Then h − h′ and l = fma(x, y, h − h′) are
//! exact, and xy = (h′ − h) + l with |l| ≤ 2^47. A column has at most 27 products of 2^94, and two with a top digit
//! that come to 4.9·2^94. So h stays in its binade, and the l add up exactly.

use super::{Digit, MAGIC, MAX_DIGITS, ONE, excess, leading};
use crate::kernel::arch::{Job, Lanes, Path};

/// Writes the leading digits of x·y, unsettled and under 2^53, and returns a bound on the error in ulps. The operands
/// are settled and no shorter than `out`, and |x| + |y| ≤ 2.45 in each lane. It is slow without a vector unit.
///
/// The first column left out has `len` − 1 products of a quarter ulp. Cutting the operands costs 1.23, and rounding the
/// last column 1/2.
#[inline]
pub fn multiply(path: Path, out: &mut [Digit], x: &[Digit], y: &[Digit]) -> f64 {
    let len = out.len();
    assert!((1..=MAX_DIGITS).contains(&len));
    path.run(Product { out, x: leading(x, len), y: leading(y, len) });
    0.25 * len as f64 + 1.5
}

struct Product<'a> {
    out: &'a mut [Digit],
    x: &'a [Digit],
    y: &'a [Digit],
}

/// The high and the low halves of the products in one column.
#[derive(Clone, Copy)]
struct Column<V> {
    high: V,
    low: V,
}

impl<V: Lanes> Column<V> {
    #[inline(always)]
    fn new(x: V, y: &Digit) -> Self {
        let (y, magic) = (V::load(&y.0), V::splat(MAGIC));
        let high = magic.add_fused_product(x, y);
        Self { high, low: magic.sub(high).add_fused_product(x, y) }
    }

    #[inline(always)]
    fn add(&mut self, x: V, y: &Digit) {
        let y = V::load(&y.0);
        let high = self.high.add_fused_product(x, y);
        (self.high, self.low) = (high, self.low.add(self.high.sub(high).add_fused_product(x, y)));
    }

    /// The digit of this column, given the low halves of the one above.
    #[inline(always)]
    fn digit(self, above: V) -> Digit {
        Digit(above.add_product(self.high.sub(V::splat(MAGIC)), V::splat(1.0 / ONE)).to_array())
    }
}

impl Job for Product<'_> {
    type Output = ();

    /// Column t has the pairs x[p]·y[q] with p + q = len − 1 + t. The columns are summed from the top down.
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { out, x, y } = self;
        let (len, mut above) = (out.len(), V::splat(0.0));
        let (blocks, rest) = out.as_chunks_mut::<4>();
        for (count, digit) in (1..).zip(rest.iter_mut().rev()) {
            let (x, y) = (leading(x, count), leading(y, count));
            let mut column = Column::new(V::load(&x[0].0), &y[count - 1]);
            for (x, y) in x.iter().zip(y.iter().rev()).skip(1) {
                column.add(V::load(&x.0), y);
            }
            (*digit, above) = (column.digit(above), column.low);
        }
        for (block, digits) in blocks.iter_mut().enumerate().rev() {
            let (x, y) = (&x[4 * block..], &y[4 * block..]);
            let (Some(([a, b, c, d], x)), Some([p, q, r, s])) = (x.split_first_chunk(), y.last_chunk())
            else {
                unreachable!("the operands have {len} digits")
            };
            let (a, b, c, d) = (V::load(&a.0), V::load(&b.0), V::load(&c.0), V::load(&d.0));
            let [mut first, mut second, mut third, mut fourth] =
                [Column::new(a, s), Column::new(b, s), Column::new(c, s), Column::new(d, s)];
            first.add(b, r);
            second.add(c, r);
            third.add(d, r);
            first.add(c, q);
            second.add(d, q);
            first.add(d, p);
            for (x, y) in x.iter().zip(y[..y.len() - 1].windows(4).rev()) {
                let x = V::load(&x.0);
                first.add(x, &y[0]);
                second.add(x, &y[1]);
                third.add(x, &y[2]);
                fourth.add(x, &y[3]);
            }
            *digits = [
                first.digit(second.low),
                second.digit(third.low),
                third.digit(fourth.low),
                fourth.digit(above),
            ];
            above = first.low;
        }
        out[0].0 = V::load(&out[0].0).add_product(excess(above), V::splat(1.0 / ONE)).to_array();
    }
}
