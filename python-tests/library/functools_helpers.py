# functools
from functools import cache, cmp_to_key, lru_cache, partial, reduce, singledispatch


def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


@lru_cache(maxsize=2, typed=True)
def loud(*args, **kwargs):
    print("computing", args, kwargs)


class Shape:
    @lru_cache
    def area(self, scale):
        return 2 * scale


@singledispatch
def kind(x):
    return "other"


kind.register(int, lambda x: "int")
binary = partial(partial(int, base=8), base=2)
for argument in (1, 1.0, 1, 2, 1.0):
    loud(argument, key=0)
attempt(
    lambda: (fibonacci(40), fibonacci.cache_info(), fibonacci.__name__, loud.cache_info()),
    lambda: (Shape().area(3), kind(True), kind("a")),
    lambda: fibonacci([]),
    lambda: (binary("101"), binary("11", base=3), binary),
    lambda: partial(1),
    lambda: (reduce(max, [1, 3, 2]), reduce(pow, [2, 3], 2)),
    lambda: reduce(max, []),
    lambda: sorted([1, 3, 2], key=cmp_to_key(lambda a, b: b - a)),
)
