//! A place in the tokens, with backtracking, and the ways to report a mistake there.

use rustc_hash::FxHashMap;
use rustpython_parser::text_size::TextRange;

use super::shape::Shape;
use crate::desugar::parse::nesting::{MAX_DEPTH, too_deep};
use crate::desugar::parse::token::{Kind, Token, range};
use crate::desugar::{ErrorClass, Feature, Source, SyntaxError};
use crate::syntax::descend;

/// Why a construct was not read.
pub(super) enum Stop {
    /// It is not here, though another may be.
    NoMatch,
    /// The program is wrong, and this is how.
    Mistake(Box<SyntaxError>),
}

pub(super) type Read<T = ()> = Result<T, Stop>;

impl From<SyntaxError> for Stop {
    fn from(error: SyntaxError) -> Stop {
        Stop::Mistake(Box::new(error))
    }
}

pub(super) fn ensure(condition: bool) -> Read {
    if condition { Ok(()) } else { Err(Stop::NoMatch) }
}

/// The constructs whose readings are remembered, which keeps backtracking from being exponential.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    Expression,
    Disjunction,
    Arithmetic,
    Primary,
    Atom,
}

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub tokens: &'a [Token<'a>],
    /// The index of the next token.
    pub at: usize,
    /// The index of the last token that has been looked at.
    pub furthest: usize,
    /// Whether to look for common mistakes.
    pub explaining: bool,
    /// `f` or `t`, for the innermost string whose fields are being read.
    pub string_letter: char,
    readings: FxHashMap<(Rule, usize), Option<(Shape, usize)>>,
    depth: u32,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, tokens: &'a [Token<'a>]) -> Reader<'a> {
        Reader {
            source,
            tokens,
            at: 0,
            furthest: 0,
            explaining: false,
            string_letter: 'f',
            readings: FxHashMap::default(),
            depth: 0,
        }
    }

    pub fn begin_explaining(&mut self) {
        (self.at, self.explaining) = (0, true);
        self.forget();
    }

    /// Drops the remembered readings, which a later statement has no use for.
    pub fn forget(&mut self) {
        self.readings = FxHashMap::default();
    }

    /// Drops the readings that began at one token, so that it is read again.
    fn forget_at(&mut self, index: usize) {
        use Rule::{Arithmetic, Atom, Disjunction, Primary};
        for rule in [Disjunction, Arithmetic, Primary, Atom] {
            self.readings.remove(&(rule, index));
        }
    }

    pub fn peek(&mut self) -> Token<'a> {
        self.peek_ahead(0)
    }

    pub fn peek_ahead(&mut self, distance: usize) -> Token<'a> {
        let index = (self.at + distance).min(self.tokens.len() - 1);
        self.furthest = self.furthest.max(index);
        self.tokens[index]
    }

    pub fn previous(&self) -> Token<'a> {
        self.tokens[self.at.saturating_sub(1)]
    }

    /// The range from the token at `start` to the last one read.
    pub fn since(&self, start: usize) -> TextRange {
        self.tokens[start].range.cover(self.previous().range)
    }

    pub fn sees(&mut self, choices: &[&str]) -> bool {
        choices.contains(&self.peek().text)
    }

    /// Whether a name comes next, and then `text`.
    pub fn sees_name_then(&mut self, text: &str) -> bool {
        self.peek().kind == Kind::Name && self.peek_ahead(1).text == text
    }

    pub fn eat_any(&mut self, choices: &[&str]) -> bool {
        let found = self.sees(choices);
        self.at += usize::from(found);
        found
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    pub fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found && kind != Kind::End);
        found
    }

    pub fn expect(&mut self, text: &str) -> Read<Token<'a>> {
        ensure(self.eat(text)).map(|()| self.previous())
    }

    pub fn expect_kind(&mut self, kind: Kind) -> Read<Token<'a>> {
        ensure(self.eat_kind(kind)).map(|()| self.previous())
    }

    pub fn name(&mut self) -> Read<Token<'a>> {
        self.expect_kind(Kind::Name)
    }

    /// Fails unless the source's version has the feature.
    pub fn needs(&self, feature: Feature) -> Read {
        ensure(self.source.has(feature))
    }

    /// Reads a token that nothing else could stand in for.
    pub fn demand(&mut self, text: &str) -> Read {
        let found = self.peek();
        match self.eat(text) {
            true => Ok(()),
            false => Err(self.error_at(&found, format!("expected '{text}'")).into()),
        }
    }

    /// Reads a construct if it is here, and otherwise stays in place.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        let start = self.at;
        match read(self) {
            Ok(value) => Ok(Some(value)),
            Err(Stop::NoMatch) => {
                self.at = start;
                Ok(None)
            }
            Err(mistake) => Err(mistake),
        }
    }

    /// Reads `text` and then a construct, if both are here.
    pub fn after<T>(
        &mut self,
        text: &str,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<Option<T>> {
        self.attempt(|reader| reader.expect(text).and_then(|_| read(reader)))
    }

    /// Reads a construct if it is here, and then goes back to where it began.
    pub fn look<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        let start = self.at;
        let found = self.attempt(read)?;
        self.at = start;
        Ok(found)
    }

    /// When explaining, looks for a mistake that begins here.
    pub fn suspect(&mut self, mistake: impl FnOnce(&mut Self) -> Read) -> Read {
        if self.explaining { self.look(mistake).map(drop) } else { Ok(()) }
    }

    /// Reads a construct without looking for mistakes in it.
    pub fn plainly<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let (start, explaining) = (self.at, std::mem::take(&mut self.explaining));
        let outcome = read(self);
        self.explaining = explaining;
        outcome.inspect_err(|_| self.forget_at(start))
    }

    /// One or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while let Some(next) = self.after(separator, &mut item)? {
            items.push(next);
        }
        Ok(items)
    }

    /// One or more items with commas between them, and perhaps one after.
    pub fn listed<T>(&mut self, item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let items = self.separated(",", item)?;
        self.eat(",");
        Ok(items)
    }

    pub fn remembered(&mut self, rule: Rule, read: fn(&mut Self) -> Read<Shape>) -> Read<Shape> {
        let key = (rule, self.at);
        let reading = match self.readings.get(&key) {
            Some(&reading) => reading,
            None => {
                if self.depth > 2 * MAX_DEPTH {
                    return Err(too_deep(self.source, &self.tokens[self.at]).into());
                }
                self.depth += 1;
                let shape = descend(|| self.attempt(read))?;
                self.depth -= 1;
                let reading = shape.map(|shape| (shape, self.at));
                self.readings.insert(key, reading);
                reading
            }
        };
        let (shape, end) = reading.ok_or(Stop::NoMatch)?;
        self.at = end;
        Ok(shape)
    }

    pub fn mistake<T>(&self, range: TextRange, message: impl Into<String>) -> Read<T> {
        Err(SyntaxError::quoting(self.source, range, message).into())
    }

    /// A mistake at the last token that has been looked at.
    pub fn mistake_here<T>(&self, message: impl Into<String>) -> Read<T> {
        Err(self.error_at(&self.tokens[self.furthest], message).into())
    }

    /// A mistake that runs from `start` into the last token that has been looked at.
    pub fn mistake_from<T>(&self, start: TextRange, message: &str) -> Read<T> {
        let last = &self.tokens[self.furthest];
        let mut error = SyntaxError::quoting(self.source, start.cover(last.range), message);
        error.end_offset -= i32::from(last.kind != Kind::Newline);
        Err(error.into())
    }

    pub fn indentation_error(&self, message: impl Into<String>) -> SyntaxError {
        self.error_at(&self.tokens[self.furthest], message).with_class(ErrorClass::Indentation)
    }

    pub fn error_at(&self, token: &Token, message: impl Into<String>) -> SyntaxError {
        if !matches!(token.kind, Kind::Indent | Kind::Dedent | Kind::End) {
            return token.blame(self.source, message);
        }
        // These tokens have no text, so the blame goes to the character before them.
        let text = self.source.text();
        let at_end = token.range.start().to_usize() == text.len();
        let place = token.range.start().to_usize() - usize::from(at_end && text.ends_with('\n'));
        let error = SyntaxError::quoting(self.source, range(place, place), message);
        let offset = match at_end {
            true if self.source.was_saved() => 0,
            true => error.offset,
            false => error.offset - 1,
        };
        SyntaxError { offset, end_offset: -1, ..error }
    }
}
