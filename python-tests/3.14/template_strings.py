"""A template string keeps its texts and its values apart."""

import ast
import copy
from string.templatelib import Interpolation, Template

name, width = "x", 4
template = t"a{name!r:>{width}}{ width + 1}b{name=}" t"c"
print(template, template.values, list(t"{name}{width}"), t"".strings, sep="\n")
print(t"a{name}" + rt"\n", Template("a", "b", Interpolation(1), Interpolation(2, "e", "s", "f")))
print(copy.copy(template).strings, t"a" == t"a", Template[int])
match template.interpolations[0]:
    case Interpolation(value, expression, conversion, spec):
        print(value, expression, conversion, spec)

for mistake in (
    lambda: template + "a",
    lambda: "a" + template,
    lambda: Template(1),
    lambda: Interpolation(1, "a", "z"),
    lambda: setattr(template, "strings", ()),
    lambda: eval("t'a' 'b'"),
):
    try:
        mistake()
    except (TypeError, ValueError, AttributeError, SyntaxError) as error:
        print(type(error).__name__, error.args[0])

tree = ast.parse("t'a{name!s:{width}}b'", mode="eval")
print(tree, ast.unparse(tree), eval(compile(tree, "<tree>", "eval")), sep="\n")
print(copy.replace(tree.body.values[1], conversion=-1))

exec("from __future__ import annotations\ndef f(a: t'{b + c!r:{d}}e'): print(f.__annotations__)\nf(1)")

try:
    1 / 0
except ValueError, ZeroDivisionError:
    print("caught")
