//! All the compiled code, with the tables that its instructions refer to.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::detours::Detours;
use super::instruction::{CodeId, Instruction, Op, Operand, Operands, Pc, Reg};
use super::intrinsic::Intrinsic;
use super::native::Native;
use super::points::Points;
use crate::delta::{self, Fault, Primitive};
use crate::store::{Ref, Store, Tracer, Value};
use crate::syntax::{Function, Name, Span, Term};

/// A vector whose places can be given back and used again.
pub struct Slab<T> {
    pub items: Vec<T>,
    free: Vec<u32>,
}

impl<T> Slab<T> {
    /// Number 0 is taken by `filler`.
    fn new(filler: T, capacity: usize) -> Slab<T> {
        let mut items = Vec::with_capacity(capacity);
        items.push(filler);
        Slab { items, free: Vec::new() }
    }

    fn insert(&mut self, item: T) -> u32 {
        match self.free.pop() {
            Some(number) => {
                self[number] = item;
                number
            }
            None => {
                self.items.push(item);
                self.items.len() as u32 - 1
            }
        }
    }

    fn remove(&mut self, number: u32, filler: T) -> T {
        self.free.push(number);
        std::mem::replace(&mut self[number], filler)
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, number: u32) -> &T {
        &self.items[number as usize]
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    #[inline(always)]
    fn index_mut(&mut self, number: u32) -> &mut T {
        &mut self.items[number as usize]
    }
}

/// The compiled form of a function.
pub struct Code {
    /// 0 until it is compiled.
    pub entry: Pc,
    /// The number of arguments that a call can just copy in, or [`Code::NO_ARITY`]. With a rest
    /// parameter, it counts that too and has [`Code::PACKED`] added.
    pub arity: u16,
    pub framed: bool,
    /// `None` for a free place.
    pub function: Option<Rc<Function>>,
    pub details: Option<Box<Details>>,
}

impl Code {
    /// No call has this many operands.
    pub const NO_ARITY: u16 = u16::MAX;
    pub const PACKED: u16 = 1 << 12;
}

impl Default for Code {
    fn default() -> Code {
        Code { entry: 0, arity: Code::NO_ARITY, framed: false, function: None, details: None }
    }
}

/// What only a compiled function has.
#[derive(Default)]
pub struct Details {
    /// The variables that a frame's record shows.
    pub locals: Vec<Local>,
    pub regions: Vec<Region>,
    /// The functions whose closures it makes.
    pub inner: Vec<Rc<Function>>,
    /// Whether a call in it has met more than one sort of argument.
    pub is_varied: bool,
    /// For a caller's own copy of a function: how many copies deep it is. Else 0.
    pub copy_depth: u8,
    /// Its points, until it is first observed and they become detours.
    pub points: Points,
    pub detours: Option<Box<Detours>>,
    /// The instructions that a switch point has yet to be put after, and their live registers.
    pub switch_points: Vec<(Pc, Reg)>,
    /// What to give back when the function is gone.
    owned: Vec<Owned>,
}

enum Owned {
    Instruction(Pc),
    Constant(u32),
    List(u32),
    Form(u32),
    Stub(u32),
}

#[derive(Clone, Copy)]
pub struct Local {
    pub name: Name,
    pub register: Reg,
    pub storage: Storage,
}

/// What the register of a variable holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// Its value.
    Direct,
    /// Its location.
    Cell,
    /// A table of the variables that there were no registers for, with its location under this key.
    Spilled(u32),
}

/// A part of a function that matters to a raise. Entering and leaving one costs nothing.
#[derive(Clone, Copy)]
pub struct Region {
    pub kind: RegionKind,
    pub parent: Option<RegionId>,
}

/// The position of a region among those of its function, counted from 1.
pub type RegionId = NonZeroU32;

#[derive(Clone, Copy)]
pub enum RegionKind {
    /// A raised value goes in the register, and control goes to the handler.
    Catch { register: Reg, handler: Pc },
    /// The value in the register is being handled, unless the register `unless` is defined.
    Handling { register: Reg, unless: Option<Reg> },
}

