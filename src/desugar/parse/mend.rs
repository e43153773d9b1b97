//! Makes rustpython-parser's tree the one that CPython builds: restores what `rewrite` put in
//! other words, corrects some nodes and ranges, and rejects what only its looser grammar allows.

use rustpython_parser::ast::{self, Constant, Expr, ExprContext, Pattern, Ranged, Stmt, TypeParam};
use rustpython_parser::text_size::{TextRange, TextSize};

use super::additions::is_default;
use super::children::NodeMut;
use super::mode::Mode;
use super::strings::{Field, string_run};
use super::token::Token;
use super::{lexer, nesting, rewrite};
use crate::desugar::{Feature, Source, SyntaxError};
use crate::syntax::descend;

/// Why a tree cannot be mended.
pub(super) enum Rejection {
    /// It breaks Python's grammar at about this place.
    Grammar(TextSize),
    /// One of its strings is malformed.
    String(Box<SyntaxError>),
}

impl Rejection {
    /// The error to report if the diagnoser finds none.
    pub fn into_error(self, source: &Source) -> SyntaxError {
        match self {
            Rejection::String(error) => *error,
            Rejection::Grammar(place) => {
                SyntaxError::quoting(source, TextRange::empty(place), "invalid syntax")
            }
        }
    }
}

impl From<SyntaxError> for Rejection {
    fn from(error: SyntaxError) -> Rejection {
        Rejection::String(Box::new(error))
    }
}

type Mended = Result<(), Rejection>;

fn require(condition: bool, range: TextRange) -> Mended {
    if condition { Ok(()) } else { Err(Rejection::Grammar(range.start())) }
}

/// Mends the tree that `tokens` gave, which stands `depth` levels down in its module.
pub(super) fn mend(tree: &mut ast::Mod, source: &Source, tokens: &[Token], depth: u32) -> Mended {
    let mut mender = Mender { source, tokens, depth };
    match tree {
        ast::Mod::Module(ast::ModModule { body, .. })
        | ast::Mod::Interactive(ast::ModInteractive { body, .. }) => {
            body.iter_mut().try_for_each(|statement| mender.node(NodeMut::Stmt(statement)))
        }
        ast::Mod::Expression(ast::ModExpression { body, .. }) => {
            // Unlike a statement, `eval` takes `*a, b` only in parentheses.
            let bare_star = tokens.iter().enumerate().any(|(index, token)| {
                token.brackets == 0 && token.text == "*" && starts_item(body, tokens, index)
            });
            require(!bare_star, body.range())?;
            mender.node(NodeMut::Expr(body))
        }
        ast::Mod::FunctionType(_) => Ok(()),
    }
}

/// Whether `expression`, or an item of it if it is a tuple, starts with the token at `index`.
fn starts_item(expression: &Expr, tokens: &[Token], index: usize) -> bool {
    let items = expression.as_tuple_expr().map_or(std::slice::from_ref(expression), |it| &it.elts);
    items.binary_search_by_key(&tokens[index].range.start(), Ranged::start).is_ok()
}

struct Mender<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    depth: u32,
}

