//! The explanation of each step of a trace.
//!
//! Remarks take steps of their own, which a trace must not show. So the program runs a second time,
//! and is given the answers that the system gave to the first. Nothing outside happens twice.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tree::Destination;
use super::{Error, Explainer, Line, Options};
use crate::desugar::Source;
use crate::link::Prelude;
use crate::link::host::{Journal, Settings, Streams, SystemHost};
use crate::syntax::{Span, Term};

/// What each operation did, by the span of its term, in the order in which they began.
#[derive(Default)]
pub struct Retelling(FxHashMap<(Rc<str>, Span), VecDeque<Line>>);

impl Retelling {
    /// Runs `program` again, for at most this many operations. `main` is the name of its file.
    pub fn of(
        (program, source, main): (&Term, Option<&Source>, &str),
        prelude: Prelude,
        settings: Settings,
        journal: Journal,
        operations: usize,
    ) -> Result<Retelling, Error> {
        let prelude = prelude.remarked();
        let options = Options {
            repeats: usize::MAX,
            shows_details: true,
            limit: operations,
            ..Options::default()
        };
        let explainer = Explainer::to(Destination::Apart(Vec::new()), main, &prelude, options);
        let (fuel, streams) = (settings.fuel, Streams::Captured { input: Vec::new() });
        let mut host =
            SystemHost::new(Settings { isolated: true, streams, ..settings }, Box::new(prelude));
        host.replay(journal);
        let mut engine = explainer.start(program, source, Box::new(host))?;
        engine.run(fuel);
        explainer.finish(&mut *engine).ok();

        let (tree, mut retelling) =
            (&mut explainer.narrator.borrow_mut().tree, Retelling::default());
        let Destination::Apart(all) = &mut tree.destination else { return Ok(retelling) };
        all.sort_by_key(|(serial, ..)| *serial);
        for (_, site, line) in all.drain(..) {
            let site = &tree.sites[site];
            if site.is_a_step {
                retelling
                    .0
                    .entry((site.place.file.clone(), site.span))
                    .or_default()
                    .push_back(line);
            }
        }
        Ok(retelling)
    }

    /// The explanation of the next application, or trap, whose term has this span.
    pub fn next(&mut self, file: &Rc<str>, span: Span) -> Option<Line> {
        self.0.get_mut(&(file.clone(), span))?.pop_front()
    }
}
