//! Primitives that look code points up in the Unicode character database.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{StrBuf, Value};
use crate::unicode::{Unicode, named_sequence, tables};

primitives![
    Pure "unicode-property" property "('property point): its value, or 'missing if it has none.",
    Pure "unicode-lookup" lookup "(name): the character with this name, or 'missing.",
    Pure "unicode-sequence" sequence "(name): the named sequence, as a string, or 'missing.",
    Pure "unicode-normalise" normalise "(form string old): the string in a normal form, by \
        Unicode 3.2 if old.",
];

fn property(cx: &mut Context, [property, point]: [Value; 2]) -> Outcome {
    let (unicode, point) = (cx.unicode, cx.word(point)? as u32);
    let number = |value: Option<u32>| Ok(value.map_or(Value::MISSING, |n| Value::int(n.into())));
    let text = match cx.symbol(property)?.as_str() {
        "decimal" => return number(unicode.decimal_value(point)),
        "digit" => return number(unicode.digit_value(point)),
        "combining" => {
            return number(unicode.assigned(point).map(|c| canonical_combining_class(c).into()));
        }
        "numeric" => return Ok(unicode.numeric_value(point).map_or(Value::MISSING, Value::float)),
        "name" => return Ok(unicode.name(point).map_or(Value::MISSING, |name| cx.new_str(name))),
        "category" => Some(unicode.category_name(point)),
        "bidirectional" => tables::BIDIRECTIONAL.get(unicode, point),
        "old-bidirectional" => {
            let later = |version| tables::BIDIRECTIONAL.get(version, point);
            let old = tables::BIDIRECTIONAL_3_2.get(Unicode::V14, point).or(later(Unicode::V14));
            old.filter(|_| old != later(unicode))
        }
        "old-category" => {
            Some(old_category(point)).filter(|old| *old != unicode.category_name(point))
        }
        "old-decimal" => match tables::DECIMAL_3_2.get(Unicode::V14, point) {
            Some(changed) => return number(changed.parse().ok()),
            None => return number(Unicode::V14.decimal_value(point)),
        },
        "old-east-asian-width" => {
            let changed = tables::EAST_ASIAN_WIDTH_3_2.get(Unicode::V14, point);
            changed.or(tables::EAST_ASIAN_WIDTH.get(Unicode::V14, point))
        }
        "old-mirrored" => {
            let changed = tables::MIRRORED_3_2.get(Unicode::V14, point);
            changed.or(tables::MIRRORED.get(Unicode::V14, point)).filter(|value| *value != "0")
        }
        "decomposition" => tables::DECOMPOSITION.get(unicode, point),
        "east-asian-width" => tables::EAST_ASIAN_WIDTH.get(unicode, point),
        "mirrored" => tables::MIRRORED.get(unicode, point),
        _ => return Err(Fault::expected("a Unicode property")),
    };
    Ok(text.map_or(Value::MISSING, |text| cx.new_str(text)))
}

/// The category in Unicode 3.2.
fn old_category(point: u32) -> &'static str {
    let changed = tables::CATEGORY_3_2.get(Unicode::V14, point);
    changed.unwrap_or_else(|| Unicode::V14.category_name(point))
}

fn lookup(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let point = cx.text(name)?.as_ascii().and_then(|name| cx.unicode.named(name));
    Ok(point.map_or(Value::MISSING, |point| cx.new_char(point)))
}

fn sequence(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let points = cx.text(name)?.as_ascii().and_then(named_sequence).map(StrBuf::from_iter);
    Ok(points.map_or(Value::MISSING, |points| cx.new_str(points)))
}

/// What Unicode 3.2 normalised a code point to, if that has been corrected; else the code point.
fn uncorrected(point: u32) -> u32 {
    let old = tables::NORMAL_FORM_3_2.get(Unicode::V14, point);
    old.and_then(|old| u32::from_str_radix(old, 16).ok()).unwrap_or(point)
}

fn normalise(cx: &mut Context, [form, string, old]: [Value; 3]) -> Outcome {
    let convert: fn(&str) -> String = match cx.text(form)?.as_ascii() {
        Some("NFC") => |run| run.nfc().collect(),
        Some("NFD") => |run| run.nfd().collect(),
        Some("NFKC") => |run| run.nfkc().collect(),
        Some("NFKD") => |run| run.nfkd().collect(),
        _ => return Err(Fault::value("invalid normalization form")),
    };
    let (text, old) = (cx.text(string)?, cx.is_truthy(old));
    if text.as_ascii().is_some() {
        return Ok(string);
    }
    // Nothing combines across a code point that is not a character of this version.
    let (mut result, mut run) = (StrBuf::new(), String::new());
    for point in text.points().map(|point| if old { uncorrected(point) } else { point }) {
        match cx.unicode.assigned(point).filter(|_| !old || old_category(point) != "Cn") {
            Some(character) => run.push(character),
            None => {
                result.push_str(&convert(&std::mem::take(&mut run)));
                result.push(point);
            }
        }
    }
    result.push_str(&convert(&run));
    Ok(cx.new_str(result))
}
