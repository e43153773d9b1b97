//! Records of comma-separated values, in the dialects of Python's `csv`.
//!
//! A dialect is `#(delimiter quote escape double-quote skip-space quoting strict terminator)`.

use crate::delta::language::text::view::append_within_limit;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Str, StrBuf, Value};

primitives![
    Reads "csv-parser" parser "(class): an instance that can hold a record as it is read.",
    Writes "csv-feed!" feed "(parser dialect line limit): reads a line, or None at the end of the \
        input. Gives the record's fields once it is complete, else 'missing. A field that is to be \
        a number comes in a tuple. No field may be longer than the limit.",
    Writes "csv-feed-marking!" feed_marking "(parser dialect line limit): the same, but each field \
        that does not start with a quote comes in a tuple.",
    Writes "csv-reset!" reset "(parser): forgets what it has read.",
    Reads "csv-record" record "(dialect fields): the line for a list of strings, in which one that \
        must be quoted comes in a tuple.",
];

const QUOTE_NONNUMERIC: i64 = 2;
const QUOTE_NONE: i64 = 3;

struct Dialect {
    delimiter: Option<u32>,
    quote: Option<u32>,
    escape: Option<u32>,
    doubles_quote: bool,
    skips_space: bool,
    quoting: i64,
    is_strict: bool,
    terminator: Value,
}

impl Dialect {
    fn read(cx: &Context, dialect: Value) -> Result<Dialect, Fault> {
        let &[delimiter, quote, escape, doubles, skips, quoting, strict, terminator] =
            cx.sequence(dialect)?
        else {
            return Err(Fault::expected("a dialect"));
        };
        let point = |character: Value| cx.str(character)?.get(0);
        Ok(Dialect {
            delimiter: point(delimiter),
            quote: point(quote),
            escape: point(escape),
            doubles_quote: cx.is_truthy(doubles),
            skips_space: cx.is_truthy(skips),
            quoting: cx.word(quoting)?,
            is_strict: cx.is_truthy(strict),
            terminator,
        })
    }
}

fn error(message: impl Into<String>) -> Fault {
    Fault::new("csv", message)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    RecordStart,
    FieldStart,
    Unquoted,
    Escaped,
    /// After an escaped line break, so that the end of that line does not end the field.
    EscapedBreak,
    Quoted,
    QuotedEscaped,
    /// After a quote inside quotes, which either closes them or is the first of two.
    QuotedQuote,
    RecordEnd,
}

/// What a field starts with.
#[derive(Clone, Copy, Default, PartialEq)]
enum Start {
    /// An escape, or nothing at all.
    #[default]
    Other,
    Quote,
    Plain,
}

#[derive(Default)]
struct Parser {
    state: State,
    field: StrBuf,
    start: Start,
    fields: Vec<(StrBuf, Start)>,
    limit: i64,
}

impl Native for Parser {}

impl Parser {
    fn add(&mut self, point: u32, then: State) -> Result<State, Fault> {
        if self.field.as_str().len() as i64 >= self.limit {
            return Err(error(format!("field larger than field limit ({})", self.limit)));
        }
        self.field.push(point);
        Ok(then)
    }

    fn end_field(&mut self, then: State) -> Result<State, Fault> {
        self.fields.push((std::mem::take(&mut self.field), std::mem::take(&mut self.start)));
        Ok(then)
    }

    /// The state after a character, or after the end of a line.
    fn step(&mut self, dialect: &Dialect, next: Option<u32>) -> Result<State, Fault> {
        use State::*;
        let Some(point) = next else {
            return match self.state {
                RecordStart | RecordEnd => Ok(RecordStart),
                FieldStart | Unquoted | QuotedQuote => self.end_field(RecordStart),
                Escaped => self.add(0x0A, Unquoted),
                QuotedEscaped => self.add(0x0A, Quoted),
                EscapedBreak | Quoted => Ok(self.state),
            };
        };
        let is_break = point == 0x0A || point == 0x0D;
        let is_quote = next == dialect.quote && dialect.quoting != QUOTE_NONE;
        let (is_escape, is_delimiter) = (next == dialect.escape, next == dialect.delimiter);
        match self.state {
            RecordStart | RecordEnd if is_break => Ok(RecordEnd),
            RecordEnd => Err(Fault::new("csv-break", "new-line character seen in unquoted field")),
            FieldStart | Unquoted | EscapedBreak if is_break => self.end_field(RecordEnd),
            RecordStart | FieldStart if is_quote => {
                self.start = Start::Quote;
                Ok(Quoted)
            }
            RecordStart | FieldStart | Unquoted | EscapedBreak if is_escape => Ok(Escaped),
            RecordStart | FieldStart if point == 0x20 && dialect.skips_space => Ok(FieldStart),
            RecordStart | FieldStart | Unquoted | EscapedBreak if is_delimiter => {
                self.end_field(FieldStart)
            }
            RecordStart | FieldStart => {
                self.start = Start::Plain;
                self.add(point, Unquoted)
            }
            Unquoted | EscapedBreak => self.add(point, self.state),
            Escaped => self.add(point, if is_break { EscapedBreak } else { Unquoted }),
            Quoted if is_escape => Ok(QuotedEscaped),
            Quoted if is_quote => Ok(if dialect.doubles_quote { QuotedQuote } else { Unquoted }),
            Quoted | QuotedEscaped => self.add(point, Quoted),
            QuotedQuote if is_quote => self.add(point, Quoted),
            QuotedQuote if is_delimiter => self.end_field(FieldStart),
            QuotedQuote if is_break => self.end_field(RecordEnd),
            QuotedQuote if dialect.is_strict => {
                let [delimiter, quote] = [dialect.delimiter, dialect.quote]
                    .map(|point| point.and_then(char::from_u32).unwrap_or_default());
                Err(error(format!("'{delimiter}' expected after '{quote}'")))
            }
            QuotedQuote => self.add(point, Unquoted),
        }
    }

