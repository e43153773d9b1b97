//! The shapes that a whole program may have.

use crate::syntax::{Description, Function, Kind, Scope, Term, build};

fn is_global(term: &Term, names: &[&str]) -> bool {
    matches!(term.kind(), Kind::Id(name, Scope::Global) if names.contains(&name.as_str()))
}

/// Whether the term brings a prelude of its own: one of its statements defines `%run-script`.
pub(crate) fn is_linked(mut term: &Term) -> bool {
    while let Kind::Seq(first, rest) = term.kind() {
        if matches!(first.kind(), Kind::Assign(target, _) if is_global(target, &["%run-script"])) {
            return true;
        }
        term = rest;
    }
    false
}

/// The forms of a linked term's prelude, and what follows them.
pub(super) fn split_linked(mut term: &Term) -> (Vec<Term>, Term) {
    let mut prelude = Vec::new();
    while let Kind::Seq(first, rest) = term.kind()
        && !is_main(first)
    {
        prelude.push(first.clone());
        term = rest;
    }
    (prelude, term.clone())
}

/// Whether the term is a call that runs a main program.
pub(super) fn is_main(term: &Term) -> bool {
    let runners = ["%run-script", "%run-source", "%run-module", "%run-folder", "%run-session"];
    matches!(term.kind(), Kind::App { callee, .. } if is_global(callee, &runners))
}

/// `(%run-script (lambda () {name "<module>" ...} term))`, unless the term is such a call already.
pub(crate) fn as_main(term: Term, file: &str) -> Term {
    if is_main(&term) {
        return term;
    }
    let description = Description {
        name: "<module>".into(),
        qualified_name: "<module>".into(),
        file: file.into(),
        line: 1,
        framed: true,
        traits: vec!["module".into()],
        ..Description::default()
    };
    let script = Function::new(Vec::new(), None, Some(description), term);
    build::call("%run-script", [build::fun(script)])
}
