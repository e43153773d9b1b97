//! One who follows a run, as `lpy explain` does.

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::{Streams, SystemHost};
use crate::delta::Outcome;
use crate::delta::engine::Frames;
use crate::delta::host::{Compilation, Datum};
use crate::store::{Store, Value};
use crate::syntax::Function;

/// What a host tells of its run.
pub trait Listener {
    /// Answers `(#narrate event ...)`.
    fn hear(
        &mut self,
        host: &mut SystemHost,
        store: &mut Store,
        frames: &mut dyn Frames,
        event: &[Value],
    ) -> Outcome;

    /// What is to run in place of a function that has just been compiled, if anything.
    fn adapt(&mut self, request: &Compilation, function: &Function) -> Option<Function>;

    /// The program is about to wait for the process's standard input.
    fn before_waiting(&mut self, host: &mut SystemHost);
}

impl SystemHost {
    /// Tells `listener` of the run from now on.
    pub fn listen(&mut self, listener: Box<dyn Listener>) {
        self.listener = Some(listener);
    }

    pub(super) fn tell<T>(
        &mut self,
        what: impl FnOnce(&mut dyn Listener, &mut Self) -> T,
    ) -> Option<T> {
        let mut listener = self.listener.take()?;
        let answer = what(&mut *listener, self);
        self.listener = Some(listener);
        Some(answer)
    }

    /// Tells the listener if this call is a read of the process's input that will have to wait.
    pub(super) fn announce_waiting(&mut self, name: &str, arguments: &[Datum]) {
        if self.listener.is_some()
            && self.settings.streams == Streams::CapturedOutput
            && (name, arguments.first()) == ("read", Some(&Datum::Int(0)))
            && !has_input()
        {
            self.tell(|listener, host| listener.before_waiting(host));
        }
    }
}

/// Whether the process's standard input can be read with no wait.
pub fn has_input() -> bool {
    let mut input = [PollFd::from_borrowed_fd(rustix::stdio::stdin(), PollFlags::IN)];
    poll(&mut input, Some(&Timespec::default())) != Ok(0)
}
