//! The arguments of a call or a class.

use rustpython_parser::text_size::TextRange;

use super::expressions::MEANT_COMPARISON;
use super::reader::{Read, Reader, Stop, ensure};
use crate::desugar::Feature;

const BARE_GENERATOR: &str = "Generator expression must be parenthesized";

/// The arguments that have been read, all in a valid order.
#[derive(Default)]
struct Arguments {
    positional: Vec<TextRange>,
    has_keyword: bool,
    has_double_star: bool,
}

impl Reader<'_> {
    /// `(arguments)`
    pub fn argument_list(&mut self) -> Read {
        self.expect("(")?;
        let start = self.at;
        if self.attempt(Self::arguments)?.is_some() {
            self.eat(",");
        }
        if self.eat(")") {
            return Ok(());
        }
        self.at = start;
        self.suspect(Self::star_after_double_star)?;
        self.suspect(Self::generator_before_others)?;
        self.suspect(Self::generator_after_others)?;
        self.suspect(Self::positional_after_keyword)?;
        Err(Stop::NoMatch)
    }

    /// `(a, b, *c, **d)` in the signature of a type comment.
    pub fn argument_types(&mut self) -> Read {
        self.expect("(")?;
        if !self.sees(&[")"]) {
            let mut most_stars = 0;
            self.separated(",", |reader| {
                let stars = if reader.eat("**") { 2 } else { u8::from(reader.eat("*")) };
                ensure(most_stars == 0 || stars > most_stars)?;
                most_stars = stars;
                reader.expression()
            })?;
        }
        self.expect(")").map(drop)
    }

    fn arguments(&mut self) -> Read<Arguments> {
        let mut read = Arguments::default();
        self.separated(",", |reader| reader.argument(&mut read))?;
        Ok(read)
    }

    fn argument(&mut self, read: &mut Arguments) -> Read {
        if !read.has_keyword && !read.has_double_star {
            let positional = self.attempt(|reader| {
                let shape = reader.plain_named_expression()?;
                ensure(!reader.sees(&["="])).map(|()| shape)
            })?;
            if let Some(shape) = positional {
                read.positional.push(shape.range);
                return Ok(());
            }
        }
        self.suspect(Self::bad_keyword)?;
        self.suspect(|reader| reader.assigned_unpacking("**", "keyword"))?;
        if self.eat("**") {
            self.expression()?;
            read.has_double_star = true;
        } else if self.sees(&["*"]) && !read.has_double_star {
            read.positional.push(self.unpacking()?.range);
        } else {
            self.name()?;
            self.expect("=")?;
            self.expression()?;
            read.has_keyword = true;
        }
        Ok(())
    }

    /// `f(True=1)`, `f(a.b=1)`, `f(a=)` and `f(a=b for b in c)`
    fn bad_keyword(&mut self) -> Read {
        let (first, is_name) = (self.peek(), self.sees_name_then("="));
        let keyword = self.expression()?;
        let range = keyword.range.cover(self.expect("=")?.range);
        if is_name && self.source.has(Feature::ArgumentMessages) && self.sees(&[",", ")"]) {
            return self.mistake(range, "expected argument value expression");
        }
        if is_name {
            self.expression()?;
            self.clauses()?;
            return self.mistake(range, MEANT_COMPARISON);
        }
        if keyword.range == first.range && matches!(first.text, "True" | "False" | "None") {
            return self.mistake(range, format!("cannot assign to {}", first.text));
        }
        self.mistake(range, "expression cannot contain assignment, perhaps you meant \"==\"?")
    }

    /// `f(**a, *b)`
    fn star_after_double_star(&mut self) -> Read {
        let read = self.arguments()?;
        ensure(read.has_double_star || read.has_keyword)?;
        let comma = self.expect(",")?;
        let message = "iterable argument unpacking follows keyword argument unpacking";
        if self.source.has(Feature::OmissionMessages) {
            self.separated(",", Self::unpacking)?;
            return self.mistake_from(comma.range, message);
        }
        let star = self.expect("*")?;
        self.mistake(star.range, message)
    }

    /// `f(a for a in b, c)`
    fn generator_before_others(&mut self) -> Read {
        let range = self.expression()?.range.cover(self.clauses()?);
        self.expect(",")?;
        self.attempt(Self::arguments)?;
        self.mistake(range, BARE_GENERATOR)
    }

    /// `f(c, a for a in b)`
    fn generator_after_others(&mut self) -> Read {
        let read = self.arguments()?;
        if let (Some(end), [_, .., last]) = (self.look(Self::clauses)?, &read.positional[..]) {
            return self.mistake(last.cover(end), BARE_GENERATOR);
        }
        self.expect(",")?;
        let range = self.expression()?.range.cover(self.clauses()?);
        self.mistake(range, BARE_GENERATOR)
    }

    /// `f(a=1, b)`
    fn positional_after_keyword(&mut self) -> Read {
        let read = self.arguments()?;
        self.expect(",")?;
        self.arguments()?;
        let unpacking = if read.has_double_star { " unpacking" } else { "" };
        self.mistake_here(format!("positional argument follows keyword argument{unpacking}"))
    }
}
