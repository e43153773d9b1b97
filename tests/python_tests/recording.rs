//! What one program printed under each version of CPython, as one text:
//!
//! ```text
//! CPython 3.11 3.12 3.13
//! | a line that all of them print
//! 3.12 3.13| a line that only these print
//! ```

use std::collections::BTreeMap;
use std::fmt;

use lpy::Version;
use similar::{Algorithm, DiffOp, capture_diff_slices};

#[derive(Default)]
pub struct Recording(BTreeMap<Version, String>);

fn versions(list: &str) -> Vec<Version> {
    list.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

fn list(versions: &[Version]) -> String {
    versions.iter().map(|version| version.number()).collect::<Vec<_>>().join(" ")
}

impl Recording {
    pub fn read(text: &str) -> Recording {
        let mut lines = text.lines();
        let all = versions(lines.next().unwrap().strip_prefix("CPython").unwrap());
        let mut texts: BTreeMap<_, _> = all.iter().map(|&it| (it, String::new())).collect();
        for line in lines {
            let (some, line) = line.split_once('|').unwrap();
            let line = format!("{}\n", line.strip_prefix(' ').unwrap_or(line));
            for version in if some.is_empty() { all.clone() } else { versions(some) } {
                *texts.get_mut(&version).unwrap() += &line;
            }
        }
        Recording(texts)
    }

    pub fn of(&self, version: Version) -> Option<&str> {
        self.0.get(&version).map(String::as_str)
    }

    pub fn set(&mut self, version: Version, text: String) {
        self.0.insert(version, text);
    }

    /// Each line, with the versions that print it.
    fn merged(&self) -> Vec<(Vec<Version>, &str)> {
        let mut merged: Vec<(Vec<Version>, &str)> = Vec::new();
        for (&version, text) in &self.0 {
            let old: Vec<&str> = merged.iter().map(|(_, line)| *line).collect();
            let (new, mut next): (Vec<&str>, _) = (text.lines().collect(), Vec::new());
            for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
                let kept = merged[step.old_range()].iter().cloned();
                if let DiffOp::Equal { .. } = step {
                    next.extend(kept.map(|(some, line)| ([some, vec![version]].concat(), line)));
                } else {
                    let added = new[step.new_range()].iter().map(|line| (vec![version], *line));
                    next.extend(kept.chain(added));
                }
            }
            merged = next;
        }
        merged
    }
}

impl fmt::Display for Recording {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all: Vec<Version> = self.0.keys().copied().collect();
        writeln!(out, "CPython {}", list(&all))?;
        for (some, line) in self.merged() {
            let some = if some == all { String::new() } else { list(&some) };
            writeln!(out, "{some}|{}{line}", if line.is_empty() { "" } else { " " })?;
        }
        Ok(())
    }
}
