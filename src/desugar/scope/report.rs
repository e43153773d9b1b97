//! The resolved scopes of a program, as a table for people and as JSON.

use std::fmt;

use serde_json::{Map, Value, json};

use super::{Scope, Scopes};
use crate::syntax::descend;

impl Scopes {
    /// A tree of `{"name", "kind", "line", "symbols", "children"}`.
    pub fn to_json(&self) -> Value {
        self.json_of(self.module())
    }

    fn json_of(&self, scope: &Scope) -> Value {
        let symbols =
            scope.symbols().map(|(name, binding)| (name.to_string(), binding.name().into()));
        let mut tree = json!({ "name": scope.name, "kind": scope.kind.name(), "line": scope.line });
        tree["symbols"] = symbols.collect::<Map<String, Value>>().into();
        tree["children"] = descend(|| self.children(scope).map(|c| self.json_of(c)).collect());
        tree
    }

    fn write(&self, scope: &Scope, depth: usize, out: &mut fmt::Formatter) -> fmt::Result {
        let indentation = "  ".repeat(depth);
        match scope.line {
            0 => writeln!(out, "{}", scope.kind.name())?,
            line => {
                writeln!(out, "{indentation}{} {} (line {line})", scope.kind.name(), scope.name)?
            }
        }
        let length = |name: &str| name.chars().count();
        let width = scope.symbols().map(|(name, _)| length(name.as_str())).max().unwrap_or(0);
        for (name, binding) in scope.symbols() {
            let padding = " ".repeat(width - length(name.as_str()));
            writeln!(out, "{indentation}  {name}{padding}  {}", binding.name())?;
        }
        self.children(scope).try_for_each(|child| {
            writeln!(out)?;
            descend(|| self.write(child, depth + 1, out))
        })
    }
}

/// Each scope under the one that encloses it, with a line for each of its names.
impl fmt::Display for Scopes {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(self.module(), 0, out)
    }
}
