"""Nodes know the types of their fields, and a tree can be asked for optimized."""

import ast
import warnings

print(ast.Name._field_types, ast.Return._field_types["value"], ast.Module._field_types["body"])
print(ast.Module().body, type(ast.Name("a").ctx).__name__, ast.Return().value)
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    ast.Name(colour=1, lineno=1)
print(*(warning.message for warning in caught), sep="\n")

tree = ast.parse("class A[T = int, *Ts = *a]: pass")
print(ast.dump(tree.body[0].type_params[1]), ast.unparse(tree))

for text in "1 + 2 * -3, 2 ** 999, 1 / 0", "not a in [1, 2]", "'a'; __debug__":
    print(ast.unparse(ast.parse(text, optimize=2)))
print(ast.dump(ast.parse("match a:\n case -1 + 2j: pass", optimize=1).body[0].cases[0].pattern))
