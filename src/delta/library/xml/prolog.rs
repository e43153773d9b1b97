//! The tokens outside the root element: those of the XML declaration and of the DTD.

use std::ops::Range;

use super::characters::{continues_name, is_space};
use super::scanner::{Detail, Scan, Scanner, Stop, Token};

pub fn token(scanner: &mut Scanner, is_final: bool) -> Scan<Token> {
    let start = scanner.at;
    match scanner.next()? {
        '<' => markup(scanner),
        first if is_space(first) => space(scanner, start, is_final),
        quote @ ('"' | '\'') => {
            while scanner.next()? != quote {}
            followed_by(scanner, ">%[", is_final)?;
            scanner.token("literal", Detail::Text(start + 1..scanner.at - 1))
        }
        '%' if is_space(scanner.peek()?) || scanner.peek()? == '%' => mark(scanner, start),
        '%' => scanner.named_reference("parameter-entity"),
        '#' => {
            if !scanner.starts_name(scanner.peek()?) {
                return scanner.invalid();
            }
            let has_colons = !scanner.has_namespaces;
            scanner.skip(|next| continues_name(next) || (has_colons && next == ':'));
            followed_by(scanner, ")>%|", is_final)?;
            mark(scanner, start)
        }
        ']' => {
            match (scanner.ahead(0), scanner.ahead(1)) {
                (None, _) if is_final => {}
                (None, _) | (Some(']'), None) => return Err(Stop::Partial),
                (Some(']'), Some('>')) => scanner.at += 2,
                _ => {}
            }
            mark(scanner, start)
        }
        ')' => {
            match scanner.ahead(0) {
                Some('*' | '?' | '+') => scanner.at += 1,
                _ => followed_by(scanner, ">,|)", is_final)?,
            }
            mark(scanner, start)
        }
        ',' | '[' | '(' | '|' | '>' => mark(scanner, start),
        _ => {
            scanner.at = start;
            name(scanner, is_final)
        }
    }
}

/// A token that is known by its text alone, such as `(`, `#PCDATA` or `<!ENTITY`.
fn mark(scanner: &Scanner, start: usize) -> Scan<Token> {
    scanner.token("mark", Detail::Text(start..scanner.at))
}

/// Checks that white space, one of these characters or the end of a final text comes next.
fn followed_by(scanner: &Scanner, followers: &str, is_final: bool) -> Scan<()> {
    match scanner.ahead(0) {
        None if is_final => Ok(()),
        None => Err(Stop::Partial),
        Some(next) if is_space(next) || followers.contains(next) => Ok(()),
        Some(_) => scanner.invalid(),
    }
}

/// A last `\r` is left for a token of its own, which waits for a `\n`.
fn space(scanner: &mut Scanner, start: usize, is_final: bool) -> Scan<Token> {
    scanner.skip_space();
    let ends_in_return =
        scanner.ahead(0).is_none() && scanner.word(scanner.at - 1..scanner.at) == "\r";
    if ends_in_return && scanner.at > start + 1 {
        scanner.at -= 1;
    } else if ends_in_return && !is_final {
        return Err(Stop::Partial);
    }
    scanner.token("space", Detail::None)
}

/// What begins with `<`, from just after it.
fn markup(scanner: &mut Scanner) -> Scan<Token> {
    let (start, next) = (scanner.at - 1, scanner.peek()?);
    if scanner.starts_name(next) || !next.is_ascii() {
        return Ok(Token { kind: "element", stop: start, detail: Detail::None });
    }
    if scanner.eat('?')? {
        return scanner.instruction();
    }
    scanner.expect('!')?;
    if scanner.eat('-')? {
        return scanner.comment();
    }
    if scanner.eat('[')? {
        return mark(scanner, start);
    }
    while scanner.peek()?.is_ascii() && scanner.starts_name(scanner.peek()?) {
        scanner.at += 1;
    }
    match (scanner.peek()?, scanner.ahead(1)) {
        _ if scanner.at == start + 2 => scanner.invalid(),
        ('%', None) => Err(Stop::Partial),
        ('%', Some(next)) if next == '%' || is_space(next) => scanner.invalid(),
        _ => followed_by(scanner, "%", false).and_then(|()| mark(scanner, start)),
    }
}

