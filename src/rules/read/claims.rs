//! The lines of a rule, and the constructions in them.

use super::{DEEPEST, Reader};
use crate::rules::definition::{Claim, Construction, Kind, Outcome, Premise, Relation};
use crate::rules::error::{Error, Result};
use crate::rules::terms::Operation;

impl Reader<'_> {
    pub(super) fn premise(&mut self) -> Result<Premise<Construction>> {
        let position = self.skip();
        if self.eat_keyword("otherwise") {
            let claim = Claim::new(Kind::Otherwise, Vec::new(), Vec::new());
            return Ok(Premise { claim, position });
        }
        let is_denied = self.eat_keyword("not");
        let mut claim = if self.eat("<") {
            self.transition()?
        } else if self.sees_call() {
            self.call()?.1
        } else {
            self.relation()?
        };
        claim.is_denied ^= is_denied;
        Ok(Premise { claim, position })
    }

    /// Whether `name(` comes next, and does not begin a claim such as `G(x) = t`.
    fn sees_call(&self) -> bool {
        let mut ahead = self.clone();
        if ahead.name("").is_err() || !ahead.sees("(") {
            return false;
        }
        ahead = self.clone();
        ahead.construction().is_err() || !["=", "!=", "in"].iter().any(|sign| ahead.sees(sign))
    }

    /// What follows the first `<` of a transition.
    fn transition(&mut self) -> Result<Claim<Construction>> {
        let from = self.pair(">")?;
        self.expect("=>")?;
        let (outcome, to) = if self.eat("<") {
            (Outcome::Step, self.pair(">")?)
        } else {
            let first = self.construction()?;
            match self.eat(",") {
                true => (Outcome::Value, vec![first, self.construction()?]),
                false => (Outcome::State, vec![first]),
            }
        };
        Ok(Claim::new(Kind::Transition(outcome), from, to))
    }

    /// A claim whose sign stands after its first construction.
    fn relation(&mut self) -> Result<Claim<Construction>> {
        let left = self.construction()?;
        let (kind, is_denied) = if self.eat("|-") || self.eat("⊢") {
            return self.typing(left);
        } else if !self.sees("=>") && self.eat("=") {
            (Kind::Equal, false)
        } else if self.eat("!=") {
            (Kind::Equal, true)
        } else if self.eat("in") {
            (Kind::Member, false)
        } else if self.eat("not in") {
            (Kind::Member, true)
        } else if self.sees("-->") || self.sees("=>") {
            let message = "here a step is written `<e, s> => <e', s'>`; `-->` is for `reduce`";
            return Err(Error::mistake(self.position, message));
        } else {
            return Err(self.expected("`|-`, `=`, `!=`, `in` or `not in`"));
        };
        Ok(Claim { kind, inputs: vec![left, self.construction()?], outputs: Vec::new(), is_denied })
    }

    fn typing(&mut self, gamma: Construction) -> Result<Claim<Construction>> {
        let subject = self.construction()?;
        let relation = if self.eat("<:") {
            Relation::Subtype
        } else if self.eat(":") {
            Relation::HasType
        } else {
            return Err(self.expected("`:` or `<:`"));
        };
        Ok(Claim::new(Kind::Typing(relation), vec![gamma, subject], vec![self.construction()?]))
    }

    /// `name(inputs | outputs)`, or `name(inputs)`, and the name.
    pub(super) fn call(&mut self) -> Result<(String, Claim<Construction>)> {
        let name = self.name("a name")?.text;
        self.expect("(")?;
        let inputs = self.list()?;
        let outputs = if self.eat("|") { self.list()? } else { Vec::new() };
        self.expect(")")?;
        let kind = Kind::Predicate(name.as_str().into());
        Ok((name, Claim::new(kind, inputs, outputs)))
    }

    fn list(&mut self) -> Result<Vec<Construction>> {
        match ["|", ")", "]"].iter().any(|end| self.sees(end)) {
            true => Ok(Vec::new()),
            false => self.several(",", Self::construction),
        }
    }

    fn pair(&mut self, close: &str) -> Result<Vec<Construction>> {
        let first = self.construction()?;
        self.expect(",")?;
        let second = self.construction()?;
        self.expect(close)?;
        Ok(vec![first, second])
    }

    /// A primary construction, and the operations that follow it.
    pub(super) fn construction(&mut self) -> Result<Construction> {
        let depth = self.depth;
        self.deepen()?;
        let mut whole = self.primary()?;
        while let Some((operation, operands)) = self.operation()? {
            self.deepen()?;
            whole = Construction::Operation(operation, [vec![whole], operands].concat());
        }
        self.depth = depth;
        Ok(whole)
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Error::mistake(self.position, "the brackets are nested too deeply"));
        }
        Ok(())
    }

    fn primary(&mut self) -> Result<Construction> {
        self.skip();
        Ok(if self.eat("(") {
            Construction::State(self.pair(")")?)
        } else if self.eat("[") {
            let items = self.list()?;
            self.expect("]")?;
            Construction::Sequence(items)
        } else if self.eat("{") {
            self.map()?
        } else if self.eat("□") {
            Construction::Hole
        } else if self.sees("`") {
            Construction::Quoted(self.quoted()?)
        } else if self.sees("\"") {
            Construction::Text(self.delimited('"')?.text)
        } else if let Ok(number) = self.take_while(|c| c.is_ascii_digit()).parse() {
            Construction::Integer(number)
        } else if self.sees("$") {
            let message = "a metavariable has its `$` only inside backquotes";
            return Err(Error::mistake(self.position, message));
        } else {
            let name = self.name("a metavariable or a backquoted term")?.text;
            Construction::Variable(if self.eat_adjacent("...") { name + "..." } else { name })
        })
    }

    /// What follows the `{` of `{x -> a, y -> b}`.
    fn map(&mut self) -> Result<Construction> {
        let mut map = Construction::EmptyMap;
        while !self.eat("}") {
            self.deepen()?;
            let key = self.construction()?;
            self.expect("->")?;
            map = Construction::Operation(Operation::Update, vec![map, key, self.construction()?]);
            if !self.sees("}") {
                self.expect(",")?;
            }
        }
        Ok(map)
    }

    /// `(x)`, `\ x`, `[e]`, `[x := v]` or `[x -> v]`
    fn operation(&mut self) -> Result<Option<(Operation, Vec<Construction>)>> {
        if self.eat_adjacent("(") {
            let key = self.construction()?;
            self.expect(")")?;
            return Ok(Some((Operation::Lookup, vec![key])));
        } else if self.sees("\\") {
            self.expect("\\")?;
            return Ok(Some((Operation::Remove, vec![self.primary()?])));
        } else if !self.eat_adjacent("[") {
            return Ok(None);
        }
        let first = self.construction()?;
        let operation = if self.eat(":=") {
            (Operation::Substitute, vec![first, self.construction()?])
        } else if self.eat("->") || self.eat("↦") {
            (Operation::Update, vec![first, self.construction()?])
        } else if self.sees("]") {
            (Operation::Plug, vec![first])
        } else {
            return Err(self.expected("`:=`, `->` or `]`"));
        };
        self.expect("]")?;
        Ok(Some(operation))
    }
}
