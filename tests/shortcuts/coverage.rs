//! Each shortcut gives an answer in some program of python-tests/shortcuts/. Those programs run
//! both with and without shortcuts, so every shortcut is compared with its general definition.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::{lpy, pythons, succeed};

/// Writes the name of each shortcut to standard error when it first gives an answer.
const REPORTER: &str = "
(define %taken (#make-table))
(define (%take name answer)
  (when (and (not (is answer 'undecided)) (missing? (#table-get %taken name)))
    (#table-set! %taken name True)
    (#system 'write 2 name))
  answer)";

/// Where each part of the form that opens at `start` begins and ends.
fn parts(text: &str, start: usize) -> Vec<(usize, usize)> {
    let (mut parts, mut depth, mut begun) = (Vec::new(), 0, None);
    let mut bytes = text.bytes().enumerate().skip(start + 1);
    while let Some((at, byte)) = bytes.next() {
        if depth == 0 && b" \n;)".contains(&byte) {
            parts.extend(begun.take().map(|begun| (begun, at)));
        } else {
            begun.get_or_insert(at);
        }
        match byte {
            b')' if depth == 0 => break,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b';' => _ = bytes.find(|(_, byte)| *byte == b'\n'),
            b'"' => {
                while let Some((_, b'\\')) = bytes.find(|(_, byte)| b"\\\"".contains(byte)) {
                    bytes.next();
                }
            }
            _ => {}
        }
    }
    parts
}

/// Makes each shortcut in a file report itself, and gives their names.
fn instrument(prelude: &Path, file: &str) -> Vec<String> {
    let mut text = fs::read_to_string(prelude.join(file)).unwrap();
    let (mut names, mut insertions) = (Vec::new(), Vec::new());
    for (start, _) in text.match_indices("(by-shortcut") {
        let clauses = parts(&text, start);
        for &(start, end) in &clauses[1..clauses.len() - 1] {
            let name = format!("{file}:{}", text[..start].matches('\n').count() + 1);
            let take = format!("(%take b\"{name}\\n\" ");
            if text[start..].starts_with("(when ") {
                insertions.push((parts(&text, start)[1].1, format!(" {take}None)")));
            } else {
                insertions.extend([(start, take), (end, ")".into())]);
            }
            names.push(name);
        }
    }
    insertions.sort_by_key(|(at, _)| *at);
    insertions.iter().rev().for_each(|(at, words)| text.insert_str(*at, words));
    fs::write(prelude.join(file), text).unwrap();
    names
}

#[test]
fn every_shortcut_is_taken_by_a_test() {
    let folder = TempDir::new().unwrap();
    let prelude = folder.path();
    succeed(lpy(prelude).args(["prelude", "--export", "."]));
    let order = fs::read_to_string(prelude.join("order.txt")).unwrap();
    fs::write(prelude.join("order.txt"), format!("reporter.lpi\n{order}")).unwrap();
    fs::write(prelude.join("reporter.lpi"), REPORTER).unwrap();

    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("python-tests/shortcuts");
    let programs = programs.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = programs.filter(|it| it.extension() == Some("py".as_ref())).collect();
    let (mut files, mut untaken) = (BTreeSet::new(), BTreeSet::new());
    for version in ["3.11", "3.12", "3.13", "3.14"] {
        let arguments = ["prelude", "--shortcuts", "--python-version", version];
        let listing = String::from_utf8(succeed(lpy(prelude).args(arguments)).stdout).unwrap();
        for line in listing.lines() {
            let (file, _) = line.rsplit(' ').next().unwrap().split_once(':').unwrap();
            if files.insert(file.to_owned()) {
                untaken.extend(instrument(prelude, file));
            }
        }
        for program in &programs {
            if !untaken.is_empty() {
                let mut run = lpy(prelude);
                run.args(["run", "--python-version", version]).arg(program).env("LPY_PRELUDE", ".");
                let output = run.output().unwrap();
                let taken = String::from_utf8(output.stderr).unwrap();
                let lacks_library = taken.contains("(the standard library was not found: ");
                assert!(output.status.success() || lacks_library, "{run:?}\n{taken}");
                untaken.retain(|name| !taken.lines().any(|line| line == name));
            }
        }
    }
    assert!(files.contains("core/operators.lpi"));
    // Some modules import the library, and a later version may have replaced their shortcuts.
    let is_complete = pythons::versions_with_a_library().len() == lpy::Version::ALL.len();
    for name in untaken.extract_if(.., |name| !is_complete && name.contains("modules/")) {
        pythons::skip::<()>(&format!("the shortcut at {name}"), "a version's library is missing");
    }
    assert!(untaken.is_empty(), "no program takes {untaken:#?}");
}
