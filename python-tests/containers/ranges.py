# Ranges of any size.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


big = range(-(10**20), 10**20, 10**19)
attempt(
    lambda: (range(3), range(1, 9, 3), list(range(5, 0, -2)), list(reversed(range(1, 9, 3)))),
    lambda: (len(big), big[-1], big[::-7], 10**19 in big, 5 in big, big.index(0), list(big)[:2]),
    lambda: (list(range(2**63 - 2, 2**63 + 1)), list(reversed(range(-(2**63), 2 - 2**63)))),
    lambda: (2.0 in range(3), range(3).count(True), range(0) == range(4, 2), bool(range(0))),
    lambda: (range(1, 2, 5) == range(1, 2), hash(range(0, 3)) == hash(range(0, 3, 1))),
    lambda: (big.start, range(True).stop, range(10**30)[10**25]),
    lambda: len(range(10**30)),
    lambda: range(1, 2, 0),
    lambda: range(1.5),
    lambda: range(),
    lambda: range(3)[3],
    lambda: range(3).index(5),
    lambda: range(3).index("a"),
)
