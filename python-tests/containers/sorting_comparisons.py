"""A sort makes CPython's comparisons in CPython's order, so the two agree whatever `<` does."""

from functools import cmp_to_key

state = 1


def below(limit):
    global state
    state = state * 48271 % 2147483647
    return state % limit


def digest(numbers):
    total = 0
    for number in numbers:
        total = (total * 1009 + number) % 1000000007
    return total


def attempt(values, less=lambda a, b: a < b, reverse=False, limit=-1):
    """The number of comparisons, a digest of them, and one of what the list holds afterwards."""
    made = []

    class Key:
        def __init__(self, place):
            self.place = place

        def __lt__(self, other):
            if len(made) == limit:
                raise ValueError
            made.append(self.place * 1000 + other.place)
            return less(values[self.place], values[other.place])

    places = list(range(len(values)))
    try:
        places.sort(key=Key, reverse=reverse)
    except ValueError:
        assert sorted(places) == list(range(len(values)))
    return len(made), digest(made), digest(places)


def runs(*lengths):
    """Rising runs, each in clumps, so that merging them gallops."""
    return [v for length in lengths for v in sorted(below(8) * 100 + below(3) for _ in range(length))]


for values in [], [1], [2, 1], [1, 1, 0], [3, 2, 2, 1, 1, 1, 4, 5, 0], [5, 5, 4, 4, 4], [1, 2, 2, 0]:
    print(values, attempt(values), attempt(values, reverse=True), attempt(values, limit=3))

print("shuffled", attempt([below(1000) for _ in range(70)]))
print("falling with ties", attempt([i // 3 for i in range(90, 0, -1)]))
print("runs of 64", attempt(runs(33, 94)))
print("uneven runs", attempt(runs(40, 130, 35, 60, 33, 90)))
print("no order at all", attempt(range(66), lambda a, b: below(2)))
for lengths in (40, 70), (70, 40):
    values = runs(*lengths)
    print(lengths, attempt(values), [attempt(values, limit=limit)[2] for limit in (125, 145)])

items = [i * 37 % 101 for i in range(64)]
print(sorted(items, key=cmp_to_key(lambda a, b: 0 if abs(a - b) < 5 else a - b)))
print(sorted(float("nan") if i % 9 == 0 else i * 37 % 101 for i in range(70)))
mixed = [3, 1, 2, "a", 0]
try:
    mixed.sort()
except TypeError as error:
    print(error, mixed)
