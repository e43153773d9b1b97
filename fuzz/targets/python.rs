//! The Python front end refuses some bytes, or gives a term that reads back. The length of the
//! input chooses the version, and the way in.

#![no_main]

use lpy::desugar::parse::{Listing, is_unfinished};
use lpy::desugar::{self, Mode, Options, Source, SyntaxError, Version, tree};
use lpy::syntax::{Function, build};

/// As `lpy run` and `lpy scopes` take a file.
fn as_script(source: &Source) -> Result<(), SyntaxError> {
    lpy_fuzz::assert_reads_back(&desugar::script(source)?);
    desugar::scopes(source)?.to_string();
    Ok(())
}

/// As a prompt takes text, and as `compile` takes what `ast.parse` made of it.
fn by_way_of_a_tree(source: &Source, mode: Mode, version: Version) -> Result<(), SyntaxError> {
    is_unfinished(source, mode);
    let exported = tree::export(&desugar::parse(source, mode)?, source);
    if let Ok((tree, source)) = tree::import(&exported, source.file()) {
        let options = Options { optimize: 2, future_annotations: true, top_level_await: true };
        let function = desugar::compile_tree(&tree, &source.in_version(version), options)?;
        if let Some(function) = std::rc::Rc::<Function>::into_inner(function) {
            lpy_fuzz::assert_reads_back(&build::fun(function));
        }
    }
    Ok(())
}

/// As `tokenize` takes lines.
fn as_tokens(source: &Source, version: Version) -> Result<(), SyntaxError> {
    let lines: Vec<&str> = source.text().split_inclusive('\n').collect();
    let whole = Listing { lines: &lines, version, is_whole: true, is_lenient: true, skip: 0 };
    let (tokens, mistake) = whole.tokens();
    let (early, _) =
        Listing { lines: &lines[..lines.len() / 2], is_whole: false, ..whole }.tokens();
    assert!(tokens.starts_with(&early));
    mistake.map_or(Ok(()), Err)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let version = Version::ALL[bytes.len() / 8 % Version::ALL.len()];
    let source = Source::decode(bytes, "input.py").map(|source| source.in_version(version));
    let outcome = source.and_then(|source| match bytes.len() % 8 {
        0 => by_way_of_a_tree(&source, Mode::Exec, version),
        1 => by_way_of_a_tree(&source, Mode::Eval, version),
        2 => by_way_of_a_tree(&source, Mode::Single, version),
        3 => as_tokens(&source, version),
        _ => as_script(&source),
    });
    if let Err(error) = outcome {
        assert!(!error.to_string().is_empty());
    }
});
