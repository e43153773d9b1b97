//! An explanation as indented text, with the lines of the program in the margin.

use std::fmt::Write;
use std::path::Path;
use std::rc::Rc;

use super::words::shortened;
use super::{Kind, Line, Origin, Place};

/// How much of what the program wrote at one time is shown.
const WRITTEN: usize = 100;
/// The column of the prelude's definitions, unless the words reach further.
const ORIGINS: usize = 72;

/// Writes lines, one tree after another.
pub struct Printer {
    /// The file whose lines are known by their numbers alone.
    main: Rc<str>,
    /// How wide the numbers are.
    margin: usize,
    shows_origins: bool,
    is_coloured: bool,
    /// The operation that the last tree was of.
    last: Option<(Place, String)>,
    /// The thread that took the last step.
    thread: Option<Rc<str>>,
}

impl Printer {
    /// A printer for a program in the file `main`, which has this many lines.
    pub fn new(main: &str, length: usize, shows_origins: bool, is_coloured: bool) -> Printer {
        let (main, margin) = (main.into(), length.to_string().len());
        Printer { main, margin, shows_origins, is_coloured, last: None, thread: None }
    }

    /// The text of a tree, ending in a line break.
    pub fn text(&mut self, line: &Line) -> String {
        let (mut text, mut last) = (String::new(), self.last.take());
        if line.thread != self.thread
            && let Some(thread) = &line.thread
        {
            text = self.paint(35, &format!("-- {thread} --")) + "\n";
            (self.thread, last) = (line.thread.clone(), None);
        }
        self.write(line, 0, &mut last, &mut text);
        self.last = last;
        text
    }

    /// Operations in a row that have one source, such as the turns of a `for`, share a heading.
    fn write(
        &self,
        line: &Line,
        depth: usize,
        last: &mut Option<(Place, String)>,
        out: &mut String,
    ) {
        let heading = line.place.clone().filter(|_| line.kind == Kind::Operation);
        let heading = heading.map(|place| (place, line.text.clone()));
        if heading.is_none() || heading != *last || line.children.is_empty() {
            self.write_own(line, depth, out);
        }
        *last = heading;
        let mut last_child = None;
        line.children.iter().for_each(|child| self.write(child, depth + 1, &mut last_child, out));
    }

    fn write_own(&self, line: &Line, depth: usize, out: &mut String) {
        let number = line.place.as_ref().map(|place| place.span.line.to_string());
        let number = format!("{:>1$}", number.unwrap_or_default(), self.margin);
        let (colour, words) = match line.kind {
            Kind::Operation => (1, line.text.clone()),
            Kind::Remark => (0, line.text.clone()),
            Kind::Output => (32, format!("printed {}", on_one_line(&line.text))),
            Kind::Errors => (31, format!("reported {}", on_one_line(&line.text))),
            Kind::Fold => (2, line.text.clone()),
        };
        let file = line.place.as_ref().filter(|place| place.file != self.main);
        let file = file.and_then(|place| Path::new(&*place.file).file_name());
        let file = file.map(|name| format!("  ({})", name.display())).unwrap_or_default();
        let indent = "  ".repeat(depth + 1);
        let _ = write!(out, "{}{indent}{}", self.paint(2, &number), self.paint(colour, &words));
        *out += &self.paint(2, &file);
        if let Some(Origin { definition, file: source, line }) =
            line.origin.as_ref().filter(|_| self.shows_origins)
        {
            let width = [&number, &indent, &words, &file].map(|part| part.chars().count());
            let gap = " ".repeat(ORIGINS.saturating_sub(width.iter().sum()));
            let origin = self.paint(36, &format!("; {definition} {source}:{line}"));
            let _ = write!(out, "{gap}  {origin}");
        }
        out.push('\n');
    }

    fn paint(&self, code: u8, text: &str) -> String {
        match self.is_coloured && code != 0 && !text.trim().is_empty() {
            true => format!("\x1b[{code}m{text}\x1b[0m"),
            false => text.into(),
        }
    }
}

/// The start of some output, with no control characters.
fn on_one_line(written: &str) -> String {
    let written = written.strip_suffix('\n').unwrap_or(written);
    if written.is_empty() {
        return "an empty line".into();
    }
    let shown = |character: char| match character {
        '\n' => " ⏎ ".into(),
        _ if character.is_control() => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    shortened(written.chars().map(shown).collect(), WRITTEN)
}
