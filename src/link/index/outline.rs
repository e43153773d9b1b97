//! The brackets and words of a form as it is written, before any abbreviation is expanded.

use std::ops::Range;

/// Each word, string and bracketed form of a well-formed text, a form before its parts.
pub(super) struct Outline<'t> {
    text: &'t str,
    entries: Vec<Entry>,
}

struct Entry {
    bytes: Range<usize>,
    /// The index of the first entry that is not part of this one.
    after: usize,
}

/// A word, a string or a bracketed form.
#[derive(Clone, Copy)]
pub(super) struct Node<'o, 't> {
    outline: &'o Outline<'t>,
    index: usize,
}

impl<'t> Outline<'t> {
    pub fn of(text: &'t str) -> Outline<'t> {
        let (mut entries, mut open, mut at) = (Vec::<Entry>::new(), Vec::new(), 0);
        while let Some(byte) = text.as_bytes().get(at) {
            let (start, rest) = (at, &text[at..]);
            at += match byte {
                b';' => rest.find('\n').unwrap_or(rest.len()),
                b'"' => string_length(rest),
                _ => rest.find(ends_word).unwrap_or(rest.len()).max(1),
            };
            match byte {
                b')' | b']' | b'}' => {
                    if let Some(index) = open.pop() {
                        let Entry { bytes, .. }: &Entry = &entries[index];
                        entries[index] = Entry { bytes: bytes.start..at, after: entries.len() };
                    }
                }
                _ if *byte == b';' || byte.is_ascii_whitespace() => {}
                _ => {
                    open.extend(b"([{".contains(byte).then_some(entries.len()));
                    entries.push(Entry { bytes: start..at, after: entries.len() + 1 });
                }
            }
        }
        Outline { text, entries }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 't>> {
        (0..self.entries.len()).map(|index| Node { outline: self, index })
    }
}

fn ends_word(character: char) -> bool {
    character.is_ascii_whitespace() || "()[]{};\"".contains(character)
}

/// The length of the string that the text begins with.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let close = text.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    close.map_or(text.len(), |at| at + 1)
}

impl<'o, 't> Node<'o, 't> {
    pub fn bytes(self) -> Range<usize> {
        self.outline.entries[self.index].bytes.clone()
    }

    pub fn text(self) -> &'t str {
        &self.outline.text[self.bytes()]
    }

    /// What a string holds, with its escapes as they are written.
    pub fn string(self) -> Option<&'t str> {
        self.text().strip_prefix('"')?.strip_suffix('"')
    }

    pub fn parts(self) -> impl Iterator<Item = Node<'o, 't>> {
        let Node { outline, index } = self;
        let within = move |at: usize| Some(at).filter(|at| *at < outline.entries[index].after);
        std::iter::successors(within(index + 1), move |at| within(outline.entries[*at].after))
            .map(move |index| Node { outline, index })
    }

    pub fn part(self, position: usize) -> Option<Node<'o, 't>> {
        self.parts().nth(position)
    }

    /// The text of the first part, which is empty for a word.
    pub fn head(self) -> &'t str {
        self.part(0).map_or("", Node::text)
    }

    pub fn contains(self, inner: Node) -> bool {
        (self.index..self.outline.entries[self.index].after).contains(&inner.index)
    }
}
