//! When a call gets a stub, and how much that stub may assume.

use super::path::State;
use super::sites::Site;
use super::specialiser::{Policy, Refusal, Specialiser};
use super::stub::{Call, Constants, Stub};
use crate::machine::Machine;
use crate::machine::instruction::Op;
use crate::syntax::{Kind, Term, descend};

/// How many stubs a call in a marked function gets for particular classes, and how many in all.
/// The others do not depend on the classes of the arguments.
const MARKED_ATTEMPTS: (u8, u8) = (6, 9);

/// An unmarked function serves the whole program, so once a call in it has met a second sort of
/// argument, more stubs for particular classes would only be in the way.
const UNMARKED_ATTEMPTS: (u8, u8) = (1, 4);

/// There, each stub makes the wait for the next this many times as long.
const RELUCTANCE: u32 = 4;

/// A call that has used up its attempts starts afresh once it has missed this many times as often
/// as it first waited: the program has moved on to other work.
const SECOND_THOUGHTS: u32 = 200;

/// How many functions may turn out not to be inlinable before a call is left alone.
const MOST_RESTARTS: usize = 8;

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
        if site.attempts >= most {
            site.reset(head, &mut self.program);
            self.pc = head;
        }
        let mut stub = self.next_stub(&mut site, particular);
        // A promoted callee was taken to be always the same object, and may not be.
        let is_borne_out =
            |stub: &Stub| stub.promoted.iter().all(|callee| site.promoted.contains(callee));
        if !site.promoted.is_empty() && !stub.as_ref().is_some_and(is_borne_out) {
            site.reset(head, &mut self.program);
            self.pc = head;
            stub = self.next_stub(&mut site, particular);
        }
        let call = match stub {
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
        self.program.instructions[call].fail = waiting.fail;
        self.sites.sites.insert(head, site);
    }

    /// Uses up an attempt. Gives a stub, if it is unlike those that the site has.
    fn next_stub(&mut self, site: &mut Site, particular: u8) -> Option<Stub> {
        site.attempts += 1;
        let is_general = site.attempts > particular || self.calls_only_primitives(site.original);
        let policy = Policy { may_promote: site.may_promote, is_general };
        self.make_stub(site.original, &mut site.constants, policy).filter(|stub| {
            site.stubs.iter().all(|ops| !ops.iter().eq(stub.drafts.iter().map(|draft| &draft.op)))
        })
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

    /// The stub for a call whose operands are in the registers now.
    fn make_stub(&mut self, call: Call, constants: &mut Constants, policy: Policy) -> Option<Stub> {
        let (mut refused, mut may_chain) = (Vec::new(), true);
        for _ in 0..MOST_RESTARTS {
            let mut specialiser = Specialiser {
                code: self.stack.top().code,
                machine: self,
                constants,
                policy,
                may_chain,
                refused: &refused,
                stub: Stub::default(),
                tests: Vec::new(),
                state: State::new(call),
                patience: 3000,
                turns: 2,
                objection: None,
                unexamined: None,
            };
            match specialiser.specialise() {
                Ok(()) => return Some(specialiser.stub),
                Err(Refusal(Some(function))) => refused.push(function),
                Err(Refusal(None)) if may_chain => may_chain = false,
                Err(Refusal(None)) => break,
            }
        }
        None
    }
}
