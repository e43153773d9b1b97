//! Desugared modules, kept in the user's cache folder so that the next import is quick.
//!
//! There is one file for each module's name and version of Python. It starts with a key, made from the source and from
//! this build of lpy, and a checksum. A file that does not match is ignored and then replaced, and
//! a folder that cannot be read or written only makes imports slower.

mod eviction;

use std::hash::{BuildHasher, Hash, Hasher};
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::LazyLock;
use std::{env, fs};

use rustc_hash::FxBuildHasher;
use siphasher::sip128::{Hasher128, SipHasher13};

use crate::desugar::Version;
use crate::syntax::{Function, packed};

const HEADER: usize = 16 + 4;

/// The name of an entry is 16 hexadecimal digits and this.
const ENDING: &str = ".module";

/// The place in the cache of one version of one module.
pub struct Entry {
    path: PathBuf,
    key: [u8; 16],
}

/// `LPY_CACHE`, where an empty one means no cache; or else `lpy` in the user's cache folder.
fn folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from);
    let absolute = |name| variable(name).filter(|path| path.is_absolute());
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    let usual = || absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(in_home)));
    let folder = variable("LPY_CACHE").or_else(|| Some(usual()?.join("lpy")))?;
    std::path::absolute(folder).ok()
}

/// The folder, and a hasher that has been told which executable this is.
static CACHE: LazyLock<Option<(PathBuf, SipHasher13)>> = LazyLock::new(|| {
    let (executable, mut hasher) =
        (env::current_exe().and_then(fs::metadata).ok()?, SipHasher13::new());
    (env!("CARGO_PKG_VERSION"), executable.len(), executable.modified().ok()?).hash(&mut hasher);
    Some((folder()?, hasher))
});

impl Entry {
    /// `None` if there is no cache.
    pub fn of(file: &str, source: &[u8], version: Version) -> Option<Entry> {
        let (folder, mut hasher) = CACHE.as_ref().map(|(folder, hasher)| (folder, *hasher))?;
        // Two quick and unrelated digests stand for the source, which may be long.
        let digests = (source.len(), crc32fast::hash(source), FxBuildHasher.hash_one(source));
        (file, digests, version).hash(&mut hasher);
        let mut name = SipHasher13::new();
        (file, version).hash(&mut name);
        let path = folder.join(format!("{:016x}{ENDING}", name.finish()));
        Some(Entry { path, key: hasher.finish128().as_bytes() })
    }

    pub fn load(&self) -> Option<Rc<Function>> {
        let bytes = fs::read(&self.path).ok()?;
        let (header, content) = bytes.split_at_checked(HEADER)?;
        (header == self.header(content)).then_some(())?;
        packed::unpack(bytes, HEADER)
    }

    /// Writes a new file and then renames it, so that no reader sees half of one. Gives the
    /// function as it will be loaded, which takes less memory.
    pub fn save(&self, function: &Function) -> Option<Rc<Function>> {
        let (content, folder) = (packed::pack(function)?, self.path.parent()?);
        let bytes = [self.header(&content), content].concat();
        let write = || -> std::io::Result<()> {
            fs::create_dir_all(folder)?;
            let replaced = fs::metadata(&self.path).map_or(0, |old| old.len() as usize);
            if replaced < bytes.len() {
                eviction::make_room(folder, bytes.len() - replaced);
            }
            // One that a killed run leaves behind is evicted as an entry is.
            let stem = self.path.file_stem().unwrap_or_default();
            let mut file =
                tempfile::Builder::new().prefix(stem).suffix(ENDING).tempfile_in(folder)?;
            file.write_all(&bytes)?;
            Ok(file.persist(&self.path).map(drop)?)
        };
        write().ok()?;
        packed::unpack(bytes, HEADER)
    }

    fn header(&self, content: &[u8]) -> Vec<u8> {
        [&self.key[..], &crc32fast::hash(content).to_le_bytes()].concat()
    }
}
