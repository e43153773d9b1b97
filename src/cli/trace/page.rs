//! `lpy trace --html`

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::{OPEN_LIMIT, Selection};
use crate::cli::complain;
use crate::delta::engine::Stop;
use crate::desugar::Source;
use crate::explain::{Kind, Line, Retelling};
use crate::link::host::{Settings, SystemHost};
use crate::link::{Atlas, Limit, Prelude, system_host};
use crate::syntax::Term;
use crate::trace::{Recording, Remark, Tracer};

/// How many steps a page holds, unless `--limit` says otherwise.
const PAGE_LIMIT: u64 = 100_000;
/// How long explaining may take, even if the run has used up its `--timeout`.
const LEAST_PATIENCE: Duration = Duration::from_secs(2);
/// How much longer than the run it may take, if there is no `--timeout`.
const PATIENCE: Duration = Duration::from_secs(30);

/// What a page is made from.
pub struct Page<'a> {
    pub program: &'a Term,
    pub file: &'a str,
    /// The Python that the program was desugared from, if it was.
    pub source: Option<Source>,
    /// The prelude as it was before it was located in `atlas`.
    pub prelude: Prelude,
    pub atlas: Atlas,
    /// The step whose hidden steps are kept, however late it comes.
    pub open: Option<u64>,
}

impl Page<'_> {
    /// Runs the program and writes its page. Gives how the run ended, unless the limit came first.
    pub fn write(
        self,
        tracer: &mut Tracer,
        selection: Selection,
        out: &Path,
    ) -> Result<Option<Stop>> {
        let most = selection.limit.unwrap_or(PAGE_LIMIT);
        let (start, text) = (Instant::now(), self.source.as_ref().map_or("", Source::text));
        let mut recording =
            Recording::new(tracer, self.program, self.file, text, self.atlas.clone());
        self.open.into_iter().for_each(|number| recording.open(number, OPEN_LIMIT));
        let record = |tracer: &mut Tracer| Ok((recording.record(tracer)?, ()));
        let stop = Selection { limit: Some(most), ..selection }.each(tracer, record, Ok)?;

        if let Some(host) = system_host(tracer.engine()) {
            host.stop_watching();
            self.explain(&mut recording, host, start.elapsed());
        }
        let limit = match stop {
            Some(stop) => Limit::behind(stop).map(|limit| limit.to_string()),
            None => Some(format!("the limit of {most} steps was reached")),
        };
        if let (None, Some(limit)) = (stop, &limit) {
            complain(format_args!("lpy: {limit}; --limit raises it"));
        }
        let notice = limit.map(|limit| format!("This run was cut short: {limit}."));
        let text = recording.into_page(notice.as_deref());
        fs::write(out, text).with_context(|| format!("cannot write {}", out.display()))?;
        Ok(stop)
    }

    /// Adds the explanations, from a second run on the answers that `host` gave to the first.
    fn explain(&self, recording: &mut Recording, host: &mut SystemHost, spent: Duration) {
        let (Some(source), operations @ 1..) = (&self.source, recording.operations()) else {
            return;
        };
        let left =
            host.settings().timeout.map_or(spent + PATIENCE, |all| all.saturating_sub(spent));
        let timeout = Some(left.max(LEAST_PATIENCE));
        let settings = Settings { timeout, ..host.settings().clone() };
        let (program, journal) = ((self.program, Some(source), self.file), host.take_journal());
        // A prelude with no remarks explains nothing, and the page is of use all the same.
        let told = Retelling::of(program, self.prelude.clone(), settings, journal, operations);
        let mut told = told.unwrap_or_default();
        recording.explain(|file, span| {
            let mut remarks = Vec::new();
            let operation = told.next(file, span).filter(|line| !line.children.is_empty());
            operation.into_iter().for_each(|line| flatten(line, 0, &mut remarks));
            remarks
        });
    }
}

/// Adds a line and those beneath it, but for output, which has a pane of its own.
fn flatten(
    Line { kind, text, origin, children, .. }: Line,
    depth: usize,
    remarks: &mut Vec<Remark>,
) {
    if !matches!(kind, Kind::Output | Kind::Errors) {
        let origin = origin.map(|origin| (origin.definition, origin.file, origin.line));
        remarks.push(Remark { depth, text, origin });
        children.into_iter().for_each(|child| flatten(child, depth + 1, remarks));
    }
}
