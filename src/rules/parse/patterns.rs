//! What only the backquotes of a rule may have: `$e`, `$e...`, `□`, `$E[e]` and `$e[x := v]`.

use super::{A_TERM, Attempt, Parsed, Parser, Purpose, Stop, optional};
use crate::rules::form::{TIGHTEST, metavariable};
use crate::rules::terms::{Entry, HOLE, Operation, Term};

impl<'a> Parser<'a> {
    pub(super) fn metavariable(&self, at: usize) -> Option<&'a str> {
        metavariable(&self.text[at..]).filter(|_| self.purpose == Purpose::Pattern)
    }

    /// `$e...`
    pub(super) fn splice(&mut self, at: usize) -> Option<Parsed> {
        let at = self.skip(at);
        let name = format!("{}...", self.metavariable(at)?);
        let end = self.text[at + 1..].starts_with(&name).then_some(at + 1 + name.len())?;
        Some(Parsed { term: self.python.terms.variable(&name), end, level: TIGHTEST })
    }

    pub(super) fn pattern(&mut self, at: usize, syntax: Option<Term>) -> Attempt {
        if self.purpose == Purpose::Program {
            return Err(Stop::NoMatch);
        } else if self.text[at..].starts_with('□') && !self.is_keyword("□") {
            return Ok(Parsed { term: HOLE, end: at + '□'.len_utf8(), level: TIGHTEST });
        }
        let Some(name) = self.metavariable(at) else { return Err(Stop::NoMatch) };
        let term = self.python.terms.variable(name);
        let mut whole = Parsed { term, end: at + 1 + name.len(), level: TIGHTEST };
        while self.text[whole.end..].starts_with('[')
            && let Some(longer) = optional(self.operation(whole))?
        {
            whole = longer;
        }
        if let Some(syntax) = syntax
            && !self.grammar.could_read(&self.pool(Some(syntax)), whole.term, &self.python.terms)
        {
            let wanted = format!("{A_TERM} of syntax({})", self.python.terms.name(syntax));
            return Err(self.refuse(at, || wanted));
        }
        Ok(whole)
    }

    /// The brackets after `left`. Unless it is a context or the language has binders, they are left
    /// to the language's own syntax.
    fn operation(&mut self, left: Parsed) -> Attempt {
        let terms = &self.python.terms;
        let is_context = self.grammar.is_context(left.term, terms);
        if !is_context && self.grammar.forms().all(|form| terms.forms[form].binds.is_empty()) {
            return Err(Stop::NoMatch);
        }
        let (operation, parts, end) = if is_context {
            let inside = self.climb(left.end + 1, None, 0)?;
            (Operation::Plug, vec![left.term, inside.term], inside.end)
        } else {
            let name = self.climb(left.end + 1, None, TIGHTEST)?;
            let after = self.word(":=", name.end, left.end)?;
            let value = self.climb(after, None, 0)?;
            (Operation::Substitute, vec![left.term, name.term, value.term], value.end)
        };
        let end = self.word("]", end, left.end)?;
        let term = self.python.terms.add(Entry::Operation(operation, parts.into()));
        Ok(Parsed { term, end, level: TIGHTEST })
    }
}
