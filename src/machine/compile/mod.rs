//! Compiling a function from λπ to instructions.
//!
//! Registers are used as a stack: variables, then the operands that wait for their form. A term
//! writes its destination only as its last act, so the destination may be any register.

mod calls;
mod control;
mod exits;
mod items;
mod points;
mod spills;
mod variables;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instruction::{CodeId, Expected, Instruction, Op, Operand, Operands, Pc, Port, Reg};
use super::intrinsic::Intrinsic;
use super::points::Points;
use super::program::{Code, Form, Note, Program, RegionId, Use};
use crate::delta::Fault;
use crate::delta::observation::is_on_a_line;
use crate::store::{Ref, Store, Surroundings, Value};
use crate::syntax::{Function, Kind, Literal, Name, Scope, Span, Term, descend};
use exits::Block;
use points::Lines;
use spills::Spills;
use variables::Variables;

/// The rest of a frame's registers are left for specialisations.
const MOST_REGISTERS: Reg = Reg::MAX - 2048;

/// The instruction that is never run. Its successor stands for the entry of the function.
pub const ENTRY: Pc = 0;

/// Compiles a function, so that it can be called.
pub fn function(program: &mut Program, store: &mut Store, code: CodeId) {
    compile(program, store, code, false);
}

/// Compiles the whole term, which has no frame to return from.
pub fn program(program: &mut Program, store: &mut Store, code: CodeId) {
    compile(program, store, code, true);
}

/// Compiles a function again, for a frame that jumps to a part of its body, and gives the address
/// of that part. The registers are the same, but no variable is sure to have a value.
pub fn landing(program: &mut Program, store: &mut Store, code: CodeId, part: &Term) -> Option<Pc> {
    let function = program.codes[code].function.clone()?;
    let mut compiler = Compiler::new(program, store, code, &function, function.body());
    compiler.variables.doubt(function.locals());
    compiler.lines.landing = part.address();
    compiler.function(&function, function.body());
    let landed = compiler.lines.landed.filter(|_| compiler.spills.is_none());
    if program.has_switch_points {
        program.add_switch_points(code);
    }
    landed
}

fn compile(program: &mut Program, store: &mut Store, code: CodeId, is_outermost: bool) {
    let Some(function) = program.codes[code].function.clone() else { return };
    let body = function.body_for_once();
    let mut compiler = Compiler::new(program, store, code, &function, &body);
    compiler.is_outermost = is_outermost;
    compiler.function(&function, &body);
    store.pace.charge_code(program.size_of(code));
    let count = function.parameters.len() + usize::from(function.rest.is_some());
    program.codes[code].entry = program.instructions[ENTRY].next;
    if program.has_switch_points {
        program.add_switch_points(code);
    }
    if count <= Operands::MOST {
        program.codes[code].arity = count as u16 + function.rest.map_or(0, |_| Code::PACKED);
    }
}

fn too_many_variables() -> Fault {
    let message = "the machine cannot call a function with so many parameters and captured \
        variables; the reference engine can";
    Fault::new("overflow", message)
}

/// The successors that will be whatever instruction is put at the label.
type Label = SmallVec<[(Pc, Port); 2]>;

/// Where a term's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dest {
    Discard,
    Into(Reg, Use),
    Return,
}

struct Compiler<'a> {
    program: &'a mut Program,
    store: &'a mut Store,
    code: CodeId,
    is_outermost: bool,
    /// What leads to the next instruction. If nothing does, it is dead code.
    open: Label,
    /// The first free register.
    top: Reg,
    has_overflowed: bool,
    /// Only for a function that has run out of registers once.
    spills: Option<Spills>,
    span: Span,
    lines: Lines,
    region: Option<RegionId>,
    variables: Variables,
    /// The forms around this point that a jump must know of.
    blocks: Vec<Block>,
    constants: FxHashMap<Value, Operand>,
}

