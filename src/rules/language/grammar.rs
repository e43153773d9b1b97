//! Adding syntaxes and sets to a language.

use std::rc::Rc;

use regex_lite::Regex;

use super::{Language, flow};
use crate::rules::definition::{Member, Notation, Reading, Text};
use crate::rules::error::{Error, Result};
use crate::rules::form::{Form, is_word_character};
use crate::rules::grammar::{Alternative, Set, Token};
use crate::rules::matching::{Bindings, Matcher, Memory};
use crate::rules::parse::{Purpose, parse};
use crate::rules::python::Python;
use crate::rules::terms::{Entry, Term, Terms, stem};

impl Language {
    /// Gives the alternatives that the item adds.
    pub fn add_syntax(
        &mut self,
        name: &Text,
        readings: &[Reading],
        python: &mut Python,
    ) -> Result<Vec<Alternative>> {
        let key = python.terms.text(&name.text);
        let earlier = self.grammar.syntaxes.get(&key).cloned();
        let (mut all, mut added) = (Vec::new(), Vec::new());
        self.positions.insert(key, name.position);
        for reading in readings {
            let alternative = match reading {
                Reading::Earlier => {
                    all.extend(earlier.as_deref().ok_or_else(|| nothing_earlier(name))?.to_vec());
                    continue;
                }
                Reading::Block(block) => Alternative::Block(python.define_syntax(block)?),
                Reading::Regex(source) => Alternative::Token(regex(source)?),
                Reading::Named(other) => {
                    let syntax = python.terms.text(&other.text);
                    let is_defined = syntax != key && self.grammar.syntaxes.contains_key(&syntax);
                    let token = Token::named(&other.text).filter(|_| !is_defined);
                    token.map_or(Alternative::Syntax(syntax), Alternative::Token)
                }
                Reading::Notation(notation) => {
                    // What a notation means is read with the alternatives that come before it.
                    self.grammar.syntaxes.insert(key, all.clone().into());
                    self.notation(notation, key, python)?
                }
            };
            all.push(alternative.clone());
            added.push(alternative);
        }
        self.grammar.syntaxes.insert(key, all.into());
        Ok(added)
    }

    fn notation(&self, it: &Notation, syntax: Term, python: &mut Python) -> Result<Alternative> {
        let terms = &mut python.terms;
        let is_token = |other| other != syntax && self.grammar.reads_tokens(other);
        let mut form = Form::of_backquotes(&it.text.text, it.level, is_token, terms);
        let mistake = |message: &str| Err(Error::mistake(it.text.position, message));
        let is_one_hole = form.holes.len() == 1
            && form.words.iter().all(Vec::is_empty)
            && form.holes[0].separator.is_none();
        match form.holes.first().and_then(|hole| hole.syntax) {
            None if form.notation.is_empty() => return mistake("a notation cannot be empty"),
            Some(other) if is_one_hole && it.meaning.is_none() => {
                return Ok(Alternative::Syntax(other));
            }
            Some(first) if first == syntax && form.starts_with_hole() && it.level.is_none() => {
                return mistake("say how this groups, with `left 10`, `right 10` or `level 10`");
            }
            _ if it.is_variable && form.holes.len() != 1 => {
                return mistake("the notation of a variable has one hole, for its name");
            }
            _ => {}
        }
        for (binder, scope) in &it.binds {
            let binding = (hole_named(binder, &form, terms)?, hole_named(scope, &form, terms)?);
            if binding.0 == binding.1 {
                return Err(Error::mistake(
                    scope.position,
                    "a name cannot be bound in its own hole",
                ));
            }
            form.binds.push(binding);
        }
        form.is_variable = it.is_variable;
        let holes: Vec<Term> = form.holes.iter().filter_map(|hole| hole.variable).collect();
        let form = terms.form(form);
        let Some(text) = &it.meaning else { return Ok(Alternative::Form(form)) };
        let meaning = parse(text, Purpose::Pattern, &self.grammar, python)?;
        let count = |variable: &Term| holes.iter().filter(|hole| *hole == variable).count();
        match python.terms.variables(&[meaning]).into_iter().find(|it| count(it) != 1) {
            Some(variable) => Err(not_one_hole(python.terms.name(variable), text)),
            None => Ok(Alternative::Abbreviation(form, meaning)),
        }
    }

