//! The concrete syntax of a `.rules` file. This reads its items.

mod claims;
mod cursor;
mod grammar;

use cursor::Reader;

use super::definition::{
    Claim, Construction, Item, Kind, Outcome, Premise, Rule, Shape, UNNAMED_STATE,
};
use super::error::{Error, Position, Result};
use super::terms::Operation;

/// How deeply scopes may nest, and the brackets of a rule.
const DEEPEST: usize = 100;

const UNCLOSED: &str = "this `{` is never closed";

/// The items of a file, in order.
pub fn read(text: &str) -> Result<Vec<Item>> {
    let mut reader = Reader { rest: text, position: Position::START, depth: 0 };
    let mut items = Vec::new();
    let mut open = Vec::new();
    loop {
        let position = reader.skip();
        if reader.rest.is_empty() {
            return open.pop().map_or(Ok(items), |at| Err(Error::mistake(at, UNCLOSED)));
        } else if reader.eat("{") {
            open.push(position);
            items.push(Item::Enter);
            if open.len() > DEEPEST {
                return Err(Error::mistake(position, "the scopes are nested too deeply"));
            }
        } else if reader.eat("}") {
            open.pop().ok_or_else(|| Error::mistake(position, "this `}` closes nothing"))?;
            items.push(Item::Leave);
        } else {
            items.push(reader.item()?);
        }
    }
}

impl Reader<'_> {
    fn item(&mut self) -> Result<Item> {
        let before = self.clone();
        let word = self.name("a rule, a predicate or `code`")?;
        Ok(match &*word.text {
            _ if self.eat("::=") => Item::Set(word, self.several("|", Self::member)?),
            "python" => Item::Python(self.python()?),
            "syntax" => self.syntax()?,
            "code" => Item::Code(self.quoted()?),
            "semantics" | "typing" => Item::Rules(vec![self.inference(&word.text)?]),
            _ if self.sees("(") => {
                *self = before;
                self.predicate()?
            }
            "reduce" => Item::Rules(self.reductions()?),
            "programs" => {
                self.expect(":")?;
                Item::ProgramType(self.construction()?, word.position)
            }
            "state" => {
                self.expect("=")?;
                Item::State(self.construction()?, word.position)
            }
            _ => return Err(before.expected("an item, such as `syntax(e)`, `v ::=` or `reduce`")),
        })
    }

    /// `(name) { premises --- conclusion }`
    fn inference(&mut self, keyword: &str) -> Result<Rule<Construction>> {
        self.expect("(")?;
        let name = self.label()?.text;
        self.expect(")")?;
        self.expect("{")?;
        let mut premises = Vec::new();
        while !self.eat("---") {
            if self.sees("}") {
                return Err(self.expected("`---` and a conclusion"));
            }
            premises.push(self.premise()?);
        }
        self.take_while(|c| c == '-');
        let conclusion = self.premise()?;
        let complaint = match conclusion.claim.kind {
            _ if conclusion.claim.is_denied => Some("a rule cannot conclude a `not`"),
            Kind::Transition(_) => {
                (keyword != "semantics").then_some("this belongs in a `semantics` rule")
            }
            Kind::Typing(_) => (keyword != "typing").then_some("this belongs in a `typing` rule"),
            Kind::Predicate(_) => {
                Some("a rule cannot conclude a predicate; write `name(...) where premises`")
            }
            _ => Some("a rule must conclude a transition or a typing"),
        };
        if let Some(complaint) = complaint {
            return Err(Error::mistake(conclusion.position, complaint));
        }
        self.expect("}")?;
        Ok(Rule { name, shape: Shape::Inference, premises, conclusion })
    }

    /// A head, and then a block of Python or the premises of a clause.
    fn predicate(&mut self) -> Result<Item> {
        let position = self.skip();
        let (name, claim) = self.call()?;
        if self.sees("{") {
            return Ok(Item::Predicate(claim, self.python()?));
        }
        let (premises, conclusion) = (self.conditions()?, Premise { claim, position });
        Ok(Item::Rules(vec![Rule { name, shape: Shape::Clause, premises, conclusion }]))
    }

    /// `where a and b`, or nothing.
    fn conditions(&mut self) -> Result<Vec<Premise<Construction>>> {
        if self.eat("where") { self.several("and", Self::premise) } else { Ok(Vec::new()) }
    }

    /// `in E with (store, G) { name: redex --> contractum where ... }`
    ///
    /// Each line is short for a rule that concludes `<E[redex], state> => <E[contractum], state>`.
    fn reductions(&mut self) -> Result<Vec<Rule<Construction>>> {
        let context = self.eat("in").then(|| self.name("the name of a context")).transpose()?;
        let state = match self.eat("with") {
            true => self.construction()?,
            false => Construction::Variable(UNNAMED_STATE.into()),
        };
        let in_context = |term| match &context {
            Some(name) => {
                let context = Construction::Variable(name.text.clone());
                Construction::Operation(Operation::Plug, vec![context, term])
            }
            None => term,
        };
        let shape = Shape::Reduction { has_context: context.is_some() };
        self.expect("{")?;
        let mut rules = Vec::new();
        while !self.eat("}") {
            let name =
                self.label().map_err(|_| self.expected("the name of a reduction, or `}`"))?;
            self.expect(":")?;
            let from = vec![in_context(self.construction()?), state.clone()];
            self.expect("-->")?;
            let to = vec![in_context(self.construction()?), state.clone()];
            let claim = Claim::new(Kind::Transition(Outcome::Step), from, to);
            let conclusion = Premise { claim, position: name.position };
            rules.push(Rule { name: name.text, shape, premises: self.conditions()?, conclusion });
        }
        Ok(rules)
    }
}
