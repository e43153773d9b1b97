//! The items that give a language its grammar: `syntax`, and sets.

use super::Reader;
use crate::rules::definition::{Construction, Item, Member, Notation, Reading, Text};
use crate::rules::error::Result;
use crate::rules::form::Grouping;

const GROUPINGS: [(&str, Grouping); 3] =
    [("left", Grouping::Left), ("right", Grouping::Right), ("level", Grouping::Neither)];

impl Reader<'_> {
    /// `(name)`, and then a block or alternatives.
    pub(super) fn syntax(&mut self) -> Result<Item> {
        self.expect("(")?;
        let name = self.label()?;
        self.expect(")")?;
        if self.sees("{") {
            return Ok(Item::Syntax(name, vec![Reading::Block(self.python()?)]));
        }
        self.eat("|");
        Ok(Item::Syntax(name, self.several("|", Self::reading)?))
    }

    fn reading(&mut self) -> Result<Reading> {
        Ok(if self.eat("...") {
            Reading::Earlier
        } else if self.sees("/") {
            Reading::Regex(self.delimited('/')?)
        } else if self.sees("`") {
            Reading::Notation(self.notation()?)
        } else {
            let what = "a backquoted notation, a /regex/, the name of a syntax or a block";
            Reading::Named(self.label().map_err(|_| self.expected(what))?)
        })
    }

    fn notation(&mut self) -> Result<Notation> {
        let (text, binds) = (self.quoted()?, Vec::new());
        let mut notation = Notation { text, level: None, binds, is_variable: false, meaning: None };
        loop {
            if let Some((_, grouping)) = GROUPINGS.iter().find(|(word, _)| self.eat_keyword(word)) {
                notation.level = Some((*grouping, self.level()?));
            } else if self.eat_keyword("binds") {
                let names = self.several(",", Self::hole)?;
                self.expect("in")?;
                for scope in self.several(",", Self::hole)? {
                    notation.binds.extend(names.iter().map(|name| (name.clone(), scope.clone())));
                }
            } else if self.eat_keyword("variable") {
                notation.is_variable = true;
            } else if self.eat_keyword("means") {
                notation.meaning = Some(self.quoted()?);
            } else {
                return Ok(notation);
            }
        }
    }

    fn level(&mut self) -> Result<i64> {
        self.skip();
        let before = self.clone();
        let level = self.take_while(|c| c.is_ascii_digit()).parse().ok();
        level.filter(|level| *level < 100).ok_or_else(|| before.expected("a level from 0 to 99"))
    }

    fn hole(&mut self) -> Result<Text> {
        self.eat("$");
        let name = self.name("the name of a hole")?;
        self.eat_adjacent("...");
        Ok(name)
    }

    pub(super) fn member(&mut self) -> Result<Member> {
        if self.eat("...") {
            return Ok(Member::Earlier);
        } else if self.eat("[]") {
            return Ok(Member::Pattern(Construction::Hole));
        }
        let position = self.skip();
        Ok(match self.construction()? {
            Construction::Variable(text) if self.eat_keyword("except") => {
                Member::Except(Text { text, position }, self.several(",", Self::label)?)
            }
            pattern => Member::Pattern(pattern),
        })
    }
}
