//! The deadline of a run, and the thread that rings the store's alarm when it comes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::store::Alarm;

pub(super) struct Timer {
    timeout: Option<Duration>,
    pub deadline: Option<Instant>,
    bell: Arc<AtomicBool>,
    /// The thread, which ends early when the sender is dropped.
    ringer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Timer {
    /// A timer that starts now. With no timeout it does nothing.
    pub fn start(timeout: Option<Duration>) -> Timer {
        let mut timer = Timer { timeout, deadline: None, bell: Arc::default(), ringer: None };
        timer.restart();
        timer
    }

    pub fn alarm(&self) -> Alarm {
        self.timeout.map_or_else(Alarm::default, |_| Alarm::on(self.bell.clone()))
    }

    /// Gives the whole timeout again, from now.
    pub fn restart(&mut self) {
        let Some(timeout) = self.timeout else { return };
        self.cancel();
        self.bell.store(false, Ordering::Relaxed);
        self.deadline = Instant::now().checked_add(timeout);
        let (bell, (keeper, kept)) = (self.bell.clone(), mpsc::channel());
        let ring = move || {
            if kept.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                bell.store(true, Ordering::Relaxed);
            }
        };
        // If the system has no thread to spare, the deadline still holds between steps.
        let thread = super::threads::deaf(|| thread::Builder::new().spawn(ring));
        self.ringer = thread.ok().map(|thread| (keeper, thread));
    }

    fn cancel(&mut self) {
        if let Some((keeper, thread)) = self.ringer.take() {
            drop(keeper);
            thread.join().ok();
        }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.cancel();
    }
}
