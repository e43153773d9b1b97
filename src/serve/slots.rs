//! The jobs that are running. There are only a few at once, and at most one for each *owner*, which
//! is a pane of one open page.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

pub const MAX_JOBS: usize = 4;

#[derive(Default)]
pub struct Slots {
    state: Mutex<State>,
    freed: Condvar,
}

#[derive(Default)]
struct State {
    /// For each owner, the flag that tells its job to stop.
    jobs: BTreeMap<String, Arc<AtomicBool>>,
    is_closed: bool,
}

/// The right to run one job, until this is dropped.
pub struct Slot<'a> {
    slots: &'a Slots,
    owner: String,
    stop: Arc<AtomicBool>,
}

impl Slots {
    /// A slot, if one is free. The owner's earlier job is stopped first.
    pub fn take(&self, owner: String) -> Option<Slot<'_>> {
        let mut state = self.stop_all(|other| other == owner);
        if state.is_closed || state.jobs.len() >= MAX_JOBS {
            return None;
        }
        let stop = Arc::new(AtomicBool::new(false));
        state.jobs.insert(owner.clone(), stop.clone());
        Some(Slot { slots: self, owner, stop })
    }

    /// Tells an owner's job to stop, and says whether there is one.
    pub fn stop(&self, owner: &str) -> bool {
        self.lock().jobs.get(owner).inspect(|stop| stop.store(true, Ordering::Relaxed)).is_some()
    }

    /// Stops every job, and lets no other start.
    pub fn close(&self) {
        self.stop_all(|_| true).is_closed = true;
    }

    /// Stops the jobs of some owners, and waits until they have ended.
    fn stop_all(&self, is_chosen: impl Fn(&str) -> bool) -> MutexGuard<'_, State> {
        let any_runs = |state: &mut State| {
            let chosen = state.jobs.iter().filter(|(owner, _)| is_chosen(owner));
            chosen.clone().for_each(|(_, stop)| stop.store(true, Ordering::Relaxed));
            chosen.count() > 0
        };
        self.freed.wait_while(self.lock(), any_runs).unwrap_or_else(PoisonError::into_inner)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Slot<'_> {
    pub fn stop(&self) -> &AtomicBool {
        &self.stop
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.slots.lock().jobs.remove(&self.owner);
        self.slots.freed.notify_all();
    }
}
