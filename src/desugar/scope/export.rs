//! The scopes as plain data, for the module `_symtable`.

use super::{Role, Scope, Scopes, Usage};
use crate::syntax::{Literal, Tree, descend};

const WAYS: [(Usage, &str); 9] = [
    (Usage::READ, "read"),
    (Usage::ASSIGNED, "assigned"),
    (Usage::IMPORTED, "imported"),
    (Usage::PARAMETER, "parameter"),
    (Usage::ANNOTATED, "annotated"),
    (Usage::GLOBAL, "global"),
    (Usage::NONLOCAL, "nonlocal"),
    (Usage::ITERATED, "iterated"),
    (Usage::TYPE_PARAMETER, "type parameter"),
];

fn text(text: &str) -> Tree {
    Tree::Literal(Literal::Str(text.into()))
}

impl Scopes {
    /// A scope is `[name kind line is-nested is-inlined symbols children]`, and a symbol is
    /// `[name binding ways]`, where the ways say how the scope mentions it.
    pub fn export(&self, scope: &Scope) -> Tree {
        let kind = match scope.role {
            Some(Role::TypeParameters) => "type parameters",
            Some(Role::TypeVariable) => "type variable",
            Some(Role::TypeAlias) => "type alias",
            Some(Role::Annotations) | None => scope.kind.name(),
        };
        let symbols = scope.symbols.iter().map(|(name, symbol)| {
            let ways = WAYS.iter().filter(|(way, _)| symbol.usage.any_of(*way));
            let ways = Tree::List(ways.map(|(_, word)| text(word)).collect());
            Tree::List(vec![text(name.as_str()), text(symbol.binding.name()), ways])
        });
        Tree::List(vec![
            text(&scope.name),
            text(kind),
            Tree::Literal(Literal::Int(scope.line.into())),
            Tree::Literal(Literal::Bool(scope.is_nested)),
            Tree::Literal(Literal::Bool(scope.is_inlined)),
            Tree::List(symbols.collect()),
            Tree::List(descend(|| self.children(scope).map(|it| self.export(it)).collect())),
        ])
    }
}
