//! The reference engine: the semantics of docs/semantics.md, as it is written there.
//!
//! A state is `(E[e], ε, Σ)`. The context E is kept as a stack between steps, so finding the next
//! redex starts from the last one and not from the root.

mod context;
mod inspection;
mod layer;
mod marks;
mod roots;
mod rule;
mod rules;
mod stack;
mod substitution;

use context::{EvaluationContext, Exit};
use layer::{Layer, value_term};
pub use rule::Rule;
pub(crate) use stack::{Call, CallIdentity};
use substitution::Substitution;
pub use substitution::substitute;

use crate::delta::engine::{self, Engine, Stop};
use crate::delta::observation::is_on_a_line;
use crate::delta::{Halt, Host};
use crate::store::{Ref, Store, Surroundings, Table, Value};
use crate::syntax::{Kind, Location, Name, Scope, Term};

/// A term being reduced, one named rule at a time.
pub struct Reference {
    /// E
    context: EvaluationContext,
    /// What is in the hole of E.
    focus: Focus,
    /// What is yet to be substituted in the focus. See [`Reference::substituted`].
    pending: Substitution,
    /// ε
    globals: Ref,
    /// Σ
    store: Store,
    host: Box<dyn Host>,
    /// Whether the next call or turn of a loop is to be interrupted.
    is_interrupted: bool,
    /// Whether the hole is at the last switch point of a quantum.
    is_preempted: bool,
}

enum Focus {
    Term(Term),
    Value(Value),
    /// A form all of whose operands are values.
    Redex(Layer),
    Halted(Halt),
}

impl Reference {
    /// The state `(term, ε, Σ)` in which ε and Σ are empty.
    pub fn new(term: Term, host: Box<dyn Host>) -> Reference {
        let mut store = Store::new();
        store.alarm = host.alarm();
        let (globals, pending) = (store.new_table(Table::new()), Substitution::default());
        let (context, focus) = (EvaluationContext::default(), Focus::Term(term));
        let (is_interrupted, is_preempted) = (false, false);
        Reference { context, focus, pending, globals, store, host, is_interrupted, is_preempted }
    }

    /// Applies the one rule that applies, or says why there is none.
    pub fn step(&mut self) -> Result<Rule, Stop> {
        if self.store.pace.budget < 0 {
            self.attend().map_err(Stop::Halted)?;
        }
        let step = self.decompose().map(|redex| self.reduce(redex))?;
        self.focus = step.contractum;
        Ok(step.rule)
    }

    /// The whole term. The values that the engine has put in it are handles.
    #[cfg(feature = "internals")]
    pub fn term(&self) -> Term {
        self.term_within(0)
    }

    /// What the next step rewrites, or why there is no next step. For a raise, `return`, `break`,
    /// `continue` or `suspend`, that takes in the form which stops it.
    #[cfg(feature = "internals")]
    pub fn redex(&mut self) -> Result<Term, Stop> {
        self.redex_depth().map(|depth| self.term_within(depth))
    }

    /// How many layers of the context are around the next redex.
    pub(crate) fn redex_depth(&mut self) -> Result<usize, Stop> {
        let redex = self.decompose()?;
        let depth = match self.is_preempted {
            true => self.context.depth(),
            false => self.context.start_of(redex.form.kind()),
        };
        self.focus = Focus::Redex(redex);
        Ok(depth)
    }

    /// The subterm that has `depth` layers of the context around it.
    pub(crate) fn term_within(&self, depth: usize) -> Term {
        let focus = match &self.focus {
            Focus::Term(term) => term.clone(),
            Focus::Value(value) => value_term(*value),
            Focus::Redex(redex) => redex.plug(None),
            Focus::Halted(_) => value_term(Value::NONE),
        };
        self.context.plug(depth..self.context.depth(), self.pending.clone().apply(&focus))
    }

