//! The first pass: opens a scope for each block, and notes what statements do with names.

use rustpython_parser::ast::{Pattern, Ranged, Stmt};

use super::{Privacy, Scope, ScopeKind, Scopes, Usage, address, mangle};
use crate::desugar::parse::{TextRange, ast};
use crate::desugar::{Source, SyntaxError};
use crate::syntax::descend;

/// The error is boxed to keep the result of every visit small.
pub(super) type Visited<T = ()> = Result<T, Box<SyntaxError>>;

pub(super) struct Collector<'a> {
    pub(super) source: &'a Source,
    pub(super) future_annotations: bool,
    pub(super) table: Scopes,
    pub(super) current: usize,
    /// The innermost class, whose name mangles private names.
    pub(super) class: Option<Privacy<'a>>,
    /// Whether this is the target of a comprehension's `for`.
    pub(super) in_iteration_target: bool,
    /// Whether this is anywhere inside the iterable of a comprehension's `for`.
    pub(super) in_iterable: bool,
}

/// The scopes of `tree`, with every name's usage but not yet its binding.
pub(super) fn collect(
    tree: &ast::Mod,
    source: &Source,
    future_annotations: bool,
) -> Visited<Scopes> {
    let module = empty_scope("top", ScopeKind::Module);
    let mut collector = Collector {
        source,
        future_annotations,
        table: Scopes { scopes: vec![module], by_node: Default::default() },
        current: 0,
        class: None,
        in_iteration_target: false,
        in_iterable: false,
    };
    match tree {
        ast::Mod::Module(module) => collector.block(&module.body)?,
        ast::Mod::Interactive(input) => collector.block(&input.body)?,
        ast::Mod::Expression(input) => collector.expression(&input.body)?,
        ast::Mod::FunctionType(_) => {}
    }
    Ok(collector.table)
}

pub(super) fn empty_scope(name: &str, kind: ScopeKind) -> Scope {
    Scope {
        name: name.to_owned(),
        kind,
        line: 0,
        is_nested: false,
        is_generator: false,
        is_coroutine: false,
        has_class_cell: false,
        has_annotations: false,
        role: None,
        is_inlined: false,
        is_method: false,
        has_class_dict: false,
        visible_class: None,
        annotations: None,
        symbols: Default::default(),
        parent: None,
        children: Vec::new(),
    }
}

impl<'a> Collector<'a> {
    pub(super) fn scope(&mut self) -> &mut Scope {
        &mut self.table.scopes[self.current]
    }

    pub(super) fn refuse(&self, range: TextRange, message: impl Into<String>) -> Visited {
        Err(Box::new(SyntaxError::new(self.source, range, message)))
    }

    /// Visits the inside of `node` in a new scope.
    pub(super) fn within<T>(
        &mut self,
        node: &impl Ranged,
        name: &str,
        kind: ScopeKind,
        inside: impl FnOnce(&mut Self) -> Visited<T>,
    ) -> Visited<T> {
        let inner = self.open(node, empty_scope(name, kind));
        self.visit_in(inner, inside)
    }

    /// Adds a scope for `node` inside the current one, and gives its index.
    pub(super) fn open(&mut self, node: &impl Ranged, scope: Scope) -> usize {
        let index = self.table.scopes.len();
        self.table.by_node.insert((address(node), scope.role), index);
        let scope = Scope {
            line: self.source.line_number(node.start()),
            is_nested: self.scope().is_nested || self.scope().kind.is_function(),
            is_method: self.scope().kind == ScopeKind::Class
                && matches!(scope.kind, ScopeKind::Function | ScopeKind::Comprehension),
            parent: Some(self.current),
            ..scope
        };
        self.scope().children.push(index);
        self.table.scopes.push(scope);
        index
    }

    pub(super) fn visit_in<T>(
        &mut self,
        scope: usize,
        inside: impl FnOnce(&mut Self) -> Visited<T>,
    ) -> Visited<T> {
        let outer = std::mem::replace(&mut self.current, scope);
        let in_iteration_target = std::mem::take(&mut self.in_iteration_target);
        let result = inside(self);
        (self.current, self.in_iteration_target) = (outer, in_iteration_target);
        result
    }

