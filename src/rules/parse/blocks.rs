//! Syntax that is a block of Python.
//!
//! A block cannot call back into the parser. So when it comes to a `form` or a `term` it stops with
//! that question, and is run again with the answers so far.

use super::{A_TERM, Attempt, Origin, Parsed, Parser, Stop, optional};
use crate::rules::form::{Hole, TIGHTEST};
use crate::rules::python::Progress;
use crate::rules::terms::Entry;

impl Parser<'_> {
    pub(super) fn block(&mut self, block: usize, origin: Origin) -> Attempt {
        let mut answers = Vec::new();
        loop {
            let place = (origin.start, self.source.position);
            let (progress, refused) = self.python.read(block, self.text, place, &answers)?;
            if let Some(at) = refused {
                self.refuse(at, || A_TERM.into());
            }
            let answer = match progress {
                Progress::Declined => return Err(Stop::NoMatch),
                Progress::Read(term, end) => {
                    let terms = &self.python.terms;
                    let level = match terms[term] {
                        Entry::Node(form, _) => terms.forms[form].level,
                        _ => TIGHTEST,
                    };
                    return Ok(Parsed { term, end, level });
                }
                Progress::AsksForm(form, at) => self.form(form, at.unwrap_or(origin.start), origin),
                Progress::AsksTerm(syntax, least, at) => {
                    let hole = Hole { syntax, least, ..Hole::default() };
                    self.hole(&hole, None, at.unwrap_or(origin.start), origin)
                }
            };
            if let Err(Stop::NeedsLeft) = answer {
                return answer;
            }
            answers.push(optional(answer)?.map(|parsed| (parsed.term, parsed.end)));
        }
    }
}
