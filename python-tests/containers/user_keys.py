# Keys with their own __hash__ and __eq__ are hashed once for each use, and compared when hashes match.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Key:
    def __init__(self, value):
        self.value = value

    def __hash__(self):
        print("hash", self)
        return self.value % 2

    def __eq__(self, other):
        print("eq", self, other)
        return self.value == getattr(other, "value", other)

    def __repr__(self):
        return f"Key({self.value})"


d = {Key(0): "a", Key(2): "b"}
s = {Key(0), Key(2), Key(1)}
attempt(
    lambda: d[Key(2)],
    lambda: d[0],
    lambda: d.setdefault(Key(4), "c"),
    lambda: (d.pop(Key(0)), d.copy()),
    lambda: Key(2) in s,
    lambda: (s & {1}, s - {1}, s | {0}),
    lambda: (s.remove(Key(2)), s),
)
