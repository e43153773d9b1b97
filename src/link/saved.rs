//! Reading a saved term, whose first line states its format and its version of Python.

use super::program::{is_linked, is_main};
use crate::desugar::Version;
use crate::syntax::{ReadError, Term, read_with_lines};

/// The latest format of `.lpi` files. It changes when an older lpy would misread a new file.
const FORMAT: u32 = 1;

const OPENING: &str = ";; lpy format ";

/// `;; lpy format 1, Python 3.11`
pub fn heading(version: Version) -> String {
    format!("{OPENING}{FORMAT}, Python {version}")
}

/// A `term` that was read from `text`, marked with the lines of that text for tracebacks. A
/// desugaring stays as it is, with the lines of its Python.
pub fn with_lines(term: &Term, text: &str, file: &str) -> Result<Term, ReadError> {
    if is_main(term) || is_linked(term) { Ok(term.clone()) } else { read_with_lines(text, file) }
}

/// The version that a text in the notation is for. One with no heading is format 1 and 3.11.
pub fn version_of(text: &str, file: &str) -> Result<Version, ReadError> {
    let first = text.trim_start_matches('\u{feff}').split(['\n', '\r']).next().unwrap_or_default();
    let Some(stated) = first.strip_prefix(OPENING) else { return Ok(Version::V3_11) };
    let refusal = |message| ReadError { file: file.into(), line: 1, column: 1, message };
    let (format, version) = stated.split_once(", Python ").unwrap_or((stated, "3.11"));
    match format.trim().parse() {
        Ok(1..=FORMAT) => version.parse().map_err(|error| refusal(format!("{error}"))),
        Ok(later @ 1..) => Err(refusal(format!(
            "the term is in format {later}, and this lpy reads up to {FORMAT}; use a later lpy"
        ))),
        _ => Err(refusal(format!("expected a heading such as `{}`", heading(Version::V3_11)))),
    }
}
