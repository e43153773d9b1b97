//! The calls that have stubs: putting a stub in, and taking stubs out when they no longer hold.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::drafts::Target;
use super::{Call, Constants, Policy, Stub};
use crate::machine::Machine;
use crate::machine::instruction::{CodeId, Instruction, Op, Pc, Port};
use crate::machine::program::{Note, Program};
use crate::store::{Fact, Ref, Store, Tracer};
use crate::syntax::{Function, Kind, Term, descend};

/// How many stubs a call in a marked function gets for particular classes, and how many in all.
/// The others do not depend on the classes of the arguments.
const MARKED_ATTEMPTS: (u8, u8) = (6, 9);

/// An unmarked function serves the whole program, so a long chain of stubs would only be in the way.
const UNMARKED_ATTEMPTS: (u8, u8) = (3, 3);

/// There, each stub makes the wait for the next this many times as long.
const RELUCTANCE: u32 = 4;

/// A call that has used up its attempts starts afresh once it has missed this many times as often
/// as it first waited: the program has moved on to other work.
const SECOND_THOUGHTS: u32 = 200;

struct Site {
    original: Call,
    constants: Constants,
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
    sites: FxHashMap<Pc, Box<Site>>,
    watchers: FxHashMap<Fact, Vec<Pc>>,
    /// Whether a stub names an object that has not yet survived a collection.
    has_unmarked: bool,
}

impl Site {
    fn new(original: Call) -> Site {
        Site {
            original,
            constants: Constants::default(),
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
        self.constants.values.retain(|(_, weak), _| !weak);
        self.stubs.clear();
        self.weak.clear();
        self.functions.clear();
        program.instructions[head] = self.waiting(program);
        program.notes[head as usize] = self.original.note;
    }

    /// Puts a stub at `at`, where the call is, and moves the call to the end of its guards.
    /// Gives the call's new address.
    fn install(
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
        retry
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

    /// Forgets an address whose code has been removed.
    pub fn forget(&mut self, pc: Pc) {
        self.sites.remove(&pc);
    }
}

impl Machine {
    /// Specialises the call at `pc`, which has waited long enough, or else makes it wait again.
    pub(crate) fn specialise(&mut self) {
        let (instruction, note) = (self.program.instructions[self.pc], *self.program.note(self.pc));
        let head = if note.site == 0 { self.pc } else { note.site };
        let known = self.sites.sites.remove(&head);
        let mut site = known.unwrap_or_else(|| Box::new(Site::new(Call { instruction, note })));
        let details = self.program.details(self.stack.top().code);
        details.is_varied |= note.site != 0;
        let has_one_user = self.stack.top().framed || details.copy_depth > 0;
        let (particular, most) = if has_one_user { MARKED_ATTEMPTS } else { UNMARKED_ATTEMPTS };
        // A promoted callee was taken to be always the same object, and is not.
        if site.has_promoted || site.attempts >= most {
            site.reset(head, &mut self.program);
            self.pc = head;
        }

        site.attempts += 1;
        let is_general = site.attempts > particular || self.calls_only_primitives(site.original);
        let policy = Policy { may_promote: site.may_promote, is_general };
        let is_new = |stub: &Stub| {
            site.stubs.iter().all(|ops| !ops.iter().eq(stub.drafts.iter().map(|draft| &draft.op)))
        };
        let call = match self.make_stub(site.original, &mut site.constants, policy).filter(is_new) {
            Some(stub) => {
                let subjects = stub.facts.iter().map(|fact| fact.subject());
                let mut named = subjects.chain(stub.weak.iter().copied());
                self.sites.has_unmarked |= named.any(|object| !self.store.is_marked(object));
                for fact in &stub.facts {
                    let watchers = self.sites.watchers.entry(*fact).or_default();
                    if watchers.last() != Some(&head) {
                        watchers.push(head);
                    }
                }
                site.install(stub, head, self.pc, self.stack.top().code, &mut self.program)
            }
            None => {
                site.attempts += 2;
                self.pc
            }
        };
        let mut waiting = site.waiting(&self.program);
        if site.attempts >= most {
            waiting.fail = waiting
                .fail
                .saturating_mul(SECOND_THOUGHTS)
                .saturating_mul(1 << site.resets.min(24));
        } else if !has_one_user {
            waiting.fail = waiting.fail.saturating_mul(RELUCTANCE.pow(site.attempts.into()));
        }
        self.program.instructions[call] = waiting;
        self.sites.sites.insert(head, site);
    }

    /// Whether an unmarked function calls one that is a few primitives with no choice among them.
    /// Those are as quick as a guard, and serve for every class.
    fn calls_only_primitives(&self, call: Call) -> bool {
        fn is_straight(term: &Term) -> bool {
            let mut all = matches!(term.kind(), Kind::Prim(..) | Kind::Id(..) | Kind::Literal(_));
            term.kind().each_child(|child| all = all && descend(|| is_straight(child)));
            all
        }
        let Op::Warm { callee, .. } = call.instruction.op else { return false };
        let closure = self.program.constant(callee).and_then(|callee| self.store.closure(callee));
        let details = &self.program.codes[self.stack.top().code].details;
        !self.stack.top().framed
            && details.as_ref().is_some_and(|details| details.copy_depth == 0)
            && closure.is_some_and(|closure| is_straight(closure.function.body()))
    }
}
