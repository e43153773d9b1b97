//! Why a program is refused, and what the compiler warns of in one that it accepts.

use std::fmt;

use rustpython_parser::text_size::TextRange;

use super::{Source, Version};

/// The class of the exception that CPython raises for a refused program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorClass {
    /// `SyntaxError`
    Syntax,
    /// `IndentationError`
    Indentation,
    /// `TabError`
    Tab,
    /// `RecursionError`, for a program that is nested too deeply.
    Recursion,
}

impl ErrorClass {
    /// The name of the class in `builtins`.
    pub fn name(self) -> &'static str {
        match self {
            ErrorClass::Syntax => "SyntaxError",
            ErrorClass::Indentation => "IndentationError",
            ErrorClass::Tab => "TabError",
            ErrorClass::Recursion => "RecursionError",
        }
    }

    /// Whether the exception takes a location as well as a message.
    pub fn has_location(self) -> bool {
        self != ErrorClass::Recursion
    }
}

/// A refused program. The fields are the attributes of Python's `SyntaxError`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The class of the exception.
    pub class: ErrorClass,
    /// `msg`
    pub message: String,
    /// `filename`
    pub file: String,
    /// `lineno`, from 1, or 0 when no line is to blame.
    pub line: u32,
    /// `offset`, in characters from 1. Less than 1 when no column is to blame.
    pub offset: i32,
    /// `end_lineno`
    pub end_line: u32,
    /// `end_offset`, just past the mistake. Less than 1 when only its start is known.
    pub end_offset: i32,
    /// `text`, the line on which the mistake starts.
    pub text: Option<String>,
    /// The first later version that reads the program, if one does. It is no attribute.
    pub needs: Option<Version>,
}

impl SyntaxError {
    /// A `SyntaxError` about `range` of a program that parsed. CPython looks the line of such an
    /// error up in the file, so a source with a name like `<string>` has none to show.
    pub fn new(source: &Source, range: TextRange, message: impl Into<String>) -> SyntaxError {
        let mut error = SyntaxError::quoting(source, range, message);
        if source.file().starts_with('<') {
            error.text = None;
        }
        error
    }

    /// A `SyntaxError` about `range`, which always shows its line.
    pub(super) fn quoting(
        source: &Source,
        range: TextRange,
        message: impl Into<String>,
    ) -> SyntaxError {
        let span = source.span(range);
        SyntaxError {
            line: span.line,
            offset: source.offset(span.line, span.column),
            end_line: span.end_line,
            end_offset: source.offset(span.end_line, span.end_column),
            text: Some(format!("{}\n", source.line(span.line))),
            ..SyntaxError::about_file(source.file(), message)
        }
    }

    /// A `SyntaxError` about a file as a whole.
    pub fn about_file(file: &str, message: impl Into<String>) -> SyntaxError {
        SyntaxError {
            class: ErrorClass::Syntax,
            message: message.into(),
            file: file.to_owned(),
            line: 0,
            offset: 0,
            end_line: 0,
            end_offset: 0,
            text: None,
            needs: None,
        }
    }

    /// The same error with another class.
    pub fn with_class(self, class: ErrorClass) -> SyntaxError {
        SyntaxError { class, ..self }
    }

    /// The advice to show before the message, for the syntax of a later version.
    pub fn hint(&self) -> Option<String> {
        let hint =
            |it| format!("hint: this is the syntax of Python {it}; try --python-version {it}");
        self.needs.map(hint)
    }

    /// Writes the line without its indentation, and carets under the mistake.
    fn quote(&self, text: &str, out: &mut fmt::Formatter) -> fmt::Result {
        let line = text.trim_end_matches('\n');
        let shown = line.trim_start_matches([' ', '\t', '\x0c']);
        writeln!(out, "    {shown}")?;
        let length = line.chars().count() as i32;
        let indentation = (line.len() - shown.len()) as i32;
        let before = self.offset.min(length + 1) - 1 - indentation;
        if before < 0 {
            return Ok(());
        }
        let end = if self.end_line > self.line { length + 1 } else { self.end_offset };
        // CPython reads the end of the mistake only from a plain SyntaxError.
        let width = match self.class {
            ErrorClass::Syntax => (end.min(length + 2) - self.offset).max(1),
            _ => 1,
        };
        writeln!(out, "    {}{}", " ".repeat(before as usize), "^".repeat(width as usize))
    }
}

/// The report that CPython prints, with the hint if there is one, and without its last newline.
impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.line > 0 {
            writeln!(out, "  File \"{}\", line {}", self.file, self.line)?;
            if let Some(text) = &self.text {
                self.quote(text, out)?;
            }
        }
        self.hint().into_iter().try_for_each(|hint| writeln!(out, "{hint}"))?;
        write!(out, "{}: {}", self.class.name(), self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// The category of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// `SyntaxWarning`, which Python shows by default.
    Syntax,
    /// `DeprecationWarning`, which it hides.
    Deprecation,
}

impl Category {
    /// The name of the class in `builtins`.
    pub fn name(self) -> &'static str {
        match self {
            Category::Syntax => "SyntaxWarning",
            Category::Deprecation => "DeprecationWarning",
        }
    }
}

/// A likely mistake in a valid program, for `compile` to issue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The class of the warning.
    pub category: Category,
    /// The message and its place, which is raised if the filters make the warning an error.
    pub error: SyntaxError,
}
