//! Reading the text in backquotes. At each place the alternative that reads the most wins.

mod blocks;
mod patterns;
mod tokens;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definition::Text;
use super::error::{Error, Position};
use super::form::{Form, Hole, TIGHTEST};
use super::grammar::{Alternative, Grammar};
use super::matching::{Bindings, Matcher, Memory};
use super::python::Python;
use super::terms::{Entry, FormId, Term};
use crate::syntax::descend;

/// How deeply a term may nest.
const DEEPEST: usize = 4_000;

/// How many of the things that could have come next are named.
const MOST_EXPECTED: usize = 6;

const A_TERM: &str = "a term";

/// Whether a text may have metavariables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Program,
    Pattern,
}

pub fn parse(
    text: &Text,
    purpose: Purpose,
    grammar: &Grammar,
    python: &mut Python,
) -> Result<Term, Error> {
    python.begin_text();
    let mut parser = Parser {
        source: text,
        text: &text.text,
        purpose,
        grammar,
        python,
        pools: FxHashMap::default(),
        known: FxHashMap::default(),
        depth: 0,
        furthest: 0,
        expected: Vec::new(),
        too_loose: None,
    };
    let whole = parser.climb(0, None, 0).and_then(|whole| match parser.skip(whole.end) {
        end if end == text.text.len() => Ok(whole.term),
        end => Err(parser.refuse(end, || "the end of the term".into())),
    });
    whole.map_err(|stop| match stop {
        Stop::Error(error) => *error,
        _ => parser.complaint(),
    })
}

/// Why an alternative gave no term.
enum Stop {
    NoMatch,
    /// It starts with a term, as an infix operator does.
    NeedsLeft,
    Error(Box<Error>),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(Box::new(error))
    }
}

type Attempt<T = Parsed> = Result<T, Stop>;

#[derive(Clone, Copy)]
struct Parsed {
    term: Term,
    end: usize,
    level: i64,
}

/// Where an alternative began, and the term there that an infix one is to go on from.
#[derive(Clone, Copy)]
struct Origin {
    start: usize,
    left: Option<Parsed>,
}

struct Parser<'a> {
    source: &'a Text,
    text: &'a str,
    purpose: Purpose,
    grammar: &'a Grammar,
    python: &'a mut Python,
    pools: FxHashMap<Option<Term>, Rc<[Alternative]>>,
    /// What [`Parser::climb`] has found.
    known: FxHashMap<(usize, Option<Term>, i64), Option<Parsed>>,
    depth: usize,
    /// The furthest place at which something was refused, and what would have done there.
    furthest: usize,
    expected: Vec<String>,
    /// The start and the end of the last term that was refused only for its level.
    too_loose: Option<(usize, usize)>,
}

/// The result of an attempt that need not succeed.
fn optional<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Ok(found) => Ok(Some(found)),
        Err(Stop::NoMatch | Stop::NeedsLeft) => Ok(None),
        Err(error) => Err(error),
    }
}

