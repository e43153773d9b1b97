"""Type parameters and `type`: what each scope sees, and when it is evaluated."""


def attempt(action):
    try:
        return action()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def noted(value):
    print("evaluating", value)
    return value


T = "global"


def f[T: noted(int), U: (noted(str), bytes), *Ts, **P](a: T = T, *, b=T) -> U:
    return T, a, b


print(f.__type_params__, f(), f.__annotations__, f.__qualname__, T)
first, second, rest, signature = f.__type_params__
print(first.__bound__, first.__bound__, first.__constraints__, second.__constraints__)
print([type(parameter).__name__ for parameter in f.__type_params__], first.__infer_variance__)
print(signature.args, signature.kwargs, signature.args == signature.args, first.__module__)
print(attempt.__type_params__, int.__type_params__)
print(attempt(lambda: setattr(f, "__type_params__", [])))

type Tree[X] = X | Later
type Plain = noted(list[int])
print(attempt(lambda: Tree[int].__args__), Tree.__type_params__, Plain.__module__)
print(attempt(lambda: Plain[int]), Plain | None, Plain.__value__, Plain.__value__)
type Early = Later
print(attempt(lambda: Early.__value__))
Later = float
print(Early.__value__)


def enclosing():
    hidden = outer = "function"

    class C:
        type Own = (own, outer)
        type Hidden = hidden
        own = "class"
        if False:
            hidden = "never"

        def method[__V: own](self, a: own):
            return __V, __class__

    return C


hidden = "global"
C = enclosing()
C.own = "changed"
print(C.Own.__value__, C.Hidden.__value__, C.method.__type_params__[0].__bound__)
print(C().method(0), C.method.__qualname__, "__classdictcell__" in vars(C))

made = type(first)("made", covariant=True)
print(made, made.__module__, made.__bound__, made.__reduce__())
print(attempt(lambda: type(first)("X", int)))
print(attempt(lambda: type(first)("X", covariant=True, contravariant=True)))
print(attempt(lambda: first.__mro_entries__(())), list[[int, first]])
