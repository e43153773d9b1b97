//! The marked frames of a state, running or suspended, as a picture of it needs them.

use std::rc::Rc;

use super::marks::{Activation, suspension};
use super::{Focus, Layer, Reference};
use crate::store::{Binding, Ref, Value};
use crate::syntax::{Function, Kind, Name, Span, Term, build, descend};

/// A marked frame.
pub(crate) struct Call<'a> {
    activation: &'a Activation,
    /// The layers of its own body, outermost first.
    body: &'a [Layer],
    /// The next redex, if that is in its own body or is the frame itself.
    redex: Option<&'a Layer>,
    /// Where it has got to.
    pub span: Span,
}

/// Tells a call from the others of its time, and stays the same while the call is suspended.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CallIdentity(*const Activation, *const Function);

impl<'a> Call<'a> {
    /// The call that has these layers inside its frame, and then the hole.
    fn new(
        activation: &'a Activation,
        inside: &'a [Layer],
        redex: Option<&'a Layer>,
        hole: Span,
    ) -> Call<'a> {
        let end = inside.iter().position(Layer::is_boundary);
        let callee = end.map(|end| &inside[end]).or(redex.filter(|redex| redex.is_boundary()));
        Call {
            activation,
            body: &inside[..end.unwrap_or(inside.len())],
            redex: redex.filter(|_| callee.is_none()),
            span: callee.map_or(hole, |callee| callee.span),
        }
    }

    pub fn identity(&self) -> CallIdentity {
        CallIdentity(self.activation, Rc::as_ptr(self.function()))
    }

    pub fn function(&self) -> &'a Rc<Function> {
        &self.activation.function
    }

    pub fn globals(&self) -> Ref {
        self.activation.globals
    }

    pub fn locals(&self) -> Vec<(Name, Binding)> {
        self.activation.locals()
    }

    /// The value that its next step returns.
    pub fn result(&self) -> Option<Value> {
        let is_end = |redex: &&Layer| matches!(redex.form.kind(), Kind::Return(_) | Kind::Frame(_));
        self.redex.filter(is_end)?.values.first().copied()
    }

    /// The operands that it has evaluated and not yet used.
    pub fn operands(&self) -> impl Iterator<Item = Value> {
        self.body.iter().chain(self.redex).flat_map(|layer| layer.values.iter().copied())
    }

    /// The locations of the variables with a `%` that the rest of its body mentions.
    pub fn temporaries(&self) -> Vec<Ref> {
        let mut found = Vec::new();
        for layer in self.body.iter().chain(self.redex) {
            if layer.form.holds_locations() {
                let rest = layer.plug(layer.next_operand().map(|_| build::none()));
                gather_temporaries(&rest, &mut found);
            }
        }
        found
    }
}

fn gather_temporaries(term: &Term, found: &mut Vec<Ref>) {
    match term.kind() {
        Kind::Ref(at, Some(name)) if name.is_reserved() && !found.contains(&Ref::new(*at)) => {
            found.push(Ref::new(*at));
        }
        kind if term.holds_locations() => {
            descend(|| kind.each_child(|part| gather_temporaries(part, found)));
        }
        _ => {}
    }
}

impl Reference {
    /// The marked frames of the context, innermost first.
    pub(crate) fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        let (redex, hole) = (self.found_redex(), self.context.span);
        let ending = redex.and_then(|redex| redex.activation.as_deref());
        let ending = ending.map(|activation| Call { activation, body: &[], redex, span: hole });
        let call = move |(position, activation): (usize, _)| {
            Call::new(activation, &self.context.layers[position + 1..], redex, hole)
        };
        ending.into_iter().chain(self.context.activations().map(call))
    }

    /// The marked frames of a suspended coroutine, innermost first.
    pub(crate) fn suspended_calls(&self, coroutine: Ref) -> impl Iterator<Item = Call<'_>> {
        suspension(&self.store, coroutine).into_iter().flat_map(|context| {
            context.layers.iter().enumerate().rev().filter_map(|(position, layer)| {
                let inside = &context.layers[position + 1..];
                Some(Call::new(layer.activation.as_deref()?, inside, None, context.span))
            })
        })
    }

    /// How many frames of any kind are around the next redex. One that ends counts.
    pub(crate) fn frame_depth(&self) -> usize {
        self.context.frames + usize::from(self.is_frame(self.depth()))
    }

    /// The values of the operands of the next redex.
    pub(crate) fn operands(&self) -> &[Value] {
        self.found_redex().map_or(&[], |redex| &redex.values)
    }

    fn found_redex(&self) -> Option<&Layer> {
        match &self.focus {
            Focus::Redex(redex) => Some(redex),
            _ => None,
        }
    }
}
