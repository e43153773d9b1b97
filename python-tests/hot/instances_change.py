"""Code that has run hot sees each change to an instance."""


class A:
    def __init__(self):
        self.x, self.y = 1, 2

    def method(self, n):
        return "A"


class B:
    def method(self, n):
        return "B"


def use(item):
    item.z = 3
    return item.method(abs(-1)), getattr(item, "y", None), item.z


def reorder(item):
    del item.x
    item.x = 5


for change in (
    lambda item: setattr(item, "method", lambda n: "own"),
    lambda item: vars(item).update({"".join(["met", "hod"]): lambda n: "through dict"}),
    lambda item: setattr(item, "__class__", B),
    lambda item: setattr(item, "__dict__", {"y": "new dict"}),
    lambda item: delattr(item, "y"),
    reorder,
):
    item = A()
    before = {use(item) for _ in range(250)}
    change(item)
    print(before, {use(item) for _ in range(250)})

# The method is found before its arguments are evaluated.
item = A()
print({item.method(setattr(item, "__class__", (A, B)[n % 2])) + str(n % 2) for n in range(1, 500)} == {"A1", "B0"})

kinds = [type(f"K{n}", (), {"n": n, "get": lambda self, n=n: -n}) for n in range(20)]
print(sum(item.n + 2 * item.get() for item in [kind() for kind in kinds] * 150))
