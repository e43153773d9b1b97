//! Waiting. A signal or the deadline cuts any wait short.

use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::OFlags;
use rustix::io::Errno;

use super::arguments::{int, tuple};
use super::sharing::Wanted;
use super::stream::{Capture, Stream};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "wait" wait,
    Free "poll" poll,
];

/// A wait looks for signals at least this often, since one may come just before it starts.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// The shortest and the longest pause between attempts at what cannot be waited for.
const PAUSES: [Duration; 2] = [Duration::from_micros(200), Duration::from_millis(20)];

impl SystemHost {
    /// Waits until a descriptor is ready or the time is up.
    pub(super) fn wait_for(
        &mut self,
        descriptors: &mut [PollFd],
        time: Option<Duration>,
    ) -> Result<(), Failure> {
        if self.simulation.is_some() {
            return self.simulate_wait(descriptors, time);
        }
        self.really_wait_for(descriptors, time)
    }

    pub(super) fn really_wait_for(
        &mut self,
        descriptors: &mut [PollFd],
        time: Option<Duration>,
    ) -> Result<(), Failure> {
        let end = time.and_then(|time| Instant::now().checked_add(time));
        loop {
            self.check_deadline()?;
            self.collect_captured()?;
            if self.signal_is_due() {
                return Err(Errno::INTR.into());
            }
            let now = Instant::now();
            let ends = [end, self.timer.deadline, self.signals.alarm()].into_iter().flatten();
            let slice = ends.fold(LONGEST_WAIT, |least, end| least.min(end - now));
            let slice = Timespec::try_from(slice).or(Err(Failure::Range))?;
            // A child whose output is captured cannot go on once its pipe is full.
            let outlets = self.captures().filter_map(Capture::outlet);
            let outlets = outlets.map(|outlet| PollFd::from_borrowed_fd(outlet, PollFlags::IN));
            let mut all: Vec<_> = descriptors.iter().cloned().chain(outlets).collect();
            match rustix::event::poll(&mut all, Some(&slice)) {
                Err(Errno::INTR) => continue,
                result => result?,
            };
            if all[..descriptors.len()].iter().any(|polled| !polled.revents().is_empty()) {
                match rustix::event::poll(descriptors, Some(&Timespec::default())) {
                    Ok(0) | Err(Errno::INTR) => {}
                    result => return Ok(result.map(drop)?),
                }
            }
            if end.is_some_and(|end| Instant::now() >= end) {
                return Ok(());
            }
        }
    }

    /// Waits until a read or a write would not block, if the descriptor is one that blocks.
    pub(super) fn wait_until_ready(
        &mut self,
        number: i32,
        event: PollFlags,
    ) -> Result<(), Failure> {
        let stream = self.descriptors.get(number)?;
        let Ok(descriptor) = stream.system() else { return Ok(()) };
        let mut polled = [PollFd::from_borrowed_fd(descriptor, event)];
        if rustix::event::poll(&mut polled, Some(&Timespec::default())) == Ok(1) {
            return Ok(());
        }
        let flags = rustix::fs::fcntl_getfl(descriptor)?;
        let other_way = if event == PollFlags::IN { OFlags::WRONLY } else { OFlags::RDONLY };
        if flags.contains(OFlags::NONBLOCK) || flags & OFlags::ACCMODE == other_way {
            return Ok(());
        }
        if self.sharing.is_on {
            return Err(self.sharing.put_off(Wanted::Events(vec![(number, event)], None)));
        }
        self.wait_for(&mut polled, None)
    }

    /// Makes an attempt again until it gives something: after each pause, or as soon as one of
    /// `hints` is ready.
    pub(super) fn keep_trying<T>(
        &mut self,
        hints: &mut [PollFd],
        mut attempt: impl FnMut(&mut SystemHost) -> Result<Option<T>, Errno>,
    ) -> Result<T, Failure> {
        let mut pause = PAUSES[0];
        loop {
            if let Some(result) = attempt(self)? {
                return Ok(result);
            }
            if self.sharing.is_on {
                return Err(self.sharing.put_off(Wanted::Retry));
            }
            self.wait_for(hints, Some(pause))?;
            pause = (pause * 2).min(PAUSES[1]);
        }
    }

    /// Whether a call may wait inside the system, where only a new signal to the process ends it.
    pub(super) fn may_block(&mut self) -> bool {
        let is_alone = self.owns_process() && !self.sharing.is_on;
        is_alone && self.timer.deadline.is_none() && !self.signal_is_due()
    }

    /// The events of each descriptor, once there are any. A stream in memory is always ready.
    fn events(
        &mut self,
        watched: &[(i32, PollFlags)],
        mut time: Option<Duration>,
    ) -> Result<Vec<PollFlags>, Failure> {
        let streams: Vec<_> = watched.iter().map(|it| self.descriptors.get(it.0)).collect();
        let (mut polled, mut known) = (Vec::new(), Vec::new());
        for (stream, (_, wanted)) in streams.iter().zip(watched) {
            known.push(match stream.as_deref().map(Stream::system) {
                Ok(Ok(descriptor)) => {
                    polled.push(PollFd::from_borrowed_fd(descriptor, *wanted));
                    None
                }
                Ok(Err(_)) => Some(*wanted & (PollFlags::IN | PollFlags::OUT)),
                Err(_) => Some(PollFlags::NVAL),
            });
        }
        if known.iter().flatten().any(|events| !events.is_empty()) {
            time = Some(Duration::ZERO);
        }
        if self.sharing.is_on && time != Some(Duration::ZERO) {
            self.wait_for(&mut polled, Some(Duration::ZERO))?;
            if polled.iter().all(|polled| polled.revents().is_empty()) {
                return Err(self.sharing.put_off(Wanted::Events(watched.to_vec(), time)));
            }
        } else {
            self.wait_for(&mut polled, time)?;
        }
        let mut results = polled.iter().map(PollFd::revents);
        Ok(known.into_iter().filter_map(|events| events.or_else(|| results.next())).collect())
    }
}

/// `(readers writers exceptional seconds)`: for each of the three tuples of descriptors, which of
/// them are ready. The time may be `None`.
fn wait(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (mut watched, mut groups) = (Vec::new(), Vec::new());
    for (group, event) in [PollFlags::IN, PollFlags::OUT, PollFlags::PRI].into_iter().enumerate() {
        for number in arguments.each(group, Arguments::int)? {
            host.descriptors.get(number)?;
            watched.push((number, event));
            groups.push(group);
        }
    }
    let events = host.events(&watched, arguments.optional(3, Arguments::duration)?)?;
    let mut ready = [Vec::new(), Vec::new(), Vec::new()];
    for (group, seen) in groups.into_iter().zip(events) {
        let is_ready = if group == 2 { seen.contains(PollFlags::PRI) } else { !seen.is_empty() };
        ready[group].push(Datum::Bool(is_ready));
    }
    Ok(tuple(ready.map(Datum::Tuple)))
}

/// `(pairs seconds)`: for each pair of a descriptor and the events to wait for, those that it has.
fn poll(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let watched = arguments.each(0, |pairs, at| {
        let pair = pairs.tuple(at)?;
        Ok((pair.int(0)?, PollFlags::from_bits_retain(pair.int::<u16>(1)? as _)))
    })?;
    let events = host.events(&watched, arguments.optional(1, Arguments::duration)?)?;
    Ok(tuple(events.into_iter().map(|seen| int(seen.bits()))))
}
