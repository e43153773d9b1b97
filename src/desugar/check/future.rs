//! `from __future__ import`, which must come first and name a real feature.

use crate::desugar::parse::TextRange;
use crate::desugar::parse::ast::{self, Constant, Expr, Ranged, Stmt};
use crate::desugar::{Feature, Source, SyntaxError};

const FEATURES: [&str; 10] = [
    "absolute_import",
    "annotations",
    "barry_as_FLUFL",
    "division",
    "generator_stop",
    "generators",
    "nested_scopes",
    "print_function",
    "unicode_literals",
    "with_statement",
];

/// The future imports at the top of a module.
#[derive(Default)]
pub(super) struct Future {
    /// The range that they cover.
    pub range: TextRange,
    pub annotations: bool,
}

impl Future {
    pub fn read(body: &[Stmt], source: &Source) -> Result<Future, SyntaxError> {
        let mut future = Future::default();
        let after_docstring = body.iter().skip(body.first().is_some_and(is_docstring).into());
        for import in after_docstring.map_while(|it| as_future_import(it, source)) {
            future.range = future.range.cover(import.range);
            for alias in &import.names {
                let feature = alias.name.as_str();
                future.annotations |= feature == "annotations";
                let message = match feature {
                    _ if FEATURES.contains(&feature) => continue,
                    "braces" => "not a chance".to_owned(),
                    _ => format!("future feature {feature} is not defined"),
                };
                if source.has(Feature::BlamedTargets) {
                    return Err(SyntaxError::new(source, alias.range, message));
                }
                let error = SyntaxError::new(source, import.range(), message);
                return Err(SyntaxError { end_line: error.line, end_offset: 0, ..error });
            }
        }
        Ok(future)
    }
}

pub(super) fn as_future_import<'a>(
    statement: &'a Stmt,
    source: &Source,
) -> Option<&'a ast::StmtImportFrom> {
    let import = statement.as_import_from_stmt()?;
    let is_relative = import.level.is_some_and(|level| level.to_u32() > 0);
    let is_ordinary = is_relative && source.has(Feature::RelativeFutureImports);
    (import.module.as_deref() == Some("__future__") && !is_ordinary).then_some(import)
}

fn is_docstring(statement: &Stmt) -> bool {
    let value = statement.as_expr_stmt().map(|it| &*it.value);
    matches!(value, Some(Expr::Constant(ast::ExprConstant { value: Constant::Str(_), .. })))
}
