//! Functions: `fun`, `lambda` and descriptions.

use smallvec::SmallVec;

use super::{Read, Reader};
use crate::syntax::{Description, Function, Name, Term, build};

/// All of a function but its body.
pub(super) struct Header {
    pub parameters: Vec<Name>,
    pub rest: Option<Name>,
    pub description: Option<Description>,
}

impl Reader<'_> {
    /// `(x ...) opt-var {description} e`
    pub(super) fn fun(&mut self) -> Read<Function> {
        let parameters = self.bracketed(b'(', Self::name)?;
        let rest =
            self.parenthesised(|r| if r.eat("no-var") { Ok(None) } else { r.name().map(Some) })?;
        let description = self.description(&parameters)?;
        self.function(Header { parameters, rest, description }, |r| r.term())
    }

    /// `(x y . rest) {description} body ...`
    pub(super) fn lambda(&mut self) -> Read {
        self.enter(b'(')?;
        self.lambda_from_parameters()
    }

    /// The same, once the parenthesis before the parameters has been read.
    pub(super) fn lambda_from_parameters(&mut self) -> Read {
        let (mut parameters, mut rest) = (Vec::new(), None);
        while rest.is_none() && !self.at_close() {
            if self.eat(".") {
                rest = Some(self.name()?);
            } else {
                parameters.push(self.name()?);
            }
        }
        self.close()?;
        let description = self.description(&parameters)?;
        self.function(Header { parameters, rest, description }, |r| r.body()).map(build::fun)
    }

    /// The function whose body `read` takes from the rest of the open form.
    pub(super) fn function(
        &mut self,
        Header { parameters, rest, description }: Header,
        read: impl FnOnce(&mut Reader<'_>) -> Read,
    ) -> Read<Function> {
        let bound: SmallVec<[Name; 4]> = parameters.iter().copied().chain(rest).collect();
        let python_file = description.as_ref().map_or(&self.python_file, |d| &d.file).clone();
        let outer_file = std::mem::replace(&mut self.python_file, python_file);
        let body: Term = match *self.python_file == *self.file {
            true => self.binding(&bound, read)?,
            false => self.in_python(|r| r.binding(&bound, read))?,
        };
        self.python_file = outer_file;
        Ok(Function::new(parameters, rest, description, body))
    }

    /// `{name "f" line 1 ...}`, if it is there.
    fn description(&mut self, parameters: &[Name]) -> Read<Option<Description>> {
        if self.peek() != Some(b'{') {
            return Ok(None);
        }
        let start = self.at;
        let file = self.python_file.clone();
        let line = self.own_line().unwrap_or(0);
        let mut mark = Description { file, line, framed: true, ..Description::default() };
        let (mut name, mut qualified_name) = (None, None);
        self.bracketed(b'{', |r| {
            match r.word("the key of a description")? {
                "name" => name = Some(r.text_string()?),
                "qualname" => qualified_name = Some(r.text_string()?),
                "file" => mark.file = r.text_string()?.into(),
                "line" => mark.line = r.natural("a line number")?,
                "doc" => mark.doc = Some(r.string()?),
                "positional-only" => mark.signature.positional_only = r.natural("a count")?,
                "keyword-only" => mark.signature.keyword_only = r.natural("a count")?,
                "keyword-rest" => mark.signature.keyword_rest = r.boolean()?,
                "framed" => mark.framed = r.boolean()?,
                "captures" => mark.captures = r.bracketed(b'(', Self::name)?,
                "traits" => mark.traits = r.bracketed(b'(', Self::name)?,
                other => {
                    r.at -= other.len();
                    return Err(r.expected("the key of a description"));
                }
            }
            Ok(())
        })?;
        mark.name = name.ok_or_else(|| self.error_at(start, "a description needs a name"))?.into();
        mark.qualified_name = qualified_name.map_or_else(|| mark.name.clone(), Into::into);
        let counts = mark.signature;
        let counted = [counts.positional_only, counts.keyword_only, counts.keyword_rest.into()];
        if counted.into_iter().map(u64::from).sum::<u64>() > parameters.len() as u64 {
            return Err(self.error_at(start, "the description counts more parameters than exist"));
        }
        Ok(Some(mark))
    }

    fn boolean(&mut self) -> Read<bool> {
        if self.eat("True") {
            Ok(true)
        } else if self.eat("False") {
            Ok(false)
        } else {
            Err(self.expected("`True` or `False`"))
        }
    }
}
