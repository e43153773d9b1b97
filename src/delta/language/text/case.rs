//! Changing the case of a text, and asking what kind of characters it has. In a byte string only
//! ASCII counts.

use super::view::{Kind, all, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};
use crate::unicode::{self, Unicode};

primitives![
    Writes "use-unicode!" use_unicode "(number): sets the version of Unicode, which is at first \
        14.0.0. That is to be done before any text is looked at.",
    Pure "text-lower" lower "(text): it in lower case.",
    Pure "text-upper" upper "(text): it in upper case.",
    Pure "text-fold" fold "(text): it in the form for comparing without case.",
    Pure "text-swap-case" swap_case "(text): it with each letter in the other case.",
    Pure "text-capitalise" capitalise "(text): it with a capital only at the start.",
    Pure "text-title" title "(text): it with a capital at the start of each word.",
    Pure "text-lower?" is_lower "(text): whether it has cased characters, all in lower case.",
    Pure "text-upper?" is_upper "(text): the same for upper case.",
    Pure "text-title?" is_title "(text): whether it has words, each with one capital first.",
    Pure "text-space?" is_space "(text): whether it has characters, and all are white space.",
    Pure "text-alphabetic?" is_alphabetic "(text): the same for letters.",
    Pure "text-alphanumeric?" is_alphanumeric "(text): the same for letters and numbers.",
    Pure "text-decimal?" is_decimal "(text): the same for decimal digits.",
    Pure "text-digit?" is_digit "(text): the same for digits of any kind.",
    Pure "text-numeric?" is_numeric "(text): the same for characters with a numeric value.",
    Pure "text-ascii?" is_ascii "(text): whether all its characters are ASCII.",
    Pure "str-printable?" is_printable "(string): whether `repr` shows all of them as they are.",
    Pure "str-identifier?" is_identifier "(string): whether it has the form of a Python name.",
];

fn use_unicode(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let version = cx.text(number)?.as_ascii().and_then(Unicode::numbered);
    cx.store.unicode = version.ok_or_else(|| Fault::expected("a version of Unicode"))?;
    Ok(Value::NONE)
}

/// What to do with one code point.
#[derive(Clone, Copy)]
enum Change {
    Lower,
    Upper,
    Title,
    Fold,
    Keep,
}

/// A capital sigma has a form of its own in lower case at the end of a word.
fn lower_sigma(unicode: Unicode, text: Str, position: usize) -> u32 {
    let counts = |point: &u32| !unicode.is_case_ignorable(*point);
    let before = text.slice(0..position).points().rfind(counts);
    let after = text.slice(position + 1..usize::MAX).points().find(counts);
    let is_cased = |point| unicode.is_cased(point);
    let is_final = before.is_some_and(is_cased) && !after.is_some_and(is_cased);
    if is_final { 'ς' } else { 'σ' }.into()
}

/// Changes each code point as `choose` says, which sees the one before it too.
#[inline]
fn convert(
    cx: &mut Context,
    source: Value,
    choose: impl Fn(Option<u32>, u32) -> Change,
) -> Outcome {
    let (text, kind) = (view(cx, source)?, Kind::of(cx, source));
    let mut previous = None;
    if let Str::Narrow(bytes) = text
        && (kind != Kind::Str || bytes.is_ascii())
    {
        let mut result = StrBuf::from(text);
        for byte in result.as_latin1_mut() {
            let point = if byte.is_ascii() { u32::from(*byte) } else { 0 };
            match choose(previous.replace(point), point) {
                Change::Lower | Change::Fold => byte.make_ascii_lowercase(),
                Change::Upper | Change::Title => byte.make_ascii_uppercase(),
                Change::Keep => {}
            }
        }
        return Ok(kind.make(cx, result));
    }
    let mut result = StrBuf::with_capacity(text.len());
    for (position, point) in text.points().enumerate() {
        match choose(previous.replace(point), point) {
            Change::Lower if point == u32::from('Σ') => {
                result.push(lower_sigma(cx.unicode, text, position))
            }
            Change::Lower => result.extend(cx.unicode.lower(point)),
            Change::Upper => result.extend(cx.unicode.upper(point)),
            Change::Title => result.extend(cx.unicode.title(point)),
            Change::Fold => result.extend(cx.unicode.fold(point)),
            Change::Keep => result.push(point),
        }
    }
    Ok(cx.new_str(result))
}

