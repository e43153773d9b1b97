//! Noting the points of a marked function, which take no instructions.

use super::Compiler;
use crate::delta::observation::{has_point_as_redex, has_point_at_start};
use crate::machine::instruction::{Operand, Pc, Port};
use crate::machine::points::{PointKind, Points};
use crate::machine::program::Note;
use crate::syntax::{Function, Span, Term, descend};

/// What the compiler knows of lines.
#[derive(Default)]
pub(super) struct Lines {
    /// Whether the function is marked. Any other has no points.
    pub has_points: bool,
    /// Whether the term that is being compiled is on a line.
    pub is_on_a_line: bool,
    /// The span of the `return` whose value is being compiled.
    pub returning: Span,
    /// The address of the term that a frame jumps to, or 0, and then that of its instructions.
    pub landing: usize,
    pub landed: Option<Pc>,
    /// The line of the last point, or 0, and the address that control runs straight to from there.
    straight: (u32, Pc),
}

impl Lines {
    pub fn of(function: &Function) -> Lines {
        Lines { has_points: function.is_framed(), ..Lines::default() }
    }
}

impl Compiler<'_> {
    /// Evaluation reaches a term.
    #[inline]
    pub(super) fn reach(&mut self, term: &Term) {
        if self.lines.has_points && has_point_at_start(term) {
            self.line(term.span(), 0);
        }
    }

    /// The operands of a term have become values.
    #[inline]
    pub(super) fn act(&mut self, term: &Term) {
        if self.lines.has_points && has_point_as_redex(term, self.lines.is_on_a_line) {
            self.line(self.span, 0);
        }
    }

    /// The same, for a term with this span of its own, if it has one.
    pub(super) fn act_at(&mut self, span: Span) {
        if self.lines.has_points && span.line != 0 {
            self.line(span, 0);
        }
    }

    /// The function is about to return an operand, which may be in the first free register.
    pub(super) fn act_on_result(&mut self, result: Operand) {
        if self.lines.has_points && self.lines.returning.line != 0 {
            self.line(self.lines.returning, u16::from(result == self.top.into()));
        }
    }

    /// The parameters are bound.
    pub(super) fn entry(&mut self) {
        if let (0, &[(last, _)]) = (self.lines.landing, &*self.open) {
            self.switch_point_after(last);
        }
        self.point(PointKind::Entry);
    }

    /// Notes a switch point, if this is the own body of a marked function.
    pub(super) fn switch_point_after(&mut self, pc: Pc) {
        if self.lines.has_points && !self.is_in_written_frame() {
            self.program.details(self.code).switch_points.push((pc, self.top));
        }
    }

    /// Adds an entry or a turn.
    pub(super) fn point(&mut self, kind: PointKind) {
        if self.lines.has_points {
            self.add_point(kind, Span::default(), 0);
        }
    }

    /// A point on the line of the one before would never be reported, so it is left out.
    fn line(&mut self, span: Span, more_registers: u16) {
        if !self.runs_straight() || self.lines.straight.0 != span.line {
            self.add_point(PointKind::Line, span, more_registers);
        }
    }

    fn add_point(&mut self, kind: PointKind, span: Span, more_registers: u16) {
        if !self.open.is_empty() {
            let top = self.top + more_registers;
            let note = Note { span, region: self.region, top, ..Note::default() };
            let address = self.program.details(self.code).points.add(kind, note, &self.open);
            self.open.clear();
            self.open.push((address, Port::Next));
            self.lines.straight = (span.line, address);
        }
    }

    fn runs_straight(&self) -> bool {
        *self.open == [(self.lines.straight.1, Port::Next)]
    }

    /// Notes the instruction that the open successors are about to lead to.
    #[inline]
    pub(super) fn run_on_to(&mut self, pc: Pc) {
        if self.lines.has_points && self.runs_straight() {
            self.lines.straight.1 = pc;
        }
    }

    /// Notes that other paths will join this one.
    pub(super) fn forget_line(&mut self) {
        self.lines.straight.0 = 0;
    }

    /// Makes the edges to a point, and the point itself, lead to an instruction.
    pub(super) fn lead_past(&mut self, position: usize, target: Pc) {
        let point = &mut self.program.details(self.code).points.points[position];
        point.next = target;
        for edge in point.edges.clone() {
            let (source, port) = self.program.details(self.code).points.edges[edge as usize];
            match Points::position(source) {
                Some(earlier) => descend(|| self.lead_past(earlier, target)),
                None => self.program.instructions[source].connect(port, target),
            }
        }
    }
}
