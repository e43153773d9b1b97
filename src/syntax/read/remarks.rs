//! Remarks: the marks that put a term into words, for `lpy explain`.
//!
//! An ordinary reading drops them. A reading that heeds them expands each into calls of the
//! functions in prelude/narration/, which are made only while the narrator is listening.

use std::ops::Range;

use super::{Read, ReadError, Reader};
use crate::syntax::build::{
    assign, boolean, call, global, if_, int, let_, local, none, prim, raise, seq, string, sym,
    try_except, try_finally, tuple,
};
use crate::syntax::{Kind, Name, Resumption, Term, descend};

/// When the remarks of a file are heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hearing {
    /// Only where the program itself has asked for what they describe.
    Directly,
    /// Also within a builtin that the program has called.
    WithinBuiltins,
}

/// Whether heeding remarks could change what this text reads as.
pub(crate) fn has_remarks(text: &str) -> bool {
    ["@\"", "@(", "(resume"].iter().any(|start| text.contains(start))
}

impl Reader<'_> {
    /// Whether `@"words"` or `@(...)` comes next.
    fn at_remark(&mut self) -> bool {
        self.peek() == Some(b'@') && matches!(self.byte(1), Some(b'"' | b'('))
    }

    /// Moves past the remarks that come next, unless they are heeded.
    pub(super) fn drop_remarks(&mut self) -> Read<()> {
        while self.hearing.is_none() && self.at_remark() {
            self.at += 1;
            if self.byte(0) == Some(b'"') {
                self.string()?;
            } else {
                self.enter(b'(')?;
                self.skip_to_close();
                self.close()?;
            }
        }
        Ok(())
    }

    /// The next term, if heeding remarks makes a difference to it.
    pub(super) fn heeded(&mut self) -> Read<Option<Term>> {
        Ok(Some(match self.peek() {
            _ if self.at_remark() => descend(|| self.remarked())?,
            Some(b'"') if self.is_in_remark => self.words()?,
            _ if self.at_form("resume") => self.resumption("resume", Resumption::Value)?,
            _ if self.at_form("resume-raise") => {
                self.resumption("resume-raise", Resumption::Raise)?
            }
            _ => return Ok(None),
        }))
    }

    /// A remark, with the term that it stands before.
    fn remarked(&mut self) -> Read {
        let place = self.place();
        self.at += 1;
        match (self.open.is_empty(), self.at_form("define")) {
            (true, true) => return self.in_words(Self::term),
            (true, false) => return Err(self.error("a remark belongs inside a definition")),
            (false, true) => return Err(self.error("`@(define ...)` belongs at the top level")),
            (false, false) => {}
        }
        if self.at_form("always") {
            let effect = self.parenthesised(|r| r.keyword("always").and_then(|()| r.body()))?;
            return Ok(seq([effect, self.term()?]));
        }
        if self.at_form("after") {
            return self.after(place);
        }
        if self.at_form("call") {
            return self.call_remark(place);
        }
        match ["silently", "quietly", "aloud"].into_iter().find(|manner| self.at_form(manner)) {
            Some(manner) => self.manner(manner),
            None => {
                let words = self.in_words(Self::term)?;
                Ok(seq([self.said(place, words), self.term()?]))
            }
        }
    }

    /// `@(after words) e` ⇒ `(let (result e) said result)`
    fn after(&mut self, place: Term) -> Read {
        let result = Name::new("result");
        let words = self.parenthesised(|r| {
            r.keyword("after")?;
            r.binding(&[result], |r| r.in_words(Self::term))
        })?;
        Ok(let_(result, self.term()?, seq([self.said(place, words), local(result)])))
    }

    /// `@(call f a ...) e` ⇒ `e`, begun by `(%begin-call place f a ...)`. In `@(call) (f a ...)` the
    /// parts are those of the term.
    fn call_remark(&mut self, place: Term) -> Read {
        let (start, written, term) = (self.at, self.in_words(Self::term)?, self.term()?);
        let (parts, star) = match (written.kind(), term.kind()) {
            (Kind::App { arguments, star, .. }, _) if !arguments.is_empty() => {
                (arguments.to_vec(), star)
            }
            (_, Kind::App { callee, arguments, star })
                if arguments.iter().chain([callee]).chain(star).all(is_atom) =>
            {
                ([std::slice::from_ref(callee), arguments].concat(), star)
            }
            _ => return Err(self.error_at(start, "`@(call)` needs a call of variables after it")),
        };
        let arguments = [place].into_iter().chain(parts).collect();
        let begin =
            Term::new(Kind::App { callee: global("%begin-call"), arguments, star: star.clone() });
        Ok(self.bracketed_if(self.is_heard(), begin, term, |result| call("%note-result", [result])))
    }

    /// `@(quietly test) e` ⇒ `e`, begun by `(%begin-quietly)` if the test holds
    fn manner(&mut self, manner: &str) -> Read {
        let test = self.parenthesised(|r| {
            r.keyword(manner)?;
            if r.at_close() { Ok(boolean(true)) } else { r.term() }
        })?;
        let begin = if_(test, call(&format!("%begin-{manner}"), []), boolean(false));
        let term = self.term()?;
        Ok(self.bracketed_if(attention(), begin, term, |_| none()))
    }

    /// `(if (and test begin) (bracket term) term)`
    fn bracketed_if(&self, test: Term, begin: Term, term: Term, note: fn(Term) -> Term) -> Term {
        if_(if_(test, begin, boolean(false)), self.bracket(term.clone(), note), term)
    }

    /// `term`, with the narrator told how it ends, whichever way that is.
    fn bracket(&self, term: Term, note: impl FnOnce(Term) -> Term) -> Term {
        let (value, raised) = (self.unused("%v"), self.unused("%e"));
        let handler = raise(call("%note-raise", [local(raised)]));
        let otherwise = seq([note(local(value)), local(value)]);
        let attempt = try_except(assign(local(value), term), raised, handler, otherwise);
        let_(value, none(), try_finally(attempt, call("%end-narration", [])))
    }

    /// `(resume p v)`. What is being explained inside a coroutine goes in and out with it, so the
    /// narrator hears of every one.
    fn resumption(&mut self, head: &str, how: Resumption) -> Read {
        let place = self.place();
        let (coroutine, value) = self.parenthesised(|r| {
            r.keyword(head)?;
            Ok((r.term()?, r.term()?))
        })?;
        let (p, v) = (self.unused("%p"), self.unused("%sent"));
        let raises = boolean(how == Resumption::Raise);
        let begin = call("%begin-resume", [place, local(p), local(v), raises]);
        let resume = Term::new(Kind::Resume(how, local(p), local(v)));
        let resume = self.bracket(resume, |result| call("%note-resumed", [local(p), result]));
        Ok(let_(p, coroutine, let_(v, value, seq([begin, resume]))))
    }

    /// `fast`, unless the narrator would hear of the protocol that it passes over.
    pub(super) fn unless_heard(&self, fast: Term, otherwise: Term) -> Term {
        if self.hearing.is_some() { if_(is_heard_directly(), otherwise, fast) } else { fast }
    }

    fn is_heard(&self) -> Term {
        if self.hearing == Some(Hearing::Directly) { is_heard_directly() } else { attention() }
    }

    /// `(when heard (%hush) (%say place words))`
    fn said(&self, place: Term, words: Term) -> Term {
        if_(self.is_heard(), seq([call("%hush", []), call("%say", [place, words])]), none())
    }

    /// `#(definition file line)`, for the cursor.
    fn place(&self) -> Term {
        let words_at = |start: &usize| {
            let words = self.text[*start..].split([' ', '\n', '(', ')']);
            let mut words = words.filter(|word| !word.is_empty());
            words.next().zip(words.next())
        };
        let is_member = |(head, _): &(&str, &str)| {
            matches!(*head, "def" | "classmethod" | "staticmethod" | "getter" | "setter")
        };
        let member = self.open.iter().filter_map(words_at).find(is_member);
        let names = self.open.first().and_then(words_at).into_iter().chain(member);
        let definition = names.map(|(_, name)| name).collect::<Vec<_>>().join(".");
        let line = self.text[..self.at].matches('\n').count() + 1;
        tuple([string(&definition), string(self.file), int(line as i64)])
    }

    /// Reads a part of a remark, in which strings are words.
    fn in_words(&mut self, read: impl FnOnce(&mut Self) -> Read) -> Read {
        let outer = std::mem::replace(&mut self.is_in_remark, true);
        let term = read(self);
        self.is_in_remark = outer;
        term
    }

    /// `"a {x} b {=y}"` ⇒ `#('words "a {} b {=}" x y)`. A string with no space or hole is itself.
    fn words(&mut self) -> Read {
        let (start, plain) = (self.at, self.text_string()?);
        if !plain.contains([' ', '{']) {
            return Ok(string(&plain));
        }
        let (end, mut template, mut holes) = (self.at - 1, String::new(), Vec::new());
        self.at = start + 1;
        while let Some(character) = self.text[self.at..end].chars().next() {
            self.at += character.len_utf8();
            match (character, self.byte(0)) {
                ('{', Some(b'{')) => {
                    self.at += 1;
                    template.push_str("{{");
                }
                ('{', _) => holes.push(self.hole(&mut template, end)?),
                ('\\', Some(escaped @ (b'"' | b'\\'))) => {
                    self.at += 1;
                    template.push(escaped.into());
                }
                ('\n', _) => {
                    self.at = end - self.text[self.at..end].trim_start().len();
                    template.push(' ');
                }
                _ => template.push(character),
            }
        }
        self.at = end + 1;
        Ok(tuple([sym("words"), string(&template)].into_iter().chain(holes)))
    }

    /// The term in a hole, after its `{`. The words stop at `end`.
    fn hole(&mut self, template: &mut String, end: usize) -> Read {
        let start = self.at - 1;
        let style = self.byte(0).filter(|byte| b"=:*".contains(byte));
        self.at += usize::from(style.is_some());
        template.extend(['{'].into_iter().chain(style.map(char::from)).chain(['}']));
        let term = self.term();
        if self.at > end || term.is_ok() && self.peek() != Some(b'}') {
            return Err(self.error_at(start, "a hole is one term and a `}`, with no string in it"));
        }
        self.at += 1;
        term
    }
}

/// The terms of `text`, with its remarks heeded, and the bytes that each was read from.
pub(crate) fn read_remarked(
    text: &str,
    file: &str,
    hearing: Hearing,
) -> Result<Vec<(Range<usize>, Term)>, ReadError> {
    let mut reader = Reader { hearing: Some(hearing), ..Reader::new(text, file) };
    reader.located_terms().map_err(|error| *error)
}

/// Whether the term may be evaluated twice.
fn is_atom(term: &Term) -> bool {
    term.is_value() || matches!(term.kind(), Kind::Id(..))
}

/// `%narrator.attention`, which is 0 while nothing is heard.
fn attention() -> Term {
    prim("slot", [global("%narrator"), sym("attention")])
}

fn is_heard_directly() -> Term {
    prim("is", [attention(), int(2)])
}
