//! Results that several experiments need, computed once in a process.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A table of pure results, for a `static`.
pub(crate) struct Memo<K, V>(Mutex<BTreeMap<K, V>>);

impl<K: Ord, V: Clone> Memo<K, V> {
    pub(crate) const fn new() -> Memo<K, V> {
        Memo(Mutex::new(BTreeMap::new()))
    }

    pub(crate) fn known(&self) -> MutexGuard<'_, BTreeMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The lock is not held during `compute`, which may run other tasks of its pool meanwhile.
    pub(crate) fn get_or<E>(&self, key: K, compute: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        if let Some(value) = self.known().get(&key) {
            return Ok(value.clone());
        }
        let value = compute()?;
        self.known().insert(key, value.clone());
        Ok(value)
    }
}
