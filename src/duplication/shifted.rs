//! The descent that avoids values close to 0.
//!
//! For a generic real vector t, the values at t, 2t, z + t and z + 2t are not small, on any level. They come
//! down by square roots, and the values at 0 and z follow by a division: θ(x)·θ(x + 2t) is a sum of products of
//! values at 2x + 2t and 2t. A real shift leaves the size of every term as it is.

use super::guides::Guides;
use super::{Descent, at_level, is_constants, scaled_vector};
use crate::ball::{Ball, Bits};
use crate::series::{Point, Request};
use crate::siegel::Selection;

/// `None` if this attempt's shift meets a small value.
pub fn evaluate(point: &Point, request: &Request, levels: u32, attempt: u64) -> Option<Vec<Ball>> {
    let (genus, selection, only_constants) = (point.genus(), request.selection, is_constants(point, request));
    let exactly = request.precision + (256 + 4 * u64::from(levels));
    let add =
        |x: &[Ball], y: &[Ball]| -> Vec<_> { x.iter().zip(y).map(|(x, y)| x.add(y, exactly)).collect() };
    let t = generic_vector(genus, attempt);
    // The points that come down by roots. The last two are z + t and z + 2t, also if z = 0.
    let mut points = vec![t.clone(), scaled_vector(&t, 1)];
    if !only_constants {
        points.extend([add(point.z, &points[0]), add(point.z, &points[1])]);
    }
    let mut guides = Guides::new(point.tau, levels);
    let last_guides = guides.at(&points[points.len() - 1], 0, selection, false)?;
    let column_guides = points.iter().map(|x| guides.columns(x, levels)).collect::<Option<Vec<_>>>()?;

    let descent = Descent::new(point, request, levels, guides.lost_bits);
    let (step, origin) = (&descent.step, vec![Ball::ZERO; genus]);
    let (nomes, [no_phases, at_t, at_z]) =
        descent.exponentials(point, [&origin, &scaled_vector(&t, levels), &scaled_vector(point.z, levels)]);
    let product_precision: Bits = step.precision + 64;
    let mut phases = vec![at_t.clone(), at_t.times(&at_t, product_precision)];
    if !only_constants {
        phases.extend([0, 1].map(|j| at_z.times(&phases[j], product_precision)));
    }
    let mut constants = descent.top(&origin, (&nomes, &no_phases), None)?;
    let top = |j: usize| {
        descent.top(&scaled_vector(&points[j], levels), (&nomes, &phases[j]), (j >= 2).then_some(levels))
    };
    let mut columns = (0..points.len()).map(top).collect::<Option<Vec<_>>>()?;

    for level in (1..levels).rev() {
        at_level(level, levels, || {
            let descend = |(column, guides): (_, &Vec<Vec<Ball>>)| {
                step.column(step.roots(
                    [column, &constants],
                    (Selection::Column, 0),
                    &guides[level as usize - 1],
                ))
            };
            let next: Vec<_> = columns.iter().zip(&column_guides).map(descend).collect();
            constants = step.quotients([&columns[0]; 2], Selection::Column, &next[1], &[]);
            columns = next;
        });
    }

    let mut values = at_level(0, levels, || {
        let [.., near, far] = &columns[..] else { unreachable!("there are two columns or four") };
        let divisors = step.roots([far, &constants], (selection, 0), &last_guides);
        step.quotients([near, &columns[0]], selection, &divisors, &[])
    });
    if request.squares {
        values.iter_mut().for_each(|value| value.square_assign(step.precision));
    }
    Some(values)
}

/// A vector in [0, 1)^g with scrambled 64-bit entries, the same on every call.
fn generic_vector(genus: usize, attempt: u64) -> Vec<Ball> {
    let entry = |j: u64| {
        let seed = (64 * attempt + j + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Ball::from_gaussian((seed ^ seed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).into(), 0, -64)
    };
    (0..genus as u64).map(entry).collect()
}
