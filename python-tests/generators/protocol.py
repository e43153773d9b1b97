# send, throw and close, in each state of a generator.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


def echo():
    try:
        received = yield "first"
        while received != "stop":
            try:
                received = yield received
            except KeyError as error:
                received = repr(error)
        return (1, 2)
    finally:
        print("cleanup")


def stubborn():
    try:
        yield
    except GeneratorExit:
        yield


def leaking():
    yield next(iter(()))


def reentrant():
    yield next(g)


for source in """
(g := echo()).send(1)
g.gi_running, g.gi_suspended, g.gi_frame.f_lineno, g.__name__
next(g), g.send(5), g.throw(KeyError, 1), g.gi_frame.f_locals, g.gi_suspended
g.throw(1)
g.throw(KeyError(), 1)
g.send("stop")
next(g, "over"), g.gi_frame, g.gi_code.co_name
g.throw(IndexError)
echo().throw(ValueError("early"))
next(g := echo()), g.close(), g.close()
next(g := stubborn()), g.close()
next(leaking())
next(g := reentrant())
type(g)()
""".strip().splitlines():
    attempt(source)
