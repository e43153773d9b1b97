//! Substitution of references for local variables.

use smallvec::SmallVec;

use crate::syntax::{Fun, Kind, Location, MetaVal, Name, Scope, Term, descend};

/// `term` with a reference in place of each free `(id x local)` that `bindings` names. Of two
/// bindings of one name, the later counts. Parts that mention none of the names are shared.
pub fn substitute(term: &Term, bindings: &[(Name, Location)]) -> Term {
    if !bindings.iter().any(|(name, _)| term.may_mention(*name)) {
        return term.clone();
    }
    let kind = descend(|| match term.kind() {
        Kind::Id(name, Scope::Local) => match location_of(*name, bindings) {
            Some(location) => Kind::Ref(location, Some(*name)),
            None => Kind::Id(*name, Scope::Local),
        },
        Kind::Let { name, scope: Scope::Local, bound, body } => Kind::Let {
            name: *name,
            scope: Scope::Local,
            bound: substitute(bound, bindings),
            body: under(*name, body, bindings),
        },
        Kind::TryExcept { body, name, handler, otherwise } => Kind::TryExcept {
            body: substitute(body, bindings),
            name: *name,
            handler: under(*name, handler, bindings),
            otherwise: substitute(otherwise, bindings),
        },
        other => {
            let mut kind = other.map_children(|part| substitute(part, bindings));
            fun_of(&mut kind).into_iter().for_each(|fun| capture(fun, bindings));
            kind
        }
    });
    Term::spanned(kind, term.span())
}

fn location_of(name: Name, bindings: &[(Name, Location)]) -> Option<Location> {
    bindings.iter().rfind(|(bound, _)| *bound == name).map(|(_, location)| *location)
}

/// Substitutes in the scope of `binder`, which hides any binding of that name.
fn under(binder: Name, term: &Term, bindings: &[(Name, Location)]) -> Term {
    let visible = bindings.iter().copied().filter(|(name, _)| *name != binder);
    substitute(term, &visible.collect::<SmallVec<[_; 8]>>())
}

/// A function notes the references of its free variables, and its body gets them when it is called.
fn capture(fun: &mut Fun, bindings: &[(Name, Location)]) {
    let captured = fun.open_variables().filter_map(|x| Some((x, location_of(x, bindings)?)));
    let captured: Vec<_> = captured.collect();
    fun.substituted.extend(captured);
}

fn fun_of(kind: &mut Kind) -> Option<&mut Fun> {
    let meta = match kind {
        Kind::Fun(fun) => return Some(fun),
        Kind::ObjVal(object) => &mut object.meta,
        Kind::Object(_, meta) => meta,
        _ => return None,
    };
    match meta {
        MetaVal::Code(_, fun) | MetaVal::Closure(fun) => Some(fun),
        _ => None,
    }
}
