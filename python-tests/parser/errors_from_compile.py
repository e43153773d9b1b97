for text in "if x:\npass", "f(a b)", "x = (", "if x:\n\ta\n        b", "'é' 1", "1 = x", "return":
    try:
        compile(text, "<text>", "exec")
    except SyntaxError as error:
        print(type(error).__name__, error.msg, error.filename, repr(error.text and error.text.strip()))
        print(error.lineno, error.offset, error.end_lineno, error.end_offset)

try:
    compile("1" + " + 1" * 100_000, "<text>", "eval")
except RecursionError:
    print("RecursionError")
