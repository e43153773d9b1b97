//! Compiling a run of assignments from the items of one tuple into one instruction.

use smallvec::SmallVec;

use super::{Compiler, Dest};
use crate::machine::instruction::{Op, Port, Reg};
use crate::machine::intrinsic::Intrinsic;
use crate::syntax::{Kind, Literal, Scope, Term};

/// `(assign x (#item tuple index))`, where both variables are in registers.
#[derive(Clone, Copy)]
struct Assignment<'a> {
    term: &'a Term,
    dst: Reg,
    tuple: Reg,
    index: u8,
}

impl Compiler<'_> {
    /// Compiles the run that a `seq` starts with, if it has one. Gives what is left of the `seq`.
    pub(super) fn item_assignments<'a>(
        &mut self,
        term: &'a Term,
        dest: Dest,
    ) -> Option<Option<&'a Term>> {
        let (mut run, mut rest) = (SmallVec::<[Assignment; Op::MOST_ITEMS]>::new(), Some(term));
        while let Some(term) = rest.filter(|_| run.len() < Op::MOST_ITEMS) {
            let (first, after) = match term.kind() {
                Kind::Seq(first, after) => (first, Some(after)),
                _ if dest == Dest::Discard => (term, None),
                _ => break,
            };
            let follows = |next: &Assignment| {
                let place = |last: &Assignment| (last.tuple, last.index.checked_add(1));
                run.last().is_none_or(|last| {
                    place(last) == (next.tuple, Some(next.index))
                        && last.term.span().line == next.term.span().line
                })
            };
            let Some(next) = self.item_assignment(first).filter(follows) else { break };
            run.push(next);
            rest = after;
        }
        let [Assignment { tuple, index, .. }, _, ..] = run[..] else { return None };

        self.act_at(run[0].term.span());
        let dsts = std::array::from_fn(|at| run.get(at).map_or(0, |assignment| assignment.dst));
        let pc = self.emit(Op::Items { a: tuple, start: index, count: run.len() as u8, dsts });
        let done = std::mem::replace(&mut self.open, [(pc, Port::Fail)].into_iter().collect());
        run.iter().for_each(|assignment| self.value(assignment.term, Dest::Discard));
        self.open.extend(done);
        Some(rest)
    }

    fn item_assignment<'a>(&mut self, term: &'a Term) -> Option<Assignment<'a>> {
        let Kind::Assign(target, value) = term.kind() else { return None };
        let Kind::Prim(name, arguments) = value.kind() else { return None };
        let [tuple, index] = &**arguments else { return None };
        let (&Kind::Id(tuple, Scope::Local), &Kind::Literal(Literal::Int(index))) =
            (tuple.kind(), index.kind())
        else {
            return None;
        };
        let (dst, tuple) =
            (self.variables.register(target)?, self.variables.defined_register(tuple)?);
        let is_item = matches!(self.program.primitive(*name)?, (_, Intrinsic::Item));
        (is_item && dst != tuple).then_some(Assignment {
            term,
            dst,
            tuple,
            index: index.try_into().ok()?,
        })
    }
}
