//! The children of each node of the tree, for passes that treat most nodes alike.

use rustpython_parser::ast::{self, Expr, Pattern, Stmt};

/// Defines a node type over one kind of reference, so that reading and changing share one walk.
macro_rules! node {
    ($(#[$doc:meta])* $node:ident $($mut:tt)?) => {
        $(#[$doc])*
        pub(crate) enum $node<'a> {
            Stmt(&'a $($mut)? Stmt),
            Expr(&'a $($mut)? Expr),
            Pattern(&'a $($mut)? Pattern),
        }

        impl<'a> $node<'a> {
            /// Calls `visit` on each statement, expression and pattern directly inside this one.
            pub fn each_child<E>(
                self,
                visit: &mut impl FnMut($node<'a>) -> Result<(), E>,
            ) -> Result<(), E> {
                macro_rules! one {
                    ($sort:ident, $child:expr) => { visit($node::$sort(& $($mut)? $child))? };
                }
                macro_rules! all {
                    ($sort:ident, $children:expr) => {
                        for child in & $($mut)? $children {
                            visit($node::$sort(child))?;
                        }
                    };
                }
                macro_rules! maybe {
                    ($sort:ident, $child:expr) => {
                        if let Some(child) = & $($mut)? $child {
                            visit($node::$sort(child))?;
                        }
                    };
                }
                macro_rules! parameters {
                    ($it:expr) => {{
                        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } =
                            & $($mut)? *$it;
                        for group in [posonlyargs, args, kwonlyargs] {
                            for parameter in group {
                                maybe!(Expr, parameter.def.annotation);
                                maybe!(Expr, parameter.default);
                            }
                        }
                        for parameter in [vararg, kwarg].into_iter().flatten() {
                            maybe!(Expr, parameter.annotation);
                        }
                    }};
                }
                macro_rules! keywords {
                    ($it:expr) => {
                        for keyword in & $($mut)? $it {
                            one!(Expr, keyword.value);
                        }
                    };
                }
                macro_rules! clauses {
                    ($it:expr) => {
                        for clause in & $($mut)? $it {
                            one!(Expr, clause.iter);
                            one!(Expr, clause.target);
                            all!(Expr, clause.ifs);
                        }
                    };
                }
                macro_rules! type_parameters {
                    ($it:expr) => {
                        for entry in & $($mut)? $it {
                            if let ast::TypeParam::TypeVar(entry) = entry {
                                maybe!(Expr, entry.bound);
                            }
                        }
                    };
                }
                macro_rules! function {
                    ($it:expr) => {{
                        all!(Expr, $it.decorator_list);
                        type_parameters!($it.type_params);
                        parameters!($it.args);
                        maybe!(Expr, $it.returns);
                        all!(Stmt, $it.body);
                    }};
                }
                macro_rules! for_loop {
                    ($it:expr) => {{
                        one!(Expr, $it.iter);
                        one!(Expr, $it.target);
                        all!(Stmt, $it.body);
                        all!(Stmt, $it.orelse);
                    }};
                }
                macro_rules! conditional {
                    ($it:expr) => {{
                        one!(Expr, $it.test);
                        all!(Stmt, $it.body);
                        all!(Stmt, $it.orelse);
                    }};
                }
                macro_rules! with {
                    ($it:expr) => {{
                        for item in & $($mut)? $it.items {
                            one!(Expr, item.context_expr);
                            maybe!(Expr, item.optional_vars);
                        }
                        all!(Stmt, $it.body);
                    }};
                }
                macro_rules! try_block {
                    ($it:expr) => {{
                        all!(Stmt, $it.body);
                        for ast::ExceptHandler::ExceptHandler(handler) in & $($mut)? $it.handlers {
                            maybe!(Expr, handler.type_);
                            all!(Stmt, handler.body);
                        }
                        all!(Stmt, $it.orelse);
                        all!(Stmt, $it.finalbody);
                    }};
                }
                match self {
                    $node::Stmt(statement) => match statement {
                        Stmt::FunctionDef(it) => function!(it),
                        Stmt::AsyncFunctionDef(it) => function!(it),
                        Stmt::ClassDef(it) => {
                            all!(Expr, it.decorator_list);
                            type_parameters!(it.type_params);
                            all!(Expr, it.bases);
                            keywords!(it.keywords);
                            all!(Stmt, it.body);
                        }
                        Stmt::TypeAlias(it) => {
                            type_parameters!(it.type_params);
                            one!(Expr, it.value);
                            one!(Expr, it.name);
                        }
                        Stmt::Return(it) => maybe!(Expr, it.value),
                        Stmt::Delete(it) => all!(Expr, it.targets),
                        Stmt::Assign(it) => { one!(Expr, it.value); all!(Expr, it.targets) }
                        Stmt::AugAssign(it) => { one!(Expr, it.target); one!(Expr, it.value) }
                        Stmt::AnnAssign(it) => {
                            maybe!(Expr, it.value);
                            one!(Expr, it.target);
                            one!(Expr, it.annotation);
                        }
                        Stmt::For(it) => for_loop!(it),
                        Stmt::AsyncFor(it) => for_loop!(it),
                        Stmt::While(it) => conditional!(it),
                        Stmt::If(it) => conditional!(it),
                        Stmt::With(it) => with!(it),
                        Stmt::AsyncWith(it) => with!(it),
                        Stmt::Match(it) => {
                            one!(Expr, it.subject);
                            for case in & $($mut)? it.cases {
                                one!(Pattern, case.pattern);
                                maybe!(Expr, case.guard);
                                all!(Stmt, case.body);
                            }
                        }
                        Stmt::Raise(it) => { maybe!(Expr, it.exc); maybe!(Expr, it.cause) }
                        Stmt::Try(it) => try_block!(it),
                        Stmt::TryStar(it) => try_block!(it),
                        Stmt::Assert(it) => { one!(Expr, it.test); maybe!(Expr, it.msg) }
                        Stmt::Expr(it) => one!(Expr, it.value),
                        Stmt::Import(_) | Stmt::ImportFrom(_) | Stmt::Global(_) | Stmt::Nonlocal(_)
                        | Stmt::Pass(_) | Stmt::Break(_) | Stmt::Continue(_) => {}
                    },
                    $node::Expr(expression) => match expression {
                        Expr::BoolOp(it) => all!(Expr, it.values),
                        Expr::NamedExpr(it) => { one!(Expr, it.value); one!(Expr, it.target) }
                        Expr::BinOp(it) => { one!(Expr, it.left); one!(Expr, it.right) }
                        Expr::UnaryOp(it) => one!(Expr, it.operand),
                        Expr::Lambda(it) => { parameters!(it.args); one!(Expr, it.body) }
                        Expr::IfExp(it) => {
                            one!(Expr, it.test);
                            one!(Expr, it.body);
                            one!(Expr, it.orelse);
                        }
                        Expr::Dict(it) => {
                            let ast::ExprDict { keys, values, .. } = it;
                            for (key, value) in std::iter::zip(keys, values) {
                                maybe!(Expr, *key);
                                one!(Expr, *value);
                            }
                        }
                        Expr::Set(it) => all!(Expr, it.elts),
                        Expr::List(it) => all!(Expr, it.elts),
                        Expr::Tuple(it) => all!(Expr, it.elts),
                        Expr::ListComp(it) => { clauses!(it.generators); one!(Expr, it.elt) }
                        Expr::SetComp(it) => { clauses!(it.generators); one!(Expr, it.elt) }
                        Expr::GeneratorExp(it) => { clauses!(it.generators); one!(Expr, it.elt) }
                        Expr::DictComp(it) => {
                            clauses!(it.generators);
                            one!(Expr, it.key);
                            one!(Expr, it.value);
                        }
                        Expr::Await(it) => one!(Expr, it.value),
                        Expr::Yield(it) => maybe!(Expr, it.value),
                        Expr::YieldFrom(it) => one!(Expr, it.value),
                        Expr::Compare(it) => { one!(Expr, it.left); all!(Expr, it.comparators) }
                        Expr::Call(it) => {
                            one!(Expr, it.func);
                            all!(Expr, it.args);
                            keywords!(it.keywords);
                        }
                        Expr::FormattedValue(it) => {
                            one!(Expr, it.value);
                            maybe!(Expr, it.format_spec);
                        }
                        Expr::JoinedStr(it) => all!(Expr, it.values),
                        Expr::Attribute(it) => one!(Expr, it.value),
                        Expr::Subscript(it) => { one!(Expr, it.value); one!(Expr, it.slice) }
                        Expr::Starred(it) => one!(Expr, it.value),
                        Expr::Slice(it) => {
                            maybe!(Expr, it.lower);
                            maybe!(Expr, it.upper);
                            maybe!(Expr, it.step);
                        }
                        Expr::Constant(_) | Expr::Name(_) => {}
                    },
                    $node::Pattern(pattern) => match pattern {
                        Pattern::MatchValue(it) => one!(Expr, it.value),
                        Pattern::MatchSequence(it) => all!(Pattern, it.patterns),
                        Pattern::MatchOr(it) => all!(Pattern, it.patterns),
                        Pattern::MatchMapping(it) => {
                            all!(Expr, it.keys);
                            all!(Pattern, it.patterns);
                        }
                        Pattern::MatchClass(it) => {
                            one!(Expr, it.cls);
                            all!(Pattern, it.patterns);
                            all!(Pattern, it.kwd_patterns);
                        }
                        Pattern::MatchAs(it) => maybe!(Pattern, it.pattern),
                        Pattern::MatchSingleton(_) | Pattern::MatchStar(_) => {}
                    },
                }
                Ok(())
            }
        }
    };
}

node! {
    /// A node to read.
    #[derive(Clone, Copy)]
    Node
}

node! {
    /// A node to change.
    NodeMut mut
}
