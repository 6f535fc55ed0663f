//! In genus 1 the series is one row. With p = exp(πi·τ/4) and w = exp(πi·z), its terms are p^(m²)·w^m.

use crate::ball::{Ball, Bits};
use crate::kernel::double::floor;
use crate::kernel::pairs::{Fixed, Row, Sums, digits_for};
use crate::series::Point;
use crate::siegel::Selection;
use smallvec::SmallVec;

pub fn sum(point: &Point, selection: Selection, precision: Bits) -> Option<Vec<Ball>> {
    let (axis, quarter) = (point.axes[0], point.tau[(0, 0)].clone().scaled(-2));
    // A row loses about one ulp for each bit, and the terms of the other parity may be a pivot smaller.
    let bits = precision.0 + u64::from(precision.0.ilog2()) + 1 + axis.pivot as u64;
    let centre = Some(floor(0.5 - axis.shift)).filter(|centre| centre.abs() <= 8)?;
    let (len, working) = (digits_for(bits + 2)?, precision + 2 * centre.unsigned_abs());

    let [w, inverse] = &point.z[0].exp_pi_i_and_inverse(working);
    let nomes = &mut match centre {
        0 => Ball::pair([&quarter.exp_pi_i(working); 2], len)?,
        _ => Ball::pair(quarter.exp_pi_i_and_inverse(working).each_ref(), len)?,
    };
    let (term, ratios) = (&mut Ball::pair([&Ball::ONE; 2], len)?, &mut Ball::pair([w, inverse], len)?);
    ratios.mul_assign([nomes.half(false); 2], len);
    nomes.square_assign();
    for _ in 0..centre.abs() {
        term.mul_assign([ratios.half(centre < 0); 2], len);
        ratios.mul_assign(nomes.halves(centre < 0), len);
    }
    let (sums, unit) = (&mut Sums::new(4, len), term.exponent() - 2 - bits as i64);
    let errors = sums.add(Row { term, ratios, bend: &Fixed::new(nomes)?, unit }, [0, 1, 2, 3])?;

    // The terms with m = r modulo 4 are those of k = r − centre in the first halves, and k = centre − r in the second.
    let (mut values, mut digits) = (Vec::with_capacity(4), SmallVec::<[_; 8]>::from_elem([0; 2], len));
    for characteristic in selection.iter(1) {
        let (r, sign) = (characteristic.a as i64, 1 - 2 * characteristic.b as i64);
        let [up, down] = [(r - centre) as usize % 4, (centre - r) as usize % 4];
        let (near, far) = (
            sums.digits(up).iter().zip(sums.digits(down)),
            sums.digits(up ^ 2).iter().zip(sums.digits(down ^ 2)),
        );
        for (digit, ((x, y), (u, v))) in digits.iter_mut().zip(near.zip(far)) {
            let [re, im] = [x[0] + y[2] + sign * (u[0] + v[2]), x[1] + y[3] + sign * (u[1] + v[3])];
            *digit = if characteristic.dot() == 1 { [-im, re] } else { [re, im] };
        }
        let ulps = errors[up % 2][0] + errors[up % 2][1];
        values.push(Ball::around_digits(&digits, ulps, unit, precision));
    }
    Some(values)
}
