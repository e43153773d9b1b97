//! A thread that ends a run which has passed a limit and does not come to a safe point.

use std::thread;
use std::time::{Duration, Instant};

use super::SystemHost;
use crate::delta::host::working_room;
use crate::link::Limit;

/// How long after the deadline a run has to stop by itself, and then to write its output.
const GRACE: Duration = Duration::from_millis(250);

/// How often the watchdog looks.
const INTERVAL: Duration = Duration::from_millis(10);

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
        let descriptors = self.descriptors.clone();
        thread::spawn(move || {
            let limit = wait_for_excess(deadline, ceiling);
            // A reader that has stalled must not hold up the end.
            let (done, is_done) = std::sync::mpsc::channel();
            thread::spawn(move || {
                descriptors.drain_all();
                done.send(())
            });
            is_done.recv_timeout(GRACE).ok();
            give_up(limit);
        });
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