/// What becomes of the value of a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Use {
    #[default]
    Stored,
    Discarded,
    /// One instruction reads it.
    Once,
    /// One call reads it, and can take a deferred object.
    Callee,
}

/// What is known of an instruction that running it does not need.
#[derive(Clone, Copy, Default)]
pub struct Note {
    pub span: Span,
    pub region: Option<RegionId>,
    /// The registers below this are live when the instruction starts.
    pub top: Reg,
    pub usage: Use,
    /// How many specialisations the instruction is inside.
    pub nesting: u8,
    /// For a call or a global that has been moved aside by its specialisations: where it was.
    pub site: Pc,
    /// For an instruction of a stub: the number of its [`Needs`].
    pub stub: u32,
}

/// What a stub does not keep alive, and so a frame in the middle of it must.
#[derive(Default)]
struct Needs {
    objects: Box<[Ref]>,
    /// Where its call was.
    head: Pc,
    /// The number of the stub that its call is in, or 0.
    outer: u32,
}

/// What an [`Op::Form`] does.
pub enum Form {
    /// Runs a term. The cells of these variables follow its other operands.
    Term(Term, Vec<Name>),
    /// Traps.
    Fault(fn() -> Fault),
}

pub struct Program {
    /// Change one that may have run through [`Program::instruction_mut`].
    pub instructions: Slab<Instruction>,
    pub native: Native,
    /// The note of each instruction.
    pub notes: Vec<Note>,
    pub constants: Slab<Value>,
    /// Whether each constant is one that the collector need not keep.
    weak: Vec<bool>,
    /// The numbers of the constants that were added since the last collection.
    recent_constants: Vec<u32>,
    /// The operand for each `%` name by its number, or [`Program::UNDEFINED`].
    reserved: Vec<Operand>,
    pub lists: Slab<Box<[Operand]>>,
    pub forms: Slab<Option<Form>>,
    pub codes: Slab<Code>,
    stubs: Slab<Needs>,
    pub primitives: Vec<&'static Primitive>,
    /// How many times a call runs before it is specialised.
    pub warm_up: u32,
    /// Whether the code has its switch points.
    pub has_switch_points: bool,
    code_numbers: FxHashMap<*const Function, CodeId>,
    /// For each name by its number: 0, or one more than the number of its primitive.
    primitive_numbers: Vec<u16>,
    intrinsics: Vec<Intrinsic>,
}

impl Program {
    pub const UNDEFINED: Operand = Operand::constant(0);
    pub const NONE: Operand = Operand::constant(1);
    pub const MISSING: Operand = Operand::constant(2);

    pub fn new(warm_up: u32) -> Program {
        // Room costs nothing until it is used, and growing would copy.
        let mut constants = Slab::new(Value::UNDEFINED, 1 << 15);
        constants.items.extend([Value::NONE, Value::MISSING]);
        let mut notes = Vec::with_capacity(1 << 17);
        notes.push(Note::default());
        Program {
            instructions: Slab::new(Instruction::new(Op::Tick), 1 << 17),
            native: Native::new(warm_up, 1 << 17),
            notes,
            constants,
            weak: vec![false; 3],
            recent_constants: Vec::new(),
            reserved: Vec::new(),
            lists: Slab::new(Box::default(), 1 << 11),
            forms: Slab::new(None, 1 << 10),
            codes: Slab::new(Code::default(), 1 << 13),
            stubs: Slab::new(Needs::default(), 0),
            primitives: Vec::new(),
            warm_up,
            has_switch_points: false,
            code_numbers: FxHashMap::with_capacity_and_hasher(3000, Default::default()),
            primitive_numbers: Vec::new(),
            intrinsics: Vec::new(),
        }
    }

    /// The code of a function, which need not have been compiled.
    pub fn code_of(&mut self, function: &Rc<Function>) -> CodeId {
        *self.code_numbers.entry(Rc::as_ptr(function)).or_insert_with(|| {
            let (framed, function) = (function.is_framed(), Some(function.clone()));
            self.codes.insert(Code { framed, function, ..Code::default() })
        })
    }

