# Class patterns, `__match_args__`, and the builtins that match as a whole.
class Point:
    __match_args__ = ("x", "y")

    def __init__(self, x, y):
        self.x, self.y = x, y


class Count(int):
    pass


for subject in (Point(0, 1), Point(Point(1, 2), 3), Point(4, 5), Count(6), True, "s", 1.5):
    match subject:
        case Point(0, y=y):
            print("axis", y)
        case Point(Point(a, b), c):
            print("nested", a, b, c)
        case Point(z=_):
            print("not reached")
        case Point():
            print("point")
        case Count(n, real=real) | bool(n as real):
            print("number", n, real)
        case str(text):
            print("text", text)
        case object(real=real):
            print("real", real)


def attempt(owner, subject):
    try:
        match subject:
            case owner(_, _, x=_):
                print("matched")
    except TypeError as error:
        print(error)


attempt(Point, Point(1, 2))
attempt(len, 1)
attempt(int, 1)
attempt(object, 1)
for names in (["x", "y"], ("y", 1), ("y",)):
    Point.__match_args__ = names
    attempt(Point, Point(1, 2))
