//! F-strings and template strings.

use rustpython_parser::ast::{self, Constant, ConversionFlag, Expr};

use super::constants::constant;
use super::{Lets, Lowerer};
use crate::desugar::Feature;
use crate::desugar::parse::Joined;
use crate::syntax::Term;
use crate::syntax::build::{call, none, prim, string, tuple};

impl<'a> Lowerer<'a> {
    pub(super) fn joined_string(&mut self, joined: &'a ast::ExprJoinedStr) -> Term {
        match Joined::of(joined) {
            Joined::Formatted(parts) => self.formatted_string(parts),
            Joined::Template(parts) => self.template_string(parts),
            Joined::Interpolation(text, field) => self.interpolation(text, field),
        }
    }

    /// `f"a{b}"` ⇒ `(#str-concat "a" (%format-field b))`
    fn formatted_string(&mut self, parts: &'a [Expr]) -> Term {
        match parts {
            [] => string(""),
            [only] => self.expression(only),
            _ => prim("str-concat", parts.iter().map(|part| self.expression(part))),
        }
    }

    /// `{x!r:spec}` ⇒ `(%format (%repr x) spec)`, where at first `spec` came before the conversion.
    pub(super) fn formatted_value(&mut self, field: &'a ast::ExprFormattedValue) -> Term {
        let convert = |value| match field.conversion {
            ConversionFlag::None => value,
            ConversionFlag::Str => call("%str-of", [value]),
            ConversionFlag::Repr => call("%repr", [value]),
            ConversionFlag::Ascii => call("%ascii", [value]),
        };
        let mut value = self.expression(&field.value);
        let Some(spec) = &field.format_spec else { return call("%format-field", [convert(value)]) };
        let mut spec = self.expression(spec);
        let mut lets = Lets::default();
        if field.conversion != ConversionFlag::None
            && !spec.is_value()
            && !self.source.has(Feature::EarlyConversion)
        {
            value = self.hold(&mut lets, "%value", value);
            spec = self.hold(&mut lets, "%spec", spec);
        }
        lets.around(call("%format", [convert(value), spec]))
    }

    /// `t"a{b}"` ⇒ `(%template-of #("a" (%make-interpolation b "b" None "")))`
    fn template_string(&mut self, parts: &'a [Expr]) -> Term {
        let parts: Vec<Term> = parts.iter().map(|part| self.expression(part)).collect();
        call("%template-of", [tuple(parts)])
    }

    /// `{x!r:spec}` ⇒ `(%make-interpolation x "x" "r" spec)`
    fn interpolation(&mut self, text: &Constant, field: &'a ast::ExprFormattedValue) -> Term {
        let value = self.expression(&field.value);
        let conversion = field.conversion.to_char().map_or_else(none, |it| string(&it.to_string()));
        let spec = field.format_spec.as_ref().map_or_else(|| string(""), |it| self.expression(it));
        call("%make-interpolation", [value, constant(text), conversion, spec])
    }
}
