//! The program's own part in an explanation. Each of its operations and functions is a *site*,
//! and is rewritten to tell the narrator when it begins and ends.

mod rewriting;

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::Place;
use crate::desugar::Source;
use crate::syntax::{Description, Function, Name, Span, Term};
use rewriting::Rewriter;

/// A place in the program of which the narrator hears.
pub(super) struct Site {
    pub shape: Shape,
    /// The Python that it is shown as.
    pub place: Place,
    /// The source of that, or the name of a function.
    pub text: String,
    /// The span of its term, as a trace has it.
    pub span: Span,
    /// Whether it is an application or a trap there, and not one of λπ's own forms.
    pub is_a_step: bool,
    /// The function of the prelude that it calls.
    pub function: Option<Name>,
    /// What the source calls each operand.
    pub names: Vec<Option<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// An operation, whose source heads what is said of it.
    Headed,
    /// A part of a pattern, all of which is worth saying.
    Pattern,
    /// The use of a variable, which takes one line with no heading.
    Bare,
    /// Something that the desugarer added, and that the source does not show.
    Unwritten,
    /// The body of a function.
    Function,
    /// The body of a module or a class.
    Block,
}

/// Every site so far. The terms know each by its position.
#[derive(Default)]
pub(super) struct Sites {
    all: Vec<Site>,
    /// Those that [`Sites::bare_at`] has made.
    traps: FxHashMap<Place, usize>,
    /// Those of the bodies of functions, by their first lines.
    bodies: FxHashMap<Place, usize>,
}

impl Sites {
    /// The site that an event names, if there is one.
    pub fn number(&self, number: i64) -> Option<usize> {
        usize::try_from(number).ok().filter(|number| *number < self.all.len())
    }

    /// A site for what happens at a place between operations, as at a trap.
    pub fn bare_at(&mut self, place: Place) -> usize {
        *self.traps.entry(place.clone()).or_insert_with(|| {
            let (text, span, names) = (String::new(), place.span, Vec::new());
            let site = Site {
                shape: Shape::Bare,
                place,
                text,
                span,
                is_a_step: true,
                function: None,
                names,
            };
            self.all.push(site);
            self.all.len() - 1
        })
    }

    /// The site of the body of a function of the program.
    pub fn of_function(&self, description: &Description) -> Option<usize> {
        let span = Span { line: description.line, ..Span::default() };
        self.bodies.get(&Place { file: description.file.clone(), span }).copied()
    }

    /// The function, with sites in it and in those within it.
    pub fn add_to_module(&mut self, function: &Function, source: &Source) -> Function {
        Rewriter::new(self, Some(source)).function(function)
    }

    /// The same for the call that runs a main program. One that is in λπ has no `source`.
    pub fn add_to_main(&mut self, main: &Term, source: Option<&Source>) -> Term {
        Rewriter::new(self, source).functions_in(main)
    }
}

impl Index<usize> for Sites {
    type Output = Site;

    fn index(&self, number: usize) -> &Site {
        &self.all[number]
    }
}
