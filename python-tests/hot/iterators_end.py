# An iterator that draws on others takes a rare path when one of them ends. It must still be right
# once its calls have been specialised for the common one.
from itertools import (accumulate, chain, compress, cycle, dropwhile, filterfalse, groupby, islice,
                       pairwise, repeat, starmap, takewhile, tee, zip_longest)

SOURCES = """
chain.from_iterable(repeat(range(6), 25))
chain.from_iterable(repeat((0, 1, 2), 50))
islice(cycle([3, 0, 5, 1]), 150)
""".split("\n")[1:-1]

USES = """
compress(a, b)
zip(a, b)
zip_longest(a, islice(b, 100))
map(max, a, b)
starmap(min, zip(a, b))
filter(None, a)
filterfalse(None, a)
enumerate(a)
accumulate(a)
pairwise(a)
chain(a, b)
dropwhile((1).__gt__, a)
takewhile((9).__gt__, a)
islice(a, 3, None, 2)
zip(*tee(a))
(key for key, _ in groupby(a))
(next(a, None) or next(b, None) for _ in range(200))
""".split("\n")[1:-1]

for use in USES:
    for source in SOURCES:
        a, b = eval(source), eval(source)
        items = eval(f"[item for item in {use}]")
        print(use, len(items), items[-3:])
