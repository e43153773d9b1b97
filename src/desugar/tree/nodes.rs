//! Each class of node, with its fields in the order of the `ast` module.

use rustpython_parser::ast::{self, Expr};
use rustpython_parser::text_size::TextRange;

use super::additions::{export_joined, import_joined};
use super::plain::{Plain, expected, fields_of, range_of};
use super::{Malformed, Tree, validate};
use crate::desugar::{Feature, Source};

/// The first `N` fields of `tree` and the others, if it is a node of `class`.
fn leading_fields<'a, const N: usize>(
    tree: &'a Tree,
    name: &str,
) -> Result<(&'a [Tree; N], &'a [Tree]), Malformed> {
    match tree {
        Tree::Node { class, fields, .. } if class == name => {
            fields.split_first_chunk().map_or_else(|| expected(name, tree), Ok)
        }
        _ => expected(name, tree),
    }
}

/// A class with fields. One after `;` is its type parameters, in a version that has them.
macro_rules! product {
    ($located:literal $type:ident $class:expr, ($($field:ident)* $(; $generic:ident)?)) => {
        impl Plain for ast::$type {
            fn export(&self, source: &Source) -> Tree {
                let span = $located.then(|| source.span(self.range));
                let fields = vec![$(self.$field.export(source)),*];
                $(let mut fields = fields;
                if source.has(Feature::TypeParameters) {
                    fields.push(self.$generic.export(source));
                })?
                Tree::Node { class: $class.into(), span, fields }
            }

            fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
                let ([$($field),*], _others) = leading_fields(tree, $class)?;
                Ok(ast::$type {
                    range: range_of(tree, source),
                    $($field: Plain::import($field, source)?,)*
                    $($generic: match _others {
                        [held] => Plain::import(held, source)?,
                        _ => Vec::new(),
                    },)?
                })
            }
        }
    };
}

/// An abstract class, and the classes under it. After them may come a variant that holds several
/// classes, with the functions that export and import it.
macro_rules! sum {
    (
        $located:literal $type:ident $sort:literal { $($class:ident $product:ident $fields:tt)* }
        $($holder:ident [$($held:literal)*] $export:ident $import:ident)?
    ) => {
        $(product!($located $product stringify!($class), $fields);)*

        impl Plain for ast::$type {
            fn export(&self, source: &Source) -> Tree {
                match self {
                    $(ast::$type::$class(node) => node.export(source),)*
                    $(ast::$type::$holder(node) => $export(node, source),)?
                }
            }

            fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
                match tree {
                    $(Tree::Node { class, .. } if class == stringify!($class) => {
                        Plain::import(tree, source).map(ast::$type::$class)
                    })*
                    $(Tree::Node { class, .. } if [$($held),*].contains(&&**class) => {
                        $import(class, tree, source)
                    })?
                    _ => expected($sort, tree),
                }
            }
        }
    };
}

/// An abstract class whose classes have no fields.
macro_rules! choice {
    ($type:ident $sort:literal { $($class:ident)* }) => {
        impl Plain for ast::$type {
            fn export(&self, _: &Source) -> Tree {
                let class = match self { $(ast::$type::$class => stringify!($class),)* };
                Tree::Node { class: class.into(), span: None, fields: Vec::new() }
            }

            fn import(tree: &Tree, _: &Source) -> Result<Self, Malformed> {
                match tree {
                    $(Tree::Node { class, .. } if class == stringify!($class) => {
                        Ok(ast::$type::$class)
                    })*
                    _ => expected($sort, tree),
                }
            }
        }
    };
}

sum!(false Mod "mod" {
    Module ModModule (body type_ignores)
    Interactive ModInteractive (body)
    Expression ModExpression (body)
    FunctionType ModFunctionType (argtypes returns)
});

sum!(true Stmt "stmt" {
    FunctionDef StmtFunctionDef (name args body decorator_list returns type_comment; type_params)
    AsyncFunctionDef StmtAsyncFunctionDef
        (name args body decorator_list returns type_comment; type_params)
    ClassDef StmtClassDef (name bases keywords body decorator_list; type_params)
    Return StmtReturn (value)
    Delete StmtDelete (targets)
    Assign StmtAssign (targets value type_comment)
    TypeAlias StmtTypeAlias (name type_params value)
    AugAssign StmtAugAssign (target op value)
    AnnAssign StmtAnnAssign (target annotation value simple)
    For StmtFor (target iter body orelse type_comment)
    AsyncFor StmtAsyncFor (target iter body orelse type_comment)
    While StmtWhile (test body orelse)
    If StmtIf (test body orelse)
    With StmtWith (items body type_comment)
    AsyncWith StmtAsyncWith (items body type_comment)
    Match StmtMatch (subject cases)
    Raise StmtRaise (exc cause)
    Try StmtTry (body handlers orelse finalbody)
    TryStar StmtTryStar (body handlers orelse finalbody)
    Assert StmtAssert (test msg)
    Import StmtImport (names)
    ImportFrom StmtImportFrom (module names level)
    Global StmtGlobal (names)
    Nonlocal StmtNonlocal (names)
    Expr StmtExpr (value)
    Pass StmtPass ()
    Break StmtBreak ()
    Continue StmtContinue ()
});

