//! Keeping the cache's folder within its size.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use super::ENDING;

/// How many bytes the entries may take in all.
const MOST: u64 = 256 << 20;

/// Trimming leaves this much room, and the folder is measured again once that has been used.
const ROOM: u64 = MOST / 8;

/// The least that a file takes on a disk.
const BLOCK: u64 = 4096;

/// Makes room for this many more bytes. The folder is measured for a process's first, so a run
/// that adds nothing pays nothing.
pub(super) fn make_room(folder: &Path, bytes: usize) {
    static ADDED: AtomicU64 = AtomicU64::new(ROOM);
    let bytes = BLOCK.max(bytes as u64);
    if ADDED.fetch_add(bytes, Ordering::Relaxed) + bytes > ROOM {
        ADDED.store(bytes, Ordering::Relaxed);
        _ = trim(folder);
    }
}

/// Removes the entries that have gone unused for longest, until there is room.
fn trim(folder: &Path) -> io::Result<()> {
    let mut entries: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(describe).collect();
    entries.sort_unstable();
    let mut total: u64 = entries.iter().map(|(_, size, _)| size).sum();
    for (_, size, path) in entries {
        if total <= MOST - ROOM {
            break;
        }
        _ = fs::remove_file(path);
        total -= size;
    }
    Ok(())
}

/// When an entry was last used, its size and its path. The folder may hold other people's files.
fn describe(entry: DirEntry) -> Option<(SystemTime, u64, PathBuf)> {
    let name = entry.file_name();
    let (number, _) = name.to_str()?.strip_suffix(ENDING)?.split_at_checked(16)?;
    u64::from_str_radix(number, 16).ok()?;
    let facts = entry.metadata().ok()?;
    let used = facts.modified().ok().max(facts.accessed().ok())?;
    Some((used, facts.len().max(BLOCK), entry.path()))
}
