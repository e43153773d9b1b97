//! The Python that a run has compiled, kept for a tool that shows it. To read the files again would
//! show text that may have changed, and files that the program may not read.

use std::rc::Rc;

use super::SystemHost;
use crate::delta::host::{Compilation, Compiled, Product, Program};
use crate::desugar::Source;
use crate::syntax::Function;

/// A text, and the function that it became.
pub struct Compiland {
    /// The source, decoded.
    pub text: String,
    /// Its desugaring.
    pub function: Rc<Function>,
}

impl SystemHost {
    /// Keeps all that is compiled from now on.
    pub fn keep_sources(&mut self) {
        self.sources.get_or_insert_default();
    }

    /// What has been kept since the last call.
    pub fn take_sources(&mut self) -> Vec<Compiland> {
        self.sources.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub(super) fn note_source(&mut self, request: &Compilation, compiled: &Compiled) {
        let (Some(sources), Ok(Product::Function(function))) =
            (&mut self.sources, &compiled.product)
        else {
            return;
        };
        let source = match &request.source {
            Program::Text(text) => Some(Source::from_text(text, &request.file)),
            Program::Bytes(bytes) => Source::decode(bytes, &request.file).ok(),
            Program::Tree(_) => None,
        };
        let kept =
            |source: Source| Compiland { text: source.text().into(), function: function.clone() };
        sources.extend(source.map(kept));
    }
}
