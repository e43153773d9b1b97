//! The common mistakes in an expression, each with a guess at what was meant.

use super::reader::{Read, Reader, ensure};
use crate::desugar::Feature;
use crate::desugar::parse::token::Kind;

impl Reader<'_> {
    /// When explaining, looks for a mistake in the expression that begins here.
    pub fn suspect_expression(&mut self) -> Read {
        self.suspect(Self::unescaped_quotes)?;
        self.suspect(Self::missing_comma)?;
        self.suspect(Self::missing_else)?;
        self.suspect(Self::statement_before_if)?;
        self.suspect(Self::lambda_in_field)?;
        self.suspect(Self::python_2_statement)
    }

    /// `"a "word" here"`
    fn unescaped_quotes(&mut self) -> Read {
        self.needs(Feature::TypoMessages)?;
        self.expect_kind(Kind::String)?;
        let start = self.at;
        ensure(self.peek().kind != Kind::String)?;
        while self.peek().kind != Kind::String {
            self.plainly(Self::conditional_or_lambda)?;
        }
        let message = "invalid syntax. Is this intended to be part of the string?";
        self.mistake(self.since(start), message)
    }

    /// Whether CPython takes a name for a soft keyword, as it once did any beginning of one.
    fn is_soft_keyword(&self, name: &str) -> bool {
        let later = self.source.has(Feature::TypeParameters).then_some("type");
        let mut all = ["_", "case", "match"].into_iter().chain(later);
        let is_exact = self.source.has(Feature::TypoMessages);
        all.any(|soft| if is_exact { soft == name } else { soft.starts_with(name) })
    }

    /// `[a b]`
    fn missing_comma(&mut self) -> Read {
        let first = self.peek();
        if first.kind == Kind::Name {
            ensure(!self.is_soft_keyword(first.text))?;
            ensure(self.peek_ahead(1).kind != Kind::String)?;
        }
        let left = self.disjunction()?;
        let range = left.range.cover(self.plainly(Self::conditional_or_lambda)?.range);
        ensure(!matches!(&self.source.text()[left.range], "print" | "exec"))?;
        ensure(self.previous().brackets > 0)?;
        self.mistake(range, "invalid syntax. Perhaps you forgot a comma?")
    }

    /// `a if b`, and `a if b else pass`
    fn missing_else(&mut self) -> Read {
        let value = self.disjunction()?;
        self.expect("if")?;
        let test = self.disjunction()?;
        if self.source.has(Feature::ConditionalMessages) && self.eat("else") {
            ensure(self.attempt(Self::expression)?.is_none())?;
            let (next, message) =
                (self.peek(), "expected expression after 'else', but statement is given");
            return Err(self.error_at(&next, message).into());
        }
        ensure(!self.sees(&["else", ":"]))?;
        self.mistake(value.range.cover(test.range), "expected 'else' after 'if' expression")
    }

    /// `print "hello"`
    fn python_2_statement(&mut self) -> Read {
        let name = self.name()?;
        ensure(!self.sees(&["("]))?;
        let operands = self.star_expressions()?;
        let word = name.text;
        ensure(matches!(word, "print" | "exec"))?;
        let message = format!("Missing parentheses in call to '{word}'. Did you mean {word}(...)?");
        self.mistake(name.range.cover(operands.range), message)
    }

    /// `pass if a else b`
    fn statement_before_if(&mut self) -> Read {
        self.needs(Feature::ConditionalMessages)?;
        let keyword = self.peek();
        ensure(self.eat_any(&["pass", "break", "continue"]))?;
        self.expect("if")?;
        self.disjunction()?;
        self.expect("else")?;
        self.simple_statement()?;
        self.mistake(keyword.range, "expected expression before 'if', but statement is given")
    }

    /// The `not b` of `a + not b`.
    pub fn not_after_operator(&mut self) -> Read {
        self.needs(Feature::NotMessage)?;
        let start = self.at;
        ensure(["+", "-", "*", "/", "//", "%", "@", "~"].contains(&self.previous().text))?;
        ensure(self.sees(&["not"]))?;
        self.inversion()?;
        self.mistake(self.since(start), "'not' after an operator must be parenthesized")
    }

    /// `*a=1` or `**a=1`, which is known as `what` unpacking.
    pub fn assigned_unpacking(&mut self, stars: &str, what: &str) -> Read {
        self.needs(Feature::ArgumentMessages)?;
        let start = self.expect(stars)?.range;
        self.expression()?;
        self.expect("=")?;
        let range = start.cover(self.expression()?.range);
        self.mistake(range, format!("cannot assign to {what} argument unpacking"))
    }

    /// The `for x` of a comprehension, with no `in` after it.
    pub fn missing_in(&mut self) -> Read {
        self.needs(Feature::OmissionMessages)?;
        self.eat("async");
        self.expect("for")?;
        self.listed(Self::arithmetic)?;
        ensure(!self.sees(&["in"]))?;
        self.mistake_here("'in' expected after for-loop variables")
    }
}
