"""What a trace function hears from each kind of statement. A bare number is a line event."""
import sys


def show(function):
    events, first = [], function.__code__.co_firstlineno

    def tracer(frame, event, argument):
        detail = argument[0].__name__ if event == "exception" else ""
        events.append(f"{'' if event == 'line' else event}{detail}{frame.f_lineno - first}")
        return tracer

    sys.settrace(tracer)
    try:
        function()
    except KeyError:
        pass
    sys.settrace(None)
    print(function.__name__, *events)


class Manager:
    def __enter__(self): return self
    def __exit__(self, *details): return True
    async def __aenter__(self): return self
    async def __aexit__(self, *details): pass
    def __iter__(self): return self
    def __next__(self): raise StopIteration
    def __await__(self): yield


@show
def idle(no=0):
    "A docstring is not run."
    global unused
    pass
    ...
    if no:
        pass
    elif not no:
        pass
    else:
        pass
    if False:
        pass


@show
def loops():
    for i in range(3):
        if i == 0:
            continue
        while True:
            break
    else:
        pass
    for i in (1, 2): pass
    while i:
        i -= 1
    for i in Manager():
        pass


@show
def handlers():
    try:
        1 / 0
    except KeyError:
        pass
    except:
        pass
    try:
        try:
            [][0]
        except IndexError as error:
            raise
        finally:
            error = None
    except:
        pass
    for _ in "ab":
        try:
            break
        finally:
            pass
    {}[0]


@show
def managers():
    with Manager() as manager:
        1 / 0
    with manager, manager:
        return 1


@show
def spread_over_lines(a=1):
    b = max(
        a,
        2,
    )
    c = [
        1,
        2,
        3,
    ]
    return (
        str(b)
        .upper()
        .count(str(c))
    )


@show
def definitions():
    import sys, time
    a = b = 1

    @staticmethod
    def inner(c=a):
        pass

    class Inner:
        "A docstring is stored."
        def method(self):
            return super()

    del a, b
    return (lambda: 1)()


@show
def patterns():
    for subject in (0, [1], None):
        match subject:
            case 0:
                pass
            case [item] if item:
                pass
            case _:
                pass


@show
def comprehensions():
    return [i for i in range(2)], sum(i for i in range(2))


@show
def generators():
    def inner():
        try:
            yield 1
        except ValueError:
            yield 2
        return 3

    def outer():
        yield (yield from inner())

    list(outer())
    generator = inner()
    next(generator)
    generator.throw(ValueError)
    next(generator, None)


@show
def coroutines():
    async def inner():
        return 1

    async def outer():
        async with Manager():
            await inner()
        return 2

    try:
        outer().send(None)
    except StopIteration:
        pass
