//! The instructions that only an observed frame runs.
//!
//! The compiled code never leads to them. In place of an instruction, such a frame runs a copy
//! whose edges go by way of the points, and which is never specialised. Each point is an instruction
//! that does nothing, so a frame that is no longer observed soon finds itself back in the code.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instruction::{Instruction, Op, Pc, Port, Reg};
use super::points::{PointKind, Points};
use super::program::Note;
use super::{Machine, compile};
use crate::delta::observation::Report;
use crate::store::Value;
use crate::syntax::{Span, Term};

/// What one of these instructions is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Point(PointKind),
    Copy,
    /// It does what has just been reported.
    Reported,
    /// It leaves the frame, whose end has been reported.
    Last,
}

/// Which of the instructions that stand for one address is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Copy,
    Reported,
    /// With the address of a term.
    Landing(usize),
    Raise(Reg),
    Last(bool, Reg, Span),
}

#[derive(Clone, Copy)]
struct Detour {
    port: Port,
    /// The first point on the edge.
    point: Pc,
    /// Where the edge leads in the compiled code.
    target: Pc,
}

/// Those of one function.
#[derive(Default)]
pub struct Detours {
    /// The last instruction before the entry, and the entry.
    entry: Option<(Pc, Pc)>,
    by_source: FxHashMap<Pc, SmallVec<[Detour; 1]>>,
    roles: FxHashMap<Pc, Role>,
    made: FxHashMap<(Pc, Purpose), Pc>,
}

impl Detours {
    /// Forgets the copies that have been made of instructions, whose successors have changed.
    pub fn forget_copies(&mut self) {
        self.made.retain(|(_, purpose), _| !matches!(purpose, Purpose::Copy | Purpose::Reported));
    }
}

/// A stub may do the work of this many instructions.
const MOST_FUSED: usize = 6;

/// These all concern the function of the running frame.
impl Machine {
    pub(super) fn entry_point(&mut self) -> Option<(Pc, Pc)> {
        self.detours().entry
    }

    pub(super) fn role(&mut self, pc: Pc) -> Option<Role> {
        self.detours().roles.get(&pc).copied()
    }

    /// Where a frame should be that has come from `last` to `pc` by the compiled code or a stub.
    pub(super) fn arrival(&mut self, last: Pc, pc: Pc) -> Pc {
        let source = self.program.origin(last);
        let mut source = self.program.before_switch_point(source).unwrap_or(source);
        let note = self.program.note(last);
        for _ in 0..if note.stub == 0 { 1 } else { MOST_FUSED } {
            let mut detours = self.detours().by_source.get(&source).into_iter().flatten();
            if let Some(detour) = detours.find(|detour| detour.target == pc) {
                return detour.point;
            }
            source = self.sites.compiled_at(&self.program, source).0.next;
        }
        pc
    }

    /// The compiled instruction at an address. There is none in a stub, or on a detour.
    pub(super) fn compiled_at(&mut self, pc: Pc) -> Option<Instruction> {
        let (instruction, note) = self.sites.compiled_at(&self.program, pc);
        (note.stub == 0 && note.site == 0 && self.role(pc).is_none()).then_some(instruction)
    }

    /// What to run in place of a compiled instruction.
    pub(super) fn copy_of(&mut self, pc: Pc) -> Pc {
        self.made_for(pc, Purpose::Copy, Role::Copy, |machine| machine.diverted(pc))
    }

    /// A copy of a call that goes on to `(observer 'applied value)`.
    pub(super) fn reported_call(&mut self, pc: Pc, observer: Value) -> Pc {
        self.made_for(pc, Purpose::Reported, Role::Reported, |machine| {
            let (call, note) = machine.diverted(pc);
            let (code, dst) = (machine.stack.top().code, call.op.dst().unwrap_or(note.top));
            let [callee, report] = [observer, Report::Applied.symbol()]
                .map(|value| machine.program.add_constant(code, value, false));
            let arguments = machine.program.add_operands(code, &[report, dst.into()]);
            let top = note.top.max(dst + 1);
            let after = Instruction { op: Op::Call { dst, top, callee, arguments }, ..call };
            let next = machine.add_detour(Role::Reported, after, Note { top, ..note });
            (Instruction { next, ..call }, note)
        })
    }

    /// A copy of a `suspend` that takes its value from the register `top`.
    pub(super) fn reported_suspend(&mut self, pc: Pc, dst: Reg, top: Reg) -> Pc {
        self.made_for(pc, Purpose::Reported, Role::Reported, |machine| {
            let (suspend, note) = machine.diverted(pc);
            let op = Op::Suspend { dst, top, a: top.into() };
            (Instruction { op, ..suspend }, Note { top: top + 1, ..note })
        })
    }

