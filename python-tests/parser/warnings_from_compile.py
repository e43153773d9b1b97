import warnings

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    compile("x is 1\nassert (x, 'why')\n[(1, 2) (3, 4)]\n'\\d'", "<text>", "exec")
for warning in caught:
    print(warning.category.__name__, warning.filename, warning.lineno, warning.message)

with warnings.catch_warnings():
    warnings.simplefilter("error")
    try:
        compile("\nx is 'a'", "<text>", "exec")
    except SyntaxError as error:
        print(error.msg, error.lineno, error.offset)
