# Unpacking takes no more items than it needs, and says what was wrong.
def loud(count):
    for n in range(count):
        print("item", n, end=", ")
        yield n


def two(xs):
    a, b = xs
    return a, b


def starred(xs):
    a, *b, c, d = xs
    return a, b, c, d


class Indexed:
    def __getitem__(self, index):
        return "xyz"[index]


class Backwards(tuple):
    def __iter__(self):
        return reversed(self)


for f in (two, starred):
    for xs in ((), [1], (1, 2), [1, 2], "abcde", {1: 2, 3: 4}, loud(5), Indexed(), Backwards((1, 2)), 7, None):
        try:
            print(f(xs))
        except (TypeError, ValueError) as error:
            print(type(error).__name__, error)

[] = () = ""
[*a], (b, (c,)) = "ab", (1, "c")
print(a, b, c)
xs = [1, 2]
xs[1], xs[0] = xs
print(xs)
del (a, [b]), xs[0]
print("a" in dir(), "b" in dir(), xs)
