//! Type comments (PEP 484), which `ast.parse` puts in the tree when it is asked to.
//!
//! They are found between the tokens of a program that has parsed. Each node that can have one
//! takes the comment after a certain token, and a comment that no node takes is a mistake.

use rustpython_parser::ast::{self, Expr, Ranged, Stmt};
use rustpython_parser::text_size::{TextRange, TextSize};

use super::children::NodeMut;
use super::mend::each_block_range;
use super::token::{Kind, Token, range};
use crate::desugar::{Source, SyntaxError};
use crate::syntax::descend;

type Attached = Result<(), SyntaxError>;

struct Comment {
    /// The end of the token before it.
    after: TextSize,
    /// Whether it is on that token's line.
    is_trailing: bool,
    /// What follows `# type:`.
    text: TextRange,
    is_taken: bool,
}

struct Attacher<'a> {
    source: &'a Source,
    /// The tokens that are not layout.
    tokens: Vec<Token<'a>>,
    comments: Vec<Comment>,
    /// Where the last assignment with a comment ended, up to where the comment does.
    extension: TextRange,
}

/// Fills the `type_comment` and `type_ignores` fields of the tree that `tokens` gave.
pub(super) fn attach(tree: &mut ast::Mod, source: &Source, tokens: &[Token]) -> Attached {
    let is_layout = |kind| matches!(kind, Kind::Newline | Kind::Indent | Kind::Dedent | Kind::End);
    let tokens: Vec<Token> = tokens.iter().copied().filter(|it| !is_layout(it.kind)).collect();
    let (ignores, comments): (Vec<_>, _) = type_comments(source.text(), &tokens)
        .into_iter()
        .partition(|comment| ignore_tag(&source.text()[comment.text]).is_some());
    let mut attacher = Attacher { source, tokens, comments, extension: TextRange::default() };
    if let ast::Mod::Module(ast::ModModule { body, .. })
    | ast::Mod::Interactive(ast::ModInteractive { body, .. }) = tree
    {
        body.iter_mut().try_for_each(|statement| attacher.statement(statement))?;
    }
    if let ast::Mod::Module(module) = tree {
        module.type_ignores = ignores.iter().map(|it| type_ignore(source, it.text)).collect();
    }
    attacher.refuse_untaken()
}

/// The comments that begin with `# type:`, in order.
fn type_comments(text: &str, tokens: &[Token]) -> Vec<Comment> {
    let ends = std::iter::once(0).chain(tokens.iter().map(|it| it.range.end().to_usize()));
    let starts = tokens.iter().map(|it| it.range.start().to_usize()).chain([text.len()]);
    let mut comments = Vec::new();
    for (gap_start, gap_end) in ends.zip(starts) {
        let (after, mut line_start) = (TextSize::new(gap_start as u32), gap_start);
        for line in text.get(gap_start..gap_end).unwrap_or("").split('\n') {
            let end = line_start + line.len();
            let comment =
                line.split_once('#').map(|(_, rest)| rest.trim_start_matches([' ', '\t']));
            if let Some(rest) = comment.and_then(|comment| comment.strip_prefix("type:")) {
                let text = range(end - rest.trim_start_matches([' ', '\t']).len(), end);
                let is_trailing = line_start == gap_start;
                comments.push(Comment { after, is_trailing, text, is_taken: false });
            }
            line_start = end + 1;
        }
    }
    comments
}

/// What follows the word `ignore`, if the text begins with that word.
fn ignore_tag(text: &str) -> Option<&str> {
    let continues_word = |next: char| next.is_ascii_alphanumeric() || !next.is_ascii();
    text.strip_prefix("ignore").filter(|tag| !tag.starts_with(continues_word))
}

fn type_ignore(source: &Source, range: TextRange) -> ast::TypeIgnore {
    let lineno = ast::Int::new(source.line_number(range.start()));
    let tag = ignore_tag(&source.text()[range]).unwrap_or_default().to_owned();
    ast::TypeIgnoreTypeIgnore { range, lineno, tag }.into()
}

