import ast

source = '''
@decorator(1)
async def f(a, /, b: int = 2, *c, d, **e) -> None:
    async with x as (y, *z):
        return [i async for i in y if i], {**e, "k": ...}, f"{a!r:>{b}s}\\ud800"
match command.split():
    case [Point(x=0) as p, *rest] | {"k": p, **rest} if p: del a[1:2, ::3]
try: from . import g as h
except* (A, B) as error: raise C from error
'''
tree = ast.parse(source)
print(ascii(ast.dump(tree, include_attributes=True)))
print(ast.unparse(tree))
print(ast.dump(ast.parse("a < b <= 1e3 + 2j", mode="eval"), indent=2))
print(ast.dump(ast.parse(b"# coding: latin-1\nx = '\xe9'; x", mode="single")))

first, second = ast.parse("a + b", mode="eval").body, ast.parse("c + d", mode="eval").body
print(first.op is second.op, first.left.ctx is second.right.ctx)

for text in "{'a': [1, -2.5, (None, True)], b'b': {3 + 4j}}", "f()", "1 +", "return":
    try:
        print(ast.literal_eval(text))
    except (ValueError, SyntaxError) as error:
        print(type(error).__name__, str(error)[:34])
print(ast.dump(ast.parse("return")))
