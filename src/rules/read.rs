//! The concrete syntax of a `.rules` file.

use super::definition::{Call, Claim, Construction, Item, Outcome, Premise, Relation, Rule, Text};
use super::error::{Error, Position, Result};

/// How deeply scopes may nest.
const DEEPEST: usize = 100;

/// The items of a file, in order.
pub fn read(text: &str) -> Result<Vec<Item>> {
    let rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut reader = Reader { rest, position: Position::START };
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

const UNCLOSED: &str = "this `{` is never closed";

#[derive(Clone)]
struct Reader<'a> {
    rest: &'a str,
    position: Position,
}

impl<'a> Reader<'a> {
    fn item(&mut self) -> Result<Item> {
        let mut after = self.clone();
        let word = after.name("a rule, a predicate or `code`")?;
        if !["python", "syntax", "semantics", "typing", "code"].contains(&&*word.text) {
            return Ok(Item::Predicate(self.call()?, self.python()?));
        }
        *self = after;
        Ok(match &*word.text {
            "python" => Item::Python(self.python()?),
            "syntax" => Item::Syntax(self.label()?, self.python()?),
            "code" => Item::Code(self.quoted()?),
            keyword => Item::Rule(self.rule(keyword)?),
        })
    }

    /// `(name)`, where the name may have hyphens.
    fn label(&mut self) -> Result<String> {
        self.expect("(")?;
        self.skip();
        let label = self.take_while(|c| c.is_alphanumeric() || "_-'".contains(c));
        if label.is_empty() {
            return Err(self.expected("a name"));
        }
        self.expect(")")?;
        Ok(label.into())
    }

    fn rule(&mut self, keyword: &str) -> Result<Rule<Construction>> {
        let name = self.label()?;
        self.expect("{")?;
        let mut premises = Vec::new();
        while !self.eat("---") {
            if self.rest.starts_with('}') {
                return Err(self.expected("`---` and a conclusion"));
            }
            premises.push(self.premise(keyword)?);
        }
        self.take_while(|c| c == '-');
        let conclusion = self.premise(keyword)?;
        if let Claim::Predicate(_) = conclusion.claim {
            return Err(Error::mistake(conclusion.position, "a rule cannot conclude a predicate"));
        }
        self.expect("}")?;
        Ok(Rule { name, premises, conclusion })
    }

    fn premise(&mut self, keyword: &str) -> Result<Premise<Construction>> {
        let position = self.skip();
        let mut ahead = self.clone();
        let (claim, home) = if ahead.name("").is_ok() && ahead.eat("(") {
            (Claim::Predicate(self.call()?), keyword)
        } else if self.eat("<") {
            (self.transition()?, "semantics")
        } else {
            (self.typing()?, "typing")
        };
        if home != keyword {
            return Err(Error::mistake(position, format!("this belongs in a `{home}` rule")));
        }
        Ok(Premise { claim, position })
    }

    /// What follows the first `<` of a transition.
    fn transition(&mut self) -> Result<Claim<Construction>> {
        let from = self.pair(">")?;
        self.expect("=>")?;
        if self.eat("<") {
            return Ok(Claim::Transition(Outcome::Step, from.into(), self.pair(">")?.into()));
        }
        let first = self.construction()?;
        Ok(match self.eat(",") {
            true => {
                Claim::Transition(Outcome::Value, from.into(), vec![first, self.construction()?])
            }
            false => Claim::Transition(Outcome::State, from.into(), vec![first]),
        })
    }

    fn typing(&mut self) -> Result<Claim<Construction>> {
        let gamma = self.construction()?;
        self.expect("|-")?;
        let subject = self.construction()?;
        let relation = if self.eat("<:") {
            Relation::Subtype
        } else if self.eat(":") {
            Relation::HasType
        } else {
            return Err(self.expected("`:` or `<:`"));
        };
        Ok(Claim::Typing(relation, vec![gamma, subject], vec![self.construction()?]))
    }

