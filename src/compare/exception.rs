//! Picks the exception that ended a program out of its standard error.

use super::outcome::lines;

const HEADINGS: [&[u8]; 2] =
    [b"Traceback (most recent call last):", b"Exception Group Traceback (most recent call last):"];

/// How the lines start that lead from a cause or a context to the next exception.
const LINKS: [&[u8]; 2] = [b"The above exception was the direct", b"During handling of the above"];

/// The class and the whole message of the uncaught exception, and those of a group's members. The
/// frames are left out, since lpy has none in builtin modules. If no exception is reported, this is
/// the last line.
pub fn uncaught(errors: &[u8]) -> Vec<u8> {
    let lines: Vec<&[u8]> = lines(errors.trim_ascii_end()).collect();
    let headings: Vec<usize> = (0..lines.len()).filter(|at| opens_report(lines[*at])).collect();
    let start = match headings.iter().rposition(|at| is_from_the_top(&lines[at + 1..])) {
        // A message may quote a traceback, so only a cause or a context is known to be apart.
        Some(last) => {
            let mut earlier = headings[..=last].iter().rev();
            earlier.find(|at| follows_link(&lines[..**at])).or(headings.first()).copied()
        }
        // With `sys.tracebacklimit = 0` there is no heading.
        None if headings.is_empty() => lines.iter().rposition(|line| names_a_class(line)),
        None => None,
    };
    match start {
        Some(start) => without_frames(&lines[start..]).join(&b'\n'),
        None => lines.last().map(|line| line.trim_ascii().to_vec()).unwrap_or_default(),
    }
}

/// Whether a line is the heading of an exception that is in no group.
fn opens_report(line: &[u8]) -> bool {
    line == HEADINGS[0] || line.strip_prefix(b"  + ") == Some(HEADINGS[1])
}

/// A line less the side of the box that is drawn around a group.
fn inside_margin(line: &[u8]) -> &[u8] {
    match line.trim_ascii_start() {
        [b'|' | b'+', b' ', rest @ ..] if line.starts_with(b"  ") => rest,
        _ => line,
    }
}

/// Whether frames start at the top level of a module, unlike those that a test runner shows.
fn is_from_the_top(frames: &[&[u8]]) -> bool {
    let first = String::from_utf8_lossy(inside_margin(frames.first().unwrap_or(&&[][..])));
    !first.starts_with("  File \"") || !first.contains(", in ") || first.ends_with(", in <module>")
}

fn follows_link(before: &[&[u8]]) -> bool {
    matches!(before, [.., line, []] if LINKS.iter().any(|link| line.starts_with(link)))
}

fn names_a_class(line: &[u8]) -> bool {
    let name = line.split(|byte| *byte == b':').next().unwrap_or_default();
    name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"._".contains(byte))
        && (name.ends_with(b"Error") || name.ends_with(b"Exception"))
}

fn without_frames<'a>(report: &[&'a [u8]]) -> Vec<&'a [u8]> {
    let mut is_in_frames = false;
    let is_kept = |line: &&[u8]| {
        let text = inside_margin(line);
        is_in_frames = HEADINGS.contains(&text) || is_in_frames && text.starts_with(b"  ");
        !is_in_frames
    };
    report.iter().copied().filter(is_kept).collect()
}

/// The file and the line of each frame that is shown, the last first.
pub fn frames(errors: &[u8]) -> Vec<(String, usize)> {
    let frame = |line: &[u8]| {
        let line = str::from_utf8(inside_margin(line)).ok()?.strip_prefix("  File \"")?;
        let (file, rest) = line.rsplit_once("\", line ")?;
        Some((file.to_owned(), rest.split(',').next()?.parse().ok()?))
    };
    lines(errors).rev().filter_map(frame).collect()
}
