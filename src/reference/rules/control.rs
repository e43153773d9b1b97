//! Rules for sequences, branches, loops and the `try` forms, when nothing leaves them early.

use super::{Reduced, to_term};
use crate::reference::{Reference, Rule, value_term};
use crate::store::Value;
use crate::syntax::Term;
use crate::syntax::build::{self, if_, loop_};

/// E-Seq: `(seq v e)` → `e`
pub(super) fn seq(rest: &Term) -> Reduced {
    to_term(Rule::Seq, rest.clone())
}

impl Reference {
    /// E-IfTrue and E-IfFalse: `(if v e₁ e₂)` → `e₁` or `e₂`
    pub(super) fn branch(&self, test: Value, then: &Term, otherwise: &Term) -> Reduced {
        if self.store.is_truthy(test) {
            to_term(Rule::IfTrue, then.clone())
        } else {
            to_term(Rule::IfFalse, otherwise.clone())
        }
    }

    /// E-LoopNext: `(loop v e)` → `e`
    pub(super) fn loop_next(&mut self, next: &Term) -> Reduced {
        self.note_turn();
        to_term(Rule::LoopNext, next.clone())
    }
}

/// E-While: `(while c body else)` → `(if c (loop body (while c body else)) else)`
pub(super) fn unfold_while(this: &Term, test: &Term, body: &Term, otherwise: &Term) -> Reduced {
    to_term(Rule::While, if_(test.clone(), loop_(body.clone(), this.clone()), otherwise.clone()))
}

/// E-TryDone: `(tryexcept v x e₁ e₂)` → `e₂`
pub(super) fn try_done(otherwise: &Term) -> Reduced {
    to_term(Rule::TryDone, otherwise.clone())
}

/// E-FinallyDone: `(tryfinally v e)` → `(seq e v)`
pub(super) fn finally_done(value: Value, cleanup: &Term) -> Reduced {
    to_term(Rule::FinallyDone, build::seq([cleanup.clone(), value_term(value)]))
}
