//! The terms of one parity along axis 0, by Clenshaw's recurrence. Below, q = exp(πi·τ₀₀).

use super::cursor::Cursor;
use super::exponentials::Nomes;
use super::precisions::Precisions;
use super::survey::Line;
use super::walk::Position;
use crate::ball::{Ball, Bits};

/// The last two values of b ← c + v·b − b′, the later one first, where b′ came before b. Each step brings its c and its precision.
#[inline]
pub fn recurrence<'a>(v: &Ball, mut steps: impl Iterator<Item = (&'a Ball, Bits)>) -> [Ball; 2] {
    let Some((first, mut last_precision)) = steps.next() else { return [Ball::ZERO; 2] };
    let (mut values, mut product, mut later) = ([first.clone(), Ball::ZERO], Ball::ZERO, 0);
    for (coefficient, precision) in steps {
        product.set_product(Some(&values[later]), Some(v), last_precision);
        later = 1 - later;
        product.sub_assign(&values[later], last_precision);
        values[later].set_sum(Some(coefficient), &product, false, precision);
        last_precision = precision;
    }
    values.swap(0, later);
    values
}

/// The points of one parity on a line.
#[derive(Clone, Copy)]
pub struct Class {
    /// The step from the cursor to the central point, unless the cursor is there.
    down: Option<bool>,
    centre: i64,
    /// The points on each side of that.
    count: usize,
}

impl Class {
    #[inline]
    pub fn new(line: &Line, cursor: &Cursor, (first, last): (i64, i64)) -> Self {
        let start = cursor.at(0);
        let down = ((first ^ start) & 1 == 1).then_some(line.centre < start as f64);
        let centre = start + down.map_or(0, |down| if down { -1 } else { 1 });
        Self { down, centre, count: (last - centre).max(centre - first) as usize / 2 }
    }
}

pub struct Clenshaw<'a> {
    nomes: &'a Nomes,
    pivot: f64,
    precisions: Precisions,
    /// q^(k²) for k = 1, 2, …, as far as needed so far.
    squares: Vec<Ball>,
    /// q^(2k − 1) for the last of those, and q².
    ladder: [Ball; 2],
}

impl<'a> Clenshaw<'a> {
    pub fn new(nomes: &'a Nomes, pivot: f64, precisions: Precisions) -> Self {
        Self { nomes, pivot, precisions, squares: Vec::new(), ladder: Default::default() }
    }

    /// Finds all that [`Self::sum`] needs for a class.
    ///
    /// A row's centre is within 1 of its central term, so its k-th term is 4·pivot·(k² − k) bits smaller.
    #[inline]
    pub fn prepare(&mut self, class: Class) {
        for k in self.squares.len() + 1..=class.count {
            let Precisions { target, guard } = self.precisions;
            let precision = target.less((4.0 * self.pivot * (k * k - k) as f64) as i64) + guard;
            let [odd_power, nome_squared] = &mut self.ladder;
            let Some(previous) = self.squares.last() else {
                *odd_power = self.nomes.half(0, 0, false).square(precision);
                self.squares.push(odd_power.clone());
                self.nomes.half(0, 0, true);
                continue;
            };
            if k == 2 {
                *nome_squared = odd_power.square(precision);
            }
            odd_power.mul_assign(nome_squared, precision);
            self.squares.push(previous.mul(odd_power, precision));
        }
    }

    /// The terms of one parity. About its central term t they are t·q^(k²)·x^k, so those at ±k add up to
    /// t·q^(k²)·v_k with v_k = x^k + x^−k. Clenshaw's recurrence sums these at half a product for each term.
    ///
    /// Each partial sum goes to `emit`, with a value of m that has its residue modulo 4.
    #[inline]
    pub fn sum(&self, line: &Line, cursor: &Cursor, class: Class, mut emit: impl FnMut(i64, &Ball)) {
        let Class { down, centre, count } = class;
        let inwards = if line.centre < centre as f64 { -2 } else { 2 };
        let precisions = self.precisions;
        let precision = |k: usize| precisions.at(line.headroom(centre + inwards * k as i64));

        let moved = down.map(|down| cursor.term.mul(&cursor.ratios[usize::from(down)], precision(0)));
        let term = moved.as_ref().unwrap_or(&cursor.term);
        emit(centre, term);
        if count == 0 {
            return;
        }

        // The two ratios at the centre are q^(1/4)·x^(±1/2).
        let mut v1 = match down {
            None => cursor.ratios[0].add(&cursor.ratios[1], precision(1)),
            Some(down) => {
                let ratio =
                    |j: usize| cursor.ratios[j].mul(self.nomes.half(0, 0, (j == 1) != down), precision(1));
                ratio(0).add(&ratio(1), precision(1))
            }
        };
        let two = Ball::ONE.scaled(1);
        v1.square_assign(precision(1));
        v1.mul_assign(self.nomes.half(0, 0, true), precision(1));
        v1.sub_assign(&two, precision(1));
        let mut v2 = Ball::ZERO;
        if count > 1 {
            v2 = v1.square(precision(2));
            v2.sub_assign(&two, precision(2));
        }

        // With b_k = q^(k²) + v₂·b_(k+2) − b_(k+4), the odd k add up to v₁·(b₁ − b₃), the even to v₂·b₂ − 2·b₄.
        for lowest in 1..=count.min(2) {
            let steps = (lowest..count + 1).step_by(2).rev().map(|k| (&self.squares[k - 1], precision(k)));
            let [near, far] = &mut recurrence(&v2, steps);
            if lowest == 1 {
                near.sub_assign(far, precision(1));
                near.mul_assign(&v1, precision(1));
            } else {
                near.mul_assign(&v2, precision(2));
                far.scale(1);
                near.sub_assign(far, precision(2));
            }
            near.mul_assign(term, precision(lowest));
            emit(centre + 2 * lowest as i64, near);
        }
    }
}
