import _ast
from _ast import *

PLACE = dict(lineno=1, col_offset=0, end_lineno=1, end_col_offset=1)


def at(cls, *fields):
    return cls(*fields, **PLACE)


def name(text, context=Load):
    return at(Name, text, context())


def constant(value):
    return at(Constant, value)


def check(statement):
    try:
        compile(Module([statement], []), "<s>", "exec")
        print("valid")
    except (TypeError, ValueError, SyntaxError) as error:
        print(type(error).__name__, str(error).split(", but got <")[0])


NOTHING, ONE = [at(Pass)], constant(1)
for statement in (
    None,
    at(Delete, [None]),
    at(Expr, at(Dict, [None], [None])),
    at(Expr, at(Dict, [None], [name("a")])),
    at(Expr, at(_ast.expr)),
    at(Expr, at(Pass)),
    at(Expr, at(Name, b"a", Load())),
    at(Expr, at(Name, "a", Add())),
    at(Expr, at(NamedExpr, constant(1), constant(1))),
    at(Expr, at(Call, name("f"), [], [at(keyword, "k", name("a"))] * 2)),
    at(Expr, constant(frozenset([range(1)]))),
    at(Expr, at(Lambda, arguments([], [], None, [at(arg, "a", name("b", Del))], [], None, []), ONE)),
    at(ImportFrom, "a", [at(alias, "b")], "1"),
    at(AnnAssign, at(Attribute, name("a"), "b", Store()), name("c"), None, 1),
    at(AugAssign, constant(1), Add(), constant(1)),
    at(AsyncFor, name("a", Store), name("b"), [], []),
    at(AsyncWith, [], NOTHING),
    at(TryStar, NOTHING, [], [], []),
    at(Try, NOTHING, [at(ExceptHandler, None, None, [])], [], []),
):
    check(statement)

ONE, STAR = at(MatchValue, constant(1)), at(MatchStar, None)
for pattern in (
    at(MatchValue, constant(True)),
    at(MatchValue, name("a")),
    at(MatchValue, at(BinOp, at(UnaryOp, USub(), constant(1)), Sub(), constant(1j))),
    at(MatchValue, at(BinOp, constant(1j), Add(), constant(1j))),
    at(MatchSingleton, 1),
    at(MatchSequence, [STAR, at(MatchAs, None, "_")]),
    at(MatchMapping, [constant(None), constant(())], [ONE, ONE], None),
    at(MatchMapping, [], [], "True"),
    at(MatchClass, at(Attribute, constant(1), "a", Load()), [], [], []),
    at(MatchClass, name("a"), [STAR], [], []),
    at(MatchAs, ONE, None),
    at(MatchOr, [ONE, STAR]),
):
    check(at(Match, name("a"), [match_case(pattern, None, NOTHING)]))

for value in frozenset(), (frozenset([frozenset([1]), (2, ...)]), 3), ("\U0010ffff" + "frozenset",):
    result = eval(compile(Expression(constant(value)), "<s>", "eval"))
    print(type(result).__name__, result == value)

# Not for CPython before 3.11.7, which mended what this meets.
