//! One layer of an evaluation context: the grammar of E, and `plug`.

use std::rc::Rc;

use smallvec::SmallVec;

use super::marks::Activation;
use crate::store::{Ref, Value};
use crate::syntax::{Function, Kind, Span, Term, build};

/// A form whose first operands have become values, with the hole in place of the next one.
pub(super) struct Layer {
    pub form: Term,
    pub values: SmallVec<[Value; 3]>,
    /// The span of the form, or else of the nearest form around it.
    pub span: Span,
    /// Whether the form is on a line, for an observer.
    pub is_on_a_line: bool,
    /// Whether the observer has heard of the form's step.
    pub is_reported: bool,
    /// Whether the hole holds a call that has a switch point after it.
    pub awaits_call: bool,
    /// The ε that the form was met in, which comes back when a `frame` or a `running` is left.
    pub globals: Ref,
    /// The function whose call made a `frame`.
    pub callee: Option<Rc<Function>>,
    /// The mark on a `frame`.
    pub activation: Option<Box<Activation>>,
}

impl Layer {
    pub fn new(form: Term, around: Span, globals: Ref) -> Layer {
        let span = form.span().or(around);
        let (values, callee, activation) = Default::default();
        Layer {
            form,
            values,
            span,
            is_on_a_line: false,
            is_reported: false,
            awaits_call: false,
            globals,
            callee,
            activation,
        }
    }

    pub fn filled(mut self, value: Value) -> Layer {
        self.values.push(value);
        self
    }

    /// The grammar of E: the parts of each form that are evaluated before it, from left to right.
    pub fn next_operand(&self) -> Option<&Term> {
        use Kind::*;
        let index = self.values.len();
        match self.form.kind() {
            Literal(_) | ObjVal(_) | Pointer(_) | Handle(_) | Undefined => None,
            Ref(..) | Id(..) | Delete(_) | While(..) | Break | Continue | Fun(_) => None,

            Fetch(a) | Alloc(a) | Object(a, _) | Assign(_, a) | Let { bound: a, .. } => {
                nth([a], index)
            }
            If(a, ..) | Seq(a, _) | Loop(a, _) | Frame(a) | Return(a) => nth([a], index),
            TryExcept { body: a, .. } | TryFinally(a, _) | Raise(a) | Err(a) => nth([a], index),
            Module(a, _) | ConstructModule(a) | InModule(a, _) => nth([a], index),
            WithGlobals(a, _) | Suspend(a) | Running(_, a) => nth([a], index),
            Set(a, b) | GetAttr(a, b) | Handling(a, b) | Resume(_, a, b) => nth([a, b], index),
            Switch(a, b) => nth([a, b], index),
            SetAttr(a, b, c) => nth([a, b, c], index),

            Prim(_, arguments) => arguments.get(index),
            Collection(_, class, items) => [class].into_iter().chain(items).nth(index),
            App { callee, arguments, star } => {
                [callee].into_iter().chain(arguments).chain(star).nth(index)
            }
        }
    }

    /// The form with its values in place, and `hole` in place of the next operand.
    pub fn plug(&self, hole: Option<Term>) -> Term {
        let mut operands = self.values.iter().copied().map(value_term).chain(hole);
        let mut replace = |part: &Term| operands.next().unwrap_or_else(|| part.clone());
        let kind = match self.form.kind() {
            Kind::Assign(target, value) => Kind::Assign(target.clone(), replace(value)),
            kind => kind.map_children(replace),
        };
        Term::spanned(kind, self.form.span())
    }

    /// Whether what is inside belongs to another function than what is outside.
    pub fn is_boundary(&self) -> bool {
        matches!(self.form.kind(), Kind::Frame(_) | Kind::Running(..))
    }

    /// The record, or null, of a marked frame.
    pub fn record(&self) -> Option<Ref> {
        self.activation.as_ref().map(|activation| activation.record)
    }

    /// The record, or null, of a marked frame whose end has not been reported.
    pub fn observed_record(&self) -> Option<Ref> {
        self.record().filter(|_| !self.is_reported)
    }

    /// The exception of a `(handling v □)`.
    pub fn handled(&self) -> Option<Value> {
        self.values.first().copied().filter(|_| matches!(self.form.kind(), Kind::Handling(..)))
    }
}

fn nth<const N: usize>(operands: [&Term; N], index: usize) -> Option<&Term> {
    operands.get(index).copied()
}

/// A run-time value as a term.
pub(super) fn value_term(value: Value) -> Term {
    if value.is_defined() { Term::new(Kind::Handle(value.into())) } else { build::undefined() }
}
