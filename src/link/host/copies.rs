//! Going on from one state many times, each time in a copy of the process.

use std::io::{self, PipeReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::io::Errno;
use rustix::process::{self, Pid, Signal};

use super::SystemHost;
use super::raw::processes;
use super::stream::Stream;
use super::timer::Timer;

/// How long the first process waits before it asks again whether to.
const INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };

/// What came of work in a copy.
pub enum Copied {
    Done(Vec<u8>),
    /// It was stopped, since nobody was waiting any more.
    Abandoned,
    /// It ended without a result, and with this status as `wait` gives it.
    Died(i32),
}

impl SystemHost {
    /// Whether all that the program has changed is inside the process, so that a copy has its own.
    pub(crate) fn is_self_contained(&self) -> bool {
        let is_in_memory = |number| {
            self.descriptors.get(number).is_ok_and(|stream| !matches!(*stream, Stream::Opened(_)))
        };
        self.settings.isolated && self.descriptors.numbers().into_iter().all(is_in_memory)
    }

    /// Ends the limit on time, and so the thread that keeps it.
    pub(crate) fn lift_timeout(&mut self) {
        self.timer = Timer::start(None);
    }
}

/// Does some work in a copy of the process, which must have no other thread. The copy is killed,
/// with the processes that it has started, if `keeps_waiting` ever gives false.
pub fn in_a_copy(
    work: impl FnOnce() -> Vec<u8>,
    mut keeps_waiting: impl FnMut() -> bool,
) -> io::Result<Copied> {
    let (mut reader, mut writer) = io::pipe()?;
    let Some(copy) = Pid::from_raw(processes::fork()?) else {
        // In a group of its own, it does not hear Ctrl-C.
        process::setpgid(None, None).ok();
        #[cfg(target_os = "linux")]
        process::set_parent_process_death_signal(Some(Signal::KILL)).ok();
        let sent = catch_unwind(AssertUnwindSafe(work)).map(|result| writer.write_all(&result));
        processes::exit(if matches!(sent, Ok(Ok(()))) { 0 } else { 101 })
    };
    drop(writer);
    process::setpgid(Some(copy), Some(copy)).ok();
    let result = read_all(&mut reader, &mut keeps_waiting);
    if !matches!(result, Ok(Some(_))) {
        process::kill_process_group(copy, Signal::KILL).ok();
    }
    let (_, status, _) = rustix::io::retry_on_intr(|| processes::wait(copy.as_raw_pid(), 0))?;
    Ok(match result? {
        None => Copied::Abandoned,
        Some(bytes) if status == 0 && !bytes.is_empty() => Copied::Done(bytes),
        Some(_) => Copied::Died(status),
    })
}

fn read_all(
    reader: &mut PipeReader,
    keeps_waiting: &mut dyn FnMut() -> bool,
) -> io::Result<Option<Vec<u8>>> {
    while keeps_waiting() {
        match rustix::event::poll(&mut [PollFd::new(reader, PollFlags::IN)], Some(&INTERVAL)) {
            Ok(0) | Err(Errno::INTR) => continue,
            result => result?,
        };
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
        return Ok(Some(bytes));
    }
    Ok(None)
}
