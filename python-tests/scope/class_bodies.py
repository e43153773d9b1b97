# A class body has a namespace that its functions cannot see.
x = "global"


def outer():
    x = y = "enclosing"

    class C:
        before = x
        x = "class"
        free = y
        in_lambda = (lambda: x)()
        in_comprehension = [(item, x) for item in [x]]
        locals()["y"] = "planted"
        planted = y

    return C


print([(k, v) for k, v in vars(outer()).items() if not k.startswith("__")])


class Recorder(dict):
    def __getitem__(self, name):
        print("get", name)
        return super().__getitem__(name)

    def __setitem__(self, name, value):
        print("set", name)
        super().__setitem__(name, value)

    def __delitem__(self, name):
        print("del", name)
        super().__delitem__(name)


class Recording(type):
    def __prepare__(name, bases):
        return Recorder()


class D(metaclass=Recording):
    "Doc."
    global g
    a: int = len(x)
    g = (b := a)
    del a

    def method(self):
        return __class__


print(g, D.b, D().method().__name__)


def writes_through():
    n = 0

    class C:
        nonlocal n
        n += 1

    return n, hasattr(C, "n")


print(writes_through())