    pub fn add_set(&mut self, name: &Text, members: &[Member], python: &mut Python) -> Result<()> {
        let key = python.terms.text(&name.text);
        let mistake = |message: String| Err(Error::mistake(name.position, message));
        if stem(&name.text) != name.text {
            return mistake("the name of a set cannot have a number, a prime or a `_`".into());
        } else if self.grammar.restricts(key) && !self.grammar.sets.contains_key(&key) {
            return mistake(format!("`{}` is already the name of a syntax", name.text));
        }
        let mut patterns = Vec::new();
        for member in members {
            match member {
                Member::Pattern(it) => patterns.push(self.pattern(it, name.position, python)?),
                Member::Except(whole, words) => {
                    patterns.extend(self.all_but(whole, words, &name.text, &mut python.terms)?);
                }
                Member::Earlier => {
                    let earlier =
                        self.grammar.sets.get(&key).ok_or_else(|| nothing_earlier(name))?;
                    patterns.extend(&earlier.patterns);
                }
            }
        }
        flow::check_matchable(&patterns, name.position, &python.terms)?;
        let is_context = patterns.iter().any(|&it| self.grammar.holes(it, &python.terms) > 0);
        self.grammar.sets.insert(key, Rc::new(Set { patterns, is_context }));
        self.positions.insert(key, name.position);
        Ok(())
    }

    /// The patterns of the set `whole` whose notations have none of the words, for the set `name`.
    fn all_but(
        &self,
        whole: &Text,
        words: &[Text],
        name: &str,
        terms: &mut Terms,
    ) -> Result<Vec<Term>> {
        let key = terms.text(&whole.text);
        let unknown =
            || Error::mistake(whole.position, format!("there is no set `{}`", whole.text));
        let mut patterns = self.grammar.sets.get(&key).ok_or_else(unknown)?.patterns.clone();
        for word in words {
            let has_word = |piece: &String| {
                piece
                    .split(|c| !is_word_character(c) && !"-!?".contains(c))
                    .any(|it| it == word.text)
            };
            let before = patterns.len();
            patterns.retain(|&pattern| match terms[pattern] {
                Entry::Node(form, _) => !terms.forms[form].pieces.iter().any(has_word),
                _ => true,
            });
            if patterns.len() == before {
                let message =
                    format!("no alternative of `{}` has the word `{}`", whole.text, word.text);
                return Err(Error::mistake(word.position, message));
            }
        }
        let mut renaming = Bindings::default();
        for variable in terms.variables(&patterns) {
            if stem(terms.name(variable)) == whole.text {
                let dots = if terms.is_splice(variable) { "..." } else { "" };
                renaming = renaming.with(variable, terms.variable(&format!("{name}{dots}")));
            }
        }
        Ok(Matcher::new(terms, &self.grammar, &mut Memory::default())
            .fill_all(&patterns, &renaming))
    }

    /// These may use what is defined after them, so they are checked once all is there.
    pub(super) fn check_grammar(&self, terms: &Terms) -> Result<()> {
        let mistake = |name: &Term, message| Err(Error::mistake(self.positions[name], message));
        for (name, alternatives) in &self.grammar.syntaxes {
            for alternative in alternatives.iter() {
                if let Alternative::Syntax(other) = alternative
                    && !self.grammar.syntaxes.contains_key(other)
                {
                    let other = terms.name(*other);
                    let message = format!("there is no syntax({other}); a word needs backquotes");
                    return mistake(name, message);
                }
            }
        }
        for (name, set) in &self.grammar.sets {
            for (index, &pattern) in set.patterns.iter().enumerate() {
                let which = format!("alternative {} of `{}`", index + 1, terms.name(*name));
                let holes = self.grammar.holes(pattern, terms);
                if set.is_context && holes != 1 {
                    return mistake(
                        name,
                        format!("a context has one hole, but {which} has {holes}"),
                    );
                } else if let Entry::Variable(other, stem) = &terms[pattern]
                    && !self.grammar.restricts(*stem)
                {
                    let cause = format!("`{other}` names no set, nor a syntax that is not a block");
                    return mistake(name, format!("{which} would be any term at all: {cause}"));
                }
            }
        }
        Ok(())
    }
}

fn regex(source: &Text) -> Result<Token> {
    let bad = |error| Error::mistake(source.position, format!("in this regex, {error}"));
    Regex::new(&source.text).map_err(bad)?;
    let anchored = Regex::new(&format!("^(?:{})", source.text)).map_err(bad)?;
    Ok(Token::Text(source.text.as_str().into(), Rc::new(anchored)))
}

fn hole_named(name: &Text, form: &Form, terms: &Terms) -> Result<usize> {
    let is_named = |hole: &usize| {
        let variable = form.holes[*hole].variable;
        variable.is_some_and(|it| terms.name(it).trim_end_matches('.') == name.text)
    };
    match (0..form.holes.len()).filter(is_named).collect::<Vec<_>>()[..] {
        [hole] => Ok(hole),
        _ => Err(not_one_hole(&name.text, name)),
    }
}

fn not_one_hole(name: &str, at: &Text) -> Error {
    let message =
        format!("the notation must have just one `${name}`; number holes as `$e1`, `$e2`");
    Error::mistake(at.position, message)
}

fn nothing_earlier(name: &Text) -> Error {
    Error::mistake(
        name.position,
        format!("there is no earlier `{}` for `...` to stand for", name.text),
    )
}
