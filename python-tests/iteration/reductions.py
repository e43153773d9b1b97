# min, max, sum, any and all.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


attempt(
    lambda: (min(2, 1.0, 1), max(1, True), max([1, 3.0, 3]), min("b", "a"), max(iter("ab"))),
    lambda: (max("a", "ccc", "ddd", key=len), min([], default=0), min([(1, "b"), (1, "a")])),
    lambda: max([]),
    lambda: max(),
    lambda: max(1),
    lambda: min(1, 2, default=0),
    lambda: min(1, "a"),
    lambda: min([1], foo=1),
    lambda: (sum([]), sum([1, True, 0.1, 0.2]), sum([2**62] * 4), sum(range(5), start=0.5)),
    lambda: (sum([[1], [2]], []), sum([], False), sum([-0.0], -0.0)),
    lambda: sum(["a"], ""),
    lambda: sum([1, "a"]),
    lambda: (any([]), all([]), any([0, "a"]), all(iter([1, []]))),
)
