# A comparison or a hash changes the container that is being sorted, searched or iterated.
class Meddler:
    action = None

    def __init__(self, number):
        self.number = number

    def meddle(self):
        action, Meddler.action = Meddler.action, None
        if action:
            action()

    def __hash__(self):
        return 1

    def __eq__(self, other):
        self.meddle()
        return self.number == getattr(other, "number", other)

    def __lt__(self, other):
        self.meddle()
        return self.number < other.number

    def __repr__(self):
        self.meddle()
        return f"<{self.number}>"


def attempt(make, changes, uses):
    for change in changes:
        for use in uses:
            x, y, key = make(), make(), Meddler(2)
            names = {"x": x, "y": y, "z": make(), "key": key}
            Meddler.action = lambda: exec(change, names)
            try:
                result = eval(use, names)
            except Exception as error:
                result = error
            Meddler.action = None
            print(change, "|", use, "|", repr(result), len(x))


def items():
    return [Meddler(number) for number in (3, 1, 2, 0)]


attempt(
    items,
    ["x.clear()", "x.append(key)", "del x[:1]", "x.extend([key] * 20)"],
    ["x.sort()", "x.sort(key=repr)", "sorted(x)", "key in x", "x.index(key)", "x.count(key)",
     "x.remove(key)", "x == y", "y < x", "min(x)", "repr(x)", "[a == 1 for a in x]",
     "[a == 1 for a in reversed(x)]"],
)
attempt(
    lambda: dict.fromkeys(items(), 0),
    ["x.clear()", "x.update(dict.fromkeys(range(10, 40)))", "x.popitem()"],
    ["key in x", "x[key]", "x.pop(key)", "x.setdefault(key, 1)", "x.update(y)", "x == y",
     "[a == 1 for a in x]", "[a == 1 for a, b in x.items()]", "len(repr(x))"],
)
attempt(
    lambda: set(items()),
    ["x.clear()", "x.update(range(10, 40))"],
    ["key in x", "x.add(key)", "x.discard(key)", "x.remove(key)", "[a == 1 for a in x]", "y <= x"],
)
attempt(
    lambda: set(items()),
    ["x.clear()", "y.clear()", "x.update(range(10, 40))", "y.update(range(10, 40))",
     "x.pop()", "y.pop()", "y.add(7)"],
    ["x & y", "x | y", "x - y", "x ^ y", "x == y", "x <= y", "x >= y", "x.isdisjoint(y)",
     "x.update(y)", "x.difference_update(y)", "x.intersection_update(y)",
     "x.symmetric_difference_update(y)", "x.difference(dict.fromkeys(z))", "dict.fromkeys(y)"],
)
