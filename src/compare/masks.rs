//! Hides the parts of a result that differ from run to run.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex_lite::Regex;

use super::outcome::{Change, Outcome, lines};

/// An address as reprs show it. The floor on its length spares a program's own `<Cell at 0x1f>`.
static ADDRESS: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(" at 0x[0-9a-f]{6,}").ok());

/// The user's patterns. Addresses and the program's folder are hidden besides.
#[derive(Clone, Debug, Default)]
pub struct Masks(pub Vec<Regex>);

impl Masks {
    /// `folder` is where the program ran, if that is to be hidden.
    pub(super) fn apply(&self, outcome: &Outcome, folder: Option<&Path>) -> Outcome {
        let folder = folder.and_then(Path::to_str).filter(|folder| *folder != "/");
        let hide = |text: &[u8]| self.hide(text, folder);
        let file = |(path, change): (&PathBuf, &Change)| {
            let path = path.to_str().map_or(path.clone(), |name| self.by_patterns(name).into());
            match change {
                Change::Text(text) => (path, Change::Text(hide(text))),
                Change::Described(words) => (path, Change::Described(hide_folder(words, folder))),
            }
        };
        let mut files = outcome.files.iter().map(file).collect::<Vec<_>>();
        // Names that have become the same are told apart, so that no file drops out.
        files.sort_by(|one, other| one.0.cmp(&other.0));
        let mut distinct = super::outcome::Changes::new();
        for (mut path, change) in files {
            while distinct.contains_key(&path) {
                path.as_mut_os_string().push("'");
            }
            distinct.insert(path, change);
        }
        let (output, exception) = (hide(&outcome.output), hide(&outcome.exception));
        Outcome { output, ending: outcome.ending, exception, files: distinct }
    }

    /// Each line is masked by itself, so the lines keep their numbers.
    fn hide(&self, text: &[u8], folder: Option<&str>) -> Vec<u8> {
        let mut hidden = Vec::with_capacity(text.len() + 1);
        for line in lines(text) {
            for chunk in line.utf8_chunks() {
                let plain = hide_addresses(hide_folder(chunk.valid(), folder));
                hidden.extend(self.by_patterns(&plain).bytes().chain(chunk.invalid().to_owned()));
            }
            hidden.push(b'\n');
        }
        hidden.pop();
        hidden
    }

    fn by_patterns(&self, text: &str) -> String {
        self.0.iter().fold(text.to_owned(), |text, pattern| {
            let mask = |found: &regex_lite::Captures| if found[0].is_empty() { "" } else { "…" };
            pattern.replace_all(&text, mask).into_owned()
        })
    }
}

fn hide_folder(text: &str, folder: Option<&str>) -> String {
    folder.map_or_else(|| text.into(), |folder| text.replace(folder, "<folder>"))
}

fn hide_addresses(mut line: String) -> String {
    if let (Some(start), Some(address)) =
        (line.find('<').filter(|_| line.contains("0x")), &*ADDRESS)
    {
        let rest = address.replace_all(&line[start..], " at 0x…").into_owned();
        line.replace_range(start.., &rest);
    }
    line
}