impl<'a> Compiler<'a> {
    fn new(
        program: &'a mut Program,
        store: &'a mut Store,
        code: CodeId,
        function: &Function,
        body: &Term,
    ) -> Compiler<'a> {
        Compiler {
            variables: Variables::of(body),
            program,
            store,
            code,
            is_outermost: false,
            open: Label::new(),
            top: 0,
            has_overflowed: false,
            spills: None,
            span: Span::default(),
            lines: Lines::of(function),
            region: None,
            blocks: Vec::new(),
            constants: FxHashMap::with_capacity_and_hasher(14, Default::default()),
        }
    }

    fn function(&mut self, function: &Function, body: &Term) {
        self.start();
        self.prologue(function, body);
        self.entry();
        self.value(body, Dest::Return);
        if self.has_overflowed {
            self.variables = Variables::of(body);
            self.start();
            self.prologue(function, body);
            self.entry();
            self.begin_spilling();
            self.value(body, Dest::Return);
        }
        if self.has_overflowed {
            self.start();
            self.fault(too_many_variables, Dest::Return);
        }
    }

    /// Makes the next instruction the entry of the function, in place of any that was compiled.
    fn start(&mut self) {
        self.open = [(ENTRY, Port::Next)].into_iter().collect();
        (self.top, self.has_overflowed) = (0, false);
        self.program.details(self.code).locals.clear();
        self.program.details(self.code).points = Points::default();
        if self.lines.landing == 0 {
            self.program.details(self.code).switch_points.clear();
        }
    }

    /// Compiles a term. The last part of a `seq` or a `let` is a turn of this loop, and not a
    /// call, since such chains are as long as the program.
    fn value(&mut self, mut term: &Term, dest: Dest) {
        let (top, span, scope) = (self.top, self.span, self.variables.scope());
        let was_on_a_line = self.lines.is_on_a_line;
        loop {
            self.come_to(term);
            term = match term.kind() {
                Kind::Seq(..) if let Some(rest) = self.item_assignments(term, dest) => match rest {
                    Some(rest) => rest,
                    None => break,
                },
                Kind::Seq(first, rest) | Kind::Module(first, rest) => {
                    descend(|| self.value(first, Dest::Discard));
                    rest
                }
                Kind::Let { name, scope, bound, body } => {
                    descend(|| self.bind(*name, *scope, bound));
                    body
                }
                Kind::Id(..) | Kind::Literal(_) => break self.form(term, dest),
                _ => break descend(|| self.form(term, dest)),
            };
        }
        self.variables.leave(scope);
        (self.top, self.span, self.lines.is_on_a_line) = (top, span, was_on_a_line);
    }

    /// Takes on the marks of a term.
    #[inline]
    fn come_to(&mut self, term: &Term) {
        self.span = term.span().or(self.span);
        if term.address() == self.lines.landing {
            self.forget_line();
            self.lines.landed = Some(self.landing());
        }
        self.lines.is_on_a_line =
            self.lines.has_points && is_on_a_line(term, self.lines.is_on_a_line);
    }

    fn form(&mut self, term: &Term, dest: Dest) {
        self.reach(term);
        if let Some(operand) = self.immediate(term) {
            return self.deliver(operand, dest);
        }
        if let Some(named) = self.with_named_operands(term) {
            return self.value(&named, dest);
        }
        match term.kind() {
            Kind::Id(name, Scope::Local) => self.read_local(*name, dest),
            Kind::Id(name, Scope::Global) => self.read_global(*name, dest),
            Kind::Assign(target, value) => self.assign(term, target, value, dest),
            Kind::Delete(target) => self.delete(term, target, dest),
            Kind::Fun(fun) if fun.substituted.is_empty() => {
                self.act(term);
                self.closure(fun, dest)
            }
            Kind::App { callee, arguments, star } => {
                self.call(term, callee, arguments, star.as_ref(), dest)
            }
            Kind::Prim(name, arguments) => self.primitive(term, *name, arguments, dest),
            Kind::Collection(kind, class, items) => {
                self.collection(term, *kind, class, items, dest)
            }
            Kind::If(test, then, otherwise) => self.branch(test, then, otherwise, dest),
            Kind::While(test, body, otherwise) => self.repeat(test, body, otherwise, dest),
            Kind::Loop(body, next) => self.turn(body, next, dest),
            Kind::Frame(body) | Kind::Running(_, body) => self.frame(body, dest),
            Kind::Return(value) => self.return_(term, value),
            Kind::Break | Kind::Continue => self.jump(term, dest),
            Kind::Raise(value) => self.raise(term, value),
            Kind::TryExcept { body, name, handler, otherwise } => {
                self.try_except(body, *name, handler, otherwise, dest);
            }
            Kind::TryFinally(body, cleanup) => self.try_finally(body, cleanup, dest),
            Kind::Handling(exception, body) => self.handling(exception, body, dest),
            Kind::WithGlobals(table, body) => self.with_globals(table, body, dest),
            Kind::InModule(body, _) => self.in_module(term, body, dest),
            Kind::ConstructModule(code) => self.construct_module(term, code, dest),
            Kind::Suspend(value) => self.suspend(term, value, dest),
            Kind::Resume(how, coroutine, value) => self.resume(term, *how, coroutine, value, dest),
            Kind::Object(class, _) => self.interpret(term, &[class], dest),
            Kind::ObjVal(_) => self.interpret(term, &[], dest),
            kind => {
                let mut operands = Vec::new();
                kind.each_child(|operand| operands.push(operand));
                self.interpret(term, &operands, dest);
            }
        }
    }

    /// The value of a term that is the same whenever it is evaluated.
    fn known_value(&mut self, term: &Term) -> Option<Value> {
        match term.kind() {
            Kind::Id(name, Scope::Global) => self.store.reserved(*name),
            Kind::Literal(Literal::Str(text)) => Some(self.store.intern(text)),
            _ if term.is_constant() => {
                self.store.value_of(term, &Surroundings { globals: Ref::NULL, locals: &|_| None })
            }
            _ => None,
        }
    }

    /// The operand for a term that needs no instruction.
    fn immediate(&mut self, term: &Term) -> Option<Operand> {
        match term.kind() {
            Kind::Id(name, Scope::Local) => {
                self.variables.defined_register(*name).map(Operand::from)
            }
            Kind::Id(name, Scope::Global) => self.program.reserved(*name, self.store),
            _ => self.known_value(term).map(|value| self.constant(value)),
        }
    }

    /// Compiles a term into a new register, which stays taken.
    fn temporary(&mut self, term: &Term, usage: Use) -> Reg {
        self.value(term, Dest::Into(self.top, usage));
        self.take_register()
    }

    /// Compiles a term whose value is needed at once.
    #[inline]
    fn operand(&mut self, term: &Term) -> Operand {
        if let Kind::Assign(target, _) = term.kind()
            && let Some(register) = self.variables.register(target)
        {
            self.value(term, Dest::Discard);
            return register.into();
        }
        self.operand_for(term, Use::Once)
    }

    #[inline]
    fn operand_for(&mut self, term: &Term, usage: Use) -> Operand {
        match self.immediate(term) {
            Some(operand) => {
                self.reach(term);
                operand
            }
            None => self.temporary(term, usage).into(),
        }
    }

    /// Compiles terms from left to right. A variable is copied if a later term might assign it.
    fn operands(&mut self, terms: &[&Term]) -> SmallVec<[Operand; 8]> {
        let last_assignment = terms.iter().rposition(|term| term.assigns_locals());
        let mut operands = SmallVec::new();
        for (position, term) in terms.iter().enumerate() {
            let is_copied = last_assignment > Some(position) && self.known_value(term).is_none();
            operands.push(if is_copied {
                self.temporary(term, Use::Once).into()
            } else {
                self.operand(term)
            });
        }
        operands
    }

    /// [`Compiler::operands`] for any number of terms.
    fn packed_operands(&mut self, terms: &[&Term]) -> Operands {
        if terms.len() <= Operands::MOST {
            let operands = self.operands(terms);
            return self.pack(&operands);
        }
        self.spread(terms.len(), |compiler, position| compiler.operand(terms[position]))
    }

    /// Gathers operands in a list, one at a time.
    fn spread(&mut self, count: usize, operand: impl Fn(&mut Self, usize) -> Operand) -> Operands {
        let items = self.pack(&[]);
        self.emit(Op::List { dst: self.top, items });
        let (list, primitive) = (self.take_register(), self.program.number_of(Intrinsic::Append));
        for position in 0..count {
            let item = operand(self, position);
            let arguments = self.pack(&[list.into(), item]);
            self.emit(Op::Prim {
                dst: self.top,
                primitive,
                expected: Expected::Anything,
                arguments,
            });
            self.top = list + 1;
        }
        Operands::spread(list)
    }

    fn pack(&mut self, operands: &[Operand]) -> Operands {
        if operands.len() > Operands::MOST {
            return self.spread(operands.len(), |_, position| operands[position]);
        }
        self.program.add_operands(self.code, operands)
    }

    /// Leaves a form to be run from its term, once its operands have been evaluated.
    fn interpret(&mut self, term: &Term, operands: &[&Term], dest: Dest) {
        let holds_functions =
            matches!(term.kind(), Kind::ObjVal(_) | Kind::Object(..) | Kind::Fun(_));
        if !holds_functions {
            let operands = self.packed_operands(operands);
            return self.emit_form(term, Vec::new(), operands, dest);
        }
        let mut operands = self.operands(operands);
        let mut variables = term.free_variables();
        variables.retain(|name| self.cell(*name).map(|cell| operands.push(cell.into())).is_some());
        let operands = self.pack(&operands);
        self.emit_form(term, variables, operands, dest);
    }

    fn emit_form(&mut self, term: &Term, variables: Vec<Name>, operands: Operands, dest: Dest) {
        self.act(term);
        let form = self.program.add_form(self.code, Form::Term(term.clone(), variables));
        self.produce(dest, |dst| Op::Form { dst, form, operands });
    }

    /// Compiles a trap, whose handler gives the value.
    fn fault(&mut self, fault: fn() -> Fault, dest: Dest) {
        let (form, operands) =
            (self.program.add_form(self.code, Form::Fault(fault)), self.pack(&[]));
        self.produce(dest, |dst| Op::Form { dst, form, operands });
    }

    fn constant(&mut self, value: Value) -> Operand {
        if let Some(shared) = Program::shared_constant(value) {
            return shared;
        }
        let add = || self.program.add_constant(self.code, value, false);
        *self.constants.entry(value).or_insert_with(add)
    }

    fn take_register(&mut self) -> Reg {
        self.has_overflowed |= self.top >= MOST_REGISTERS;
        self.top = MOST_REGISTERS.min(self.top + 1);
        self.top - 1
    }

    /// The register to compute a value in.
    fn register_for(&self, dest: Dest) -> Reg {
        match dest {
            Dest::Into(register, _) => register,
            Dest::Discard | Dest::Return => self.top,
        }
    }

    /// Emits an instruction that computes a value.
    fn produce(&mut self, dest: Dest, op: impl FnOnce(Reg) -> Op) -> Pc {
        let dst = self.register_for(dest);
        let pc = self.emit(op(dst));
        self.program.notes[pc as usize].usage = match dest {
            Dest::Into(_, usage) => usage,
            Dest::Discard => Use::Discarded,
            Dest::Return => Use::Once,
        };
        self.deliver(dst.into(), dest);
        pc
    }

    fn deliver(&mut self, a: Operand, dest: Dest) {
        match dest {
            Dest::Into(dst, _) if a != dst.into() => _ = self.emit(Op::Move { dst, a }),
            Dest::Return => {
                self.act_on_result(a);
                self.emit_last(Op::Return { a });
            }
            _ => {}
        }
    }

    fn emit(&mut self, op: Op) -> Pc {
        let note = Note { span: self.span, region: self.region, top: self.top, ..Note::default() };
        let pc = self.program.add_instruction(self.code, Instruction::new(op), note);
        self.run_on_to(pc);
        self.go_to(pc);
        self.open.push((pc, Port::Next));
        pc
    }

    /// Emits an instruction that does not go on.
    fn emit_last(&mut self, op: Op) {
        self.emit(op);
        self.open.clear();
    }

    /// Makes the open successors lead to an instruction.
    fn go_to(&mut self, target: Pc) {
        while let Some((source, port)) = self.open.pop() {
            match Points::position(source) {
                Some(point) => self.lead_past(point, target),
                None => self.program.instructions[source].connect(port, target),
            }
        }
    }

    /// Takes the open successors, to be led somewhere later.
    fn leave(&mut self) -> Label {
        std::mem::take(&mut self.open)
    }

    /// The address of the code that follows, for control that arrives with no successor to link.
    fn landing(&mut self) -> Pc {
        self.emit(Op::Clear { first: 0, count: 0 })
    }
}
