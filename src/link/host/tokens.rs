//! The lexer, for the module `_tokenize`.

use super::arguments::{int, text, tuple};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};
use crate::desugar::SyntaxError;
use crate::desugar::parse::{Listed, Listing};

calls! {
    Free "tokens" tokens,
}

/// `(lines is-whole is-lenient skip)`: `#(tokens mistake)`. A token is its type's name, its text,
/// its start and its end. The mistake is None, or a class's name, a message and a place.
fn tokens(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let all = arguments.tuple(0)?;
    let line = |index| str::from_utf8(all.bytes(index)?).or(Err(Failure::Misuse));
    let listing = Listing {
        lines: &(0..all.0.len()).map(line).collect::<Result<Vec<_>, _>>()?,
        version: host.settings.version,
        is_whole: arguments.flag(1)?,
        is_lenient: arguments.flag(2)?,
        skip: arguments.int(3)?,
    };
    let (tokens, error) = listing.tokens();
    Ok(tuple([tuple(tokens.into_iter().map(token)), error.map_or(Datum::None, mistake)]))
}

fn token(listed: Listed) -> Datum {
    let position = |(line, column)| tuple([int(line as u64), int(column as u64)]);
    tuple([text(listed.kind), text(listed.text), position(listed.start), position(listed.end)])
}

fn mistake(error: SyntaxError) -> Datum {
    let SyntaxError { class, message, file, line, offset, end_line, end_offset, .. } = error;
    let end = match end_offset {
        1.. => [int(end_line), int(end_offset)],
        _ => [Datum::None, Datum::None],
    };
    let start = [text(file), int(line), int(offset), error.text.map_or(Datum::None, text)];
    tuple([text(class.name()), text(message), tuple(start.into_iter().chain(end))])
}
