# A comprehension has its own scope, but `:=` binds outside it.
x = "kept"
print([x for x in x], x)
print([last := n * n for n in range(4)], last)


def running(items):
    total = 0
    sums = [[total := total + n for n in row] for row in items]
    return sums, total, "n" in locals()


print(running([[1, 2], [3]]))


def to_global():
    global found
    return any((found := n) > 1 for n in range(5))


print(to_global(), found)
rows = [1, 2]
lazy = (n * factor for n in rows)
rows, factor = [], 10
print(list(lazy), lazy.__name__, (lambda: (n for n in ()))().__qualname__)
try:
    (n for n in 5)
except TypeError as error:
    print(error)
print({k: v for k, *v in ["ab", "c"]}, {n % 3 for n in range(9) if n if n % 2})
