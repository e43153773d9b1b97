//! The second pass: decides each name's binding from its usage and the scopes around it.

use super::{Binding, Scope, ScopeKind, Usage};
use crate::desugar::{Source, SyntaxError};
use crate::syntax::Name;

/// Resolves outer scopes first, so that a search outwards meets only bindings that are decided.
pub(super) fn resolve(scopes: &mut [Scope], source: &Source) -> Result<(), SyntaxError> {
    for index in 0..scopes.len() {
        for position in 0..scopes[index].symbols.len() {
            let binding = decide(scopes, index, position).map_err(|message| {
                let declaration = scopes[index].symbols[position].declaration;
                SyntaxError::new(source, declaration.unwrap_or_default(), message)
            })?;
            scopes[index].symbols[position].binding = binding;
        }
    }
    Ok(())
}

fn decide(scopes: &mut [Scope], index: usize, position: usize) -> Result<Binding, String> {
    let name = scopes[index].symbols.keys()[position];
    let usage = scopes[index].symbols[position].usage;
    match (usage.any_of(Usage::GLOBAL), usage.any_of(Usage::NONLOCAL)) {
        (true, true) => Err(format!("name '{name}' is nonlocal and global")),
        (true, false) => Ok(Binding::GlobalExplicit),
        (false, true) if index == 0 => {
            Err("nonlocal declaration not allowed at module level".to_owned())
        }
        (false, true) => capture(scopes, index, name)
            .ok_or_else(|| format!("no binding for nonlocal '{name}' found")),
        _ if usage.any_of(Usage::ASSIGNED | Usage::PARAMETER | Usage::IMPORTED) => {
            Ok(Binding::Local)
        }
        _ => Ok(capture(scopes, index, name).unwrap_or(Binding::GlobalImplicit)),
    }
}

/// If an enclosing scope provides `name`, makes it a cell there and free in the scopes between.
fn capture(scopes: &mut [Scope], user: usize, name: Name) -> Option<Binding> {
    let provider = provider(scopes, user, name)?;
    let mut between = scopes[user].parent?;
    while between != provider {
        if !scopes[between].symbols.contains_key(&name) {
            scopes[between].symbol(name).binding = Binding::Free;
        }
        between = scopes[between].parent?;
    }
    let scope = &mut scopes[provider];
    if scope.kind == ScopeKind::Class {
        scope.has_class_cell = true;
    } else if scope.binding(name) == Binding::Local {
        scope.symbol(name).binding = Binding::Cell;
    }
    Some(Binding::Free)
}

/// The nearest enclosing scope that has `name` to give. A class gives only `__class__`.
fn provider(scopes: &[Scope], user: usize, name: Name) -> Option<usize> {
    let mut index = user;
    loop {
        index = scopes[index].parent?;
        let scope = &scopes[index];
        if scope.kind.is_function() {
            match scope.binding(name) {
                Binding::Local | Binding::Cell | Binding::Free => return Some(index),
                Binding::GlobalExplicit => return None,
                Binding::GlobalImplicit => {}
            }
        } else if scope.kind == ScopeKind::Class && name.as_str() == "__class__" {
            return Some(index);
        }
    }
}
