//! Terms, steps and scopes as JSON have every key that they had, with the same value.

use serde_json::Value;

use crate::{frozen, lpy, printed};

/// Whether `now` says all that `then` said. An object may have gained keys.
fn says_all(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Object(then), now) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| says_all(then, now)))
        }
        (Value::Array(then), Value::Array(now)) => {
            then.len() == now.len() && then.iter().zip(now).all(|(then, now)| says_all(then, now))
        }
        _ => then == now,
    }
}

/// The documents in a text, less what depends on the size of the prelude: the numbers of locations,
/// and how many steps are folded.
fn documents(text: &str) -> Value {
    let mut kept = String::new();
    for character in text.chars() {
        match character {
            '0'..='9' if kept.ends_with("(ref ") || kept.ends_with(" #") => {}
            '0'..='9' if kept.ends_with("\"folded\":1") => {}
            '1'..='9' if kept.ends_with("\"folded\":") => kept.push('1'),
            _ => kept.push(character),
        }
    }
    serde_json::Deserializer::from_str(&kept).into_iter::<Value>().map(Result::unwrap).collect()
}

#[test]
fn each_document_is_matched() {
    for (command, file) in [
        ("desugar --format json small.lpi", "small.json"),
        ("desugar --format json core.lpi", "core.json"),
        ("trace --format json small.lpi", "small.steps.jsonl"),
        ("trace --bare --format json core.lpi", "core.steps.jsonl"),
        ("scopes --python-version 3.11 --format json small.py", "small.scopes.json"),
    ] {
        let (then, now) = (documents(&frozen(file)), documents(&printed(lpy(command))));
        assert!(says_all(&then, &now), "lpy {command}\nthen: {then}\nnow:  {now}");
    }
}