impl Mender<'_> {
    /// The index of the first token with text that starts at `place` or later.
    fn index_at(&self, place: TextSize) -> usize {
        self.tokens.partition_point(|token| token.range.end() <= place).min(self.tokens.len() - 1)
    }

    fn token_at(&self, place: TextSize) -> &Token<'_> {
        &self.tokens[self.index_at(place)]
    }

    fn node(&mut self, mut node: NodeMut) -> Mended {
        match &mut node {
            NodeMut::Expr(Expr::Name(_)) => return Ok(()),
            NodeMut::Expr(expression @ Expr::Constant(_)) => return self.constant(expression),
            NodeMut::Expr(expression) => self.expression(expression)?,
            NodeMut::Stmt(statement) => {
                self.statement(statement)?;
                self.include_semicolon(statement);
            }
            NodeMut::Pattern(Pattern::MatchStar(it)) => {
                let before = &self.tokens[self.index_at(it.range.start()) - 1];
                require(before.text != "(" || self.token_at(it.range.end()).text != ")", it.range)?;
            }
            NodeMut::Pattern(pattern) => check_pattern(pattern)?,
        }
        self.depth += 1;
        descend(|| node.each_child(&mut |child| self.node(child)))?;
        self.depth -= 1;
        Ok(())
    }

    fn constant(&self, expression: &mut Expr) -> Mended {
        if let Expr::Constant(ast::ExprConstant { value: Constant::Str(_), range, .. }) = expression
        {
            let tokens = &self.tokens[self.index_at(range.start())..];
            let read = |field: Field| self.field(field).map_err(|it| it.into_error(self.source));
            *expression = string_run(self.source, tokens, &read)?;
        }
        Ok(())
    }

    /// The tree of the expression in a field of an f-string.
    fn field(&self, field: Field) -> Result<Expr, Rejection> {
        let (source, depth) = (self.source, self.depth + 3);
        match field {
            Field::Tokens(tokens) => {
                let mut value = rewrite::build_field(source, tokens).map_err(Rejection::Grammar)?;
                descend(|| Mender { depth, ..*self }.node(NodeMut::Expr(&mut value)))?;
                Ok(value)
            }
            Field::Text(range) => {
                let tokens = lexer::tokenize_field(source, range);
                nesting::bound(source, &tokens.list, depth)?;
                require(tokens.fault.is_none(), range)?;
                let mut tree =
                    rewrite::build(source, &tokens.list, Mode::Eval).map_err(Rejection::Grammar)?;
                mend(&mut tree, source, &tokens.list, depth)?;
                tree.expression().map(|it| *it.body).ok_or(Rejection::Grammar(range.start()))
            }
        }
    }

    /// Makes each parameter's range cover its default, and takes a starred default out of its list.
    fn type_parameters(&self, entries: &mut [TypeParam], owner: TextRange) -> Mended {
        require(entries.is_empty() || self.source.has(Feature::TypeParameters), owner)?;
        for index in 1..entries.len() {
            let [parameter, default] = &mut entries[index - 1..=index] else { continue };
            if !is_default(default) {
                continue;
            }
            require(!is_default(parameter), owner)?;
            let TypeParam::TypeVar(ast::TypeParamTypeVar { bound: Some(value), range, .. }) =
                default
            else {
                continue;
            };
            if self.tokens[self.index_at(range.start()) + 1].text == "*" {
                let item = value.as_mut_list_expr().and_then(|list| list.elts.pop());
                **value = item.ok_or(Rejection::Grammar(range.start()))?;
                require(parameter.is_type_var_tuple(), *range)?;
            }
            let (TypeParam::TypeVar(ast::TypeParamTypeVar { range: whole, .. })
            | TypeParam::TypeVarTuple(ast::TypeParamTypeVarTuple { range: whole, .. })
            | TypeParam::ParamSpec(ast::TypeParamParamSpec { range: whole, .. })) = parameter;
            *whole = whole.cover(*range);
        }
        Ok(())
    }

    /// A statement that holds a block ends after the semicolon that closes its last line.
    fn include_semicolon(&self, statement: &mut Stmt) {
        each_block_range(statement, |range| {
            let next = self.token_at(range.end());
            if next.text == ";" {
                *range = range.cover(next.range);
            }
        });
    }

    fn statement(&self, statement: &mut Stmt) -> Mended {
        match statement {
            Stmt::FunctionDef(ast::StmtFunctionDef { type_params, args, range, .. })
            | Stmt::AsyncFunctionDef(ast::StmtAsyncFunctionDef {
                type_params, args, range, ..
            }) => {
                self.type_parameters(type_params, *range)?;
                self.parameters(args)
            }
            Stmt::ClassDef(it) => {
                let bare = it.bases.iter().any(|base| self.is_bare_generator(base));
                self.type_parameters(&mut it.type_params, it.range)?;
                restore_keywords(&mut it.keywords);
                require(!bare, it.range)
            }
            Stmt::TypeAlias(it) => self.type_parameters(&mut it.type_params, it.range),
            Stmt::Assign(ast::StmtAssign { targets, .. })
            | Stmt::Delete(ast::StmtDelete { targets, .. }) => {
                targets.iter().try_for_each(check_target)
            }
            Stmt::AugAssign(it) => require(is_single_target(&it.target), it.range),
            Stmt::AnnAssign(it) => {
                it.simple &= it.target.start() == it.range.start();
                require(is_single_target(&it.target), it.range)
            }
            Stmt::For(ast::StmtFor { target, .. })
            | Stmt::AsyncFor(ast::StmtAsyncFor { target, .. }) => check_target(target),
            Stmt::With(ast::StmtWith { items, .. })
            | Stmt::AsyncWith(ast::StmtAsyncWith { items, .. }) => {
                items.iter().filter_map(|it| it.optional_vars.as_deref()).try_for_each(check_target)
            }
            Stmt::Match(it) => self.match_statement(it),
            _ => Ok(()),
        }
    }

    /// The parser drops the tuple in `match x,:`, and gives a longer one the statement's range.
    fn match_statement(&self, it: &mut ast::StmtMatch) -> Mended {
        let first = self.index_at(it.range.start()) + 1;
        let first_case = it.cases.first().map_or(it.range.end(), |case| case.range.start());
        // Between the subject and `case` stand a colon, a newline and an indent.
        let last = &self.tokens[self.index_at(first_case) - 4];
        let range = self.tokens[first].range.cover(last.range);
        match &mut *it.subject {
            Expr::Tuple(tuple) if tuple.range == it.range => tuple.range = range,
            subject if last.text == "," => wrap_in_tuple(subject, range),
            subject => require(!subject.is_starred_expr(), range)?,
        }
        require(!it.cases.iter().any(|case| case.pattern.is_match_star()), range)
    }

    fn parameters(&self, all: &mut ast::Arguments) -> Mended {
        let named = all.posonlyargs.iter_mut().chain(&mut all.args).chain(&mut all.kwonlyargs);
        let starred = all.vararg.iter_mut().chain(&mut all.kwarg).map(|it| &mut **it);
        named
            .map(|it| &mut it.def)
            .chain(starred)
            .for_each(|it| rewrite::restore_name(&mut it.arg));
        self.check_bare_star(all)
    }

    /// The parser accepts `*, **rest`, and leaves no trace of the first star.
    fn check_bare_star(&self, parameters: &ast::Arguments) -> Mended {
        let Some(rest) = &parameters.kwarg else { return Ok(()) };
        let before = &self.tokens[..self.index_at(rest.range.start())];
        require(!matches!(before, [.., star, _, _] if star.text == "*"), rest.range)
    }

    /// Whether this is a generator expression without parentheses of its own.
    fn is_bare_generator(&self, expression: &Expr) -> bool {
        let Expr::GeneratorExp(it) = expression else { return false };
        it.generators.last().is_some_and(|clause| clause.range.end() == it.range.end())
    }

    fn expression(&self, expression: &mut Expr) -> Mended {
        match expression {
            Expr::Call(it) if it.args.iter().any(|it| self.is_bare_generator(it)) => {
                let (alone, range) = (it.args.len() + it.keywords.len() == 1, it.range);
                if let [Expr::GeneratorExp(generator), ..] = &mut it.args[..] {
                    let open = &self.tokens[self.index_at(generator.range.start()) - 1];
                    let close = self.token_at(generator.range.end());
                    generator.range = open.range.cover(close.range);
                    return require(alone && close.text == ")", range);
                }
                require(false, range)
            }
            Expr::Call(it) => {
                restore_keywords(&mut it.keywords);
                Ok(())
            }
            Expr::Subscript(it) if it.slice.is_starred_expr() => {
                let range = it.slice.range();
                wrap_in_tuple(&mut it.slice, range);
                Ok(())
            }
            Expr::NamedExpr(it) => {
                // The parser leaves out the closing parentheses of the value.
                let level = self.token_at(it.range.start()).brackets;
                let rest = &self.tokens[self.index_at(it.range.end()) - 1..];
                if let Some(last) = rest.iter().find(|token| token.brackets <= level) {
                    it.range = it.range.cover(last.range);
                }
                Ok(())
            }
            Expr::Lambda(it) => self.parameters(&mut it.args),
            Expr::ListComp(ast::ExprListComp { elt, generators, .. })
            | Expr::SetComp(ast::ExprSetComp { elt, generators, .. })
            | Expr::GeneratorExp(ast::ExprGeneratorExp { elt, generators, .. })
            | Expr::DictComp(ast::ExprDictComp { key: elt, generators, .. }) => {
                require(!elt.is_starred_expr(), elt.range())?;
                generators.iter().try_for_each(|clause| check_target(&clause.target))
            }
            _ => Ok(()),
        }
    }
}