impl Parser<'_> {
    /// The alternatives of one syntax, or of all.
    fn pool(&mut self, syntax: Option<Term>) -> Rc<[Alternative]> {
        let grammar = self.grammar;
        let gather = || {
            let mut pool = match syntax {
                Some(syntax) => grammar.alternatives(syntax),
                None => grammar.syntaxes.values().flat_map(|it| it.iter().cloned()).collect(),
            };
            // A form that is made of one token, such as an abbreviation, wins over the bare token.
            pool.sort_by_key(|alternative| matches!(alternative, Alternative::Token(_)));
            pool.into()
        };
        self.pools.entry(syntax).or_insert_with(gather).clone()
    }

    /// A term of a syntax, or of any, whose level is at least `least`.
    fn climb(&mut self, start: usize, syntax: Option<Term>, least: i64) -> Attempt {
        let key @ (start, ..) = (self.skip(start), syntax, least);
        if let Some(known) = self.known.get(&key) {
            return known.ok_or(Stop::NoMatch);
        } else if self.depth == DEEPEST {
            return Err(Error::mistake(self.place(start), "the term is nested too deeply").into());
        }
        // A syntax that leads back to itself before it has read anything finds nothing there.
        self.known.insert(key, None);
        self.depth += 1;
        let found = descend(|| self.climb_afresh(start, syntax, least))?;
        self.depth -= 1;
        self.known.insert(key, found);
        found.ok_or(Stop::NoMatch)
    }

    fn climb_afresh(
        &mut self,
        start: usize,
        syntax: Option<Term>,
        least: i64,
    ) -> Attempt<Option<Parsed>> {
        let pool = self.pool(syntax);
        let mut best = optional(self.pattern(start, syntax))?;
        let mut infix = Vec::new();
        let is_better = |new: &Parsed, best: Option<Parsed>| {
            new.level >= least && new.end > best.map_or(start, |best| best.end)
        };
        let mut loosest = None;
        for alternative in pool.iter() {
            match self.alternative(alternative, Origin { start, left: None }, syntax) {
                Ok(parsed) if is_better(&parsed, best) => best = Some(parsed),
                Ok(parsed) if parsed.level < least => loosest = Some(parsed),
                Ok(_) | Err(Stop::NoMatch) => {}
                Err(Stop::NeedsLeft) if self.level_of(alternative) < least => {}
                Err(Stop::NeedsLeft) => infix.push(alternative),
                Err(error) => return Err(error),
            }
        }
        let is_token = |it: &Alternative| matches!(it, Alternative::Token(_));
        if !pool.iter().all(is_token) && syntax.is_none_or(|it| self.grammar.restricts(it)) {
            best = optional(self.group(start, syntax))?.filter(|it| is_better(it, best)).or(best);
        }
        if let (None, Some(loose)) = (best, loosest) {
            self.too_loose = Some((start, loose.end));
        }
        while let left @ Some(Parsed { end, .. }) = best {
            for alternative in &infix {
                let longer =
                    optional(self.alternative(alternative, Origin { start, left }, syntax));
                best = longer?.filter(|it| is_better(it, best)).or(best);
            }
            if best.is_some_and(|best| best.end == end) {
                break;
            }
        }
        Ok(best)
    }

    /// The highest level that a term of this alternative may have.
    fn level_of(&self, alternative: &Alternative) -> i64 {
        alternative.form().map_or(i64::MAX, |form| self.python.terms.forms[form].level)
    }

    fn alternative(&mut self, it: &Alternative, origin: Origin, syntax: Option<Term>) -> Attempt {
        match it {
            Alternative::Block(block) => self.block(*block, origin),
            Alternative::Token(token) => self.token(token, origin.start, syntax),
            Alternative::Form(form) => self.form(*form, origin.start, origin),
            Alternative::Abbreviation(form, meaning) => {
                let short = self.form(*form, origin.start, origin)?;
                Ok(Parsed { term: self.expand(*form, short.term, *meaning), ..short })
            }
            Alternative::Syntax(_) => Err(Stop::NoMatch),
        }
    }

    fn expand(&mut self, form: FormId, short: Term, meaning: Term) -> Term {
        let terms = &mut self.python.terms;
        let variables = terms.forms[form].holes.iter().filter_map(|hole| hole.variable);
        let bindings: Bindings = variables.zip(terms[short].parts().iter().copied()).collect();
        Matcher::new(terms, self.grammar, &mut Memory::default()).fill(meaning, &bindings)
    }

    fn group(&mut self, start: usize, syntax: Option<Term>) -> Attempt {
        let inside = self.word("(", start, start)?;
        let Parsed { term, end, .. } = self.climb(inside, syntax, 0)?;
        Ok(Parsed { term, end: self.word(")", end, start)?, level: TIGHTEST })
    }

    fn form(&mut self, id: FormId, mut at: usize, origin: Origin) -> Attempt {
        let form: Rc<Form> = self.python.terms.forms[id].clone();
        let mut parts = Vec::new();
        for (index, words) in form.words.iter().enumerate() {
            for word in words {
                at = self.word(word, at, origin.start)?;
            }
            let Some(hole) = form.holes.get(index) else { break };
            let part = match &hole.separator {
                Some(separator) => self.sequence(hole, separator, at)?,
                None => self.hole(hole, Some(id), at, origin)?,
            };
            parts.push(part.term);
            at = part.end;
        }
        let term = self.python.terms.add(Entry::Node(id, parts.into()));
        Ok(Parsed { term, end: at, level: form.level })
    }

    /// The syntax that reads a hole. A metavariable that is named for none stands for any term.
    fn syntax_of(&self, hole: &Hole, at: usize) -> Attempt<Option<Term>> {
        match hole.syntax {
            Some(name) if self.grammar.syntaxes.contains_key(&name) => Ok(Some(name)),
            Some(name) if hole.variable.is_none() => {
                let message = format!("there is no syntax({})", self.python.terms.name(name));
                Err(Error::mistake(self.place(at), message).into())
            }
            _ => Ok(None),
        }
    }

    fn hole(&mut self, hole: &Hole, form: Option<FormId>, at: usize, origin: Origin) -> Attempt {
        let (at, syntax) = (self.skip(at), self.syntax_of(hole, at)?);
        if at != origin.start {
            return self.climb(at, syntax, hole.least);
        }
        let pool = self.pool(syntax);
        let is_own = |it: &Alternative| form.is_some() && it.form() == form;
        if syntax.is_some() && !pool.iter().any(is_own) {
            return self.climb(at, syntax, hole.least);
        }
        let left = origin.left.ok_or(Stop::NeedsLeft)?;
        let fits =
            syntax.is_none() || self.grammar.could_read(&pool, left.term, &self.python.terms);
        if fits && left.level >= hole.least { Ok(left) } else { Err(Stop::NoMatch) }
    }

    fn sequence(&mut self, hole: &Hole, separator: &str, mut end: usize) -> Attempt {
        let (syntax, mut items) = (self.syntax_of(hole, end)?, Vec::new());
        loop {
            let is_separated = !items.is_empty() && !separator.is_empty();
            let at = if is_separated { self.word(separator, end, usize::MAX) } else { Ok(end) };
            let item = at.and_then(|at| {
                self.splice(at).map_or_else(|| self.climb(at, syntax, hole.least), Ok)
            });
            let Some(item) = optional(item)? else { break };
            items.push(item.term);
            end = item.end;
        }
        let term = self.python.terms.add(Entry::Sequence(items.into()));
        Ok(Parsed { term, end, level: TIGHTEST })
    }

    fn skip(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start().len()
    }

    /// Notes what would have done at a place.
    fn refuse(&mut self, at: usize, expected: impl FnOnce() -> String) -> Stop {
        if at > self.furthest {
            self.furthest = at;
            self.expected.clear();
        }
        if at == self.furthest && self.expected.len() <= MOST_EXPECTED {
            let expected = expected();
            if !self.expected.contains(&expected) {
                self.expected.push(expected);
            }
        }
        Stop::NoMatch
    }

    fn place(&self, at: usize) -> Position {
        self.source.position.after(&self.text[..at])
    }

    fn complaint(&self) -> Error {
        if let Some((start, end)) = self.too_loose.filter(|it| self.skip(it.1) >= self.furthest) {
            let term = self.text[start..end].lines().next().unwrap_or_default();
            let message =
                format!("`{term:.40}` binds too loosely to stand here without parentheses");
            return Error::mistake(self.place(start), message);
        }
        let mut expected = match &self.expected[..] {
            [] => A_TERM.into(),
            all => all[..all.len().min(MOST_EXPECTED)].join(" or "),
        };
        if self.expected.len() > MOST_EXPECTED {
            expected += " or the like";
        }
        let found = self.text[self.furthest..].split_whitespace().next();
        let found = found.map_or("the end of the term".into(), |word| format!("`{word:.20}`"));
        let mut message = format!("expected {expected}, but found {found}");
        if self.grammar.syntaxes.is_empty() {
            message += "; no `syntax` item has come before it";
        }
        Error::mistake(self.place(self.furthest), message)
    }
}
