//! Coroutines and threads. What is under way in one is set aside while it is suspended, and begun
//! again beneath whatever resumes it.

use super::{Moment, Narrator, origin};
use crate::explain::tree::{Heading, Part, Role};
use crate::explain::{Kind, Line};
use crate::link::host::SystemHost;
use crate::store::{Ref, Value};
use crate::trace::slot;

impl Narrator {
    /// A coroutine is resumed, and with it all that was under way inside it.
    pub(super) fn begin_run(
        &mut self,
        now: &mut Moment,
        place: Value,
        coroutine: Ref,
        is_fresh: bool,
        heading: Value,
    ) {
        let body = now.store.closure(slot(now.store, coroutine, "body"));
        let description = body.and_then(|body| body.function.description.as_ref());
        let site = description
            .and_then(|it| self.tree.sites.of_function(it))
            .filter(|_| !heading.is_none());
        let heading = site.filter(|site| self.tree.may_show(*site)).map(|_| {
            let line = Line::new(Kind::Remark, self.phrase(now.store, heading));
            let line = Line { origin: origin(now.store, place), ..line };
            Box::new(Heading { line, call: None, joint: ", which " })
        });
        self.begin(now, Part { role: Role::Run(coroutine), site, heading, attention: 0 });
        // What is kept for a fresh coroutine was of another that had its location.
        let parts = self.suspended.remove(&coroutine).filter(|_| !is_fresh);
        parts.into_iter().flatten().for_each(|part| self.tree.begin(part, true));
    }

    pub(super) fn suspend(&mut self, now: &mut Moment, coroutine: Ref) {
        let run = self.tree.stack.iter().rposition(|open| open.part.role == Role::Run(coroutine));
        self.set_aside(now.host, coroutine, run.map_or(usize::MAX, |position| position + 1));
    }

    /// Another thread takes over, with all that was under way in it.
    pub(super) fn switch(&mut self, now: &mut Moment, [from, to]: [Ref; 2], names: [Value; 2]) {
        let [from_name, to_name] = names.map(|name| Some(self.phrase(now.store, name).into()));
        self.tree.thread = from_name;
        self.set_aside(now.host, from, 0);
        self.tree.flush_fold();
        self.tree.thread = to_name;
        self.tree.switch(from, to);
        self.suspended
            .remove(&to)
            .into_iter()
            .flatten()
            .for_each(|part| self.tree.begin(part, true));
    }

    /// Ends the parts from this position on, and keeps them to be begun again.
    fn set_aside(&mut self, host: &mut SystemHost, key: Ref, position: usize) {
        if self.tree.stack.iter().skip(position).any(|open| open.draft.is_some()) {
            self.collect_output(host);
        }
        let mut parts = Vec::new();
        while self.tree.stack.len() > position {
            parts.extend(self.tree.end());
        }
        if !parts.is_empty() {
            parts.reverse();
            self.suspended.insert(key, parts);
        }
    }
}
