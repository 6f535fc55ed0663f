//! The plans that a prepared τ keeps.

use super::Task;
use super::plan::Verdict;
use crate::kernel::recent::Recent;
use std::sync::Arc;

const MAX_PLANS: usize = 8;
/// The memory of all but the latest plan.
const MAX_BYTES: f64 = 128e6;

/// What planning has found for a task. `None` means that no table can serve it.
pub type Finding = Option<Arc<Verdict>>;

/// No result depends on what it holds.
#[derive(Default)]
pub struct Cache(Recent<Task, Finding, MAX_PLANS>);

impl Cache {
    pub(super) fn get(&self, task: &Task) -> Option<Finding> {
        self.0.find(|known| known.is_same(task))
    }

    pub(super) fn put(&self, task: &Task, finding: &Finding) {
        let mut bytes = 0.0;
        self.0.insert(task.clone(), finding.clone(), |known, finding| {
            if known.is_same(task) {
                return false;
            }
            let table = finding.as_ref().filter(|verdict| verdict.plan.is_some());
            bytes += table.map_or(0.0, |verdict| verdict.costs.bytes(verdict.entries, 0));
            bytes <= MAX_BYTES
        });
    }
}
