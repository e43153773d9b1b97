# Iterators know how much they have left, and can be rebuilt from __reduce__.

table = {1: 2, 3: 4, 5: 6}
sources = [[1, 2, 3], (1, 2, 3), range(3), range(2**64, 2**64 + 3), table, table.items()]
iterators = [start(source) for source in sources for start in (iter, reversed)] + [iter({1, 2, 3})]
for iterator in iterators:
    next(iterator)
    make, arguments, *state = iterator.__reduce__()
    twin = make(*arguments)
    if state and state != [None]:
        twin.__setstate__(*state)
    print(type(iterator).__name__, iterator.__length_hint__(), list(twin), list(iterator))

counter = iter(range(10, 20, 2))
print(next(counter), counter.__reduce__()[2], counter.__setstate__(3), list(counter))

items = [1]
iterator = iter(items)
items.append(2)
print(list(iterator), items.append(3), list(iterator))