    /// The number of a primitive, and what the machine knows of it.
    pub fn primitive(&mut self, name: Name) -> Option<(u16, Intrinsic)> {
        let number = place_for(&mut self.primitive_numbers, name, 0);
        if *number == 0 {
            self.primitives.push(delta::primitive(name.as_str())?);
            self.intrinsics.push(Intrinsic::named(name.as_str()));
            *number = self.primitives.len() as u16;
        }
        Some((*number - 1, self.intrinsics[usize::from(*number - 1)]))
    }

    /// The number of the one primitive that an intrinsic stands for.
    pub fn number_of(&mut self, intrinsic: Intrinsic) -> u16 {
        let found = intrinsic.name().and_then(|name| self.primitive(name.into()));
        found.map_or_else(|| unreachable!("δ has no one {intrinsic:?}"), |(number, _)| number)
    }

    pub fn details(&mut self, code: CodeId) -> &mut Details {
        self.codes[code].details.get_or_insert_default()
    }

    /// Roughly how much memory a function takes, as a term and as instructions.
    pub fn size_of(&mut self, code: CodeId) -> usize {
        self.details(code).owned.len() * 128
    }

    /// Reports the constants that are not weak, unless an earlier collection has marked them.
    pub fn trace(&mut self, tracer: &mut Tracer) {
        if tracer.is_full {
            self.recent_constants.clear();
            self.recent_constants.extend(0..self.weak.len() as u32);
        }
        let kept = self.recent_constants.drain(..).filter(|number| !self.weak[*number as usize]);
        kept.for_each(|number| tracer.value(self.constants[number]));
        self.recent_constants.shrink_to(1024);
    }

    /// Reports what a frame that will go on at an instruction needs for the rest of a stub. One that
    /// is about to start a stub needs nothing, since the stub can still be taken out.
    pub fn trace_stubs_around(&self, pc: Pc, tracer: &mut Tracer) {
        let mut stub = self.note(pc).stub;
        while stub != 0 {
            let Needs { objects, head, outer } = &self.stubs[stub];
            if *head != pc {
                objects.iter().for_each(|object| tracer.location(*object));
            }
            stub = *outer;
        }
    }

    /// The address of the compiled instruction that the one at `pc` is doing the work of.
    pub fn origin(&self, pc: Pc) -> Pc {
        let Note { site, mut stub, .. } = *self.note(pc);
        let mut origin = if site == 0 { pc } else { site };
        while stub != 0 {
            (origin, stub) = (self.stubs[stub].head, self.stubs[stub].outer);
        }
        origin
    }

    pub fn note(&self, pc: Pc) -> &Note {
        &self.notes[pc as usize]
    }

    pub fn instruction_mut(&mut self, pc: Pc) -> &mut Instruction {
        self.native.forget(pc);
        &mut self.instructions[pc]
    }

    pub fn add_instruction(&mut self, code: CodeId, instruction: Instruction, note: Note) -> Pc {
        let pc = self.instructions.insert(instruction);
        put(&mut self.notes, pc, note);
        self.native.add(pc);
        self.details(code).owned.push(Owned::Instruction(pc));
        pc
    }

    /// The operand for one of the constants that all code shares.
    #[inline]
    pub fn shared_constant(value: Value) -> Option<Operand> {
        match value {
            Value::UNDEFINED => Some(Program::UNDEFINED),
            Value::NONE => Some(Program::NONE),
            Value::MISSING => Some(Program::MISSING),
            _ => None,
        }
    }

    /// The operand for a `%` name that is bound, which all code shares too.
    pub fn reserved(&mut self, name: Name, store: &Store) -> Option<Operand> {
        let value = store.reserved(name)?;
        let operand = place_for(&mut self.reserved, name, Program::UNDEFINED);
        if *operand == Program::UNDEFINED {
            let constant = self.constants.insert(value);
            put(&mut self.weak, constant, false);
            *operand = Program::shared_constant(value).unwrap_or(Operand::constant(constant));
        }
        Some(*operand)
    }

