//! A schedule: the places where a run's threads do not follow the plain order.

use std::fmt;
use std::str::FromStr;

/// The format that this build writes, and the latest that it reads.
const FORMAT: u32 = 1;

/// Says which thread runs when. `lpy explore` prints schedules such as `v1-3L9T0`, and `parse`
/// reads one. The default is `v1`, in which a thread runs until it waits or its turn is over.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    pub(crate) switches: Vec<Switch>,
}

/// One choice that differs from the plain order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    /// Which choice it is, counting from 1 after the last switch.
    pub choice: u64,
    /// The line that the running thread must have come to, as a check.
    pub line: Option<u32>,
    /// The thread to run.
    pub thread: usize,
}

/// Why a text is not a [`Schedule`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadSchedule {
    /// It does not begin with the number of a format.
    #[error("a schedule begins with v{FORMAT}, as v{FORMAT}-3L9T0 does; `lpy explore` prints them")]
    Unmarked,
    /// It is in this format, which a later lpy writes.
    #[error("this schedule is in format {0}, and this lpy reads only format {FORMAT}")]
    Later(u32),
    /// This part of it is not a switch.
    #[error("`{0}` is not a switch; 3L9T0 is one, and says: at choice 3, on line 9, run thread 0")]
    Switch(String),
}

fn number<T: FromStr>(digits: &str) -> Option<T> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

impl Switch {
    fn read(text: &str) -> Option<Switch> {
        let (place, thread) = text.split_once('T')?;
        let (choice, line) = match place.split_once('L') {
            Some((choice, line)) => (choice, Some(number(line)?)),
            None => (place, None),
        };
        Some(Switch { choice: number(choice).filter(|n| *n > 0)?, line, thread: number(thread)? })
    }
}

impl FromStr for Schedule {
    type Err = BadSchedule;

    fn from_str(text: &str) -> Result<Schedule, BadSchedule> {
        let mut parts = text.trim().split('-');
        match parts.next().and_then(|mark| number(mark.strip_prefix('v')?)) {
            Some(FORMAT) => {}
            Some(later) if later > FORMAT => return Err(BadSchedule::Later(later)),
            _ => return Err(BadSchedule::Unmarked),
        }
        let read = |part: &str| Switch::read(part).ok_or_else(|| BadSchedule::Switch(part.into()));
        Ok(Schedule { switches: parts.map(read).collect::<Result<_, _>>()? })
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}L{line}T{}", self.choice, self.thread),
            None => write!(out, "{}T{}", self.choice, self.thread),
        }
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "v{FORMAT}")?;
        self.switches.iter().try_for_each(|switch| write!(out, "-{switch}"))
    }
}
