# One place in the code meets too many classes to be specialised for each, and then they change.
classes = [type(f"C{n}", (), {"shared": n, "scaled": lambda self, by=2: self.own * by}) for n in range(14)]
objects = [cls() for cls in classes]


def total():
    result = 0
    for _ in range(90):
        for x in objects:
            x.own = 1
            result += x.shared + x.scaled() + getattr(x, "extra", 0) + isinstance(x, classes[3])
    return result


print(total())
classes[0].shared = property(lambda self: 100)
classes[1].__getattr__ = lambda self, name: 1000
classes[2].own = property(lambda self: 7, lambda self, value: None)
classes[4].scaled.__defaults__ = (5, 3)
objects[5].scaled = lambda: -1
objects[6].__class__ = classes[3]
print(total())
