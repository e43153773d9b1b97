# `__class__` and `super()` find the class that a function is written in.
class Base:
    def who(self):
        return "base"


class Outer(Base):
    def who(self):
        return "outer", super().who(), (lambda: __class__.__name__)()

    def reassigns(self):
        self = Outer()
        return super().who()

    def captured(self):
        return super().who(), (lambda: self)() is self

    def generates(self):
        yield super().who()

    def nests(self):
        class Inner:
            seen = __class__

            def own(self):
                return __class__

        return Inner.seen.__name__, Inner().own().__name__

    def deletes(self):
        del self
        super()

    def starred(*arguments):
        super()


o = Outer()
print(o.who(), o.reassigns(), o.captured(), list(o.generates()), o.nests())
for f in (o.deletes, o.starred, lambda self=o: super()):
    try:
        f()
    except RuntimeError as error:
        print(error)
