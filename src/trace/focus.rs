//! Which steps a trace shows.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::delta::engine::Stop;
use crate::link::is_linked;
use crate::reference::Reference;
use crate::syntax::{Function, Kind, Name, Scope, Term, descend};

/// Tells the program's own steps from those of the prelude and the library.
pub struct Focus(Option<Program>);

struct Program {
    /// What the descriptions of its functions call its file.
    file: String,
    /// Its functions, which need no description to be known.
    functions: FxHashSet<*const Function>,
    shows_prelude: bool,
    /// Keeps the addresses in `functions` from being used again.
    _term: Term,
}

impl Focus {
    /// Every step, for a term with no prelude.
    pub fn everything() -> Focus {
        Focus(None)
    }

    /// The steps from the first of `program` on: all of them if `shows_prelude`, else those of the
    /// program, which is in `file`, and of the modules beside it.
    pub fn on(program: &Term, file: &str, shows_prelude: bool) -> Focus {
        let (mut script, has_prelude) = (program, is_linked(program));
        while has_prelude && let Kind::Seq(_, rest) = script.kind() {
            script = rest;
        }
        let mut functions = FxHashSet::default();
        collect_functions(script, &mut functions);
        Focus(Some(Program { file: file.into(), functions, shows_prelude, _term: program.clone() }))
    }

    /// Runs the prelude's set-up.
    pub(super) fn reach_start(&self, engine: &mut Reference) -> Result<(), Stop> {
        while self.is_in_prelude_at(engine, engine.depth()) {
            engine.step()?;
        }
        while !self.shows_next(engine)? {
            engine.step()?;
        }
        Ok(())
    }

    /// Whether the hole is in a function whose steps are hidden.
    pub(super) fn is_in_prelude(&self, engine: &Reference) -> bool {
        self.hides(engine, engine.depth())
    }

    /// The same of the term that has `depth` layers around it.
    pub(super) fn hides(&self, engine: &Reference, depth: usize) -> bool {
        !self.shows_all() && self.is_in_prelude_at(engine, depth)
    }

    /// Whether the next step is shown. Reading a `%` name is not: it is part of calling it.
    pub(super) fn shows_next(&self, engine: &mut Reference) -> Result<bool, Stop> {
        let depth = engine.redex_depth()?;
        Ok(match engine.form() {
            _ if self.shows_all() => true,
            Some(Kind::Id(name, Scope::Global)) if name.is_reserved() => false,
            Some(form) if is_preemption(engine, form) => false,
            _ if !self.is_in_prelude_at(engine, engine.depth() + 1) => true,
            // A raise from the prelude may be caught by the program.
            _ => !engine.is_frame(depth) && !self.is_in_prelude_at(engine, depth),
        })
    }

    /// Whether the function is the program's own.
    pub(super) fn owns(&self, function: &Rc<Function>) -> bool {
        self.0.as_ref().is_none_or(|program| program.owns(function))
    }

    pub(super) fn shows_all(&self) -> bool {
        self.0.as_ref().is_none_or(|program| program.shows_prelude)
    }

    fn is_in_prelude_at(&self, engine: &Reference, depth: usize) -> bool {
        let Some(program) = &self.0 else { return false };
        !engine.function_at(depth).is_some_and(|function| program.owns(function))
    }
}

impl Program {
    fn owns(&self, function: &Rc<Function>) -> bool {
        let folder = Path::new(&self.file).parent().filter(|folder| folder.is_absolute());
        self.functions.contains(&Rc::as_ptr(function))
            || function.description.as_ref().is_some_and(|description| {
                *description.file == self.file
                    || folder.is_some() && Path::new(&*description.file).parent() == folder
            })
    }
}

/// Whether the form is the `(seq (%preempt) e)` that E-Preempt has made, or the call in that.
fn is_preemption(engine: &Reference, form: &Kind) -> bool {
    let call = if let Kind::Seq(first, _) = form { first.kind() } else { form };
    matches!(call, Kind::App { callee, .. } if matches!(callee.kind(), Kind::Handle(handler)
        if engine.heap().reserved(Name::new("%preempt")) == Some((*handler).into())))
}

/// Adds each function in the term, however deep.
pub(super) fn collect_functions(term: &Term, functions: &mut FxHashSet<*const Function>) {
    descend(|| {
        term.kind().each_child(|part| collect_functions(part, functions));
        if let Some(fun) = term.kind().fun() {
            functions.insert(Rc::as_ptr(&fun.function));
            collect_functions(fun.function.body(), functions);
        }
    });
}
