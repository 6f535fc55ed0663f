//! Passes of radix 4. The error bound in `Plan::relative_error` counts their roundings.

use super::complex::{Cell, Complex};
use super::twiddles::Twiddles;
use crate::kernel::arch::Lanes;

/// The twiddle s of a node, its square and its cube.
pub type Powers<V> = [Complex<V>; 3];

#[inline(always)]
pub fn splat_powers<V: Lanes>(table: &[Twiddles], node: usize) -> Powers<V> {
    let ([first, second, third], lane) = (&table[node / 4], node % 4);
    [first.splat(lane), second.splat(lane), third.splat(lane)]
}

/// The values of a cubic at s, −s, is and −is.
#[inline(always)]
pub fn split<V: Lanes>([a, b, c, d]: [Complex<V>; 4], powers: Powers<V>) -> [Complex<V>; 4] {
    let (b, c, d) = (b.mul(powers[0]), c.mul(powers[1]), d.mul(powers[2]));
    let (even, odd) = (a.add(c), b.add(d));
    let (third, fourth) = a.sub(c).add_and_sub_turned(b.sub(d));
    [even.add(odd), even.sub(odd), third, fourth]
}

/// Four times the inverse of [`split`].
#[inline(always)]
fn join<V: Lanes>([a, b, c, d]: [Complex<V>; 4], powers: Powers<V>) -> [Complex<V>; 4] {
    let (real, imaginary) = (a.add(b), c.add(d));
    let (cubic, linear) = a.sub(b).add_and_sub_turned(c.sub(d));
    let quadratic = real.sub(imaginary).mul_conjugate(powers[1]);
    [real.add(imaginary), linear.mul_conjugate(powers[0]), quadratic, cubic.mul_conjugate(powers[2])]
}

/// The cells at one offset in each quarter.
#[inline(always)]
pub fn quarters<T>(cells: &mut [T]) -> impl Iterator<Item = [&mut T; 4]> {
    let quarter = cells.len() / 4;
    let (low, high) = cells.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    a.iter_mut().zip(b).zip(c).zip(d).map(|(((a, b), c), d)| [a, b, c, d])
}

#[inline(always)]
pub fn store_all<V: Lanes>([a, b, c, d]: [&mut Cell; 4], values: [Complex<V>; 4]) {
    a.store(values[0]);
    b.store(values[1]);
    c.store(values[2]);
    d.store(values[3]);
}

#[inline(always)]
pub fn split_block<V: Lanes>(cells: &mut [Cell], powers: Powers<V>) {
    for [a, b, c, d] in quarters(cells) {
        let values = split([a.load(), b.load(), c.load(), d.load()], powers);
        store_all([a, b, c, d], values);
    }
}

#[inline(always)]
pub fn join_block<V: Lanes>(cells: &mut [Cell], powers: Powers<V>) {
    for [a, b, c, d] in quarters(cells) {
        let values = join([a.load(), b.load(), c.load(), d.load()], powers);
        store_all([a, b, c, d], values);
    }
}

#[inline(always)]
pub fn split_into_lanes<V: Lanes>(lanes: &mut [Cell], cells: &mut [Cell], powers: Powers<V>) {
    for ([a, b, c, d], target) in quarters(cells).zip(lanes.as_chunks_mut().0) {
        store_all(
            target.each_mut(),
            Complex::transpose(split([a.load(), b.load(), c.load(), d.load()], powers)),
        );
    }
}

#[inline(always)]
pub fn join_from_lanes<V: Lanes>(cells: &mut [Cell], lanes: &[Cell], powers: Powers<V>) {
    for (target, [a, b, c, d]) in quarters(cells).zip(lanes.as_chunks().0) {
        store_all(target, join(Complex::transpose([a.load(), b.load(), c.load(), d.load()]), powers));
    }
}
