//! One file of the prelude, or one that is laid over it.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::atlas::Atlas;
use crate::syntax::{
    Function, Hearing, Kind, ReadError, Term, build, has_remarks, packed, read_located,
    read_remarked, read_spanned,
};

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// Its path within the prelude's folder, or the path that the user gave.
    pub name: Cow<'static, str>,
    pub text: Cow<'static, str>,
    packed: Option<Packed>,
    /// What numbers its lines, if its terms are to have spans.
    atlas: Option<Atlas>,
    /// When its remarks are heard, unless they are dropped.
    hearing: Option<Hearing>,
}

/// The forms of an embedded file, which were read when lpy was built.
#[derive(Clone, Debug)]
pub(super) enum Packed {
    /// A function that holds them.
    Function(Rc<Function>),
    /// The package of such a function.
    Bytes(&'static [u8]),
}

impl File {
    pub fn new(name: impl Into<Cow<'static, str>>, text: impl Into<Cow<'static, str>>) -> File {
        File { name: name.into(), text: text.into(), packed: None, atlas: None, hearing: None }
    }

    pub(super) fn packed(name: &'static str, text: &'static str, packed: Option<Packed>) -> File {
        File { packed, ..File::new(name, text) }
    }

    /// The same file, each of whose terms has its span in `atlas`.
    pub(super) fn located(&self, atlas: &Atlas) -> File {
        File { atlas: Some(atlas.clone()), ..self.clone() }
    }

    /// The same file, with its remarks heeded. Every builtin uses the protocols, so what is said of
    /// those would only be noise within one.
    pub(super) fn remarked(&self) -> File {
        let is_protocol = ["core/", "statements/"].iter().any(|part| self.name.starts_with(part));
        // The shortcuts of a protocol are passed over even if only what they skip has remarks.
        if !(is_protocol || self.is_notation() && has_remarks(&self.text)) {
            return self.clone();
        }
        let hearing = if is_protocol { Hearing::Directly } else { Hearing::WithinBuiltins };
        File { hearing: Some(hearing), packed: None, ..self.clone() }
    }

    /// A packed file has no mistake to report, so its forms can wait until they are needed.
    pub fn is_packed(&self) -> bool {
        self.packed.is_some()
    }

    pub fn is_notation(&self) -> bool {
        !self.name.ends_with(".py") && !self.name.ends_with(".txt")
    }

    /// Its top-level forms.
    pub fn forms(&self) -> Result<Vec<Term>, ReadError> {
        if let Some(atlas) = &self.atlas {
            return read_spanned(&self.text, &self.name, atlas.lines_before(self));
        }
        let function = self.packed.as_ref().and_then(|packed| match packed {
            Packed::Function(function) => Some(function.clone()),
            Packed::Bytes(bytes) => packed::unpack(*bytes, 0),
        });
        Ok(match function {
            Some(function) => terms_held_by(&function),
            None => self.forms_in_text()?.into_iter().map(|it| it.1).collect(),
        })
    }

    /// Its top-level forms, each with the bytes that it was read from.
    pub fn forms_in_text(&self) -> Result<Vec<(Range<usize>, Term)>, ReadError> {
        match self.hearing {
            Some(hearing) => read_remarked(&self.text, &self.name, hearing),
            None => read_located(&self.text, &self.name),
        }
    }
}

/// The items of the list that is the function's body.
pub(super) fn terms_held_by(function: &Function) -> Vec<Term> {
    match function.body_for_once().kind() {
        Kind::Collection(_, _, terms) => terms.to_vec(),
        _ => Vec::new(),
    }
}

/// The top-level forms of these files, in order.
pub(super) fn forms_of<'f>(
    files: impl IntoIterator<Item = &'f File>,
) -> Result<Vec<Term>, ReadError> {
    let forms = files.into_iter().map(File::forms).collect::<Result<Vec<_>, _>>()?;
    Ok(forms.into_iter().flatten().collect())
}

/// A function of no arguments that runs the forms. Packed ones are unpacked when they are
/// needed and are not kept. Any others are read now, so that a mistake in them is reported.
pub(super) fn function_of(
    is_packed: bool,
    forms: impl Fn() -> Result<Vec<Term>, ReadError> + 'static,
) -> Result<Function, ReadError> {
    if !is_packed {
        return Ok(Function::new(Vec::new(), None, None, build::seq(forms()?)));
    }
    let failure = |error: ReadError| build::raise(build::string(&error.to_string()));
    let body = move || forms().map_or_else(failure, build::seq);
    Ok(Function::repeatable(Vec::new(), None, None, Vec::new(), body))
}
