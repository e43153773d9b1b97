"""What a class body records, docstrings without indentation, and defaults of type parameters."""


@lambda cls: cls
class C:
    """  One.

        Two.
    \tThree.
    """

    def method(self, other):
        "Alone.\n   "
        self.b, (self.__a, other.c) = 1, (2, 3)
        self.d += 1
        self.e: int
        del self.f

        def inner():
            for self.g in ():
                pass

        class Inner:
            self.h = 0

            def method(self):
                self.i = 0


print(C.__firstlineno__, sorted(C.__static_attributes__), repr(C.__doc__), repr(C.method.__doc__))
C.__module__ = "elsewhere"
print("__firstlineno__" in vars(C), hasattr(list[int], "__bases__"))


def f[A, T: int = Later, *Ts = *[int], **P = [str]]():
    pass


Later = bool
print([(parameter.has_default(), parameter.__default__) for parameter in f.__type_params__])


class D:
    items = [1, 2]
    type Squares = [item * item for item in items]


print(D.Squares.__value__)
print(type(f)((lambda *, k: k).__code__, {}, kwdefaults={"k": 1})(), eval("a", locals={"a": 2}))
