//! Running one instruction at a time, and saying beforehand how each will use the store.
//!
//! The machine must be one that never specialises, since a stub has read the store in advance.

use super::Marks;
use crate::delta::engine::Stop;
use crate::delta::{Context, Primitive};
use crate::machine::Machine;
use crate::machine::instruction::{Instruction, Op, Operand, Operands};
use crate::machine::program::Form;
use crate::store::{Ref, Value};
use crate::syntax::{Kind, Name, Scope};

/// A use of something that was in the store before the instruction.
pub enum Access<'a> {
    /// A variable that a function has captured, or whatever else a location holds.
    Location { location: Value, writes: bool },
    /// An entry of an ε.
    Global { globals: Ref, name: Value, writes: bool },
    /// A field of an object.
    Field { object: Value, name: Value, writes: bool },
    /// The meta-value of an object.
    Data { object: Value, writes: bool },
    /// δ, with its arguments.
    Primitive(&'static Primitive, &'a [Value]),
}

/// Hears of accesses.
pub trait Watcher {
    /// The private field that marks a closure whose work is *unwatched*, as far as a marked frame.
    fn mark(&self) -> Name;

    /// Whether a shortcut is to give `'undecided`, and not be run.
    fn refuses(&mut self, primitive: &'static Primitive) -> bool;

    fn hear(&mut self, cx: &mut Context, access: Access, is_watched: bool);
}

impl Machine {
    /// Runs one instruction, unless the run is over.
    pub fn step_watched(&mut self, watcher: &mut impl Watcher) -> Option<Stop> {
        if self.outcome.is_some() {
            return self.outcome;
        }
        let Instruction { op, next, .. } = self.program.instructions[self.pc];
        if let Op::Prim { dst, primitive, .. } = op
            && watcher.refuses(self.program.primitives[usize::from(primitive)])
        {
            self.stack.window()[usize::from(dst)] = Value::UNDECIDED;
            (self.stack.top_mut().pc, self.pc) = (self.pc, next);
        } else if self.announce(watcher) {
            self.stack.top_mut().pc = self.pc;
            self.pc = self.program.instructions[self.pc].fail;
        } else if self.store.is_observed {
            self.run_observed(&mut 1);
        } else {
            let pause = self.execute::<true, false>(&mut 1);
            self.go_on_from(pause);
        }
        None
    }

    /// Gives whether the instruction is a common case, which is to fail so that δ does the work.
    fn announce(&mut self, watcher: &mut impl Watcher) -> bool {
        use Op::*;
        let globals = self.stack.top().globals;
        let access = match self.program.instructions[self.pc].op {
            ReadCell { cell, .. } => {
                Access::Location { location: self.get(cell.into()), writes: false }
            }
            WriteCell { cell, .. } => {
                Access::Location { location: self.get(cell.into()), writes: true }
            }
            Global { name, .. } => Access::Global { globals, name: name.into(), writes: false },
            SetGlobal { name, .. } => Access::Global { globals, name: name.into(), writes: true },
            Truthy { a } | Falsy { a } => self.data(a, false),
            Resume { coroutine, .. } => self.data(coroutine, true),
            Return { .. } if self.stack.top().coroutine == Ref::NULL => return false,
            Suspend { .. } | Return { .. } | Raise { .. } => {
                let mut coroutines = self.stack.frames.iter().rev().map(|frame| frame.coroutine);
                let Some(running) = coroutines.find_map(Ref::non_null) else { return false };
                Access::Data { object: running.into(), writes: true }
            }
            CallStar { arguments, .. } | Warm { star: true, arguments, .. } => {
                let Some(&object) = self.values(arguments).last() else { return false };
                Access::Data { object, writes: false }
            }
            Form { form, operands, .. } => match self.access_of_form(form, operands) {
                Some(access) => access,
                None => return false,
            },
            Prim { primitive, arguments, .. } => {
                let primitive = self.program.primitives[usize::from(primitive)];
                self.tell_watcher(watcher, Access::Primitive(primitive, &self.values(arguments)));
                return false;
            }

            ClassLookup { .. }
            | Length { .. }
            | Item { .. }
            | SetItem { .. }
            | Append { .. }
            | TableGet { .. }
            | TableSet { .. }
            | Slot { .. }
            | SetSlot { .. }
            | Field { .. }
            | SetField { .. }
            | Advance { .. } => return true,

            // These use only registers, constants and what cannot change, or else are only in stubs.
            Move { .. }
            | MoveUnder { .. }
            | MoveFound { .. }
            | MoveSized { .. }
            | Read { .. }
            | Clear { .. }
            | MakeCell { .. }
            | Captures { .. }
            | Reserved { .. }
            | SwapGlobals { .. }
            | Closure { .. }
            | Tuple { .. }
            | List { .. }
            | Object { .. }
            | Call { .. }
            | CallPacked { .. }
            | Warm { .. }
            | CallDeferred { .. }
            | GoTo { .. }
            | Tick
            | SwitchPoint { .. }
            | Is { .. }
            | IsNot { .. }
            | HasTag { .. }
            | HasShape { .. }
            | HasCode { .. }
            | HasGlobals { .. }
            | HasLength { .. }
            | HasKeys { .. }
            | LacksField { .. }
            | TruthIs { .. }
            | SuspensionIs { .. }
            | IntCompare { .. }
            | FloatCompare { .. }
            | IntAdd(_)
            | IntSubtract(_)
            | IntMultiply(_)
            | IntFloorDivide(_)
            | IntModulo(_)
            | IntAnd(_)
            | IntOr(_)
            | IntXor(_)
            | IntShiftLeft(_)
            | IntShiftRight(_)
            | FloatAdd(_)
            | FloatSubtract(_)
            | FloatMultiply(_)
            | FloatDivide(_)
            | IntToFloat { .. }
            | Identical { .. }
            | ClassOf { .. }
            | Items { .. }
            | Defer { .. }
            | Undefer { .. } => return false,
        };
        self.tell_watcher(watcher, access);
        false
    }

    fn data(&self, operand: Operand, writes: bool) -> Access<'static> {
        Access::Data { object: self.get(operand), writes }
    }

    fn access_of_form(&mut self, form: u32, operands: Operands) -> Option<Access<'static>> {
        let Some(Form::Term(term, _)) = &self.program.forms[form] else { return None };
        let writes = !matches!(term.kind(), Kind::Fetch(_) | Kind::GetAttr(..));
        match (term.kind(), &*self.values(operands)) {
            (Kind::Fetch(_) | Kind::Set(..), &[location, ..]) => {
                Some(Access::Location { location, writes })
            }
            (Kind::GetAttr(..) | Kind::SetAttr(..), &[object, name, ..]) => {
                Some(Access::Field { object, name, writes })
            }
            (Kind::Assign(target, _) | Kind::Delete(target), _) => {
                let Kind::Id(name, Scope::Global) = *target.kind() else { return None };
                let name = (!name.is_reserved()).then(|| self.store.intern(name.as_str()))?;
                Some(Access::Global { globals: self.stack.top().globals, name, writes })
            }
            _ => None,
        }
    }

    fn tell_watcher(&mut self, watcher: &mut impl Watcher, access: Access) {
        let Machine { store, host, program, stack, pc, .. } = self;
        let mark = watcher.mark().number();
        let mut unmarked = stack.frames.iter().rev().take_while(|frame| !frame.framed);
        let is_watched = unmarked.all(|frame| store.object(frame.closure).slot(mark).is_none());
        let frames = &mut Marks { stack, program, pc: *pc };
        watcher.hear(&mut Context { store, host: &mut **host, frames }, access, is_watched);
    }
}