    pub fn add_constant(&mut self, code: CodeId, value: Value, weak: bool) -> Operand {
        if let Some(shared) = Program::shared_constant(value) {
            return shared;
        }
        let number = self.constants.insert(value);
        put(&mut self.weak, number, weak);
        self.recent_constants.extend(value.as_ref().map(|_| number));
        self.details(code).owned.push(Owned::Constant(number));
        Operand::constant(number)
    }

    /// Packs at most [`Operands::MOST`] operands.
    pub fn add_operands(&mut self, code: CodeId, operands: &[Operand]) -> Operands {
        let mut items = [Program::UNDEFINED; Operands::INLINE];
        if let Some(room) = items.get_mut(..operands.len()) {
            room.copy_from_slice(operands);
            return Operands { items, count: operands.len() as u8 };
        }
        let number = self.lists.insert(operands.into());
        self.details(code).owned.push(Owned::List(number));
        Operands::listed(number, operands.len())
    }

    /// The inverse of [`Program::add_operands`].
    pub fn unpack(&self, operands: Operands) -> Option<Vec<Operand>> {
        let items = operands.items;
        match items.get(..operands.count.into()) {
            Some(items) => Some(items.to_vec()),
            None if operands.count == Operands::SPREAD => None,
            None => Some(self.lists[operands.list_number()].to_vec()),
        }
    }

    /// Numbers a stub that names some objects, for the call at `head` in the stub `outer`.
    pub fn add_stub(&mut self, code: CodeId, objects: &[Ref], head: Pc, outer: u32) -> u32 {
        let number = self.stubs.insert(Needs { objects: objects.into(), head, outer });
        self.details(code).owned.push(Owned::Stub(number));
        number
    }

    pub fn add_form(&mut self, code: CodeId, form: Form) -> u32 {
        let number = self.forms.insert(Some(form));
        self.details(code).owned.push(Owned::Form(number));
        number
    }

    /// The constant that an operand is, if it is one.
    pub fn constant(&self, operand: Operand) -> Option<Value> {
        operand.register().err().map(|number| self.constants[number])
    }

    /// The regions around an instruction of some code, innermost first.
    pub fn regions(&self, code: CodeId, pc: Pc) -> impl Iterator<Item = RegionKind> {
        let regions = self.codes[code].details.as_ref().map_or(&[][..], |code| &code.regions);
        let region = |number: Option<RegionId>| regions.get(number?.get() as usize - 1);
        let around = std::iter::successors(region(self.note(pc).region), move |r| region(r.parent));
        around.map(|region| region.kind)
    }

    /// Gives back all that a function's code takes, and reports each of its instructions.
    pub fn remove_code(&mut self, code: CodeId, mut removed: impl FnMut(Pc)) {
        let Code { function, details, .. } = self.codes.remove(code, Code::default());
        function.inspect(|function| _ = self.code_numbers.remove(&Rc::as_ptr(function)));
        for owned in details.into_iter().flat_map(|details| details.owned) {
            match owned {
                Owned::Instruction(pc) => {
                    self.instructions.remove(pc, Instruction::new(Op::Tick));
                    self.native.forget(pc);
                    removed(pc);
                }
                Owned::Constant(number) => _ = self.constants.remove(number, Value::UNDEFINED),
                Owned::List(number) => _ = self.lists.remove(number, Box::default()),
                Owned::Stub(number) => _ = self.stubs.remove(number, Needs::default()),
                Owned::Form(number) => _ = self.forms.remove(number, None),
            }
        }
    }
}

/// Sets an element of a vector that runs beside a [`Slab`].
fn put<T>(beside: &mut Vec<T>, number: u32, item: T) {
    match beside.get_mut(number as usize) {
        Some(place) => *place = item,
        None => beside.push(item),
    }
}

/// The element for a name, in a vector that grows to have one.
fn place_for<T: Copy>(by_name: &mut Vec<T>, name: Name, blank: T) -> &mut T {
    let number = name.number() as usize;
    if by_name.len() <= number {
        by_name.resize(number + 1, blank);
    }
    &mut by_name[number]
}
