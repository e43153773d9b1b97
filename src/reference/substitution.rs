//! Substitution of references for local variables.

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::syntax::{Fun, Kind, Location, MetaVal, Name, NameFilter, Scope, Term, descend};

/// `[x := r, ...]`
#[derive(Clone, Default)]
pub(super) struct Substitution {
    locations: HashMap<Name, Location, FxBuildHasher>,
    names: NameFilter,
}

/// `term` with a reference in place of each free `(id x local)` that `bindings` names. Of two
/// bindings of one name, the later counts.
pub fn substitute(term: &Term, bindings: &[(Name, Location)]) -> Term {
    let mut substitution = Substitution::default();
    substitution.extend(bindings);
    substitution.apply(term)
}

impl Substitution {
    /// Adds bindings, each of which hides any earlier one of its name.
    pub fn extend(&mut self, bindings: &[(Name, Location)]) {
        for &(name, location) in bindings {
            self.locations.insert(name, location);
            self.names.insert(name);
        }
    }

    pub fn clear(&mut self) {
        self.locations.clear();
        self.locations.shrink_to(32);
        self.names = NameFilter::default();
    }

    pub fn locations(&self) -> impl Iterator<Item = Location> {
        self.locations.values().copied()
    }

    /// `term[x := r, ...]`. Parts that mention none of the names are shared.
    pub fn apply(&mut self, term: &Term) -> Term {
        if !term.may_mention_any(self.names) {
            return term.clone();
        }
        let kind = descend(|| match term.kind() {
            Kind::Id(name, Scope::Local) => match self.locations.get(name) {
                Some(location) => Kind::Ref(*location, Some(*name)),
                None => Kind::Id(*name, Scope::Local),
            },
            Kind::Let { name, scope: Scope::Local, bound, body } => Kind::Let {
                name: *name,
                scope: Scope::Local,
                bound: self.apply(bound),
                body: self.under(*name, body),
            },
            Kind::TryExcept { body, name, handler, otherwise } => Kind::TryExcept {
                body: self.apply(body),
                name: *name,
                handler: self.under(*name, handler),
                otherwise: self.apply(otherwise),
            },
            other => {
                let mut kind = other.map_children(|part| self.apply(part));
                fun_of(&mut kind).into_iter().for_each(|fun| self.capture(fun));
                kind
            }
        });
        Term::spanned(kind, term.span())
    }

    /// Substitutes in the scope of `binder`, which hides any binding of that name.
    fn under(&mut self, binder: Name, term: &Term) -> Term {
        let hidden = self.locations.remove(&binder);
        let term = if self.locations.is_empty() { term.clone() } else { self.apply(term) };
        self.locations.extend(hidden.map(|location| (binder, location)));
        term
    }

    /// A function notes the references of its free variables, and its body gets them when it is
    /// called.
    fn capture(&self, fun: &mut Fun) {
        let captured = fun.open_variables().filter_map(|x| Some((x, *self.locations.get(&x)?)));
        let captured: Vec<_> = captured.collect();
        fun.substituted.extend(captured);
    }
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
