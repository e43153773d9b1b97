//! The forms of λπ, without their parts.

use std::fmt;

use crate::syntax::{Collection, Kind, Resumption};

macro_rules! forms {
    ($($variant:ident $name:literal $kind:pat,)*) => {
        /// Which production of the grammar in docs/semantics.md a term is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Form {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Form {
            /// Its name in the grammar, and in JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $(Form::$variant => $name,)*
                }
            }

            pub(super) fn of(kind: &Kind) -> Form {
                match kind {
                    $($kind => Form::$variant,)*
                }
            }
        }
    };
}

forms! {
    Literal "literal" Kind::Literal(_),
    ObjVal "obj-val" Kind::ObjVal(_) | Kind::Handle(_),
    Pointer "pointer-val" Kind::Pointer(_),
    Undefined "undefined-val" Kind::Undefined,
    Ref "ref" Kind::Ref(..),
    Id "id" Kind::Id(..),
    Fetch "fetch" Kind::Fetch(_),
    SetBang "set!" Kind::Set(..),
    Alloc "alloc" Kind::Alloc(_),
    GetAttr "get-attr" Kind::GetAttr(..),
    SetAttr "set-attr" Kind::SetAttr(..),
    If "if" Kind::If(..),
    Seq "seq" Kind::Seq(..),
    Let "let" Kind::Let { .. },
    Assign "assign" Kind::Assign(..),
    Delete "delete" Kind::Delete(_),
    App "app" Kind::App { .. },
    Frame "frame" Kind::Frame(_),
    Return "return" Kind::Return(_),
    While "while" Kind::While(..),
    Loop "loop" Kind::Loop(..),
    Break "break" Kind::Break,
    Continue "continue" Kind::Continue,
    Primitive "builtin-prim" Kind::Prim(..),
    Fun "fun" Kind::Fun(_),
    Object "object" Kind::Object(..),
    List "list" Kind::Collection(Collection::List, ..),
    Tuple "tuple" Kind::Collection(Collection::Tuple, ..),
    Set "set" Kind::Collection(Collection::Set, ..),
    TryExcept "tryexcept" Kind::TryExcept { .. },
    TryFinally "tryfinally" Kind::TryFinally(..),
    Raise "raise" Kind::Raise(_),
    Err "err" Kind::Err(_),
    Module "module" Kind::Module(..),
    ConstructModule "construct-module" Kind::ConstructModule(_),
    InModule "in-module" Kind::InModule(..),
    WithGlobals "with-globals" Kind::WithGlobals(..),
    Handling "handling" Kind::Handling(..),
    Suspend "suspend" Kind::Suspend(_),
    Resume "resume" Kind::Resume(Resumption::Value, ..),
    ResumeRaise "resume-raise" Kind::Resume(Resumption::Raise, ..),
    Running "running" Kind::Running(..),
    SwitchThread "switch-thread" Kind::Switch(..),
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
