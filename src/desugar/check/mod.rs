//! What CPython's compiler refuses, or warns of, in a tree that parses. Rules about names and
//! scopes belong to scope resolution.

mod expressions;
mod future;
mod lazy;
mod patterns;
mod statements;
mod warnings;

use super::parse::ast::{self, Stmt};
use super::parse::{Node, TextRange};
use super::{Feature, Source, SyntaxError};
use crate::syntax::descend;

type Checked = Result<(), SyntaxError>;

/// Refuses a tree that has no meaning, and records warnings in `source`. `top_level_await` lets a
/// module hold what otherwise only an `async def` may.
pub fn check(tree: &ast::Mod, source: &Source, top_level_await: bool) -> Result<(), SyntaxError> {
    let mut checker = Checker {
        source,
        top_level_await,
        future: future::Future::default(),
        unit: Unit::new(Owner::Module),
    };
    match tree {
        ast::Mod::Module(ast::ModModule { body, .. })
        | ast::Mod::Interactive(ast::ModInteractive { body, .. }) => {
            checker.future = future::Future::read(body, source)?;
            checker.block(body)
        }
        ast::Mod::Expression(tree) => checker.expression(&tree.body),
        ast::Mod::FunctionType(_) => Ok(()),
    }
}

/// What a piece of code is the body of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Module,
    Class,
    Function,
    AsyncFunction,
    /// A comprehension, by what messages call it.
    Comprehension(&'static str),
    /// An annotation that `from __future__ import annotations` keeps from being evaluated.
    Annotation,
    /// A scope of annotations or type parameters, by what messages call it.
    Lazy(&'static str),
}

/// A statement that `break`, `continue` and `return` have to leave.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Loop,
    StarHandler,
    Finally,
    Other,
}

/// What is known of the innermost body.
struct Unit {
    owner: Owner,
    blocks: Vec<Block>,
    yields: bool,
    awaits: bool,
    first_returned_value: Option<TextRange>,
}

impl Unit {
    fn new(owner: Owner) -> Unit {
        Unit { owner, blocks: Vec::new(), yields: false, awaits: false, first_returned_value: None }
    }
}

struct Checker<'a> {
    source: &'a Source,
    top_level_await: bool,
    future: future::Future,
    unit: Unit,
}

impl Checker<'_> {
    fn refuse(&self, range: TextRange, message: impl Into<String>) -> Checked {
        Err(SyntaxError::new(self.source, range, message))
    }

    /// The place to blame, which became `new` with the feature.
    fn place(&self, feature: Feature, new: TextRange, old: TextRange) -> TextRange {
        if self.source.has(feature) { new } else { old }
    }

    fn block(&mut self, body: &[Stmt]) -> Checked {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn children(&mut self, node: Node) -> Checked {
        descend(|| {
            node.each_child(&mut |child| match child {
                Node::Stmt(statement) => self.statement(statement),
                Node::Expr(expression) => self.expression(expression),
                Node::Pattern(_) => self.children(child),
            })
        })
    }

    /// Checks the body of `owner`, and gives what was learnt of it.
    fn inside(
        &mut self,
        owner: Owner,
        body: impl FnOnce(&mut Self) -> Checked,
    ) -> Result<Unit, SyntaxError> {
        let outer = std::mem::replace(&mut self.unit, Unit::new(owner));
        descend(|| body(self))?;
        Ok(std::mem::replace(&mut self.unit, outer))
    }

    fn may_await(&self) -> bool {
        match self.unit.owner {
            Owner::AsyncFunction | Owner::Comprehension(_) => true,
            Owner::Module => self.top_level_await,
            Owner::Class | Owner::Function | Owner::Annotation | Owner::Lazy(_) => false,
        }
    }

    /// `__debug__` is a constant.
    fn binding(&self, name: &str, range: TextRange) -> Checked {
        if name == "__debug__" { self.refuse(range, "cannot assign to __debug__") } else { Ok(()) }
    }
}
