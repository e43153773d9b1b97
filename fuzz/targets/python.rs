//! The Python front end refuses some bytes, or gives a term that reads back.

#![no_main]

use lpy::desugar::parse::is_unfinished;
use lpy::desugar::{self, Mode, Options, Source, SyntaxError, tree};
use lpy::syntax::{Function, build};

/// As `lpy run` and `lpy scopes` take a file.
fn as_script(source: &Source) -> Result<(), SyntaxError> {
    lpy_fuzz::assert_reads_back(&desugar::script(source)?);
    desugar::scopes(source)?.to_string();
    Ok(())
}

/// As a prompt takes text, and as `compile` takes what `ast.parse` made of it.
fn by_way_of_a_tree(source: &Source, mode: Mode) -> Result<(), SyntaxError> {
    is_unfinished(source, mode);
    let exported = tree::export(&desugar::parse(source, mode)?, source);
    if let Ok((tree, source)) = tree::import(&exported, source.file()) {
        let options = Options { optimize: 2, future_annotations: true, top_level_await: true };
        let function = desugar::compile_tree(&tree, &source, options)?;
        if let Some(function) = std::rc::Rc::<Function>::into_inner(function) {
            lpy_fuzz::assert_reads_back(&build::fun(function));
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let outcome = Source::decode(bytes, "input.py").and_then(|source| match bytes.len() % 8 {
        0 => by_way_of_a_tree(&source, Mode::Exec),
        1 => by_way_of_a_tree(&source, Mode::Eval),
        2 => by_way_of_a_tree(&source, Mode::Single),
        _ => as_script(&source),
    });
    if let Err(error) = outcome {
        assert!(!error.to_string().is_empty());
    }
});
