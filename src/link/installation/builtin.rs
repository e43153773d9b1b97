//! The library that is built in, as a tree of files that can only be read. build/library.rs packs it.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use rustix::io::Errno;

use crate::desugar::Version;

/// The version of the library.
pub const VERSION: Version = Version::V3_14;

/// Where a program sees it, laid out as an installation is. Nothing is there on the disk.
const PREFIX: &str = "/lpy-builtin";
const FOLDER: &str = "/lpy-builtin/lib/python3.14";

#[cfg(feature = "builtin-library")]
mod archive {
    pub const INDEX: &str = include_str!(concat!(env!("OUT_DIR"), "/library.index"));
    static PACKED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.deflated"));

    pub fn unpack(start: usize, end: usize) -> Option<Vec<u8>> {
        miniz_oxide::inflate::decompress_to_vec(PACKED.get(start..end)?).ok()
    }
}

#[cfg(not(feature = "builtin-library"))]
mod archive {
    pub const INDEX: &str = "";

    pub fn unpack(_start: usize, _end: usize) -> Option<Vec<u8>> {
        None
    }
}

/// A file or a folder.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// A number that no other entry has.
    pub inode: u64,
    /// The size of a file, unpacked.
    pub size: usize,
    /// Where a file starts and ends in the archive.
    place: Option<(usize, usize)>,
}

/// Each entry, by its absolute path.
static ENTRIES: LazyLock<BTreeMap<String, Entry>> = LazyLock::new(|| {
    let mut entries = BTreeMap::new();
    for (path, place, size) in archive::INDEX.lines().filter_map(read_line) {
        let path = format!("{FOLDER}/{path}");
        for (end, _) in path.rmatch_indices('/').filter(|(end, _)| *end > 0) {
            if entries.contains_key(&path[..end]) {
                break;
            }
            let inode = entries.len() as u64 + 1;
            entries.insert(path[..end].to_owned(), Entry { inode, size: 0, place: None });
        }
        entries.insert(path, Entry { inode: entries.len() as u64 + 1, size, place: Some(place) });
    }
    entries
});

fn read_line(line: &str) -> Option<(&str, (usize, usize), usize)> {
    let mut parts = line.rsplitn(4, ' ');
    let mut number = || parts.next()?.parse().ok();
    let (size, end, start) = (number()?, number()?, number()?);
    Some((parts.next()?, (start, end), size))
}

/// The library's folder, unless lpy was built without it.
pub fn folder() -> Option<PathBuf> {
    cfg!(feature = "builtin-library").then(|| FOLDER.into())
}

/// Whether a path leads into the tree, whether or not anything is there.
pub fn holds(path: &Path) -> bool {
    cfg!(feature = "builtin-library") && path.starts_with(PREFIX)
}

/// What a path names.
pub fn find(path: &Path) -> Result<Entry, Errno> {
    resolve(path).map(|(_, entry)| entry)
}

/// The names in a folder, and what each is.
pub fn list(folder: &Path) -> Result<Vec<(&'static str, Entry)>, Errno> {
    let (folder, entry) = resolve(folder)?;
    if !entry.is_folder() {
        return Err(Errno::NOTDIR);
    }
    let start = folder + "/";
    let within = ENTRIES.range(start.clone()..);
    let within = within.map_while(|(path, entry)| Some((path.strip_prefix(&start)?, *entry)));
    Ok(within.filter(|(name, _)| !name.contains('/')).collect())
}

/// Follows a path a name at a time, as the system would. There is no way up out of the tree.
fn resolve(path: &Path) -> Result<(String, Entry), Errno> {
    let (mut at, mut entry) = (String::new(), None::<Entry>);
    for component in path.components() {
        match component {
            _ if entry.is_some_and(|entry| !entry.is_folder()) => return Err(Errno::NOTDIR),
            Component::Normal(name) => at = format!("{at}/{}", name.to_string_lossy()),
            Component::ParentDir => at.truncate(at.rfind('/').unwrap_or(0)),
            _ => continue,
        }
        entry = Some(*ENTRIES.get(&at).ok_or(Errno::NOENT)?);
    }
    match entry.ok_or(Errno::NOENT)? {
        file if !file.is_folder() && path.to_string_lossy().ends_with('/') => Err(Errno::NOTDIR),
        entry => Ok((at, entry)),
    }
}

impl Entry {
    pub fn is_folder(self) -> bool {
        self.place.is_none()
    }

    /// The content of a file.
    pub fn unpack(self) -> Result<Vec<u8>, Errno> {
        let (start, end) = self.place.ok_or(Errno::ISDIR)?;
        archive::unpack(start, end).ok_or(Errno::IO)
    }
}

/// The licence of the library, unless lpy was built without it.
pub fn licence() -> Option<Vec<u8>> {
    find(&folder()?.join("LICENSE.txt")).and_then(Entry::unpack).ok()
}
