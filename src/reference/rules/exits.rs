//! Rules for the forms that leave their context: `raise`, `return`, `break`, `continue` and `err`.

use super::{Reduced, to_term, to_value};
use crate::delta::Fault;
use crate::delta::engine::span_after_cleanup;
use crate::reference::{Exit, Layer, Reference, Rule, value_term};
use crate::store::Value;
use crate::syntax::build::{handling, let_, raise, return_, seq, sym};
use crate::syntax::{Kind, Term};

impl Reference {
    /// - E-TryCatch: `(tryexcept T[(raise v)] x e₁ e₂)` → `(let (x local = v) in e₁)`
    /// - E-FinallyRaise: `(tryfinally T[(raise v)] e)` → `(seq (handling v e) (raise v))`
    /// - E-RaiseUncaught: `T[(raise v)]` → `(err v)`
    pub(super) fn raise(&mut self, value: Value) -> Reduced {
        let v = value_term(value);
        match self.unwind(Exit::Raise, Some(value)).as_ref().map(Term::kind) {
            Some(Kind::TryExcept { name, handler, .. }) => {
                to_term(Rule::TryCatch, let_(*name, v, handler.clone()))
            }
            Some(Kind::TryFinally(_, cleanup)) => {
                self.context.span = span_after_cleanup(cleanup, self.context.span);
                to_term(Rule::FinallyRaise, seq([handling(v.clone(), cleanup.clone()), raise(v)]))
            }
            _ => to_term(Rule::RaiseUncaught, Term::new(Kind::Err(v))),
        }
    }

    /// - E-Return: `(frame R[(return v)])` → `v`
    /// - E-FinallyReturn: `(tryfinally R[(return v)] e)` → `(seq e (return v))`
    /// - E-ReturnBad: `R[(return v)]` → `(err (sym "ill-formed-return"))`
    pub(super) fn return_(&mut self, value: Value) -> Reduced {
        if let Some(Kind::Running(..)) = self.stopping_form(Exit::Return) {
            return Err(Fault::expected("a frame around return"));
        }
        match self.unwind(Exit::Return, None).as_ref().map(Term::kind) {
            Some(Kind::TryFinally(_, cleanup)) => {
                to_term(Rule::FinallyReturn, seq([cleanup.clone(), return_(value_term(value))]))
            }
            Some(_) => to_value(Rule::Return, value),
            None => to_term(Rule::ReturnBad, Term::new(Kind::Err(sym("ill-formed-return")))),
        }
    }

    /// - E-LoopBreak: `(loop H[break] e)` → `None`
    /// - E-FinallyBreak: `(tryfinally H[break] e)` → `(seq e break)`
    pub(super) fn break_(&mut self) -> Reduced {
        match self.unwind_jump()?.kind() {
            Kind::TryFinally(_, cleanup) => {
                to_term(Rule::FinallyBreak, seq([cleanup.clone(), Term::new(Kind::Break)]))
            }
            _ => to_value(Rule::LoopBreak, Value::NONE),
        }
    }

    /// - E-LoopContinue: `(loop H[continue] e)` → `e`
    /// - E-FinallyContinue: `(tryfinally H[continue] e)` → `(seq e continue)`
    pub(super) fn continue_(&mut self) -> Reduced {
        match self.unwind_jump()?.kind() {
            Kind::TryFinally(_, cleanup) => {
                to_term(Rule::FinallyContinue, seq([cleanup.clone(), Term::new(Kind::Continue)]))
            }
            Kind::Loop(_, next) => {
                self.note_turn();
                to_term(Rule::LoopContinue, next.clone())
            }
            _ => Err(no_loop()),
        }
    }

    /// E-Err: `E[(err v)]` → `(err v)`
    pub(super) fn err(&mut self, value: Value) -> Reduced {
        self.unwind_to(0, None);
        to_term(Rule::Err, Term::new(Kind::Err(value_term(value))))
    }

    fn stopping_form(&self, exit: Exit) -> Option<&Kind> {
        self.context.stop_of(exit).map(|(_, form)| form.kind())
    }

    fn unwind_jump(&mut self) -> Result<Term, Fault> {
        match self.stopping_form(Exit::Jump) {
            Some(Kind::Loop(..) | Kind::TryFinally(..)) => self.unwind(Exit::Jump, None),
            _ => None,
        }
        .ok_or_else(no_loop)
    }

    /// Drops the context up to and including the form that stops `exit`, and gives that form.
    fn unwind(&mut self, exit: Exit, raised: Option<Value>) -> Option<Term> {
        let stop = self.context.stop_of(exit).map(|(position, form)| (position, form.clone()));
        self.unwind_to(stop.as_ref().map_or(0, |(position, _)| *position), raised);
        stop.map(|(_, form)| form)
    }

    pub(super) fn unwind_to(&mut self, depth: usize, raised: Option<Value>) {
        while self.context.depth() > depth
            && let Some(layer) = self.context.pop()
        {
            self.leave(&layer);
            if let Some(raised) = raised.filter(|_| layer.is_boundary()) {
                self.context.note_raise(&mut self.store, raised);
            }
            if self.context.depth() == depth {
                (self.context.span, self.context.is_on_a_line) = (layer.span, layer.is_on_a_line);
            }
        }
    }

    /// What happens on every way out of a form: an outer ε comes back, and a coroutine is done.
    pub(super) fn leave(&mut self, layer: &Layer) {
        match layer.form.kind() {
            Kind::InModule(_, outer) => self.globals = self.table_of(outer),
            Kind::Running(coroutine, _) => self.finish(*coroutine),
            _ => {}
        }
        if let Some(activation) = &layer.activation {
            self.context.retire(&mut self.store, activation);
        }
        if layer.is_boundary() {
            (self.context.span, self.globals) = (layer.span, layer.globals);
        }
    }
}

fn no_loop() -> Fault {
    Fault::expected("a loop around break or continue")
}