/// Calls `change` on the range of a statement that holds a block, and on those of its handlers.
pub(super) fn each_block_range(statement: &mut Stmt, change: impl Fn(&mut TextRange)) {
    match statement {
        Stmt::FunctionDef(ast::StmtFunctionDef { range, .. })
        | Stmt::AsyncFunctionDef(ast::StmtAsyncFunctionDef { range, .. })
        | Stmt::ClassDef(ast::StmtClassDef { range, .. })
        | Stmt::If(ast::StmtIf { range, .. })
        | Stmt::While(ast::StmtWhile { range, .. })
        | Stmt::For(ast::StmtFor { range, .. })
        | Stmt::AsyncFor(ast::StmtAsyncFor { range, .. })
        | Stmt::With(ast::StmtWith { range, .. })
        | Stmt::AsyncWith(ast::StmtAsyncWith { range, .. })
        | Stmt::Match(ast::StmtMatch { range, .. }) => change(range),
        Stmt::Try(ast::StmtTry { range, handlers, .. })
        | Stmt::TryStar(ast::StmtTryStar { range, handlers, .. }) => {
            change(range);
            for ast::ExceptHandler::ExceptHandler(handler) in handlers {
                change(&mut handler.range);
            }
        }
        _ => {}
    }
}

fn restore_keywords(keywords: &mut [ast::Keyword]) {
    keywords.iter_mut().filter_map(|it| it.arg.as_mut()).for_each(rewrite::restore_name);
}

