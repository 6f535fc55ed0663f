//! The results that a handle keeps between calls.

use std::sync::Mutex;

/// Another thread holds the lock only for a moment.
const ATTEMPTS: usize = 1000;

/// At most `N` keys with their values, the latest first. No call waits for the list, so a `fork` cannot leave one stuck.
pub struct Recent<K, V, const N: usize>(Mutex<Vec<(K, V)>>);

impl<K, V, const N: usize> Default for Recent<K, V, N> {
    fn default() -> Self {
        Self(Mutex::new(Vec::new()))
    }
}

impl<K, V: Clone, const N: usize> Recent<K, V, N> {
    /// The value of the wanted key, which then counts as the latest.
    pub fn find(&self, is_wanted: impl Fn(&K) -> bool) -> Option<V> {
        let mut entries = (0..ATTEMPTS).find_map(|_| self.0.try_lock().ok())?;
        let position = entries.iter().position(|(key, _)| is_wanted(key))?;
        entries[..=position].rotate_right(1);
        Some(entries[0].1.clone())
    }

    /// Puts an entry before those older ones that `stays` accepts. It sees the latest first.
    pub fn insert(&self, key: K, value: V, mut stays: impl FnMut(&K, &V) -> bool) {
        let Ok(mut entries) = self.0.try_lock() else { return };
        entries.retain(|(key, value)| stays(key, value));
        entries.truncate(N - 1);
        entries.insert(0, (key, value));
    }

    /// The value of a function at a key. A value serves only its own key, so no result depends on earlier calls.
    pub fn get<T: Into<V>, E>(&self, key: K, compute: impl FnOnce() -> Result<T, E>) -> Result<V, E>
    where
        K: PartialEq,
    {
        if let Some(value) = self.find(|known| *known == key) {
            return Ok(value);
        }
        let value = compute()?.into();
        self.insert(key, value.clone(), |_, _| true);
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_values_stay() {
        let list = Recent::<i32, i32, 6>::default();
        let get = |key: i32, value: i32| list.get(key, || Ok::<_, ()>(value)).unwrap();
        (0..20).for_each(|key| assert_eq!(get(key, key), key));
        // Finding 14 saves it, so 0 displaces 15.
        assert_eq!([19, 14, 0, 14, 15].map(|key| get(key, -1)), [19, 14, -1, 14, -1]);
        list.insert(7, 7, |&key, _| key != 14);
        assert_eq!([7, 14, 19].map(|key| list.find(|&known| known == key)), [Some(7), None, Some(19)]);
    }
}
