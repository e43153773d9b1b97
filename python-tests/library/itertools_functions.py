# itertools
import copy
from itertools import *


def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


def samples():
    return [
        count(1.5, 2),
        cycle("ab"),
        repeat(1, 3),
        accumulate([1, 2, 3], initial=10),
        chain("a", [], "bc"),
        chain.from_iterable(["ab", "c"]),
        compress("abcd", [1, 0, 1, 1]),
        dropwhile(bool, [1, 0, 1, 0]),
        takewhile(bool, [1, 2, 0, 1]),
        filterfalse(None, [0, 1, ""]),
        islice(range(20), 2, 12, 3),
        starmap(pow, [(2, 3), [3, 2]]),
        zip_longest("abc", "d", fillvalue=0),
        product("ab", range(2), repeat=2),
        permutations("abcd", 2),
        combinations("abcd", 3),
        combinations_with_replacement("abc", 2),
        tee("abc")[1],
    ]


for iterator in samples():
    first = next(iterator)
    twin = copy.deepcopy(iterator)
    print(type(iterator).__name__, first, list(islice(iterator, 6)), list(islice(twin, 6)))

ahead, behind = tee(range(130))
attempt(
    lambda: [(key, "".join(run)) for key, run in groupby("aAbccC", str.lower)],
    lambda: [list(run) for _, run in list(groupby("aab"))],
    lambda: (list(pairwise("abc")), sum(ahead), sum(behind), count(3), repeat("a", 2)),
    lambda: (list(product()), list(product("a", "")), list(permutations("a", 2))),
    lambda: islice("a", -1),
    lambda: islice("a", 0, 1, 0),
    lambda: combinations("a", -1),
    lambda: count("a"),
    lambda: list(repeat(0, 10**17)),
    lambda: list(chain("a", 5)),
)
