# Functions can be taken apart and put together again.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


def outer(a, /, b=2, *rest, c=3, **more):
    "Makes a closure."
    shared = a

    def inner():
        return shared

    plain = b
    return inner, locals()


def counting(limit, *, step=1):
    yield from range(0, limit, step)


def target():
    pass


function = type(outer)
cell = type(outer(1)[0].__closure__[0])
code = outer.__code__
inner, names = outer(1)
print(sorted(names), code.co_varnames, code.co_cellvars, inner.__code__.co_freevars)
print(code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount, code.co_flags)
print(code.co_consts[0], inner.__code__ in code.co_consts, code.co_names)
inner.__closure__[0].cell_contents = 5
print(inner(), function(inner.__code__, {}, "copy", None, (cell(6),))())
target.__code__ = counting.__code__
target.__kwdefaults__ = {"step": 2}
print(list(target(5)), target.__name__, target(1).gi_code is counting.__code__)
moved = code.replace(co_name="moved", co_firstlineno=100, co_filename="other.py")
print(moved.co_name, moved.co_firstlineno, moved.co_filename, moved == code, code.replace() == code)
attempt("setattr(target, '__code__', inner.__code__)")
attempt("setattr(target, '__defaults__', [])")
attempt("setattr(target, '__globals__', {})")
attempt("delattr(target, '__name__')")
attempt("function(inner.__code__, {})")
attempt("cell().cell_contents")
attempt("cell(1) < cell(2), cell() < cell(0), cell() == cell()")
counting.__name__, counting.__qualname__ = "renamed", "also.renamed"
made = counting(3)
print(made.__name__, made.__qualname__, made.gi_code.co_name, list(made))


def started():
    yield "by eval"


def place():
    import sys

    caller = sys._getframe(1)
    return list(caller.f_code.co_positions())[caller.f_lasti // 2]


print(next(eval(started.__code__)), place())
