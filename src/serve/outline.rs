//! What the page shows as the user types: a program's term, or the mistake in it.

use serde_json::{Value as Json, json};

use crate::desugar::{self, Category, Source, SyntaxError};
use crate::syntax::{Format, Span, Style};

/// The width that the term is printed within.
const WIDTH: usize = 64;

/// The term and the warnings, or the error. A region is the bytes of a subterm, and then its span.
pub fn outline(source: Result<Source, SyntaxError>) -> Json {
    let lowered = source.and_then(|source| Ok((desugar::script(&source)?, source.take_warnings())));
    let (term, warnings) = match lowered {
        Ok(lowered) => lowered,
        Err(error) => return json!({ "problems": [problem(error.class.name(), &error)] }),
    };
    let style = Style { width: Some(WIDTH), is_brief: true, ..Style::line(Format::Short) };
    let page = style.page(&term);
    let regions =
        page.regions.iter().map(|(bytes, Span { line, column, end_line, end_column })| {
            json!([bytes.start, bytes.end, line, column, end_line, end_column])
        });
    let shown = warnings.iter().filter(|warning| warning.category == Category::Syntax);
    let problems = shown.map(|warning| problem(warning.category.name(), &warning.error));
    json!({
        "term": page.text,
        "regions": regions.collect::<Json>(),
        "problems": problems.collect::<Json>(),
    })
}

fn problem(class: &str, error: &SyntaxError) -> Json {
    json!({
        "class": class,
        "message": error.message,
        "line": error.line,
        "offset": error.offset,
        "endLine": error.end_line,
        "endOffset": error.end_offset,
        "needs": error.needs.map(|version| version.number()),
    })
}
