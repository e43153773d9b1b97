//! Compiling variables. A local lives in a register, or in a cell if a function captures it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Compiler, Dest};
use crate::machine::instruction::{Op, Operand, Port, Reg};
use crate::machine::points::Points;
use crate::machine::program::{Local, Program, Storage, Use};
use crate::syntax::{Fun, Function, Kind, Name, Scope, Term, build, descend};

#[derive(Clone, Copy)]
struct Variable {
    register: Reg,
    storage: Storage,
}

/// The locals in scope, and which of them are sure to have a value.
#[derive(Default)]
pub(super) struct Variables {
    captured: FxHashSet<Name>,
    deleted: FxHashSet<Name>,
    visible: FxHashMap<Name, Variable>,
    /// Each variable that was declared, with the one that it hides.
    declared: Vec<(Name, Option<Variable>)>,
    /// The registers that may be undefined.
    doubtful: FxHashSet<Reg>,
    /// The registers that have left `doubtful`, in order.
    assigned: Vec<Reg>,
    /// How many of the `let`s that open the function are still to come.
    opening: usize,
}

impl Variables {
    pub(super) fn of(body: &Term) -> Variables {
        let mut variables = Variables::default();
        variables.survey(body);
        variables
    }

    /// Has each read of these variables check that it has a value.
    pub(super) fn doubt(&mut self, names: Vec<Name>) {
        self.deleted.extend(names);
    }

    fn survey(&mut self, term: &Term) {
        if !term.captures_or_deletes() {
            return;
        }
        self.captured.extend(term.kind().fun().into_iter().flat_map(Fun::open_variables));
        if let Kind::Delete(target) = term.kind()
            && let Kind::Id(name, Scope::Local) = target.kind()
        {
            self.deleted.insert(*name);
        }
        descend(|| term.kind().each_child(|child| self.survey(child)));
    }

    pub(super) fn scope(&self) -> usize {
        self.declared.len()
    }

    pub(super) fn leave(&mut self, scope: usize) {
        for (name, hidden) in self.declared.drain(scope..).rev() {
            match hidden {
                Some(variable) => self.visible.insert(name, variable),
                None => self.visible.remove(&name),
            };
        }
    }

    fn declare(&mut self, name: Name, variable: Variable, is_defined: bool) {
        self.declared.push((name, self.visible.insert(name, variable)));
        if is_defined {
            self.doubtful.remove(&variable.register);
        } else {
            self.doubtful.insert(variable.register);
        }
    }

    /// The register of a target that is a local with no cell.
    pub(super) fn register(&self, target: &Term) -> Option<Reg> {
        let Kind::Id(name, Scope::Local) = target.kind() else { return None };
        let variable = self.visible.get(name)?;
        (variable.storage == Storage::Direct).then_some(variable.register)
    }

    /// The register of a variable that can be read with no check.
    pub(super) fn defined_register(&self, name: Name) -> Option<Reg> {
        let Variable { register, storage } = *self.visible.get(&name)?;
        let is_sure = storage == Storage::Direct
            && !self.doubtful.contains(&register)
            && !self.deleted.contains(&name);
        is_sure.then_some(register)
    }

    pub(super) fn mark(&self) -> usize {
        self.assigned.len()
    }

    /// Forgets the assignments since a mark, and gives them.
    pub(super) fn undo(&mut self, mark: usize) -> Vec<Reg> {
        let undone = self.assigned.split_off(mark.min(self.assigned.len()));
        self.doubtful.extend(&undone);
        undone
    }

    pub(super) fn note_assigned(&mut self, register: Reg) {
        if self.doubtful.remove(&register) {
            self.assigned.push(register);
        }
    }
}

