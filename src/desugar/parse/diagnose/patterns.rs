//! The patterns of a `case`.

use rustpython_parser::text_size::TextRange;

use super::reader::{Read, Reader, ensure};
use crate::desugar::Feature;
use crate::desugar::parse::token::{Kind, Token};
use crate::syntax::descend;

fn is_imaginary(number: &Token) -> bool {
    number.text.ends_with(['j', 'J'])
}

impl Reader<'_> {
    /// A pattern, or a sequence of them without brackets.
    pub fn patterns(&mut self) -> Read {
        let starred = self.sees(&["*"]);
        let count = self.listed(Self::sequence_item)?.len();
        ensure(!starred || count > 1 || self.previous().text == ",")
    }

    fn sequence_item(&mut self) -> Read {
        if self.eat("*") { self.name().map(drop) } else { self.pattern().map(drop) }
    }

    fn pattern(&mut self) -> Read<TextRange> {
        let start = self.at;
        descend(|| self.separated("|", Self::closed_pattern))?;
        if self.eat("as") {
            self.suspect(Self::bad_pattern_target)?;
            self.capture()?;
        }
        Ok(self.since(start))
    }

    fn bad_pattern_target(&mut self) -> Read {
        let first = self.peek();
        if first.text == "_" {
            return self.mistake(first.range, "cannot use '_' as a target");
        }
        if self.source.has(Feature::TargetMessages) {
            ensure(self.look(Self::capture)?.is_none())?;
            let target = self.expression()?;
            let what = target.form.description();
            return self.mistake(target.range, format!("cannot use {what} as pattern target"));
        }
        ensure(first.kind != Kind::Name)?;
        let target = self.expression()?;
        self.mistake(target.range, "invalid pattern target")
    }

    fn capture(&mut self) -> Read {
        ensure(!self.sees(&["_"]))?;
        self.name()?;
        ensure(!self.sees(&[".", "(", "="]))
    }

    fn closed_pattern(&mut self) -> Read {
        if self.eat("(") {
            self.attempt(Self::patterns)?;
            self.expect(")").map(drop)
        } else if self.eat("[") {
            self.attempt(|reader| reader.listed(Self::sequence_item))?;
            self.expect("]").map(drop)
        } else if self.eat("{") {
            self.mapping_pattern()
        } else if self.eat("_") {
            Ok(())
        } else if self.peek().kind == Kind::Name {
            self.separated(".", Self::name)?;
            if self.eat("(") { self.class_pattern() } else { ensure(!self.sees(&[".", "="])) }
        } else {
            self.literal_pattern()
        }
    }

    fn literal_pattern(&mut self) -> Read {
        if self.eat_any(&["None", "True", "False"]) || self.attempt(Self::strings)?.is_some() {
            return Ok(());
        }
        self.eat("-");
        let real = self.expect_kind(Kind::Number)?;
        if !self.eat_any(&["+", "-"]) {
            return Ok(());
        }
        if is_imaginary(&real) {
            return self.mistake(real.range, "real number required in complex literal");
        }
        let imaginary = self.expect_kind(Kind::Number)?;
        if !is_imaginary(&imaginary) {
            return self.mistake(imaginary.range, "imaginary number required in complex literal");
        }
        Ok(())
    }

    fn mapping_pattern(&mut self) -> Read {
        let entries = self.attempt(|reader| {
            reader.listed(|reader| {
                if reader.attempt(Self::literal_pattern)?.is_none() {
                    ensure(reader.separated(".", Self::name)?.len() > 1)?;
                }
                reader.expect(":")?;
                reader.pattern()
            })
        })?;
        if (entries.is_none() || self.previous().text == ",") && self.eat("**") {
            self.capture()?;
            self.eat(",");
        }
        self.expect("}").map(drop)
    }

    fn class_pattern(&mut self) -> Read {
        let mut has_keyword = false;
        while !self.eat(")") {
            if self.sees_name_then("=") {
                self.at += 2;
                has_keyword = true;
            } else if has_keyword {
                ensure(self.explaining)?;
                let misplaced = self.separated(",", Self::pattern)?;
                let range = misplaced.into_iter().reduce(TextRange::cover).unwrap_or_default();
                return self.mistake(range, "positional patterns follow keyword patterns");
            }
            self.pattern()?;
            ensure(self.eat(",") || self.sees(&[")"]))?;
        }
        Ok(())
    }
}
