//! Terms, patterns and claims as a row of pieces, which become plain text or LaTeX.

use super::Printer;
use crate::rules::definition::{Claim, Kind, Outcome, Relation};
use crate::rules::error::Result;
use crate::rules::form::{Hole, TIGHTEST};
use crate::rules::terms::{EMPTY_STATE, Entry, Operation, STATE, Term};
use crate::syntax::descend;

pub enum Piece {
    /// Text of the language that is being defined.
    Literal(String),
    Metavariable(String),
    Predicate(String),
    /// Part of the notation of rules, as plain text and as LaTeX.
    Sign(&'static str, &'static str),
}

use Piece::{Literal, Sign};

const COMMA: Piece = Sign(", ", ", ");

pub fn plain(pieces: &[Piece]) -> String {
    let mut text = String::new();
    for piece in pieces {
        match piece {
            Literal(literal) | Piece::Predicate(literal) => text += literal,
            Piece::Metavariable(name) => text.extend(["$", name]),
            Sign(sign, _) => text += sign,
        }
    }
    text
}

impl Printer<'_> {
    pub(super) fn put(&mut self, term: Term, least: i64, out: &mut Vec<Piece>) -> Result<()> {
        match self.python.terms[term].clone() {
            Entry::Integer(number) => out.push(Literal(number.to_string())),
            Entry::Text(text) => out.push(Literal(text.to_string())),
            Entry::Atom(atom) => out.push(Literal(self.python.describe(atom, self.position)?)),
            Entry::Hole | Entry::Bound(_) => out.push(Sign("□", r"$\square$")),
            Entry::Variable(name, _) => out.push(Piece::Metavariable(name.to_string())),
            Entry::Node(STATE, parts) => self.put_between(("(", "("), &parts, (")", ")"), out)?,
            Entry::Sequence(items) => self.put_between(("[", "{[}"), &items, ("]", "]"), out)?,
            Entry::Node(form, parts) => {
                let form = self.python.terms.forms[form].clone();
                let is_grouped = form.level < least;
                out.extend(is_grouped.then(|| Literal("(".into())));
                for (index, piece) in form.pieces.iter().enumerate() {
                    out.push(Literal(piece.clone()));
                    if let Some(hole) = form.holes.get(index) {
                        descend(|| self.put_in_hole(parts[index], hole, out))?;
                    }
                }
                out.extend(is_grouped.then(|| Literal(")".into())));
            }
            Entry::Map(map) => {
                out.push(Sign("{", r"\{"));
                for (index, &(key, value)) in map.0.iter().enumerate() {
                    out.extend((index > 0).then_some(COMMA));
                    descend(|| self.put(key, 0, out))?;
                    out.push(Sign(": ", r" $\mapsto$ "));
                    descend(|| self.put(value, 0, out))?;
                }
                out.push(Sign("}", r"\}"));
            }
            Entry::Operation(operation, parts) => self.put_operation(operation, &parts, out)?,
        }
        Ok(())
    }

    fn put_in_hole(&mut self, part: Term, hole: &Hole, out: &mut Vec<Piece>) -> Result<()> {
        let (Some(separator), Entry::Sequence(items)) = (&hole.separator, &self.python.terms[part])
        else {
            return self.put(part, hole.least, out);
        };
        for (index, &item) in items.clone().iter().enumerate() {
            out.extend((index > 0).then(|| Literal(format!("{separator} "))));
            self.put(item, hole.least, out)?;
        }
        Ok(())
    }

    fn put_operation(&mut self, it: Operation, parts: &[Term], out: &mut Vec<Piece>) -> Result<()> {
        let (open, close) = (("[", "{[}"), ("]", "]"));
        let signs: &[_] = match it {
            Operation::Plug => &[open, close],
            Operation::Substitute => &[open, (" := ", " $:=$ "), close],
            Operation::Update => &[open, (" -> ", r" $\mapsto$ "), close],
            Operation::Lookup => &[("(", "("), (")", ")")],
            Operation::Remove => &[(r" \ ", r" $\setminus$ "), ("", "")],
        };
        for (index, (&part, &(plain, latex))) in parts.iter().zip(signs).enumerate() {
            descend(|| self.put(part, if index == 0 { TIGHTEST } else { 0 }, out))?;
            out.push(Sign(plain, latex));
        }
        Ok(())
    }

    fn put_between(
        &mut self,
        open: (&'static str, &'static str),
        terms: &[Term],
        close: (&'static str, &'static str),
        out: &mut Vec<Piece>,
    ) -> Result<()> {
        out.push(Sign(open.0, open.1));
        self.put_list(terms, out)?;
        out.push(Sign(close.0, close.1));
        Ok(())
    }

    pub(super) fn put_list(&mut self, terms: &[Term], out: &mut Vec<Piece>) -> Result<()> {
        for (index, &term) in terms.iter().enumerate() {
            out.extend((index > 0).then_some(COMMA));
            descend(|| self.put(term, 0, out))?;
        }
        Ok(())
    }

    pub(super) fn pieces_of(&mut self, claim: &Claim<Term>) -> Result<Vec<Piece>> {
        let Claim { kind, inputs, outputs, is_denied } = claim;
        let mut row = Vec::new();
        let out = &mut row;
        let sign = match (kind, is_denied) {
            (Kind::Equal, false) => Sign(" = ", " $=$ "),
            (Kind::Equal, true) => Sign(" != ", r" $\neq$ "),
            (Kind::Member, false) => Sign(" in ", r" $\in$ "),
            (Kind::Member, true) => Sign(" not in ", r" $\notin$ "),
            _ => {
                out.extend(is_denied.then_some(Sign("not ", "not ")));
                Sign(" |- ", r" $\vdash$ ")
            }
        };
        let (open, close) = (("<", r"$\langle$"), (">", r"$\rangle$"));
        match kind {
            Kind::Otherwise => out.push(Sign("otherwise", "nothing else applies")),
            Kind::Predicate(name) => {
                out.extend([Piece::Predicate(name.to_string()), Sign("(", "(")]);
                self.put_list(inputs, out)?;
                out.extend((!outputs.is_empty()).then_some(Sign(" | ", r" $\mid$ ")));
                self.put_between(("", ""), outputs, (")", ")"), out)?;
            }
            Kind::Transition(outcome) => {
                self.put_between(open, without_empty_state(inputs), close, out)?;
                out.push(Sign(" => ", r" $\Rightarrow$ "));
                match outcome {
                    Outcome::Step => {
                        self.put_between(open, without_empty_state(outputs), close, out)?
                    }
                    _ => self.put_list(without_empty_state(outputs), out)?,
                }
            }
            Kind::Equal | Kind::Member | Kind::Typing(_) => {
                self.put(inputs[0], 0, out)?;
                out.push(sign);
                self.put(inputs[1], 0, out)?;
                match kind {
                    Kind::Typing(Relation::HasType) => out.push(Sign(" : ", " $:$ ")),
                    Kind::Typing(Relation::Subtype) => out.push(Sign(" <: ", " $<:$ ")),
                    _ => {}
                }
                self.put_list(outputs, out)?;
            }
        }
        Ok(row)
    }
}

pub fn without_empty_state(terms: &[Term]) -> &[Term] {
    if let [_, EMPTY_STATE] = terms { &terms[..1] } else { terms }
}
