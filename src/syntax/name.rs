//! Interned identifiers and symbols.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// An identifier, a symbol or the name of a primitive. Copying and comparing one costs a word.
#[derive(Clone, Copy)]
pub struct Name(&'static Interned);

struct Interned {
    text: &'static str,
    number: u32,
}

#[derive(Default)]
struct Interner {
    by_text: FxHashMap<&'static str, Name>,
    by_number: Vec<Name>,
}

impl Interner {
    fn add(&mut self, text: &'static str) -> Name {
        let name =
            Name(Box::leak(Box::new(Interned { text, number: self.by_number.len() as u32 })));
        self.by_text.insert(text, name);
        self.by_number.push(name);
        name
    }
}

fn interner() -> MutexGuard<'static, Interner> {
    static INTERNER: LazyLock<Mutex<Interner>> = LazyLock::new(|| {
        let mut interner = Interner::default();
        interner.by_text.reserve(4096);
        for text in Name::FIRST {
            interner.add(text);
        }
        Mutex::new(interner)
    });
    INTERNER.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Name {
    /// The names whose numbers are known in advance: each is numbered by its position here.
    const FIRST: [&'static str; 11] = [
        "missing",
        "undecided",
        "traceback",
        "next",
        "frame",
        "span",
        "fresh",
        "suspended",
        "running",
        "done",
        "parked",
    ];

    /// The number of one of [`Name::FIRST`]. In a constant, any other text fails to compile.
    pub(crate) const fn number_in_advance(text: &str) -> u32 {
        let mut number = 0;
        while !Name::FIRST[number].eq_ignore_ascii_case(text) {
            number += 1;
        }
        number as u32
    }

    /// The one name with this text.
    pub fn new(text: &str) -> Name {
        let mut interner = interner();
        match interner.by_text.get(text) {
            Some(name) => *name,
            None => interner.add(Box::leak(text.into())),
        }
    }

    /// The text of the name.
    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    /// Whether the name begins with `%`, and so cannot be written in Python.
    pub fn is_reserved(self) -> bool {
        self.0.text.starts_with('%')
    }

    /// A small number that no other name has.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0.number
    }

    /// The inverse of [`Name::number`].
    pub(crate) fn numbered(number: u32) -> Option<Name> {
        interner().by_number.get(number as usize).copied()
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.number);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}