fn wrap_in_tuple(item: &mut Expr, range: TextRange) {
    let tuple = ast::ExprTuple { range, elts: Vec::new(), ctx: ExprContext::Load };
    let elts = vec![std::mem::replace(item, tuple.clone().into())];
    *item = ast::ExprTuple { elts, ..tuple }.into();
}

fn is_single_target(target: &Expr) -> bool {
    matches!(target, Expr::Name(_) | Expr::Attribute(_) | Expr::Subscript(_))
}

fn check_target(target: &Expr) -> Mended {
    match target {
        Expr::Tuple(ast::ExprTuple { elts, .. }) | Expr::List(ast::ExprList { elts, .. }) => {
            elts.iter().try_for_each(check_target)
        }
        Expr::Starred(it) if it.ctx == ExprContext::Store => check_target(&it.value),
        _ => require(is_single_target(target), target.range()),
    }
}

/// A star belongs directly in a sequence, and a sum must be a complex number.
fn check_pattern(pattern: &Pattern) -> Mended {
    let starless = |parts: &[Pattern]| !parts.iter().any(Pattern::is_match_star);
    let valid = match pattern {
        Pattern::MatchValue(it) => is_pattern_value(&it.value),
        Pattern::MatchOr(it) => starless(&it.patterns),
        Pattern::MatchClass(it) => starless(&it.patterns) && starless(&it.kwd_patterns),
        Pattern::MatchAs(it) => !it.pattern.as_deref().is_some_and(Pattern::is_match_star),
        Pattern::MatchMapping(it) => {
            starless(&it.patterns)
                && it.keys.iter().all(is_pattern_value)
                && it.rest.as_deref() != Some("_")
        }
        Pattern::MatchSequence(_) | Pattern::MatchSingleton(_) | Pattern::MatchStar(_) => true,
    };
    require(valid, pattern.range())
}

fn is_pattern_value(value: &Expr) -> bool {
    let is_imaginary = |number: &Expr| {
        let unsigned = number.as_unary_op_expr().map_or(number, |it| &it.operand);
        unsigned.as_constant_expr().is_some_and(|it| it.value.is_complex())
    };
    value.as_bin_op_expr().is_none_or(|sum| !is_imaginary(&sum.left) && is_imaginary(&sum.right))
}
