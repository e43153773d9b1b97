"""Code that has run hot sees each change to a class."""

import gc


def hot(probe):
    results = []
    for _ in range(260):
        try:
            results.append(probe())
        except (AttributeError, TypeError) as error:
            results.append(str(error))
    print(set(results))


class Base:
    size = 1

    def name(self):
        return "base"

    def __add__(self, other):
        return "base add"


class Other:
    size = 9

    def name(self):
        return "other"


class Middle(Base):
    pass


class Leaf(Middle):
    pass


leaf = Leaf()
probes = (lambda: leaf.name(), lambda: leaf.size, lambda: leaf + 1, lambda: isinstance(leaf, Base))
for change in (
    lambda: None,
    lambda: setattr(Base, "name", lambda self: "replaced"),
    lambda: setattr(Middle, "name", lambda self: "inserted"),
    lambda: delattr(Middle, "name"),
    lambda: setattr(Middle, "size", property(lambda self: 2)),
    lambda: setattr(Leaf, "__add__", lambda self, other: NotImplemented),
    lambda: setattr(Middle, "__bases__", (Other,)),
    lambda: setattr(Leaf, "__getattribute__", lambda self, name: name),
):
    change()
    for probe in probes:
        hot(probe)


class Counted:
    made = 0

    def __init__(self):
        Counted.made += 1
        if Counted.made == 400:
            Counted.__init__ = lambda self: setattr(self, "late", True)


print(sum(hasattr(Counted(), "late") for _ in range(900)), Counted.made)


class Descriptor:
    def __get__(self, instance, owner):
        return "descriptor"


class Holder:
    field = Descriptor()


holder = Holder()
holder.field = "own"
hot(lambda: holder.field)
Descriptor.__set__ = lambda self, instance, value: None
hot(lambda: holder.field)


def short_lived():
    class Brief(Holder):
        def __init__(self):
            self.made = True

    for _ in range(300):
        Brief().made


short_lived()
gc.collect()
print(Holder.__subclasses__())