    /// `body[x := r, ...]`, to go in the hole.
    ///
    /// If the body is a `let` of a constant, the very next step will substitute in it again. The
    /// two are then done as one, so that a run of such `let`s goes through its body only once.
    fn substituted(&mut self, body: &Term, bindings: &[(Name, Location)]) -> Term {
        self.pending.extend(bindings);
        if let Kind::Let { scope: Scope::Local, bound, .. } = body.kind()
            && let Kind::Undefined | Kind::Literal(_) = bound.kind()
            && bound.span().line == 0
        {
            return body.clone();
        }
        let body = self.pending.apply(body);
        self.pending.clear();
        body
    }

    /// Moves the hole to the next redex, and takes that out.
    fn decompose(&mut self) -> Result<Layer, Stop> {
        loop {
            let layer = match std::mem::replace(&mut self.focus, Focus::Value(Value::NONE)) {
                Focus::Redex(redex) => return Ok(redex),
                Focus::Halted(halt) => return self.stay(Focus::Halted(halt), Stop::Halted(halt)),
                Focus::Term(term) if self.is_preempted => return Ok(self.layer_for(term)),
                Focus::Value(value) if self.context.take_call() => {
                    self.pass_switch_point();
                    self.focus = Focus::Term(value_term(value));
                    continue;
                }
                Focus::Value(value) => match self.context.pop() {
                    Some(layer) => layer.filled(value),
                    None => return self.stay(Focus::Value(value), Stop::Value(value)),
                },
                Focus::Term(term) if self.store.is_observed && self.stops_before(&term) => {
                    let layer = self.layer_for(term);
                    self.context.reach(&layer);
                    return Ok(layer);
                }
                Focus::Term(term) => match self.as_value(&term) {
                    Some(value) => {
                        self.focus = Focus::Value(value);
                        continue;
                    }
                    None => self.layer_for(term),
                },
            };
            self.context.reach(&layer);
            self.focus = match (layer.next_operand(), layer.form.kind(), &*layer.values) {
                (Some(operand), ..) => {
                    let operand = operand.clone();
                    self.context.push(layer);
                    Focus::Term(operand)
                }
                // A mark is no part of the term, so it goes without a step.
                (None, Kind::Handling(..), &[_, value]) => Focus::Value(value),
                (None, Kind::Err(_), &[value]) if self.context.depth() == 0 => {
                    return self.stay(Focus::Term(layer.plug(None)), Stop::Err(value));
                }
                (None, ..) => return Ok(layer),
            };
        }
    }

    fn layer_for(&self, form: Term) -> Layer {
        let is_on_a_line = is_on_a_line(&form, self.context.is_on_a_line);
        Layer { is_on_a_line, ..Layer::new(form, self.context.span, self.globals) }
    }

    fn stay(&mut self, focus: Focus, stop: Stop) -> Result<Layer, Stop> {
        self.focus = focus;
        Err(stop)
    }

    /// The value that the term in the hole is, unless it is none or a reference in it dangles.
    fn as_value(&mut self, term: &Term) -> Option<Value> {
        if let Kind::Undefined = term.kind() {
            return matches!(self.context.innermost()?, Kind::Let { .. })
                .then_some(Value::UNDEFINED);
        }
        let around = self.surroundings();
        if term.is_value() { self.store.value_of(term, &around) } else { None }
    }

    fn surroundings(&self) -> Surroundings<'static> {
        Surroundings { globals: self.globals, locals: &|_| None }
    }

    /// Collects if it is time to, and asks the host whether anything has happened.
    fn attend(&mut self) -> Result<(), Halt> {
        if self.store.pace.renew() {
            self.collect();
        }
        self.is_interrupted |=
            engine::poll(&mut self.store, &mut *self.host, self.context.bytes())?;
        Ok(())
    }
}

impl Engine for Reference {
    fn run(&mut self, fuel: Option<u64>) -> Stop {
        for _ in 0..fuel.unwrap_or(u64::MAX) {
            if let Err(stop) = self.step() {
                return stop;
            }
        }
        self.redex_depth().err().unwrap_or(Stop::Paused)
    }

    fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    fn host(&mut self) -> &mut dyn Host {
        &mut *self.host
    }
}
