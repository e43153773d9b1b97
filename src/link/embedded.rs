//! The files of the prelude that are built into lpy. build/prelude.rs lists and packs them.

use std::ops::Range;

use super::file::{File, Packed, terms_held_by};
use crate::syntax::{Term, packed};

struct Entry {
    name: &'static str,
    text: &'static str,
    /// Where its forms are in [`PACKAGES`], if they are packed by themselves.
    package: Range<usize>,
}

include!(concat!(env!("OUT_DIR"), "/prelude.rs"));

static PACKAGES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prelude.packed"));

impl Entry {
    fn file(&self) -> File {
        let bytes = Some(&PACKAGES[self.package.clone()]).filter(|bytes| !bytes.is_empty());
        File::packed(self.name, self.text, bytes.map(Packed::Bytes))
    }
}

/// The files that are linked before every program. They share one package, and so its names.
pub(super) fn linked() -> Vec<File> {
    let together = packed::unpack(&PACKAGES[LINKED_PACKAGE], 0);
    let functions = together.map(|function| terms_held_by(&function)).unwrap_or_default();
    let packed = |term: &Term| Some(Packed::Function(term.kind().fun()?.function.clone()));
    let file = |(index, entry): (usize, &Entry)| {
        File::packed(entry.name, entry.text, functions.get(index).and_then(packed))
    };
    LINKED.iter().enumerate().map(file).collect()
}

/// The files under modules/.
pub(super) fn modules() -> impl Iterator<Item = File> {
    MODULES.iter().map(Entry::file)
}

/// The files under versions/.
pub(super) fn versions() -> impl Iterator<Item = File> {
    VERSIONS.iter().map(Entry::file)
}

/// order.txt
pub(super) fn order() -> File {
    File::new("order.txt", include_str!("../../prelude/order.txt"))
}
