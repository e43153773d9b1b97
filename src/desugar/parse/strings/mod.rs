//! The value of a run of adjacent strings.

mod escapes;
mod grammatical;
mod literal;
mod parts;
mod scanned;

use rustpython_parser::ast::{self, Constant, Expr};

use self::literal::Quoted;
pub(super) use self::literal::{Field, ReadField};
use self::parts::Parts;
use super::additions::template;
use super::token::{Kind, Token, has_prefix, run_length};
use crate::desugar::{Feature, Source, SyntaxError};

/// The `Constant` or `JoinedStr` for the strings at the start of `tokens`.
pub(super) fn string_run(
    source: &Source,
    tokens: &[Token],
    read_field: ReadField,
) -> Result<Expr, SyntaxError> {
    let count = run_length(tokens);
    let range = tokens[0].range.cover(tokens[count - 1].range);
    let after = tokens.get(count).unwrap_or(&tokens[0]);
    let (is_bytes, is_template) =
        (has_prefix(tokens[0].text, b'b'), has_prefix(tokens[0].text, b't'));
    let is_grammatical = source.has(Feature::GrammaticalFStrings);
    let kind = |token: &Token| token.text.starts_with('u').then(|| "u".to_owned());
    let (mut bytes, mut parts, mut formatted) = (Vec::new(), Parts::default(), false);
    let (mut at, mut previous) = (0, range);
    while at < count {
        let token = &tokens[at];
        formatted |= has_prefix(token.text, b'f');
        if token.kind == Kind::StringStart {
            at += grammatical::read(source, &tokens[at..], &mut parts, read_field)?;
        } else {
            let quoted =
                Quoted::new(source, token, if is_grammatical { token.range } else { after.range });
            if quoted.has_prefix(b'b') {
                quoted.bytes(&mut bytes)?;
            } else if quoted.has_prefix(b'f') {
                scanned::read(&quoted, range, &mut parts, read_field)?;
            } else {
                quoted.text(0..quoted.body.len(), parts.text(token.range, kind(token)))?;
            }
            at += 1;
        }
        let this = token.range.cover(tokens[at - 1].range);
        if has_prefix(token.text, b't') != is_template {
            let message = "cannot mix t-string literals with string or bytes literals";
            return Err(SyntaxError::quoting(source, previous.cover(this), message));
        }
        if has_prefix(token.text, b'b') != is_bytes {
            let message = "cannot mix bytes and nonbytes literals";
            return Err(after.blame(source, message));
        }
        previous = this;
    }
    let kind = kind(&tokens[0]);
    Ok(if is_template {
        template(parts.finish(), range)
    } else if formatted && is_grammatical {
        ast::ExprJoinedStr { range, values: parts.finish() }.into()
    } else if formatted {
        scanned::joined(parts, range, &kind)
    } else {
        let value =
            if is_bytes { Constant::Bytes(bytes) } else { Constant::Str(parts.into_text()) };
        ast::ExprConstant { range, value, kind }.into()
    })
}
