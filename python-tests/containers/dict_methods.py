# The methods, operators and views of dict.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Counting(dict):
    def __missing__(self, key):
        return len(key)


class Mapping:
    def keys(self):
        return "xy"

    def __getitem__(self, key):
        return key * 2


d = dict([(1, "a"), "bc"], k=2)
keys, items = d.keys(), d.items()
attempt(
    lambda: (d.get(1.0), d.get(5), d.setdefault(5, []), d.pop("b"), d.pop("b", 0), d),
    lambda: (d.popitem(), d.update(Mapping(), z=1), d),
    lambda: (keys, d.values(), list(reversed(items)), (1, "a") in items, len(keys)),
    lambda: (d | {1: 2}, dict.fromkeys("ab"), Counting.fromkeys([1], 2)["abc"]),
    lambda: (sorted(keys & "xq"), sorted(keys - [1], key=str), keys.isdisjoint([7])),
    lambda: ({1: 2, 3: []}.items() ^ {3: []}.items(), {1: 2}.keys() <= {1, 2}, keys == set(d)),
    lambda: ({1: [2]} == {1: [2]}, {1: 2} != {1: 3}, keys.mapping["k"]),
    lambda: d[(1, 2)],
    lambda: d[[]],
    lambda: {}.popitem(),
    lambda: dict([1]),
    lambda: dict(["abc"]),
    lambda: d | [],
    lambda: d < d,
)
loop = {}
loop[0] = loop
loop[1] = loop.values()
print(loop)
