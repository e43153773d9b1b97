//! Which files make up a prelude folder. The build script uses this too.

use std::path::Path;
use std::{fs, io};

use crate::syntax::text;

/// The files that order.txt lists.
pub fn linked_files(folder: &Path) -> io::Result<Vec<String>> {
    Ok(entries(&text::read_file(&folder.join("order.txt"))?).map(String::from).collect())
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
        } else if text::is_lpi(path.as_ref()) || path.ends_with(".py") || path.ends_with(".txt") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
