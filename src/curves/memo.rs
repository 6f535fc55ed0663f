//! What a curve keeps between calls.

use crate::error::Result;
use std::sync::{Arc, Mutex};

const MAX_ENTRIES: usize = 6;

/// The latest values of a function. A value serves only its own key, so no result depends on earlier calls. No call waits
/// for the list, so a `fork` cannot leave one stuck.
pub struct Memo<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::new(Vec::new()))
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if let Ok(mut entries) = self.0.try_lock()
            && let Some(position) = entries.iter().position(|entry| entry.0 == key)
        {
            entries[..=position].rotate_right(1);
            return Ok(entries[0].1.clone());
        }
        let value = Arc::new(compute()?);
        if let Ok(mut entries) = self.0.try_lock() {
            entries.truncate(MAX_ENTRIES - 1);
            entries.insert(0, (key, value.clone()));
        }
        Ok(value)
    }
}
