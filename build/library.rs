//! Packs the library of the crate rustpython-pylib, each file compressed by itself.
//! src/link/installation/builtin.rs reads the result.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use miniz_oxide::deflate::compress_to_vec;
use rustpython_pylib::LIB_PATH;

/// What is not CPython's, and what is of no use without Tk or subprocesses.
const LEFT_OUT: &[&str] = &[
    "_dummy_os.py",
    "_dummy_thread.py",
    "_pycodecs.py",
    "dummy_threading.py",
    "ensurepip",
    "idlelib",
    "test",
    "tkinter",
    "turtle.py",
    "turtledemo",
];

/// The changes for RustPython that a program could meet: a file, its text, and the text as it was.
const UNDONE: &[(&str, &str, &str)] = &[
    ("site.py", "'RustPython'", "'Python'"),
    ("site.py", "/lib/rustpython", "/lib/python"),
    ("sysconfig/__init__.py", "'RustPython'", "'Python'"),
];

/// Writes `library.deflated`, and `library.index` with a line for each file: its path, where it
/// starts and ends in the other, and its size unpacked.
pub fn pack(output: &Path) -> Result<(), Box<dyn Error>> {
    // The script runs again whenever the prelude changes, and the library seldom has.
    let (stamp, recipe) = (output.join("library.stamp"), [LIB_PATH, include_str!("library.rs")]);
    if fs::read_to_string(&stamp).is_ok_and(|last| last == recipe.concat()) {
        return Ok(());
    }
    let (mut packed, mut index) = (Vec::new(), String::new());
    for (path, content) in files()? {
        let start = packed.len();
        packed.extend(compress_to_vec(&content, 6));
        writeln!(index, "{path} {start} {} {}", packed.len(), content.len())?;
    }
    fs::write(output.join("library.deflated"), packed)?;
    fs::write(output.join("library.index"), index)?;
    Ok(fs::write(stamp, recipe.concat())?)
}

/// A path within the library, and the content of that file.
type File = (String, Vec<u8>);

/// Every file. The licence takes the name that CPython installs it by.
fn files() -> Result<Vec<File>, Box<dyn Error>> {
    let library = Path::new(LIB_PATH);
    let mut files = vec![("LICENSE.txt".into(), fs::read(library.join("PSF-LICENSE"))?)];
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(library.join(&folder))? {
            let path = format!("{folder}{}", entry?.file_name().to_string_lossy());
            if LEFT_OUT.contains(&path.as_str()) {
                continue;
            } else if library.join(&path).is_dir() {
                folders.push(format!("{path}/"));
            } else if path.ends_with(".py") || path.ends_with(".css") {
                let content = undo_changes(&path, fs::read(library.join(&path))?)?;
                files.push((path, content));
            }
        }
    }
    files.sort();
    Ok(files)
}

fn undo_changes(path: &str, mut content: Vec<u8>) -> Result<Vec<u8>, Box<dyn Error>> {
    for (_, changed, original) in UNDONE.iter().filter(|(file, ..)| *file == path) {
        let text = String::from_utf8(content)?;
        if !text.contains(changed) {
            return Err(format!("{path} of rustpython-pylib does not hold {changed}").into());
        }
        content = text.replace(changed, original).into_bytes();
    }
    Ok(content)
}
