//! Compiling tests, branches and loops.

use super::exits::{Block, BlockKind};
use super::{Compiler, Dest, Label};
use crate::machine::instruction::{Op, Operand, Port, Reg, Shape};
use crate::machine::intrinsic::Intrinsic;
use crate::machine::points::PointKind;
use crate::machine::program::{Program, Use};
use crate::store::Value;
use crate::syntax::{Kind, Scope, Term, descend};

/// The end of one way through a form, and the variables that are assigned on it.
pub(super) struct Path {
    end: Label,
    assigned: Vec<Reg>,
}

impl Compiler<'_> {
    /// Compiles a term for its truthiness. Goes on if it is true, and gives the label of false.
    fn test(&mut self, term: &Term) -> Label {
        let outer = (self.top, self.span, self.lines.is_on_a_line);
        self.come_to(term);
        let otherwise = descend(|| self.test_form(term));
        (self.top, self.span, self.lines.is_on_a_line) = outer;
        otherwise
    }

    fn test_form(&mut self, term: &Term) -> Label {
        match term.kind() {
            Kind::Literal(literal) => {
                self.reach(term);
                let value = self.store.literal(literal);
                return if self.store.is_truthy(value) { Label::new() } else { self.leave() };
            }
            Kind::If(test, then, otherwise) => return self.test_branch(test, then, otherwise),
            Kind::Prim(name, arguments) => match (self.program.primitive(*name), &**arguments) {
                (Some((_, Intrinsic::IsForeseen)), _) => return self.leave(),
                (Some((_, Intrinsic::Not)), [negated]) => {
                    let then = self.test(negated);
                    self.act(term);
                    let otherwise = std::mem::replace(&mut self.open, then);
                    self.act(term);
                    return otherwise;
                }
                (Some((_, is @ (Intrinsic::Is | Intrinsic::IsNot))), [a, b]) => {
                    let operands = self.operands(&[a, b]);
                    let (a, b) = (operands[0], operands[1]);
                    self.act(term);
                    let is = matches!(is, Intrinsic::Is);
                    return self.emit_test(if is { Op::Is { a, b } } else { Op::IsNot { a, b } });
                }
                (Some((primitive, Intrinsic::Compare(orders))), [a, b]) => {
                    let operands = self.operands(&[a, b]);
                    let (a, b) = (operands[0], operands[1]);
                    self.act(term);
                    let op = Op::IntCompare { orders, a, b, otherwise: 0 };
                    return self.test_by_common_case(op, primitive, &operands);
                }
                (Some((primitive, Intrinsic::IsSuspended)), [coroutine]) => {
                    let (a, shape) = (self.operand(coroutine), Shape::ANY);
                    self.act(term);
                    let op = Op::SuspensionIs { expected: true, a, shape, otherwise: 0 };
                    return self.test_by_common_case(op, primitive, &[a]);
                }
                _ => {}
            },
            _ => {}
        }
        let a = self.operand(term);
        self.emit_test(Op::Truthy { a })
    }

    /// A comparison, and then the primitive that it stands for, for when it fails.
    fn test_by_common_case(
        &mut self,
        comparison: Op,
        primitive: u16,
        operands: &[Operand],
    ) -> Label {
        let (result, pc) = (self.top, self.emit(comparison));
        let then = std::mem::replace(&mut self.open, [(pc, Port::Fail)].into_iter().collect());
        self.apply(primitive, Intrinsic::Other, operands, Dest::Into(result, Use::Once));
        let mut otherwise = self.emit_test(Op::Truthy { a: result.into() });
        self.open.extend(then);
        otherwise.push((pc, Port::Otherwise));
        otherwise
    }

    fn emit_test(&mut self, op: Op) -> Label {
        [(self.emit(op), Port::Fail)].into_iter().collect()
    }

    /// The branch that an `if` always takes, when its test is a `%` name for `True` or `False`.
    fn sure_branch<'t>(&self, test: &Term, then: &'t Term, other: &'t Term) -> Option<&'t Term> {
        let Kind::Id(name, Scope::Global) = test.kind() else { return None };
        match self.store.reserved(*name)? {
            Value::TRUE => Some(then),
            Value::FALSE => Some(other),
            _ => None,
        }
    }

    /// An `if` in a test, as `and` and `or` are, needs no value in between.
    fn test_branch(&mut self, test: &Term, then: &Term, otherwise: &Term) -> Label {
        if let Some(taken) = self.sure_branch(test, then, otherwise) {
            return self.test(taken);
        }
        let second = self.test(test);
        let mark = self.variables.mark();
        let mut falses = self.test(then);
        self.variables.undo(mark);
        let trues = std::mem::replace(&mut self.open, second);
        falses.extend(self.test(otherwise));
        self.variables.undo(mark);
        self.open.extend(trues);
        falses
    }

    pub(super) fn branch(&mut self, test: &Term, then: &Term, otherwise: &Term, dest: Dest) {
        if let Some(taken) = self.sure_branch(test, then, otherwise) {
            return self.value(taken, dest);
        }
        let second = self.test(test);
        let mark = self.variables.mark();
        self.value(then, dest);
        let first = self.end_path(mark);
        self.open = second;
        self.value(otherwise, dest);
        let second = self.end_path(mark);
        self.join(first, second);
    }

    /// Ends a path that began at a mark of the assignments.
    pub(super) fn end_path(&mut self, mark: usize) -> Path {
        Path { end: self.leave(), assigned: self.variables.undo(mark) }
    }

    /// Goes on after either of two paths.
    pub(super) fn join(&mut self, first: Path, second: Path) {
        let (first, second) = if first.end.is_empty() { (second, first) } else { (first, second) };
        let both: rustc_hash::FxHashSet<Reg> = second.assigned.into_iter().collect();
        for register in first.assigned {
            if register < self.top && (second.end.is_empty() || both.contains(&register)) {
                self.variables.note_assigned(register);
            }
        }
        let (longer, shorter) = (second.end, first.end);
        self.open = longer;
        self.open.extend(shorter);
    }

    /// `(while test body otherwise)`
    pub(super) fn repeat(&mut self, test: &Term, body: &Term, otherwise: &Term, dest: Dest) {
        let head = self.emit(Op::Tick);
        self.switch_point_after(head);
        self.forget_line();
        let finished = self.test(test);
        let (mark, broken) = (self.variables.mark(), self.loop_body(body));
        self.go_to(head);
        self.open = finished;
        self.value(otherwise, dest);
        self.after_loop(mark, broken, dest);
    }

    /// `(loop body next)`
    pub(super) fn turn(&mut self, body: &Term, next: &Term, dest: Dest) {
        let (mark, broken) = (self.variables.mark(), self.loop_body(body));
        self.value(next, dest);
        self.after_loop(mark, broken, dest);
    }

    /// Goes on after the body or a `continue`, and gives the label of `break`.
    fn loop_body(&mut self, body: &Term) -> Label {
        let mark = self.variables.mark();
        let Block { exits, continues, .. } = self.within(BlockKind::Loop, body, Dest::Discard);
        self.variables.undo(mark);
        self.open.extend(continues);
        self.point(PointKind::Turn);
        exits
    }

    fn after_loop(&mut self, mark: usize, broken: Label, dest: Dest) {
        if !broken.is_empty() {
            self.variables.undo(mark);
            let finished = std::mem::replace(&mut self.open, broken);
            self.deliver(Program::NONE, dest);
            self.open.extend(finished);
        }
    }
}
