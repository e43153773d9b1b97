# The context of an exception that is thrown through `yield from` is what the generator itself is
# handling, and never what the thrower is.
def plain():
    yield 1


def handling():
    try:
        raise OSError("delegate's")
    except OSError:
        yield 1


def replacing():
    try:
        yield 1
    finally:
        raise IndexError("replaced")


class Thrower:
    def __iter__(self): return self
    def __next__(self): return 1
    def throw(self, error): raise error


def idle(delegate):
    yield from delegate


def busy(delegate):
    try:
        raise OSError("own")
    except OSError:
        yield from delegate


def context_of(action):
    try:
        action()
    except BaseException as error:
        return error, error.__context__


for outer in idle, busy:
    for make in plain, handling, replacing, Thrower, lambda: range(3):
        for thrown in KeyError, GeneratorExit:
            first, second = outer(make()), outer(make())
            next(first), next(second)
            print(outer.__name__, make.__name__, context_of(lambda: first.throw(thrown())))
            try:
                raise ValueError("thrower's")
            except ValueError:
                print("  ", context_of(lambda: second.throw(thrown())))
