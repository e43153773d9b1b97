//! What a run shows: how it ended, what it wrote, and how its threads took turns.

use regex_lite::Regex;

use super::contention::Place;
use crate::link::schedule::Schedule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exit(i32),
    Deadlock,
    /// Every thread that can run goes round a loop that changes nothing.
    Livelock,
    OutOfFuel,
    OutOfMemory,
}

/// Why a thread stopped running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnEnd {
    Preempted,
    Over,
    Spins,
    Waits,
    Sleeps,
    Ends,
}

#[derive(Clone, Debug)]
pub struct Turn {
    pub thread: usize,
    pub name: String,
    pub end: TurnEnd,
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub ending: Ending,
    /// Whether an exception ended any thread.
    pub has_exception: bool,
    pub stdout: String,
    pub stderr: String,
    /// The rest is how one run came to it.
    pub schedule: Schedule,
    pub preemptions: usize,
    pub turns: Vec<Turn>,
}

/// An [`Outcome`] as plain data.
pub type Sent =
    ((usize, i32), bool, [String; 3], usize, Vec<(usize, String, usize, Option<Place>)>);

const ENDINGS: [Ending; 4] =
    [Ending::Deadlock, Ending::Livelock, Ending::OutOfFuel, Ending::OutOfMemory];
const TURN_ENDS: [TurnEnd; 6] = {
    use TurnEnd::{Ends, Over, Preempted, Sleeps, Spins, Waits};
    [Preempted, Over, Spins, Waits, Sleeps, Ends]
};

impl Outcome {
    /// Output, without the addresses in it, since the order of allocation is of no interest.
    pub fn text(bytes: Vec<u8>) -> String {
        let text = String::from_utf8_lossy(&bytes);
        let address = text.contains(" at 0x").then(|| Regex::new(" at 0x[0-9a-f]+").ok()).flatten();
        address.map_or_else(|| text.to_string(), |it| it.replace_all(&text, " at 0x…").into())
    }

    /// What a run has written by the time that it is stopped does not count.
    pub fn is_same(&self, other: &Outcome) -> bool {
        let is_stopped = matches!(self.ending, Ending::OutOfFuel | Ending::OutOfMemory);
        (self.ending, self.has_exception) == (other.ending, other.has_exception)
            && (is_stopped || (&self.stdout, &self.stderr) == (&other.stdout, &other.stderr))
    }

    /// Whether it is a fault even if it is the only outcome.
    pub fn is_fault(&self) -> bool {
        self.has_exception || matches!(self.ending, Ending::Deadlock | Ending::Livelock)
    }

    pub fn sent(self) -> Sent {
        let kind =
            ENDINGS.iter().position(|ending| *ending == self.ending).unwrap_or(ENDINGS.len());
        let status = if let Ending::Exit(status) = self.ending { status } else { 0 };
        let turns =
            self.turns.into_iter().map(|it| (it.thread, it.name, it.end as usize, it.place));
        let texts = [self.stdout, self.stderr, self.schedule.to_string()];
        ((kind, status), self.has_exception, texts, self.preemptions, turns.collect())
    }

    pub fn received(sent: Sent) -> Option<Outcome> {
        let ((kind, status), has_exception, [stdout, stderr, schedule], preemptions, turns) = sent;
        let ending = ENDINGS.get(kind).copied().unwrap_or(Ending::Exit(status));
        let turns = turns.into_iter().map(|(thread, name, end, place)| {
            Some(Turn { thread, name, end: *TURN_ENDS.get(end)?, place })
        });
        let (schedule, turns) = (schedule.parse().ok()?, turns.collect::<Option<_>>()?);
        Some(Outcome { ending, has_exception, stdout, stderr, schedule, preemptions, turns })
    }
}
