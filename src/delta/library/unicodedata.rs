//! Primitives that look code points up in the Unicode character database.

use unicode_general_category::GeneralCategory::{self, *};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use crate::delta::language::unicode::names::{assigned, named};
use crate::delta::language::unicode::{
    category, decimal_value, digit_value, numeric_value, tables,
};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{StrBuf, Value};

primitives![
    Pure "unicode-property" property "('property point): its value, or 'missing if it has none.",
    Pure "unicode-lookup" lookup "(name): the character with this name, or 'missing.",
    Pure "unicode-normalise" normalise "(form string old): the string in a normal form, by \
        Unicode 3.2 if old.",
];

#[rustfmt::skip]
const ABBREVIATIONS: [(GeneralCategory, &str); 29] = [
    (UppercaseLetter, "Lu"), (LowercaseLetter, "Ll"), (TitlecaseLetter, "Lt"),
    (ModifierLetter, "Lm"), (OtherLetter, "Lo"),
    (NonspacingMark, "Mn"), (SpacingMark, "Mc"), (EnclosingMark, "Me"),
    (DecimalNumber, "Nd"), (LetterNumber, "Nl"), (OtherNumber, "No"),
    (ConnectorPunctuation, "Pc"), (DashPunctuation, "Pd"), (OpenPunctuation, "Ps"),
    (ClosePunctuation, "Pe"), (InitialPunctuation, "Pi"), (FinalPunctuation, "Pf"),
    (OtherPunctuation, "Po"),
    (MathSymbol, "Sm"), (CurrencySymbol, "Sc"), (ModifierSymbol, "Sk"), (OtherSymbol, "So"),
    (SpaceSeparator, "Zs"), (LineSeparator, "Zl"), (ParagraphSeparator, "Zp"),
    (Control, "Cc"), (Format, "Cf"), (Surrogate, "Cs"), (PrivateUse, "Co"),
];

fn property(cx: &mut Context, [property, point]: [Value; 2]) -> Outcome {
    let point = cx.word(point)? as u32;
    let number = |value: Option<u32>| Ok(value.map_or(Value::MISSING, |n| Value::int(n.into())));
    let text = match cx.symbol(property)?.as_str() {
        "decimal" => return number(decimal_value(point)),
        "digit" => return number(digit_value(point)),
        "combining" => return number(assigned(point).map(|c| canonical_combining_class(c).into())),
        "numeric" => return Ok(numeric_value(point).map_or(Value::MISSING, Value::float)),
        "name" => {
            let name = assigned(point).and_then(unicode_names2::name);
            return Ok(name.map_or(Value::MISSING, |name| cx.new_str(name.to_string())));
        }
        "category" => {
            let found = ABBREVIATIONS.iter().find(|(known, _)| *known == category(point));
            Some(found.map_or("Cn", |(_, abbreviation)| abbreviation))
        }
        "bidirectional" => tables::BIDIRECTIONAL.get(point),
        "old-bidirectional" => tables::BIDIRECTIONAL_3_2.get(point),
        "old-category" => tables::CATEGORY_3_2.get(point),
        "decomposition" => tables::DECOMPOSITION.get(point),
        "east-asian-width" => tables::EAST_ASIAN_WIDTH.get(point),
        "mirrored" => tables::MIRRORED.get(point),
        _ => return Err(Fault::expected("a Unicode property")),
    };
    Ok(text.map_or(Value::MISSING, |text| cx.new_str(text)))
}

fn lookup(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let point = cx.text(name)?.as_ascii().and_then(named);
    Ok(point.map_or(Value::MISSING, |point| cx.new_char(point)))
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
    for point in text.points() {
        match assigned(point).filter(|_| !old || tables::CATEGORY_3_2.get(point) != Some("Cn")) {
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
