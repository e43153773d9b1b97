"""`tokenize` stands on the lexer, and `ast` has type parameters."""

import ast
import io
import tokenize


def show(text):
    try:
        for token in tokenize.generate_tokens(io.StringIO(text, newline="").readline):
            print(tokenize.tok_name[token.type], repr(token.string), *token.start, *token.end, end="|")
    except (tokenize.TokenError, SyntaxError) as error:
        print(type(error).__name__, error.args[0], end="")
    print()


show("if é: # c\r\n\n  x = (1, #d\n\n'''a\nb''')\n # e\ny")
show("f'a{{b{x!r:>{w}}\\N{DIGIT ONE}' f'''\n{\n1}'''\n")
for text in "", "a \\\n b\n", "1a 01 € ) $\n", "(a\n", "'''a\n", "if a:\n  b\n c\n":
    show(text)

lines = iter(["a = '''\n", "'''\n", "b\n", "c\n"])
tokens = tokenize.generate_tokens(lines.__next__)
print([next(tokens).line for _ in range(3)], next(lines))
print(next(tokenize.tokenize(io.BytesIO(b"a").readline)).string)

tree = ast.parse("type A[T: int, *Ts] = f'{T!r:>{w}}'\ndef f[**P](): pass")
print(ast.unparse(tree), [type(it).__name__ for it in tree.body[0].type_params])
print(type(compile(tree, "<tree>", "exec")).__name__)

for text in "(a := 1)", "match a:\n case 1: pass", "type A = int", "class A[T]: pass":
    try:
        print(type(ast.parse(text, feature_version=(3, 9))).__name__)
    except SyntaxError as error:
        print(error.msg)
