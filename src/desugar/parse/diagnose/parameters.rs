//! The parameters of a function or a lambda.

use rustpython_parser::text_size::TextRange;

use super::reader::{Read, Reader, Stop, ensure};
use crate::desugar::Feature;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Function,
    Lambda,
}

/// The parameters that have been read.
struct List {
    owner: Owner,
    has_name: bool,
    has_default: bool,
    has_slash: bool,
    has_star: bool,
}

impl List {
    fn closer(&self) -> &'static str {
        if self.owner == Owner::Function { ")" } else { ":" }
    }
}

impl Reader<'_> {
    /// Reads up to the token that closes the parameters.
    pub fn parameters(&mut self, owner: Owner) -> Read {
        let mut list =
            List { owner, has_name: false, has_default: false, has_slash: false, has_star: false };
        while !self.sees(&[list.closer()]) {
            match self.peek().text {
                "/" => self.slash(&mut list)?,
                "*" => self.star(&mut list)?,
                "**" => self.double_star(&mut list)?,
                "(" => return self.parenthesized_parameters(&mut list),
                _ => self.named_parameter(&mut list)?,
            }
        }
        Ok(())
    }

    /// Fails, and when explaining says why.
    fn misplaced(&self, range: TextRange, message: &str) -> Read {
        ensure(self.explaining)?;
        self.mistake(range, message)
    }

    fn end_of_parameter(&mut self, list: &List) -> Read {
        ensure(self.eat(",") || self.sees(&[list.closer()]))
    }

    /// `name: annotation`
    fn parameter(&mut self, list: &mut List) -> Read<TextRange> {
        let (start, is_starred) = (self.at, self.previous().text == "*");
        self.name()?;
        if list.owner == Owner::Function {
            self.after(":", if is_starred { Self::star_expression } else { Self::expression })?;
        }
        list.has_name = true;
        Ok(self.since(start))
    }

    fn named_parameter(&mut self, list: &mut List) -> Read {
        let range = self.parameter(list)?;
        if let Ok(equals) = self.expect("=") {
            if self.sees(&[")", ","]) {
                return self.misplaced(equals.range, "expected default value expression");
            }
            self.expression()?;
            list.has_default = true;
            return self.end_of_parameter(list);
        }
        self.end_of_parameter(list)?;
        if list.has_default && !list.has_star {
            let message = match self.source.has(Feature::ArgumentMessages) {
                true => "parameter without a default follows parameter with a default",
                false => "non-default argument follows default argument",
            };
            return self.misplaced(range, message);
        }
        Ok(())
    }

    fn slash(&mut self, list: &mut List) -> Read {
        let slash = self.peek().range;
        if list.has_star {
            return self.misplaced(slash, "/ must be ahead of *");
        }
        if list.has_slash {
            return self.misplaced(slash, "/ may appear only once");
        }
        if !list.has_name {
            ensure(self.explaining && self.peek_ahead(1).text == ",")?;
            return self.misplaced(slash, "at least one argument must precede /");
        }
        self.at += 1;
        list.has_slash = true;
        let next = self.peek();
        if next.text == "*" {
            return self.misplaced(next.range, "expected comma between / and *");
        }
        self.end_of_parameter(list)
    }

    fn star(&mut self, list: &mut List) -> Read {
        let star = self.peek().range;
        ensure(!list.has_star || self.explaining)?;
        self.at += 1;
        if !self.sees(&[",", list.closer()]) {
            self.parameter(list)?;
            if !list.has_star {
                self.forbid_default("var-positional argument cannot have default value")?;
            }
            self.end_of_parameter(list)?;
        } else if list.has_star {
            self.expect(",")?;
        } else if !self.eat(",") || self.sees(&[list.closer(), "**"]) {
            let range = if list.owner == Owner::Function { star } else { self.peek().range };
            return self.misplaced(range, "named arguments must follow bare *");
        }
        if std::mem::replace(&mut list.has_star, true) {
            return self.misplaced(star, "* argument may appear only once");
        }
        Ok(())
    }

    fn double_star(&mut self, list: &mut List) -> Read {
        self.at += 1;
        self.parameter(list)?;
        self.forbid_default("var-keyword argument cannot have default value")?;
        self.end_of_parameter(list)?;
        let next = self.peek();
        if next.text == list.closer() {
            return Ok(());
        }
        ensure(self.explaining)?;
        let range = if self.sees(&["*", "**", "/"]) { next.range } else { self.parameter(list)? };
        self.mistake(range, "arguments cannot follow var-keyword argument")
    }

    fn forbid_default(&mut self, message: &str) -> Read {
        let next = self.peek();
        if next.text == "=" { self.misplaced(next.range, message) } else { Ok(()) }
    }

    /// Python 2's `def f((a, b))`
    fn parenthesized_parameters(&mut self, list: &mut List) -> Read {
        if !self.explaining || list.has_default || list.has_slash || list.has_star {
            return Err(Stop::NoMatch);
        }
        let start = self.at;
        self.expect("(")?;
        self.listed(|reader| reader.parameter(list))?;
        self.expect(")")?;
        let owner = if list.owner == Owner::Function { "Function" } else { "Lambda expression" };
        self.mistake(self.since(start), format!("{owner} parameters cannot be parenthesized"))
    }
}
