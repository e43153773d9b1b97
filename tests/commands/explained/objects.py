class Stored:
    def __set_name__(self, owner, name): pass
    def __get__(self, instance, owner): return 1
    def __set__(self, instance, value): pass

class Meta(type):
    kind = "meta"

class Base(metaclass=Meta):
    size = 3
    twice = size * 2
    def __init_subclass__(cls): pass
    def __getattr__(self, name): return name
    def describe(self, a, b=2, *more, c, d=[], **others): return a

class Thing(Base):
    stored = Stored()
    def __new__(cls, *arguments): return super().__new__(cls)
    def __init__(self, size): self.size = size
    def __call__(self): return self.size

thing = Thing(4)
thing.stored = thing.stored
thing.absent
Thing.kind
thing()
thing.describe(1, c=3, e=5)
thing.describe(*[1, 2, 3], **{"c": 4})
del thing.size
getattr(thing, "size")

total = 0
def counter():
    step = 2
    def count(): return step + total
    return count
counter()()
