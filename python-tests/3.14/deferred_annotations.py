"""Annotations are evaluated by __annotate__, when they are first asked for."""

import sys


def attempt(action):
    try:
        return action()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def noted(value):
    print("evaluating", value)
    return value


def f(a: noted(1), /, b: Later, *c: *[3]) -> format:
    unevaluated: noted("never") = 0


print(attempt(lambda: f.__annotations__))
Later = 2
print(f.__annotations__, f.__annotations__ is f.__annotations__, attempt(lambda: f.__annotate__(3)))
f.__annotate__ = lambda format: {"format": format}
print(f.__annotations__)
f.__annotations__ = {}
print(f.__annotate__, attempt(lambda: setattr(f, "__annotate__", 1)))


def enclosing(format):
    class C:
        a: Inner
        __b: format
        (c): noted("never")
        for turn in range(2):
            if turn:
                d: turn
            else:
                continue
            if not turn:
                e: noted("never")

        @classmethod
        def method(cls, a: Inner): ...

        class Inner: ...

    return C


C = enclosing("free")
print(C.__annotations__, vars(C)["method"].__annotations__, hasattr(C(), "__annotations__"))
print(type("D", (C,), {}).__annotations__, sorted(C.__annotate__.__code__.co_freevars))
del C.__annotations__
print(C.__annotations__, C.__annotate__, attempt(lambda: int.__annotate__))

reached: int
print(__annotate__(1), "__annotations__" in globals())
if not Later:
    skipped: str
last: bytes
print(sys.modules[__name__].__annotations__)


class Names(dict):
    def __missing__(self, name):
        return name.upper()


def g(a: first, b: [second, 1]): ...


print(type(g)(g.__annotate__.__code__, Names())(2))

type Alias[T: Later] = list[Later]
print(Alias.evaluate_value(), Alias.__type_params__[0].evaluate_bound(1))

names = {}
exec("from __future__ import annotations\nx: a.b\ndef h(y: c): ...", names)
print(names["__annotations__"], names["h"].__annotate__(1))
