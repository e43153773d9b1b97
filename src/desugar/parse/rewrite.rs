//! Tokens in the form that rustpython-parser reads. This is the one place where what its grammar
//! lacks is put in other words. `mend` restores the tree.
//!
//! | Written | Read as |
//! |---|---|
//! | a run of strings, with their fields | one empty string |
//! | `a[*b or c]` | `a[*(b or c)]` |
//! | `except A, B:` | `except (A, B):` |
//! | `def f[T = int, *Ts = *a]` | `def f[T, %default: int, *Ts, %default: [*a]]` |
//! | `f(a=1, a=2)`, `def f(a, a)` | `f(a%2=1, a%6=2)`, `def f(a%3, a%5)` |
//!
//! The brackets that are added have no width, so the ranges in the tree stay true.

use std::collections::VecDeque;

use rustpython_parser::ast;
use rustpython_parser::lexer::{LexicalError, LexicalErrorType};
use rustpython_parser::text_size::{TextRange, TextSize};
use rustpython_parser::{ParseErrorType, StringKind, Tok};

use super::additions::DEFAULT;
use super::mode::Mode;
use super::token::{Kind, Token, keyword, number, operator, run_length};
use crate::desugar::{Feature, Source};

/// The tree that rustpython-parser builds of the tokens, or the place where it gives up.
pub(super) fn build(source: &Source, tokens: &[Token], mode: Mode) -> Result<ast::Mod, TextSize> {
    let goal = match mode {
        Mode::Exec => rustpython_parser::Mode::Module,
        Mode::Eval | Mode::FunctionType => rustpython_parser::Mode::Expression,
        Mode::Single => rustpython_parser::Mode::Interactive,
    };
    run(Rewriter::new(source, tokens), goal)
}

/// The tree of the tokens of a field, which are what an expression statement may be.
pub(super) fn build_field(source: &Source, tokens: &[Token]) -> Result<ast::Expr, TextSize> {
    let end = tokens.last().map(|token| token.range.end()).unwrap_or_default();
    let mut rewriter = Rewriter::new(source, tokens);
    rewriter.starts_line = false;
    rewriter.closers.push((tokens.len(), Tok::Newline));
    let statements = run(rewriter, rustpython_parser::Mode::Module)?.module().map(|it| it.body);
    match <[ast::Stmt; 1]>::try_from(statements.unwrap_or_default()) {
        Ok([ast::Stmt::Expr(only)]) if only.range.end() == end => Ok(*only.value),
        _ => Err(end),
    }
}

/// Parameters and keywords are numbered only on a second try, since a valid program repeats none.
fn run(rewriter: Rewriter, goal: rustpython_parser::Mode) -> Result<ast::Mod, TextSize> {
    use LexicalErrorType::{DuplicateArgumentError, DuplicateKeywordArgumentError};
    let parse = |tokens| rustpython_parser::parse_tokens(tokens, goal, rewriter.source.file());
    let outcome = parse(rewriter.clone()).or_else(|error| match error.error {
        ParseErrorType::Lexical(DuplicateArgumentError(_) | DuplicateKeywordArgumentError(_)) => {
            parse(Rewriter { numbers_names: true, ..rewriter.clone() })
        }
        _ => Err(error),
    });
    outcome.map_err(|error| error.offset)
}

/// Takes the number off the name of a parameter or a keyword, if it has one.
pub(super) fn restore_name(name: &mut ast::Identifier) {
    if let Some((written, _)) = name.split_once('%') {
        *name = ast::Identifier::new(written);
    }
}

/// What an open bracket holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Subscript,
    TypeParameters,
    /// Not a bracket, but what stands between `lambda` and its colon.
    LambdaParameters,
    Parameters,
    Other,
}

#[derive(Clone)]
struct Rewriter<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    next: usize,
    /// Added tokens that come before the next.
    added: VecDeque<(Tok, TextRange)>,
    /// Added tokens that come later, each before the token with that index. The last comes first.
    closers: Vec<(usize, Tok)>,
    contents: Vec<Content>,
    /// For each open block, whether it is the body of a `match`.
    blocks: Vec<bool>,
    starts_line: bool,
    after_operand: bool,
    after_match: bool,
    /// Whether this is between `def` and its parameters.
    after_def: bool,
    numbers_names: bool,
}

