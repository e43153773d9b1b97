//! A step as a line for people.

use std::fmt::Write;

use super::step::{Inner, Site};
use super::{Phrase, Step};
use crate::link::Atlas;
use crate::syntax::{Literal, literal_text};

/// How many characters a line has for the redex, for the result, and for all the changes.
const ROOM: usize = 240;

/// Colours text with ANSI codes, or leaves it plain.
#[derive(Clone, Copy)]
struct Brush(bool);

impl Brush {
    fn paint(self, code: u8, text: &str) -> String {
        if self.0 { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    }
}

impl Step {
    /// One line, with ANSI colours if `is_coloured`.
    pub fn to_text(&self, is_coloured: bool) -> String {
        let brush = Brush(is_coloured);
        let line =
            if self.span.line == 0 { String::new() } else { format!("line {}", self.span.line) };
        let thread =
            self.thread.as_ref().map(|it| brush.paint(35, &format!("[{}] ", it.short_name())));
        let mut text = format!(
            "{:>5}  {} {} {}{} {} {}",
            self.number,
            brush.paint(36, &format!("{:<16}", self.rule)),
            brush.paint(2, &format!("{line:<8}")),
            thread.unwrap_or_default(),
            shortened(self.redex.marked()),
            brush.paint(1, if self.folded == 0 { "→" } else { "→*" }),
            shortened(self.result.marked()),
        );
        let mut add = |code, remark: &str| {
            let _ = write!(text, "  {}", brush.paint(code, &format!("; {remark}")));
        };
        if self.is_builtin {
            add(2, "a builtin");
        }
        self.change_texts().iter().for_each(|change| add(33, change));
        for (stream, written) in [("prints", &self.output), ("reports", &self.errors)] {
            if !written.is_empty() {
                let written = literal_text(&Literal::Str(written.as_str().into()));
                add(32, &format!("{stream} {written}"));
            }
        }
        text
    }

    /// The changes that the program made, as many as there is room for.
    fn change_texts(&self) -> Vec<String> {
        let own = self.changes.iter().filter(|change| !change.is_incidental);
        let mut changes = own.filter_map(|change| Some((change.part()?, change)));
        let (mut texts, mut used) = (Vec::new(), 0);
        while used < ROOM
            && let Some((part, change)) = changes.next()
        {
            let value = change.value.as_ref().map_or("undefined", Phrase::marked);
            let text = shortened(&format!("{part} {} = {value}", change.name));
            used += text.chars().count();
            texts.push(text);
        }
        let more = changes.count();
        texts.extend((more > 0).then(|| format!("… {more} more")));
        texts
    }

    /// A line for each hidden step that it was opened to, indented by its calls.
    pub fn inner_lines(&self, atlas: &Atlas, is_coloured: bool) -> Vec<String> {
        let brush = Brush(is_coloured);
        let outermost = self.inner.iter().map(|step| step.frames).min().unwrap_or_default();
        let line = |Inner { rule, site, frames, redex, result }: &Inner| {
            format!(
                "       {} {} {}{} {} {}",
                brush.paint(36, &format!("{rule:<16}")),
                brush.paint(2, &format!("{:<28}", place_text(site, atlas))),
                "  ".repeat((frames - outermost).min(20)),
                shortened(redex),
                brush.paint(1, "→"),
                shortened(result),
            )
        };
        let more = self.hidden - self.inner.len() as u64;
        let more = (more > 0).then(|| format!("       … {more} more"));
        self.inner.iter().map(line).chain(more).collect()
    }
}

/// `core/operators.lpi:12`, or the same for the library's Python.
fn place_text(site: &Site, atlas: &Atlas) -> String {
    match (atlas.locate(site.span), site.file()) {
        (Some((sheet, span)), _) => format!("{}:{}", sheet.name, span.line),
        (None, Some(file)) if site.span.line != 0 => {
            format!("{}:{}", file.rsplit('/').next().unwrap_or_default(), site.span.line)
        }
        _ => String::new(),
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(ROOM) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
