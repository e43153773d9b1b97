//! Compiling the ways out of a form: `return`, `break`, `continue`, `raise`, and what stops them.

use super::{Compiler, Dest, Label};
use crate::delta::Fault;
use crate::delta::engine::span_after_cleanup;
use crate::machine::instruction::{Op, Operand, Pc, Port, Reg};
use crate::machine::program::{Program, Region, RegionId, RegionKind, Use};
use crate::store::Value;
use crate::syntax::{Kind, Name, Term, build};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Normal,
    Return,
    Break,
    Continue,
}

#[derive(Clone, Copy)]
pub(super) enum BlockKind {
    Loop,
    /// A `frame` written in the term, and where its value goes.
    Frame(Dest),
    /// The body of a `tryfinally`. On the way to its cleanup, this register takes the value, and
    /// the next the address to go on at.
    Finally(Reg),
    /// The register holds the ε to go back to.
    Globals(Reg),
}

pub(super) struct Block {
    kind: BlockKind,
    /// The jumps to the end of a loop or a frame, or to a cleanup.
    pub exits: Label,
    pub continues: Label,
    /// The ways out that wait for a cleanup, each with the constant for its address.
    waiting: Vec<(Exit, Operand)>,
}

impl Compiler<'_> {
    pub(super) fn within(&mut self, kind: BlockKind, body: &Term, dest: Dest) -> Block {
        let empty =
            || Block { kind, exits: Label::new(), continues: Label::new(), waiting: vec![] };
        self.blocks.push(empty());
        self.value(body, dest);
        if let BlockKind::Finally(register) = kind {
            self.enter_cleanup(self.blocks.len() - 1, register, Exit::Normal);
        }
        self.blocks.pop().unwrap_or_else(empty)
    }

    pub(super) fn frame(&mut self, body: &Term, dest: Dest) {
        let mark = self.variables.mark();
        let block = self.within(BlockKind::Frame(dest), body, dest);
        self.variables.undo(mark);
        self.open.extend(block.exits);
    }

    pub(super) fn is_in_written_frame(&self) -> bool {
        self.blocks.iter().any(|block| matches!(block.kind, BlockKind::Frame(_)))
    }

    pub(super) fn return_(&mut self, term: &Term, value: &Term) {
        if !self.is_outermost
            && self.blocks.iter().all(|block| matches!(block.kind, BlockKind::Loop))
        {
            let outer = std::mem::replace(&mut self.lines.returning, term.span());
            self.value(value, Dest::Return);
            return self.lines.returning = outer;
        }
        let operand = self.operand(value);
        self.act(term);
        self.exit(Exit::Return, operand, Dest::Discard);
    }

    pub(super) fn jump(&mut self, term: &Term, dest: Dest) {
        let exit = if matches!(term.kind(), Kind::Break) { Exit::Break } else { Exit::Continue };
        self.act(term);
        self.exit(exit, Program::NONE, dest);
    }

    /// Leaves the forms around this point, up to the one that stops the exit. `dest` takes the
    /// value of the trap for a jump with no loop.
    fn exit(&mut self, exit: Exit, value: Operand, dest: Dest) {
        let stop = self.blocks.iter().rposition(|block| match block.kind {
            BlockKind::Loop => exit != Exit::Return,
            BlockKind::Frame(_) | BlockKind::Finally(_) => true,
            BlockKind::Globals(_) => false,
        });
        let kind = stop.map(|stop| self.blocks[stop].kind);
        if exit != Exit::Return && matches!(kind, None | Some(BlockKind::Frame(_))) {
            return self.fault(|| Fault::expected("a loop around break or continue"), dest);
        }
        let crossed = self.blocks[stop.unwrap_or(0)..].iter().find_map(|block| match block.kind {
            BlockKind::Globals(saved) => Some(saved),
            _ => None,
        });
        crossed.inspect(|saved| self.restore_globals(*saved));
        let Some((stop, kind)) = stop.zip(kind) else {
            if self.is_outermost {
                let error = build::sym("ill-formed-return");
                return self.value(&Term::new(Kind::Err(error)), Dest::Return);
            }
            return self.deliver(value, Dest::Return);
        };
        match kind {
            BlockKind::Finally(register) => {
                self.deliver(value, Dest::Into(register, Use::Stored));
                return self.enter_cleanup(stop, register, exit);
            }
            BlockKind::Frame(dest) => self.deliver(value, dest),
            _ => {}
        }
        let (label, block) = (self.leave(), &mut self.blocks[stop]);
        if exit == Exit::Continue { &mut block.continues } else { &mut block.exits }.extend(label);
    }

    fn enter_cleanup(&mut self, block: usize, register: Reg, exit: Exit) {
        let known = self.blocks[block].waiting.iter().find(|(waiting, _)| *waiting == exit);
        let address = known.map(|(_, address)| *address).unwrap_or_else(|| {
            let address = self.program.add_constant(self.code, Value::int(0), false);
            self.blocks[block].waiting.push((exit, address));
            address
        });
        self.emit(Op::Move { dst: register + 1, a: address });
        let label = self.leave();
        self.blocks[block].exits.extend(label);
    }

    pub(super) fn raise(&mut self, term: &Term, value: &Term) {
        let a = self.operand(value);
        self.act(term);
        self.emit_last(Op::Raise { a });
    }

    /// Compiles something in a new region, whose number it gives.
    fn in_region<T>(&mut self, kind: RegionKind, inside: impl FnOnce(&mut Self) -> T) -> (u32, T) {
        let (parent, regions) = (self.region, &mut self.program.details(self.code).regions);
        regions.push(Region { kind, parent });
        let number = regions.len() as u32;
        self.region = RegionId::new(number);
        let result = inside(self);
        self.region = parent;
        (number, result)
    }

    fn catching<T>(&mut self, register: Reg, inside: impl FnOnce(&mut Self) -> T) -> (u32, T) {
        self.in_region(RegionKind::Catch { register, handler: 0 }, inside)
    }

    /// Makes an instruction the handler of a region.
    fn handle_at(&mut self, region: u32, pc: Pc) {
        let region = &mut self.program.details(self.code).regions[region as usize - 1];
        if let RegionKind::Catch { handler, .. } = &mut region.kind {
            *handler = pc;
        }
    }

    pub(super) fn try_except(
        &mut self,
        body: &Term,
        name: Name,
        handler: &Term,
        otherwise: &Term,
        dest: Dest,
    ) {
        let (mark, register) = (self.variables.mark(), self.top);
        let (region, ()) = self.catching(register, |compiler| compiler.value(body, Dest::Discard));
        self.value(otherwise, dest);
        let normal = self.end_path(mark);

        let scope = self.variables.scope();
        self.take_register();
        let landing = self.landing();
        self.handle_at(region, landing);
        self.declare(name, register, true);
        self.value(handler, dest);
        self.variables.leave(scope);
        self.top = register;
        let handled = self.end_path(mark);
        self.join(normal, handled);
    }

    /// The cleanup is compiled once. Each way in leaves the address to go on at, and a raise
    /// leaves none.
    pub(super) fn try_finally(&mut self, body: &Term, cleanup: &Term, dest: Dest) {
        let (mark, register) = (self.variables.mark(), self.top);
        let result = Dest::Into(register, Use::Stored);
        let finally = BlockKind::Finally(register);
        let (region, block) = self.catching(register, |this| this.within(finally, body, result));
        self.variables.undo(mark);

        let (_, address) = (self.take_register(), self.take_register());
        let landing = self.emit(Op::Move { dst: address, a: Program::UNDEFINED });
        self.handle_at(region, landing);
        self.open.extend(block.exits);
        let handling = RegionKind::Handling { register, unless: Some(address) };
        self.in_region(handling, |compiler| compiler.value(cleanup, Dest::Discard));
        let dispatch = self.emit(Op::GoTo { address });
        self.open = [(dispatch, Port::Fail)].into_iter().collect();
        let span = self.span;
        self.span = span_after_cleanup(cleanup, span);
        self.emit_last(Op::Raise { a: register.into() });
        self.span = span;

        let mut done = Label::new();
        for (exit, address) in block.waiting {
            if exit == Exit::Normal {
                self.open.push((dispatch, Port::Next));
                self.deliver(register.into(), dest);
            } else {
                let landing = Value::int(self.landing().into());
                address
                    .register()
                    .err()
                    .inspect(|number| self.program.constants[*number] = landing);
                self.exit(exit, register.into(), dest);
            }
            done.extend(self.leave());
        }
        self.open = done;
    }

    pub(super) fn handling(&mut self, exception: &Term, body: &Term, dest: Dest) {
        let variable = self.immediate(exception).and_then(|operand| operand.register().ok());
        let register = variable.filter(|_| !body.assigns_locals());
        let register = register.unwrap_or_else(|| self.temporary(exception, Use::Stored));
        let handling = RegionKind::Handling { register, unless: None };
        self.in_region(handling, |compiler| compiler.value(body, dest));
    }

    pub(super) fn with_globals(&mut self, table: &Term, body: &Term, dest: Dest) {
        let saved = self.temporary(table, Use::Stored);
        let swap = self.emit(Op::SwapGlobals { dst: saved, a: saved.into() });
        let result = self.under_globals(saved, body);
        self.deliver(result.into(), dest);
        let done = self.leave();
        self.open.push((swap, Port::Fail));
        self.fault(|| Fault::expected("a table"), dest);
        self.open.extend(done);
    }

    pub(super) fn in_module(&mut self, term: &Term, body: &Term, dest: Dest) {
        self.interpret(term, &[], Dest::Into(self.top, Use::Stored));
        let saved = self.take_register();
        self.under_globals(saved, body);
        self.deliver(Program::NONE, dest);
    }

    /// Compiles a body, every way out of which makes the table in `saved` the ε. Gives the
    /// register of its value.
    fn under_globals(&mut self, saved: Reg, body: &Term) -> Reg {
        let (register, block) = (self.top, BlockKind::Globals(saved));
        let dest = Dest::Into(register, Use::Stored);
        let (region, _) = self.catching(register, |compiler| compiler.within(block, body, dest));
        self.take_register();
        let normal = self.leave();
        let landing = self.landing();
        self.handle_at(region, landing);
        self.restore_globals(saved);
        self.emit_last(Op::Raise { a: register.into() });
        self.open = normal;
        self.restore_globals(saved);
        register
    }

    fn restore_globals(&mut self, saved: Reg) {
        self.emit(Op::SwapGlobals { dst: self.top, a: saved.into() });
    }
}
