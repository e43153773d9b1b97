//! The calls that have stubs: putting a stub in, and taking stubs out when they no longer hold.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::stub::{Call, Constants, Stub, Target};
use crate::machine::instruction::{CodeId, Instruction, Op, Pc, Port};
use crate::machine::program::{Note, Program};
use crate::store::{Fact, Ref, Store, Tracer, Value};
use crate::syntax::Function;

pub(super) struct Site {
    pub original: Call,
    pub constants: Constants,
    /// The operations of each stub, to tell when a new one would be no different.
    pub stubs: Vec<Vec<Op>>,
    /// The successors in its stubs that lead to the next stub, or to the call.
    retries: Vec<(Pc, Port)>,
    weak: Vec<Ref>,
    functions: Vec<Rc<Function>>,
    pub attempts: u8,
    pub resets: u8,
    pub promoted: Vec<Value>,
    pub may_promote: bool,
}

/// The sites, by the address of the call.
#[derive(Default)]
pub struct Sites {
    pub(super) sites: FxHashMap<Pc, Box<Site>>,
    pub(super) watchers: FxHashMap<Fact, Vec<Pc>>,
    /// Whether a stub names an object that has not yet survived a collection.
    pub(super) has_unmarked: bool,
}

impl Site {
    pub fn new(original: Call) -> Site {
        Site {
            original,
            constants: Constants::default(),
            stubs: Vec::new(),
            retries: Vec::new(),
            weak: Vec::new(),
            functions: Vec::new(),
            attempts: 0,
            resets: 0,
            promoted: Vec::new(),
            may_promote: true,
        }
    }

    /// The call, to run for a while before it is specialised. Each reset doubles the wait.
    pub fn waiting(&self, program: &Program) -> Instruction {
        let fail = program.warm_up.max(1).saturating_mul(1 << self.resets.min(24));
        Instruction { fail, ..self.original.instruction }
    }

    /// Puts the call back. A frame that is in the middle of a stub still finishes it.
    pub fn reset(&mut self, head: Pc, program: &mut Program) {
        for (pc, port) in self.retries.drain(..) {
            program.instruction_mut(pc).connect(port, head);
        }
        (self.attempts, self.resets) = (0, self.resets.saturating_add(1));
        self.may_promote &= std::mem::take(&mut self.promoted).is_empty();
        self.constants.values.retain(|(_, weak), _| !weak);
        self.stubs.clear();
        self.weak.clear();
        self.functions.clear();
        *program.instruction_mut(head) = self.waiting(program);
        program.notes[head as usize] = self.original.note;
    }

    /// Puts a stub at `at`, where the call is, and moves the call to the end of its guards.
    /// Gives the call's new address.
    pub fn install(
        &mut self,
        mut stub: Stub,
        head: Pc,
        at: Pc,
        code: CodeId,
        program: &mut Program,
    ) -> Pc {
        let aside = Note { site: head, ..self.original.note };
        let retry = program.add_instruction(code, self.waiting(program), aside);
        let mut addresses = vec![at];
        let number = program.add_stub(code, &stub.weak, head, self.original.note.stub);
        stub.drafts.iter_mut().for_each(|draft| draft.note.stub = number);
        for draft in &stub.drafts[1..] {
            addresses.push(program.add_instruction(code, Instruction::new(draft.op), draft.note));
        }
        *program.instruction_mut(at) = Instruction::new(stub.drafts[0].op);
        program.notes[at as usize] = stub.drafts[0].note;
        for (draft, &pc) in stub.drafts.iter().zip(&addresses) {
            for (port, target) in draft.successors() {
                let target = match target {
                    Target::Draft(number) => addresses[number],
                    Target::Code(pc) => pc,
                    Target::Retry => {
                        self.retries.push((pc, port));
                        retry
                    }
                };
                program.instructions[pc].connect(port, target);
            }
        }
        self.stubs.push(stub.drafts.iter().map(|draft| draft.op).collect());
        self.weak.extend(stub.weak);
        self.functions.extend(stub.functions);
        self.promoted.extend(stub.promoted);
        retry
    }
}

impl Sites {
    /// The call that was compiled at an address, if one was.
    pub(super) fn call_at(&self, program: &Program, pc: Pc) -> Option<Call> {
        let (instruction, note) = self.compiled_at(program, pc);
        matches!(instruction.op, Op::Warm { .. }).then_some(Call { instruction, note })
    }

    /// What was at an address before any stub took its place.
    pub fn compiled_at(&self, program: &Program, pc: Pc) -> (Instruction, Note) {
        match self.sites.get(&pc) {
            Some(site) => (site.original.instruction, site.original.note),
            None => (program.instructions[pc], *program.note(pc)),
        }
    }

    /// Whether the instruction at an address may be replaced, or has been.
    pub(super) fn is_site(&self, pc: Pc) -> bool {
        self.sites.contains_key(&pc)
    }

    /// Takes out the stubs that relied on facts which no longer hold.
    pub fn drop_broken(&mut self, program: &mut Program, store: &mut Store) {
        for fact in store.watches.broken.drain(..) {
            for head in self.watchers.remove(&fact).unwrap_or_default() {
                let site = self.sites.get_mut(&head).filter(|site| !site.stubs.is_empty());
                site.into_iter().for_each(|site| site.reset(head, program));
            }
        }
    }

    /// Takes out the stubs that name objects which are about to be freed.
    pub fn drop_dead(&mut self, program: &mut Program, tracer: &Tracer) {
        if !std::mem::take(&mut self.has_unmarked) && !tracer.is_full {
            return;
        }
        self.watchers.retain(|fact, _| tracer.is_marked(fact.subject()));
        for (head, site) in &mut self.sites {
            if !site.weak.iter().all(|object| tracer.is_marked(*object)) {
                site.reset(*head, program);
            }
        }
    }

    /// Takes out every stub, and puts each call back as it was compiled.
    pub fn restore_calls(&mut self, program: &mut Program) {
        self.watchers.clear();
        for (head, mut site) in self.sites.drain() {
            site.reset(head, program);
            program.instructions[head].fail = program.warm_up;
        }
    }

    /// Forgets an address whose code has been removed.
    pub fn forget(&mut self, pc: Pc) {
        self.sites.remove(&pc);
    }
}
