//! Waits that a program's threads share.
//!
//! One thread must not hold up the others. So while waits are shared, a call that would wait fails
//! with `EINTR` instead, and notes what it wanted. The scheduler waits for all its threads at once,
//! and the call is then made again, as it is after a signal.

use std::time::Duration;

use rustix::event::PollFlags;
use rustix::io::Errno;

use super::arguments::{int, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "share-waits" share_waits,
    Free "wanted" wanted,
];

#[derive(Default)]
pub struct Sharing {
    pub is_on: bool,
    wanted: Option<Wanted>,
}

/// What a call would have waited for.
pub enum Wanted {
    /// Any of these events, or the end of the time.
    Events(Vec<(i32, PollFlags)>, Option<Duration>),
    /// Something that can only be found out by trying again.
    Retry,
}

impl Sharing {
    /// The failure of a call that would wait.
    pub fn put_off(&mut self, wanted: Wanted) -> Failure {
        self.wanted = Some(wanted);
        Errno::INTR.into()
    }

    /// What one call wanted is forgotten when another is made.
    pub fn before(&mut self, call: &str) {
        if self.wanted.is_some() && call != "wanted" {
            self.wanted = None;
        }
    }
}

/// `(flag)`: gives whether they were shared.
fn share_waits(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(Datum::Bool(std::mem::replace(&mut host.sharing.is_on, arguments.flag(0)?)))
}

/// What the last call would have waited for: the arguments for `poll`, or `True` if it must just be
/// tried again. `None` if it was not put off.
fn wanted(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(match host.sharing.wanted.take() {
        Some(Wanted::Events(watched, time)) => {
            let pair =
                |(number, events): (i32, PollFlags)| tuple([int(number), int(events.bits())]);
            let seconds = time.map_or(Datum::None, |time| Datum::Float(time.as_secs_f64()));
            tuple([tuple(watched.into_iter().map(pair)), seconds])
        }
        Some(Wanted::Retry) => Datum::Bool(true),
        None => Datum::None,
    })
}
