//! What the program writes, which is captured so that it can be shown where it was written.

use super::Narrator;
use crate::explain::Kind;
use crate::explain::folding::written;
use crate::link::host::SystemHost;

/// How many bytes of each stream are kept whole.
const KEPT: usize = 1 << 20;
/// How many bytes of the latest output are kept, to show what the program is asking.
const LATEST: usize = 1000;

impl Narrator {
    /// Ends all that is under way, once the run has stopped. Gives what is left of standard error,
    /// such as a traceback.
    pub fn finish(&mut self, host: &mut SystemHost) -> String {
        let errors = String::from_utf8_lossy(&host.take_errors()).into_owned();
        self.collect_output(host);
        keep(&mut self.written[1], &errors);
        while self.tree.end().is_some() {}
        self.tree.flush_fold();
        errors
    }

    /// Puts what has been written since the last time in the tree.
    pub fn collect_output(&mut self, host: &mut SystemHost) {
        let streams = [(Kind::Output, host.take_output()), (Kind::Errors, host.take_errors())];
        for ((kind, bytes), kept) in streams.into_iter().zip(&mut self.written) {
            if !bytes.is_empty() {
                let text = String::from_utf8_lossy(&bytes);
                keep(kept, &text);
                self.latest += &text;
                self.latest.drain(
                    ..self.latest.ceil_char_boundary(self.latest.len().saturating_sub(LATEST)),
                );
                self.tree.add_written(written(kind, &text));
            }
        }
    }
}

fn keep(kept: &mut String, text: &str) {
    *kept += &text[..text.floor_char_boundary(KEPT.saturating_sub(kept.len()))];
}
