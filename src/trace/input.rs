//! A traced program's output is captured, so nobody sees its prompt. This says when it waits.

use super::Tracer;
use crate::link::host::has_input;
use crate::store::Value;
use crate::syntax::Kind;

/// How many of the last lines of output are kept, to show what the program is asking.
const LINES: usize = 10;
/// How many bytes of them, at most.
const BYTES: usize = 2000;

/// Who is to be told, and the end of the output since they last were.
pub(super) struct Listener {
    tell: fn(&str),
    unseen: String,
}

impl Listener {
    pub fn hear(&mut self, output: &str) {
        if !output.is_empty() {
            self.unseen.push_str(output);
            let line = self.unseen.rmatch_indices('\n').nth(LINES).map_or(0, |(at, _)| at + 1);
            let byte = self.unseen.ceil_char_boundary(self.unseen.len().saturating_sub(BYTES));
            self.unseen.drain(..line.max(byte));
        }
    }
}

impl Tracer {
    /// Has `tell` called with the latest output whenever the program is about to wait for the
    /// process's standard input.
    pub fn when_waiting(&mut self, tell: fn(&str)) {
        self.listener = Some(Listener { tell, unseen: String::new() });
    }

    pub(super) fn announce_waiting(&mut self) {
        if self.listener.is_some() && self.is_about_to_read() && !has_input() {
            self.collect_output();
            if let Some(Listener { tell, unseen }) = &mut self.listener {
                tell(&std::mem::take(unseen));
            }
        }
    }

    /// Whether the next redex is `(#system 'read 0 count)`.
    fn is_about_to_read(&self) -> bool {
        matches!(self.engine.form(), Some(Kind::Prim(name, _)) if name.as_str() == "system")
            && self.engine.operands().starts_with(&[Value::sym("read"), Value::int(0)])
    }
}
