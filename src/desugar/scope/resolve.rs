//! The second pass: decides each name's binding from its usage and the scopes around it.

use super::{Binding, CLASS_DICT, Scope, ScopeKind, Usage};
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
        (false, true) if is_type_parameter(scopes, index, name) => {
            Err(format!("nonlocal binding not allowed for type parameter '{name}'"))
        }
        (false, true) => capture(scopes, index, name)
            .ok_or_else(|| format!("no binding for nonlocal '{name}' found")),
        _ if usage.any_of(Usage::BOUND) => Ok(Binding::Local),
        _ => Ok(hidden_by_class(scopes, index, name)
            .or_else(|| capture(scopes, index, name))
            .unwrap_or(Binding::GlobalImplicit)),
    }
}

/// A name of a class hides those of the functions around it from an annotation scope that sees the
/// class. If the class has not yet assigned it, it is a global, as it is in the class itself.
fn hidden_by_class(scopes: &[Scope], user: usize, name: Name) -> Option<Binding> {
    let class = scopes[user].visible_class.filter(|_| name.as_str() != CLASS_DICT)?;
    let usage = scopes[class].usage(name);
    if usage.any_of(Usage::GLOBAL) {
        return Some(Binding::GlobalExplicit);
    }
    (usage.any_of(Usage::BOUND) && !usage.any_of(Usage::NONLOCAL))
        .then_some(Binding::GlobalImplicit)
}

fn is_type_parameter(scopes: &[Scope], mut user: usize, name: Name) -> bool {
    while let Some(index) = provider(scopes, user, name) {
        if scopes[index].binding(name) != Binding::Free {
            return scopes[index].usage(name).any_of(Usage::TYPE_PARAMETER);
        }
        user = index;
    }
    false
}

/// If an enclosing scope provides `name`, makes it free in the scopes between. It becomes a cell
/// there, unless only comprehensions that run in the same frame use it.
fn capture(scopes: &mut [Scope], user: usize, name: Name) -> Option<Binding> {
    let provider = provider(scopes, user, name)?;
    let path = std::iter::successors(Some(user), |&index| scopes[index].parent);
    let is_shared = path.take_while(|&index| index != provider).any(|at| !scopes[at].is_inlined);
    let scope = &mut scopes[provider];
    match scope.kind {
        ScopeKind::Class if !is_shared => return None,
        ScopeKind::Class if name.as_str() == CLASS_DICT => scope.has_class_dict = true,
        ScopeKind::Class => scope.has_class_cell = true,
        _ if is_shared && scope.binding(name) == Binding::Local => {
            scope.symbol(name).binding = Binding::Cell;
        }
        _ => {}
    }
    let mut between = scopes[user].parent?;
    while between != provider {
        if !scopes[between].symbols.contains_key(&name) {
            scopes[between].symbol(name).binding = Binding::Free;
        }
        between = scopes[between].parent?;
    }
    Some(Binding::Free)
}

/// The nearest enclosing scope that has `name` to give. A class gives only `__class__`, and
/// `__classdict__` to the scopes that see it.
fn provider(scopes: &[Scope], user: usize, name: Name) -> Option<usize> {
    let mut index = user;
    loop {
        index = scopes[index].parent?;
        let scope = &scopes[index];
        let gives = match (scope.kind, scope.binding(name)) {
            (ScopeKind::Module, _) => false,
            (ScopeKind::Class, _) => {
                name.as_str() == "__class__"
                    || (name.as_str() == CLASS_DICT && scopes[user].sees_class())
            }
            (_, Binding::Local | Binding::Cell) => true,
            (_, Binding::Free) => !scope.is_inlined,
            (_, Binding::GlobalExplicit) if !scope.sees_class() => return None,
            (_, Binding::GlobalExplicit | Binding::GlobalImplicit) => false,
        };
        if gives {
            return Some(index);
        }
    }
}
