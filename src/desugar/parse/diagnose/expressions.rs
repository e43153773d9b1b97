//! Operators, from the comma to the call, and targets.

use super::parameters::Owner;
use super::reader::{Read, Reader, Rule, Stop, ensure};
use super::shape::{Form, Shape, Use};
use crate::desugar::Feature;

pub(super) const MEANT_COMPARISON: &str =
    "invalid syntax. Maybe you meant '==' or ':=' instead of '='?";

const ARITHMETIC: &[&str] = &["+", "-", "*", "/", "//", "%", "@", "**", "|", "^", "&", "<<", ">>"];
const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">=", "in"];

impl Reader<'_> {
    pub fn shape(&self, form: Form, start: usize) -> Shape {
        Shape::new(form, self.since(start))
    }

    /// One item, or a tuple of them without parentheses.
    pub fn comma_separated(&mut self, item: fn(&mut Self) -> Read<Shape>) -> Read<Shape> {
        let start = self.at;
        match &self.listed(item)?[..] {
            [only] if self.previous().text != "," => Ok(*only),
            items => Ok(Shape::sequence(Form::Tuple, self.since(start), items)),
        }
    }

    /// `*operand`
    pub fn starred(&mut self, operand: fn(&mut Self) -> Read<Shape>) -> Read<Shape> {
        let start = self.at;
        self.expect("*")?;
        operand(self).map(|operand| Shape::starred(self.since(start), operand))
    }

    /// `*expression`, as an argument or a subscript.
    pub fn unpacking(&mut self) -> Read<Shape> {
        self.suspect(|reader| reader.assigned_unpacking("*", "iterable"))?;
        if let Some(shape) = self.attempt(|reader| reader.starred(Self::expression))? {
            return Ok(shape);
        }
        self.needs(Feature::OmissionMessages)?;
        ensure(self.explaining && self.eat("*"))?;
        self.mistake_here("Invalid star expression")
    }

    pub fn star_expression(&mut self) -> Read<Shape> {
        if self.sees(&["*"]) { self.starred(Self::arithmetic) } else { self.expression() }
    }

    pub fn star_expressions(&mut self) -> Read<Shape> {
        self.comma_separated(Self::star_expression)
    }

    pub fn star_named_expression(&mut self) -> Read<Shape> {
        if self.sees(&["*"]) { self.starred(Self::arithmetic) } else { self.named_expression() }
    }

    /// What may follow the `=` of an assignment.
    pub fn assigned_value(&mut self) -> Read<Shape> {
        if self.sees(&["yield"]) { self.yield_expression() } else { self.star_expressions() }
    }

    pub fn yield_expression(&mut self) -> Read<Shape> {
        let start = self.at;
        self.expect("yield")?;
        if self.after("from", Self::expression)?.is_none() {
            self.attempt(Self::star_expressions)?;
        }
        Ok(self.shape(Form::Other("yield expression"), start))
    }

    /// `name := value`
    pub fn walrus(&mut self) -> Read<Shape> {
        let start = self.at;
        self.name()?;
        self.expect(":=")?;
        self.expression()?;
        Ok(self.shape(Form::Other("named expression"), start))
    }

    /// A walrus or an expression, where `=` has a meaning of its own.
    pub fn plain_named_expression(&mut self) -> Read<Shape> {
        if self.sees_name_then(":=") {
            return self.walrus();
        }
        let shape = self.expression()?;
        ensure(!self.sees(&[":="])).map(|()| shape)
    }

    pub fn named_expression(&mut self) -> Read<Shape> {
        if !self.sees_name_then(":=") {
            self.suspect(Self::walrus_without_name)?;
            self.suspect(Self::assignment_as_test)?;
        }
        self.plain_named_expression()
    }

    /// `(a.b := 1)`
    fn walrus_without_name(&mut self) -> Read {
        let target = self.expression()?;
        self.expect(":=")?;
        self.expression()?;
        let what = target.form.description();
        self.mistake(target.range, format!("cannot use assignment expressions with {what}"))
    }

    /// `if x = 1:`
    fn assignment_as_test(&mut self) -> Read {
        let is_name = self.sees_name_then("=");
        let first = self.look(Self::atom)?;
        let is_display = |it: Shape| matches!(it.form, Form::List | Form::Tuple | Form::Generator);
        let start = self.peek().range.start();
        ensure(!first.is_some_and(|it| is_display(it) && it.range.start() == start))?;
        ensure(!self.sees(&["True", "False", "None"]))?;
        let target = self.arithmetic()?;
        self.expect("=")?;
        let value = self.arithmetic()?;
        ensure(!self.sees(&["=", ":="]))?;
        if is_name {
            return self.mistake(target.range.cover(value.range), MEANT_COMPARISON);
        }
        let what = target.form.description();
        let message = format!("cannot assign to {what} here. Maybe you meant '==' instead of '='?");
        self.mistake(target.range, message)
    }

    pub fn expression(&mut self) -> Read<Shape> {
        self.remembered(Rule::Expression, |reader| {
            reader.suspect_expression()?;
            reader.conditional_or_lambda()
        })
    }

    pub fn conditional_or_lambda(&mut self) -> Read<Shape> {
        let start = self.at;
        if self.eat("lambda") {
            self.parameters(Owner::Lambda)?;
            self.expect(":")?;
            self.expression()?;
            return Ok(self.shape(Form::Other("lambda"), start));
        }
        let value = self.disjunction()?;
        let alternative = self.after("if", |reader| {
            reader.disjunction()?;
            reader.expect("else")?;
            reader.expression()
        })?;
        Ok(alternative.map_or(value, |_| self.shape(Form::Other("conditional expression"), start)))
    }

    /// Operands with operators between them. Precedence makes no difference to what is valid.
    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Read<Shape>,
        operator: fn(&mut Self) -> bool,
    ) -> Read<Shape> {
        let start = self.at;
        let mut shape = operand(self)?;
        while self.attempt(|it| ensure(operator(it)).and_then(|()| operand(it)))?.is_some() {
            shape = self.shape(Form::OPERATION, start);
        }
        Ok(shape)
    }

    fn prefixed(&mut self, signs: &[&str], operand: fn(&mut Self) -> Read<Shape>) -> Read<Shape> {
        let start = self.at;
        while self.eat_any(signs) {}
        let bare = self.at == start;
        operand(self).map(|shape| if bare { shape } else { self.shape(Form::OPERATION, start) })
    }

    pub fn disjunction(&mut self) -> Read<Shape> {
        self.remembered(Rule::Disjunction, |reader| {
            reader.chain(Self::inversion, |it| it.eat_any(&["and", "or"]))
        })
    }

    pub fn inversion(&mut self) -> Read<Shape> {
        self.prefixed(&["not"], Self::comparison)
    }

    fn comparison(&mut self) -> Read<Shape> {
        let start = self.at;
        let left = self.arithmetic()?;
        let (end, member) = (self.at, self.sees(&["in"]).then_some(left));
        self.at = start;
        self.chain(Self::arithmetic, |reader| {
            if reader.eat("is") {
                reader.eat("not");
                return true;
            }
            if reader.eat("not") { reader.eat("in") } else { reader.eat_any(COMPARISONS) }
        })?;
        Ok(if self.at == end { left } else { Shape::comparison(self.since(start), member) })
    }

    /// An expression whose operators all bind tighter than a comparison.
    pub fn arithmetic(&mut self) -> Read<Shape> {
        self.remembered(Rule::Arithmetic, |reader| {
            reader.chain(
                |it| it.prefixed(&["+", "-", "~"], Self::awaited),
                |it| it.eat_any(ARITHMETIC),
            )
        })
    }

    fn awaited(&mut self) -> Read<Shape> {
        let start = self.at;
        self.suspect(Self::not_after_operator)?;
        if !self.eat("await") {
            return self.primary();
        }
        self.primary().map(|_| self.shape(Form::Other("await expression"), start))
    }

    pub fn primary(&mut self) -> Read<Shape> {
        self.remembered(Rule::Primary, |reader| {
            let start = reader.at;
            let mut shape = reader.atom()?;
            while let Some(form) = reader.attempt(Self::trailer)? {
                shape = reader.shape(form, start);
            }
            Ok(shape)
        })
    }

    fn trailer(&mut self) -> Read<Form> {
        if self.eat(".") {
            return self.name().map(|_| Form::Attribute);
        }
        if self.eat("[") {
            self.listed(Self::subscript)?;
            return self.expect("]").map(|_| Form::Subscript);
        }
        ensure(self.sees(&["("]))?;
        if self.attempt(Self::generator)?.is_none() {
            self.argument_list()?;
        }
        Ok(Form::Other("function call"))
    }

    fn subscript(&mut self) -> Read {
        if self.sees(&["*"]) {
            return self.unpacking().map(drop);
        }
        let slice = self.attempt(|reader| {
            reader.attempt(Self::expression)?;
            reader.expect(":")?;
            reader.attempt(Self::expression)?;
            reader.after(":", |reader| reader.attempt(Self::expression))
        })?;
        if slice.is_some() { Ok(()) } else { self.named_expression().map(drop) }
    }

    pub fn target(&mut self) -> Read<Shape> {
        let shape = if self.sees(&["*"]) { self.starred(Self::primary)? } else { self.primary()? };
        ensure(shape.misfit(Use::Assignment).is_none()).map(|()| shape)
    }

    pub fn targets(&mut self) -> Read<Shape> {
        self.comma_separated(Self::target)
    }

    /// Blames the part of `target` that cannot be used this way, if there is one.
    pub fn bad_target(&self, target: Shape, usage: Use) -> Read {
        let (form, range) = target.misfit(usage).ok_or(Stop::NoMatch)?;
        let verb = if matches!(usage, Use::Deletion) { "delete" } else { "assign to" };
        self.mistake(range, format!("cannot {verb} {}", form.description()))
    }

    /// `for targets in`
    pub fn loop_head(&mut self) -> Read {
        self.eat("async");
        self.expect("for")?;
        if self.attempt(|it| it.targets().and_then(|_| it.expect("in")))?.is_some() {
            return Ok(());
        }
        self.suspect(|it| it.star_expressions().and_then(|read| it.bad_target(read, Use::Loop)))?;
        Err(Stop::NoMatch)
    }
}
