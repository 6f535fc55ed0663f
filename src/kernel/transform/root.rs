//! The first step down the tree, taken while the limbs are cut into balanced digits, and the last step up.

use super::butterflies::{join_block, quarters, splat_powers, split, store_all};
use super::complex::{Cell, Complex};
use super::plan::{Plan, digit_count};
use super::twiddles::Twiddles;
use crate::kernel::arch::{Job, Lanes};
use crate::kernel::limbs::Limb;

/// The root is split in two or in four, so that an even number of levels remains.
fn root_is_split_in_two(plan: Plan) -> bool {
    plan.levels % 2 == 1
}

/// Writes an operand modulo each child of the root, and returns the sum of the squares of its digits.
pub struct SplitRoot<'a> {
    pub cells: &'a mut [Cell],
    /// A real operand is given twice.
    pub parts: [&'a [Limb]; 2],
    pub complex: bool,
    pub plan: Plan,
    pub table: &'a [Twiddles],
}

/// The digits of an operand, and the sum of the squares of those that were read.
struct Digits<'a, V: Lanes> {
    cutter: V::Cutter,
    parts: [&'a [Limb]; 2],
    /// The imaginary parts start this many groups of eight digits into the second part.
    im_start: usize,
    /// The groups that fit the transform, and those of a complex operand that lie past them.
    groups: usize,
    wrapped: usize,
    squares: [V; 2],
}

impl<V: Lanes> Digits<'_, V> {
    #[inline(always)]
    fn cut(&self, group: usize) -> [[V; 2]; 2] {
        [
            V::cut(&self.cutter, self.parts[0], group),
            V::cut(&self.cutter, self.parts[1], self.im_start + group),
        ]
    }

    /// Two cells of digits.
    #[inline(always)]
    fn group(&mut self, group: usize) -> [Complex<V>; 2] {
        self.counted(self.cut(group))
    }

    /// Likewise in the first quarter. Modulo X^L − i, the digits from L on join those there, times i.
    #[inline(always)]
    fn low_group(&mut self, group: usize) -> [Complex<V>; 2] {
        let [mut re, mut im] = self.cut(group);
        if group < self.wrapped {
            let [a, b] = self.cut(self.groups + group);
            (re, im) = ([re[0].sub(b[0]), re[1].sub(b[1])], [im[0].add(a[0]), im[1].add(a[1])]);
        }
        self.counted([re, im])
    }

    #[inline(always)]
    fn counted(&mut self, [re, im]: [[V; 2]; 2]) -> [Complex<V>; 2] {
        for half in 0..2 {
            let square = re[half].mul(re[half]).add_product(im[half], im[half]);
            self.squares[half] = self.squares[half].add(square);
        }
        [Complex { re: re[0], im: im[0] }, Complex { re: re[1], im: im[1] }]
    }
}

impl Job for SplitRoot<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> f64 {
        let Self { cells, parts, complex, plan, table } = self;
        let (groups, powers) = (cells.as_chunks_mut::<2>().0, splat_powers::<V>(table, 1));
        let (half, quarter) = (groups.len() / 2, groups.len() / 4);
        let filled = digit_count(parts[0].len(), plan.bits).div_ceil(8);
        let wrapped = if complex { filled.saturating_sub(groups.len()) } else { 0 };
        // Usually few digits or none reach the upper half.
        let upper = filled.saturating_sub(half);
        assert!(wrapped <= quarter);
        // Modulo X^L − i, the digits of a real operand from L on become imaginary parts.
        let im_start = if complex { 0 } else { groups.len() };
        let mut digits = Digits {
            cutter: V::cutter(plan.bits),
            parts,
            im_start,
            groups: groups.len(),
            wrapped,
            squares: [V::splat(0.0); 2],
        };
        if root_is_split_in_two(plan) {
            let (low, high) = groups.split_at_mut(half);
            for (group, (low, high)) in low.iter_mut().zip(high).enumerate() {
                let a = digits.low_group(group);
                let (mut sums, mut differences) = (a, a);
                if group < upper {
                    let b = digits.group(half + group);
                    for j in 0..2 {
                        let b = b[j].mul(powers[1]);
                        (sums[j], differences[j]) = (a[j].add(b), a[j].sub(b));
                    }
                }
                for j in 0..2 {
                    low[j].store(sums[j]);
                    high[j].store(differences[j]);
                }
            }
        } else {
            for (group, [first, second, third, fourth]) in quarters(groups).enumerate().take(upper) {
                let (a, b) = (digits.low_group(group), digits.group(quarter + group));
                let (c, d) = (digits.group(half + group), digits.group(half + quarter + group));
                for j in 0..2 {
                    let targets = [&mut first[j], &mut second[j], &mut third[j], &mut fourth[j]];
                    store_all(targets, split([a[j], b[j], c[j], d[j]], powers));
                }
            }
            for (group, [first, second, third, fourth]) in quarters(groups).enumerate().skip(upper) {
                let (a, b) = (digits.group(group), digits.group(quarter + group));
                for j in 0..2 {
                    let (a, b) = (a[j], b[j].mul(powers[0]));
                    let turned = a.add_and_sub_turned(b);
                    let targets = [&mut first[j], &mut second[j], &mut third[j], &mut fourth[j]];
                    store_all(targets, [a.add(b), a.sub(b), turned.0, turned.1]);
                }
            }
        }
        let [a, b, c, d] = digits.squares[0].add(digits.squares[1]).to_array();
        (a + b) + (c + d)
    }
}

/// The last step up, which leaves 2^levels times the product.
pub struct JoinRoot<'a> {
    pub cells: &'a mut [Cell],
    pub plan: Plan,
    pub table: &'a [Twiddles],
}

impl Job for JoinRoot<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (cells, powers) = (self.cells, splat_powers::<V>(self.table, 1));
        if !root_is_split_in_two(self.plan) {
            return join_block(cells, powers);
        }
        let (low, high) = cells.split_at_mut(cells.len() / 2);
        for (low, high) in low.iter_mut().zip(high) {
            let (a, b) = (low.load::<V>(), high.load());
            low.store(a.add(b));
            high.store(a.sub(b).mul_conjugate(powers[1]));
        }
    }
}
