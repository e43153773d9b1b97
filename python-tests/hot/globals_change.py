"""Code that has run hot sees each change to a global, a builtin or a function."""

import builtins


def hot(probe):
    results = []
    for _ in range(260):
        try:
            results.append(probe())
        except (NameError, TypeError) as error:
            results.append(str(error))
    print(set(results))


def measure():
    return len("abc")


hot(measure)
len = lambda text: "global"
hot(measure)
del len
hot(measure)
real, builtins.len = len, lambda text: "builtin"
hot(measure)
del builtins.len
hot(measure)
builtins.len = real
hot(type(measure)(measure.__code__, {"len": lambda text: "other globals"}))
hot(measure)


def scale(x, factor=2, *, offset=0):
    return x * factor + offset


def plain(x, factor=2):
    return x * factor


for change in (
    lambda: None,
    lambda: setattr(scale, "__defaults__", (3,)),
    lambda: scale.__kwdefaults__.update(offset=7),
    lambda: setattr(scale, "__kwdefaults__", None),
    lambda: setattr(plain, "__code__", (lambda x, factor: x - factor).__code__),
    lambda: setattr(plain, "__defaults__", None),
):
    change()
    hot(lambda: scale(5))
    hot(lambda: plain(x=5))
