//! Bounds on the work of desugaring a source, for a run that has limits.

use std::cell::Cell;
use std::time::Instant;

/// How many pieces of work pass between two looks at the clock.
const CLOCK_INTERVAL: u32 = 1024;

/// What has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The deadline has passed.
    Time,
    /// There are too many tokens.
    Tokens,
}

/// How long desugaring may take, and how many tokens it may make. Once either has run out, each
/// pass hurries to its end, and what comes of it means nothing. The default bounds nothing.
#[derive(Clone, Debug, Default)]
pub struct Allowance {
    deadline: Option<Instant>,
    most_tokens: Option<usize>,
    tokens: Cell<usize>,
    work: Cell<u32>,
    shortage: Cell<Option<Shortage>>,
}

impl Allowance {
    /// An allowance of which nothing has been used.
    pub fn new(deadline: Option<Instant>, most_tokens: Option<usize>) -> Allowance {
        Allowance { deadline, most_tokens, ..Allowance::default() }
    }

    /// What has run out, if anything has.
    pub fn shortage(&self) -> Option<Shortage> {
        self.shortage.get()
    }

    /// Counts a token that has been made.
    pub(crate) fn count_token(&self) {
        self.tokens.set(self.tokens.get() + 1);
        if self.most_tokens.is_some_and(|most| self.tokens.get() > most) {
            self.shortage.set(Some(Shortage::Tokens));
        }
    }

    /// Counts a small piece of work, and gives whether it may be done.
    pub(crate) fn permits_work(&self) -> bool {
        if let Some(deadline) = self.deadline {
            self.work.set((self.work.get() + 1) % CLOCK_INTERVAL);
            if self.work.get() == 0 && Instant::now() >= deadline {
                self.shortage.set(Some(Shortage::Time));
            }
        }
        self.shortage().is_none()
    }
}
