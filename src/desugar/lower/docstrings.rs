//! Docstrings without their indentation.

const TAB_STOP: usize = 8;

/// The text with its tabs expanded, less the spaces that open its first line, and the margin that
/// its other lines share.
pub(super) fn stripped(text: &str) -> String {
    let text = without_tabs(text);
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let mut lines = text.split_inclusive('\n');
    let first = lines.next().unwrap_or_default().trim_start_matches(' ');
    let filled = lines.clone().filter(|line| !matches!(line.trim_start_matches(' '), "" | "\n"));
    let margin = filled.map(indentation).min().unwrap_or(0);
    [first].into_iter().chain(lines.map(|line| &line[indentation(line).min(margin)..])).collect()
}

fn without_tabs(text: &str) -> String {
    let (mut expanded, mut column) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        let (shown, width) = match character {
            '\t' => (' ', TAB_STOP - column % TAB_STOP),
            _ => (character, 1),
        };
        expanded.extend(std::iter::repeat_n(shown, width));
        column = if matches!(character, '\n' | '\r') { 0 } else { column + width };
    }
    expanded
}
