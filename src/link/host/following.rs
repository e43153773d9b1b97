//! Following a schedule. At each choice the scheduler *offers* its threads, and asks which is to run.

use std::path::Path;

use super::arguments::int;
use super::{Arguments, Reply, SystemHost};
use crate::delta::Halt;
use crate::delta::host::{Datum, Failure};
use crate::link::installation::builtin;
use crate::link::schedule::{Schedule, Switch};

calls![
    Free "program-file?" is_program_file,
    Free "threads-held?" are_threads_held,
    Free "offer" offer,
    Free "choice" choice,
    Free "note-exception" note_exception,
    Free "note-deadlock" note_deadlock,
];

/// How many switch points make a thread's turn. This is part of the format of schedules.
const TURN: u32 = 1000;

/// Why there is a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The running thread is at a switch point, and could go on.
    Point,
    /// The same, but it has had its turn.
    TurnOver,
    Waits,
    Sleeps,
    Ends,
}

/// A thread whose wait has a time limit.
#[derive(Clone, Copy, Debug)]
pub struct Timer {
    pub thread: usize,
    /// Whether it waits for nothing but the time.
    pub is_sleep: bool,
}

/// The threads at a choice.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The one that has been running, with its name and its innermost place in the program.
    pub thread: usize,
    pub name: String,
    pub place: Option<(String, u32)>,
    pub pause: Pause,
    /// The others that are ready, the one that has waited longest first.
    pub ready: Vec<usize>,
    /// The earliest first.
    pub timers: Vec<Timer>,
}

impl Offer {
    /// The threads that could run, in the plain order.
    fn threads(&self) -> impl Iterator<Item = usize> {
        let own = |pause| (self.pause == pause).then_some(self.thread);
        let others = self.ready.iter().copied().chain(self.timers.iter().map(|timer| timer.thread));
        own(Pause::Point).into_iter().chain(others).chain(own(Pause::TurnOver))
    }

    fn line(&self) -> Option<u32> {
        self.place.as_ref().map(|(_, line)| *line)
    }
}

/// How far a run has got in its schedule.
#[derive(Default)]
pub struct Follower {
    /// The switches that are still to come, the last first.
    to_come: Vec<Switch>,
    /// Those that have been made.
    pub made: Schedule,
    /// How many choices there have been since the last.
    choices: u64,
    /// How many switch points the running thread has passed in its turn.
    points: u32,
    pub offer: Option<Offer>,
    /// A thread to run at this choice, whatever the schedule says.
    pub advice: Option<usize>,
    /// While this is set, the first thread does not start, and `is_waiting` says if it is about to.
    pub holds_threads: bool,
    pub is_waiting: bool,
    pub has_exception: bool,
    pub has_deadlock: bool,
    pub has_read_input: bool,
    misfit: Option<String>,
}

impl Follower {
    pub fn of(schedule: &Schedule) -> Follower {
        let mut follower = Follower::default();
        follower.follow(schedule);
        follower
    }

    pub fn follow(&mut self, schedule: &Schedule) {
        self.to_come = schedule.switches.iter().rev().copied().collect();
    }

    /// The switch that the schedule makes at this choice.
    fn due(&self) -> Option<Switch> {
        self.offer.as_ref()?.threads().nth(1)?;
        self.to_come.last().copied().filter(|switch| switch.choice == self.choices + 1)
    }

    /// The thread that the schedule asks for at this choice.
    pub fn scheduled(&self) -> Option<usize> {
        self.due().map(|switch| switch.thread).or_else(|| self.offer.as_ref()?.threads().next())
    }

    fn choose(&mut self) -> Result<usize, Failure> {
        let (due, scheduled) = (self.due(), self.scheduled());
        let thread = self.advice.take().or(scheduled).ok_or(Failure::Misuse)?;
        let offer = self.offer.take().ok_or(Failure::Misuse)?;
        if let Some(switch) = due {
            self.misfit = misfit(switch, &offer);
            if self.misfit.is_some() {
                return Err(Halt::Exit(2).into());
            }
            self.to_come.pop();
        }
        self.choices += u64::from(offer.threads().nth(1).is_some());
        if due.is_some() || offer.threads().next() != Some(thread) {
            let choice = std::mem::take(&mut self.choices);
            self.made.switches.push(Switch { choice, line: offer.line(), thread });
        }
        let goes_on = offer.pause == Pause::Point && thread == offer.thread;
        self.points = if goes_on { self.points + 1 } else { 0 };
        Ok(thread)
    }
}

