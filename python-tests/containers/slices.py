# Reading, assigning and deleting slices, and slice objects.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def assigned(part, items):
    xs = list(range(6))
    xs[part] = items
    return xs


for step in (None, 2, -1, -4):
    for start, stop in [(None, None), (1, -1), (4, 1), (-(10**30), 10**30)]:
        part = slice(start, stop, step)
        xs = list(range(6))
        del xs[part]
        print(part, tuple(range(6))[part], range(6)[part], xs, part.indices(6))

attempt(
    lambda: assigned(slice(1, 3), "abc"),
    lambda: assigned(slice(4, 2), [9]),
    lambda: assigned(slice(None, None, -2), iter("abc")),
    lambda: assigned(slice(None, None, 2), [1]),
    lambda: assigned(slice(0, 1), 5),
    lambda: assigned(slice(0, 4, 2), 5),
    lambda: [1, 2, 3][Index(1) : Index(3)],
    lambda: [1][::0],
    lambda: [1]["a":],
    lambda: (slice(3) == slice(None, 3), slice(1, 2) < slice(1, 3)),
    lambda: slice(None, None, -1).indices(10**20),
    lambda: slice(1).indices(-1),
    lambda: slice(),
    lambda: hash(slice(1)),
)
