# Sorting is stable, and short lists get the comparisons that CPython makes.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Loud:
    def __init__(self, value):
        self.value = value

    def __lt__(self, other):
        asked.append((self.value, other.value))
        return self.value < other.value


asked = []
print([x.value for x in sorted(map(Loud, [5, 4, 4, 9, 1, 7, 3]))], asked)
mixed = [n * 37 % 101 for n in range(150)]
for reverse in (False, True):
    by_objects = sorted(mixed, key=lambda n: Loud(n // 10), reverse=reverse)
    print(by_objects == sorted(mixed, key=lambda n: n // 10, reverse=reverse), by_objects[:12])

xs = [3, 1, 2]
attempt(
    lambda: sorted([1, 0.0, True, -0.0, 10**20, 1.0, -2.5]),
    lambda: sorted([0.0, -1.5, -0.0, float("inf"), -3.0], reverse=True),
    lambda: sorted([(2, "b"), (1, "z", 0), (1, "z"), (2, "a")]),
    lambda: sorted([(2, None), (1, {}), (3, 0)]),
    lambda: sorted([3.0, float("nan"), 1.0, 2.0]),
    lambda: sorted(["é", "Z", "€", "a", ""]),
    lambda: sorted([1, "a"]),
    lambda: sorted([1], None),
    lambda: sorted([1], cmp=None),
    lambda: xs.sort(key=lambda n: print(xs) or xs.append(n) or n),
    lambda: xs,
)
