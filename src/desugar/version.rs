//! The versions of Python, and what each brought to the syntax and the scopes.

use std::fmt;
use std::str::FromStr;

use crate::unicode::Unicode;

/// A version of Python.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// Python 3.11.
    #[default]
    V3_11,
    /// Python 3.12.
    V3_12,
    /// Python 3.13.
    V3_13,
    /// Python 3.14.
    V3_14,
}

/// Declares each feature, under the version that brought it.
macro_rules! features {
    ($($version:ident { $($(#[doc = $about:literal])* $feature:ident,)* })*) => {
        /// Something that the desugarer does differently from some version on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($($(#[doc = $about])* $feature,)*)*
        }

        impl Feature {
            /// Every feature, with what it is.
            pub const ALL: &[(Feature, &str)] = &[$($((Feature::$feature, concat!($($about),*)),)*)*];

            /// The version that brought it.
            pub fn since(self) -> Version {
                match self {
                    $($(Feature::$feature => Version::$version,)*)*
                }
            }
        }
    };
}

features! {
    V3_12 {
        /// `def f[T]`, `class C[T]` and the `type` statement (PEP 695).
        TypeParameters,
        /// F-strings are part of the grammar, so their fields may hold any expression (PEP 701).
        GrammaticalFStrings,
        /// An invalid escape gets a `SyntaxWarning`, and not a `DeprecationWarning`.
        LoudEscapeWarnings,
        /// `f(a=)`, `f(*a=1)` and `def f(a=1, b)` have new messages.
        ArgumentMessages,
        /// `import a from b` has a message of its own.
        ImportOrderMessage,
        /// The warning of `x is 1` names the class of the literal.
        ClassInIdentityWarning,
        /// A mistake at the end of a line covers the newline.
        BlamedNewlines,
        /// A bad parameter, keyword or capture is blamed itself, and not what stands near it.
        BlamedNames,
        /// A list, set or dict comprehension has no frame of its own (PEP 709).
        InlinedComprehensions,
        /// A failed `assert` is no longer reported at the comparison that came before the failure.
        OwnPositions,
        /// In `a and b or c` as a value, the `or` tests a false `a` again.
        RetestedOperands,
        /// `:=` may bind a name that the target of a comprehension only reads, as in `for a[0]`.
        RebindingNamesReadByTargets,
    }
    V3_13 {
        /// `def f[T = int]` (PEP 696).
        TypeParameterDefaults,
        /// An unterminated string's message suggests that its end quote was escaped.
        EscapedQuoteMessage,
        /// An `import` with no names, a clause with no `in` and a star with no operand have messages.
        OmissionMessages,
        /// `a + not b` has a message of its own.
        NotMessage,
        /// A misplaced `yield from` is called that, and not `yield`.
        YieldFromMessage,
        /// `from .__future__ import x` is an ordinary import.
        RelativeFutureImports,
        /// Blocks may nest 21 deep, and not 20.
        DeeperBlocks,
        /// A class body records `__static_attributes__` and `__firstlineno__`.
        ClassFacts,
        /// An annotation scope in a class may hold a lambda or a comprehension.
        NestingInClassAnnotations,
        /// A failure in `for`, `with` or `assert` is reported at the expression, and not at the
        /// whole statement.
        NarrowPositions,
        /// An f-string applies `!r` to a value before it evaluates the format specification.
        EarlyConversion,
        /// A docstring loses its indentation.
        StrippedDocstrings,
        /// No `feature_version` lets `async` and `await` be names.
        ReservedAsync,
        /// No `feature_version` refuses parentheses around the items of a `with`.
        UndatedWithParentheses,
    }
    V3_14 {
        /// Annotations are evaluated when they are first asked for (PEP 649).
        DeferredAnnotations,
        /// The end of [`Feature::RetestedOperands`].
        OperandsTestedOnce,
        /// The code of a function says whether it was defined in a class.
        MethodFlag,
        /// `t"..."` (PEP 750).
        TemplateStrings,
        /// `except A, B:` (PEP 758).
        BareExceptTuples,
        /// The format spec of an f-string in single quotes may not hold a newline.
        UnbrokenFormatSpecs,
        /// Prefixes that clash, as in `ub""`, have a message of their own.
        PrefixMessages,
        /// The warning of an invalid escape points at it, and says how to mend it.
        EscapeAdvice,
        /// A bad target after `as` is named, in an import, a handler or a pattern.
        TargetMessages,
        /// A statement in a conditional expression, and `elif` after `else`, have messages.
        ConditionalMessages,
        /// `"a" b "c"`, `a <> b` and `[c x]` get guesses at what was meant.
        TypoMessages,
        /// A bad target or imported name is blamed itself, and not its statement.
        BlamedTargets,
        /// `return`, `break` and `continue` get a warning if they leave a `finally` (PEP 765).
        FinallyWarnings,
        /// Warnings look at the tree before its constants are folded.
        UnfoldedWarnings,
        /// `from __future__ import barry_as_FLUFL` acts on the rest of its own file.
        BarryImport,
    }
}

impl Version {
    /// Every version that lpy has, the oldest first.
    pub const ALL: &[Version] = &[Version::V3_11, Version::V3_12, Version::V3_13, Version::V3_14];

    /// Its number, such as `3.12`.
    pub fn number(self) -> &'static str {
        match self {
            Version::V3_11 => "3.11",
            Version::V3_12 => "3.12",
            Version::V3_13 => "3.13",
            Version::V3_14 => "3.14",
        }
    }

    /// Its version of Unicode.
    pub(crate) fn unicode(self) -> Unicode {
        match self {
            Version::V3_11 => Unicode::V14,
            Version::V3_12 => Unicode::V15,
            Version::V3_13 => Unicode::V15_1,
            Version::V3_14 => Unicode::V16,
        }
    }

    pub(crate) fn has(self, feature: Feature) -> bool {
        self >= feature.since()
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.number())
    }
}

/// Text that names no version that lpy has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("lpy has Python 3.11, 3.12, 3.13 and 3.14, and not {0:?}")]
pub struct UnknownVersion(String);

impl FromStr for Version {
    type Err = UnknownVersion;

    /// Reads `3.12`. A patch release, as in `3.12.4`, is ignored.
    fn from_str(text: &str) -> Result<Version, UnknownVersion> {
        let is_patch =
            |rest: &str| rest.strip_prefix('.').is_some_and(|n| n.parse::<u16>().is_ok());
        let is_named = |version: &Version| {
            let rest = text.trim().strip_prefix(version.number());
            rest.is_some_and(|rest| rest.is_empty() || is_patch(rest))
        };
        Version::ALL.iter().copied().find(is_named).ok_or_else(|| UnknownVersion(text.into()))
    }
}
