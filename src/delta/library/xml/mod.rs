//! The tokens of XML, cut and refused at the places where expat cuts and refuses them.
//!
//! A token is `#(kind stop detail ...)`. Three kinds are not tokens: `'end` at the end of the text,
//! `'partial` if the text ends within a token, and `'invalid`, whose stop is the first character
//! that cannot be there. What the tokens mean is in prelude/modules/pyexpat/.

mod characters;
mod content;
mod prolog;
mod scanner;

use crate::delta::language::text::view::part;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;
use scanner::{Attribute, Detail, Scan, Scanner, Stop, Token};

primitives![
    Reads "xml-content" content "(text start namespaces final): the token there, inside an \
        element. A start tag has its name and a list of alternating names and values, in which a \
        value that is still to be normalised comes in a tuple. Its last detail lists where each \
        name and value starts.",
    Reads "xml-cdata" cdata "(text start namespaces final): the same inside a CDATA section.",
    Reads "xml-prolog" prolog "(text start namespaces final): the same outside the root element.",
    Reads "xml-ignored" ignored "(text start namespaces final): the rest of an ignored section.",
    Reads "xml-value" value "(text start namespaces is-entity): the same inside the value of an \
        attribute, or of an entity.",
    Reads "xml-declaration" declaration "(text start namespaces is-external): the version, the \
        encoding and the standalone of an XML declaration, each a string or None. Its stop is \
        where the encoding is.",
    Reads "xml-measure" measure "(text start stop): #(breaks column bytes pairs): how many line \
        breaks that part has, how many characters follow the last, its length in UTF-8 with one \
        for a surrogate, and how many of its characters take two units of UTF-16.",
];

fn content(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, content::in_element)
}

fn cdata(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, content::in_cdata)
}

fn prolog(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, prolog::token)
}

fn ignored(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, |scanner, _| prolog::ignored_section(scanner))
}

fn value(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, content::in_value)
}

fn declaration(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    scan(cx, arguments, prolog::declaration)
}

fn scan(
    cx: &mut Context,
    [text, start, namespaces, flag]: [Value; 4],
    read: fn(&mut Scanner, bool) -> Scan<Token>,
) -> Outcome {
    let start = cx.natural(start)?;
    let mut scanner = Scanner::new(cx.text(text)?, start, cx.is_truthy(namespaces));
    let bare = |kind, stop| Token { kind, stop, detail: Detail::None };
    let token = match scanner.peek().map(|_| read(&mut scanner, cx.is_truthy(flag))) {
        Err(_) => bare("end", start),
        Ok(Err(Stop::Partial)) => bare("partial", start),
        Ok(Err(Stop::Invalid(at))) => bare("invalid", at),
        Ok(Ok(token)) => token,
    };
    let (kind, stop) = (Value::sym(token.kind), Value::count(token.stop));
    let parts: &[Value] = match token.detail {
        Detail::None => &[kind, stop],
        Detail::Text(range) => &[kind, stop, part(cx, text, range)?],
        Detail::Character(point) => {
            &[kind, stop, point.map_or(Value::NONE, |point| cx.new_char(point))]
        }
        Detail::Texts(ranges) => {
            let mut parts = vec![kind, stop];
            for range in ranges {
                parts.push(range.map_or(Ok(Value::NONE), |range| part(cx, text, range))?);
            }
            return Ok(cx.tuple_from(parts));
        }
        Detail::Tag(name, attributes) => {
            let (pairs, places) = attribute_lists(cx, text, attributes)?;
            &[kind, stop, part(cx, text, name)?, pairs, places]
        }
    };
    Ok(cx.new_tuple(parts))
}

fn attribute_lists(
    cx: &mut Context,
    text: Value,
    attributes: Vec<Attribute>,
) -> Result<(Value, Value), Fault> {
    let (mut pairs, mut places) = (Vec::new(), Vec::new());
    for Attribute { name, value, is_plain } in attributes {
        places.extend([Value::count(name.start), Value::count(value.start)]);
        let (name, value) = (part(cx, text, name)?, part(cx, text, value)?);
        pairs.extend([name, if is_plain { value } else { cx.new_tuple(&[value]) }]);
    }
    Ok((cx.new_list(pairs), cx.tuple_from(places)))
}

fn measure(cx: &mut Context, [text, start, stop]: [Value; 3]) -> Outcome {
    let part = cx.text(text)?.slice(cx.natural(start)?..cx.natural(stop)?);
    let (mut breaks, mut column, mut bytes, mut pairs, mut previous) = (0, 0, 0, 0, 0);
    for point in part.points() {
        match (previous, point) {
            (0x0D, 0x0A) => {}
            (_, 0x0A | 0x0D) => (breaks, column) = (breaks + 1, 0),
            _ => column += 1,
        }
        bytes += char::from_u32(point).map_or(1, char::len_utf8);
        pairs += usize::from(point > 0xFFFF);
        previous = point;
    }
    Ok(cx.new_tuple(&[breaks, column, bytes, pairs].map(Value::count)))
}