fn misfit(switch: Switch, offer: &Offer) -> Option<String> {
    match (switch.line, offer.line()) {
        (Some(_), None) => Some(format!("{} is not on a line of the program", offer.name)),
        (Some(line), Some(other)) if line != other => {
            Some(format!("{} is on line {other}, and not on line {line}", offer.name))
        }
        _ if offer.threads().any(|thread| thread == switch.thread) => None,
        _ => Some(format!("thread {} cannot run there", switch.thread)),
    }
}

impl SystemHost {
    fn follower(&mut self) -> Result<&mut Follower, Failure> {
        self.follower.as_mut().ok_or(Failure::Misuse)
    }

    /// Why the schedule is not one of this program, which has ended.
    pub(crate) fn misfit_of_schedule(&self) -> Option<String> {
        let follower = self.follower.as_ref()?;
        let switch = follower.to_come.last()?;
        let reason = follower.misfit.as_deref().unwrap_or("the program ended before that choice");
        Some(format!(
            "the schedule does not fit at {switch}: {reason}. It may have been made for another \
             program, input or version of Python; `lpy explore` prints a new one"
        ))
    }

    /// Whether code from this file is the program's, and not the library's or a builtin module's.
    /// A package counts as part of the program.
    pub(crate) fn is_program_file(&self, file: &str) -> bool {
        let path = Path::new(file);
        let is_library = |folder: &Path| {
            path.strip_prefix(folder).is_ok_and(|rest| {
                !rest.starts_with("site-packages") && !rest.starts_with("dist-packages")
            })
        };
        !(file.starts_with("<frozen ")
            || file.starts_with("<builtin ")
            || builtin::holds(path)
            || self.library().is_some_and(|library| is_library(&library.folder)))
    }
}

fn string(arguments: Arguments, position: usize) -> Result<String, Failure> {
    Ok(arguments.path(position)?.to_string_lossy().into())
}

/// `(file)`
fn is_program_file(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(Datum::Bool(host.is_program_file(&string(arguments, 0)?)))
}

/// Whether the first thread must wait a little longer before it starts.
fn are_threads_held(host: &mut SystemHost, _: Arguments) -> Reply {
    let follower = host.follower()?;
    follower.is_waiting = follower.holds_threads;
    Ok(Datum::Bool(follower.is_waiting))
}

/// `(pause thread name place ready timers)`: the parts of an [`Offer`].
fn offer(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let follower = host.follower()?;
    let pause = match arguments.bytes(0)? {
        b"point" if follower.points >= TURN => Pause::TurnOver,
        b"point" => Pause::Point,
        b"waits" => Pause::Waits,
        b"sleeps" => Pause::Sleeps,
        _ => Pause::Ends,
    };
    let place = arguments.optional(3, |arguments, at| {
        let place = arguments.tuple(at)?;
        Ok((string(place, 0)?, place.int(1)?))
    })?;
    let timers = arguments.each(5, |timers, at| {
        let timer = timers.tuple(at)?;
        Ok(Timer { thread: timer.int(0)?, is_sleep: timer.flag(1)? })
    })?;
    let (thread, name) = (arguments.int(1)?, string(arguments, 2)?);
    let ready = arguments.each(4, Arguments::int)?;
    follower.offer = Some(Offer { thread, name, place, pause, ready, timers });
    Ok(Datum::None)
}

/// The thread that is to run, of those just offered. A schedule that does not fit ends the run.
fn choice(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(int(host.follower()?.choose()? as u64))
}

fn note_exception(host: &mut SystemHost, _: Arguments) -> Reply {
    host.follower()?.has_exception = true;
    Ok(Datum::None)
}

fn note_deadlock(host: &mut SystemHost, _: Arguments) -> Reply {
    host.follower()?.has_deadlock = true;
    Ok(Datum::None)
}
