//! How the program is written: which Python stands at a span, and the text of that.

use rustc_hash::FxHashMap;

use super::words::shortened;
use crate::desugar::{self, Mode, Source};
use crate::syntax::{Span, Tree, descend};

/// How many characters of source stand for an operation.
const WIDTH: usize = 64;

/// The classes in Python's `ast` module of what begins with a keyword, or is a whole statement.
const STATEMENTS: &str = "AnnAssign Assert Assign AsyncFor AsyncFunctionDef AsyncWith AugAssign \
    Break ClassDef Continue Delete ExceptHandler Expr For FunctionDef Global If Import ImportFrom \
    Match Nonlocal Pass Raise Return Try TryStar TypeAlias While With";

/// The statements and expressions of one file.
pub(super) struct Layout<'s> {
    source: &'s Source,
    nodes: FxHashMap<Span, Node>,
}

/// The innermost piece of Python that has a certain span.
#[derive(Clone, Copy)]
struct Node {
    /// Whether it is a name, an attribute or a subscript.
    is_path: bool,
    /// The statement or the comprehension that it is, or is in.
    statement: Span,
    /// The whole pattern that it is in.
    pattern: Option<Span>,
    /// All of it that comes before its body.
    header: Span,
}

impl<'s> Layout<'s> {
    pub fn of(source: &'s Source) -> Layout<'s> {
        let mut layout = Layout { source, nodes: FxHashMap::default() };
        if let Ok(module) = desugar::parse(source, Mode::Exec) {
            layout.add(&desugar::tree::export(&module, source), Span::default(), None);
        }
        layout
    }

    fn add(&mut self, tree: &Tree, mut statement: Span, mut pattern: Option<Span>) {
        if let Tree::Node { class, span: Some(span), .. } = tree {
            let mut header = *span;
            if is_statement(class) {
                (statement, header) = (*span, self.header(tree, *span));
            } else if class.ends_with("Comp") || class == "GeneratorExp" {
                statement = *span;
            } else if class.starts_with("Match") {
                pattern.get_or_insert(*span);
            }
            let is_path = matches!(&**class, "Name" | "Attribute" | "Subscript");
            self.nodes.insert(*span, Node { is_path, statement, pattern, header });
        }
        descend(|| parts(tree).iter().for_each(|part| self.add(part, statement, pattern)));
    }

    /// A compound statement, up to the colon after the last expression before its body.
    fn header(&self, statement: &Tree, whole: Span) -> Span {
        let (mut end, mut has_body) = ((whole.line, whole.column), false);
        parts(statement).iter().for_each(|part| reach(part, &mut end, &mut has_body));
        let colon = |line: u32| {
            let start = if line == end.0 { end.1 } else { 0 };
            Some((line, start + self.source.line(line).get(start as usize..)?.find(':')? as u32))
        };
        match (end.0..=whole.end_line).find_map(colon).filter(|_| has_body) {
            Some((end_line, end_column)) => Span { end_line, end_column, ..whole },
            None => whole,
        }
    }

    /// The span without the body of the statement that it may be.
    pub fn without_body(&self, span: Span) -> Span {
        self.nodes.get(&span).map_or(span, |node| node.header)
    }

    /// The statement or the comprehension that the span is part of, without its body.
    pub fn statement(&self, span: Span) -> Span {
        self.without_body(self.nodes.get(&span).map_or(span, |node| node.statement))
    }

    /// The pattern of a `case` that the span is part of.
    pub fn pattern(&self, span: Span) -> Option<Span> {
        self.nodes.get(&span)?.pattern
    }

    /// What the source calls the value at the span, if that is as short as `rows[0]` or `self.x`.
    pub fn name(&self, span: Span) -> Option<String> {
        let text = self.nodes.get(&span).filter(|node| node.is_path).map(|_| self.text(span));
        text.filter(|text| text.chars().count() <= WIDTH / 2 && !text.contains(['(', ':']))
    }

    /// The source of a span, on one line.
    pub fn text(&self, span: Span) -> String {
        let part = |number: u32| {
            let line = self.source.line(number);
            let end = if number == span.end_line { span.end_column as usize } else { line.len() };
            let start = if number == span.line { span.column as usize } else { 0 };
            line.get(start..end.min(line.len())).unwrap_or_default().trim()
        };
        let lines: Vec<&str> = (span.line..=span.end_line).take(WIDTH).map(part).collect();
        shortened(lines.join(" ").replace(char::is_control, " "), WIDTH)
    }
}

fn is_statement(class: &str) -> bool {
    STATEMENTS.split(' ').any(|name| name == class)
}

fn parts(tree: &Tree) -> &[Tree] {
    match tree {
        Tree::Node { fields: parts, .. } | Tree::List(parts) => parts,
        _ => &[],
    }
}

/// Moves `end` past a part of a statement, unless that is of its body.
fn reach(part: &Tree, end: &mut (u32, u32), has_body: &mut bool) {
    match part {
        Tree::Node { class, .. } if is_statement(class) || class == "match_case" => {
            *has_body = true
        }
        Tree::Node { span: Some(span), .. } => *end = (span.end_line, span.end_column).max(*end),
        _ => parts(part).iter().for_each(|part| reach(part, end, has_body)),
    }
}
