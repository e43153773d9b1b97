//! A program's folder: copying it, and telling what a run has changed in it.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::outcome::{Change, Changes, hexadecimal};
use super::search::is_environment;

/// How the names of copies start. One is never copied, for it may lie inside its original.
const PREFIX: &str = "lpy-compare-";
/// A folder with more than this is not copied, as it is hardly one program's own.
const MOST_ENTRIES: usize = 100_000;
const MOST_BYTES: u64 = 1 << 30;
/// How many entries of a real folder are watched for changes, those nearest the top first.
const WATCHED: usize = 5_000;
/// A longer file is compared by its digest.
const LONGEST_TEXT: u64 = 4 << 20;

/// Each path under a folder.
pub struct Listing(BTreeMap<PathBuf, Metadata>);

impl Listing {
    /// Leaves out what is not the program's: caches, recordings, and virtual environments.
    fn of(top: &Path, most: usize) -> Listing {
        let (mut entries, mut folders) = (BTreeMap::new(), vec![PathBuf::new()]);
        while !folders.is_empty() {
            for folder in std::mem::take(&mut folders) {
                for entry in fs::read_dir(top.join(&folder)).into_iter().flatten().flatten() {
                    let (name, Ok(facts)) = (entry.file_name(), entry.metadata()) else { continue };
                    let is_apart = matches!(name.to_str(), Some(".git" | "__pycache__"))
                        || name.as_encoded_bytes().starts_with(PREFIX.as_bytes())
                        || name.as_encoded_bytes().ends_with(b".recorded")
                        || facts.is_dir() && is_environment(&entry.path());
                    if entries.len() >= most {
                        return Listing(entries);
                    } else if !is_apart {
                        folders.extend(facts.is_dir().then(|| folder.join(&name)));
                        entries.insert(folder.join(name), facts);
                    }
                }
            }
        }
        Listing(entries)
    }

    /// Enough of a real folder to notice that a program writes there.
    pub fn watch(folder: &Path) -> Listing {
        Listing::of(folder, WATCHED)
    }

    /// The paths that are new, changed or gone in a later listing.
    pub fn changes<'a>(&'a self, later: &'a Listing) -> impl Iterator<Item = &'a PathBuf> {
        let new = later.0.keys().filter(|path| !self.0.contains_key(*path));
        let differs =
            |path: &&PathBuf| self.0.get(*path).map(stamp) != later.0.get(*path).map(stamp);
        new.chain(self.0.keys().filter(differs))
    }
}

/// What changes when a file is written. A folder changes only through its entries.
fn stamp(facts: &Metadata) -> Option<(u64, u64, Option<SystemTime>)> {
    (!facts.is_dir()).then(|| (facts.ino(), facts.len(), facts.modified().ok()))
}

/// Where the copies of one folder go, one after another, so that each run sees the same path.
pub struct Scratch {
    _holder: TempDir,
    original: PathBuf,
    pub copy: PathBuf,
}

impl Scratch {
    pub fn new(original: &Path) -> io::Result<Scratch> {
        let holder = tempfile::Builder::new().prefix(PREFIX).tempdir()?;
        let copy =
            holder.path().canonicalize()?.join(original.file_name().unwrap_or("root".as_ref()));
        Ok(Scratch { _holder: holder, original: original.into(), copy })
    }

    /// Makes a new copy, and lists it.
    pub fn refill(&self) -> io::Result<Listing> {
        self.clear()?;
        let Listing(entries) = Listing::of(&self.original, MOST_ENTRIES);
        let bytes: u64 = entries.values().map(Metadata::len).sum();
        if entries.len() >= MOST_ENTRIES || bytes > MOST_BYTES {
            let limits = format!("it has over {MOST_ENTRIES} files or {} GiB", MOST_BYTES >> 30);
            return Err(io::Error::other(limits));
        }
        fs::create_dir(&self.copy)?;
        for (path, facts) in &entries {
            let named = |error| io::Error::other(format!("{}: {error}", path.display()));
            self.copy_entry(path, facts).map_err(named)?;
        }
        Ok(Listing::of(&self.copy, MOST_ENTRIES))
    }

    /// No write to a file in the copy may reach an original. So a link that stays inside the folder
    /// leads into the copy, and one to a file outside becomes a copy of that.
    fn copy_entry(&self, path: &Path, facts: &Metadata) -> io::Result<()> {
        let (from, to) = (self.original.join(path), self.copy.join(path));
        if facts.is_dir() {
            fs::create_dir(to)
        } else if facts.is_file() {
            fs::copy(&from, &to)?;
            File::open(to)?.set_modified(facts.modified()?)
        } else if let (true, Ok(real)) = (facts.is_symlink(), from.canonicalize()) {
            match real.strip_prefix(&self.original) {
                Ok(inside) => symlink(self.copy.join(inside), to),
                Err(_) if real.is_file() => fs::copy(real, to).map(drop),
                Err(_) => symlink(real, to),
            }
        } else {
            Ok(())
        }
    }

    /// What has become of the copy since it was listed. A file that was written again with the
    /// same content has not changed.
    pub fn changes_since(&self, before: &Listing) -> Changes {
        let after = Listing::of(&self.copy, 2 * MOST_ENTRIES);
        let change = |path: &PathBuf| {
            let now = describe(&self.copy.join(path));
            let is_same = before.0.contains_key(path) && now == describe(&self.original.join(path));
            (!is_same).then(|| (path.clone(), now))
        };
        before.changes(&after).filter_map(change).collect()
    }

    fn clear(&self) -> io::Result<()> {
        if !self.copy.exists() {
            return Ok(());
        }
        fs::remove_dir_all(&self.copy).or_else(|_| {
            unlock(&self.copy);
            fs::remove_dir_all(&self.copy)
        })
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // What cannot be removed is left to the system, which cleans its temporary folder.
        let _ = self.clear();
    }
}

/// Makes the folders in a tree writable, since a program may have locked its own.
fn unlock(folder: &Path) {
    let _ = fs::set_permissions(folder, Permissions::from_mode(0o700));
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    folders.for_each(|entry| unlock(&entry.path()));
}

fn describe(path: &Path) -> Change {
    let words = |words: &str| Ok(Change::Described(words.into()));
    let described = match path.symlink_metadata() {
        Err(_) => words("removed"),
        Ok(facts) if facts.is_dir() => words("a folder"),
        Ok(facts) if facts.is_symlink() => {
            path.read_link().and_then(|target| words(&format!("a link to {}", target.display())))
        }
        Ok(facts) if !facts.is_file() => words("a special file"),
        Ok(facts) if facts.len() == 0 => words("empty"),
        Ok(facts) => content(path, facts.len()),
    };
    described.unwrap_or_else(|error| Change::Described(format!("unreadable: {error}")))
}

fn content(path: &Path, size: u64) -> io::Result<Change> {
    let (mut file, mut hasher, mut piece) = (File::open(path)?, Sha256::new(), Vec::new());
    while file.by_ref().take(LONGEST_TEXT).read_to_end(&mut piece)? > 0 {
        if size <= LONGEST_TEXT && !piece.contains(&0) {
            return Ok(Change::Text(piece));
        }
        hasher.update(&piece);
        piece.clear();
    }
    Ok(Change::Described(format!("{size} bytes, SHA-256 {}", hexadecimal(&hasher.finalize()))))
}
