//! The descent when no value on the way is close to 0.
//!
//! The constants come down by square roots. The values at w = 2z come down by divisions, with w held fixed:
//! θ_{a,0}(w, τ)·θ_{a,0}(0, τ) is a sum of products of values at (w, 2τ). So they need no signs, and may vanish.

use super::guides::Guides;
use super::step::Column;
use super::{Descent, at_level, is_constants, scaled_vector};
use crate::ball::{Ball, hadamard};
use crate::series::{Point, Request, transposed};
use crate::siegel::Selection;
use std::sync::OnceLock;

/// `None` if the roots would lose more than `tolerated` bits.
pub fn evaluate(point: &Point, request: &Request, levels: u32, tolerated: u64) -> Option<Vec<Ball>> {
    let (genus, selection, only_constants) = (point.genus(), request.selection, is_constants(point, request));
    let (origin, mut guides) = (vec![Ball::ZERO; genus], Guides::new(point.tau, levels));
    let last_guides = match request.squares {
        true => Vec::new(),
        false => guides.at(point.z, 0, selection, only_constants)?,
    };
    let column_guides = guides.columns(&origin, levels).filter(|_| guides.lost_bits <= tolerated)?;

    let (descent, w) = (Descent::new(point, request, levels, guides.lost_bits), scaled_vector(point.z, 1));
    let (step, (nomes, [no_phases, phases])) = (&descent.step, descent.exponentials(point, [&origin, &w]));
    // Each holds its column at the current level, then the one from the level above if there is one.
    let mut constants: (Column, Option<Column>) = (descent.top(&origin, (&nomes, &no_phases), None)?, None);
    let mut values =
        if only_constants { None } else { Some((descent.top(&w, (&nomes, &phases), Some(1))?, None)) };

    for level in (1..levels).rev() {
        at_level(level, levels, || {
            let inverses = vec![OnceLock::new(); if only_constants { 0 } else { 1 << genus }];
            let next = step.constants(
                &constants.0,
                constants.1.as_ref(),
                &column_guides[level as usize - 1],
                &inverses,
            );
            move_down(&mut constants, next);
            if let Some(values) = &mut values {
                let quotients = step.quotients([&values.0; 2], Selection::Column, &constants.0, &inverses);
                move_down(values, step.column(quotients));
            }
        });
    }

    let (values, above) = values.as_ref().unwrap_or(&constants);
    Some(at_level(0, levels, || match above {
        _ if request.squares => step.combine([values, &constants.0], (selection, 0), |_, squares| squares),
        Some(above) if selection == Selection::All => {
            // θ_{0,b}(z, τ) = Σ_α (−1)^(α·b) θ_{α,0}(2z, 4τ).
            let mut first_class = above.clone();
            first_class.chunks_mut(1 << genus).for_each(|plane| hadamard(plane, step.precision));
            let mut all = transposed(first_class, request.monomials.count());
            all.extend(step.roots([values, &constants.0], (selection, 1), &last_guides));
            all
        }
        _ => step.roots([values, &constants.0], (selection, 0), &last_guides),
    }))
}

fn move_down(columns: &mut (Column, Option<Column>), next: Column) {
    columns.1 = Some(std::mem::replace(&mut columns.0, next));
}