    /// Whether the record is complete after a line, or at the end of the input.
    fn feed(&mut self, dialect: &Dialect, line: Option<Str>) -> Result<bool, Fault> {
        match line {
            Some(line) => {
                for next in line.points().map(Some).chain([None]) {
                    self.state = self.step(dialect, next)?;
                }
            }
            None if self.field.as_str().is_empty() && self.state != State::Quoted => {
                return Ok(false);
            }
            None if dialect.is_strict => return Err(error("unexpected end of data")),
            None => self.state = self.end_field(State::RecordStart)?,
        }
        Ok(self.state == State::RecordStart)
    }
}

fn parser(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::<Parser>::default())))
}

fn reset(cx: &mut Context, [parser]: [Value; 1]) -> Outcome {
    *cx.native_mut(parser)? = Parser::default();
    Ok(Value::NONE)
}

fn feed(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    feed_line(cx, arguments, |start, quoting| start == Start::Plain && quoting == QUOTE_NONNUMERIC)
}

fn feed_marking(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    feed_line(cx, arguments, |start, _| start != Start::Quote)
}

fn feed_line(
    cx: &mut Context,
    [holder, dialect, line, limit]: [Value; 4],
    is_marked: impl Fn(Start, i64) -> bool,
) -> Outcome {
    let dialect = Dialect::read(cx, dialect)?;
    let mut parser: Parser = std::mem::take(cx.native_mut(holder)?);
    parser.limit = cx.word(limit)?;
    if !parser.feed(&dialect, cx.str(line))? {
        *cx.native_mut(holder)? = parser;
        return Ok(Value::MISSING);
    }
    let mut fields = Vec::with_capacity(parser.fields.len());
    for (field, start) in parser.fields {
        let field = cx.new_str(field);
        fields.push(if is_marked(start, dialect.quoting) { cx.new_tuple(&[field]) } else { field });
    }
    Ok(cx.new_list(fields))
}

/// Writes a field but for the quotes around it, and says whether it needs those.
fn write_content(
    dialect: &Dialect,
    terminator: Str,
    field: Str,
    out: &mut StrBuf,
) -> Result<bool, Fault> {
    let mut needs_quotes = false;
    for point in field.points() {
        let is_special = [dialect.delimiter, dialect.escape, dialect.quote].contains(&Some(point))
            || matches!(point, 0x0A | 0x0D)
            || terminator.points().any(|other| other == point);
        let is_quote = Some(point) == dialect.quote;
        let wants_escape = dialect.quoting == QUOTE_NONE
            || if is_quote { !dialect.doubles_quote } else { Some(point) == dialect.escape };
        if is_special && wants_escape {
            out.push(dialect.escape.ok_or_else(|| error("need to escape, but no escapechar set"))?);
        } else if is_special {
            needs_quotes = true;
            out.extend(is_quote.then_some(point));
        }
        out.push(point);
    }
    Ok(needs_quotes)
}

fn record(cx: &mut Context, [dialect, fields]: [Value; 2]) -> Outcome {
    let (dialect, fields) = (Dialect::read(cx, dialect)?, cx.sequence(fields)?);
    let (terminator, mut line) = (cx.text(dialect.terminator)?, StrBuf::new());
    for (index, field) in fields.iter().enumerate() {
        let wrapped = cx.items(*field).and_then(<[Value]>::first);
        let (text, mut content) = (cx.text(*wrapped.unwrap_or(field))?, StrBuf::new());
        let is_all_there_is = text.is_empty() && fields.len() == 1;
        if is_all_there_is && dialect.quoting == QUOTE_NONE {
            return Err(error("single empty field record must be quoted"));
        }
        let is_quoted = write_content(&dialect, terminator, text, &mut content)?
            || wrapped.is_some()
            || is_all_there_is;
        let quote = dialect.quote.filter(|_| is_quoted);
        line.extend(dialect.delimiter.filter(|_| index > 0).into_iter().chain(quote));
        append_within_limit(cx, &mut line, content.as_str())?;
        line.extend(quote);
    }
    line.append(terminator);
    Ok(cx.new_str(line))
}
