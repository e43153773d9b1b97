# The hooks of a class statement run in order, and bad classes are refused.
def attempt(source):
    try:
        exec(source, globals())
    except BaseException as error:
        print(repr(source), "raises", type(error).__name__, error)
    else:
        print(repr(source), "runs")


class Meta(type):
    @classmethod
    def __prepare__(meta, name, bases, **options):
        print("prepare", name, bases, options)
        return {"given": 1}

    def __new__(meta, name, bases, namespace, **options):
        print("new", list(namespace))
        return super().__new__(meta, name, bases, namespace, **options)

    def __init__(cls, *arguments, **options):
        print("init", cls, options)


class Named:
    def __set_name__(self, owner, name):
        print("set_name", owner.__name__, name)
        if name == "bad":
            raise KeyError(name)


class Base(metaclass=Meta):
    def __init_subclass__(cls, colour=None):
        print("init_subclass", cls, colour)


class StandIn:
    def __mro_entries__(self, bases):
        return (Base,)

    def __repr__(self):
        return "stand-in"


class Derived(StandIn(), colour="red"):
    field = Named()

    def __eq__(self, other):
        return __class__


print(Derived.__orig_bases__, Derived.__mro__, Derived.__hash__, list(vars(Derived)))
print(Base.__subclasses__(), Derived() == 1, type("Made", (), {"__qualname__": "a.b"}))

attempt("class A(bool): pass")
attempt("class A(int, str): pass")
attempt("class A(OSError, SyntaxError): pass")
attempt("class A(KeyError, AttributeError): pass")
attempt("class A(object, int): pass")
attempt("class A(int, int): pass")
attempt("class A(size=1): pass")
attempt("class A: bad = Named()")
attempt("class A: __qualname__ = 1")
attempt("class A: __classcell__ = 1")
attempt("class A(Base, metaclass=type('Other', (type,), {})): pass")
attempt("type('A', [], {})")
attempt("type('A\\0', (), {})")
attempt("type('A', (StandIn(),), {})")
attempt("type(1, 2)")
attempt("int.size = 1")
attempt("del Base.absent")
attempt("del Base.__name__")
attempt("Base.__name__ = 1")
attempt("Base.__dict__['a'] = 1")
attempt("Base.__mro__ = ()")
attempt("import io\nclass A(io.StringIO, dict): pass")
attempt("import collections as c\nclass A(c.OrderedDict, c.defaultdict): pass")
attempt("class Documented: 'caf\\xe9'")
attempt("class Documented: 'lone \\udc80'")
