//! Laying forms over others. Each version of Python does so, and so does `--with`.
//!
//! A definition takes the place of the one that it overrides, so a `%` name is still bound once and
//! every use sees the new value. A new function goes first, where all may call it, and any other
//! form goes last.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Kind, Name, Scope, Term, descend};

/// The `%` name that a top-level `define` or `class` binds, and what it binds it to.
fn binding(form: &Term) -> Option<(Name, &Term)> {
    match form.kind() {
        Kind::Seq(first, _) => binding(first),
        Kind::Assign(target, value) => match target.kind() {
            Kind::Id(name, Scope::Global) if name.is_reserved() => Some((*name, value)),
            _ => None,
        },
        _ => None,
    }
}

/// The `%` name that a top-level form binds.
pub(super) fn bound_name(form: &Term) -> Option<Name> {
    binding(form).map(|(name, _)| name)
}

/// Whether the form binds a name to a function. That needs nothing else to be defined first.
pub(super) fn defines_function(form: &Term) -> bool {
    binding(form).is_some_and(|(_, value)| matches!(value.kind(), Kind::Fun(_)))
}

/// The name that a form defines. `(define %c (#named-class '%c))` only announces a class.
pub(super) fn defined_name(form: &Term) -> Option<Name> {
    let (name, value) = binding(form)?;
    let is_class = matches!(value.kind(), Kind::Prim(op, _) if op.as_str() == "named-class");
    (!is_class || matches!(form.kind(), Kind::Seq(..))).then_some(name)
}

/// Adds each `%` name that the term mentions, in its functions too.
pub(super) fn gather_names(term: &Term, names: &mut FxHashSet<Name>) {
    if let Kind::Id(name, Scope::Global) = term.kind() {
        names.extend(Some(*name).filter(|name| name.is_reserved()));
    }
    descend(|| {
        term.kind().each_child(|part| gather_names(part, names));
        term.kind().fun().into_iter().for_each(|fun| gather_names(fun.function.body(), names));
    });
}

/// Forms to be laid over others.
#[derive(Debug, Default)]
pub(super) struct Overlay {
    forms: Vec<Term>,
    /// Where in `forms` each name is defined.
    places: FxHashMap<Name, usize>,
}

impl Overlay {
    /// The forms of several files, of which the later override the earlier.
    pub fn of(forms: Vec<Term>) -> Overlay {
        let mut overlay = Overlay::default();
        for form in forms {
            let end = overlay.forms.len();
            match defined_name(&form).map(|name| *overlay.places.entry(name).or_insert(end)) {
                Some(place) if place < end => overlay.forms[place] = form,
                _ => overlay.forms.push(form),
            }
        }
        overlay
    }

    /// The names that it defines.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.places.keys().copied()
    }

    /// Puts its definitions in place of those of the same names.
    pub fn override_in(&self, base: &mut [Term]) {
        for form in base {
            if let Some(&place) = defined_name(form).and_then(|name| self.places.get(&name)) {
                *form = self.forms[place].clone();
            }
        }
    }

    /// `base` with the overlay on it. What it overrides in `parts`, which `base` loads, is left for
    /// [`Overlay::override_in`].
    pub fn lay_over(&self, mut base: Vec<Term>, parts: &[Term]) -> Vec<Term> {
        if self.forms.is_empty() {
            return base;
        }
        let defined: FxHashSet<Name> = base.iter().chain(parts).filter_map(defined_name).collect();
        let is_new = |form: &&Term| defined_name(form).is_none_or(|name| !defined.contains(&name));
        let (functions, others): (Vec<_>, Vec<_>) =
            self.forms.iter().filter(is_new).cloned().partition(defines_function);
        self.override_in(&mut base);
        [functions, base, others].concat()
    }
}