    /// Notes that the current scope uses `name` in this way.
    pub(super) fn note(&mut self, name: &str, way: Usage, range: TextRange) -> Visited {
        let mangled = mangle(self.class, name);
        let added = if self.in_iteration_target { way | Usage::ITERATED } else { way };
        let symbol = self.scope().symbol(mangled);
        let before = symbol.usage;
        symbol.usage = before | added;
        if way == Usage::PARAMETER && before.any_of(Usage::PARAMETER) {
            let message = format!("duplicate argument '{name}' in function definition");
            return self.refuse(range, message);
        }
        if self.in_iteration_target && (before | way).any_of(Usage::GLOBAL | Usage::NONLOCAL) {
            let message = "comprehension inner loop cannot rebind assignment expression target";
            return self.refuse(range, format!("{message} '{name}'"));
        }
        if way == Usage::GLOBAL {
            let symbol = self.table.scopes[0].symbol(mangled);
            symbol.usage = symbol.usage | way;
        }
        Ok(())
    }

    /// Notes that `name` is global or nonlocal, and where that was said.
    pub(super) fn declare(&mut self, name: &str, way: Usage, range: TextRange) -> Visited {
        let mangled = mangle(self.class, name);
        self.scope().symbol(mangled).declaration.get_or_insert(range);
        self.note(name, way, range)
    }

    pub(super) fn usage(&self, name: &str) -> Usage {
        self.table.scopes[self.current].usage(mangle(self.class, name))
    }

    pub(super) fn block(&mut self, statements: &'a [Stmt]) -> Visited {
        descend(|| statements.iter().try_for_each(|statement| self.statement(statement)))
    }

    fn statement(&mut self, statement: &'a Stmt) -> Visited {
        let range = statement.range();
        if let Stmt::AsyncFor(_) | Stmt::AsyncWith(_) = statement {
            self.scope().is_coroutine = true;
        }
        match statement {
            Stmt::FunctionDef(it) => self.function_definition(statement, it.into()),
            Stmt::AsyncFunctionDef(it) => self.function_definition(statement, it.into()),
            Stmt::ClassDef(class) => self.class_definition(statement, class),
            Stmt::TypeAlias(alias) => self.type_alias(statement, alias),
            Stmt::Return(ast::StmtReturn { value, .. }) => self.expressions(value.as_deref()),
            Stmt::Delete(delete) => self.expressions(&delete.targets),
            Stmt::Assign(assign) => self.expressions(assign.targets.iter().chain([&*assign.value])),
            Stmt::AugAssign(assign) => self.expressions([&*assign.target, &assign.value]),
            Stmt::AnnAssign(assign) => self.annotated_assignment(assign),
            Stmt::For(ast::StmtFor { target, iter, body, orelse, .. })
            | Stmt::AsyncFor(ast::StmtAsyncFor { target, iter, body, orelse, .. }) => {
                self.expressions([&**target, iter])?;
                self.block(body)?;
                self.block(orelse)
            }
            Stmt::While(ast::StmtWhile { test, body, orelse, .. })
            | Stmt::If(ast::StmtIf { test, body, orelse, .. }) => {
                self.expression(test)?;
                self.block(body)?;
                self.block(orelse)
            }
            Stmt::With(ast::StmtWith { items, body, .. })
            | Stmt::AsyncWith(ast::StmtAsyncWith { items, body, .. }) => {
                for item in items {
                    self.expression(&item.context_expr)?;
                    self.expressions(item.optional_vars.as_deref())?;
                }
                self.block(body)
            }
            Stmt::Match(statement) => {
                self.expression(&statement.subject)?;
                statement.cases.iter().try_for_each(|case| {
                    self.pattern(&case.pattern)?;
                    self.expressions(case.guard.as_deref())?;
                    self.block(&case.body)
                })
            }
            Stmt::Raise(raise) => {
                self.expressions(raise.exc.as_deref().into_iter().chain(raise.cause.as_deref()))
            }
            Stmt::Try(ast::StmtTry { body, handlers, orelse, finalbody, .. })
            | Stmt::TryStar(ast::StmtTryStar { body, handlers, orelse, finalbody, .. }) => {
                self.block(body)?;
                self.block(orelse)?;
                for ast::ExceptHandler::ExceptHandler(handler) in handlers {
                    self.expressions(handler.type_.as_deref())?;
                    self.capture(&handler.name, handler.range)?;
                    self.block(&handler.body)?;
                }
                self.block(finalbody)
            }
            Stmt::Assert(assert) => {
                self.expressions([&*assert.test].into_iter().chain(assert.msg.as_deref()))
            }
            Stmt::Import(ast::StmtImport { names, .. })
            | Stmt::ImportFrom(ast::StmtImportFrom { names, .. }) => {
                names.iter().try_for_each(|alias| self.import(alias))
            }
            Stmt::Global(global) => self.declaration(&global.names, Usage::GLOBAL, range),
            Stmt::Nonlocal(nonlocal) => self.declaration(&nonlocal.names, Usage::NONLOCAL, range),
            Stmt::Expr(statement) => self.expression(&statement.value),
            Stmt::Pass(_) | Stmt::Break(_) | Stmt::Continue(_) => Ok(()),
        }
    }

