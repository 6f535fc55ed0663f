//! What is known of a curve at each precision.

use super::branch_points::{Factored, Isolation};
use crate::ball::Symmetric;
use crate::ball::matrix::{Matrix, Solver};
use crate::kernel::recent::Recent;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    Integration,
    /// Carlson's integrals, in genus 1.
    ClosedForm,
    Lifting,
}

/// A working precision in limbs, and the way to the result.
type Key = (usize, Route);
type Memo<K, V> = Recent<K, Arc<V>, 6>;

/// One curve, or all those within some radii, and what is known of it.
pub(super) struct Family {
    pub isolation: Isolation,
    pub factored: Memo<usize, Factored>,
    pub periods: Memo<Key, Matrix>,
    pub tau: Memo<Key, Symmetric>,
    pub normaliser: Memo<Key, Option<Solver>>,
}

impl Family {
    pub fn new(isolation: Isolation) -> Self {
        let (factored, periods, tau, normaliser) = Default::default();
        Self { isolation, factored, periods, tau, normaliser }
    }
}
