# `*` and `**` in calls.
def f(*arguments, **keywords):
    return arguments, keywords


class Mapping:
    def keys(self):
        return "xy"

    def __getitem__(self, key):
        return key.upper()


class Shouting(dict):
    def __getitem__(self, key):
        return "ignored"


shared = {"a": 1}
calls = [
    lambda: f(*"ab", 1, *[2], k=3, **Mapping(), j=4),
    lambda: f(1, *range(2)),
    lambda: f(**Shouting(a=1)),
    lambda: f(**shared)[1] is shared,
    lambda: f(*1),
    lambda: f(0, *1),
    lambda: f(*1, **2),
    lambda: f(**None),
    lambda: f(**[("a", 1)]),
    lambda: f(a=1, **{"a": 2}),
    lambda: f(**{"x": 1}, **Mapping()),
    lambda: f(**{1: 2}),
    lambda: print(*1),
    lambda: [].append(*1),
    lambda: None(**1),
    lambda: f(*(1 / 0 for _ in "a")),
]
for call in calls:
    try:
        print(call())
    except Exception as error:
        print(type(error).__name__, error)


class Base:
    def __init_subclass__(cls, **keywords):
        print(cls.__name__, keywords)


class Derived(*[Base], a=1, **{"b": 2}):
    pass


try:
    class Twice(a=1, **{"a": 2}):
        pass
except TypeError as error:
    print(error)
