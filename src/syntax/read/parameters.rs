//! The Python-style parameter lists of members.

use super::abbreviations::is_found;
use super::{Read, Reader};
use crate::syntax::{Kind, Literal, Name, Signature, Term, build};

/// What a member's parameter list says.
#[derive(Default)]
pub(super) struct Parameters {
    /// The positional parameters, the keyword-only ones, and `**kwargs`.
    pub names: Vec<Name>,
    pub rest: Option<Name>,
    pub signature: Signature,
    pub defaults: Vec<Term>,
    /// Names and values in turn.
    pub keyword_defaults: Vec<Term>,
    pub conversions: Vec<Conversion>,
}

/// `(x : %convert)`
pub(super) struct Conversion {
    name: Name,
    /// Where the converter is written. It is read with the body, so it sees the parameters.
    at: usize,
    spares_missing: bool,
}

impl Parameters {
    pub fn positional(&self) -> &[Name] {
        let others = self.signature.keyword_only + u32::from(self.signature.keyword_rest);
        &self.names[..self.names.len() - others as usize]
    }
}

impl Reader<'_> {
    /// The parameters up to the closing parenthesis.
    pub(super) fn parameters(&mut self) -> Read<Parameters> {
        let mut list = Parameters::default();
        let (mut slash, mut after_star) = (None, false);
        while !self.at_close() {
            let word = self.peek_word();
            if list.signature.keyword_rest {
                return Err(self.error("no parameter may follow `**`"));
            } else if let Some(name) = word.strip_prefix("**").filter(|name| !name.is_empty()) {
                list.names.push(name.into());
                list.signature.keyword_rest = true;
            } else if word != "/" && word != "." && !word.starts_with('*') {
                self.parameter(&mut list, after_star)?;
                continue;
            } else if word == "/" && slash.is_none() && !after_star {
                slash = Some(list.names.len());
            } else if let Some(name) = word.strip_prefix('*').filter(|_| !after_star) {
                list.rest = (!name.is_empty()).then(|| name.into());
                after_star = true;
            } else {
                return Err(self.expected("a parameter"));
            }
            self.at += word.len();
        }
        list.signature.positional_only = slash.unwrap_or(list.positional().len()) as u32;
        Ok(list)
    }

    /// `x`, `(x default)`, `(x : %convert)` or `(x : %convert default)`
    fn parameter(&mut self, list: &mut Parameters, is_keyword_only: bool) -> Read<()> {
        let start = self.at;
        let (name, converter, default) = if self.peek() == Some(b'(') {
            self.parenthesised(|r| {
                let name = r.name()?;
                let converter = if r.eat(":") { Some(r.skip_converter()?) } else { None };
                Ok((name, converter, if r.at_close() { None } else { Some(r.term()?) }))
            })?
        } else {
            (self.name()?, None, None)
        };
        list.names.push(name);
        list.signature.keyword_only += u32::from(is_keyword_only);
        if let Some(at) = converter {
            let missing = Kind::Literal(Literal::Sym("missing".into()));
            let spares_missing = default.as_ref().is_some_and(|term| *term.kind() == missing);
            list.conversions.push(Conversion { name, at, spares_missing });
        }
        match default {
            Some(term) if is_keyword_only => {
                list.keyword_defaults.extend([build::string(name.as_str()), term]);
            }
            Some(term) => list.defaults.push(term),
            None if is_keyword_only || list.defaults.is_empty() => {}
            None => {
                return Err(self.error_at(start, "a required parameter follows an optional one"));
            }
        }
        Ok(())
    }

    fn skip_converter(&mut self) -> Read<usize> {
        let at = self.at;
        if self.peek() == Some(b'(') {
            self.parenthesised(|r| {
                r.skip_to_close();
                Ok(())
            })?;
        } else {
            self.word("a converter")?;
        }
        Ok(at)
    }

    /// `(let (x (%convert x) ...) body)`
    pub(super) fn converting(&mut self, conversions: &[Conversion], body: Term) -> Read {
        let end = self.at;
        let converted = conversions.iter().try_rfold(body, |body, conversion| {
            self.at = conversion.at;
            let x = build::local(conversion.name);
            let mut value = self.converter_applied_to(x.clone())?;
            if conversion.spares_missing {
                value = build::if_(is_found(x.clone()), value, x);
            }
            Ok(build::let_(conversion.name, value, body))
        });
        self.at = end;
        converted
    }

    fn converter_applied_to(&mut self, x: Term) -> Read {
        let word = self.peek_word();
        if let Some(operator) = word.strip_prefix('#') {
            return Ok(build::prim(operator, [x]));
        }
        let converter = self.term()?;
        let with_x = |arguments: &[Term]| [arguments, std::slice::from_ref(&x)].concat();
        Ok(match converter.kind() {
            Kind::App { callee, arguments, star: None } => {
                build::app(callee.clone(), with_x(arguments))
            }
            Kind::Prim(operator, arguments) if word.is_empty() => {
                build::prim(operator.as_str(), with_x(arguments))
            }
            _ => build::app(converter, with_x(&[])),
        })
    }
}
