//! Statements that fit on one line.

use super::reader::{Read, Reader, Stop, ensure};
use super::shape::{Form, Use};
use crate::desugar::Feature;
use crate::desugar::parse::token::{Kind, Token};

const AUGMENTED: &[&str] =
    &["+=", "-=", "*=", "/=", "//=", "%=", "@=", "**=", "|=", "^=", "&=", "<<=", ">>="];

impl Reader<'_> {
    pub fn statement(&mut self) -> Read {
        self.forget();
        match self.attempt(Self::compound_statement)? {
            Some(()) => Ok(()),
            None => self.simple_statements(),
        }
    }

    pub fn simple_statements(&mut self) -> Read {
        self.separated(";", Self::simple_statement)?;
        self.eat(";");
        self.expect_kind(Kind::Newline).map(drop)
    }

    pub fn simple_statement(&mut self) -> Read {
        if self.attempt(Self::assignment)?.is_some() {
            return Ok(());
        }
        self.suspect(Self::bad_annotated_target)?;
        self.suspect(Self::bad_assigned_target)?;
        self.suspect(Self::bad_augmented_target)?;
        if self.attempt(Self::type_alias)?.is_some()
            || self.attempt(Self::assigned_value)?.is_some()
        {
            return Ok(());
        }
        match self.expect_kind(Kind::Keyword)?.text {
            "pass" | "break" | "continue" => Ok(()),
            "return" => self.attempt(Self::star_expressions).map(drop),
            "raise" => self
                .attempt(|it| it.expression().and_then(|_| it.after("from", Self::expression)))
                .map(drop),
            "assert" => self.expression().and_then(|_| self.after(",", Self::expression)).map(drop),
            "global" | "nonlocal" => self.separated(",", Self::name).map(drop),
            "del" => self.deletion(),
            "import" => self.import(),
            "from" => self.import_from(),
            _ => Err(Stop::NoMatch),
        }
    }

    fn assignment(&mut self) -> Read {
        let target = self.targets()?;
        if target.form.is_single_target() && self.eat(":") {
            self.expression()?;
            return self.after("=", Self::assigned_value).map(drop);
        }
        if target.form.is_single_target() && self.eat_any(AUGMENTED) {
            return self.assigned_value().map(drop);
        }
        self.expect("=")?;
        self.further_targets()?;
        self.assigned_value()?;
        ensure(!self.sees(&["="]))
    }

    fn further_targets(&mut self) -> Read {
        while self.attempt(|it| it.targets().and_then(|_| it.expect("=")))?.is_some() {}
        Ok(())
    }

    /// `a, b: int` and `f(): int`
    fn bad_annotated_target(&mut self) -> Read {
        let is_walrus = self.sees_name_then(":=");
        let first = self.star_named_expression()?;
        let is_bare_tuple = self.eat(",");
        ensure(is_bare_tuple || !is_walrus)?;
        if is_bare_tuple {
            while self.attempt(|it| it.listed(Self::star_named_expression))?.is_some() {}
        }
        self.expect(":")?;
        self.expression()?;
        match if is_bare_tuple { Form::Tuple } else { first.form } {
            Form::Starred => Err(Stop::NoMatch),
            form @ (Form::Tuple | Form::List) => self.mistake(
                first.range,
                format!("only single target (not {}) can be annotated", form.description()),
            ),
            _ => self.mistake(first.range, "illegal target for annotation"),
        }
    }

    /// `a = 1 = b`
    fn bad_assigned_target(&mut self) -> Read {
        self.further_targets()?;
        let is_yield = self.sees(&["yield"]);
        let target = self.assigned_value()?;
        self.expect("=")?;
        if is_yield {
            return self.mistake(target.range, "assignment to yield expression not possible");
        }
        self.bad_target(target, Use::Assignment)
    }

    /// `f() += 1`
    fn bad_augmented_target(&mut self) -> Read {
        let target = self.star_expressions()?;
        ensure(self.eat_any(AUGMENTED))?;
        self.assigned_value()?;
        let what = target.form.description();
        self.mistake(
            target.range,
            format!("'{what}' is an illegal expression for augmented assignment"),
        )
    }

    fn deletion(&mut self) -> Read {
        self.suspect(|it| {
            it.star_expressions().and_then(|read| it.bad_target(read, Use::Deletion))
        })?;
        self.listed(|reader| ensure(reader.primary()?.misfit(Use::Deletion).is_none())).map(drop)
    }

    fn dotted_name(&mut self) -> Read {
        self.separated(".", Self::name).map(drop)
    }

    fn alias(&mut self) -> Read {
        self.suspect(Self::bad_alias)?;
        self.after("as", Self::name).map(drop)
    }

    /// `import a as b.c`
    fn bad_alias(&mut self) -> Read {
        self.needs(Feature::TargetMessages)?;
        self.expect("as")?;
        let is_last =
            |next: Token| next.kind == Kind::Newline || [",", ")", ";"].contains(&next.text);
        ensure(self.peek().kind != Kind::Name || !is_last(self.peek_ahead(1)))?;
        let target = self.expression()?;
        self.mistake(
            target.range,
            format!("cannot use {} as import target", target.form.description()),
        )
    }

    fn import(&mut self) -> Read {
        let keyword = self.previous();
        self.suspect(|reader| {
            reader.needs(Feature::ImportOrderMessage)?;
            reader.separated(",", Self::dotted_name)?;
            reader.expect("from")?;
            reader.dotted_name()?;
            reader.mistake_from(keyword.range, "Did you mean to use 'from ... import ...' instead?")
        })?;
        self.suspect(Self::nothing_imported)?;
        self.separated(",", |it| it.dotted_name().and_then(|()| it.alias())).map(drop)
    }

    fn nothing_imported(&mut self) -> Read {
        self.needs(Feature::OmissionMessages)?;
        let newline = self.expect_kind(Kind::Newline)?;
        self.mistake_from(newline.range, "Expected one or more names after 'import'")
    }

    fn import_from(&mut self) -> Read {
        let start = self.at;
        while self.eat_any(&[".", "..."]) {}
        self.attempt(Self::dotted_name)?;
        ensure(self.at > start)?;
        self.expect("import")?;
        self.suspect(Self::nothing_imported)?;
        if self.eat("*") {
            return Ok(());
        }
        let parenthesized = self.eat("(");
        self.listed(|reader| reader.name().and_then(|_| reader.alias()))?;
        if parenthesized {
            return self.expect(")").map(drop);
        }
        if self.previous().text == "," {
            ensure(self.explaining && self.eat_kind(Kind::Newline))?;
            return self.mistake_here("trailing comma not allowed without surrounding parentheses");
        }
        Ok(())
    }
}
