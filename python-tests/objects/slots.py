# __slots__ decides what an instance can hold, and which classes can be exchanged.
def attempt(source):
    try:
        exec(source, globals())
    except BaseException as error:
        print(repr(source), "raises", type(error).__name__, error)
    else:
        print(repr(source), "runs")


class Point:
    __slots__ = ("y", "x", "__hidden")


class Twin:
    __slots__ = ("x", "y", "_Point__hidden")


class Open(Point):
    pass


class Left:
    side = "left"


class Right:
    side = "right"


class Child(Left):
    pass


class Grandchild(Child):
    pass


point = Point()
print(list(vars(Point)), list(vars(Open)), Point.x)
attempt("point.x")
attempt("del point.x")
attempt("point.z = 1")
attempt("point.x = 1; point.__class__ = Twin; print(type(point), point.x)")
attempt("point.__class__ = Open")
attempt("point.__class__ = int")
attempt("Point.x.__get__(1)")
attempt("class A(Point, Twin): pass")
attempt("class A(int): __slots__ = 'a'")
attempt("class A: __slots__ = 'a'; a = 1")
attempt("class A: __slots__ = ['a b']")
attempt("class A: __slots__ = [1]")
attempt("class A(Left): __slots__ = ['__dict__']")
attempt("Child.__bases__ = (Right,); print(Grandchild().side, Left.__subclasses__())")
attempt("Child.__bases__ = (Grandchild,)")
attempt("Child.__bases__ = ()")
attempt("Child.__bases__ = (list,)")
attempt("child = Child(); child.__dict__ = {'side': 0}; print(child.side)")
attempt("del child.__dict__; print(child.side)")
attempt("child.__dict__ = 1")
