"""A tour of the Python that lpy runs: scopes, classes, generators, exceptions and patterns."""


def counter():
    count = 0

    def step():
        nonlocal count
        count += 1
        return count

    return step


step = counter()
print("closures:", step(), step(), [f() for f in [lambda: i for i in range(3)]])


class Shape:
    def __init_subclass__(cls, sides=0):
        cls.sides = sides

    def __lt__(self, other):
        return self.area < other.area

    def __repr__(self):
        return f"{type(self).__name__}({self.area:.2f})"


class Rectangle(Shape, sides=4):
    __match_args__ = ("width", "height")

    def __init__(self, width, height):
        self.width, self.height = width, height

    @property
    def area(self):
        return self.width * self.height


class Square(Rectangle, sides=4):
    def __init__(self, side):
        super().__init__(side, side)


shapes = sorted([Square(3), Rectangle(2, 2.5)])
print("classes:", shapes, [cls.__name__ for cls in Square.__mro__])

for shape in shapes:
    match shape:
        case Rectangle(width, height) if width == height:
            print("patterns: a square of side", width)
        case Rectangle(width, height):
            print(f"patterns: {width} by {height}")


def fibonacci():
    a, b = 0, 1
    while True:
        yield a
        a, b = b, a + b


print("generators:", next(n for n in fibonacci() if n > 10**20))

try:
    try:
        {}["key"]
    except KeyError as error:
        raise ValueError("no such setting") from error
    finally:
        print("exceptions: cleaning up")
except ValueError as error:
    print(f"exceptions: {error}, caused by {error.__cause__!r}")

lengths = {word: len(word) for word in "small steps all the way".split()}
print("containers:", lengths, set(lengths.values()))