/// A name, which may have a prefix or be followed by `?`, `*` or `+`; or a name token.
fn name(scanner: &mut Scanner, is_final: bool) -> Scan<Token> {
    let (start, first) = (scanner.at, scanner.peek()?);
    let mut kind = match first {
        _ if scanner.starts_name(first) => "name",
        _ if continues_name(first) || first == ':' => "name-token",
        _ => return scanner.invalid(),
    };
    scanner.skip(continues_name);
    while scanner.ahead(0) == Some(':') {
        scanner.at += 1;
        kind = match kind {
            _ if !scanner.has_namespaces => kind,
            "name" if continues_name(scanner.peek()?) => "prefixed-name",
            _ => "name-token",
        };
        scanner.skip(continues_name);
    }
    if kind != "name-token" && matches!(scanner.ahead(0), Some('*' | '?' | '+')) {
        (kind, scanner.at) = ("counted-name", scanner.at + 1);
    } else {
        followed_by(scanner, ">),|[%", is_final)?;
    }
    scanner.token(kind, Detail::Text(start..scanner.at))
}

/// All up to the `]]>` that closes a section. Sections inside it are passed over.
pub fn ignored_section(scanner: &mut Scanner) -> Scan<Token> {
    let mut depth = 1_usize;
    while depth > 0 {
        match scanner.next()? {
            '<' if scanner.eat('!')? && scanner.eat('[')? => depth += 1,
            ']' if scanner.eat(']')? && scanner.eat('>')? => depth -= 1,
            _ => {}
        }
    }
    scanner.token("ignored", Detail::None)
}

/// The declaration of an external entity needs an encoding and no version, and has no standalone.
pub fn declaration(scanner: &mut Scanner, is_external: bool) -> Scan<Token> {
    scanner.at += "<?xml".len();
    let mut found = [None, None, None];
    let mut next = setting(scanner)?;
    for (index, keyword) in ["version", "encoding", "standalone"].into_iter().enumerate() {
        let place = next.as_ref().map_or(scanner.at, |(name, _)| name.start);
        let is_allowed = !(is_external && keyword == "standalone");
        let is_named = |(name, _): &mut Setting| scanner.word(name.clone()) == keyword;
        let Some((_, value)) = next.take_if(|setting| is_allowed && is_named(setting)) else {
            if keyword == if is_external { "encoding" } else { "version" } {
                return Err(Stop::Invalid(place));
            }
            continue;
        };
        let word = scanner.word(value.clone());
        let is_wrong = match keyword {
            "encoding" => !word.starts_with(|first: char| first.is_ascii_alphabetic()),
            "standalone" => word != "yes" && word != "no",
            _ => false,
        };
        if is_wrong {
            return Err(Stop::Invalid(value.start));
        }
        found[index] = Some(value);
        if keyword != "standalone" {
            next = setting(scanner)?;
        }
    }
    if let Some((name, _)) = next {
        return Err(Stop::Invalid(name.start));
    }
    scanner.skip_space();
    if !at_close(scanner) {
        return scanner.invalid();
    }
    let stop = found[1].as_ref().map_or(scanner.at, |encoding| encoding.start);
    Ok(Token { kind: "declaration", stop, detail: Detail::Texts(found.into()) })
}

fn at_close(scanner: &Scanner) -> bool {
    (scanner.ahead(0), scanner.ahead(1)) == (Some('?'), Some('>'))
}

/// A name and a value.
type Setting = (Range<usize>, Range<usize>);

fn setting(scanner: &mut Scanner) -> Scan<Option<Setting>> {
    let has_space = scanner.skip_space();
    if at_close(scanner) {
        return Ok(None);
    }
    let start = scanner.at;
    let is_in_name = |next: char| next.is_ascii() && !is_space(next) && next != '=';
    while has_space && !at_close(scanner) && is_in_name(scanner.peek()?) {
        scanner.at += 1;
    }
    let name = start..scanner.at;
    if name.is_empty() {
        return scanner.invalid();
    }
    scanner.skip_space();
    scanner.expect('=')?;
    scanner.skip_space();
    let quote @ ('"' | '\'') = scanner.peek()? else { return scanner.invalid() };
    scanner.at += 1;
    let value = scanner.skip(|next| next.is_ascii() && continues_name(next));
    scanner.expect(quote)?;
    Ok(Some((name, value)))
}
