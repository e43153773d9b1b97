"""Code that has run hot on one kind of value is right for the next."""

import operator


def arithmetic(a, b):
    return a + b, a - b, a * b, a // b, a % b, a / b, a < b, a == b, not a


def bits(a, b):
    return a << b, a >> b, a & b, a | b, a ^ b


def after_warming(function, warm, *cases):
    for _ in range(250):
        function(*warm)
    for case in cases:
        try:
            print(function(*case))
        except Exception as error:
            print(type(error).__name__, error)


most, nan = 2**63 - 1, float("nan")
edges = [(most, 1), (-most - 1, -1), (-7, 2), (7, -2), (-8, 4), (1, 0), (True, 2), (2**53 + 1, 2.0**53)]
after_warming(arithmetic, (7, 2), *edges, (nan, nan), ("a", "b"))
after_warming(arithmetic, (7.5, 2), *edges, (1e308, 1e-308), (0.0, -0.0))
after_warming(bits, (7, 2), (1, 63), (-1, 63), (-5, 64), (most, 1), (1, -1), (True, True))
after_warming(operator.getitem, ([1, 2], 0), ([1], -1), ([1], 1), ([1], -2), ((3,), 0), ("é€", 1), ({0: 4}, 0))
after_warming(lambda x: [item for item in x], ([1],), ((1,),), ("ab",), ({1: 2},), (range(2),), (5,))


def forward(*args, **kwargs):
    return target(*args, **kwargs)


def target(a, b=2, *rest, c=3):
    return a, b, rest, c


after_warming(
    lambda args, kwargs: forward(*args, **kwargs),
    ((1,), {"c": 4}),
    ((1,), {"b": 4}),
    ((1, 2, 3), {"c": 5}),
    ((), {"c": 4}),
    ((1,), {"c": 4, "a": 1}),
    ((1,), {}),
)
