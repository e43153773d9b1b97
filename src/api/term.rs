//! Making terms, and looking inside them.

use std::fmt;
use std::rc::Rc;

use super::{Error, Form};
use crate::desugar::{self, Source, Version};
use crate::link::{Prelude, saved};
use crate::syntax::{self, Format, Function, Kind, Name, Scope};

/// An expression of λπ. It is immutable, and cheap to clone.
///
/// `{}` writes it on one line and `{:#}` indents it. Either reads back with [`Term::parse`].
#[derive(Clone)]
pub struct Term {
    pub(super) inner: syntax::Term,
    pub(super) file: Rc<str>,
    pub(super) version: Version,
    /// Its own span, or else that of the nearest term around it that has one.
    span: syntax::Span,
    /// The same term with the lines of the text that it was read from, if it is a whole program.
    with_lines: Option<syntax::Term>,
}

/// A stretch of Python source. Lines count from 1, and columns are UTF-8 bytes counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Span {
    /// The first line.
    pub line: u32,
    /// Where the span starts on its first line.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// Where the span stops on its last line.
    pub end_column: u32,
}

impl Span {
    pub(super) fn of(span: syntax::Span) -> Option<Span> {
        let syntax::Span { line, column, end_line, end_column } = span;
        (line != 0).then_some(Span { line, column, end_line: end_line.max(line), end_column })
    }
}

impl Term {
    /// Reads λπ. `file` names the text in errors. The term is for the version of Python that its
    /// heading states, or else for 3.11.
    pub fn parse(text: &str, file: &str) -> Result<Term, Error> {
        let version = saved::version_of(text, file).map_err(Error::of_notation)?;
        let inner = syntax::read(text, file).map_err(Error::of_notation)?;
        let with_lines = saved::with_lines(&inner, text, file).map_err(Error::of_notation)?;
        Ok(Term { with_lines: Some(with_lines), ..Term::whole(inner, file, version) })
    }

    /// Parses a script in Python 3.11, and gives the term that it means. `file` names the script in
    /// errors and tracebacks.
    pub fn desugar(python: &str, file: &str) -> Result<Term, Error> {
        Term::desugar_as(python, file, Version::V3_11)
    }

    /// The same, for a script in this version of Python.
    pub fn desugar_as(python: &str, file: &str, version: Version) -> Result<Term, Error> {
        let term = desugar::script(&Source::from_text(python, file).in_version(version));
        Ok(Term::whole(term.map_err(Error::of_python)?, file, version))
    }

    /// The prelude and then this program, as one closed term. [`Runner`](super::Runner) links by
    /// itself, so this is for analyses of the whole.
    pub fn link(&self) -> Result<Term, Error> {
        let prelude = Prelude::from_environment(self.version);
        let linked = prelude.and_then(|prelude| prelude.link(self.inner.clone(), &self.file));
        Ok(Term::whole(linked.map_err(Error::of_prelude)?, &self.file, self.version))
    }

    fn whole(inner: syntax::Term, file: &str, version: Version) -> Term {
        Term { span: inner.span(), inner, file: file.into(), version, with_lines: None }
    }

    /// The term as a program, whose tracebacks name the lines that it was read from.
    pub(super) fn to_run(&self) -> syntax::Term {
        self.with_lines.as_ref().unwrap_or(&self.inner).clone()
    }

    /// The version of Python that it is for.
    pub fn python_version(&self) -> Version {
        self.version
    }

    /// Which form it is.
    pub fn form(&self) -> Form {
        Form::of(self.inner.kind())
    }

    /// The direct subterms, from left to right. A chain of `seq`s is one term, the first part of an
    /// `app` is the callee, and the one part of a `fun` is its body.
    pub fn parts(&self) -> Vec<Term> {
        let part = |inner: &syntax::Term| Term {
            inner: inner.clone(),
            file: self.file.clone(),
            version: self.version,
            span: inner.span().or(self.span),
            with_lines: None,
        };
        syntax::parts_of(&self.inner).into_iter().map(part).collect()
    }

    /// The term and every term inside it, each before its parts.
    pub fn walk(&self) -> impl Iterator<Item = Term> + use<> {
        let mut waiting = vec![self.clone()];
        std::iter::from_fn(move || {
            let term = waiting.pop()?;
            waiting.extend(term.parts().into_iter().rev());
            Some(term)
        })
    }

    /// The variable of an `id`, a `let` or a `tryexcept`, the primitive of a `builtin-prim`, or the
    /// Python name of a `fun`.
    pub fn name(&self) -> Option<&str> {
        match self.inner.kind() {
            Kind::Id(name, _) | Kind::Prim(name, _) => Some(name.as_str()),
            Kind::Let { name, .. } | Kind::TryExcept { name, .. } => Some(name.as_str()),
            _ => Some(&self.function()?.description.as_ref()?.name),
        }
    }

    /// Whether it is an `id` or a `let` of a global variable.
    pub fn is_global(&self) -> bool {
        use Scope::Global;
        matches!(self.inner.kind(), Kind::Id(_, Global) | Kind::Let { scope: Global, .. })
    }

    /// The parameters of a `fun`, with the one that takes the remaining arguments last.
    pub fn parameters(&self) -> Vec<&str> {
        let all = self.function().into_iter().flat_map(|it| it.parameters.iter().chain(&it.rest));
        all.map(|name| name.as_str()).collect()
    }

    /// The local variables that occur free in it. For a `fun`, these are what it captures.
    pub fn free_variables(&self) -> Vec<&str> {
        self.inner.free_variables().into_iter().map(Name::as_str).collect()
    }

    /// The Python source that it came from.
    pub fn span(&self) -> Option<Span> {
        Span::of(self.span)
    }

    /// The text that `lpy desugar` prints, whose heading states its format and version of Python.
    pub fn to_lpi(&self) -> String {
        format!("{}\n{self:#}", saved::heading(self.version))
    }

    /// The tree that `lpy desugar --format json` prints.
    pub fn to_json(&self) -> String {
        syntax::print_json(&self.inner, self.version.number())
    }

    fn function(&self) -> Option<&Function> {
        self.inner.kind().fun().map(|fun| &*fun.function)
    }
}

/// Terms are equal when their forms and parts are, whatever their spans.
impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.inner == other.inner
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let print = if out.alternate() { syntax::print } else { syntax::print_line };
        out.write_str(&print(&self.inner, Format::Short))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
