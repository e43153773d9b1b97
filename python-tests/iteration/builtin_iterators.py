# enumerate, zip, map, filter and reversed.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Squares:
    def __len__(self):
        return 3

    def __getitem__(self, index):
        return index * index


attempt(
    lambda: list(enumerate("ab", start=2**63 - 1)),
    lambda: (list(zip()), list(zip("ab")), list(zip("ab", range(9))), list(zip("a", "b", "c"))),
    lambda: list(zip("ab", "a", strict=True)),
    lambda: list(zip("a", "a", "ab", strict=True)),
    lambda: (list(map(abs, [-1])), list(map(pow, [2, 3], [4, 5, 6]))),
    lambda: list(map(next, [iter("a"), iter(""), iter("c")])),
    lambda: (list(filter(None, [0, 1, "", "a"])), list(filter(str.isupper, "aBc"))),
    lambda: (list(reversed(Squares())), list(reversed((1, 2))), list(reversed({1: 2, 3: 4}))),
    lambda: reversed({1}),
    lambda: map(abs),
    lambda: zip(1),
    lambda: enumerate("a", "b"),
)
