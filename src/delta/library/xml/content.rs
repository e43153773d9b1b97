//! The tokens inside elements, CDATA sections and quoted values.

use super::characters::FORBIDDEN;
use super::scanner::{Attribute, Colons, Detail, Scan, Scanner, Stop, Token};

pub fn in_element(scanner: &mut Scanner, is_final: bool) -> Scan<Token> {
    match scanner.peek()? {
        '\r' | '\n' => scanner.newline(is_final),
        FORBIDDEN => scanner.invalid(),
        _ if scanner.eat('<')? => markup(scanner),
        _ if scanner.eat('&')? => scanner.reference(),
        _ => text(scanner, is_final),
    }
}

/// Brackets at the end wait, because `]]>` is not allowed.
fn text(scanner: &mut Scanner, is_final: bool) -> Scan<Token> {
    let start = scanner.at;
    loop {
        scanner.skip(|character| !matches!(character, '<' | '&' | ']' | '\r' | '\n' | FORBIDDEN));
        match [0, 1, 2].map(|count| scanner.ahead(count)) {
            [Some(']'), Some(']'), Some('>')] => return Err(Stop::Invalid(scanner.at + 2)),
            [Some(']'), None, _] | [Some(']'), Some(']'), None] if scanner.at > start => break,
            [Some(']'), None, _] | [Some(']'), Some(']'), None] if is_final => {
                scanner.skip(|character| character == ']');
            }
            [Some(']'), None, _] | [Some(']'), Some(']'), None] => return Err(Stop::Partial),
            [Some(']'), ..] => scanner.at += 1,
            _ => break,
        }
    }
    scanner.token("text", Detail::Text(start..scanner.at))
}

/// What begins with `<`, from just after it.
fn markup(scanner: &mut Scanner) -> Scan<Token> {
    if scanner.eat('/')? {
        let name = scanner.name(Colons::AfterStart)?;
        scanner.skip_space();
        scanner.expect('>')?;
        scanner.token("end-tag", Detail::Text(name))
    } else if scanner.eat('?')? {
        scanner.instruction()
    } else if !scanner.eat('!')? {
        start_tag(scanner)
    } else if scanner.eat('-')? {
        scanner.comment()
    } else {
        scanner.expect('[')?;
        scanner.ahead("CDATA[".len() - 1).ok_or(Stop::Partial)?;
        "CDATA[".chars().try_for_each(|character| scanner.expect(character))?;
        scanner.token("cdata-open", Detail::None)
    }
}

fn start_tag(scanner: &mut Scanner) -> Scan<Token> {
    let name = scanner.name(Colons::AfterPrefix)?;
    let mut attributes = Vec::new();
    while scanner.skip_space() && !matches!(scanner.peek()?, '/' | '>') {
        attributes.push(attribute(scanner)?);
    }
    let kind = if scanner.eat('/')? { "empty-tag" } else { "start-tag" };
    scanner.expect('>')?;
    scanner.token(kind, Detail::Tag(name, attributes))
}

fn attribute(scanner: &mut Scanner) -> Scan<Attribute> {
    let name = scanner.name(Colons::AfterPrefix)?;
    scanner.skip_space();
    scanner.expect('=')?;
    scanner.skip_space();
    let quote @ ('"' | '\'') = scanner.peek()? else { return scanner.invalid() };
    scanner.at += 1;
    let (start, mut is_plain) = (scanner.at, true);
    loop {
        scanner.skip(|character| character >= ' ' && ![quote, '<', '&'].contains(&character));
        match scanner.next()? {
            '<' => return Err(Stop::Invalid(scanner.at - 1)),
            '&' => drop(scanner.reference()?),
            '"' | '\'' => return Ok(Attribute { name, value: start..scanner.at - 1, is_plain }),
            _ => {}
        }
        is_plain = false;
    }
}

pub fn in_cdata(scanner: &mut Scanner, _is_final: bool) -> Scan<Token> {
    let start = scanner.at;
    if matches!(scanner.peek()?, '\r' | '\n') {
        return scanner.newline(false);
    }
    if scanner.next()? == ']' && scanner.eat(']')? {
        if scanner.eat('>')? {
            return scanner.token("cdata-close", Detail::None);
        }
        scanner.at -= 1;
    }
    scanner.skip(|character| !matches!(character, ']' | '\r' | '\n' | FORBIDDEN));
    scanner.token("text", Detail::Text(start..scanner.at))
}

/// Only an attribute refuses `<`, and only an entity has parameter entities.
pub fn in_value(scanner: &mut Scanner, is_entity: bool) -> Scan<Token> {
    let special = if is_entity { '%' } else { '<' };
    match scanner.peek()? {
        '\r' | '\n' => scanner.newline(true),
        _ if scanner.eat('&')? => scanner.reference(),
        _ if is_entity && scanner.eat('%')? => scanner.named_reference("parameter-entity"),
        '<' if !is_entity => scanner.invalid(),
        _ => {
            let text = scanner.skip(|character| ![special, '&', '\r', '\n'].contains(&character));
            scanner.token("text", Detail::Text(text))
        }
    }
}
