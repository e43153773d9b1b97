//! Signals, and the timers that send them. They wait here until the engine polls.
//!
//! A program that owns the process has the process's signals. A guest has only those that it
//! raises, and a timer that is kept here.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use rustix::io::Errno;

use super::arguments::{done, int, tuple};
use super::raw::facts::signal_description;
use super::raw::signals::{self as raw, Action, Set};
use super::{Arguments, Reply, SystemHost};
use crate::delta::Halt;
use crate::delta::host::{Datum, Failure, SIGNAL_LIMIT};

calls![
    Free "next-signal" next_signal,
    Free "ignored-signals" ignored_signals,
    Free "catch-signal" catch_signal,
    Free "ignore-signal" ignore_signal,
    Free "reset-signal" reset_signal,
    Free "raise-signal" raise_signal,
    Free "describe-signal" describe_signal,
    Free "block-signals" block_signals,
    Free "pending-signals" pending_signals,
    Free "take-signal" take_signal,
    Free "timer" timer,
    Free "set-timer" set_timer,
    Free "die-of-signal" die_of_signal,
    World "send-signal" send_signal,
];

/// The signals that stop a process by default.
const STOPPING: [i32; 4] = [libc::SIGSTOP, libc::SIGTSTP, libc::SIGTTIN, libc::SIGTTOU];

/// The signals that have come, and what the program has asked to be done with each.
#[derive(Default)]
pub struct Signals {
    owns_process: bool,
    caught: Set,
    /// Those after which a system call goes on.
    pub restarting: Set,
    /// Those that a guest ignores.
    pub ignored: Set,
    due: VecDeque<i32>,
    alarm: Option<Instant>,
    interval: Duration,
}

impl Signals {
    pub fn new(owns_process: bool) -> Signals {
        let mut signals = Signals { owns_process, ..Signals::default() };
        if !owns_process {
            signals.ignored = Set::from_iter([libc::SIGPIPE, libc::SIGXFSZ]);
        } else if !raw::is_ignored(libc::SIGINT) {
            // Without the handler, Ctrl-C still ends the process.
            signals.set_action(libc::SIGINT, Action::Note).ok();
        }
        signals
    }

    /// When a guest's timer next goes off.
    pub fn alarm(&self) -> Option<Instant> {
        self.alarm
    }

    fn set_action(&mut self, signal: i32, action: Action) -> Result<(), Errno> {
        if self.owns_process {
            raw::set_action(signal, action)?;
        } else if [libc::SIGKILL, libc::SIGSTOP].contains(&signal) {
            return Err(Errno::INVAL);
        } else {
            self.ignored.set(signal, action == Action::Ignore);
        }
        self.restarting.set(signal, action == Action::NoteAndRestart);
        self.caught.set(signal, !matches!(action, Action::Default | Action::Ignore));
        Ok(())
    }

    /// Rust's handler for the overflow of a stack would swallow these signals once.
    fn prepare_for(&self, signal: i32) {
        if self.owns_process
            && [libc::SIGSEGV, libc::SIGBUS].contains(&signal)
            && !self.caught.contains(signal)
            && !raw::is_ignored(signal)
        {
            raw::set_action(signal, Action::Default).ok();
        }
    }

    fn gather(&mut self) {
        if self.owns_process {
            self.due.extend(raw::take_noted().members());
        } else if self.alarm.is_some_and(|alarm| Instant::now() >= alarm) {
            self.set_alarm(self.interval);
            self.due.push_back(libc::SIGALRM);
        }
    }

    /// A delay of zero stops the timer.
    fn set_alarm(&mut self, delay: Duration) {
        self.alarm = Instant::now().checked_add(delay).filter(|_| !delay.is_zero());
    }

    /// The delay and the interval of a timer, before an optional change.
    fn timer(&mut self, which: Option<i32>, change: Option<[Duration; 2]>) -> Reply {
        let old = match which.unwrap_or(libc::ITIMER_REAL) {
            which if self.owns_process => raw::timer(which, change)?,
            libc::ITIMER_REAL => {
                let left = self.alarm.map_or(Duration::ZERO, |alarm| alarm - Instant::now());
                let old = [left, self.interval];
                if let Some([delay, interval]) = change {
                    self.interval = interval;
                    self.set_alarm(delay);
                }
                old
            }
            _ => return Err(Errno::INVAL.into()),
        };
        Ok(tuple(old.map(|time| Datum::Float(time.as_secs_f64()))))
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

impl Arguments<'_> {
    pub(super) fn signals(self, position: usize) -> Result<Set, Failure> {
        Ok(self.each(position, Arguments::int::<i32>)?.into_iter().collect())
    }
}

fn numbers(signals: Set) -> Datum {
    tuple(signals.members().map(int))
}

/// The number of a signal that has come, or `None`.
fn next_signal(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.next_signal().map_or(Datum::None, int))
}

