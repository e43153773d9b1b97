//! A check that each use of a name or a primitive in the prelude makes sense.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Definition, Layer};
use crate::delta::{Role, primitive};
use crate::link::overlay::defined_name;
use crate::link::{Prelude, PreludeError};
use crate::syntax::{Function, Kind, Name, Scope, Term, descend};

/// A use of a name or a primitive that can only fail, or that cannot be meant.
#[derive(Debug, PartialEq)]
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
    /// Each global that nothing defines, each unknown primitive, each name that is defined twice,
    /// each call of a primitive or a `%` function with the wrong number of arguments, and each
    /// shortcut that is not declared as one.
    /// The remarks are checked too.
    pub fn mistakes(&self) -> Result<Vec<Mistake>, PreludeError> {
        let mut mistakes = self.mistakes_as_read()?;
        let mut more = self.clone().remarked().mistakes_as_read()?;
        more.retain(|mistake| !mistakes.contains(mistake));
        mistakes.extend(more);
        Ok(mistakes)
    }

    fn mistakes_as_read(&self) -> Result<Vec<Mistake>, PreludeError> {
        let definitions = self.definitions()?;
        let mut bound: FxHashMap<Name, Vec<&Term>> = FxHashMap::default();
        for definition in &definitions {
            walk(&definition.term, false, &mut |term, _| {
                if let Kind::Assign(target, value) = term.kind()
                    && let Some(name) = global(target)
                {
                    bound.entry(name).or_default().push(value);
                }
            });
        }
        let mut mistakes = clashes(&self.every_definition()?);
        for definition in &definitions {
            let (mut found, is_overlay) = (Vec::new(), definition.layer.is_overlay());
            walk(&definition.term, false, &mut |term, in_shortcut| {
                let mistake = mistake_in(term, &bound, is_overlay)
                    .or_else(|| undeclared_shortcut(term).filter(|_| !in_shortcut));
                found.extend(mistake.filter(|mistake| !found.contains(mistake)));
            });
            mistakes.extend(found.iter().map(|(word, problem)| definition.mistake(word, problem)));
        }
        Ok(mistakes)
    }
}

impl Definition<'_> {
    /// A mistake on the first line of the form that has `word` on it, or else on its first line.
    fn mistake(&self, word: &str, problem: &str) -> Mistake {
        let mut lines = self.text.lines().skip_while(|line| line.starts_with(';'));
        let has_word = |line: &str| line.split([' ', '(', ')', '[', ']', '.']).any(|w| w == word);
        let line = self.line + lines.position(has_word).unwrap_or(0);
        Mistake { file: self.file.into(), line, message: format!("{word} {problem}") }
    }
}

/// Each definition in a version that is lost, or that cannot take the place of an earlier one. The
/// change to a module can replace only the definitions of that module.
fn clashes(forms: &[Definition]) -> Vec<Mistake> {
    use Layer::{Linked, Module, ModuleChange, Version};
    let (mut earlier, mut mistakes) = (FxHashMap::<Name, &Definition>::default(), Vec::new());
    for form in forms {
        let Some(name) = defined_name(&form.term) else { continue };
        let Some(other) = earlier.insert(name, form) else { continue };
        let clashes = match (other.layer, form.layer) {
            (Linked, ModuleChange(..)) => true,
            (Module(home), ModuleChange(_, module)) => home != module,
            (ModuleChange(old, home), ModuleChange(new, module)) => old == new || home != module,
            (ModuleChange(changed, _), Version(version)) => changed >= version,
            (Version(old), Version(new)) => old == new,
            _ => false,
        };
        if clashes {
            let problem = format!("is also defined in {}:{}", other.file, other.line);
            mistakes.push(form.mistake(name.as_str(), &problem));
        }
    }
    mistakes
}

/// Visits every subterm, those in functions included, and says whether it is within a shortcut.
fn walk<'t>(term: &'t Term, in_shortcut: bool, visit: &mut impl FnMut(&'t Term, bool)) {
    visit(term, in_shortcut);
    descend(|| match term.kind() {
        Kind::If(test, then, otherwise) if needs_shortcuts(test) => {
            walk(test, in_shortcut, visit);
            walk(then, true, visit);
            walk(otherwise, in_shortcut, visit);
        }
        kind => {
            kind.each_child(|part| walk(part, in_shortcut, visit));
            kind.fun().into_iter().for_each(|fun| walk(fun.function.body(), in_shortcut, visit));
        }
    });
}

/// Whether the test is one that `by-shortcut` expands into.
fn needs_shortcuts(test: &Term) -> bool {
    let first = if let Kind::If(first, ..) = test.kind() { first } else { test };
    global(first).is_some_and(|name| name.as_str() == "%shortcuts")
}

fn undeclared_shortcut(term: &Term) -> Option<(String, String)> {
    let Kind::Prim(name, _) = term.kind() else { return None };
    let problem = "is a shortcut, and belongs before the `else` of a `by-shortcut`";
    (primitive(name.as_str())?.role == Role::Shortcut).then(|| (format!("#{name}"), problem.into()))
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
