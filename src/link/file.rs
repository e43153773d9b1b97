//! One file of the prelude, or one that is laid over it.

use std::borrow::Cow;

use crate::syntax::{Function, Lasting, ReadError, Term, build, read_lazily, read_located};

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// Its path within the prelude's folder, or the path that the user gave.
    pub name: Cow<'static, str>,
    pub text: Cow<'static, str>,
    outline: &'static [(u32, u32)],
}

impl File {
    pub fn new(name: impl Into<Cow<'static, str>>, text: impl Into<Cow<'static, str>>) -> File {
        File { name: name.into(), text: text.into(), outline: &[] }
    }

    pub fn embedded(&Lasting { file, text, outline }: &Lasting) -> File {
        File { outline, ..File::new(file, text) }
    }

    /// Embedded text has been checked by the tests, so its functions are read on first use.
    pub fn is_embedded(&self) -> bool {
        matches!(self.text, Cow::Borrowed(_))
    }

    pub fn is_notation(&self) -> bool {
        !self.name.ends_with(".py") && !self.name.ends_with(".txt")
    }

    /// Its top-level forms.
    pub fn forms(&self) -> Result<Vec<Term>, ReadError> {
        match (&self.text, &self.name) {
            (Cow::Borrowed(text), Cow::Borrowed(file)) => {
                read_lazily(Lasting { file, text, outline: self.outline })
            }
            (text, name) => {
                Ok(read_located(text, name)?.into_iter().map(|(_, term)| term).collect())
            }
        }
    }
}

/// The top-level forms of these files, in order.
pub(super) fn forms_of<'f>(
    files: impl IntoIterator<Item = &'f File>,
) -> Result<Vec<Term>, ReadError> {
    let forms = files.into_iter().map(File::forms).collect::<Result<Vec<_>, _>>()?;
    Ok(forms.into_iter().flatten().collect())
}

/// A function of no arguments that runs the forms. Those of embedded text are read when they are
/// needed and are not kept. Any others are read now, so that a mistake in them is reported.
pub(super) fn function_of(
    is_embedded: bool,
    forms: impl Fn() -> Result<Vec<Term>, ReadError> + 'static,
) -> Result<Function, ReadError> {
    if !is_embedded {
        return Ok(Function::new(Vec::new(), None, None, build::seq(forms()?)));
    }
    let failure = |error: ReadError| build::raise(build::string(&error.to_string()));
    let body = move || forms().map_or_else(failure, build::seq);
    Ok(Function::repeatable(Vec::new(), None, None, Vec::new(), body))
}
