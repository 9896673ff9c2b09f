//! Locks that outlast a panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A request that panicked has rolled its transaction back, so what it held is sound.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
