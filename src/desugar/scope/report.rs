//! The resolved scopes of a program, as a table for people and as JSON.

use std::fmt;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::{Binding, Role, Scope, Scopes};
use crate::syntax::{Name, descend};

/// What `symtable` shows of a scope. It has the names and the scopes of its inlined comprehensions.
struct Shown<'a> {
    symbols: IndexMap<Name, Binding>,
    children: Vec<&'a Scope>,
}

impl Scope {
    /// The words that `symtable` uses for its kind.
    fn kind_name(&self) -> &'static str {
        match self.role {
            Some(Role::TypeParameters) => "type parameters",
            Some(Role::TypeVariable) => "type variable",
            Some(Role::TypeAlias) => "type alias",
            Some(Role::Annotations) | None => self.kind.name(),
        }
    }
}

impl Scopes {
    /// A tree of `{"name", "kind", "line", "symbols", "children"}`.
    pub fn to_json(&self) -> Value {
        self.json_of(self.module())
    }

    fn shown<'a>(&'a self, scope: &'a Scope) -> Shown<'a> {
        let mut shown = Shown { symbols: scope.symbols().collect(), children: Vec::new() };
        for child in self.children(scope) {
            if !child.is_inlined {
                shown.children.push(child);
                continue;
            }
            let inlined = descend(|| self.shown(child));
            shown.children.extend(inlined.children);
            for (name, binding) in inlined.symbols.into_iter().filter(|it| it.0.as_str() != ".0") {
                let held = shown.symbols.entry(name).or_insert(binding);
                if (*held, binding) == (Binding::Local, Binding::Cell) && scope.kind.is_function() {
                    *held = Binding::Cell;
                }
            }
        }
        shown
    }

    fn json_of(&self, scope: &Scope) -> Value {
        let Shown { symbols, children } = self.shown(scope);
        let symbols =
            symbols.iter().map(|(name, binding)| (name.to_string(), binding.name().into()));
        let mut tree = json!({ "name": scope.name, "kind": scope.kind_name(), "line": scope.line });
        tree["symbols"] = symbols.collect::<Map<String, Value>>().into();
        tree["children"] = descend(|| children.iter().map(|child| self.json_of(child)).collect());
        tree
    }

    fn write(&self, scope: &Scope, depth: usize, out: &mut fmt::Formatter) -> fmt::Result {
        let (indentation, Shown { symbols, children }) = ("  ".repeat(depth), self.shown(scope));
        match scope.line {
            0 => writeln!(out, "{}", scope.kind_name())?,
            line => {
                writeln!(out, "{indentation}{} {} (line {line})", scope.kind_name(), scope.name)?
            }
        }
        let length = |name: &str| name.chars().count();
        let width = symbols.keys().map(|name| length(name.as_str())).max().unwrap_or(0);
        for (name, binding) in symbols {
            let padding = " ".repeat(width - length(name.as_str()));
            writeln!(out, "{indentation}  {name}{padding}  {}", binding.name())?;
        }
        children.into_iter().try_for_each(|child| {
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
