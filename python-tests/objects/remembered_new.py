def attempt(make, *arguments):
    try:
        print(type(make(*arguments)).__name__)
    except TypeError as error:
        print(error)


class Base:
    def __init__(self, value=None):
        pass


class Derived(Base):
    pass


Base.__new__ = lambda cls, *arguments: object.__new__(cls)
attempt(Derived, 1)
del Base.__new__
attempt(Derived)
attempt(Derived, 1)
attempt(type("Later", (Base,), {}), 1)


class Borrowing:
    __new__ = list.__new__


class Listed(list):
    __new__ = object.__new__


attempt(Borrowing)
attempt(Borrowing.__new__, Borrowing)
attempt(Listed, "ab")
attempt(type("Below", (Listed,), {}), "ab")
Listed.__new__ = lambda cls: 1
attempt(Listed)
del Listed.__new__
attempt(Listed, "ab")
