//! CPython's own library desugars, with the scopes, functions and positions that CPython finds.

use std::collections::HashSet;

use indexmap::IndexSet;
use lpy::desugar::{self, Source, Version};
use lpy::syntax::{Function, Kind, Name, Span, Term, descend};
use serde_json::{Value, json};

#[test]
fn a_sample_of_the_library_agrees_with_cpython() {
    compare_every(40);
}

#[test]
#[ignore = "takes a minute for each installed CPython"]
fn the_whole_library_agrees_with_cpython() {
    compare_every(1);
}

fn compare_every(nth: usize) {
    let mut report = String::new();
    for python in crate::oracles("the comparison with CPython's library") {
        let files = crate::ask_python(python, include_str!("library.py"), &json!(nth));
        assert!(files.len() > 10, "the library of {} was not found", python.release);
        println!("{}: {} files", python.release, files.len());
        // docs/differences.md lists the rare functions that are described otherwise from 3.12.
        let with_code = nth > 1 || python.version == Version::V3_11;
        for difference in files.iter().flat_map(|file| differences(file, python.version, with_code))
        {
            report += &format!("{}: {difference}\n", python.release);
        }
    }
    assert!(report.is_empty(), "{report}");
}

/// How the file's scopes differ, and `with_code`, its functions and their positions too.
fn differences(expected: &Value, version: Version, with_code: bool) -> Vec<String> {
    let path = expected["path"].as_str().unwrap();
    let desugared = Source::decode(&std::fs::read(path).unwrap(), path)
        .map(|source| source.in_version(version))
        .and_then(|source| Ok((desugar::scopes(&source)?, desugar::module(&source)?)));
    let (scopes, module) = match desugared {
        Ok(both) => both,
        Err(error) => return vec![error.to_string()],
    };
    let mut facts = Facts::default();
    facts.function(&module);
    let mut differences = Vec::new();
    if let Some(scope) = first_difference(&scopes.to_json(), &expected["scopes"]) {
        differences.push(format!("{path}: {scope}"));
    }
    if !with_code {
        return differences;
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

/// The first scope that is not as `symtable` has it.
fn first_difference(actual: &Value, expected: &Value) -> Option<String> {
    let [(actual, ours), (expected, theirs)] = [actual, expected].map(own_part_and_children);
    if actual != expected || ours.len() != theirs.len() {
        return Some(format!("{actual} is not {expected}, or has other children"));
    }
    ours.iter().zip(theirs).find_map(|(actual, expected)| first_difference(actual, expected))
}

/// 3.14's `symtable` also lists the set of annotations that were reached, and an empty scope for
/// the annotations that a function never evaluates.
fn own_part_and_children(scope: &Value) -> (Value, Vec<&Value>) {
    let mut symbols = scope["symbols"].as_object().unwrap().clone();
    symbols.remove("__conditional_annotations__");
    let is_empty =
        |it: &Value| it["kind"] == "annotation" && it["symbols"] == json!({".format": "local"});
    let children = scope["children"].as_array().unwrap().iter().filter(|child| !is_empty(child));
    // Versions differ on whether the `else` of a `try` is listed before its handlers.
    let mut children: Vec<&Value> = children.collect();
    children.sort_by_key(|child| child["line"].as_u64());
    (json!([scope["name"], scope["kind"], scope["line"], symbols]), children)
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
        // The `x~1` of an inlined comprehension is an `x`.
        let written = |name: &Name| Name::new(name.as_str().split('~').next().unwrap());
        let variables: IndexSet<Name> = variables.iter().map(written).collect();
        let mut variables =
            Vec::from_iter(variables.into_iter().filter(|it| !is_the_compilers(it)));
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

/// Whether no text names the variable. Which frame has it, and where, is not compared.
fn is_the_compilers(name: &Name) -> bool {
    name.as_str().starts_with('.') || name.as_str() == "__conditional_annotations__"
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
