//! Python text to a λπ term: decode, parse, resolve scopes, check, lower.
//! docs/desugaring.md shows what each construct becomes.

pub mod check;
mod definition;
mod error;
mod lower;
pub mod parse;
pub mod scope;
mod source;
pub mod tree;
mod version;

use std::rc::Rc;

pub use check::check;
pub use error::{Category, ErrorClass, SyntaxError, Warning};
pub use parse::{Mode, parse};
pub use source::{Allowance, Shortage, Source};
pub use version::{Feature, UnknownVersion, Version};

use crate::syntax::{Function, Term, Tree, build};
use lower::TopLevel;
use parse::ast;
use scope::Scopes;

/// The arguments of `compile` that change what a program means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// 1 drops assertions and makes `__debug__` false, and 2 drops docstrings too.
    pub optimize: u8,
    /// Whether annotations are strings even without `from __future__ import annotations`.
    pub future_annotations: bool,
    /// Whether the top level may await, which makes it a coroutine.
    pub top_level_await: bool,
}

/// A main program: `(%run-script (lambda () {name "<module>" ...} body))`.
pub fn script(source: &Source) -> Result<Term, SyntaxError> {
    let function = desugar(source)?;
    Ok(build::call("%run-script", [build::fun(function)]))
}

/// The body of a module, as a function of no parameters whose names are globals.
pub fn module(source: &Source) -> Result<Rc<Function>, SyntaxError> {
    desugar(source).map(Rc::new)
}

/// Code for `exec` or `eval`, as a function of the mapping `%namespace` that holds its names.
pub fn compile_tree(
    tree: &ast::Mod,
    source: &Source,
    mut options: Options,
) -> Result<Rc<Function>, SyntaxError> {
    let scopes = analyse(tree, source, &mut options)?;
    Ok(Rc::new(lower::lower(tree, source, &scopes, options, TopLevel::Namespace)))
}

/// The scopes of a module, with every name resolved.
pub fn scopes(source: &Source) -> Result<Scopes, SyntaxError> {
    let tree = parse(source, Mode::Exec)?;
    analyse(&tree, source, &mut Options::default())
}

/// The scopes of a tree as plain data, whether or not its statements are all in their places.
pub fn symbol_table(tree: &ast::Mod, source: &Source) -> Result<Tree, SyntaxError> {
    let scopes = Scopes::of(tree, source, imports_future_annotations(tree))?;
    Ok(scopes.export(scopes.module()))
}

fn desugar(source: &Source) -> Result<Function, SyntaxError> {
    let tree = parse(source, Mode::Exec)?;
    let mut options = Options { optimize: source.optimize(), ..Options::default() };
    let scopes = analyse(&tree, source, &mut options)?;
    Ok(lower::lower(&tree, source, &scopes, options, TopLevel::Globals))
}

/// Resolves and checks a tree, and adds its `__future__` imports to `options`.
fn analyse(tree: &ast::Mod, source: &Source, options: &mut Options) -> Result<Scopes, SyntaxError> {
    options.future_annotations |= imports_future_annotations(tree);
    let scopes = Scopes::of(tree, source, options.future_annotations)?;
    check(tree, source, options.top_level_await)?;
    Ok(scopes)
}

fn imports_future_annotations(tree: &ast::Mod) -> bool {
    let (ast::Mod::Module(ast::ModModule { body, .. })
    | ast::Mod::Interactive(ast::ModInteractive { body, .. })) = tree
    else {
        return false;
    };
    body.iter()
        .filter_map(ast::Stmt::as_import_from_stmt)
        .filter(|import| import.module.as_deref() == Some("__future__"))
        .any(|import| import.names.iter().any(|alias| alias.name.as_str() == "annotations"))
}
