# `with` calls `__exit__` once, however the body is left.
import sys


class Manager:
    def __init__(self, name, suppress=False, fail=None):
        self.name, self.suppress, self.fail = name, suppress, fail

    def __enter__(self):
        print("enter", self.name)
        if self.fail == "enter":
            raise OSError("enter")
        return self.name

    def __exit__(self, kind, error, traceback):
        print("exit", self.name, kind, traceback is not None, sys.exc_info()[1] is error)
        if self.fail == "exit":
            raise OSError("exit")
        return self.suppress


def returns():
    for _ in range(2):
        with Manager("loop"):
            continue
    with Manager("a") as a, Manager("b") as b:
        return a + b


print(returns())
with Manager("outer", suppress=[1]), Manager("inner"):
    raise KeyError
with Manager("abc", suppress=True) as (x, y):
    print("not reached")
for fail in ("enter", "exit"):
    try:
        with Manager("first"), Manager("second", fail=fail):
            raise KeyError
    except OSError as error:
        print(repr(error), repr(error.__context__))


class Half:
    def __enter__(self):
        print("not reached")


half = Half()
half.__exit__ = print
for manager in (1, half):
    try:
        with manager:
            pass
    except TypeError as error:
        print(error)
