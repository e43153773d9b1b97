//! The file of CPython's verdicts. Its first line names the releases that gave them. Each other line
//! has a program, and its verdict in each version where that is not the one before.

use std::collections::{BTreeMap, HashMap};
use std::fs;

use lpy::Version;
use lpy::desugar::Mode;
use serde_json::{Value, json};

use crate::pythons::CPython;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/parser/recorded.jsonl");

pub type Program = (Mode, String);

pub fn mode_name(mode: Mode) -> String {
    format!("{mode:?}").to_lowercase()
}

pub struct Recording {
    releases: BTreeMap<String, String>,
    /// By version, mode and text.
    verdicts: HashMap<(Version, String, String), Value>,
}

impl Recording {
    pub fn read() -> Recording {
        let text = fs::read_to_string(PATH).unwrap();
        let (first, others) = text.split_once('\n').unwrap();
        let mut verdicts = HashMap::new();
        for line in others.lines() {
            let (mode, text, changes): (String, String, Value) =
                serde_json::from_str(line).unwrap();
            let mut verdict = &Value::Null;
            for &version in Version::ALL {
                verdict = changes.get(version.number()).unwrap_or(verdict);
                verdicts.insert((version, mode.clone(), text.clone()), verdict.clone());
            }
        }
        Recording { releases: serde_json::from_str(first).unwrap(), verdicts }
    }

    pub fn release(&self, version: Version) -> String {
        self.releases.get(version.number()).cloned().unwrap_or_default()
    }

    pub fn verdict(&self, version: Version, (mode, text): &Program) -> Option<&Value> {
        self.verdicts.get(&(version, mode_name(*mode), text.clone()))
    }

    pub fn replace(&mut self, python: &CPython, verdicts: impl Iterator<Item = (Program, Value)>) {
        self.releases.insert(python.version.to_string(), python.release.clone());
        for ((mode, text), verdict) in verdicts {
            self.verdicts.insert((python.version, mode_name(mode), text), verdict);
        }
    }

    pub fn write(&self, programs: &[Program]) {
        let mut lines = vec![json!(self.releases).to_string()];
        for program in programs {
            let (mut changes, mut previous) = (json!({}), None);
            for &version in Version::ALL {
                let verdict = self.verdict(version, program);
                if std::mem::replace(&mut previous, verdict) != verdict {
                    changes[version.number()] = json!(verdict);
                }
            }
            lines.push(json!([mode_name(program.0), program.1, changes]).to_string());
        }
        fs::write(PATH, lines.join("\n") + "\n").unwrap();
    }
}
