//! The evaluation context E as a stack of layers, and the contexts T, H, R and K within it.

use std::ops::Range;

use super::Layer;
use crate::store::Value;
use crate::syntax::{Kind, Span, Term};

/// E, outermost layer first.
#[derive(Default)]
pub(super) struct EvaluationContext {
    pub layers: Vec<Layer>,
    /// The span of what is in the hole.
    pub span: Span,
    /// Whether that is on a line, for an observer.
    pub is_on_a_line: bool,
    /// The position of each `frame` and `running`.
    pub boundaries: Vec<usize>,
    /// The exception of each `handling` mark.
    pub handled: Vec<Value>,
    pub frames: usize,
    pub marked_frames: usize,
}

/// A form that leaves its context. Each goes through all of E but the forms that stop it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// `raise` goes through T.
    Raise,
    /// `break` and `continue` go through H.
    Jump,
    /// `return` goes through R.
    Return,
    /// `suspend` goes through K.
    Suspend,
}

impl Exit {
    fn stops_at(self, form: &Kind) -> bool {
        use Kind::{Frame, Loop, Running, TryExcept, TryFinally};
        match self {
            Exit::Raise => matches!(form, TryExcept { .. } | TryFinally(..)),
            Exit::Jump => matches!(form, Loop(..) | TryFinally(..) | Frame(_) | Running(..)),
            Exit::Return => matches!(form, Frame(_) | TryFinally(..) | Running(..)),
            Exit::Suspend => matches!(form, Running(..)),
        }
    }
}

impl EvaluationContext {
    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    /// Roughly the memory that the layers take, with the forms and the marks that they hold.
    pub fn bytes(&self) -> usize {
        3 * size_of_val(&*self.layers)
    }

    pub fn innermost(&self) -> Option<&Kind> {
        self.layers.last().map(|layer| layer.form.kind())
    }

    pub fn push(&mut self, layer: Layer) {
        if layer.is_boundary() {
            self.boundaries.push(self.layers.len());
            self.frames += usize::from(matches!(layer.form.kind(), Kind::Frame(_)));
            self.marked_frames += usize::from(layer.activation.is_some());
        }
        self.handled.extend(layer.handled());
        self.layers.push(layer);
    }

    pub fn pop(&mut self) -> Option<Layer> {
        let layer = self.layers.pop()?;
        if layer.is_boundary() {
            self.boundaries.pop();
            self.frames -= usize::from(matches!(layer.form.kind(), Kind::Frame(_)));
            self.marked_frames -= usize::from(layer.activation.is_some());
        } else if layer.handled().is_some() {
            self.handled.pop();
        }
        Some(layer)
    }

    /// Notes that evaluation has come to a form. A frame keeps its last span until it is left.
    pub fn reach(&mut self, layer: &Layer) {
        if !layer.is_boundary() {
            (self.span, self.is_on_a_line) = (layer.span, layer.is_on_a_line);
        }
    }

    /// `term` inside these layers.
    pub fn plug(&self, layers: Range<usize>, term: Term) -> Term {
        self.layers.get(layers).into_iter().flatten().rfold(term, |inner, at| at.plug(Some(inner)))
    }

    /// The position and the form of the innermost layer that stops `exit`.
    pub fn stop_of(&self, exit: Exit) -> Option<(usize, &Term)> {
        let position = self.layers.iter().rposition(|layer| exit.stops_at(layer.form.kind()))?;
        Some((position, &self.layers[position].form))
    }

    /// How many layers stay as they are when `form`, in the hole, takes a step.
    pub fn start_of(&self, form: &Kind) -> usize {
        let (exit, otherwise) = match form {
            Kind::Err(_) => return 0,
            Kind::Raise(_) => (Exit::Raise, 0),
            Kind::Return(_) => (Exit::Return, 0),
            Kind::Break | Kind::Continue => (Exit::Jump, self.depth()),
            Kind::Suspend(_) => (Exit::Suspend, self.depth()),
            _ => return self.depth(),
        };
        match self.stop_of(exit).map(|(position, stop)| (position, exit, stop.kind())) {
            None => otherwise,
            Some((_, Exit::Jump, Kind::Frame(_)))
            | Some((_, Exit::Jump | Exit::Return, Kind::Running(..))) => self.depth(),
            Some((position, ..)) => position,
        }
    }
}
