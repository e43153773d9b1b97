//! The answers that the system has given to one run, for a second run to be given in its turn.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Reply, SystemHost};
use crate::delta::host::Datum;

/// The replies to each call, in order. A call is known by its name and its arguments, since two runs
/// need not make just the same calls.
#[derive(Default)]
pub struct Journal {
    replies: FxHashMap<String, VecDeque<Reply>>,
    is_replaying: bool,
}

impl SystemHost {
    /// Notes the reply to each call from now on.
    pub fn keep_journal(&mut self) {
        self.journal = Some(Journal::default());
    }

    /// What has been noted.
    pub fn take_journal(&mut self) -> Journal {
        self.journal.take().unwrap_or_default()
    }

    /// Answers each call that the journal has, and does not make it. Isolate the host, so that the
    /// calls that it lacks change nothing.
    pub fn replay(&mut self, journal: Journal) {
        self.journal = Some(Journal { is_replaying: true, ..journal });
    }

    /// The reply to a call, by way of the journal if there is one.
    pub(super) fn by_journal(&mut self, name: &str, arguments: &[Datum]) -> Reply {
        // The second run has a standard output and error of its own.
        let is_output = name == "write" && matches!(arguments.first(), Some(Datum::Int(1 | 2)));
        let Some(journal) = self.journal.as_mut().filter(|_| !is_output) else {
            return self.make_call(name, arguments);
        };
        let call = format!("{name}{arguments:?}");
        if journal.is_replaying {
            let noted = journal.replies.get_mut(&call).and_then(VecDeque::pop_front);
            return noted.unwrap_or_else(|| self.make_call(name, arguments));
        }
        let reply = self.make_call(name, arguments);
        if let Some(journal) = &mut self.journal {
            journal.replies.entry(call).or_default().push_back(reply.clone());
        }
        reply
    }
}