/// Their numbers. A process inherits them, as from `nohup`.
fn ignored_signals(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(numbers(match host.owns_process() {
        true => (1..SIGNAL_LIMIT).filter(|signal| raw::is_ignored(*signal)).collect(),
        false => host.signals.ignored,
    }))
}

/// `(signal)`: from now on the prelude decides what it does. With `(signal restarts insists)`,
/// whether a system call goes on after it, and whether a second Ctrl-C ends a run that is stuck
/// inside one primitive.
fn catch_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let signal = arguments.int(0)?;
    if signal == libc::SIGINT && host.owns_process() {
        raw::ENDS_WHEN_STUCK.store(arguments.flag(2) == Ok(true), Ordering::Relaxed);
    }
    let action = if arguments.flag(1) == Ok(true) { Action::NoteAndRestart } else { Action::Note };
    done(host.signals.set_action(signal, action))
}

fn ignore_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.signals.set_action(arguments.int(0)?, Action::Ignore))
}

/// `(signal)`: gives it its default action.
fn reset_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.signals.set_action(arguments.int(0)?, Action::Default))
}

/// `(signal)`: sends it to the program alone. An isolated one may not stop the process, since no
/// limit could end it then.
fn raise_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let signal = arguments.int(0)?;
    if !host.owns_process() {
        host.signals.due.push_back(signal);
        return Ok(Datum::None);
    }
    if host.settings.isolated && STOPPING.contains(&signal) && !host.signals.caught.contains(signal)
    {
        return Err(Errno::ACCESS.into());
    }
    host.descriptors.drain_files(&[]);
    host.signals.prepare_for(signal);
    done(raw::raise(signal))
}

/// `(signal)`: what the system calls it, or `None`.
fn describe_signal(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(signal_description(arguments.int(0)?).map_or(Datum::None, Datum::Text))
}

/// `(how signals)`: those that were blocked before. A guest can block none.
fn block_signals(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (how, signals) = (arguments.int(0)?, arguments.signals(1)?);
    match host.owns_process() {
        true => Ok(numbers(raw::change_mask(how, signals)?)),
        false if how == libc::SIG_UNBLOCK || signals == Set::default() => Ok(tuple([])),
        false => Err(Errno::PERM.into()),
    }
}

/// The blocked signals that have come.
fn pending_signals(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(numbers(if host.owns_process() { raw::pending() } else { Set::default() }))
}

/// `(signals seconds)`: waits for one of these blocked signals, and gives its number, code, error,
/// sender, user and status; or `None` once the time, which may be `None`, is up.
fn take_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (wanted, time) = (arguments.signals(0)?, arguments.optional(1, Arguments::duration)?);
    let end = time.and_then(|time| Instant::now().checked_add(time));
    host.keep_trying(&mut [], |host| {
        match raw::pending().members().find(|it| host.owns_process() && wanted.contains(*it)) {
            Some(signal) => Ok(Some(tuple(raw::take_pending(signal)?.map(int)))),
            None => Ok(end.filter(|end| Instant::now() >= *end).map(|_| Datum::None)),
        }
    })
}

/// `()`, or `(which)`: the seconds until a timer goes off, and between its later turns.
fn timer(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.signals.timer(arguments.optional(0, Arguments::int)?, None)
}

/// `(delay interval)`, or `(delay interval which)`
fn set_timer(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let change = [arguments.duration(0)?, arguments.duration(1)?];
    host.signals.timer(arguments.optional(2, Arguments::int)?, Some(change)).map(|_| Datum::None)
}

/// `(signal)`: ends the run as an unhandled signal does, so that a shell can tell.
fn die_of_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let signal = arguments.int::<u8>(0)?.into();
    if host.owns_process() {
        host.descriptors.drain_files(&[]);
        raw::set_action(signal, Action::Default).ok();
        raw::change_mask(libc::SIG_UNBLOCK, Set::from_iter([signal]))?;
        raw::raise(signal)?;
    }
    Err(Halt::Exit(128 + signal).into())
}

/// `(process signal)`, as `kill` takes them: 0 and negative numbers are groups, and the signal 0
/// only asks whether there is such a process.
fn send_signal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.signals.prepare_for(arguments.int(1)?);
    done(raw::send(arguments.int(0)?, arguments.int(1)?))
}
