# Tuples: operators, hashes and sharing.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Pair(tuple):
    pass


class Hashed:
    def __init__(self, value):
        self.value = value

    def __hash__(self):
        return self.value


t = (1, 2, 3)
attempt(
    lambda: ((), (1,), t + t, t * 2, t[::-1], t.index(3), t.count(2)),
    lambda: (t[:] is t, t * 1 is t, tuple(t) is t, t + () is t),
    lambda: (hash(()), hash(t), hash(((1, 2), 2.5, -1)), hash((Hashed(7), 1)) == hash((7, 1))),
    lambda: (Pair("ab"), type(Pair("ab")[:]), hash(Pair(t)) == hash(t), Pair(t) == t),
    lambda: ((1, "a") < (1, "b"), (1, None) <= (1, None), (2, None) > (1, 5)),
    lambda: (1, None) < (1, 2),
    lambda: [hash((nan,)) == hash((Hashed(hash(nan)),)) for nan in [float("nan")]],
    lambda: hash((1, [])),
    lambda: t[3],
    lambda: t.index(9),
    lambda: t + [1],
)
