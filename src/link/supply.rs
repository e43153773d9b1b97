//! What an older prelude lacks. A linked term that was saved brings its own prelude, but takes its
//! builtin modules from the lpy that runs it, and those may use newer `%` names.

use rustc_hash::FxHashSet;

use super::overlay::{bound_name, defines_function};
use crate::syntax::{Kind, Name, Scope, Term, descend};

/// The `saved` forms of a prelude, with each definition of the `present` one that they lack, and
/// each other form that completes such a definition.
pub(super) fn supply(mut saved: Vec<Term>, present: Vec<Term>) -> Vec<Term> {
    // How a module loads its parts belongs with the modules, which rely on each loading once.
    saved.retain(|form| bound_name(form).is_none_or(|name| name.as_str() != "%include"));
    let known = names_bound_in(&saved);
    let (mut functions, mut others) = (Vec::new(), Vec::new());
    let mut supplied = FxHashSet::default();
    for form in present {
        match bound_name(&form) {
            Some(name) if known.contains(&name) => {}
            Some(_) if defines_function(&form) => functions.push(form),
            Some(name) => {
                supplied.insert(name);
                others.push(form);
            }
            None if mentions(&form, &supplied) => others.push(form),
            None => {}
        }
    }
    [functions, saved, others].concat()
}

/// The `%` names that the forms bind.
pub(super) fn names_bound_in(forms: &[Term]) -> FxHashSet<Name> {
    forms.iter().filter_map(bound_name).collect()
}

/// Whether the term mentions one of the names, outside any function.
fn mentions(term: &Term, names: &FxHashSet<Name>) -> bool {
    let mut found = matches!(term.kind(), Kind::Id(name, Scope::Global) if names.contains(name));
    descend(|| term.kind().each_child(|part| found = found || mentions(part, names)));
    found
}
