# operator
import operator


def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


for name in "add sub mul truediv floordiv mod pow lshift and_ xor isub lt ge is_".split():
    print(name, getattr(operator, name)(7, 2))

getters = [
    operator.itemgetter(1),
    operator.itemgetter(2, 0, slice(1)),
    operator.attrgetter("__class__.__name__"),
    operator.methodcaller("split", "b", maxsplit=1),
]
attempt(
    lambda: [(getter, getter("abcb")) for getter in getters],
    lambda: (operator.iconcat([1], "a"), operator.countOf("aba", "a"), operator.indexOf("ab", "b")),
    lambda: (operator.length_hint(iter("ab")), operator.length_hint(1, 5), operator.call(max, 1, 2)),
    lambda: operator.concat(1, 2),
    lambda: operator.attrgetter(1),
    lambda: operator.index(1.0),
)
