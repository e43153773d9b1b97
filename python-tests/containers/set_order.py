# Sets iterate in CPython's order after each operation.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


seed = 1


def numbers(count):
    global seed
    made = []
    for _ in range(count):
        seed = seed * 48271 % 2147483647
        made.append(seed % 90 - 10)
    return made


for small, large in [(3, 4), (5, 30), (40, 2), (20, 20)]:
    a, b, xs = set(numbers(small)), frozenset(numbers(large)), numbers(12)
    print(a, b, a | b, b & a, a - b, b - a, a ^ b, hash(b))
    print(a.union(xs), a.intersection(xs), a.difference(dict.fromkeys(xs)), set(dict.fromkeys(xs)))
    a ^= b
    a.difference_update(xs)
    print(a.pop(), a.pop(), a.copy())
    a.update(xs)
    a &= a | b
    print(a.pop(), a, a >= b, a.isdisjoint(b), a.issubset(range(-10, 80)))

attempt(
    lambda: ({1} in {frozenset([1])}, set(), frozenset(), {1, 1.0, True}),
    lambda: set().pop(),
    lambda: {1}.remove((2,)),
    lambda: {1} | [2],
    lambda: {[1]},
)
