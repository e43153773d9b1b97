//! The end of a run that has passed a limit, and a thread that brings it about if the run does not
//! come to a safe point.

use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::{SystemHost, raw, threads};
use crate::delta::host::working_room;
use crate::link::Limit;

/// How long after the deadline a run has to stop by itself, and then to write its output.
const GRACE: Duration = Duration::from_millis(250);

/// How often the watchdog looks.
const INTERVAL: Duration = Duration::from_millis(10);

/// Where standard error led at first, so that the user is told of a limit even if the program has
/// redirected it, as pytest does.
#[derive(Clone, Default)]
pub(super) struct FirstErrors(Arc<OnceLock<Option<OwnedFd>>>);

impl FirstErrors {
    /// Its number is well above those that a program is likely to choose.
    fn keep(&self) {
        self.0.get_or_init(|| rustix::io::fcntl_dupfd_cloexec(rustix::stdio::stderr(), 200).ok());
    }

    fn restore(&self) {
        if let Some(Some(kept)) = self.0.get() {
            raw::descriptors::duplicate_to(kept.as_raw_fd(), libc::STDERR_FILENO).ok();
        }
    }
}

/// The memory that the process occupies, where the system tells.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(size.strip_suffix("kB")?.trim().parse::<usize>().ok()? << 10)
}

impl SystemHost {
    /// If the process goes well past the limit on time or memory, as it can inside one primitive,
    /// another thread writes out the program's buffers and calls `give_up`, which should end the
    /// process. This suits a process that does nothing but this run.
    pub fn watch_limits(&self, give_up: impl FnOnce(Limit) + Send + 'static) {
        let deadline = self.timer.deadline.and_then(|deadline| deadline.checked_add(GRACE));
        let ceiling = (self.settings.max_memory)
            .and_then(|limit| Some(resident_bytes()?.saturating_add(working_room(limit))));
        if deadline.is_none() && ceiling.is_none() {
            return;
        }
        let (descriptors, family) = (self.descriptors.clone(), self.family.clone());
        let (errors, is_over) = (self.first_errors.clone(), self.is_over.clone());
        let watch = move || {
            let limit = wait_for_excess(deadline, ceiling);
            family.end();
            if is_over.load(Ordering::Relaxed) {
                return;
            }
            // A reader that has stalled must not hold up the end.
            let (done, is_done) = std::sync::mpsc::channel();
            thread::spawn(move || {
                descriptors.drain_all();
                done.send(())
            });
            is_done.recv_timeout(GRACE).ok();
            errors.restore();
            give_up(limit);
        };
        threads::deaf(|| thread::spawn(watch));
    }

    /// Says that the run is over, so that the process may take its time with what it does next.
    pub fn stop_watching(&self) {
        self.is_over.store(true, Ordering::Relaxed);
    }

    /// Does what is due when a limit has stopped the program: ends the processes that it started,
    /// and writes out its buffers.
    pub fn end_at_limit(&mut self) {
        self.family.end();
        self.flush();
        self.first_errors.restore();
    }

    /// Called before the program closes a descriptor, or makes it lead elsewhere.
    pub(super) fn before_replacing(&self, number: i32) {
        if number == libc::STDERR_FILENO && self.owns_process() && self.has_limit() {
            self.first_errors.keep();
        }
    }
}

fn wait_for_excess(deadline: Option<Instant>, ceiling: Option<usize>) -> Limit {
    loop {
        thread::sleep(INTERVAL);
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Limit::Time;
        }
        if ceiling.is_some_and(|ceiling| resident_bytes() > Some(ceiling)) {
            return Limit::Memory;
        }
    }
}
