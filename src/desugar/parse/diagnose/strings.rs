//! Runs of strings, and the fields of f-strings and template strings.

use rustpython_parser::ast::{self, Constant};

use super::parameters::Owner;
use super::reader::{Read, Reader, Stop, ensure};
use super::shape::{Form, Shape};
use crate::desugar::SyntaxError;
use crate::desugar::parse::mode::Mode;
use crate::desugar::parse::strings::{Field, string_run};
use crate::desugar::parse::token::{Kind, has_prefix, string_letter};
use crate::desugar::parse::{lexer, nesting};

impl Reader<'_> {
    pub fn strings(&mut self) -> Read<Shape> {
        let start = self.at;
        while self.eat_kind(Kind::String) || self.attempt(Self::string_with_fields)?.is_some() {}
        ensure(self.at > start)?;
        ensure(self.peek().kind != Kind::StringStart)?;
        let tree =
            string_run(self.source, &self.tokens[start..], &|field| self.check_field(field))?;
        let name = match tree.is_joined_str_expr() {
            true if has_prefix(self.tokens[start].text, b't') => "t-string expression",
            true => "f-string expression",
            false => "literal",
        };
        Ok(self.shape(Form::Other(name), start))
    }

    /// Reads a field that is not among the tokens, and gives a stand-in for its tree.
    fn check_field(&self, field: Field) -> Result<ast::Expr, SyntaxError> {
        if let Field::Text(range) = field {
            let tokens = lexer::tokenize_field(self.source, range);
            nesting::bound(self.source, &tokens.list, 0)?;
            if let Some(mut error) = super::diagnose(self.source, &tokens, Mode::Eval) {
                if error.class.has_location() && tokens.fault.is_none() {
                    error.message.insert_str(0, "f-string: ");
                }
                return Err(error);
            }
        }
        let range = Default::default();
        Ok(ast::ExprConstant { range, value: Constant::None, kind: None }.into())
    }

    fn string_with_fields(&mut self) -> Read {
        let letter = string_letter(self.expect_kind(Kind::StringStart)?.text);
        let outer = std::mem::replace(&mut self.string_letter, letter);
        let pieces = self.pieces();
        self.string_letter = outer;
        pieces?;
        self.expect_kind(Kind::StringEnd).map(drop)
    }

    fn pieces(&mut self) -> Read {
        while self.eat_kind(Kind::StringText) || self.attempt(Self::field)?.is_some() {}
        Ok(())
    }

    /// `{expression=!conversion:spec}`
    fn field(&mut self) -> Read {
        const ENDS: [&str; 4] = ["=", "!", ":", "}"];
        self.expect("{")?;
        if self.sees(&ENDS) {
            let next = self.peek().text;
            return self.bad_field(&format!("valid expression required before '{next}'"));
        }
        if self.attempt(Self::assigned_value)?.is_none() {
            return self.bad_field("expecting a valid expression after '{'");
        }
        if !self.sees(&ENDS) {
            return self.bad_field("expecting '=', or '!', or ':', or '}'");
        }
        if self.eat("=") && !self.sees(&ENDS[1..]) {
            return self.bad_field("expecting '!', or ':', or '}'");
        }
        if self.eat("!") {
            if self.sees(&ENDS[2..]) {
                return self.bad_field("missing conversion character");
            }
            if !self.eat_kind(Kind::Name) {
                return self.bad_field("invalid conversion character");
            }
            if !self.sees(&ENDS[2..]) {
                return self.bad_field("expecting ':' or '}'");
            }
        }
        if self.eat(":") {
            self.pieces()?;
        }
        if self.eat("}") { Ok(()) } else { self.bad_field("expecting '}', or format specs") }
    }

    /// Fails, and when explaining blames the next token.
    fn bad_field(&mut self, message: &str) -> Read {
        let next = self.peek();
        ensure(self.explaining)?;
        Err(Stop::from(self.error_at(&next, format!("{}-string: {message}", self.string_letter))))
    }

    /// `f"{lambda x: x}"`
    pub fn lambda_in_field(&mut self) -> Read {
        let keyword = self.expect("lambda")?;
        self.parameters(Owner::Lambda)?;
        let range = keyword.range.cover(self.expect(":")?.range);
        ensure(self.peek().kind == Kind::StringText)?;
        let letter = self.string_letter;
        let message =
            format!("{letter}-string: lambda expressions are not allowed without parentheses");
        self.mistake(range, message)
    }
}