    /// `name(inputs | outputs)`, or `name(inputs)`.
    fn call(&mut self) -> Result<Call<Construction>> {
        let name = self.name("a name")?.text;
        self.expect("(")?;
        let inputs = self.list()?;
        let outputs = if self.eat("|") { self.list()? } else { Vec::new() };
        self.expect(")")?;
        Ok(Call { name, inputs, outputs })
    }

    fn list(&mut self) -> Result<Vec<Construction>> {
        self.skip();
        let mut list = Vec::new();
        while if list.is_empty() { !self.rest.starts_with(['|', ')']) } else { self.eat(",") } {
            list.push(self.construction()?);
        }
        Ok(list)
    }

    fn pair(&mut self, close: &str) -> Result<[Construction; 2]> {
        let first = self.construction()?;
        self.expect(",")?;
        let second = self.construction()?;
        self.expect(close)?;
        Ok([first, second])
    }

    fn construction(&mut self) -> Result<Construction> {
        if self.eat("(") {
            let store = self.name("a name for the store")?.text;
            self.expect(",")?;
            let gamma = self.name("a name for Γ")?.text;
            self.expect(")")?;
            Ok(Construction::State(store, gamma))
        } else if self.rest.starts_with('`') {
            Ok(Construction::Quoted(self.quoted()?))
        } else {
            Ok(Construction::Variable(self.name("a metavariable or a backquoted term")?.text))
        }
    }

    fn name(&mut self, what: &str) -> Result<Text> {
        let position = self.skip();
        if !self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.expected(what));
        }
        let word = self.take_while(|c| c.is_alphanumeric() || c == '_');
        Ok(Text { text: [word, self.take_while(|c| c == '\'')].concat(), position })
    }

    fn quoted(&mut self) -> Result<Text> {
        let opening = self.skip();
        if !self.eat("`") {
            return Err(self.expected("a backquoted term"));
        }
        let length = self.rest.find('`');
        Ok(self.enclosed(length.ok_or(Error::mistake(opening, "this backquote is never closed"))?))
    }

    fn python(&mut self) -> Result<Text> {
        let opening = self.skip();
        self.expect("{")?;
        let length = closing_brace(self.rest.as_bytes());
        Ok(self.enclosed(length.ok_or(Error::mistake(opening, UNCLOSED))?))
    }

    /// Takes `length` bytes, and drops the delimiter after them.
    fn enclosed(&mut self, length: usize) -> Text {
        let text = Text { position: self.position, text: self.take(length).into() };
        self.take(1);
        text
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.rest.split_whitespace().next();
        let found = found.map_or("the end of the file".into(), |word| format!("`{word:.20}`"));
        Error::mistake(self.position, format!("expected {what}, but found {found}"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip();
        let found = self.rest.starts_with(token);
        self.take(if found { token.len() } else { 0 });
        found
    }

    /// Passes over spaces and comments, and tells where the next token is.
    fn skip(&mut self) -> Position {
        self.take_while(char::is_whitespace);
        while self.rest.starts_with('#') {
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
        self.position
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        for character in taken.chars() {
            let Position { line, column } = self.position;
            self.position = match character {
                '\n' => Position { line: line + 1, column: 1 },
                _ => Position { line, column: column + 1 },
            };
        }
        taken
    }
}

/// Where a block of Python ends. Braces in its strings and comments do not count.
fn closing_brace(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match *text.get(at)? {
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some(at),
            b'}' => depth -= 1,
            b'#' => at += text[at..].iter().position(|&byte| byte == b'\n')?,
            quote @ (b'"' | b'\'') => {
                let width = if text[at..].starts_with(&[quote; 3]) { 3 } else { 1 };
                let delimiter = &text[at..at + width];
                at += width;
                // A short string that is left open ends with its line, and Python reports it.
                while !text.get(at..)?.starts_with(delimiter)
                    && (width == 3 || text.get(at) != Some(&b'\n'))
                {
                    at += if text.get(at) == Some(&b'\\') { 2 } else { 1 };
                }
                at += width - 1;
            }
            _ => {}
        }
        at += 1;
    }
}
