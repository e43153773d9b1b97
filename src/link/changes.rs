//! What each file under versions/ changes.

use super::file::File;
use crate::desugar::Version;

pub(super) enum Change {
    /// `CHANGE.lpi` is laid over the linked files.
    ToLinked,
    /// `MODULE/CHANGE.lpi` is laid over that module.
    ToModule(String),
    /// `modules/PATH` is a module, or a part of one.
    NewModule(String),
    /// `removed-modules.txt`
    RemovedModules,
}

/// The changes of each version as far as this one, from files that are in alphabetical order.
pub(super) fn up_to(
    version: Version,
    files: impl IntoIterator<Item = File>,
) -> impl Iterator<Item = (Change, File)> {
    files.into_iter().filter_map(move |file| {
        let (number, path) = file.name.strip_prefix("versions/")?.split_once('/')?;
        Version::ALL.iter().find(|it| **it <= version && it.number() == number)?;
        let change = match path.split_once('/') {
            Some(("modules", path)) => Change::NewModule(path.into()),
            Some((module, _)) => Change::ToModule(module.into()),
            None if path == "removed-modules.txt" => Change::RemovedModules,
            None => Change::ToLinked,
        };
        Some((change, file))
    })
}
