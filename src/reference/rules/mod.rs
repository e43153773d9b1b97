//! The reduction rules, one function each. `contract` says which form goes to which.

mod calls;
mod control;
mod coroutines;
mod exits;
mod memory;
mod modules;
mod observation;
mod threads;
mod variables;

use super::{Focus, Layer, Reference, Rule, value_term};
use crate::delta::Fault;
use crate::delta::engine::{Response, Trap};
use crate::store::Value;
use crate::syntax::{Collection, Kind, Resumption, Scope, Term, build};

/// The rule that applied, and what it put in the hole.
pub(super) struct Step {
    pub rule: Rule,
    pub contractum: Focus,
}

/// A step, or what is wrong with the shape of the redex.
type Reduced = Result<Step, Fault>;

fn to_term(rule: Rule, term: Term) -> Reduced {
    Ok(Step { rule, contractum: Focus::Term(term) })
}

fn to_value(rule: Rule, value: impl Into<Value>) -> Reduced {
    Ok(Step { rule, contractum: Focus::Value(value.into()) })
}

/// `(app callee (argument ...))`
fn application(callee: Value, arguments: &[Value]) -> Term {
    build::app(value_term(callee), arguments.iter().copied().map(value_term))
}

impl Reference {
    /// Applies the one rule for a redex.
    pub(super) fn reduce(&mut self, redex: Layer) -> Step {
        if std::mem::take(&mut self.is_preempted) {
            return self.preempt(&redex.form);
        }
        self.note_call(&redex);
        if self.store.is_observed {
            let step = self.observe(redex).unwrap_or_else(|redex| self.contract(*redex));
            return self.observe_back(&step).unwrap_or(step);
        }
        self.contract(redex)
    }

    /// Applies the rule for a form whose operands are values.
    fn contract(&mut self, redex: Layer) -> Step {
        let reduced = match (redex.form.kind(), &*redex.values) {
            (Kind::App { .. } | Kind::While(..), _) if self.take_interruption() => {
                self.interrupt(redex.plug(None))
            }

            (Kind::Alloc(_), &[value]) => self.alloc(value),
            (Kind::Fetch(_), &[pointer]) => self.fetch(pointer),
            (Kind::Set(..), &[pointer, value]) => self.set(pointer, value),
            (Kind::Object(_, meta), &[class]) => self.object(class, meta),
            (Kind::Collection(kind, ..), [class, items @ ..]) => match kind {
                Collection::List => self.list(*class, items),
                Collection::Tuple => self.tuple(*class, items),
                Collection::Set => self.make_set(*class, items),
            },
            (Kind::Prim(operator, _), arguments) => self.builtin_prim(*operator, arguments),
            (Kind::GetAttr(..), &[object, name]) => self.get_field(object, name),
            (Kind::SetAttr(..), &[object, name, value]) => self.set_field(object, name, value),

            (Kind::Let { name, scope, body, .. }, &[value]) => match scope {
                Scope::Local => self.let_local(*name, value, body),
                Scope::Global => self.let_global(*name, value, body),
            },
            (Kind::Ref(location, name), _) => self.get_var(*location, *name),
            (Kind::Id(name, Scope::Global), _) => self.get_global(*name),
            (Kind::Id(_, Scope::Local), _) => variables::unbound_id(),
            (Kind::Assign(target, _), &[value]) => match target.kind() {
                Kind::Ref(location, _) => self.assign_local(*location, value),
                Kind::Id(name, Scope::Global) => self.assign_global(*name, value),
                _ => variables::unbound_id(),
            },
            (Kind::Delete(target), _) => match target.kind() {
                Kind::Ref(location, name) => self.delete_local(*location, *name),
                Kind::Id(name, Scope::Global) => self.delete_global(*name),
                _ => variables::unbound_id(),
            },

            (Kind::Seq(_, rest), _) => control::seq(rest),
            (Kind::If(_, then, otherwise), &[test]) => self.branch(test, then, otherwise),
            (Kind::While(test, body, otherwise), _) => {
                self.pass_switch_point();
                control::unfold_while(&redex.form, test, body, otherwise)
            }
            (Kind::Loop(_, next), _) => self.loop_next(next),
            (Kind::TryExcept { otherwise, .. }, _) => control::try_done(otherwise),
            (Kind::TryFinally(_, cleanup), &[value]) => control::finally_done(value, cleanup),

            (Kind::Fun(fun), _) => self.fun(fun),
            (Kind::App { star: None, .. }, [callee, arguments @ ..]) => {
                self.app(*callee, arguments)
            }
            (Kind::App { .. }, [callee, arguments @ .., star]) => {
                self.app_star(*callee, arguments, *star)
            }
            (Kind::Frame(_), &[value]) => self.frame_pop(&redex, value),

            (Kind::Raise(_), &[value]) => self.raise(value),
            (Kind::Return(_), &[value]) => self.return_(value),
            (Kind::Break, _) => self.break_(),
            (Kind::Continue, _) => self.continue_(),
            (Kind::Err(_), &[value]) => self.err(value),

            (Kind::Module(_, body), _) => modules::module(body),
            (Kind::ConstructModule(_), &[code]) => self.construct_module(code),
            (Kind::InModule(..), _) => self.module_done(&redex),
            (Kind::WithGlobals(_, body), &[table]) => self.with_globals(table, body),

            (Kind::Resume(Resumption::Value, ..), &[coroutine, value]) => {
                self.resume(coroutine, value)
            }
            (Kind::Resume(Resumption::Raise, ..), &[coroutine, value]) => {
                self.resume_raise(coroutine, value)
            }
            (Kind::Suspend(_), &[value]) => self.suspend(value),
            (Kind::Running(..), &[value]) => self.coroutine_done(&redex, value),
            (Kind::Switch(..), &[from, to]) => self.switch(from, to),

            (Kind::Undefined, _) => Err(Fault::expected("a value, not (undefined-val)")),
            _ => Err(dangling()),
        };
        reduced.unwrap_or_else(|fault| self.trap(Rule::WrongShape, Trap::Fault(fault)))
    }

    /// The redex becomes a call of the trap's handler, or a raise of a string if there is none.
    fn trap(&mut self, rule: Rule, trap: Trap) -> Step {
        let contractum = match trap.respond(&mut self.store) {
            Response::Apply(handler, arguments) => Focus::Term(application(handler, &arguments)),
            Response::Raise(message) => Focus::Term(build::raise(value_term(message))),
            Response::Halt(halt) => Focus::Halted(halt),
        };
        Step { rule, contractum }
    }

    /// Counts a call or a turn of a loop, and gives whether an event is to be delivered before it.
    fn take_interruption(&mut self) -> bool {
        self.store.pace.tick();
        std::mem::take(&mut self.is_interrupted)
    }

    /// E-Interrupt: `e` → `(seq (%interrupt) e)`
    fn interrupt(&mut self, redex: Term) -> Reduced {
        let mut step = self.trap(Rule::Interrupt, Trap::Interrupt);
        if let Focus::Term(handler) = &mut step.contractum {
            *handler = build::seq([handler.clone(), redex]);
        }
        Ok(step)
    }
}

fn dangling() -> Fault {
    Fault::expected("a reference that does not dangle")
}

fn unchangeable() -> Fault {
    Fault::expected("a location that can change")
}
