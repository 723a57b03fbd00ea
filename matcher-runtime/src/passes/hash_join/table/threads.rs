//! In a parallel search, each thread has a copy of one common table. So an index is built once.

use alloc::sync::Arc;
use core::time::Duration;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::Table;

/// A thread waits so long for another to build. No lock is held meanwhile, since a key may run a
/// user's code, which may itself wait for this thread.
const LONGEST_WAIT: Duration = Duration::from_millis(200);

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<K> Table<K> {
    /// From now on, this table and its clones go by a common one.
    pub(in crate::passes) fn share(&mut self) {
        if self.common.is_none() {
            self.common = Some(Arc::new(Mutex::new(self.clone())));
        }
    }

    /// Gets the indexes that other threads have built.
    pub(in crate::passes) fn catch_up(&mut self) {
        self.change(|_| ());
    }

    pub(super) fn wait_for_other_thread(&self) {
        let Some(common) = &self.common else { return };
        let start = Instant::now();
        while lock(common).is_building && start.elapsed() < LONGEST_WAIT {
            std::thread::yield_now();
        }
    }
}
