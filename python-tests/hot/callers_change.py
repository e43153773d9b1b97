"""Builtins that loop, and functions with *args, stay right as their hot callers change."""

import math


def after_warming(function, warm, *cases):
    for _ in range(250):
        function(*warm())
    for case in cases:
        try:
            print(function(*case))
        except Exception as error:
            print(type(error).__name__, error)


class Countdown:
    def __init__(self, left):
        self.left = left

    def __iter__(self):
        return self

    def __next__(self):
        self.left -= 1
        if self.left < 0:
            raise StopIteration
        return self.left


def others():
    return [([1.5, 2],), (Countdown(3),), ({4: 5},), (iter(()),), (["a"],), (7,)]


after_warming(lambda xs: sum(iter(xs)), lambda: [range(3)], *others())
after_warming(lambda xs: sum(iter(xs)), lambda: [(n for n in (1, 2))], *others())
after_warming(lambda xs: sum(iter(xs)), lambda: [Countdown(2)], *others())
total = lambda: sum(Countdown(3))
after_warming(total, tuple, ())
Countdown.__next__ = lambda self: 1 / 0
try:
    total()
except ZeroDivisionError as error:
    print(error)


def pairs(left, right, strict=False):
    return [(i, a, b) for i, (a, b) in enumerate(zip(left, right, strict=strict), 2**63 - 2)]


cases = [("ab", "cde"), ("abc", "d", True), ("", "a"), ((n for n in (1, 2, 3)), {4, 5, 6})]
after_warming(pairs, lambda: ([1, 2], [3, 4]), *cases)
restored = zip([1, 2], [3])
restored.__setstate__(True)
after_warming(lambda it: [pair for pair in it], lambda: [zip([1], [2])], (restored,))


def unpack(items):
    a, b, c, d, e, f, g, h, i, j = items
    return j, i, h, a


cases = [("abcdefghij",), (list(range(10)),), (tuple(range(9)),), (range(11),), (None,)]
after_warming(unpack, lambda: [tuple(range(10))], *cases)


def gather(first, *rest):
    return rest


call = lambda function: function(1, 2, 3)
cases = [(lambda *all: all,), (lambda a, b, c, *rest: rest,), (lambda a: a,), (max,)]
after_warming(call, lambda: [gather], *cases)
print(call(gather) is call(gather))
gather.__code__ = (lambda a, b, c: (c, b, a)).__code__
print(call(gather))


class Liar:
    __class__ = int
    __floor__ = lambda self: "low"


class Everything(type):
    def __instancecheck__(cls, instance):
        return True


cases = [(1.5, (str, int)), (Liar(), (str, int)), (1, (int, 5)), (1, (str, 5)), (1, (str, (int,)))]
anything = (None, (str, Everything("Any", (), {})))
after_warming(lambda x, kinds: isinstance(x, kinds), lambda: (1, (str, int)), *cases, anything)
after_warming(lambda x: math.floor(x), lambda: [2.5], (-2.5,), (Liar(),), ("a",), (math.inf,))
after_warming(lambda s, ends: s.endswith(ends), lambda: ("ab", "b"), ("ab", ("c", "b")), ("a", ("b", 1)))


def folded():
    return 2**64 - 1, -(10**9 + 7), "ab" * 2 + "c", [0] * 2 + [1]


after_warming(folded, tuple, ())
print(folded()[3] is folded()[3])

kinds = [type(f"Kind{n}", (), {"size": n, "grow": lambda self: self.size + 1}) for n in range(20)]
sizes = lambda things: sum(thing.grow() + thing.size for thing in things)
things = [kind() for kind in kinds]
print({sizes(things) for _ in range(100)})
kinds[17].size, things[18].size, things[19].__class__ = 1000, 2000, kinds[0]
kinds[16].__getattribute__ = lambda self, name: 0 if name == "size" else lambda: 5
print(sizes(things))
