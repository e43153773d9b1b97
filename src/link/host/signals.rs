//! Signals, and the timer that sends one. They wait here until the engine polls.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::io::Errno;
use rustix::process::{Pid, Signal};

use super::arguments::{done, int, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::Halt;
use crate::delta::host::{Datum, Failure};

calls![
    Free "next-signal" next_signal,
    Free "catch-signal" catch_signal,
    Free "raise-signal" raise_signal,
    Free "timer" timer,
    Free "set-timer" set_timer,
    Free "die-of-signal" die_of_signal,
    World "send-signal" send_signal,
];

/// The signals that have come, and those that the program listens for.
pub struct Signals {
    /// Whether the program stands for the whole process, and so may handle the process's signals.
    owns_process: bool,
    /// For each signal that is listened for, whether it has come.
    caught: BTreeMap<i32, Arc<AtomicBool>>,
    due: VecDeque<i32>,
    alarm: Option<Instant>,
    interval: Duration,
}

impl Signals {
    pub fn new(owns_process: bool) -> Signals {
        let (caught, due) = Default::default();
        let mut signals =
            Signals { owns_process, caught, due, alarm: None, interval: Duration::ZERO };
        // Without the handler, Ctrl-C still ends the process.
        signals.catch(libc::SIGINT).ok();
        signals
    }

    /// When the timer next goes off.
    pub fn alarm(&self) -> Option<Instant> {
        self.alarm
    }

    fn catch(&mut self, signal: i32) -> Result<(), Failure> {
        if signal_hook::consts::FORBIDDEN.contains(&signal) {
            return Err(Errno::INVAL.into());
        }
        if self.owns_process && !self.caught.contains_key(&signal) {
            let has_come = Arc::new(AtomicBool::new(false));
            if signal == libc::SIGINT {
                // A second Ctrl-C ends a run that is stuck inside one primitive.
                signal_hook::flag::register_conditional_default(signal, has_come.clone())?;
            }
            signal_hook::flag::register(signal, has_come.clone())?;
            self.caught.insert(signal, has_come);
        }
        Ok(())
    }

    fn gather(&mut self) {
        let come = self.caught.iter().filter(|(_, flag)| flag.swap(false, Ordering::Relaxed));
        self.due.extend(come.map(|(signal, _)| *signal));
        if self.alarm.is_some_and(|alarm| Instant::now() >= alarm) {
            self.set_alarm(self.interval);
            self.due.push_back(libc::SIGALRM);
        }
    }

    /// A delay of zero stops the timer.
    fn set_alarm(&mut self, delay: Duration) {
        self.alarm = Instant::now().checked_add(delay).filter(|_| !delay.is_zero());
    }
}

impl SystemHost {
    pub(super) fn signal_is_due(&mut self) -> bool {
        self.signals.gather();
        !self.signals.due.is_empty()
    }

    pub(crate) fn next_signal(&mut self) -> Option<i32> {
        self.signals.gather();
        self.signals.due.pop_front()
    }
}

/// The number of a signal that has come, or `None`.
fn next_signal(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.next_signal().map_or(Datum::None, int))
}

/// `(signal)`: from now on the prelude decides what it does.
fn catch_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.signals.catch(arguments.int(0)?))
}

/// `(signal)`: sends it to the program alone.
fn raise_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.signals.due.push_back(arguments.int(0)?);
    Ok(Datum::None)
}

/// The seconds until the timer goes off, and between its later turns.
fn timer(host: &mut SystemHost, _: Arguments) -> Reply {
    let left = host.signals.alarm.map_or(Duration::ZERO, |alarm| alarm - Instant::now());
    Ok(tuple([left, host.signals.interval].map(|time| Datum::Float(time.as_secs_f64()))))
}

/// `(delay interval)`
fn set_timer(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.signals.interval = arguments.duration(1)?;
    host.signals.set_alarm(arguments.duration(0)?);
    Ok(Datum::None)
}

/// `(signal)`: ends the run as an unhandled signal does, so that a shell can tell.
fn die_of_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let signal = arguments.int::<u8>(0)?.into();
    if host.signals.owns_process {
        host.flush();
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    Err(Halt::Exit(128 + signal).into())
}

/// `(process signal)`. The signal 0 only asks whether the process exists.
fn send_signal(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let process = Some(arguments.int::<i32>(0)?).filter(|number| *number > 0);
    let process = process.and_then(Pid::from_raw).ok_or(Errno::INVAL)?;
    done(match arguments.int(1)? {
        0 => rustix::process::test_kill_process(process),
        number => rustix::process::kill_process(
            process,
            Signal::from_named_raw(number).ok_or(Errno::INVAL)?,
        ),
    })
}