sum!(true Expr "expr" {
    BoolOp ExprBoolOp (op values)
    NamedExpr ExprNamedExpr (target value)
    BinOp ExprBinOp (left op right)
    UnaryOp ExprUnaryOp (op operand)
    Lambda ExprLambda (args body)
    IfExp ExprIfExp (test body orelse)
    Dict ExprDict (keys values)
    Set ExprSet (elts)
    ListComp ExprListComp (elt generators)
    SetComp ExprSetComp (elt generators)
    DictComp ExprDictComp (key value generators)
    GeneratorExp ExprGeneratorExp (elt generators)
    Await ExprAwait (value)
    Yield ExprYield (value)
    YieldFrom ExprYieldFrom (value)
    Compare ExprCompare (left ops comparators)
    Call ExprCall (func args keywords)
    FormattedValue ExprFormattedValue (value conversion format_spec)
    Constant ExprConstant (value kind)
    Attribute ExprAttribute (value attr ctx)
    Subscript ExprSubscript (value slice ctx)
    Starred ExprStarred (value ctx)
    Name ExprName (id ctx)
    List ExprList (elts ctx)
    Tuple ExprTuple (elts ctx)
    Slice ExprSlice (lower upper step)
} JoinedStr ["JoinedStr" "TemplateStr" "Interpolation"] export_joined import_joined);

sum!(true Pattern "pattern" {
    MatchValue PatternMatchValue (value)
    MatchSingleton PatternMatchSingleton (value)
    MatchSequence PatternMatchSequence (patterns)
    MatchMapping PatternMatchMapping (keys patterns rest)
    MatchClass PatternMatchClass (cls patterns kwd_attrs kwd_patterns)
    MatchStar PatternMatchStar (name)
    MatchAs PatternMatchAs (pattern name)
    MatchOr PatternMatchOr (patterns)
});

sum!(true ExceptHandler "excepthandler" {
    ExceptHandler ExceptHandlerExceptHandler (type_ name body)
});
sum!(false TypeIgnore "type_ignore" { TypeIgnore TypeIgnoreTypeIgnore (lineno tag) });

product!(true Arg "arg", (arg annotation type_comment));
product!(true Keyword "keyword", (arg value));
product!(true Alias "alias", (name asname));
product!(false Comprehension "comprehension", (target iter ifs is_async));
product!(false WithItem "withitem", (context_expr optional_vars));
product!(false MatchCase "match_case", (pattern guard body));

choice!(ExprContext "expr_context" { Load Store Del });
choice!(BoolOp "boolop" { And Or });
choice!(UnaryOp "unaryop" { Invert Not UAdd USub });
choice!(CmpOp "cmpop" { Eq NotEq Lt LtE Gt GtE Is IsNot In NotIn });
choice!(Operator "operator" {
    Add Sub Mult MatMult Div Mod Pow LShift RShift BitOr BitXor BitAnd FloorDiv
});

/// The `ast` module keeps defaults in lists of their own, not with their parameters.
impl Plain for ast::Arguments {
    fn export(&self, source: &Source) -> Tree {
        let names = |group: &[ast::ArgWithDefault]| {
            Tree::List(group.iter().map(|it| it.def.export(source)).collect())
        };
        let defaults = self.posonlyargs.iter().chain(&self.args).flat_map(|it| &it.default);
        let fields = vec![
            names(&self.posonlyargs),
            names(&self.args),
            self.vararg.export(source),
            names(&self.kwonlyargs),
            Tree::List(self.kwonlyargs.iter().map(|it| it.default.export(source)).collect()),
            self.kwarg.export(source),
            Tree::List(defaults.map(|default| default.export(source)).collect()),
        ];
        Tree::Node { class: "arguments".into(), span: None, fields }
    }

    fn import(tree: &Tree, source: &Source) -> Result<Self, Malformed> {
        let [posonlyargs, args, vararg, kwonlyargs, kw_defaults, kwarg, defaults] =
            fields_of(tree, "arguments")?;
        let group = |names: &Tree| -> Result<Vec<_>, Malformed> {
            let plain =
                |def: ast::Arg| ast::ArgWithDefault { range: def.range, def, default: None };
            Ok(Vec::import(names, source)?.into_iter().map(plain).collect())
        };
        let mut all = ast::Arguments {
            range: TextRange::default(),
            posonlyargs: group(posonlyargs)?,
            args: group(args)?,
            vararg: Plain::import(vararg, source)?,
            kwonlyargs: group(kwonlyargs)?,
            kwarg: Plain::import(kwarg, source)?,
        };
        let mut defaults: Vec<Box<Expr>> = Plain::import(defaults, source)?;
        for parameter in all.posonlyargs.iter_mut().chain(&mut all.args).rev() {
            parameter.default = defaults.pop();
        }
        if !defaults.is_empty() {
            validate::annotations(&all)?;
            return Err(Malformed::Value("more positional defaults than args on arguments".into()));
        }
        let kw_defaults: Vec<Option<Box<Expr>>> = Plain::import(kw_defaults, source)?;
        if kw_defaults.len() != all.kwonlyargs.len() {
            validate::annotations(&all)?;
            let message = "length of kwonlyargs is not the same as kw_defaults on arguments";
            return Err(Malformed::Value(message.into()));
        }
        all.kwonlyargs.iter_mut().zip(kw_defaults).for_each(|(it, default)| it.default = default);
        Ok(all)
    }
}
