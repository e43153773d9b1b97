# Subclasses of the containers have fields, and their overrides count where CPython's do.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


for base in (list, tuple, set, frozenset):

    class Derived(base):
        def __iter__(self):
            return iter("xy")

    made = Derived([1, 2])
    made.note = 3
    print(len(made), list(made), 1 in made, sorted(set(made), key=str), vars(made))


class Shouting(dict):
    def __setitem__(self, key, value):
        super().__setitem__(key.upper(), value)


class Sized(list):
    def __init__(self, items, size=0):
        super().__init__(items)
        self.size = size


class Tags(set):
    pass


d = Shouting(a=1)
d["b"] = 2
attempt(
    lambda: (d, type(d.copy()), Sized("ab", size=2).size, type(Sized("a") + [])),
    lambda: (Tags([1]), Tags(), Tags([1]) | {2}),
    lambda: type("Derived", (range,), {}),
    lambda: type(iter([]))(),
    lambda: list.append((), 1),
    lambda: list.__new__(dict),
)
