//! The surprises of examples/surprises/. docs/playground.md says how a file is laid out.

use serde_json::{Value as Json, json};

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../examples/surprises/", $name, ".py")))),*]
    };
}

/// In the order of the gallery, which starts with what a beginner meets first.
const FILES: &[(&str, &str)] = files![
    "aliased_rows",
    "mutable_default",
    "skipped_item",
    "equal_keys",
    "tuple_item",
    "unbound_local",
    "late_binding",
    "finally_returns",
    "reflected_operand",
    "property_or_field",
    "diamond",
    "lazy_annotations",
];

/// Each surprise, without the comments that would give it away in its source.
pub fn surprises() -> Json {
    FILES.iter().filter_map(|(name, text)| surprise(name, text)).collect()
}

fn surprise(name: &str, text: &str) -> Option<Json> {
    let (title, rest) = text.split_once('\n')?;
    let (question, rest) = rest.split_once("\n\n")?;
    let (source, rest) = rest.split_once("\n# Prints:\n")?;
    let (_, why) = rest.split_once("# Why:\n")?;
    Some(json!({
        "name": name,
        "title": prose(title),
        "question": prose(question),
        "source": source,
        "why": prose(why),
    }))
}

/// The words of some comments, as one line.
fn prose(comments: &str) -> String {
    comments.lines().map(|line| line.trim_start_matches(['#', ' '])).collect::<Vec<_>>().join(" ")
}
