//! Where each statement may stand.

use super::future::as_future_import;
use super::{Block, Checked, Checker, Owner};
use crate::desugar::parse::ast::{self, ExceptHandler, Expr, Ranged, Stmt};
use crate::desugar::parse::{Node, TextRange};
use crate::desugar::{Category, Feature};

/// How many loops, `try`s and `with`s CPython allows around a statement.
const MAX_BLOCKS: usize = 20;

const LEAVES_STAR_HANDLER: &str =
    "'break', 'continue' and 'return' cannot appear in an except* block";

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &Stmt) -> Checked {
        let range = statement.range();
        match statement {
            Stmt::FunctionDef(ast::StmtFunctionDef {
                name,
                args,
                returns,
                body,
                decorator_list,
                type_params,
                ..
            })
            | Stmt::AsyncFunctionDef(ast::StmtAsyncFunctionDef {
                name,
                args,
                returns,
                body,
                decorator_list,
                type_params,
                ..
            }) => {
                self.expressions(decorator_list)?;
                self.defaults(args)?;
                self.generic(type_params, |checker| {
                    checker.parameters(args, range)?;
                    returns.iter().try_for_each(|it| checker.annotation(it))
                })?;
                let is_async = statement.is_async_function_def_stmt();
                self.function(if is_async { Owner::AsyncFunction } else { Owner::Function }, body)?;
                self.binding(name, range)
            }
            Stmt::ClassDef(it) => {
                self.expressions(&it.decorator_list)?;
                self.inside(Owner::Class, |checker| checker.block(&it.body))?;
                self.generic(&it.type_params, |checker| {
                    checker.arguments(&it.bases, &it.keywords, range)
                })?;
                self.binding(&it.name, range)
            }
            Stmt::TypeAlias(it) => self.type_alias(it),
            Stmt::Return(it) => self.return_statement(it),
            Stmt::Break(_) => self.loop_exit(range, "break", "outside loop"),
            Stmt::Continue(_) => self.loop_exit(range, "continue", "not properly in loop"),
            Stmt::While(it) => {
                self.expression(&it.test)?;
                self.nested(&[Block::Loop], range, &it.body)?;
                self.block(&it.orelse)
            }
            Stmt::AsyncFor(_) if !self.may_await() => {
                self.refuse(range, "'async for' outside async function")
            }
            Stmt::For(ast::StmtFor { target, iter, body, orelse, .. })
            | Stmt::AsyncFor(ast::StmtAsyncFor { target, iter, body, orelse, .. }) => {
                self.expression(iter)?;
                self.expression(target)?;
                self.nested(&[Block::Loop], range, body)?;
                self.block(orelse)
            }
            Stmt::AsyncWith(_) if !self.may_await() => {
                self.refuse(range, "'async with' outside async function")
            }
            Stmt::With(ast::StmtWith { items, body, .. })
            | Stmt::AsyncWith(ast::StmtAsyncWith { items, body, .. }) => {
                for item in items {
                    self.expression(&item.context_expr)?;
                    self.expressions(item.optional_vars.as_deref())?;
                }
                self.nested(&vec![Block::Other; items.len()], range, body)
            }
            Stmt::Try(ast::StmtTry { body, handlers, orelse, finalbody, .. })
            | Stmt::TryStar(ast::StmtTryStar { body, handlers, orelse, finalbody, .. }) => {
                let outer = self.unit.blocks.len();
                self.unit.blocks.extend((!finalbody.is_empty()).then_some(Block::Other));
                let guard = if handlers.is_empty() { &[][..] } else { &[Block::Other] };
                self.nested(guard, range, body)?;
                self.block(orelse)?;
                let is_star = statement.is_try_star_stmt();
                self.handlers(handlers, if is_star { Block::StarHandler } else { Block::Other })?;
                self.unit.blocks.truncate(outer);
                self.unit.blocks.push(Block::Finally);
                self.block(finalbody)?;
                self.unit.blocks.truncate(outer);
                Ok(())
            }
            Stmt::Match(it) => self.match_statement(it),
            Stmt::AnnAssign(it) => {
                self.expressions(it.value.as_deref())?;
                let range = self.place(Feature::BlamedTargets, it.target.range(), range);
                match (&*it.target, &it.value) {
                    (Expr::Name(name), None) => self.binding(&name.id, range)?,
                    (Expr::Attribute(field), None) => self.binding(&field.attr, range)?,
                    (Expr::Subscript(item), None) => self.unstarred_index(&item.slice)?,
                    _ => {}
                }
                self.expression(&it.target)?;
                match (self.unit.owner, self.source) {
                    // The annotation of a local variable is never compiled.
                    (Owner::Function | Owner::AsyncFunction, source) => {
                        source.without_warnings(|| self.annotation(&it.annotation))
                    }
                    _ => self.annotation(&it.annotation),
                }
            }
            Stmt::AugAssign(it)
                if it.target.is_attribute_expr() && !self.source.has(Feature::BlamedTargets) =>
            {
                self.children(Node::Expr(&it.target))?;
                self.expression(&it.value)
            }
            Stmt::ImportFrom(_)
                if as_future_import(statement, self.source).is_some()
                    && !self.future.range.contains_range(range) =>
            {
                self.refuse(
                    range,
                    "from __future__ imports must occur at the beginning of the file",
                )
            }
            Stmt::Import(ast::StmtImport { names, .. })
            | Stmt::ImportFrom(ast::StmtImportFrom { names, .. }) => {
                names.iter().try_for_each(|it| {
                    let name = it.asname.as_ref().unwrap_or(&it.name);
                    let range = self.place(Feature::BlamedTargets, it.range, range);
                    self.binding(name.split('.').next().unwrap_or(name), range)
                })
            }
            Stmt::Assert(it) => {
                self.warn_of_assertion(it);
                self.children(Node::Stmt(statement))
            }
            _ => self.children(Node::Stmt(statement)),
        }
    }

    /// In `a[i, j]: int` each part of the index is evaluated alone, so none can be starred.
    fn unstarred_index(&mut self, index: &Expr) -> Checked {
        match index {
            Expr::Tuple(it) => it
                .elts
                .iter()
                .try_for_each(|part| crate::syntax::descend(|| self.unstarred_index(part))),
            Expr::Starred(_) => self.expression(index),
            _ => Ok(()),
        }
    }

    /// Checks `body` inside `blocks`, which the statement at `range` opens.
    fn nested(&mut self, blocks: &[Block], range: TextRange, body: &[Stmt]) -> Checked {
        let outer = self.unit.blocks.len();
        self.unit.blocks.extend(blocks);
        if self.unit.blocks.len() > MAX_BLOCKS + usize::from(self.source.has(Feature::DeeperBlocks))
        {
            return self.refuse(range, "too many statically nested blocks");
        }
        crate::syntax::descend(|| self.block(body))?;
        self.unit.blocks.truncate(outer);
        Ok(())
    }

    fn handlers(&mut self, handlers: &[ExceptHandler], block: Block) -> Checked {
        for (index, ExceptHandler::ExceptHandler(handler)) in handlers.iter().enumerate() {
            if handler.type_.is_none() && index + 1 < handlers.len() {
                return self.refuse(handler.range, "default 'except:' must be last");
            }
            self.expressions(handler.type_.as_deref())?;
            handler.name.iter().try_for_each(|name| self.binding(name, handler.range))?;
            self.nested(&[block, Block::Other], handler.range, &handler.body)?;
        }
        Ok(())
    }

    fn function(&mut self, owner: Owner, body: &[Stmt]) -> Checked {
        let unit = self.inside(owner, |checker| checker.block(body))?;
        match unit.first_returned_value {
            Some(range) if owner == Owner::AsyncFunction && unit.yields => {
                self.refuse(range, "'return' with value in async generator")
            }
            _ => Ok(()),
        }
    }

    fn return_statement(&mut self, it: &ast::StmtReturn) -> Checked {
        if !matches!(self.unit.owner, Owner::Function | Owner::AsyncFunction) {
            return self.refuse(it.range, "'return' outside function");
        }
        self.warn_of_leaving_finally(it.range, "return");
        if let Some(value) = &it.value {
            self.unit.first_returned_value.get_or_insert(it.range);
            self.expression(value)?;
        }
        if self.unit.blocks.contains(&Block::StarHandler) {
            return self.refuse(it.range, LEAVES_STAR_HANDLER);
        }
        Ok(())
    }

    fn warn_of_leaving_finally(&self, range: TextRange, keyword: &str) {
        let innermost =
            self.unit.blocks.iter().rfind(|it| matches!(it, Block::Loop | Block::Finally));
        if innermost == Some(&Block::Finally) && self.source.has(Feature::FinallyWarnings) {
            self.source.warn(Category::Syntax, range, format!("'{keyword}' in a 'finally' block"));
        }
    }

    fn loop_exit(&self, range: TextRange, keyword: &str, outside_loop: &str) -> Checked {
        self.warn_of_leaving_finally(range, keyword);
        match self.unit.blocks.iter().rfind(|it| matches!(it, Block::Loop | Block::StarHandler)) {
            Some(Block::Loop) => Ok(()),
            Some(_) => self.refuse(range, LEAVES_STAR_HANDLER),
            None => self.refuse(range, format!("'{keyword}' {outside_loop}")),
        }
    }
}
