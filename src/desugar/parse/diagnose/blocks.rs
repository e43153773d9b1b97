//! Statements that hold blocks.

use super::parameters::Owner;
use super::reader::{Read, Reader, Stop, ensure};
use super::shape::{Form, Use};
use crate::desugar::Feature;
use crate::desugar::parse::token::{Kind, Token};

impl Reader<'_> {
    pub fn compound_statement(&mut self) -> Read {
        let mut decorated = false;
        while self.eat("@") {
            self.named_expression()?;
            self.expect_kind(Kind::Newline)?;
            decorated = true;
        }
        let is_async = self.eat("async");
        let keyword = self.peek();
        let read: fn(&mut Self, Token) -> Read = match keyword.text {
            "def" => Self::function,
            "class" if !is_async => Self::class,
            _ if decorated => return Err(Stop::NoMatch),
            "for" => return self.for_statement(keyword),
            "with" => Self::with_statement,
            _ if is_async => return Err(Stop::NoMatch),
            "if" => Self::if_statement,
            "while" => Self::while_statement,
            "try" => Self::try_statement,
            "match" => Self::match_statement,
            _ => return Err(Stop::NoMatch),
        };
        self.at += 1;
        read(self, keyword)
    }

    /// The colon of a clause, which is called missing only at the end of a line.
    fn colon(&mut self) -> Read {
        if self.explaining && self.peek().kind == Kind::Newline {
            return self.mistake_here("expected ':'");
        }
        self.expect(":").map(drop)
    }

    /// The newline and indent after the clause that `keyword` began, which is known as `what`.
    fn indent(&mut self, keyword: Token, what: &str) -> Read {
        self.expect_kind(Kind::Newline)?;
        if self.eat_kind(Kind::Indent) {
            return Ok(());
        }
        ensure(self.explaining)?;
        let line = self.source.line_number(keyword.range.start());
        let message = format!("expected an indented block after {what} on line {line}");
        Err(self.indentation_error(message).into())
    }

    fn block_of(&mut self, keyword: Token, what: &str) -> Read {
        if self.peek().kind != Kind::Newline {
            return self.simple_statements();
        }
        self.indent(keyword, what)?;
        while !self.eat_kind(Kind::Dedent) {
            self.statement()?;
        }
        Ok(())
    }

    fn block(&mut self, keyword: Token) -> Read {
        self.block_of(keyword, &format!("'{}' statement", keyword.text))
    }

    /// An `else` or `finally` clause, if there is one.
    fn bare_clause(&mut self, word: &str) -> Read<bool> {
        let Ok(keyword) = self.expect(word) else { return Ok(false) };
        self.demand(":")?;
        self.block(keyword)?;
        if self.explaining
            && word == "else"
            && self.source.has(Feature::ConditionalMessages)
            && self.sees(&["elif"])
        {
            return self.mistake_here("'elif' block follows an 'else' block");
        }
        Ok(true)
    }

    fn tested_block(&mut self, keyword: Token) -> Read {
        self.named_expression()?;
        self.colon()?;
        self.block(keyword)
    }

    fn if_statement(&mut self, keyword: Token) -> Read {
        self.tested_block(keyword)?;
        while let Ok(keyword) = self.expect("elif") {
            self.tested_block(keyword)?;
        }
        self.bare_clause("else").map(drop)
    }

    fn while_statement(&mut self, keyword: Token) -> Read {
        self.tested_block(keyword)?;
        self.bare_clause("else").map(drop)
    }

    fn for_statement(&mut self, keyword: Token) -> Read {
        self.loop_head()?;
        self.star_expressions()?;
        self.colon()?;
        self.block(keyword)?;
        self.bare_clause("else").map(drop)
    }

    fn function(&mut self, keyword: Token) -> Read {
        self.name()?;
        self.type_parameters()?;
        // A bad list of type parameters is explained before the parenthesis is called missing.
        ensure(
            self.explaining || !self.source.has(Feature::OmissionMessages) || self.sees(&["("]),
        )?;
        self.demand("(")?;
        self.parameters(Owner::Function)?;
        self.expect(")")?;
        self.after("->", Self::expression)?;
        self.demand(":")?;
        self.block_of(keyword, "function definition")
    }

    fn class(&mut self, keyword: Token) -> Read {
        self.name()?;
        self.type_parameters()?;
        self.attempt(Self::argument_list)?;
        self.colon()?;
        self.block_of(keyword, "class definition")
    }

    fn with_statement(&mut self, keyword: Token) -> Read {
        let parenthesized = self.after("(", |reader| {
            reader.listed(Self::with_item)?;
            reader.expect(")")?;
            reader.colon()
        })?;
        if parenthesized.is_none() {
            self.separated(",", Self::with_item)?;
            self.colon()?;
        }
        self.block(keyword)
    }

    fn with_item(&mut self) -> Read {
        self.expression()?;
        self.suspect(|reader| {
            reader.expect("as")?;
            let target = reader.expression()?;
            ensure(reader.sees(&[",", ")", ":"]))?;
            reader.bad_target(target, Use::Assignment)
        })?;
        self.after("as", Self::target).map(drop)
    }

    fn try_statement(&mut self, keyword: Token) -> Read {
        self.demand(":")?;
        self.block(keyword)?;
        if !self.sees(&["except", "finally"]) {
            ensure(self.explaining)?;
            return self.mistake_here("expected 'except' or 'finally' block");
        }
        let mut starred = None;
        while let Ok(keyword) = self.expect("except") {
            self.handler(keyword, &mut starred)?;
        }
        if starred.is_some() {
            self.bare_clause("else")?;
        }
        self.bare_clause("finally").map(drop)
    }

    /// `earlier_starred` is whether the handlers before this one are `except*`.
    fn handler(&mut self, keyword: Token, earlier_starred: &mut Option<bool>) -> Read {
        let starred = self.eat("*");
        let head = keyword.range.cover(self.previous().range);
        let mixed = *earlier_starred.get_or_insert(starred) != starred;
        ensure(!mixed || self.explaining)?;
        self.suspect(Self::bare_exception_types)?;
        if self.attempt(Self::expression)?.is_some() {
            if self.source.has(Feature::BareExceptTuples) && self.eat(",") {
                self.attempt(|reader| reader.listed(Self::expression))?;
                ensure(self.sees(&[":"]))?;
            }
            self.suspect(|reader| {
                reader.bad_handler_target(if starred { "except*" } else { "except" })
            })?;
            self.after("as", Self::name)?;
        } else if starred {
            ensure(self.explaining && (self.sees(&[":"]) || self.peek().kind == Kind::Newline))?;
            return self.mistake_here("expected one or more exception types");
        }
        self.colon()?;
        if mixed {
            return self.mistake(head, "cannot have both 'except' and 'except*' on the same 'try'");
        }
        self.block_of(keyword, if starred { "'except*' statement" } else { "'except' statement" })
    }

    /// `except A as b.c:`
    fn bad_handler_target(&mut self, clause: &str) -> Read {
        self.needs(Feature::TargetMessages)?;
        self.expect("as")?;
        let target = self.expression()?;
        ensure(target.form != Form::Name && self.sees(&[":"]))?;
        self.mistake(
            target.range,
            format!("cannot use {clause} statement with {}", target.form.description()),
        )
    }

    /// `except A, B:`
    fn bare_exception_types(&mut self) -> Read {
        let first = self.expression()?;
        self.expect(",")?;
        self.listed(Self::expression)?;
        if self.source.has(Feature::BareExceptTuples) {
            self.expect("as")?;
            self.name()?;
            self.expect(":")?;
            let message = "multiple exception types must be parenthesized when using 'as'";
            return self.mistake_from(first.range, message);
        }
        self.after("as", Self::name)?;
        self.expect(":")?;
        self.mistake_from(first.range, "multiple exception types must be parenthesized")
    }

    fn match_statement(&mut self, keyword: Token) -> Read {
        ensure(self.comma_separated(Self::star_named_expression)?.form != Form::Starred)?;
        self.colon()?;
        self.indent(keyword, "'match' statement")?;
        while !self.eat_kind(Kind::Dedent) {
            let keyword = self.expect("case")?;
            self.patterns()?;
            self.after("if", Self::named_expression)?;
            self.colon()?;
            self.block(keyword)?;
        }
        Ok(())
    }
}