fn lower(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    convert(cx, text, |_, _| Change::Lower)
}

fn upper(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    convert(cx, text, |_, _| Change::Upper)
}

fn fold(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    convert(cx, text, |_, _| Change::Fold)
}

fn swap_case(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let unicode = cx.unicode;
    convert(cx, text, |_, point| match point {
        _ if unicode.is_upper(point) => Change::Lower,
        _ if unicode.is_lower(point) => Change::Upper,
        _ => Change::Keep,
    })
}

fn capitalise(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    convert(cx, text, |previous, _| if previous.is_some() { Change::Lower } else { Change::Title })
}

fn title(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let unicode = cx.unicode;
    convert(cx, text, |previous, _| {
        if previous.is_some_and(|point| unicode.is_cased(point)) {
            Change::Lower
        } else {
            Change::Title
        }
    })
}

/// The code points, with a NUL, which has no properties, for each byte that is not ASCII.
fn characters<'a>(
    cx: &'a Context,
    source: Value,
) -> Result<impl Iterator<Item = u32> + Clone + 'a, Fault> {
    let limit = if Kind::of(cx, source) == Kind::Str { u32::MAX } else { 0x80 };
    Ok(view(cx, source)?.points().map(move |point| if point < limit { point } else { 0 }))
}

fn has_only_case(cx: &Context, text: Value, is_wanted: impl Fn(u32) -> bool) -> Outcome {
    let mut cased = characters(cx, text)?.filter(|&point| cx.unicode.is_cased(point)).peekable();
    Ok((cased.peek().is_some() && cased.all(is_wanted)).into())
}

fn is_lower(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only_case(cx, text, |point| cx.unicode.is_lower(point))
}

fn is_upper(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only_case(cx, text, |point| cx.unicode.is_upper(point))
}

fn is_title(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let (mut in_word, mut has_word) = (false, false);
    for point in characters(cx, text)? {
        let is_cased = cx.unicode.is_cased(point);
        if is_cased && cx.unicode.is_lower(point) != in_word {
            return Ok(Value::FALSE);
        }
        in_word = is_cased;
        has_word |= is_cased;
    }
    Ok(has_word.into())
}

#[inline]
fn has_only(cx: &Context, source: Value, test: impl Fn(u32) -> bool) -> Outcome {
    let (text, is_string) = (view(cx, source)?, Kind::of(cx, source) == Kind::Str);
    Ok((!text.is_empty() && all(text, |point| (is_string || point < 0x80) && test(point))).into())
}

fn is_space(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    match Kind::of(cx, text) {
        Kind::Str => has_only(cx, text, unicode::is_space),
        _ => has_only(cx, text, unicode::is_ascii_space),
    }
}

fn is_alphabetic(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only(cx, text, |point| cx.unicode.is_alphabetic(point))
}

fn is_alphanumeric(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only(cx, text, |point| cx.unicode.is_alphanumeric(point))
}

fn is_decimal(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only(cx, text, |point| cx.unicode.is_decimal(point))
}

fn is_digit(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only(cx, text, |point| cx.unicode.digit_value(point).is_some())
}

fn is_numeric(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    has_only(cx, text, |point| cx.unicode.numeric_value(point).is_some())
}

fn is_ascii(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    Ok(matches!(view(cx, text)?, Str::Narrow(bytes) if bytes.is_ascii()).into())
}

fn is_printable(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    Ok(all(cx.text(text)?, |point| cx.unicode.is_printable(point)).into())
}

fn is_identifier(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let text = cx.text(text)?;
    let starts = text.get(0).is_some_and(|point| cx.unicode.starts_identifier(point));
    Ok((starts && all(text.slice(1..usize::MAX), |point| cx.unicode.continues_identifier(point)))
        .into())
}
