# Properties, methods and super, with their errors.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


class Shape:
    @property
    def area(self):
        "How much it covers."
        return 4

    @classmethod
    def make(cls):
        return cls.__name__

    @staticmethod
    def sides():
        return 0

    @classmethod
    @property
    def title(cls):
        return cls.__name__.upper()

    def __repr__(self):
        return "shape"


class Square(Shape):
    @classmethod
    def make(cls):
        return "square " + super().make()

    def by_another_name(self):
        __class__
        return alias().area

    def without_self(self):
        del self
        super()


alias = super
square = Square()
for source in """
square.area, Shape.area.__doc__, square.make(), square.sides(), Square.title
setattr(square, "area", 1)
delattr(square, "area")
property().__get__(square)
Shape.area.setter(print).__doc__
square.by_another_name()
square.without_self()
super()
super(Square, square), super(Square), super(Square).__get__(square).area
super(Square, 1)
super(Square, square).absent
square.make, square.make == Square.make, square.make.__func__.__name__
Shape.__dict__["sides"](), Shape.__dict__["make"].__wrapped__.__qualname__
len, str.join, int.__add__, dict.__dict__["fromkeys"], type.__dict__["__name__"]
[].append.__qualname__, dict.fromkeys.__self__, len.__module__, (1).__add__.__objclass__
str.join.__get__(1)
dict.__dict__["fromkeys"](dict, "a"), dict.__dict__["fromkeys"].__get__(None, int)
len.__text_signature__, int.__new__.__self__
object.__format__(square, "x")
isinstance(1, (str, (int,))), issubclass(bool, int | str), isinstance(None, int | None)
isinstance(1, 1)
issubclass(1, int)
""".strip().splitlines():
    attempt(source)


class Hooked:
    __eq__ = property()

    def __getattr__(self, name):
        raise AttributeError

    def early(self):
        super()

    try:
        early(None)
    except RuntimeError as error:
        print(error)


print(Hooked() == Hooked())
try:
    Hooked().absent
except AttributeError as error:
    print(error.name, type(error.obj))
