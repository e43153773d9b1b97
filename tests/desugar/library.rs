//! CPython's own library desugars, with the scopes, functions and positions that CPython finds.

use std::collections::HashSet;

use lpy::desugar::{self, Source};
use lpy::syntax::{Function, Kind, Name, Span, Term, descend};
use serde_json::{Value, json};

#[test]
fn a_sample_of_the_library_agrees_with_cpython() {
    compare_every(40);
}

#[test]
#[ignore = "takes a minute"]
fn the_whole_library_agrees_with_cpython() {
    compare_every(1);
}

fn compare_every(nth: usize) {
    let files = crate::ask_python(include_str!("library.py"), &json!(nth));
    assert!(files.len() > 10, "the library was not found");
    let differences: Vec<String> = files.iter().flat_map(differences).collect();
    assert!(differences.is_empty(), "in {} files:\n{}", files.len(), differences.join("\n"));
}

fn differences(expected: &Value) -> Vec<String> {
    let path = expected["path"].as_str().unwrap();
    let desugared = Source::decode(&std::fs::read(path).unwrap(), path)
        .and_then(|source| Ok((desugar::scopes(&source)?, desugar::module(&source)?)));
    let (scopes, module) = match desugared {
        Ok(both) => both,
        Err(error) => return vec![error.to_string()],
    };
    let mut facts = Facts::default();
    facts.function(&module);
    let mut differences = Vec::new();
    if scopes.to_json() != expected["scopes"] {
        differences.push(format!("{path}: the scopes differ from symtable's"));
    }
    for function in expected["functions"].as_array().unwrap() {
        let [in_order, sorted] = [0, 1].map(|at| function[at].as_str().unwrap());
        if !facts.functions.contains(in_order) && !facts.with_finally.contains(sorted) {
            differences.push(format!("{path}: no function {in_order}"));
        }
    }
    for position in expected["positions"].as_array().unwrap() {
        let [line, end_line, column, end_column] =
            serde_json::from_value(position.clone()).unwrap();
        if !facts.spans.contains(&shown(Span { line, column, end_line, end_column })) {
            differences.push(format!("{path}:{line}: no term at {position}"));
        }
    }
    differences
}

/// What a desugared module has in common with CPython's code objects.
#[derive(Default)]
struct Facts {
    functions: HashSet<String>,
    /// CPython compiles a `finally` at each early exit, which reorders the variables. These
    /// functions have theirs sorted.
    with_finally: HashSet<String>,
    spans: HashSet<Span>,
}

impl Facts {
    fn function(&mut self, function: &Function) {
        let has_finally = self.term(function.body());
        let Some(description) = function.description.as_ref().filter(|it| it.framed) else {
            return;
        };
        let mut variables = function.locals();
        // CPython puts `**kwargs` after `*args`.
        if description.signature.keyword_rest && function.rest.is_some() {
            variables.swap(function.parameters.len() - 1, function.parameters.len());
        }
        let mut traits =
            ["generator", "coroutine", "async-generator", "nested"].map(Name::new).to_vec();
        traits.retain(|flag| description.traits.contains(flag));
        let (name, line) = (&description.qualified_name, description.line);
        let start = format!("{name}|{line}|{}|{}", words(function.free()), words(&traits));
        self.functions.insert(format!("{start}|{}", words(&variables)));
        if has_finally {
            variables.sort_by_key(|name| name.as_str());
            self.with_finally.insert(format!("{start}|{}", words(&variables)));
        }
    }

    /// Notes the facts of a term, and tells whether it has a `tryfinally`.
    fn term(&mut self, term: &Term) -> bool {
        self.spans.insert(shown(term.span()));
        let mut has_finally = matches!(term.kind(), Kind::TryFinally(..));
        descend(|| {
            term.kind().fun().inspect(|fun| self.function(&fun.function));
            term.kind().each_child(|child| has_finally |= self.term(child));
        });
        has_finally
    }
}

/// The names as Python knows them.
fn words(names: &[Name]) -> String {
    let names = names.iter().filter(|name| !name.is_reserved());
    names.map(|name| name.as_str()).collect::<Vec<_>>().join(" ")
}

/// A traceback shows only the first line of a span.
fn shown(span: Span) -> Span {
    if span.line == span.end_line { span } else { Span { end_line: 0, end_column: 0, ..span } }
}
