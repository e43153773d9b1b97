//! What tools may read of a state, without changing it.

use std::rc::Rc;

use super::{Focus, Layer, Reference};
use crate::store::{Binding, Ref, Store};
use crate::syntax::{Function, Kind, Name, Span, Term};

impl Reference {
    /// Σ
    pub(crate) fn heap(&self) -> &Store {
        &self.store
    }

    /// ε
    pub(crate) fn globals(&self) -> Ref {
        self.globals
    }

    /// The Python source of what is in the hole.
    pub(crate) fn span(&self) -> Span {
        self.context.span
    }

    /// How many layers the context has.
    pub(crate) fn depth(&self) -> usize {
        self.context.depth()
    }

    /// The form in the hole as it was written, once it has been found to be the next redex.
    pub(crate) fn form(&self) -> Option<&Kind> {
        self.layer(self.depth()).map(|redex| redex.form.kind())
    }

    /// Whether the term that has `depth` layers around it is a `frame`.
    pub(crate) fn is_frame(&self, depth: usize) -> bool {
        self.layer(depth).is_some_and(|layer| matches!(layer.form.kind(), Kind::Frame(_)))
    }

    /// The function of the innermost call among the first `depth` layers. The redex counts as one
    /// more layer.
    pub(crate) fn function_at(&self, depth: usize) -> Option<&Rc<Function>> {
        let positions = self.context.boundaries.iter().copied().chain([self.depth()]).rev();
        positions.filter(|at| *at < depth).find_map(|at| self.layer(at)?.callee.as_ref())
    }

    /// One layer of the context, around `hole`.
    pub(crate) fn layer_around(&self, position: usize, hole: Term) -> Term {
        self.context.plug(position..position + 1, hole)
    }

    /// How many marked frames there are.
    pub(crate) fn marked_depth(&self) -> usize {
        self.context.marked_frames
    }

    /// The ε of the innermost marked frame.
    pub(crate) fn marked_globals(&self) -> Option<Ref> {
        self.context.activations().next().map(|(_, frame)| frame.globals)
    }

    /// Each marked frame, innermost first: its function, where it has got to, and its variables.
    pub(crate) fn marked_frames(
        &self,
    ) -> impl Iterator<Item = (&Rc<Function>, Span, Vec<(Name, Binding)>)> {
        let frames = self.context.activations();
        frames.map(|(at, frame)| (&frame.function, self.context.span_of(at), frame.locals()))
    }

    fn layer(&self, position: usize) -> Option<&Layer> {
        match &self.focus {
            Focus::Redex(redex) if position == self.depth() => Some(redex),
            _ => self.context.layers.get(position),
        }
    }
}
