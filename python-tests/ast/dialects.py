import _ast
import sys
import warnings


def shown(node):
    if isinstance(node, list):
        return "[" + " ".join(map(shown, node)) + "]"
    if not isinstance(node, _ast.AST):
        return repr(node)
    parts = [getattr(node, name) for name in node._fields if name not in ("ctx", "type_params")]
    return type(node).__name__ + "(" + " ".join(shown(part) for part in parts if part) + ")"


def parse(text, mode="exec", flags=0, minor=-1):
    try:
        return compile(text, "<s>", mode, _ast.PyCF_ONLY_AST | flags, _feature_version=minor)
    except SyntaxError as error:
        return f"{error.msg} @{error.lineno}"


def compiled(text, flags=0):
    try:
        return type(compile(text, "<s>", "exec", flags)).__name__
    except SyntaxError as error:
        return error.msg, error.offset, error.end_offset


# What only the compiler refuses.
for text in (
    "f(a=1, b=g(a=2), b=3, a=4)",
    "class C(k=1, k=2): pass",
    "def f(a, /, a=a, *a, b=lambda b, *, b: b * b, **a): pass",
    "f'{f(a=1, a=2)}'",
    "a[*b]: int",
    "a[1, (*b,)]: int",
    "a[*b]: int = 1",
):
    print(shown(parse(text)), compiled(text)[0])

COMMENTED = """\
# type: ignored
""", """\
if a:  # not a type: int
    x = y = (1)  #type:  int
for i in lambda: 0:  # type: A
    pass  # type: ignore[why]
with a as b, c:  # type: B
    s = "# type: no"  # type: ignore
async def f(a,  # type: C
            b=(1, 2),
            # type: D
            *c, d: int,  # type: E
            **e  # type: F
            ) -> g:
    # type: (...) -> G
    pass
""", "pass  # type: int", "x = (1,  # type: int\n 2)", "x = 1;  # type: int", "x += 1  # type: int"
for text in (*COMMENTED, "def f(*,  # type: a\n b): pass", "def f():  # type: a\n # type: b\n 1"):
    tree = parse(text, flags=_ast.PyCF_TYPE_COMMENTS)
    print(tree if isinstance(tree, str) else shown(tree).split(" @")[0])
block = parse(COMMENTED[1], flags=_ast.PyCF_TYPE_COMMENTS).body[0]
print(block.end_col_offset, block.body[0].end_col_offset, parse(COMMENTED[1]).type_ignores)
print(compiled("pass  # type: int", _ast.PyCF_TYPE_COMMENTS))

for text in "() -> a", "(a, *b[c], **d) -> e | f", "(a,) -> b", "(*a, b) -> c", "(a=1) -> b", "a":
    print(shown(parse(text, "func_type")))

for minor, text in (
    (4, "async def f(): pass"),
    (4, "a @= b"),
    (5, "a: int"),
    (5, "a.b: int"),
    (5, "1_0"),
    (5, "f'{a}'"),
    (5, "async def f():\n [a async for a in b]"),
    (6, "async def f():\n await a\nasync = await = 1"),
    (7, "async = 1"),
    (7, "(a := 1)"),
    (7, "f'{a = }'"),
    (7, "lambda a, /: 0"),
    (8, "with (a as b, c): pass"),
    (8, "with (a) as b, (c): pass"),
    (9, "match a:\n case 1: pass"),
    (10, "try: pass\nexcept* A: pass"),
    (11, "type A = b"),
    (11, "try: pass\nexcept A, B: pass"),
    (11, "try: pass\nexcept (A, B): pass"),
):
    tree = parse(text, minor=minor)
    print(tree.split(" @")[0] if isinstance(tree, str) else len(tree.body))

BARRY = 0x400000
print(eval(compile("1 <> 2", "<s>", "eval", BARRY)), compiled("1 != 2", BARRY))

for limit in 640, 0:
    sys.set_int_max_str_digits(limit)
    print([compiled("1" * digits)[0][:30] for digits in (640, 641, 5000)])

# The text before a mistake is still warned of, once.
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    print(compiled("'\\e' 1")[0], [warning.category.__name__ for warning in caught])

# Not for CPython before 3.11.7, which mended what this meets.
