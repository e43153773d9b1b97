//! The marked frames of the running thread.

use crate::delta::Context;
use crate::store::{Binding, Ref};
use crate::syntax::{Name, Span};

pub struct Frame {
    pub file: String,
    pub span: Span,
    pub globals: Ref,
    pub locals: Vec<(Name, Binding)>,
}

/// The innermost first.
pub fn frames(cx: &mut Context) -> Vec<Frame> {
    let mut frames = Vec::new();
    let mut next = cx.frames.record(cx.store, 0);
    while let Some(location) = next {
        cx.frames.refresh(cx.store, location);
        let Some(record) = cx.store.frame_record_mut(location) else { break };
        let file = record.function.description.as_ref().map(|it| it.file.to_string());
        let (span, globals, locals) = (record.span, record.globals, record.locals.clone());
        frames.push(Frame { file: file.unwrap_or_default(), span, globals, locals });
        next = record.back.non_null();
    }
    frames
}
