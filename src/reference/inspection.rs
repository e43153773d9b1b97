//! What tools may read of a state, without changing it.

use std::rc::Rc;

use super::marks::{Activation, span_of};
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
        self.context.marked_frames + usize::from(self.ending_frame().is_some())
    }

    /// The ε of the innermost marked frame.
    pub(crate) fn marked_globals(&self) -> Option<Ref> {
        let innermost = || self.context.activations().next().map(|(_, frame)| frame);
        self.ending_frame().or_else(innermost).map(|frame| frame.globals)
    }

    /// Each marked frame, innermost first: its function, where it has got to, and its variables.
    pub(crate) fn marked_frames(
        &self,
    ) -> impl Iterator<Item = (&Rc<Function>, Span, Vec<(Name, Binding)>)> {
        let call = self.layer(self.depth()).filter(|redex| redex.is_boundary());
        let hole = call.map_or(self.span(), |call| call.span);
        let place = move |at| span_of(&self.context.layers, at, hole);
        let outer = self.context.activations().map(move |(at, frame)| (frame, place(at)));
        let frames = self.ending_frame().map(|frame| (frame, self.span())).into_iter().chain(outer);
        frames.map(|(frame, span)| (&frame.function, span, frame.locals()))
    }

    /// The mark of a redex `(frame v)`, which is no longer in the context.
    fn ending_frame(&self) -> Option<&Activation> {
        self.layer(self.depth())?.activation.as_deref()
    }

    fn layer(&self, position: usize) -> Option<&Layer> {
        match &self.focus {
            Focus::Redex(redex) if position == self.depth() => Some(redex),
            _ => self.context.layers.get(position),
        }
    }
}