impl Compiler<'_> {
    /// Declares the parameters and the captured variables.
    pub(super) fn prologue(&mut self, function: &Function, body: &Term) {
        let parameters: Vec<Name> =
            function.parameters.iter().copied().chain(function.rest).collect();
        let registers: Vec<Reg> = parameters.iter().map(|_| self.take_register()).collect();
        self.variables.opening = parameters.len() + body.opening_lets().count();
        for (name, register) in parameters.into_iter().zip(registers) {
            self.declare(name, register, true);
        }
        if !function.free().is_empty() {
            self.emit(Op::Captures { first: self.top });
        }
        for &name in function.free() {
            let (register, storage) = (self.take_register(), Storage::Cell);
            self.variables.declare(name, Variable { register, storage }, true);
            self.program.details(self.code).locals.push(Local { name, register, storage });
        }
    }

    /// Makes a variable of the value in a register.
    pub(super) fn declare(&mut self, name: Name, register: Reg, is_defined: bool) {
        let is_cell = self.variables.captured.contains(&name);
        if is_cell {
            self.emit(Op::MakeCell { dst: register, a: register.into() });
        }
        let storage = if is_cell { Storage::Cell } else { Storage::Direct };
        self.introduce(name, Variable { register, storage }, is_defined);
    }

    /// Brings a variable into scope, and into the frame's record if its `let` opens the function.
    fn introduce(&mut self, name: Name, variable: Variable, is_defined: bool) {
        let Variable { register, storage } = variable;
        self.variables.declare(name, variable, is_defined);
        if let Some(to_come) = self.variables.opening.checked_sub(1) {
            self.variables.opening = to_come;
            self.program.details(self.code).locals.push(Local { name, register, storage });
        }
    }

    /// The first half of a `let`.
    pub(super) fn bind(&mut self, name: Name, scope: Scope, bound: &Term) {
        let (is_defined, register) = (!matches!(bound.kind(), Kind::Undefined), self.top);
        let opening = std::mem::take(&mut self.variables.opening);
        if is_defined {
            self.value(bound, Dest::Into(register, Use::Stored));
        } else {
            self.clear(register);
        }
        self.take_register();
        self.variables.opening = opening;
        match scope {
            Scope::Local => match self.spill(register) {
                Some((register, key)) => {
                    self.introduce(
                        name,
                        Variable { register, storage: Storage::Spilled(key) },
                        true,
                    );
                }
                None => self.declare(name, register, is_defined),
            },
            Scope::Global => {
                let binding = build::assign(build::global(name), build::none());
                let operands = self.pack(&[register.into()]);
                self.emit_form(&binding, Vec::new(), operands, Dest::Discard);
                self.top = register;
            }
        }
    }

    /// Makes a register undefined, in the same instruction as the one before it if that can be.
    pub(super) fn clear(&mut self, register: Reg) {
        if let [(pc, Port::Next)] = *self.open
            && Points::position(pc).is_none()
            && let Op::Clear { first, count } = &mut self.program.instructions[pc].op
            && *count > 0
            && first.checked_add(*count) == Some(register)
        {
            *count += 1;
        } else {
            self.emit(Op::Clear { first: register, count: 1 });
        }
    }

    fn unbound(&mut self) {
        self.value(&build::raise(build::string("Unbound identifier")), Dest::Discard);
    }

    /// The register with the cell of a variable, if it has one. This may take a register.
    pub(super) fn cell(&mut self, name: Name) -> Option<Reg> {
        let Variable { register, storage } = *self.variables.visible.get(&name)?;
        match storage {
            Storage::Direct => None,
            Storage::Cell => Some(register),
            Storage::Spilled(key) => Some(self.spilled_cell(register, key)),
        }
    }

    pub(super) fn read_local(&mut self, name: Name, dest: Dest) {
        let Some(&Variable { register, .. }) = self.variables.visible.get(&name) else {
            return self.unbound();
        };
        match self.cell(name) {
            Some(cell) => self.produce(dest, |dst| Op::ReadCell { dst, cell, name }),
            None => self.produce(dest, |dst| Op::Read { dst, variable: register, name }),
        };
    }

    pub(super) fn read_global(&mut self, name: Name, dest: Dest) {
        if name.is_reserved() {
            self.produce(dest, |dst| Op::Reserved { dst, name });
        } else {
            let name = self.key(name);
            let pc = self.produce(dest, |dst| Op::Global { dst, name, hint: 0 });
            self.program.instructions[pc].fail = self.program.warm_up / 4;
        }
    }

    /// The string that a global is kept under.
    fn key(&mut self, name: Name) -> crate::store::Ref {
        let key = self.store.intern(name.as_str());
        self.constant(key);
        key.as_ref().unwrap_or_default()
    }

    pub(super) fn assign(&mut self, term: &Term, target: &Term, value: &Term, dest: Dest) {
        if let Some(register) = self.variables.register(target) {
            // The value goes straight to the variable, so the point is before it or after it.
            let is_plain = matches!(value.kind(), Kind::Id(..) | Kind::Fun(_) | Kind::Prim(..));
            if value.span().line == 0 && (is_plain || value.is_value()) {
                self.act(term);
            }
            self.value(value, Dest::Into(register, Use::Stored));
            self.act(term);
            self.variables.note_assigned(register);
            return self.deliver(register.into(), dest);
        }
        let (name, scope) = match *target.kind() {
            Kind::Id(name, scope) if scope == Scope::Local || !name.is_reserved() => (name, scope),
            _ => return self.interpret(term, &[value], dest),
        };
        let a = self.operand_for(value, Use::Stored);
        self.act(term);
        match (scope, self.cell(name)) {
            (Scope::Global, _) => {
                let name = self.key(name);
                self.emit(Op::SetGlobal { a, name, hint: 0 });
            }
            (Scope::Local, Some(cell)) => _ = self.emit(Op::WriteCell { cell, a }),
            (Scope::Local, None) => self.unbound(),
        }
        self.deliver(a, dest);
    }

    pub(super) fn delete(&mut self, term: &Term, target: &Term, dest: Dest) {
        let Kind::Id(name, Scope::Local) = *target.kind() else {
            return self.interpret(term, &[], dest);
        };
        self.act(term);
        let old = self.temporary(target, Use::Stored);
        let a = Program::UNDEFINED;
        match (self.variables.register(target), self.cell(name)) {
            (Some(dst), _) => _ = self.emit(Op::Move { dst, a }),
            (_, Some(cell)) => _ = self.emit(Op::WriteCell { cell, a }),
            _ => {}
        }
        self.deliver(old.into(), dest);
    }

    pub(super) fn closure(&mut self, fun: &Fun, dest: Dest) {
        let cell = |name: &Name| self.cell(*name).map_or(Program::UNDEFINED, Operand::from);
        let cells: Vec<Operand> = fun.function.free().iter().map(cell).collect();
        self.program.details(self.code).inner.push(fun.function.clone());
        let (code, cells) = (self.program.code_of(&fun.function), self.pack(&cells));
        self.produce(dest, |dst| Op::Closure { dst, code, cells });
    }
}
