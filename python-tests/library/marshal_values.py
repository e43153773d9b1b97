import marshal

value = [None, True, -5, 2**70, -(2**40), 1.5, 2j, "é", b"x", (1, {2}), {"k": frozenset([3])}, ...]
print(marshal.loads(marshal.dumps(value)))
for action in [lambda: marshal.dumps(print), lambda: marshal.loads(b""), lambda: marshal.loads(b"?")]:
    try:
        action()
    except (ValueError, EOFError) as error:
        print(type(error).__name__, error)
