//! The calls that have stubs: putting a stub in, and taking stubs out when they no longer hold.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::drafts::Target;
use super::{Call, Policy, Stub};
use crate::machine::Machine;
use crate::machine::instruction::{CodeId, Instruction, Op, Operand, Pc, Port};
use crate::machine::program::{Note, Program};
use crate::store::{Fact, Ref, Store, Tracer, Value};
use crate::syntax::Function;

/// How many times a call is specialised before it is left as it is.
const MOST_ATTEMPTS: u8 = 9;

/// After this many, a stub does not depend on the classes of the arguments, since they vary.
const MOST_PARTICULAR: u8 = 6;

struct Site {
    original: Call,
    constants: FxHashMap<(Value, bool), Operand>,
    /// The operations of each stub, to tell when a new one would be no different.
    stubs: Vec<Vec<Op>>,
    /// The successors in its stubs that lead to the next stub, or to the call.
    retries: Vec<(Pc, Port)>,
    weak: Vec<Ref>,
    functions: Vec<Rc<Function>>,
    attempts: u8,
    resets: u8,
    has_promoted: bool,
    may_promote: bool,
}

/// The sites, by the address of the call.
#[derive(Default)]
pub struct Sites {
    sites: FxHashMap<Pc, Site>,
    watchers: FxHashMap<Fact, Vec<Pc>>,
}

impl Site {
    fn new(original: Call) -> Site {
        Site {
            original,
            constants: FxHashMap::default(),
            stubs: Vec::new(),
            retries: Vec::new(),
            weak: Vec::new(),
            functions: Vec::new(),
            attempts: 0,
            resets: 0,
            has_promoted: false,
            may_promote: true,
        }
    }

    /// The call, to run for a while before it is specialised. Each reset doubles the wait.
    fn waiting(&self, program: &Program) -> Instruction {
        let fail = program.warm_up.max(1).saturating_mul(1 << self.resets.min(24));
        Instruction { fail, ..self.original.instruction }
    }

    /// Puts the call back. A frame that is in the middle of a stub still finishes it.
    fn reset(&mut self, head: Pc, program: &mut Program) {
        for (pc, port) in self.retries.drain(..) {
            program.instructions[pc].connect(port, head);
        }
        (self.attempts, self.resets) = (0, self.resets.saturating_add(1));
        self.may_promote &= !std::mem::take(&mut self.has_promoted);
        self.constants.retain(|(_, weak), _| !weak);
        self.stubs.clear();
        self.weak.clear();
        program.instructions[head] = self.waiting(program);
        program.notes[head as usize] = self.original.note;
    }

    /// Puts a stub at `at`, where the call is, and moves the call to the end of its guards.
    fn install(&mut self, stub: Stub, head: Pc, at: Pc, code: CodeId, program: &mut Program) {
        let aside = Note { site: head, ..self.original.note };
        let retry = program.add_instruction(code, self.waiting(program), aside);
        let mut addresses = vec![at];
        for draft in &stub.drafts[1..] {
            addresses.push(program.add_instruction(code, Instruction::new(draft.op), draft.note));
        }
        (program.instructions[at], program.notes[at as usize]) =
            (Instruction::new(stub.drafts[0].op), stub.drafts[0].note);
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
        self.has_promoted |= stub.has_promoted;
    }
}

impl Sites {
    /// The call that was compiled at an address, if one was.
    pub(super) fn call_at(&self, program: &Program, pc: Pc) -> Option<Call> {
        let here = Call { instruction: program.instructions[pc], note: *program.note(pc) };
        let call = self.sites.get(&pc).map_or(here, |site| site.original);
        matches!(call.instruction.op, Op::Warm { .. }).then_some(call)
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
        self.watchers.retain(|fact, _| tracer.is_marked(fact.subject()));
        for (head, site) in &mut self.sites {
            if !site.weak.iter().all(|object| tracer.is_marked(*object)) {
                site.reset(*head, program);
            }
        }
    }

    /// Forgets an address whose code has been removed.
    pub fn forget(&mut self, pc: Pc) {
        self.sites.remove(&pc);
    }
}

impl Machine {
    /// Specialises the call at `pc`, which has waited long enough, or else makes it wait again.
    pub(in crate::machine) fn specialise(&mut self) {
        let (instruction, note) = (self.program.instructions[self.pc], *self.program.note(self.pc));
        let head = if note.site == 0 { self.pc } else { note.site };
        let known = self.sites.sites.remove(&head);
        let mut site = known.unwrap_or_else(|| Site::new(Call { instruction, note }));
        // The callee was taken to be always the same object, and is not.
        if site.has_promoted {
            site.reset(head, &mut self.program);
            self.pc = head;
        }

        site.attempts += 1;
        // An unmarked function is shared by the whole program, so its calls vary more.
        let particular = if self.stack.top().framed { MOST_PARTICULAR } else { MOST_PARTICULAR / 2 };
        let policy =
            Policy { may_promote: site.may_promote, is_general: site.attempts > particular };
        let stub = self.make_stub(site.original, &mut site.constants, policy);
        let is_new = |stub: &Stub| {
            site.stubs.iter().all(|ops| !ops.iter().eq(stub.drafts.iter().map(|draft| &draft.op)))
        };
        match stub.filter(|stub| site.attempts <= MOST_ATTEMPTS && is_new(stub)) {
            Some(stub) => {
                for fact in &stub.facts {
                    let watchers = self.sites.watchers.entry(*fact).or_default();
                    if watchers.last() != Some(&head) {
                        watchers.push(head);
                    }
                }
                site.install(stub, head, self.pc, self.stack.top().code, &mut self.program);
            }
            None => {
                site.attempts = site.attempts.saturating_add(2);
                let waiting = site.waiting(&self.program);
                let is_settled = site.attempts >= MOST_ATTEMPTS;
                self.program.instructions[self.pc] =
                    if is_settled { settled(waiting) } else { waiting };
            }
        }
        self.sites.sites.insert(head, site);
    }
}

/// A call that will not be specialised again.
fn settled(call: Instruction) -> Instruction {
    let op = match call.op {
        Op::Warm { dst, top, star: false, callee, arguments } => {
            Op::Call { dst, top, callee, arguments }
        }
        Op::Warm { dst, callee, arguments, .. } => Op::CallStar { dst, callee, arguments },
        _ => return Instruction { fail: u32::MAX, ..call },
    };
    Instruction { op, fail: 0, ..call }
}
