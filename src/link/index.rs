//! The definitions of a prelude by name, and a check that each use of one makes sense.

use std::fmt;

use rustc_hash::FxHashMap;

use super::file::File;
use super::prelude::{Prelude, PreludeError};
use crate::delta::primitive;
use crate::syntax::{Function, Kind, Name, Scope, Term, descend, read_located};

/// One top-level form of a prelude file.
#[derive(Debug)]
pub struct Definition<'p> {
    /// The path of its file within the prelude.
    pub file: &'p str,
    /// The line that it starts on.
    pub line: usize,
    /// The name that it binds, or that it adds members to.
    pub name: Option<&'p str>,
    /// Its text, with the comment above it.
    pub text: &'p str,
    term: Term,
}

/// A use of a name or a primitive that can only fail.
#[derive(Debug)]
pub struct Mistake {
    file: String,
    line: usize,
    message: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}: {}", self.file, self.line, self.message)
    }
}

impl Prelude {
    /// Every top-level form of the files in λπ, read in full.
    pub fn definitions(&self) -> Result<Vec<Definition<'_>>, PreludeError> {
        let files = self.notation_files().map(definitions_in).collect::<Result<Vec<_>, _>>()?;
        Ok(files.into_iter().flatten().collect())
    }

    /// Each global that nothing defines, each unknown primitive, each name that is defined twice,
    /// and each call of a primitive or a `%` function with the wrong number of arguments.
    pub fn mistakes(&self) -> Result<Vec<Mistake>, PreludeError> {
        let definitions = self.definitions()?;
        let mut bound: FxHashMap<Name, Vec<&Term>> = FxHashMap::default();
        for definition in &definitions {
            walk(&definition.term, &mut |term| {
                if let Kind::Assign(target, value) = term.kind()
                    && let Some(name) = global(target)
                {
                    bound.entry(name).or_default().push(value);
                }
            });
        }
        let mut mistakes = Vec::new();
        for definition in &definitions {
            let (mut found, is_overlay) = (Vec::new(), self.is_overlay(definition.file));
            walk(&definition.term, &mut |term| {
                found.extend(
                    mistake_in(term, &bound, is_overlay).filter(|mistake| !found.contains(mistake)),
                );
            });
            mistakes.extend(found.into_iter().map(|(word, problem)| Mistake {
                file: definition.file.into(),
                line: definition.line_of(&word),
                message: format!("{word} {problem}"),
            }));
        }
        Ok(mistakes)
    }
}

impl Definition<'_> {
    /// The first line of the form that has `word` on it, or else its first line.
    fn line_of(&self, word: &str) -> usize {
        let mut lines = self.text.lines().skip_while(|line| line.starts_with(';'));
        let has_word = |line: &str| line.split([' ', '(', ')', '[', ']', '.']).any(|w| w == word);
        self.line + lines.position(has_word).unwrap_or(0)
    }
}

fn definitions_in(file: &File) -> Result<Vec<Definition<'_>>, PreludeError> {
    let forms = read_located(&file.text, &file.name).map_err(PreludeError::Malformed)?;
    let (mut line, mut previous) = (1, 0..0);
    let definitions = forms.into_iter().map(|(bytes, term)| {
        line += file.text[previous.start..bytes.start].matches('\n').count();
        let before = &file.text[previous.end..bytes.start];
        let comment = before.rsplit_terminator('\n').take_while(|line| line.starts_with(';'));
        let start = bytes.start.saturating_sub(comment.map(|line| line.len() + 1).sum());
        let mut words =
            file.text[bytes.clone()].split([' ', '\n', '(', ')']).filter(|w| !w.is_empty());
        let is_definer = matches!(words.next(), Some("define" | "class" | "extend" | "provide"));
        let name = words.next().filter(|_| is_definer);
        let text = file.text.get(start..bytes.end).unwrap_or(&file.text[bytes.clone()]);
        previous = bytes;
        Definition { file: &file.name, line, name, text, term }
    });
    Ok(definitions.collect())
}

/// Visits every subterm, those in functions included.
fn walk<'t>(term: &'t Term, visit: &mut impl FnMut(&'t Term)) {
    visit(term);
    descend(|| {
        term.kind().each_child(|part| walk(part, visit));
        term.kind().fun().into_iter().for_each(|fun| walk(fun.function.body(), visit));
    });
}

fn global(term: &Term) -> Option<Name> {
    if let Kind::Id(name, Scope::Global) = term.kind() { Some(*name) } else { None }
}

/// The word at fault in this very form, and what is wrong with it.
fn mistake_in(
    term: &Term,
    bound: &FxHashMap<Name, Vec<&Term>>,
    is_overlay: bool,
) -> Option<(String, String)> {
    let miscounted = |count: usize| format!("does not take {count} arguments");
    match term.kind() {
        Kind::Id(name, Scope::Global) if !bound.contains_key(name) => {
            Some((name.to_string(), "is not defined".into()))
        }
        Kind::Assign(target, value) => {
            let name = global(target).filter(|name| name.is_reserved())?;
            let first = *bound.get(&name)?.first()?;
            let is_same =
                std::ptr::eq(first, value) || first == value && value.kind().fun().is_none();
            (!is_same && !is_overlay).then(|| (name.to_string(), "is defined twice".into()))
        }
        Kind::Prim(name, arguments) => {
            let problem = match primitive(name.as_str()) {
                Some(found) if found.arity.is_none_or(|arity| arity == arguments.len()) => None?,
                Some(_) => miscounted(arguments.len()),
                None => "is not a primitive".into(),
            };
            Some((format!("#{name}"), problem))
        }
        Kind::App { callee, arguments, star: None } => {
            let name = global(callee).filter(|name| name.is_reserved())?;
            let Kind::Fun(fun) = bound.get(&name)?.last()?.kind() else { return None };
            let count = arguments.len();
            (!takes(&fun.function, count)).then(|| (name.to_string(), miscounted(count)))
        }
        _ => None,
    }
}

fn takes(function: &Function, count: usize) -> bool {
    count == function.parameters.len()
        || count > function.parameters.len() && function.rest.is_some()
}