impl Iterator for Rewriter<'_> {
    type Item = Result<(Tok, TextRange), LexicalError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(added) = self.added.pop_front() {
            return Some(Ok(added));
        }
        if let Some((_, closer)) = self.closers.pop_if(|(index, _)| *index <= self.next) {
            let last = self.tokens.get(self.next.checked_sub(1)?)?;
            return Some(Ok((closer, TextRange::empty(last.range.end()))));
        }
        let token = self.tokens.get(self.next).filter(|token| token.kind != Kind::End)?;
        self.next += 1;
        let tok = self.rewrite(token).filter(|_| self.source.allowance().permits_work());
        let last = &self.tokens[self.next - 1];
        self.starts_line = matches!(token.kind, Kind::Newline | Kind::Indent | Kind::Dedent);
        self.after_operand = last.ends_operand() && !matches!(tok, Some(Tok::Match | Tok::Case));
        let stray = || LexicalError::new(LexicalErrorType::Eof, token.range.start());
        Some(tok.map(|tok| (tok, token.range.cover(last.range))).ok_or_else(stray))
    }
}

impl<'a> Rewriter<'a> {
    fn new(source: &'a Source, tokens: &'a [Token<'a>]) -> Rewriter<'a> {
        Rewriter {
            source,
            tokens,
            next: 0,
            added: VecDeque::new(),
            closers: Vec::new(),
            contents: Vec::new(),
            blocks: Vec::new(),
            starts_line: true,
            after_operand: false,
            after_match: false,
            after_def: false,
            numbers_names: false,
        }
    }

    fn text_at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    /// What `token` is read as, if the parser has a form for it.
    fn rewrite(&mut self, token: &Token) -> Option<Tok> {
        match token.kind {
            Kind::Name => Some(self.name(token)),
            Kind::Keyword => {
                match token.text {
                    "def" => self.after_def = true,
                    "lambda" => self.contents.push(Content::LambdaParameters),
                    "except" if self.text_at(self.next) != "*" => self.enclose_exception_types(),
                    _ => {}
                }
                keyword(token.text)
            }
            Kind::Operator => self.punctuation(token),
            Kind::Number => number(token.text),
            Kind::String | Kind::StringStart => {
                self.next += run_length(&self.tokens[self.next - 1..]) - 1;
                let kind = StringKind::String;
                Some(Tok::String { value: String::new(), kind, triple_quoted: false })
            }
            Kind::Indent => {
                self.blocks.push(std::mem::take(&mut self.after_match));
                Some(Tok::Indent)
            }
            Kind::Dedent => self.blocks.pop().map(|_| Tok::Dedent),
            Kind::Newline => Some(Tok::Newline),
            _ => None,
        }
    }

    /// A name, or the soft keyword that it is here.
    fn name(&mut self, token: &Token) -> Tok {
        let rest = &self.tokens[self.next..];
        match token.text {
            "case" if self.starts_line && self.blocks.last() == Some(&true) => Tok::Case,
            "match" if self.starts_line && opens_block(rest) => {
                self.after_match = true;
                Tok::Match
            }
            "type"
                if self.source.has(Feature::TypeParameters)
                    && rest.first().is_some_and(|next| next.kind == Kind::Name) =>
            {
                Tok::Type
            }
            _ if self.numbers_names && self.is_parameter_or_keyword() => {
                Tok::Name { name: format!("{}%{}", token.identifier(), self.next - 1) }
            }
            _ => Tok::Name { name: token.identifier().into_owned() },
        }
    }

    /// Whether the name that was just read is one.
    fn is_parameter_or_keyword(&self) -> bool {
        let before = |count| self.text_at(self.next.wrapping_sub(count));
        let opener = before(if matches!(before(2), "*" | "**") { 3 } else { 2 });
        matches!(opener, "(" | "," | "lambda")
            && match self.contents.last() {
                Some(Content::Parameters | Content::LambdaParameters) => true,
                Some(Content::Other) => self.text_at(self.next) == "=",
                _ => false,
            }
    }

    fn punctuation(&mut self, token: &Token) -> Option<Tok> {
        let content = self.contents.last().copied();
        match token.text.as_bytes() {
            b"[" if self.after_operand => self.contents.push(match &self.tokens[..self.next] {
                [
                    ..,
                    Token { text: "def" | "class" | "type", .. },
                    Token { kind: Kind::Name, .. },
                    _,
                ] => Content::TypeParameters,
                _ => Content::Subscript,
            }),
            b"(" if content.is_none() && std::mem::take(&mut self.after_def) => {
                self.contents.push(Content::Parameters);
            }
            b"(" | b"[" | b"{" => self.contents.push(Content::Other),
            b")" | b"]" | b"}" => drop(self.contents.pop()),
            b":" if content == Some(Content::LambdaParameters) => drop(self.contents.pop()),
            b"=" if content == Some(Content::TypeParameters) => return self.default(token),
            b"*" if content == Some(Content::Subscript) && !self.after_operand => {
                self.enclose(expression_end(self.tokens, self.next), Tok::Lpar, Tok::Rpar);
            }
            b"*" if self.text_at(self.next.wrapping_sub(2)) == "except" => {
                self.enclose_exception_types()
            }
            // The parser would take `**` with no name after it as a parameter.
            b"**" if matches!(self.text_at(self.next), ")" | "," | ":") => return None,
            _ => {}
        }
        operator(token.text)
    }

    /// Adds brackets around the tokens from the next up to `end`, if there are any.
    fn enclose(&mut self, end: usize, open: Tok, close: Tok) {
        if end > self.next {
            self.added.push_back((open, TextRange::empty(self.tokens[self.next].range.start())));
            self.closers.push((end, close));
        }
    }

    /// `except A, B:`, which may not have `as`.
    fn enclose_exception_types(&mut self) {
        if !self.source.has(Feature::BareExceptTuples) {
            return;
        }
        let first_end = expression_end(self.tokens, self.next);
        let mut end = first_end;
        while self.text_at(end) == "," {
            end = expression_end(self.tokens, end + 1);
        }
        if end > first_end && self.text_at(end) == ":" {
            self.enclose(end, Tok::Lpar, Tok::Rpar);
        }
    }

    /// The `=` before the default of a type parameter.
    fn default(&mut self, equals: &Token) -> Option<Tok> {
        self.added.push_back((Tok::Name { name: DEFAULT.to_owned() }, equals.range));
        self.added.push_back((Tok::Colon, equals.range));
        if self.text_at(self.next) == "*" {
            self.enclose(expression_end(self.tokens, self.next + 1), Tok::Lsqb, Tok::Rsqb);
        }
        self.source.has(Feature::TypeParameterDefaults).then_some(Tok::Comma)
    }
}

/// Whether the line ends with a colon, as no statement that begins with a name can.
fn opens_block(rest: &[Token]) -> bool {
    let line = rest.iter().take_while(|token| token.kind != Kind::Newline);
    line.last().is_some_and(|token| token.text == ":")
}

/// The index of the first token from `start` on that one plain expression cannot hold.
fn expression_end(tokens: &[Token], start: usize) -> usize {
    let level = tokens[start - 1].brackets;
    let mut lambdas = 0;
    for (index, token) in tokens.iter().enumerate().skip(start) {
        match token.text {
            _ if token.brackets > level => {}
            _ if token.brackets < level || token.kind == Kind::Newline => return index,
            "lambda" => lambdas += 1,
            ":" if lambdas > 0 => lambdas -= 1,
            "," | "=" if lambdas > 0 => {}
            "*" if index > start => {}
            "," | "=" | ":" | ":=" | "*" | "as" | "async" | "for" | "yield" => return index,
            _ => {}
        }
    }
    tokens.len()
}