    /// An instruction that raises the value in the register `top`, as if at `pc`.
    pub(super) fn raise_at(&mut self, pc: Pc, top: Reg) -> Pc {
        let Note { span, region, .. } = *self.program.note(pc);
        let note = Note { span, region, top: top + 1, ..Note::default() };
        let raise = Instruction::new(Op::Raise { a: top.into() });
        self.made_for(pc, Purpose::Raise(top), Role::Reported, |_| (raise, note))
    }

    /// An instruction that raises or returns the value in the register `top`, outside any region.
    pub(super) fn last_instruction(&mut self, raises: bool, top: Reg, span: Span) -> Pc {
        let (a, note) = (top.into(), Note { span, top: top + 1, ..Note::default() });
        let last = Instruction::new(if raises { Op::Raise { a } } else { Op::Return { a } });
        self.made_for(0, Purpose::Last(raises, top, span), Role::Last, |_| (last, note))
    }

    /// Where a jump to a part of the body goes.
    pub(super) fn landing(&mut self, part: &Term) -> Option<Pc> {
        let (code, key) = (self.stack.top().code, (0, Purpose::Landing(part.address())));
        if let Some(made) = self.detours().made.get(&key) {
            return Some(*made);
        }
        let landing = compile::landing(&mut self.program, &mut self.store, code, part)?;
        let points = std::mem::take(&mut self.program.details(code).points);
        self.add_points(&points);
        self.detours().made.insert(key, landing);
        Some(landing)
    }

    fn diverted(&mut self, pc: Pc) -> (Instruction, Note) {
        let (mut instruction, note) = self.sites.compiled_at(&self.program, pc);
        (instruction.op, instruction.fail) = match instruction.op {
            Op::Warm { dst, star: true, callee, arguments, .. } => {
                (Op::CallStar { dst, callee, arguments }, 0)
            }
            Op::Warm { dst, top, callee, arguments, .. } => {
                (Op::Call { dst, top, callee, arguments }, 0)
            }
            op @ Op::Global { .. } => (op, Pc::MAX),
            op => (op, instruction.fail),
        };
        // A switch point has the edge of the instruction that it follows.
        let source = self.program.before_switch_point(pc).unwrap_or(pc);
        let has_given_edge = self.program.before_switch_point(instruction.next) == Some(pc);
        for detour in self.detours().by_source.get(&source).into_iter().flatten() {
            if !(has_given_edge && detour.port == Port::Next) {
                instruction.connect(detour.port, detour.point);
            }
        }
        (instruction, note)
    }

    fn made_for(
        &mut self,
        pc: Pc,
        purpose: Purpose,
        role: Role,
        make: impl FnOnce(&mut Machine) -> (Instruction, Note),
    ) -> Pc {
        if let Some(made) = self.detours().made.get(&(pc, purpose)) {
            return *made;
        }
        let (instruction, note) = make(self);
        let made = self.add_detour(role, instruction, note);
        self.detours().made.insert((pc, purpose), made);
        made
    }

    fn add_detour(&mut self, role: Role, instruction: Instruction, note: Note) -> Pc {
        let pc = self.program.add_instruction(self.stack.top().code, instruction, note);
        self.detours().roles.insert(pc, role);
        pc
    }

    fn detours(&mut self) -> &mut Detours {
        let code = self.stack.top().code;
        if self.program.details(code).detours.is_none() {
            self.program.details(code).detours = Some(Box::default());
            let points = std::mem::take(&mut self.program.details(code).points);
            self.add_points(&points);
        }
        self.program.details(code).detours.get_or_insert_default()
    }

    fn add_points(&mut self, points: &Points) {
        let mut addresses = Vec::new();
        for point in &points.points {
            let (op, target) = (Op::Clear { first: 0, count: 0 }, point.next);
            let nothing = Instruction { op, next: target, fail: 0 };
            let address = self.add_detour(Role::Point(point.kind), nothing, point.note);
            addresses.push(address);
            for &(source, port) in points.edges_to(point) {
                match (Points::position(source), point.kind) {
                    (Some(earlier), _) => {
                        self.program.instructions[addresses[earlier]].next = address;
                    }
                    (None, PointKind::Entry) => {
                        _ = self.detours().entry.get_or_insert((source, address))
                    }
                    (None, _) => {
                        let detour = Detour { port, point: address, target };
                        self.detours().by_source.entry(source).or_default().push(detour);
                    }
                }
            }
        }
    }
}
