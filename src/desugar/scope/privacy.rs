//! Private names: inside class `C`, `__x` is `_C__x`.

use crate::desugar::parse::{ast, type_parameters};
use crate::syntax::Name;

/// The class whose name mangles private names, and which of them it mangles.
#[derive(Clone, Copy)]
pub enum Privacy<'a> {
    /// In its body, all of them.
    Body(&'a ast::StmtClassDef),
    /// In its type parameters and its bases, only the names of those parameters.
    Heading(&'a ast::StmtClassDef),
}

/// The name that is really meant.
pub fn mangle(privacy: Option<Privacy>, name: &str) -> Name {
    let is_private = name.starts_with("__") && !name.ends_with("__") && !name.contains('.');
    let class = privacy.filter(|_| is_private).and_then(|privacy| match privacy {
        Privacy::Body(class) => Some(class),
        Privacy::Heading(class) => {
            type_parameters(&class.type_params).any(|it| it.name.as_str() == name).then_some(class)
        }
    });
    match class.map(|class| class.name.trim_start_matches('_')) {
        Some(class) if !class.is_empty() => Name::new(&format!("_{class}{name}")),
        _ => Name::new(name),
    }
}
