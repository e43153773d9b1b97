//! Remarks: the marks that put a term into words, for `lpy explain`.

use super::{Read, Reader};

impl Reader<'_> {
    /// Whether `@"words"` or `@(...)` comes next.
    pub(super) fn at_remark(&mut self) -> bool {
        self.peek() == Some(b'@') && matches!(self.byte(1), Some(b'"' | b'('))
    }

    /// Moves past a remark, which leaves nothing in the term.
    pub(super) fn skip_remark(&mut self) -> Read<()> {
        self.at += 1;
        if self.byte(0) == Some(b'"') {
            return self.string().map(drop);
        }
        self.parenthesised(|r| {
            r.skip_to_close();
            Ok(())
        })
    }
}
