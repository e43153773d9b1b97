//! `compile`, by way of the desugarer.

use crate::delta::host::{Compilation, Compiled, Complaint, Goal, Place, Program};
use crate::desugar::{self, Mode, Options, Source, SyntaxError};

pub fn compile(request: &Compilation) -> Compiled {
    let source = match &request.source {
        Program::Text(text) => Source::from_text(text, &request.file),
        Program::Bytes(bytes) => match Source::decode(bytes, &request.file) {
            Ok(source) => source,
            Err(error) => return Compiled { function: Err(refusal(error)), warnings: Vec::new() },
        },
    };
    let options = Options {
        optimize: request.optimize,
        future_annotations: request.future_annotations,
        top_level_await: request.top_level_await,
    };
    let function = match request.goal {
        Goal::Module => desugar::module(&source),
        Goal::Exec => desugar::compile(&source, Mode::Exec, options),
        Goal::Eval => desugar::compile(&source, Mode::Eval, options),
        Goal::Single => desugar::compile(&source, Mode::Single, options),
    };
    let warnings = source.take_warnings().into_iter();
    let warnings =
        warnings.map(|found| Complaint { class: found.category.name(), ..refusal(found.error) });
    Compiled { function: function.map_err(refusal), warnings: warnings.collect() }
}

fn refusal(error: SyntaxError) -> Complaint {
    let SyntaxError { class, message, line, offset, end_line, end_offset, text, .. } = error;
    let place = class.has_location().then_some(Place { line, offset, text, end_line, end_offset });
    Complaint { class: class.name(), message, place }
}