impl Attacher<'_> {
    /// Takes the next comment after the token that ends at `after`.
    fn take(&mut self, after: TextSize, may_stand_alone: bool) -> Option<TextRange> {
        let first = self.comments.partition_point(|comment| comment.after < after);
        let comment = self.comments[first..].iter_mut().find(|comment| !comment.is_taken)?;
        comment.is_taken = comment.after == after && (comment.is_trailing || may_stand_alone);
        comment.is_taken.then_some(comment.text)
    }

    fn text(&self, comment: Option<TextRange>) -> Option<String> {
        comment.map(|range| self.source.text()[range].to_owned())
    }

    fn index_at(&self, place: TextSize) -> usize {
        self.tokens.partition_point(|token| token.range.start() < place)
    }

    /// The end of the colon that closes a heading, in which no lambda follows `place`.
    fn colon_after(&self, place: TextSize) -> TextSize {
        let mut rest = self.tokens[self.index_at(place)..].iter();
        rest.find(|it| it.text == ":" && it.brackets == 0).map_or(place, |it| it.range.end())
    }

    fn after_heading(&mut self, last: &Expr) -> Option<String> {
        let comment = self.take(self.colon_after(last.end()), false);
        self.text(comment)
    }

    fn statement(&mut self, statement: &mut Stmt) -> Attached {
        let start = statement.start();
        match statement {
            Stmt::Assign(it) => {
                if let Some(comment) = self.take(it.range.end(), false) {
                    self.extension = TextRange::new(it.range.end(), comment.end());
                    (it.range, it.type_comment) =
                        (it.range.cover(comment), self.text(Some(comment)));
                }
            }
            Stmt::For(ast::StmtFor { iter, type_comment, .. })
            | Stmt::AsyncFor(ast::StmtAsyncFor { iter, type_comment, .. }) => {
                *type_comment = self.after_heading(iter);
            }
            Stmt::With(ast::StmtWith { items, type_comment, .. })
            | Stmt::AsyncWith(ast::StmtAsyncWith { items, type_comment, .. }) => {
                let last =
                    items.last().map(|it| it.optional_vars.as_deref().unwrap_or(&it.context_expr));
                *type_comment = last.and_then(|last| self.after_heading(last));
            }
            Stmt::FunctionDef(ast::StmtFunctionDef { args, returns, type_comment, .. })
            | Stmt::AsyncFunctionDef(ast::StmtAsyncFunctionDef {
                args,
                returns,
                type_comment,
                ..
            }) => {
                self.parameters(args);
                *type_comment = self.signature(returns.as_ref().map_or(start, |it| it.end()))?;
            }
            _ => {}
        }
        descend(|| {
            NodeMut::Stmt(statement).each_child(&mut |child| match child {
                NodeMut::Stmt(inner) => self.statement(inner),
                _ => Ok(()),
            })
        })?;
        each_block_range(statement, |range| {
            if range.end() == self.extension.start() {
                *range = range.cover(self.extension);
            }
        });
        Ok(())
    }

    /// A function's comment follows its colon, on that line or a later one.
    fn signature(&mut self, place: TextSize) -> Result<Option<String>, SyntaxError> {
        let colon = self.colon_after(place);
        match (self.take(colon, true), self.take(colon, true)) {
            (comment, None) => Ok(self.text(comment)),
            (_, Some(second)) => {
                let body = self.tokens.get(self.index_at(colon)).map_or(second, |it| it.range);
                Err(SyntaxError::quoting(self.source, body, "Cannot have two type comments on def"))
            }
        }
    }

    fn parameters(&mut self, all: &mut ast::Arguments) {
        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } = all;
        for it in posonlyargs.iter_mut().chain(args).chain(kwonlyargs) {
            let end = it.default.as_ref().map_or(it.def.end(), |default| default.end());
            it.def.type_comment = self.parameter(end);
        }
        for it in vararg.iter_mut().chain(kwarg) {
            it.type_comment = self.parameter(it.range.end());
        }
    }

    /// A parameter's comment follows its comma, or the parameter itself if it has none.
    fn parameter(&mut self, end: TextSize) -> Option<String> {
        let mut pairs = self.tokens[self.index_at(end).checked_sub(1)?..].windows(2);
        let last = pairs.find_map(|pair| match pair[1] {
            Token { text: ",", brackets: 1, .. } => Some(pair[1]),
            Token { brackets: 0, .. } => Some(pair[0]),
            _ => None,
        })?;
        let comment = self.take(last.range.end(), true);
        self.text(comment)
    }

    fn refuse_untaken(&self) -> Attached {
        let Some(comment) = self.comments.iter().find(|it| !it.is_taken) else { return Ok(()) };
        let message = match self.tokens[..self.index_at(comment.after)] {
            [.., Token { text: "*", .. }, Token { text: ",", .. }] => {
                "bare * has associated type comment"
            }
            _ => "invalid syntax",
        };
        Err(SyntaxError::quoting(self.source, comment.text, message))
    }
}