    fn declaration(&mut self, names: &[ast::Identifier], way: Usage, range: TextRange) -> Visited {
        let keyword = keyword(way);
        for name in names {
            let usage = self.usage(name);
            let message = if usage.any_of(Usage::PARAMETER) {
                format!("name '{name}' is parameter and {keyword}")
            } else if usage.any_of(Usage::READ) {
                format!("name '{name}' is used prior to {keyword} declaration")
            } else if usage.any_of(Usage::ANNOTATED) {
                format!("annotated name '{name}' can't be {keyword}")
            } else if usage.any_of(Usage::ASSIGNED) {
                format!("name '{name}' is assigned to before {keyword} declaration")
            } else {
                self.declare(name, way, range)?;
                continue;
            };
            return self.refuse(range, message);
        }
        Ok(())
    }

    fn import(&mut self, alias: &ast::Alias) -> Visited {
        let name = alias.asname.as_ref().unwrap_or(&alias.name).as_str();
        match name.split_once('.').map_or(name, |(package, _)| package) {
            "*" if self.current == 0 => Ok(()),
            "*" => self.refuse(alias.range, "import * only allowed at module level"),
            name => self.note(name, Usage::IMPORTED, alias.range),
        }
    }

    fn capture(&mut self, name: &Option<ast::Identifier>, range: TextRange) -> Visited {
        name.iter().try_for_each(|name| self.note(name, Usage::ASSIGNED, range))
    }

    fn patterns(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>) -> Visited {
        descend(|| patterns.into_iter().try_for_each(|pattern| self.pattern(pattern)))
    }

    fn pattern(&mut self, pattern: &'a Pattern) -> Visited {
        match pattern {
            Pattern::MatchValue(value) => self.expression(&value.value),
            Pattern::MatchSingleton(_) => Ok(()),
            Pattern::MatchSequence(sequence) => self.patterns(&sequence.patterns),
            Pattern::MatchOr(alternatives) => self.patterns(&alternatives.patterns),
            Pattern::MatchStar(star) => self.capture(&star.name, star.range),
            Pattern::MatchMapping(mapping) => {
                self.expressions(&mapping.keys)?;
                self.patterns(&mapping.patterns)?;
                self.capture(&mapping.rest, mapping.range)
            }
            Pattern::MatchClass(class) => {
                self.expression(&class.cls)?;
                self.patterns(class.patterns.iter().chain(&class.kwd_patterns))
            }
            Pattern::MatchAs(named) => {
                self.patterns(named.pattern.as_deref())?;
                self.capture(&named.name, named.range)
            }
        }
    }
}

pub(super) fn keyword(usage: Usage) -> &'static str {
    if usage.any_of(Usage::GLOBAL) { "global" } else { "nonlocal" }
}
