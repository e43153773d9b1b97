//! What `def` and `async def` have in common.

use super::parse::ast::{self, Expr, Stmt};

/// The parts of either statement.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub name: &'a str,
    pub type_parameters: &'a [ast::TypeParam],
    pub parameters: &'a ast::Arguments,
    pub returns: Option<&'a Expr>,
    pub decorators: &'a [Expr],
    pub body: &'a [Stmt],
}

macro_rules! definition_from {
    ($($statement:ty),*) => {$(
        impl<'a> From<&'a $statement> for Definition<'a> {
            fn from(statement: &'a $statement) -> Definition<'a> {
                Definition {
                    name: &statement.name,
                    type_parameters: &statement.type_params,
                    parameters: &statement.args,
                    returns: statement.returns.as_deref(),
                    decorators: &statement.decorator_list,
                    body: &statement.body,
                }
            }
        }
    )*};
}

definition_from!(ast::StmtFunctionDef, ast::StmtAsyncFunctionDef);
