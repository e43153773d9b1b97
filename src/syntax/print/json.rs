//! A term as a JSON tree, in the shape that docs/tracing.md describes.

use serde_json::{Value as Json, json};

use super::explicit::{collection_word, scope_word};
use super::{Format, atoms, print_line};
use crate::syntax::{Description, Function, Kind, Name, Resumption, Span, Term, descend};

/// Changes whenever a reader of the old shape could be misled by the new one.
const VERSION: u32 = 1;

/// `{"version": 1, "python": "3.11", "term": ...}` on one line.
pub fn print_json(term: &Term, python: &str) -> String {
    let mut text = format!(r#"{{"version":{VERSION},"python":"{python}","term":"#);
    write_term(term, &mut text);
    text + "}"
}

/// Parts are written straight to the text, since a term may nest too deeply for a tree of [`Json`].
fn write_term(term: &Term, text: &mut String) {
    let (form, mut node) = form_of(term);
    node["form"] = form.into();
    let Span { line, column, end_line, end_column } = term.span();
    if line != 0 {
        node["span"] = match end_line {
            0 => json!({ "line": line }),
            _ => {
                json!({ "line": line, "column": column, "end_line": end_line, "end_column": end_column })
            }
        };
    }
    text.push_str(&node.to_string());
    text.pop();
    text.push_str(r#","parts":["#);
    for (index, part) in parts_of(term).into_iter().enumerate() {
        text.push_str(if index == 0 { "" } else { "," });
        descend(|| write_term(part, text));
    }
    text.push_str("]}");
}

/// The direct subterms, with a chain of `seq`s as one form.
pub(crate) fn parts_of(mut term: &Term) -> Vec<&Term> {
    let mut parts = Vec::new();
    match term.kind() {
        Kind::Seq(..) => {
            while let Kind::Seq(first, rest) = term.kind() {
                parts.push(first);
                term = rest;
            }
            parts.push(term);
        }
        kind => {
            kind.each_child(|part| parts.push(part));
            parts.extend(kind.fun().map(|fun| fun.function.body()));
        }
    }
    parts
}

/// The name of the form, and all that it has besides subterms.
fn form_of(term: &Term) -> (&'static str, Json) {
    let plain = |form| (form, json!({}));
    let written = |form| (form, json!({ "text": print_line(term, Format::Short) }));
    match term.kind() {
        Kind::Literal(literal) => {
            ("literal", json!({ "class": literal.class_name(), "text": atoms::literal(literal) }))
        }
        Kind::Id(name, scope) => {
            ("id", json!({ "name": name.as_str(), "scope": scope_word(*scope) }))
        }
        Kind::Let { name, scope, .. } => {
            ("let", json!({ "name": name.as_str(), "scope": scope_word(*scope) }))
        }
        Kind::TryExcept { name, .. } => ("tryexcept", json!({ "name": name.as_str() })),
        Kind::App { star, .. } => ("app", json!({ "star": star.is_some() })),
        Kind::Prim(operator, _) => ("builtin-prim", json!({ "name": operator.as_str() })),
        Kind::Fun(fun) => ("fun", function(&fun.function)),
        Kind::Pointer(location) => ("pointer-val", json!({ "location": location })),
        Kind::Ref(location, _) => ("ref", json!({ "location": location })),
        Kind::Running(location, _) => ("running", json!({ "location": location })),
        Kind::ObjVal(_) | Kind::Handle(_) => written("obj-val"),
        Kind::Object(..) => written("object"),
        Kind::InModule(..) => written("in-module"),
        Kind::Collection(kind, ..) => plain(collection_word(*kind)),
        Kind::Undefined => plain("undefined-val"),
        Kind::Fetch(_) => plain("fetch"),
        Kind::Set(..) => plain("set!"),
        Kind::Alloc(_) => plain("alloc"),
        Kind::GetAttr(..) => plain("get-attr"),
        Kind::SetAttr(..) => plain("set-attr"),
        Kind::If(..) => plain("if"),
        Kind::Seq(..) => plain("seq"),
        Kind::Assign(..) => plain("assign"),
        Kind::Delete(_) => plain("delete"),
        Kind::Frame(_) => plain("frame"),
        Kind::Return(_) => plain("return"),
        Kind::While(..) => plain("while"),
        Kind::Loop(..) => plain("loop"),
        Kind::Break => plain("break"),
        Kind::Continue => plain("continue"),
        Kind::TryFinally(..) => plain("tryfinally"),
        Kind::Raise(_) => plain("raise"),
        Kind::Err(_) => plain("err"),
        Kind::Module(..) => plain("module"),
        Kind::ConstructModule(_) => plain("construct-module"),
        Kind::WithGlobals(..) => plain("with-globals"),
        Kind::Handling(..) => plain("handling"),
        Kind::Suspend(_) => plain("suspend"),
        Kind::Switch(..) => plain("switch-thread"),
        Kind::Resume(Resumption::Value, ..) => plain("resume"),
        Kind::Resume(Resumption::Raise, ..) => plain("resume-raise"),
    }
}

fn function(function: &Function) -> Json {
    json!({
        "parameters": names(&function.parameters),
        "rest": function.rest.map(Name::as_str),
        "free": names(function.free()),
        "description": function.description.as_ref().map(description),
    })
}

fn description(description: &Description) -> Json {
    json!({
        "name": *description.name,
        "qualname": *description.qualified_name,
        "file": *description.file,
        "line": description.line,
        "doc": description.doc.as_ref().map(atoms::literal),
        "positional-only": description.signature.positional_only,
        "keyword-only": description.signature.keyword_only,
        "keyword-rest": description.signature.keyword_rest,
        "framed": description.framed,
        "captures": names(&description.captures),
        "traits": names(&description.traits),
    })
}

fn names(names: &[Name]) -> Vec<&'static str> {
    names.iter().copied().map(Name::as_str).collect()
}
