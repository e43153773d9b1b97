//! What lpy and CPython each make of a program, in one form.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::Stdio;

use lpy::Version;
use lpy::desugar::{Source, SyntaxError, check, parse, symbol_table, tree};
use lpy::syntax::{Literal, Tree};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::pythons::CPython;
use crate::recording::{Program, mode_name};

fn plain(tree: &Tree) -> Value {
    let all = |trees: &[Tree]| trees.iter().map(plain).collect::<Value>();
    match tree {
        Tree::Node { class, span, fields } => {
            let span =
                span.map_or(vec![], |it| vec![it.line, it.column, it.end_line, it.end_column]);
            Value::Array(vec![json!(class), json!(span), all(fields)])
        }
        Tree::List(items) | Tree::Tuple(items) | Tree::FrozenSet(items) => all(items),
        Tree::Ellipsis => json!({"ellipsis": null}),
        Tree::Literal(literal) => match literal {
            Literal::None | Literal::Sym(_) => Value::Null,
            Literal::Bool(truth) => json!(truth),
            Literal::Int(-1) => json!({"int": "-1"}),
            Literal::Int(number) => json!({"int": format!("{number:x}")}),
            Literal::BigInt(number) => json!({"int": format!("{:x}", **number)}),
            Literal::Float(number) => json!({"float": [number.to_bits(), 0]}),
            Literal::Complex(real, imaginary) => {
                json!({"complex": [real.to_bits(), imaginary.to_bits()]})
            }
            Literal::Str(text) if text.is_ascii() => json!(**text),
            Literal::Str(text) => json!({"str": text.chars().map(u32::from).collect::<Vec<_>>()}),
            Literal::SurrogateStr(points) => json!({"str": **points}),
            Literal::Bytes(bytes) => json!({"bytes": **bytes}),
        },
    }
}

/// The verdict with a digest in place of its tree, as it is recorded.
pub fn abridged(mut verdict: Value) -> Value {
    if let Some(tree) = verdict.get_mut("tree") {
        let digest = Sha256::digest(tree.to_string());
        *tree = digest[..6].iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
    }
    verdict
}

pub fn of_lpy(version: Version, (mode, text): &Program) -> Value {
    let source = Source::from_text(text, "<test>").in_version(version);
    let checked = |tree| {
        symbol_table(&tree, &source)?;
        check(&tree, &source, false).map(|()| tree)
    };
    match parse(&source, *mode).and_then(checked) {
        Ok(tree) => {
            let warnings = source.take_warnings().into_iter();
            let warnings: BTreeSet<_> =
                warnings.map(|it| (it.error.line, it.category.name(), it.error.message)).collect();
            let mut verdict = json!({"warnings": warnings});
            verdict["tree"] = plain(&tree::export(&tree, &source));
            verdict
        }
        Err(it) => {
            let SyntaxError { message, line, offset, end_line, end_offset, .. } = it;
            json!({"error": [it.class.name(), message, line, offset, end_line, end_offset]})
        }
    }
}

pub fn of_cpython(python: &CPython, programs: &[Program]) -> Vec<Value> {
    let mut python = python
        .command()
        .args(["-c", include_str!("oracle.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let programs: Value =
        programs.iter().map(|(mode, text)| json!([mode_name(*mode), text])).collect();
    python.stdin.take().unwrap().write_all(programs.to_string().as_bytes()).unwrap();
    serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap()
}
