import ast


class Double(ast.NodeTransformer):
    def visit_Constant(self, node):
        return ast.copy_location(ast.Constant(node.value * 2), node)


tree = Double().visit(ast.parse("def f(a, b=2, *, c='x'):\n    return a + b, c\nprint(f(1))"))
exec(compile(tree, "<tree>", "exec"))
print(compile(tree, "<tree>", "exec", ast.PyCF_ONLY_AST) is tree)


def attempt(tree, mode="eval", locate=ast.fix_missing_locations):
    try:
        print(eval(compile(locate(tree), "<tree>", mode)))
    except (TypeError, ValueError, SyntaxError) as error:
        print(type(error).__name__, error)


one = ast.Constant(1)
attempt(ast.Expression(ast.Constant((1, ("a", ...), b"b", 10**30))))
attempt(ast.Expression(one), "exec")
attempt(ast.Expression(ast.Constant(1)), locate=lambda tree: tree)
attempt(ast.Expression(ast.Constant([])))
attempt(ast.Expression(ast.UnaryOp(ast.USub())))
attempt(ast.Expression(ast.UnaryOp(ast.USub(), None)))
attempt(ast.Expression(ast.Name("x", ast.Store())))
attempt(ast.Expression(ast.BoolOp(ast.And(), [one])))
attempt(ast.Expression(ast.Compare(one, [], [one])))
attempt(ast.Module([ast.Assign([one], one)], []), "exec")
attempt(ast.Module([ast.If(one, [], [])], []), "exec")
attempt(ast.Module([ast.Return()], []), "exec")

try:
    exec(compile(ast.increment_lineno(ast.parse("x = 1\n1 / 0"), 40), "<tree>", "exec"))
except ZeroDivisionError as error:
    print(error.__traceback__.tb_next.tb_lineno)

cycle = ast.UnaryOp(ast.Not(), lineno=1, col_offset=0)
cycle.operand = cycle
try:
    compile(ast.Expression(cycle), "<tree>", "eval")
except RecursionError:
    print("RecursionError")
