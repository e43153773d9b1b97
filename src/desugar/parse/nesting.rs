//! How deep a tree the tokens would make. It is measured before the tree is built, because even
//! dropping a tree takes stack in proportion to its depth.

use super::token::{Kind, Token};
use crate::desugar::{ErrorClass, Source, SyntaxError};

/// The deepest tree that is accepted. CPython stops short of 3,000.
pub const MAX_DEPTH: u32 = 4000;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Bracket,
    LambdaParameters,
    Separator,
    Conditional,
    Logic,
    Not,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Sign,
    Power,
}

/// A run of operators that bind alike, whose last operand is still being read.
struct Run {
    binding: Binding,
    /// The levels of tree that the operators make.
    levels: u32,
    /// The depth of the deepest finished operand.
    deepest: u32,
}

#[derive(Default)]
struct Gauge {
    runs: Vec<Run>,
    /// The sum of the runs' levels.
    above: u32,
    /// The depth of the operand being read.
    operand: u32,
}

impl Gauge {
    fn open(&mut self, binding: Binding, levels: u32) {
        self.runs.push(Run { binding, levels, deepest: std::mem::take(&mut self.operand) });
        self.above += levels;
    }

    fn close(&mut self) {
        if let Some(run) = self.runs.pop() {
            self.above -= run.levels;
            self.operand = run.levels + run.deepest.max(self.operand);
        }
    }

    fn close_tighter_than(&mut self, binding: Binding) {
        while self.runs.last().is_some_and(|run| run.binding > binding) {
            self.close();
        }
    }

    fn infix(&mut self, binding: Binding, levels: u32) {
        self.close_tighter_than(binding);
        match self.runs.last_mut() {
            Some(run) if run.binding == binding => {
                run.levels += levels;
                run.deepest = run.deepest.max(std::mem::take(&mut self.operand));
                self.above += levels;
            }
            _ => self.open(binding, levels),
        }
    }

    fn colon(&mut self) {
        self.close_tighter_than(Binding::LambdaParameters);
        match self.runs.last_mut() {
            Some(run) if run.binding == Binding::LambdaParameters => {
                run.binding = Binding::Conditional;
                run.deepest = run.deepest.max(std::mem::take(&mut self.operand));
            }
            _ => self.open(Binding::Separator, 0),
        }
    }

    fn punctuation(&mut self, text: &str, after_operand: bool) {
        match text.as_bytes() {
            // Only a field of an f-string can follow an operand, and it stands beside the last.
            b"{" if after_operand => {
                self.infix(Binding::Separator, 0);
                self.open(Binding::Bracket, 1);
            }
            b"(" | b"[" | b"{" => self.open(Binding::Bracket, 1),
            b")" | b"]" | b"}" => {
                self.close_tighter_than(Binding::Bracket);
                self.close();
            }
            b"." => self.operand += 1,
            b":" => self.colon(),
            b"lambda" => self.open(Binding::LambdaParameters, 1),
            b"not" if !after_operand => self.open(Binding::Not, 1),
            b"+" | b"-" | b"~" if !after_operand => self.open(Binding::Sign, 1),
            b"if" => self.infix(Binding::Conditional, 0),
            b"else" => self.infix(Binding::Conditional, 1),
            b"and" | b"or" => self.infix(Binding::Logic, 0),
            b"==" | b"!=" | b"<" | b"<=" | b">" | b">=" | b"in" | b"is" | b"not" => {
                self.infix(Binding::Comparison, 0);
            }
            b"|" => self.infix(Binding::BitOr, 1),
            b"^" => self.infix(Binding::BitXor, 1),
            b"&" => self.infix(Binding::BitAnd, 1),
            b"<<" | b">>" => self.infix(Binding::Shift, 1),
            b"+" | b"-" => self.infix(Binding::Sum, 1),
            b"*" | b"/" | b"//" | b"%" | b"@" => self.infix(Binding::Product, 1),
            b"**" => self.infix(Binding::Power, 1),
            b"," | b";" | b"=" | b"for" => self.infix(Binding::Separator, 0),
            _ => {}
        }
    }
}

/// Refuses tokens whose tree, placed `base` levels down, would go past [`MAX_DEPTH`].
pub(super) fn bound(source: &Source, tokens: &[Token], base: u32) -> Result<(), SyntaxError> {
    // Every level takes a token.
    if tokens.len() + (base as usize) < MAX_DEPTH as usize {
        return Ok(());
    }
    let mut gauge = Gauge::default();
    // The depth of the current block, of the current statement (each `elif` adds a level), and the
    // same for the blocks around.
    let (mut block, mut statement, mut outer) = (base, base, Vec::new());
    let (mut starts_line, mut after_operand) = (true, false);
    for token in tokens {
        match token.kind {
            Kind::Indent => {
                outer.push((block, statement));
                block = statement + 1;
            }
            Kind::Dedent => (block, statement) = outer.pop().unwrap_or((base, base)),
            _ if starts_line && token.text == "elif" => statement += 1,
            _ if starts_line && token.text != "else" => statement = block,
            _ => {}
        }
        match token.kind {
            Kind::Keyword | Kind::Operator => gauge.punctuation(token.text, after_operand),
            Kind::StringStart => {
                // A string that follows another stands beside it.
                let earlier = std::mem::take(&mut gauge.operand);
                gauge.open(Binding::Bracket, 1);
                gauge.operand = earlier.saturating_sub(1);
            }
            Kind::StringEnd => gauge.punctuation(")", true),
            Kind::Newline => {
                gauge.runs.clear();
                (gauge.above, gauge.operand) = (0, 0);
            }
            _ => {}
        }
        if statement + gauge.above + gauge.operand > MAX_DEPTH {
            return Err(too_deep(source, token));
        }
        starts_line = matches!(token.kind, Kind::Newline | Kind::Indent | Kind::Dedent);
        after_operand =
            token.ends_operand() || matches!(token.kind, Kind::StringStart | Kind::StringText);
    }
    Ok(())
}

pub(super) fn too_deep(source: &Source, token: &Token) -> SyntaxError {
    let line = source.line_number(token.range.start());
    let message = format!(
        "maximum recursion depth exceeded during compilation: \
         line {line} of {} is nested more than {MAX_DEPTH} levels deep",
        source.file()
    );
    SyntaxError::about_file(source.file(), message).with_class(ErrorClass::Recursion)
}
