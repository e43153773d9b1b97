namespace = {}
exec("x = 1\ndef f(): return x + 1", namespace)
print(sorted(namespace), namespace["f"](), eval("  x * 2", namespace), eval(b"y", {}, {"y": 5}))
exec(compile("1 + 1", "typed", "single"))
exec(compile("assert False; print(__debug__)", "fast", "exec", optimize=1))


def outer(a):
    exec("print(a, sorted(locals()))")
    return eval("a + 1")


print(outer(1), eval((lambda: 7).__code__))
for action in [
    lambda: exec(1),
    lambda: eval("1", []),
    lambda: exec("", {}, 1),
    lambda: compile("", "f", "other"),
    lambda: compile("", "f", "exec", 1),
    lambda: eval("x", {"__builtins__": {}}),
    lambda: exec("import os", {"__builtins__": {}}),
    lambda: eval("1 +"),
]:
    try:
        action()
    except Exception as error:
        print(type(error).__name__, error)
