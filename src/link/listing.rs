//! Which files make up a prelude folder. The build script uses this too.

use std::path::Path;
use std::{fs, io};

/// The files that order.txt lists, one to a line. `;` starts a comment.
pub fn linked_files(folder: &Path) -> io::Result<Vec<String>> {
    let order = fs::read_to_string(folder.join("order.txt"))?;
    let entries = order.lines().map(|line| line.split(';').next().unwrap_or_default().trim());
    Ok(entries.filter(|entry| !entry.is_empty()).map(String::from).collect())
}

/// The `.lpi` and `.py` files under modules/, in alphabetical order.
pub fn module_files(folder: &Path) -> io::Result<Vec<String>> {
    let (mut files, mut pending) = (Vec::new(), vec![String::from("modules")]);
    while let Some(path) = pending.pop() {
        if folder.join(&path).is_dir() {
            for entry in fs::read_dir(folder.join(&path))? {
                pending.push(format!("{path}/{}", entry?.file_name().to_string_lossy()));
            }
        } else if path.ends_with(".lpi") || path.ends_with(".py") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
