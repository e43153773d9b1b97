//! Colour, which is for terminals, unless `NO_COLOR` or `CLICOLOR_FORCE` says otherwise.

use std::io;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

const ALARM: Style = AnsiColor::Red.on_default().bold();

/// Whether to colour standard output.
pub fn suits_output() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

fn suits_errors() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

fn paint(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

/// A message for standard error, with its `lpy:` picked out.
pub fn complaint(message: &str) -> String {
    match message.strip_prefix("lpy:") {
        Some(rest) if suits_errors() => paint(ALARM, "lpy:") + rest,
        _ => message.into(),
    }
}

/// The report of a refused program, with its last line, the reason, picked out.
pub fn refusal(report: &str) -> String {
    let (place, reason) = report.split_at(report.rfind('\n').map_or(0, |end| end + 1));
    if suits_errors() { format!("{place}{}", paint(ALARM, reason)) } else { report.into() }
}

/// The report of a failed comparison, for standard output.
pub fn failure(report: &str) -> String {
    if !suits_output() {
        return format!("FAILED {report}");
    }
    let line = |(number, line): (usize, &str)| match line.chars().next() {
        _ if number == 0 => format!("{} {line}", paint(ALARM, "FAILED")),
        Some('-') => paint(AnsiColor::Red.on_default(), line),
        Some('+') => paint(AnsiColor::Green.on_default(), line),
        Some('@') => paint(AnsiColor::Cyan.on_default(), line),
        _ => line.into(),
    };
    report.split('\n').enumerate().map(line).collect::<Vec<_>>().join("\n")
}
