//! Literals, and expressions in brackets.

use rustpython_parser::text_size::TextRange;

use super::reader::{Read, Reader, Rule, Stop, ensure};
use super::shape::{Form, Shape};
use crate::desugar::parse::token::Kind;

type Alternative<'a> = fn(&mut Reader<'a>) -> Read<Shape>;

impl<'a> Reader<'a> {
    pub fn atom(&mut self) -> Read<Shape> {
        self.remembered(Rule::Atom, |reader| {
            let token = reader.peek();
            let form = match (token.kind, token.text) {
                (Kind::String | Kind::StringStart, _) => return reader.strings(),
                (_, "(") => return reader.first_of(&[Self::tuple, Self::group, Self::generator]),
                (_, "[") => return reader.first_of(&[Self::list, Self::list_comprehension]),
                (_, "{") => {
                    let comprehensions = [Self::dict_comprehension, Self::set_comprehension];
                    return reader.first_of(&[[Self::dict, Self::set], comprehensions].concat());
                }
                (Kind::Name, _) => Form::Name,
                (Kind::Number, _) => Form::Other("literal"),
                (_, "...") => Form::Other("ellipsis"),
                (_, "None") => Form::Other("None"),
                (_, "True") => Form::Other("True"),
                (_, "False") => Form::Other("False"),
                _ => return Err(Stop::NoMatch),
            };
            reader.at += 1;
            Ok(Shape::new(form, token.range))
        })
    }

    fn first_of(&mut self, alternatives: &[Alternative<'a>]) -> Read<Shape> {
        for alternative in alternatives {
            if let Some(shape) = self.attempt(alternative)? {
                return Ok(shape);
            }
        }
        Err(Stop::NoMatch)
    }

    fn tuple(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("(")?;
        let items = self.attempt(|it| it.listed(Self::star_named_expression))?.unwrap_or_default();
        ensure(items.len() != 1 || self.previous().text == ",")?;
        self.expect(")")?;
        Ok(Shape::sequence(Form::Tuple, self.since(start), &items))
    }

    fn group(&mut self) -> Read<Shape> {
        self.expect("(")?;
        self.suspect(|reader| {
            let (start, star) = (reader.at, reader.peek());
            ensure(reader.eat_any(&["*", "**"]))?;
            reader.expression()?;
            let range = reader.since(start);
            reader.expect(")")?;
            match star.text {
                "*" => reader.mistake(range, "cannot use starred expression here"),
                _ => reader.mistake(star.range, "cannot use double starred expression here"),
            }
        })?;
        let inner = self.first_of(&[Self::yield_expression, Self::named_expression])?;
        self.expect(")").map(|_| inner)
    }

    fn list(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("[")?;
        let items = self.attempt(|it| it.listed(Self::star_named_expression))?.unwrap_or_default();
        self.expect("]")?;
        Ok(Shape::sequence(Form::List, self.since(start), &items))
    }

    fn set(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("{")?;
        self.listed(Self::star_named_expression)?;
        self.expect("}").map(|_| self.shape(Form::Other("set display"), start))
    }

    fn dict(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("{")?;
        let entries = self.attempt(|reader| reader.listed(Self::entry))?;
        if self.eat("}") {
            return Ok(self.shape(Form::Other("dict literal"), start));
        }
        // CPython looks for these mistakes on its first reading too.
        if entries.is_some() {
            ensure(self.previous().text == ",")?;
            let key = self.expression()?;
            if !self.sees(&[":"]) {
                let mut error =
                    self.error_at(&self.previous(), "':' expected after dictionary key");
                let span = self.source.span(key.range);
                error.offset = self.source.offset(span.end_line, span.end_column) - 1;
                error.end_offset = 0;
                return Err(error.into());
            }
        } else {
            self.expression()?;
        }
        self.bad_dict_value()
    }

    fn bad_dict_value(&mut self) -> Read<Shape> {
        let colon = self.expect(":")?;
        if let Some(value) = self.attempt(|reader| reader.starred(Self::arithmetic))? {
            let message = "cannot use a starred expression in a dictionary value";
            return self.mistake_from(value.range, message);
        }
        ensure(self.sees(&["}", ","]))?;
        self.mistake(colon.range, "expression expected after dictionary key and ':'")
    }

    fn entry(&mut self) -> Read<Shape> {
        if self.eat("**") {
            return self.arithmetic();
        }
        self.expression()?;
        self.expect(":")?;
        self.expression()
    }

    /// The `for` and `if` clauses of a comprehension. Gives the range of their last expression.
    pub fn clauses(&mut self) -> Read<TextRange> {
        let mut last = None;
        while let Some(iterable) = self.attempt(|it| {
            it.suspect(Self::missing_in)?;
            it.loop_head()?;
            it.disjunction()
        })? {
            last = Some(iterable.range);
            while let Some(test) = self.after("if", Self::disjunction)? {
                last = Some(test.range);
            }
        }
        last.ok_or(Stop::NoMatch)
    }

    fn comprehension(
        &mut self,
        (open, close): (&str, &str),
        element: Alternative<'a>,
        form: Form,
    ) -> Read<Shape> {
        let start = self.at;
        self.expect(open)?;
        let complete = self.attempt(|reader| {
            element(reader)?;
            reader.clauses()?;
            reader.expect(close)
        })?;
        if complete.is_some() {
            return Ok(self.shape(form, start));
        }
        self.suspect(Self::starred_element)?;
        if open != "(" {
            self.suspect(Self::bare_tuple_element)?;
        }
        Err(Stop::NoMatch)
    }

    /// `[*a for a in b]`
    fn starred_element(&mut self) -> Read {
        let element = self.unpacking()?;
        self.clauses()?;
        self.mistake(element.range, "iterable unpacking cannot be used in comprehension")
    }

    /// `[a, b for a in c]`
    fn bare_tuple_element(&mut self) -> Read {
        let first = self.star_named_expression()?;
        let comma = self.expect(",")?;
        let others = self.attempt(|it| it.listed(Self::star_named_expression))?.unwrap_or_default();
        self.clauses()?;
        let range = first.range.cover(others.last().map_or(comma.range, |last| last.range));
        self.mistake(range, "did you forget parentheses around the comprehension target?")
    }

    pub fn generator(&mut self) -> Read<Shape> {
        self.comprehension(("(", ")"), Self::plain_named_expression, Form::Generator)
    }

    fn list_comprehension(&mut self) -> Read<Shape> {
        self.comprehension(("[", "]"), Self::named_expression, Form::Other("list comprehension"))
    }

    fn set_comprehension(&mut self) -> Read<Shape> {
        self.comprehension(("{", "}"), Self::named_expression, Form::Other("set comprehension"))
    }

    fn dict_comprehension(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("{")?;
        let first = self.peek();
        ensure(first.text != "**" || self.explaining)?;
        self.entry()?;
        self.clauses()?;
        self.expect("}")?;
        if first.text == "**" {
            return self
                .mistake(first.range, "dict unpacking cannot be used in dict comprehension");
        }
        Ok(self.shape(Form::Other("dict comprehension"), start))
    }
}
