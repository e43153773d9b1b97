# Not for CPython before 3.11.7, which takes more mistakes for incomplete input.
import codeop

texts = [
    "", "# comment", "x = 1", "x = (1,", "x = (1,\n2)", "x = 1)", "x = 1 + \\", "'''a",
    "'a\\", "if x:", "if x: pass", "if x: pass\n", "if x:\n  a", "if x:\n  a\n", "if x:\n  a\n  ",
    "if x:\na", "if x:\n  a\nelse:", "if x:\n  a\n b", "try:\n  a", "try:\n  a\n", "@d", "def f(",
    "def f(1", "[a b", "a b", "if x:\n  if y:", "match x:", "return",
]
for mode in "single", "exec", "eval":
    for text in texts:
        try:
            state = "finished" if codeop.compile_command(text, symbol=mode) else "unfinished"
        except SyntaxError as error:
            state = error.msg
        print(mode, repr(text), state)
    # What these two are told differs between patch releases.
    for text in "x =", "'a":
        try:
            codeop.compile_command(text, symbol=mode)
        except SyntaxError:
            print(mode, repr(text), "refused")
