//! What tools may read of a state, without changing it.

use std::rc::Rc;

use super::marks::Activation;
use super::{Focus, Layer, Reference};
use crate::store::{Ref, Store};
use crate::syntax::{Function, Kind, Span, Term};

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
