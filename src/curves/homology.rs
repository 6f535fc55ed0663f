//! A symplectic basis of the homology, from the cycles of the edges.

use super::branch_points::{Factored, too_wide};
use super::characteristics::Marking;
use super::tree::{self, Edge};
use crate::error::{Error, Result};

pub struct Homology {
    pub edges: Vec<Edge>,
    /// α₁ to α_g and then β₁ to β_g, with α_j·β_j = 1, as combinations of the edges' cycles.
    pub basis: Vec<Vec<i64>>,
}

impl Homology {
    /// One basis for all the curves whose roots lie in the discs.
    pub fn new(curve: &Factored) -> Result<Self> {
        let edges = tree::edges(curve).ok_or_else(too_wide)?;
        let mut form = vec![vec![0; edges.len()]; edges.len()];
        for (j, k) in (0..edges.len()).flat_map(|j| (0..j).map(move |k| (j, k))) {
            form[j][k] = edges[j].intersection(&edges[k]).ok_or_else(too_wide)?;
            form[k][j] = -form[j][k];
        }
        let basis = symplectic_basis(form)
            .ok_or_else(|| Error::Internal("the intersection form of the cycles is not unimodular".into()))?;
        Ok(Self { edges, basis })
    }

    pub fn marking(&self) -> Marking {
        let ends = |cycle: &Vec<i64>| {
            let odd = cycle.iter().zip(&self.edges).filter(|(n, _)| *n % 2 != 0);
            odd.fold(0, |set, (_, edge)| set ^ 1 << edge.ends[0] ^ 1 << edge.ends[1])
        };
        Marking::new(self.basis.iter().map(ends).collect())
    }
}

/// Splits off one hyperbolic plane after another. The principal Pfaffians of a tree's form are 0 or ±1, and every number
/// on the way is a quotient of two of them, so there is always a pivot 1.
fn symplectic_basis(mut form: Vec<Vec<i64>>) -> Option<Vec<Vec<i64>>> {
    let size = form.len();
    let mut cycles: Vec<Vec<i64>> = (0..size).map(|j| (0..size).map(|k| (j == k).into()).collect()).collect();
    let (mut left, mut pairs) = (Vec::from_iter(0..size), Vec::new());
    while let Some(&a) = left.first() {
        let b = *left.iter().find(|&&b| form[a][b].abs() == 1)?;
        let (a, b) = if form[a][b] == 1 { (a, b) } else { (b, a) };
        left.retain(|&j| j != a && j != b);
        let (row_a, row_b) = (form[a].clone(), form[b].clone());
        for &j in &left {
            // c + (β·c)α − (α·c)β meets neither α nor β.
            for k in 0..size {
                cycles[j][k] += row_b[j] * cycles[a][k] - row_a[j] * cycles[b][k];
                form[j][k] += row_b[j] * row_a[k] - row_a[j] * row_b[k];
            }
        }
        pairs.push([a, b]);
    }
    Some(
        (0..2).flat_map(|half| pairs.iter().map(move |pair| pair[half])).map(|j| cycles[j].clone()).collect(),
    )
}
