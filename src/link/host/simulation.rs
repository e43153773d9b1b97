//! Time and chance under a schedule. Both are made up, so that a run can be repeated.

use std::time::{Duration, Instant, SystemTime};

use rustix::event::PollFd;
use sha2::{Digest, Sha256};

use super::SystemHost;
use crate::delta::host::Failure;

/// How long it takes to read a clock. Were it no time, a loop that watches one would never end.
const READING: Duration = Duration::from_micros(10);

/// What the monotonic clock reads at the start.
const MONOTONIC_START: Duration = Duration::from_secs(1000);

pub struct Simulation {
    /// The time of day at the start, which is real.
    start: Duration,
    elapsed: Duration,
    /// How many blocks of random bytes have been given out.
    blocks: u64,
}

impl Simulation {
    pub fn starting_now() -> Simulation {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Simulation { start: Duration::from_secs(now.as_secs()), elapsed: Duration::ZERO, blocks: 0 }
    }

    fn pass(&mut self, time: Duration) {
        self.elapsed = self.elapsed.saturating_add(time);
    }

    /// Reads the time of day, or else the monotonic clock.
    pub fn read(&mut self, is_time_of_day: bool) -> Duration {
        self.pass(READING);
        self.elapsed.saturating_add(if is_time_of_day { self.start } else { MONOTONIC_START })
    }

    /// Bytes that look random, and are the same in every run.
    pub fn random(&mut self) -> impl Iterator<Item = u8> {
        std::iter::repeat_with(|| {
            self.blocks += 1;
            Sha256::digest(self.blocks.to_le_bytes())
        })
        .flatten()
    }
}

impl SystemHost {
    pub(crate) fn has_children(&self) -> bool {
        !self.family.choose(-1).is_empty()
    }

    /// A wait with a time limit takes no real time, unless a child may need that time.
    pub(super) fn simulate_wait(
        &mut self,
        descriptors: &mut [PollFd],
        time: Option<Duration>,
    ) -> Result<(), Failure> {
        let (start, has_children) = (Instant::now(), self.has_children());
        let real = if has_children { time } else { time.map(|_| Duration::ZERO) };
        self.really_wait_for(descriptors, real)?;
        let passed = match descriptors.iter().any(|polled| !polled.revents().is_empty()) {
            true if has_children => start.elapsed(),
            true => Duration::ZERO,
            false => time.unwrap_or_default(),
        };
        self.simulation.iter_mut().for_each(|simulation| simulation.pass(passed));
        Ok(())
    }
}
