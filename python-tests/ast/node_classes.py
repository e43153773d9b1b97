import _ast

for name, value in sorted(vars(_ast).items()):
    if isinstance(value, type) and issubclass(value, _ast.AST):
        defaults = [key for key, default in vars(value).items() if default is None]
        print(value, value.__base__.__name__, value._fields, value._attributes,
              value.__match_args__ == value._fields, sorted(set(defaults) - {"__doc__"}))
    elif name.startswith("PyCF"):
        print(name, value)

node = _ast.Name("x", ctx=_ast.Load(), lineno=3)
print(node.id, node.lineno, node.end_lineno, hasattr(node, "col_offset"), list(vars(node)))
match _ast.BinOp(node, _ast.Add(), None):
    case _ast.BinOp(_ast.Name(name), _ast.Add()):
        print(name)
for make in lambda: _ast.Name(1, 2, 3), lambda: _ast.Expr(1, 2), lambda: _ast.Name("a", id="b"):
    try:
        make()
    except TypeError as error:
        print(error)
