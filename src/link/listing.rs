//! Which files make up a prelude folder. The build script uses this too.

use std::path::Path;
use std::{fs, io};

/// The files that order.txt lists.
pub fn linked_files(folder: &Path) -> io::Result<Vec<String>> {
    Ok(entries(&fs::read_to_string(folder.join("order.txt"))?).map(String::from).collect())
}

/// The entries of a list that has one to a line. `;` starts a comment.
pub fn entries(list: &str) -> impl Iterator<Item = &str> {
    let entries = list.lines().map(|line| line.split(';').next().unwrap_or_default().trim());
    entries.filter(|entry| !entry.is_empty())
}

/// The `.lpi`, `.py` and `.txt` files under a part of the folder, in alphabetical order.
pub fn files_under(folder: &Path, part: &str) -> io::Result<Vec<String>> {
    let (mut files, mut pending) = (Vec::new(), vec![String::from(part)]);
    while let Some(path) = pending.pop() {
        if folder.join(&path).is_dir() {
            for entry in fs::read_dir(folder.join(&path))? {
                pending.push(format!("{path}/{}", entry?.file_name().to_string_lossy()));
            }
        } else if [".lpi", ".py", ".txt"].iter().any(|ending| path.ends_with(ending)) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
